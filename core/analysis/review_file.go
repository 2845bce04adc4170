package analysis

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/atomicfile"
	"solidgait/internal/strictjson"
	"solidgait/internal/textfile"
	"solidgait/internal/version"
)

const (
	reviewFormat  = "solidgait-review"
	reviewVersion = 2 // the newest
)

// laterSettings lists what the first version of the file cannot hold. A review
// is written in the lowest version that holds it, so that earlier releases read
// all that they can. A new setting, or a new value of an old one, adds a row.
var laterSettings = []struct {
	version int
	used    func(Review) bool
}{
	{2, func(r Review) bool { return len(r.Functional) > 0 }},
	{2, func(r Review) bool { return r.KneeAxis != "" }},
	{2, func(r Review) bool {
		return !slices.Contains([]model.HipModel{"", model.Davis, model.Harrington, model.Hara}, r.Hip)
	}},
	{2, func(r Review) bool {
		return r.MarkerSet != "" && !slices.Contains(r.Files(), r.MarkerSet) && !hasFold(firstMarkerSets, r.MarkerSet)
	}},
	{2, func(r Review) bool { return r.Estimator == pose.SoftKnee{}.Name() || r.Subtalar != nil }},
	{2, func(r Review) bool { return len(r.Contacts) > 0 }},
	{2, func(r Review) bool { return r.Crop != nil }},
	{2, func(r Review) bool {
		return r.Events != nil && slices.ContainsFunc(*r.Events, func(e Event) bool { return e.Origin == trial.FromPlate.String() })
	}},
}

// firstMarkerSets are the built-in sets that version 1 can name.
var firstMarkerSets = []string{"anatomical", "clusters", "helen-hayes", "plug-in-gait-clusters", "plug-in-gait"}

func (r Review) lowestVersion() int {
	version := 1
	for _, s := range laterSettings {
		if s.used(r) {
			version = max(version, s.version)
		}
	}
	return version
}

// reviewHead is what every version of the file begins with.
type reviewHead struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// reviewFile is the stored form; docs/review.md describes it.
type reviewFile struct {
	reviewHead
	Program string `json:"program"`
	Trial   string `json:"trial"`
	SHA256  string `json:"sha256"`
	// Inputs holds the hash of each other file that the settings name.
	Inputs map[string]string `json:"inputs,omitempty"`
	Review
}

// ReviewPath returns where the review of a trial is kept: beside it.
func ReviewPath(trialPath string) string { return trialPath + ".review.json" }

// paths returns the settings that name a file.
func (s *Settings) paths() []*string {
	all := []*string{&s.Static, &s.Flexed, &s.SubjectFile}
	s.Functional = slices.Clone(s.Functional) // a copy of the settings shares the list
	for i := range s.Functional {
		all = append(all, &s.Functional[i])
	}
	if _, err := model.BuiltInMarkerSet(s.MarkerSet); err != nil && !s.infers() {
		all = append(all, &s.MarkerSet)
	}
	if !hasFold(multibody.Mechanisms(multibody.Knee), s.Knee) {
		all = append(all, &s.Knee)
	}
	if !hasFold(multibody.Mechanisms(multibody.Ankle), s.Ankle) {
		all = append(all, &s.Ankle)
	}
	return slices.DeleteFunc(all, func(p *string) bool { return *p == "" })
}

// Files returns the other files that the settings make the pipeline read.
func (s Settings) Files() []string {
	var files []string
	for _, p := range s.paths() {
		files = append(files, *p)
	}
	return files
}

// WithFiles returns a copy of the settings with each of Files changed.
func (s Settings) WithFiles(change func(path string) string) Settings {
	s = s.clone()
	for _, p := range s.paths() {
		*p = change(*p)
	}
	return s
}

// Inputs lists the files that an analysis of the recording reads under some
// settings, which no output may replace.
func (r *Recording) Inputs(s Settings) []string {
	return append([]string{r.Path, ReviewPath(r.Path), r.ReviewFile()}, s.Files()...)
}

