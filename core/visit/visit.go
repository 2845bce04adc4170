package visit

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"solidgait/core/analysis"
	"solidgait/core/trial"
)

// Visit is all that a user decides about one person's trials of one day. With
// the files that it names, it fixes every number. Its lists are shared between
// copies: assign File, Name or Details on a copy, and use the methods for the rest.
type Visit struct {
	File string // where it is saved, or would be; absolute
	Name string // tells it from the person's other visits: "Before"
	Details
	// Settings apply to every trial, except where its own review says otherwise.
	Settings   analysis.Settings
	Conditions []string // in the order shown
	Trials     []Trial

	inputs map[string]string // the saved hash of each file that Settings names
}

// Details are what the report says of a visit. Each may be empty.
type Details struct {
	Identifier string `json:"identifier,omitempty"`
	Person     string `json:"person,omitempty"`
	Age        string `json:"age,omitempty"`
	Date       string `json:"date,omitempty"` // as 2024-03-12
	Diagnosis  string `json:"diagnosis,omitempty"`
	Clinician  string `json:"clinician,omitempty"`
	Summary    string `json:"summary,omitempty"` // the clinician's own text
}

// Check reports a date that is none.
func (d Details) Check() error {
	if _, err := time.Parse(time.DateOnly, d.Date); d.Date != "" && err != nil {
		return fmt.Errorf("the date %q must be written as year-month-day, such as 2024-03-12", d.Date)
	}
	return nil
}

// Trial is a file's place in a visit.
type Trial struct {
	Path     string // absolute
	Hash     string // its SHA-256 when it joined the visit
	Standing bool   // a static trial, which may calibrate the walks
	// Condition is the pool that a walk enters; it enters none if this is empty.
	// A static trial is preferred for the walks of its condition.
	Condition string
	LeftOut   []Moment // the cycles that the user leaves out
}

// Moment stands for the cycle of a side that holds a frame index. It lies in
// mid-cycle, so it finds the same cycle after an event is moved.
type Moment struct {
	Side  trial.Side
	Frame int
}

// Index returns a file's place in Trials, or −1.
func (v Visit) Index(path string) int {
	return slices.IndexFunc(v.Trials, func(t Trial) bool { return t.Path == path })
}

// Equal reports whether two visits hold the same decisions.
func (v Visit) Equal(other Visit) bool {
	return v.File == other.File && v.Name == other.Name && v.Details == other.Details &&
		analysis.Review{Settings: v.Settings}.Equal(analysis.Review{Settings: other.Settings}) &&
		slices.Equal(v.Conditions, other.Conditions) &&
		slices.EqualFunc(v.Trials, other.Trials, func(a, b Trial) bool {
			return a.Path == b.Path && a.Hash == b.Hash && a.Standing == b.Standing && a.Condition == b.Condition && slices.Equal(a.LeftOut, b.LeftOut)
		})
}

// WithSettings returns the visit with a copy of other settings, which change receives.
func (v Visit) WithSettings(change func(*analysis.Settings)) Visit {
	v.Settings = analysis.Review{Settings: v.Settings}.Clone().Settings
	change(&v.Settings)
	return v
}

// WithCondition returns the visit with one more condition, unless it has that one.
func (v Visit) WithCondition(name string) Visit {
	if name = strings.TrimSpace(name); name != "" && !slices.Contains(v.Conditions, name) {
		v.Conditions = append(slices.Clip(v.Conditions), name)
	}
	return v
}

// Rename renames a condition. The name of another condition joins the two, and
// the empty name removes it, so that its walks enter no pool.
func (v Visit) Rename(condition, name string) Visit {
	i := slices.Index(v.Conditions, condition)
	if name = strings.TrimSpace(name); i < 0 || name == condition {
		return v
	}
	v.Conditions, v.Trials = slices.Clone(v.Conditions), slices.Clone(v.Trials)
	if name == "" || slices.Contains(v.Conditions, name) {
		v.Conditions = slices.Delete(v.Conditions, i, i+1)
	} else {
		v.Conditions[i] = name
	}
	for k := range v.Trials {
		if v.Trials[k].Condition == condition {
			v.Trials[k].Condition = name
		}
	}
	return v
}

func (v Visit) withTrial(path string, change func(*Trial)) Visit {
	if i := v.Index(path); i >= 0 {
		v.Trials = slices.Clone(v.Trials)
		change(&v.Trials[i])
	}
	return v
}

// Move puts a trial into a condition, which may be new, or with "" into none.
func (v Visit) Move(path, condition string) Visit {
	return v.WithCondition(condition).withTrial(path, func(t *Trial) { t.Condition = strings.TrimSpace(condition) })
}

// With returns the visit with a trial, as from another visit, in place of any of that path.
func (v Visit) With(t Trial) Visit {
	if v.Index(t.Path) < 0 {
		v.Trials = append(slices.Clip(v.Trials), t)
	}
	if !t.Standing {
		v = v.WithCondition(t.Condition)
	}
	return v.withTrial(t.Path, func(old *Trial) { *old = t })
}

// Without returns the visit less a trial.
func (v Visit) Without(path string) Visit {
	v.Trials = slices.DeleteFunc(slices.Clone(v.Trials), func(t Trial) bool { return t.Path == path })
	return v
}

// LeaveOut leaves a cycle out of its pool or, with false, takes it in again.
func (v Visit) LeaveOut(c Cycle, out bool) Visit {
	return v.withTrial(c.Trial.Path, func(t *Trial) {
		t.LeftOut = slices.DeleteFunc(slices.Clone(t.LeftOut), c.holds)
		if out {
			t.LeftOut = append(t.LeftOut, Moment{c.Side, c.Index(50)})
		}
	})
}

// Inputs lists the files that the visit reads, which no output may replace.
func (v Visit) Inputs() []string {
	files := append(v.Settings.Files(), v.File)
	for _, t := range v.Trials {
		files = append(files, t.Path, analysis.ReviewPath(t.Path))
	}
	return files
}

// TrialName returns a trial's file name, with as many folders as tell it from the visit's others.
func (v Visit) TrialName(path string) string {
	var paths []string
	for _, t := range v.Trials {
		paths = append(paths, t.Path)
	}
	return distinctTail(path, paths)
}

func distinctTail(path string, all []string) string {
	parts := strings.Split(filepath.ToSlash(path), "/")
	for i := len(parts) - 1; i > 0; i-- {
		tail := strings.Join(parts[i:], "/")
		if !slices.ContainsFunc(all, func(other string) bool { return other != path && strings.HasSuffix(filepath.ToSlash(other), "/"+tail) }) {
			return tail
		}
	}
	return path
}

// check reports what no visit may hold.
func (v Visit) check() error {
	for i, name := range v.Conditions {
		if name == "" || name != strings.TrimSpace(name) || slices.Index(v.Conditions, name) < i {
			return fmt.Errorf("the condition %q must have a name of its own, with no space at either end", name)
		}
	}
	for i, t := range v.Trials {
		switch name := filepath.Base(t.Path); {
		case v.Index(t.Path) < i:
			return fmt.Errorf("the trial %s is listed twice", name)
		case !t.Standing && t.Condition != "" && !slices.Contains(v.Conditions, t.Condition):
			return fmt.Errorf("the condition %q of %s is not among the conditions", t.Condition, name)
		case slices.ContainsFunc(t.LeftOut, func(m Moment) bool { return m.Side == trial.NoSide || m.Frame < 0 }):
			return fmt.Errorf("a cycle left out of %s needs a side, left or right, and a frame from 0", name)
		}
	}
	return errors.Join(v.Check(), v.Settings.Check())
}
