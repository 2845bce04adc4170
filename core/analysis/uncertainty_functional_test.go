package analysis_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
)

// A hip centre that movement gives does not depend on where the pelvis's markers
// sit, provided that they are moved in the functional trial too.
func TestAMarkerMovesInTheFunctionalTrialToo(t *testing.T) {
	var review analysis.Review
	review.Functional = []string{recordings.Path(t, "btk/others/FunctionalLHip.c3d")}
	res := run(t, open(t, recordings.Path(t, usualWalk)), review)
	whatIf, err := res.WhatIf(t.Context())
	must(t, err)
	curves, err := whatIf.Curves(t.Context(), "LASI", r3.Vec{X: 20})
	must(t, err)
	knee := model.KneeFlexion.Quantity()
	if change := curves.Of(knee, trial.Left).Minus(res.Solution.Curve(knee, trial.Left)).RMS() / geom.Degree; !(change < 0.5) {
		t.Errorf("knee flexion changes by %.2f°", change)
	}
}

// The prior of soft-knee is the standing knee, in the frames as they end up.
func TestTheStandingKneeFollowsAnAxisFromMovement(t *testing.T) {
	plain := clustersAlone(t, "svd")
	review := plain.Review.Clone()
	review.KneeAxis = model.BakerAxis
	res := run(t, plain.Recording, review)
	must(t, res.Err())
	var standing [2]geom.Pose
	for i, part := range []model.Part{model.Thigh, model.Shank} {
		var local, lab []r3.Vec
		for _, p := range res.Rig.Segments[res.Rig.Find(part, trial.Left)].Points {
			local, lab = append(local, p.Local), append(lab, geom.Mean(res.Static.Marker(p.Label).Pos))
		}
		standing[i], _ = geom.FitRigid(local, lab, nil)
	}
	_, _, want := standing[0].R.TMul(standing[1].R).YXZ()
	if got := res.Rig.Legs[0].StandingKnee[2]; !(math.Abs(got-want) < 0.02*geom.Degree) {
		t.Errorf("the standing rotation is %.2f°, want %.2f°", got/geom.Degree, want/geom.Degree)
	}
}
