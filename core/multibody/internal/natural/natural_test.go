package natural

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

var somewhere = geom.Pose{R: geom.Rotation(r3.Vec{X: 0.4, Y: -1, Z: 2}), T: r3.Vec{X: 900, Y: -40, Z: 500}}

func oblique(t *testing.T) Segment {
	s, ok := NewSegment(Q{U: r3.Vec{X: 1}, P: r3.Vec{X: 10, Y: 400, Z: -30}, D: r3.Vec{Y: 5}, W: geom.Unit(r3.Vec{X: 0.2, Y: 0.1, Z: 1})})
	if !ok {
		t.Fatal("the segment is refused")
	}
	return s
}

func TestInterpolationFollowsThePose(t *testing.T) {
	s, local := oblique(t), r3.Vec{X: 30, Y: 120, Z: -55}
	q, point, direction := s.At(&somewhere), s.Point(local), s.Direction(local)
	if miss := geom.Distance(point.Of(&q), somewhere.Apply(local)) + geom.Distance(direction.Of(&q), somewhere.R.Apply(local)); !(miss < 1e-10) {
		t.Errorf("missed by %g mm", miss)
	}
}

func TestRigidBodyResidual(t *testing.T) {
	s := oblique(t)
	q := s.At(&somewhere)
	stretched, mirror, gap := q, somewhere, geom.GapPose()
	stretched.P = geom.Along(q.P, 0.01, geom.Unit(r3.Sub(q.P, q.D)))
	mirror.R.Z = r3.Scale(-1, mirror.R.Z)
	mirrored, missing := s.At(&mirror), s.At(&gap)
	if a, b := s.Residual(&q), s.Residual(&stretched); !(a < 1e-10 && math.Abs(b-0.01) < 1e-6) {
		t.Errorf("%g mm when rigid and %g when 0.01 longer", a, b)
	}
	if a, b := s.Residual(&mirrored), s.Residual(&missing); a < 1 || b < 1 {
		t.Errorf("%g mm for a mirror image and %g for a gap", a, b)
	}
}

// Each constraint is met until the distal segment moves 0.01 mm along Y.
func TestJointResidual(t *testing.T) {
	s := oblique(t)
	apart, up := Pair{s.Point(r3.Vec{Y: 20}), s.Point(r3.Vec{})}, s.Direction(r3.Vec{Y: 1})
	moved := somewhere.Mul(geom.Pose{R: geom.Identity(), T: r3.Vec{Y: 0.01}})
	met, unmet := s.At(&somewhere), s.At(&moved)
	for name, j := range map[string]Joint{
		"centre":          {Centres: []Pair{{apart.Distal, apart.Distal}}},
		"ligament":        {Ligaments: []Measure{{apart, 20}}},
		"proximal sphere": {Contacts: []Contact{{Measure{apart, 20}, up, false}}},
		"distal sphere":   {Contacts: []Contact{{Measure{apart, 20}, s.Direction(r3.Vec{Y: -1}), true}}},
	} {
		if a, b := j.Residual(&met, &met), j.Residual(&met, &unmet); !(a < 1e-10 && math.Abs(b-0.01) < 1e-5) {
			t.Errorf("%s: %g and %g mm", name, a, b)
		}
	}
	turned := somewhere.Mul(geom.Pose{R: geom.Rz(1e-4)})
	unmet = s.At(&turned)
	square := Joint{Angles: []Measure{{Pair{up, s.Direction(r3.Vec{X: 100})}, 0}}}
	if a, b := square.Residual(&met, &met), square.Residual(&met, &unmet); !(a < 1e-10 && math.Abs(b-0.01) < 1e-5) {
		t.Errorf("angle: %g and %g mm", a, b)
	}
}
