package sandbox_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/study"
	"solidgait/core/study/sandbox"
	"solidgait/core/trial"
)

func TestWhatDefinesNoAxisMayBeMisplaced(t *testing.T) {
	o := study.WalkOptions{Frames: 110, Misplaced: "LF03", MisplacedBy: r3.Vec{Z: 30}}
	// The prior of soft-knee does not allow this walk's knee.
	exact := slices.DeleteFunc(pose.PerSegment(), func(e pose.Estimator) bool { return pose.TraitsOf(e).Family == pose.SkinCorrection })
	r, err := sandbox.Run(t.Context(), o, append(exact, multibody.Estimator{}))
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range r.Answers {
		for angle := range model.JointAngles {
			if e := r.Error(a, trial.Left, angle); !(e < 1e-6*geom.Degree) {
				t.Errorf("%s errs by %g in %s", a.Name, e, angle)
			}
		}
	}
}

func TestAFailedEstimatorHasNoError(t *testing.T) {
	r, err := sandbox.Run(t.Context(), study.WalkOptions{Frames: 20}, []pose.Estimator{pose.Geometric{Points: []int{0}}})
	if err != nil {
		t.Fatal(err)
	}
	if a := r.Answers[0]; a.Err == nil || !math.IsNaN(r.Error(a, trial.Left, model.KneeFlexion)) {
		t.Errorf("got %+v", a)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := sandbox.Run(ctx, study.WalkOptions{Frames: 20}, pose.PerSegment()); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gave %v", err)
	}
}

// The wand stands 107 mm off the line from the hip to the knee marker, so
// moving it 20 mm forward turns the thigh by about atan(20/107).
func ExampleRun() {
	o := study.WalkOptions{Frames: 110, Misplaced: "LTHI", MisplacedBy: r3.Vec{X: 20}}
	r, _ := sandbox.Run(context.Background(), o, []pose.Estimator{pose.SVD{}})
	fmt.Printf("%.0f°\n", r.Error(r.Answers[0], trial.Left, model.HipRotation)/geom.Degree)
	// Output: 11°
}
