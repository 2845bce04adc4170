// Package joint describes how one bone may move on another, in the
// coordinates that the joint leaves free.
//
// A joint's pose carries the distal bone's frame into the proximal bone's.
// Both lie at the joint centre and coincide at neutral, with X anterior,
// Y proximal and Z lateral, so a left limb's frames are left-handed.
package joint

import (
	"math"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// Model is a kind of joint. It holds no state and may be shared.
type Model interface {
	// Freedom is the number of free coordinates.
	Freedom() int
	// Near returns an allowed state with the flexion of r, as far as the range
	// goes, and as much of its other angles as the joint permits.
	Near(r geom.Mat) State
	// Move advances s by a step in the free coordinates and puts it back on the
	// joint's constraints. It reports false if it cannot.
	Move(s *State, step *Six) bool
	// Linearise describes the movement about s under a load.
	Linearise(s *State, load *Six, m *Motion)
	// Limit is −1 or +1 if s has reached the lower or upper end of the
	// joint's range, otherwise 0.
	Limit(s *State) float64
}

// Motion is a joint's movement to second order: a step δ displaces the distal
// bone by the twist Σ δᵢ·Axis[i], plus a term whose work under the load is
// ½·δᵀ·Curvature·δ. Only the upper triangle of Curvature is set.
type Motion struct {
	Axis      [6]Six
	Curvature [6]Six
}

// State is a joint's position.
type State struct {
	Turn  quat.Number // of unit length
	Shift r3.Vec
	At    [2]float64 // the coordinates, for a model that has global ones
}

// Pose returns the joint's pose.
func (s *State) Pose() geom.Pose { return geom.Pose{R: s.Rotation(), T: s.Shift} }

// Rotation returns the rotation of the joint's pose.
func (s *State) Rotation() geom.Mat {
	w, x, y, z := s.Turn.Real, s.Turn.Imag, s.Turn.Jmag, s.Turn.Kmag
	x2, y2, z2 := 2*x, 2*y, 2*z
	return geom.Mat{
		X: r3.Vec{X: 1 - y*y2 - z*z2, Y: x*y2 + w*z2, Z: x*z2 - w*y2},
		Y: r3.Vec{X: x*y2 - w*z2, Y: 1 - x*x2 - z*z2, Z: y*z2 + w*x2},
		Z: r3.Vec{X: x*z2 + w*y2, Y: y*z2 - w*x2, Z: 1 - x*x2 - y*y2},
	}
}

// Extrapolate continues the movement from before to s by as much again. The
// result needs a Move to be allowed.
func (s *State) Extrapolate(before *State) {
	s.Turn = quat.Sub(quat.Scale(2, s.Turn), before.Turn)
	s.Shift = r3.Sub(r3.Scale(2, s.Shift), before.Shift)
	s.At[0], s.At[1] = 2*s.At[0]-before.At[0], 2*s.At[1]-before.At[1]
}

// Rotate turns s by the small rotation vector w, given in the proximal frame.
func (s *State) Rotate(w r3.Vec) {
	s.Turn = unit(quat.Mul(quat.Number{Real: 2, Imag: w.X, Jmag: w.Y, Kmag: w.Z}, s.Turn))
}

// Turned returns the state with rotation r and no shift.
func Turned(r geom.Mat) State {
	v := r.Helical()
	if v == (r3.Vec{}) {
		return State{Turn: quat.Number{Real: 1}}
	}
	return State{Turn: about(geom.Unit(v), geom.Norm(v))}
}

func about(axis r3.Vec, angle float64) quat.Number {
	s, c := math.Sincos(angle / 2)
	return quat.Number{Real: c, Imag: s * axis.X, Jmag: s * axis.Y, Kmag: s * axis.Z}
}

func unit(q quat.Number) quat.Number {
	return quat.Scale(1/math.Sqrt(q.Real*q.Real+q.Imag*q.Imag+q.Jmag*q.Jmag+q.Kmag*q.Kmag), q)
}

// Sequence is the order of a joint's Cardan angles (Wu 2002).
type Sequence uint8

// The sequences of the knee and of the ankle.
const (
	ZXY Sequence = iota
	ZYX
)

// AngleZ returns the first angle of r, about Z: extension at the knee and
// dorsiflexion at the ankle.
func (q Sequence) AngleZ(r geom.Mat) float64 {
	if q == ZXY {
		return math.Atan2(-r.Y.X, r.Y.Y)
	}
	return math.Atan2(r.X.Y, r.X.X)
}

// Displacement returns the components of p's translation along the joint's
// oblique axes, as anterior (X), proximal (Y) and lateral (Z).
func (q Sequence) Displacement(p *geom.Pose) r3.Vec {
	// The distal bone carries one axis; the floating one is square to it and to Z.
	carried := p.R.X
	if q == ZXY {
		carried = p.R.Y
	}
	flat := carried.X*carried.X + carried.Y*carried.Y
	along := (p.T.X*carried.X + p.T.Y*carried.Y) / flat
	across := (p.T.Y*carried.X - p.T.X*carried.Y) / math.Sqrt(flat)
	lateral := p.T.Z - along*carried.Z
	if q == ZXY {
		return r3.Vec{X: -across, Y: along, Z: lateral}
	}
	return r3.Vec{X: along, Y: across, Z: lateral}
}
