package multibody_test

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/multibody"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
)

// The ankle is built here from Delp's (1990) subtalar axis, which points
// forward, up and medially, without asking the estimator what it allows.
func TestTheUniversalAnkleTurnsAboutDelpsSubtalarAxis(t *testing.T) {
	text, err := os.ReadFile(recordings.Spec(t, "joint-geometry.json"))
	if err != nil {
		t.Fatal(err)
	}
	var reference struct {
		Ankle struct {
			Axis [3]float64 `json:"subtalar_axis_in_foot"` // anterior, proximal, lateral
		} `json:"ankle_universal"`
	}
	if err := json.Unmarshal(text, &reference); err != nil || !(reference.Ankle.Axis[2] < 0) {
		t.Fatalf("the axis is %v: %v", reference.Ankle.Axis, err)
	}
	ankle := func(side trial.Side, phase float64) geom.Pose {
		a := reference.Ankle.Axis
		axis := vec(a[0], side.Sign()*a[2], a[1])
		return turn(geom.Ry(wave(0, 15, phase)).Mul(geom.Rotation(r3.Scale(wave(3, 15, 2*phase), axis))))
	}
	for _, set := range []multibody.ConstraintSet{multibody.USS, multibody.UHS} {
		e := multibody.Estimator{Set: set}
		rig := walk{joints: e, frames: 40, clusters: true, ankle: ankle}.rig(t)
		wantTruth(t, rig, estimate(t, e, blind(rig)))
	}
}

func TestTheHingeKneeTurnsAboutTheThighsLateralAxis(t *testing.T) {
	knee := func(_ trial.Side, phase float64) geom.Pose { return turn(geom.Ry(wave(35, 35, phase+math.Pi/3))) }
	rig := walk{frames: 40, clusters: true, knee: knee}.rig(t)
	wantTruth(t, rig, estimate(t, multibody.Estimator{Set: multibody.SHS}, blind(rig)))
}
