package multibody_test

import (
	"fmt"
	"testing"

	"solidgait/core/multibody"
	"solidgait/core/trial"
)

func TestRigidMovementGivesTheTruth(t *testing.T) {
	for _, set := range multibody.Sets() {
		for _, w := range []walk{{}, {clusters: true}, {sides: []trial.Side{trial.Left}}, {sides: []trial.Side{trial.Right}}} {
			t.Run(fmt.Sprint(set, w.clusters, w.sides), func(t *testing.T) {
				w.joints, w.frames = multibody.Estimator{Set: set}, 120
				rig := w.rig(t)
				wantTruth(t, rig, estimate(t, w.joints, rig))
			})
		}
	}
}
