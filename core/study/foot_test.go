package study_test

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

func TestMetatarsalMarkersShowTheInversion(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 200, Inversion: true, Metatarsals: true})
	level := trialtest.Simulate(t, study.WalkOptions{Frames: 200, Metatarsals: true})
	for _, side := range trial.Sides {
		tilt := func(share float64) float64 { // how far the roll lifts the outer border, in mm
			f, label := 20+int(108*(share+0.5*float64(side.Index()))), side.Letter()+"VMH"
			return sim.Trial.Marker(label).Pos[f].Z - level.Trial.Marker(label).Pos[f].Z
		}
		adduction := sim.Truth.Angles.Of(side, model.AnkleAdduction)
		if span := (slices.Max(adduction) - slices.Min(adduction)) / geom.Degree; math.Abs(span-12) > 3 || tilt(0.25) < 3 || tilt(0.55) > -3 {
			t.Errorf("%s: adduction spans %.1f°; the outer border is %.0f mm up in mid-stance, %.0f mm at push-off", side, span, tilt(0.25), tilt(0.55))
		}
	}
	set, err := study.MarkerSet()
	if err != nil {
		t.Fatal(err)
	}
	m, err := model.Build(sim.Trial, model.Options{Set: set, Static: sim.Static})
	if err != nil {
		t.Fatal(err)
	}
	fit, err := pose.SVD{}.Estimate(t.Context(), m.Rig)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(sim.Truth.Angles, m.Rig.Angles(fit.Poses()), cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Errorf("%.600s", diff)
	}
}
