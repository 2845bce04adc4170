package cereatti

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

func TestTheLinkageKeepsTable1sLengths(t *testing.T) {
	straight := bend(0)
	for degrees := 0.0; degrees <= 130; degrees += 5 {
		k := bend(degrees * geom.Degree)
		// The femur's point at the crossing is at rest, and the ligaments' ends are fixed in it.
		later := bend(degrees*geom.Degree + 1e-6)
		for what, miss := range map[string]float64{
			"ACL":          geom.Distance(k.ACL[0], k.ACL[1]) - 29.9,
			"PCL":          geom.Distance(k.PCL[0], k.PCL[1]) - 32.2,
			"femoral link": geom.Distance(k.ACL[1], k.PCL[1]) - 12.7,
			"tibial link":  geom.Distance(k.ACL[0], k.PCL[0]) - 30.5,
			"insertion":    geom.Distance(k.Femur.Local(k.ACL[1]), straight.Femur.Local(straight.ACL[1])),
			"centre":       geom.Distance(later.Femur.Apply(k.Femur.Local(k.Centre)), k.Centre),
		} {
			if !(math.Abs(miss) < 1e-9) {
				t.Errorf("at %g° the %s is out by %g mm", degrees, what, miss)
			}
		}
	}
}

func TestKinematicsHaveClinicalSigns(t *testing.T) {
	// Each is the tibia of a right knee, in the femur's frame.
	for want, tibia := range map[Component]geom.Pose{
		Flexion:   {R: geom.Rz(-0.2)}, // the ankle goes back
		Abduction: {R: geom.Rx(-0.2)}, // the ankle goes right
		Internal:  {R: geom.Ry(0.2)},  // the toes go left
		Anterior:  {R: geom.Identity(), T: r3.Vec{X: 0.2}},
		Proximal:  {R: geom.Identity(), T: r3.Vec{Y: 0.2}},
		Medial:    {R: geom.Identity(), T: r3.Vec{Z: -0.2}},
	} {
		for c, got := range kinematics(tibia.Inverse()) {
			if Component(c) == want {
				got -= 0.2
			}
			if math.Abs(got) > 1e-12 {
				t.Errorf("pure %s: %s is out by %g", want, Component(c), got)
			}
		}
	}
}

func TestTheFemurRollsBack(t *testing.T) {
	for degrees, want := range map[float64]float64{0: 0, 60: 7} {
		if got := math.Abs(kinematics(bend(degrees * geom.Degree).Femur)[Anterior]); math.Abs(got-want) > 0.5 {
			t.Errorf("at %g° the tibia has moved %.1f mm, want %g", degrees, got, want)
		}
	}
}
