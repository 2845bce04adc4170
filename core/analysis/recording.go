package analysis

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"solidgait/core/format"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// Recording is an opened trial with what was saved about it. Its fields are not
// changed after Open, and it may be run from several goroutines.
type Recording struct {
	Path  string       // absolute; empty for a simulation
	Hash  string       // SHA-256 of the file, in hexadecimal
	Trial *trial.Trial // as first read

	// Review is the saved review, or the defaults. If the trial has changed
	// since it was saved, it keeps only the settings and notes, and Outdated
	// holds the whole of it.
	Review   Review
	Outdated *Review
	// ReviewErr says why a saved review could not be read.
	ReviewErr error
	// Warnings tell what has changed since the review was saved.
	Warnings []string

	simulation *study.Simulation
	reading    Reading
	place      []note.Note // on where the review is kept

	judged   sync.Once
	standing bool // see IsStatic

	mu   sync.Mutex
	read []readTrial // the last few other trials that Run needed
}

type readTrial struct {
	path     string
	reading  Reading
	modified time.Time
	trial    *trial.Trial
}

// OpenOptions adjust Open.
type OpenOptions struct {
	IgnoreReview bool
	// Adjust, if set, changes the saved settings before the trial is read.
	Adjust func(*Settings)
}

// Open reads a trial and the review saved beside it.
func Open(path string, opt OpenOptions) (*Recording, error) {
	abs, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	readMarkerSetsAhead()
	r := &Recording{Path: abs}
	if r.Hash, err = HashFile(path); err != nil {
		return nil, err
	}
	if !opt.IgnoreReview {
		r.loadReview()
	}
	if opt.Adjust != nil {
		r.Review = r.Review.Clone()
		opt.Adjust(&r.Review.Settings)
	}
	r.reading = r.Review.Reading
	if r.Trial, err = openTrial(path, r.reading); err != nil {
		return nil, err
	}
	return r, nil
}

// readMarkerSetsAhead has the built-in marker sets parsed while the first file is read.
var readMarkerSetsAhead = sync.OnceFunc(func() {
	go func() { _, _ = model.BuiltInMarkerSet("plug-in-gait") }() // an error recurs when they are needed
})

func (r *Recording) loadReview() {
	path := r.ReviewFile()
	r.place = r.placeNotes()
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return
	}
	file, changed, err := readReview(path, filepath.Dir(r.Path))
	if err != nil {
		r.ReviewErr = err
		return
	}
	r.Review = file.Review
	if file.SHA256 != r.Hash {
		r.Review, r.Outdated = file.withoutFrames(), &file.Review
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s has changed since its review was saved. The review's settings are "+
			"used, but not its repairs, events or verdicts, which refer to the earlier frames.", filepath.Base(r.Path)))
	}
	for _, name := range changed {
		r.Warnings = append(r.Warnings, name+" has changed since the review was saved, so the numbers may differ from those reviewed.")
	}
}

// Simulated returns a simulated walk as a recording, calibrated by its own
// static trial and with its truth known.
func Simulated(sim *study.Simulation) *Recording {
	return &Recording{Trial: sim.Trial, simulation: sim}
}

// Demo returns the simulated walk that the window opens on.
func Demo() *Recording { return Simulated(study.Demo()) }

// HashFile returns the SHA-256 of a file in hexadecimal.
func HashFile(path string) (string, error) {
	f, size, err := textfile.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	if size > 2<<30 {
		return "", &format.UnsupportedError{Err: fmt.Errorf("%s is too large: the limit is 2 GiB", path)}
	}
	hash := sha256.New()
	if _, err := io.Copy(hash, f); err != nil {
		return "", fmt.Errorf("cannot read %s: %w", path, err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// own returns the recording's trial under a reading.
func (r *Recording) own(reading Reading) (*trial.Trial, error) {
	if r.Path == "" || reading == r.reading {
		return r.Trial, nil
	}
	return r.trialAt(r.Path, reading)
}

// trialAt reads a trial, or returns it as last read if the file is unchanged.
func (r *Recording) trialAt(path string, reading Reading) (*trial.Trial, error) {
	const kept = 8
	r.mu.Lock()
	defer r.mu.Unlock()
	var modified time.Time
	if info, err := os.Stat(path); err == nil {
		modified = info.ModTime()
	}
	for _, e := range r.read {
		if e.path == path && e.reading == reading && e.modified.Equal(modified) {
			return e.trial, nil
		}
	}
	t, err := openOther(path, reading)
	if err != nil {
		return nil, err
	}
	r.read = append(slices.Delete(r.read, 0, max(0, len(r.read)-kept+1)), readTrial{path, reading, modified, t})
	return t, nil
}
