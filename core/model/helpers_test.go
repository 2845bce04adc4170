package model_test

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

func build(t testing.TB, tr *trial.Trial, opt model.Options) *model.Model {
	t.Helper()
	m, err := model.Build(tr, opt)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// without returns the trial less its outputs and the markers that match.
func without(tr *trial.Trial, pattern string) *trial.Trial {
	labels := regexp.MustCompile("^(" + pattern + ")$")
	tr = tr.Clone()
	tr.Outputs = nil
	tr.Markers = slices.DeleteFunc(tr.Markers, func(m trial.Marker) bool { return labels.MatchString(m.Label) })
	return tr
}

const virtualLabels = `(PEL|[LR](FE|TI|FO|TO))[OALP]|[LR][HKA]JC`

// worst returns the largest difference in degrees over the angles from first
// up to end, wherever want has a value. A gap in got counts as infinite.
func worst(t testing.TB, got, want *model.Angles, first, end model.Angle) float64 {
	t.Helper()
	largest, compared := 0.0, 0
	for _, side := range trial.Sides {
		for a := first; a < end; a++ {
			for f, w := range want.Of(side, a) {
				if math.IsNaN(w) {
					continue
				}
				d := math.Abs(geom.Wrap(got.Of(side, a)[f]-w)) / geom.Degree
				if math.IsNaN(d) {
					d = math.Inf(1)
				}
				largest, compared = max(largest, d), compared+1
			}
		}
	}
	if compared == 0 {
		t.Fatal("nothing to compare")
	}
	return largest
}

// moved returns the trial with every position mapped.
func moved(tr *trial.Trial, move func(label string, f int, p r3.Vec) r3.Vec) *trial.Trial {
	tr = tr.Clone()
	for i := range tr.Markers {
		m := &tr.Markers[i]
		m.Pos = slices.Clone(m.Pos)
		for f, p := range m.Pos {
			m.Pos[f] = move(m.Label, f, p)
		}
	}
	return tr
}

func relabelled(tr *trial.Trial, name func(string) string) *trial.Trial {
	tr = tr.Clone()
	for i := range tr.Markers {
		tr.Markers[i].Label = name(tr.Markers[i].Label)
	}
	return tr
}

func wantNote(t testing.TB, m *model.Model, parts ...string) {
	t.Helper()
	for _, note := range m.Notes {
		if !slices.ContainsFunc(parts, func(p string) bool { return !strings.Contains(note, p) }) {
			return
		}
	}
	t.Errorf("no note has %q among %q", parts, m.Notes)
}

func value(m *model.Model, name string) model.Value {
	return m.Subject[slices.IndexFunc(m.Subject, func(v model.Value) bool { return v.Name() == name })]
}

// simulate returns a walk with skin markers only.
func simulate(t testing.TB, opt study.WalkOptions) *study.Simulation {
	t.Helper()
	sim := trialtest.Simulate(t, opt)
	sim.Trial, sim.Static, sim.Flexed = without(sim.Trial, virtualLabels), without(sim.Static, virtualLabels), without(sim.Flexed, virtualLabels)
	return sim
}
