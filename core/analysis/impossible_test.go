package analysis

import (
	"math"
	"slices"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

func TestAnImpossibleAngleIsWarnedOfUnlessAFaultCoversIt(t *testing.T) {
	walk := trialtest.Simulate(t, study.WalkOptions{Frames: 120}).Trial
	m, err := model.Build(walk, model.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := &Result{Trial: walk, Model: m, Rig: m.Rig, Solution: &Solution{Estimator: pose.Direct{}, Angles: m.Rig.DirectAngles()}}
	if notes := r.impossibleAngles(); notes != nil {
		t.Fatalf("a sound walk: %v", notes)
	}
	r.Solution.Angles.Of(trial.Left, model.KneeRotation)[40] += 25 * geom.Degree
	if notes := r.impossibleAngles(); len(notes) != 1 || !slices.Equal(notes[0].Curves, []string{"l_knee_rotation"}) {
		t.Errorf("a jump: %v", notes)
	}
	r.Findings = []quality.Finding{{Level: quality.Fault, Segment: "l_shank", Span: trial.Span{First: 40, Last: 40}}}
	if notes := r.impossibleAngles(); notes != nil {
		t.Errorf("a flagged jump: %v", notes)
	}
}

func TestAnAngleMayBeOffsetButNotStray(t *testing.T) {
	values := []float64{40, 41, math.NaN(), 39, 42, math.NaN(), 80}
	for i := range values {
		values[i] *= geom.Degree
	}
	if got := impossibleFrames(values, model.KneeRotation, 100); !slices.Equal(got, []int{6}) {
		t.Errorf("got %v", got)
	}
}
