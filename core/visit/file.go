package visit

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

	"solidgait/core/analysis"
	"solidgait/core/trial"
	"solidgait/internal/atomicfile"
	"solidgait/internal/strictjson"
	"solidgait/internal/textfile"
	"solidgait/internal/version"
)

// Extension ends the name of a visit file.
const Extension = ".visit.json"

// IsFile reports whether a path is named as a visit file.
func IsFile(path string) bool { return strings.HasSuffix(strings.ToLower(path), Extension) }

var head = strictjson.Head{Format: "solidgait-visit", Version: 1}

// file is the stored form; docs/visits.md describes it.
type file struct {
	strictjson.Head
	Program    string `json:"program"`
	Name       string `json:"name"`
	Details    `json:"details"`
	Settings   analysis.Settings `json:"settings"`
	Inputs     map[string]string `json:"inputs,omitempty"`
	Conditions []string          `json:"conditions,omitempty"`
	Trials     []fileTrial       `json:"trials,omitempty"`
}

type fileTrial struct {
	Path      string       `json:"path"`
	SHA256    string       `json:"sha256"`
	Standing  bool         `json:"static,omitempty"`
	Condition string       `json:"condition,omitempty"`
	LeftOut   []fileMoment `json:"left_out,omitempty"`
}

type fileMoment struct {
	Side  string `json:"side"`
	Frame int    `json:"frame"`
}

// Load reads a visit file. It opens no trial.
func Load(path string) (Visit, error) { return load(path, path) }

// load reads path as if it lay at another place.
func load(path, at string) (Visit, error) {
	at, err := filepath.Abs(at)
	if err != nil {
		return Visit{}, err
	}
	text, err := textfile.Read(path)
	if err != nil {
		return Visit{}, err
	}
	v, err := parse(text, at)
	if err != nil {
		return Visit{}, fmt.Errorf("%s: %w", path, err)
	}
	return v, nil
}

func parse(text, at string) (Visit, error) {
	var f file
	if err := strictjson.Versioned(text, head, &f); err != nil {
		return Visit{}, err
	}
	v := Visit{File: at, Name: f.Name, Details: f.Details, Conditions: f.Conditions, inputs: map[string]string{}}
	absolute := func(path string) string {
		if path = filepath.FromSlash(path); filepath.IsAbs(path) {
			return filepath.Clean(path)
		}
		return filepath.Join(filepath.Dir(at), path)
	}
	v.Settings = f.Settings.WithFiles(func(path string) string {
		if hash := f.Inputs[path]; hash != "" {
			v.inputs[absolute(path)] = hash
		}
		return absolute(path)
	})
	sides := map[string]trial.Side{trial.Left.String(): trial.Left, trial.Right.String(): trial.Right}
	for _, stored := range f.Trials {
		if stored.Path == "" {
			return Visit{}, errors.New(`a trial has an empty "path"`)
		}
		t := Trial{Path: absolute(stored.Path), Hash: stored.SHA256, Standing: stored.Standing, Condition: stored.Condition}
		for _, m := range stored.LeftOut {
			t.LeftOut = append(t.LeftOut, Moment{sides[m.Side], m.Frame})
		}
		v.Trials = append(v.Trials, t)
	}
	return v, v.check()
}

// encode writes paths relative to File, so that a folder can be moved whole.
func (v Visit) encode(w io.Writer) error {
	if err := v.check(); err != nil {
		return err
	}
	f := file{Head: head, Program: version.String(), Name: v.Name, Details: v.Details, Conditions: v.Conditions, Inputs: map[string]string{}}
	folder, err := filepath.Abs(filepath.Dir(v.File))
	if err != nil {
		return err
	}
	f.Settings = v.Settings.WithFiles(func(path string) string {
		stored, hash := analysis.StoredPath(folder, path), v.inputs[path]
		if hash == "" {
			hash, _ = analysis.HashFile(path) // Analyse names a file that is missing
		}
		f.Inputs[stored] = hash
		return stored
	})
	maps.DeleteFunc(f.Inputs, func(_, hash string) bool { return hash == "" })
	for _, t := range v.Trials {
		stored := fileTrial{Path: analysis.StoredPath(folder, t.Path), SHA256: t.Hash, Standing: t.Standing, Condition: t.Condition}
		for _, m := range t.LeftOut {
			stored.LeftOut = append(stored.LeftOut, fileMoment{m.Side.String(), m.Frame})
		}
		f.Trials = append(f.Trials, stored)
	}
	return strictjson.Write(w, f)
}

// Save writes the visit to File, atomically. An earlier file that cannot be
// read, or shares no trial with this visit, is kept under a name ending in ".bak".
func (v Visit) Save() error {
	if !IsFile(v.File) {
		return fmt.Errorf("the name of a visit file must end in %s, and %q does not", Extension, v.File)
	}
	if earlier, err := os.ReadFile(v.File); err == nil {
		old, _ := Load(v.File) // a damaged one has no trials
		if !slices.ContainsFunc(old.Trials, func(t Trial) bool { return v.Index(t.Path) >= 0 }) {
			if err := atomicfile.Backup(v.File, earlier); err != nil {
				return err
			}
		}
	}
	return atomicfile.Write(v.File, v.encode)
}

func (v Visit) draftPath(folder string) string {
	sum := sha256.Sum256([]byte(v.File))
	return filepath.Join(folder, fmt.Sprintf("%x.visit-draft", sum[:12]))
}

// SaveDraft keeps unsaved work in a folder of the program's, against a crash.
func (v Visit) SaveDraft(folder string) error {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	return atomicfile.Write(v.draftPath(folder), v.encode)
}

// Draft returns the unsaved work that SaveDraft kept for a visit as it was
// opened, if that differs from it. Another patient's in the same place is not offered.
func (v Visit) Draft(folder string) (Visit, bool) {
	draft, err := load(v.draftPath(folder), v.File)
	own := slices.ContainsFunc(draft.Trials, func(t Trial) bool {
		return t.Hash != "" && slices.ContainsFunc(v.Trials, func(o Trial) bool { return o.Hash == t.Hash })
	})
	if err != nil || !own || draft.Equal(v) {
		return Visit{}, false
	}
	return draft, true
}

// DropDraft forgets the draft, once the work is saved or discarded.
func (v Visit) DropDraft(folder string) error {
	if err := os.Remove(v.draftPath(folder)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