// readReview reads a review whose paths are relative to folder. changed lists
// the other inputs that differ from what they were when it was saved.
func readReview(path, folder string) (file reviewFile, changed []string, err error) {
	text, err := textfile.Read(path)
	if err != nil {
		return file, nil, err
	}
	var head reviewHead
	switch err := strictjson.Peek(text, &head); {
	case err != nil:
		return file, nil, fmt.Errorf("%s is damaged: %w", path, err)
	case head.Format != reviewFormat || head.Version < 1:
		return file, nil, fmt.Errorf("%s is not a solidgait review", path)
	case head.Version > reviewVersion:
		return file, nil, fmt.Errorf("%s has version %d, which needs a newer solidgait", path, head.Version)
	}
	if err := strictjson.Unmarshal(text, &file, "text"); err != nil {
		return file, nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	if err := file.check(); err != nil {
		return file, nil, fmt.Errorf("%s: %w", path, err)
	}
	if err := file.checkKeys(); err != nil {
		return file, nil, fmt.Errorf("%s: %w", path, err)
	}
	file.Review = file.renumbered(-file.Crop.start())
	for _, p := range file.paths() {
		saved := file.Inputs[*p]
		if *p = filepath.FromSlash(*p); !filepath.IsAbs(*p) {
			*p = filepath.Join(folder, *p)
		}
		if now, err := HashFile(*p); err == nil && saved != "" && now != saved {
			changed = append(changed, filepath.Base(*p))
		}
	}
	return file, changed, nil
}

// checkKeys reports a missing hash, and two spellings of one subject value that disagree.
func (f reviewFile) checkKeys() error {
	if f.SHA256 == "" {
		return errors.New(`it has no "sha256", which ties it to its trial`)
	}
	first := map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(f.Values)) {
		measure, side, _ := model.ParseMeasure(key)
		if other, twice := first[measure.Name(side)]; twice && f.Values[other] != f.Values[key] {
			return fmt.Errorf("%q and %q are one measure with two values", other, key)
		}
		first[measure.Name(side)] = key
	}
	return nil
}

// writeReview stores paths relative to the trial, so that a folder can be moved whole.
func (r *Recording) writeReview(path string, review Review) error {
	if err := review.check(); err != nil {
		return err
	}
	if review.KneeAxis == model.MarkersAxis {
		review.KneeAxis = "" // the default needs no key
	}
	file := reviewFile{
		reviewHead: reviewHead{reviewFormat, review.lowestVersion()}, Program: version.String(),
		Trial: filepath.Base(r.Path), SHA256: r.Hash, Inputs: map[string]string{}, Review: review.uncropped(),
	}
	for _, p := range file.paths() {
		hash, hashErr := HashFile(*p)
		*p = StoredPath(filepath.Dir(r.Path), *p)
		if hashErr == nil {
			file.Inputs[*p] = hash
		}
	}
	return atomicfile.Write(path, func(w io.Writer) error { return strictjson.Write(w, file) })
}

// StoredPath returns a path as a file in an absolute folder stores it: relative, with slashes.
func StoredPath(folder, path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		path = abs
	}
	if rel, err := filepath.Rel(folder, path); err == nil { // otherwise it is on another drive
		path = rel
	}
	if path = filepath.ToSlash(path); !strings.Contains(path, "/") {
		return "./" + path // never mistaken for a built-in name
	}
	return path
}

var errNoFile = errors.New("the demo is not a file, so it keeps no review; export it and open the export")

// SaveReview writes a review beside the trial, atomically. An earlier file that
// is unreadable, or belongs to another version of the trial, is kept under a
// name ending in ".bak".
func (r *Recording) SaveReview(review Review) error {
	if r.Path == "" {
		return errNoFile
	}
	if err := r.saveReview(ReviewPath(r.Path), review); err != nil {
		return err
	}
	r.retireOwnReview()
	return nil
}

func (r *Recording) saveReview(path string, review Review) error {
	if earlier, err := os.ReadFile(path); err == nil {
		if file, _, err := readReview(path, filepath.Dir(r.Path)); err != nil || file.SHA256 != r.Hash {
			if err := atomicfile.Backup(path, earlier); err != nil {
				return err
			}
		}
	}
	return r.writeReview(path, review)
}

func (r *Recording) draftPath(folder string) string {
	sum := sha256.Sum256([]byte(r.Path))
	return filepath.Join(folder, fmt.Sprintf("%x.json", sum[:12]))
}

// SaveDraft keeps unsaved work in a folder of the program's, against a crash.
func (r *Recording) SaveDraft(folder string, review Review) error {
	if r.Path == "" {
		return nil
	}
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	return r.writeReview(r.draftPath(folder), review)
}

// Draft returns the unsaved work that SaveDraft kept for this very trial, if
// it differs from the saved review.
func (r *Recording) Draft(folder string) (Review, bool) {
	file, _, err := readReview(r.draftPath(folder), filepath.Dir(r.Path))
	if err != nil || file.SHA256 != r.Hash || file.Equal(r.Review) {
		return Review{}, false
	}
	return file.Review, true
}

// DropDraft forgets the draft, once the work is saved or discarded.
func (r *Recording) DropDraft(folder string) error {
	if err := os.Remove(r.draftPath(folder)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
