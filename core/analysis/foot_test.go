package analysis_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

// rigOfWalk models a simulated walk less some markers, tracking those that are left.
func rigOfWalk(t *testing.T, o study.WalkOptions, without ...string) (*model.Rig, *model.Angles) {
	o.Frames = 130
	sim := trialtest.Simulate(t, o)
	sim.Trial.Markers = slices.DeleteFunc(sim.Trial.Markers, func(m trial.Marker) bool { return slices.Contains(without, m.Label) })
	set, err := study.MarkerSet()
	must(t, err)
	m, err := model.Build(sim.Trial, model.Options{Set: set, Static: sim.Static})
	must(t, err)
	return m.Rig, sim.Truth.Angles
}

// rollOf returns the largest error of left ankle adduction in degrees, and its standing.
func rollOf(t *testing.T, e pose.Estimator, rig *model.Rig, truth *model.Angles) (float64, curve.Standing) {
	estimate, err := e.Estimate(t.Context(), rig)
	must(t, err)
	got, worst := rig.Angles(estimate.Poses()).Of(trial.Left, model.AnkleAdduction), 0.0
	for f, want := range truth.Of(trial.Left, model.AnkleAdduction) {
		worst = max(worst, math.Abs(got[f]-want)/geom.Degree)
	}
	standing, _ := estimate.Standings.Of(trial.Left, model.AnkleAdduction)
	return worst, standing
}

// The heel marker is raised until the ankle centre is 3 mm from the line to the toe.
func TestTwoFootMarkersTakeTheRollFromTheShank(t *testing.T) {
	o := study.WalkOptions{Seed: 3, Noise: 0.5, SoftTissue: 8, Misplaced: "LHEE"}
	o.MisplacedBy.Z = 45
	rig, _ := rigOfWalk(t, o)
	for _, e := range analysis.Estimators() {
		if strings.HasPrefix(e.Name(), "pct") { // their shanks are themselves unsteady
			continue
		}
		if off, standing := rollOf(t, e, rig, rig.DirectAngles()); !(off < 8) || standing != curve.Assumed {
			t.Errorf("%s: %.1f° from Plug-in Gait's roll, with the standing %d", e.Name(), off, standing)
		}
	}
}

func TestAToeMarkerAloneGivesPlugInGaitsFoot(t *testing.T) {
	rig, _ := rigOfWalk(t, study.WalkOptions{TibialTorsion: -0.3}, "LHEE")
	for _, e := range analysis.Estimators() {
		off, standing := rollOf(t, e, rig, rig.DirectAngles())
		exact := !pose.TraitsOf(e).Global && e.Name() != "soft-knee" || e.Name() == "go-sss"
		if math.IsNaN(off) || exact && off > 1e-6 || standing != curve.Assumed {
			t.Errorf("%s: %g° from Plug-in Gait's roll, with the standing %d", e.Name(), off, standing)
		}
	}
}

// The walk inverts by 6°, which the prior would pull towards nothing.
func TestAThirdFootMarkerMeasuresTheRoll(t *testing.T) {
	o := study.WalkOptions{Seed: 3, Noise: 0.1, SoftTissue: 1, Inversion: true, Metatarsals: true}
	rig, truth := rigOfWalk(t, o, "LFMH")
	for _, e := range analysis.Estimators() {
		if !slices.Contains([]string{"svd", "solid", "geometric", "go-sss"}, e.Name()) {
			continue
		}
		if off, standing := rollOf(t, e, rig, truth); !(off < 1.5) || standing != curve.Measured {
			t.Errorf("%s: %.1f° from the truth, with the standing %d", e.Name(), off, standing)
		}
	}
}

// A wand on the line from the knee marker to the hip centre leaves the thigh's turn open.
func TestStandingsReachTheCurves(t *testing.T) {
	o := study.WalkOptions{Frames: 130, Misplaced: "RTHI"}
	o.MisplacedBy.Y = 95
	review := analysis.Review{}
	review.MarkerSet = "plug-in-gait"
	s, err := run(t, analysis.Simulated(trialtest.Simulate(t, o)), review).Solve(t.Context(), "svd")
	must(t, err)
	want := map[string]curve.Standing{
		"l_ankle_adduction": curve.Assumed, "r_ankle_adduction": curve.Assumed,
		"r_hip_rotation": curve.PoorlyDetermined, "r_knee_rotation": curve.PoorlyDetermined,
	}
	for _, c := range s.Curves() {
		if c.Standing != want[c.Column()] || (c.Why == "") != (c.Standing == curve.Measured) {
			t.Errorf("%s has the standing %d: %q", c.Column(), c.Standing, c.Why)
		}
	}
}

func TestTheSubtalarAxisIsASetting(t *testing.T) {
	rec := analysis.Simulated(trialtest.Simulate(t, study.WalkOptions{Frames: 60}))
	var review analysis.Review
	review.Estimator = "go-uss"
	delp := run(t, rec, review).Solution.Angles
	review.Subtalar = &analysis.Subtalar{Inclination: 37.21, Deviation: 8.735}
	same := worstDegrees(delp, run(t, rec, review).Solution.Angles)
	review.Subtalar = &analysis.Subtalar{Inclination: 60, Deviation: 20}
	if other := worstDegrees(delp, run(t, rec, review).Solution.Angles); same > 0.01 || other < 1 {
		t.Errorf("Delp's own angles change the curves by %.3f°, and others by %.3f°", same, other)
	}
	if review.Subtalar.Inclination = 90; review.Check() == nil {
		t.Error("an upright axis is accepted")
	}
}

func TestAThirdMarkerOnTheMidlineLeavesTheRollAssumed(t *testing.T) {
	o := study.WalkOptions{Seed: 3, Noise: 2, Metatarsals: true, Misplaced: "LVMH"}
	o.MisplacedBy.Y = -48
	rig, truth := rigOfWalk(t, o, "LFMH")
	for _, e := range []pose.Estimator{pose.SVD{}, multibody.Estimator{}} {
		if off, standing := rollOf(t, e, rig, truth); !(off < 5) || standing != curve.Assumed {
			t.Errorf("%s: %.1f° from the truth, with the standing %d", e.Name(), off, standing)
		}
	}
}

func TestATurnThatTheModelTakesFromAboveIsAssumed(t *testing.T) {
	rig, _ := rigOfWalk(t, study.WalkOptions{})
	point := &rig.Segments[rig.Find(model.Shank, trial.Left)].Points[0]
	point.Label, point.Computed = "LKAXIS", true
	for _, e := range []pose.Estimator{pose.Direct{}, pose.SVD{}} {
		estimate, err := e.Estimate(t.Context(), rig)
		must(t, err)
		if standing, _ := estimate.Standings.Of(trial.Left, model.KneeRotation); standing != curve.Assumed {
			t.Errorf("%s: knee rotation has the standing %d", e.Name(), standing)
		}
	}
}
