package analysis

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"solidgait/core/format"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/relabel"
	"solidgait/internal/textfile"
)

// calibration reads a static trial to suit its walk. A file with one subject
// need not call that subject by the walk's name. The user's unit and vertical
// correct the walk, and so hold for a static trial that would be read as the
// walk would without them, or that gives no sign of its own.
func (r *Recording) calibration(path string, s Settings, walk *trial.Trial) (*trial.Trial, error) {
	if path == "" {
		return nil, nil
	}
	var reading Reading
	t, err := r.trialAt(path, reading)
	// read takes up a change to reading; trialAt keeps what it has read.
	read := func() {
		if err == nil {
			t, err = r.trialAt(path, reading)
		}
	}
	if err == nil && len(t.Subjects) > 1 && !strings.EqualFold(t.Subject, walk.Subject) {
		reading.Subject = walk.Subject
		read()
	}
	if err == nil && s.Unit != "" && s.Unit != t.Space.Unit &&
		(t.Space.UnitBasis == trial.Assumed || t.Space.Unit == r.spaceUnder(Reading{Subject: s.Subject}).Unit) {
		reading.Unit = s.Unit
		read()
	}
	// The pose of a free cluster carries one file's coordinates to the other's,
	// whichever way the cluster seems to stand.
	if err == nil && t.Space.Up != walk.Space.Up && (len(s.Segments) > 0 || t.Space.UpBasis == trial.Assumed ||
		s.Up != "" && t.Space.Up == r.spaceUnder(Reading{Subject: s.Subject, Unit: s.Unit}).Up) {
		reading.Up = walk.Space.Up
		read()
	}
	if err != nil {
		return nil, err
	}
	return relabel.Distinct(t), nil
}

// functionalTrials reads the hip and knee movements, and questions any that
// names another subject. The model itself warns if the markers sit otherwise.
func (r *Result) functionalTrials() (trials []*trial.Trial, err error) {
	for _, path := range r.Review.Functional {
		t, err := r.Recording.calibration(path, r.Review.Settings, r.Raw)
		switch {
		case err != nil:
			return nil, err
		case t == nil:
			return nil, errors.New("a functional trial has no file name")
		}
		trials = append(trials, t)
		r.notes = append(r.notes, ownWarnings("Functional trial", t, r.Raw)...)
		if doubt := weigh(r.Raw, t, nil).objection(); doubt != "" {
			r.notes = append(r.notes, note.New(note.MayBeWrong, "The functional trial %s may be another subject's or from another visit: %s.", t.Name, doubt).
				On(everyAngle...).WithRemedy(note.NoAction, "Check that it was recorded with this walk."))
		}
	}
	return trials, nil
}

// spaceUnder returns the walk's unit and vertical under another reading.
func (r *Recording) spaceUnder(reading Reading) trial.Space {
	t, err := r.own(reading)
	if err != nil { // it has changed since it was opened
		return r.Trial.Space
	}
	return t.Space
}

// loadMarkerSet returns a built-in marker set by name, or reads a TOML file.
func loadMarkerSet(nameOrPath string) (*model.MarkerSet, error) {
	set, unknown := model.BuiltInMarkerSet(nameOrPath)
	if unknown == nil {
		return set, nil
	}
	if _, err := os.Stat(nameOrPath); err != nil {
		return nil, fmt.Errorf("%w, and there is no such file", unknown)
	}
	text, err := MarkerSetText(nameOrPath)
	if err != nil {
		return nil, err
	}
	if set, err = model.ParseMarkerSet(text); err != nil {
		return nil, fmt.Errorf("%s: %w", nameOrPath, err)
	}
	return set, nil
}

func (m Modelling) infers() bool { return strings.EqualFold(m.MarkerSet, model.InferredSet) }

// MarkerSetText returns the TOML in a marker set's file, or that which a laboratory file holds.
func MarkerSetText(path string) (string, error) {
	text, err := textfile.Read(path)
	var laboratory struct {
		MarkerSet string `json:"marker_set"`
	}
	if json.Unmarshal([]byte(text), &laboratory) == nil && laboratory.MarkerSet != "" {
		text = laboratory.MarkerSet
	}
	return text, err
}

// options returns what the model takes from the settings, but for the static trials.
func (m Modelling) options() (opt model.Options, err error) {
	opt = model.Options{Clusters: m.Segments, Source: m.Source, Hip: m.Hip, KneeAxis: m.KneeAxis, Entered: m.Values}
	var subjectErr, setErr error
	if m.SubjectFile != "" {
		opt.SubjectFile, subjectErr = format.OpenSubject(m.SubjectFile)
	}
	if opt.Infer = m.infers(); m.MarkerSet != "" && !opt.Infer {
		opt.Set, setErr = loadMarkerSet(m.MarkerSet)
	}
	return opt, errors.Join(subjectErr, setErr)
}
