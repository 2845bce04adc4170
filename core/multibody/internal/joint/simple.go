package joint

import (
	"math"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

var lateral = r3.Vec{Z: 1}

// unlimited gives a joint no end to its range.
type unlimited struct{}

func (unlimited) Limit(*State) float64 { return 0 }

// Ball is the spherical joint (Duprey 2010, eq. 3).
type Ball struct{ unlimited }

// Freedom implements Model.
func (Ball) Freedom() int { return 3 }

// Near implements Model.
func (Ball) Near(r geom.Mat) State { return Turned(r) }

// Move implements Model.
func (Ball) Move(s *State, step *Six) bool {
	s.Rotate(step.Angular())
	return true
}

// Linearise implements Model.
func (Ball) Linearise(_ *State, _ *Six, m *Motion) {
	for i := range 3 {
		m.Axis[i], m.Curvature[i] = Six{}, Six{}
		m.Axis[i][i] = 1
	}
}

// Hinge is the knee that turns about Z alone (eq. 5).
type Hinge struct{ unlimited }

// Freedom implements Model.
func (Hinge) Freedom() int { return 1 }

// Near implements Model.
func (h Hinge) Near(r geom.Mat) State {
	var s State
	h.Move(&s, &Six{ZXY.AngleZ(r)})
	return s
}

// Move implements Model.
func (Hinge) Move(s *State, step *Six) bool {
	s.At[0] += step[0]
	s.Turn = about(lateral, s.At[0])
	return true
}

// Linearise implements Model.
func (Hinge) Linearise(_ *State, _ *Six, m *Motion) { m.Axis[0], m.Curvature[0][0] = Six{2: 1}, 0 }

// Universal is the ankle that turns about the shank's Z and then about an
// axis in the foot (eq. 4).
type Universal struct {
	unlimited
	Axis r3.Vec // of unit length
}

// Freedom implements Model.
func (Universal) Freedom() int { return 2 }

// Near implements Model. It keeps the direction of the foot's axis about Z, and
// that of Z about the foot's axis.
func (u Universal) Near(r geom.Mat) State {
	turn := func(from, to, axis r3.Vec) float64 {
		return math.Atan2(r3.Dot(axis, r3.Cross(from, to)), r3.Dot(from, to)-r3.Dot(from, axis)*r3.Dot(to, axis))
	}
	var s State
	u.Move(&s, &Six{turn(u.Axis, r.Apply(u.Axis), lateral), turn(r.ApplyT(lateral), lateral, u.Axis)})
	return s
}

// Inverted returns the state with the dorsiflexion and inversion of r. It is NaN
// if the axis does not allow that inversion.
func (u Universal) Inverted(r geom.Mat) State {
	angleZ, _, inversion := r.ZYX()
	// Inversion depends on the second turn q alone: a·cos q + b·sin q + c = 0.
	sin, cos := math.Sincos(inversion)
	c := u.Axis.Z * (u.Axis.Y*cos - u.Axis.Z*sin)
	a, b := -sin-c, u.Axis.X*cos
	var s State
	u.Move(&s, &Six{1: math.Asin(-c/math.Hypot(a, b)) - math.Atan2(a, b)})
	u.Move(&s, &Six{angleZ - ZYX.AngleZ(s.Rotation())})
	return s
}

// Move implements Model.
func (u Universal) Move(s *State, step *Six) bool {
	s.At[0] += step[0]
	s.At[1] += step[1]
	s.Turn = quat.Mul(about(lateral, s.At[0]), about(u.Axis, s.At[1]))
	return true
}

// Linearise implements Model.
func (u Universal) Linearise(s *State, load *Six, m *Motion) {
	second := s.Rotation().Apply(u.Axis)
	m.Axis[0] = Six{2: 1}
	m.Axis[1].Set(second, r3.Vec{})
	m.Curvature[0][0], m.Curvature[1][1] = 0, 0
	m.Curvature[0][1] = r3.Dot(load.Angular(), r3.Cross(lateral, second)) / 2
}
