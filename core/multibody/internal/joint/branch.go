package joint

import (
	"errors"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// Reasons why five constraints make no joint.
var (
	ErrNoAssembly = errors.New("its contacts and ligaments cannot all be met near the neutral pose, or one of them repeats the others")
	ErrNoFlexion  = errors.New("the movement that it allows at the neutral pose is not flexion")
	ErrRough      = errors.New("it passes too near a singular pose to be followed")
)

// Branch is a parallel mechanism of five constraints, held to the one assembly that
// passes by the neutral pose. Its coordinate is the length along that path,
// which stays regular where flexion stalls. The path is a cubic Hermite spline
// that meets the constraints within 1e-7 mm.
type Branch struct {
	sequence  Sequence
	size      float64 // multiplies the knots' shifts
	step      float64 // between knots
	knots     []knot  // in order of rising angle about Z
	low, high float64 // the coordinate's range
	ends      [2]float64
}

type knot struct {
	place, rate path // rate is per step
	angleZ      float64
}

// path holds a state's quaternion and shift, or a derivative of them.
type path [7]float64

func pathOf(q quat.Number, t r3.Vec) path { return path{q.Real, q.Imag, q.Jmag, q.Kmag, t.X, t.Y, t.Z} }

// rangeMargin keeps the ends of a range, in radians, inside it.
const rangeMargin = 1e-6

// Trace follows the constraints from the neutral pose both ways, until the angle about Z (see
// Sequence.AngleZ) reaches low and high or the mechanism locks.
func Trace(equations Linkage, sequence Sequence, low, high float64) (*Branch, error) {
	var t tangent
	start := Turned(geom.Identity())
	if !equations.assemble(&start, &t) || start.Turn.Real < math.Cos(15*geom.Degree) || geom.Norm(start.Shift) > leverArm/2 {
		return nil, ErrNoAssembly
	}
	for step := 0.004; step > 0.0002; step /= 2 {
		b := &Branch{sequence: sequence, size: 1, step: step}
		b.knots = b.follow(equations, start, -1, low)
		slices.Reverse(b.knots)
		b.knots = append(b.knots, b.follow(equations, start, 1, high)[1:]...)
		if b.knots[len(b.knots)-1].angleZ-b.knots[0].angleZ < 5*geom.Degree {
			return nil, ErrNoFlexion
		}
		b.high = step * float64(len(b.knots)-1)
		b.low, b.high = b.find(low-rangeMargin), b.find(high+rangeMargin)
		b.ends = [2]float64{max(low, b.knots[0].angleZ), min(high, b.knots[len(b.knots)-1].angleZ)}
		if b.meets(equations) {
			return b, nil
		}
	}
	return nil, ErrRough
}

// follow returns the knots from s to the first one past the angle end.
func (b *Branch) follow(equations Linkage, s State, way, end float64) []knot {
	var t tangent
	var axes [6]Six
	var knots []knot
	direction := Six{2: 1}
	for float64(len(knots))*b.step < 20 && equations.assemble(&s, &t) {
		t.free(len(equations), &axes)
		sign := math.Copysign(1, direction.Dot(&t.basis[5]))
		direction = t.basis[5]
		direction.Scale(sign)
		w, v := r3.Scale(sign*b.step, axes[0].Angular()), r3.Scale(sign*b.step, axes[0].Linear())
		spin := quat.Mul(quat.Number{Imag: w.X / 2, Jmag: w.Y / 2, Kmag: w.Z / 2}, s.Turn)
		k := knot{pathOf(s.Turn, s.Shift), pathOf(spin, r3.Add(v, r3.Cross(w, s.Shift))), b.sequence.AngleZ(s.Rotation())}
		if len(knots) > 0 && way*(k.angleZ-knots[len(knots)-1].angleZ) <= 0 {
			break // past a lock lies another assembly
		}
		knots = append(knots, k)
		if way*(k.angleZ-end) > rangeMargin {
			break
		}
		s.displace(r3.Scale(way, w), r3.Scale(way, v))
	}
	return knots
}

// meets checks the spline halfway between knots, where it strays most.
func (b *Branch) meets(equations Linkage) bool {
	for i := range len(b.knots) - 1 {
		var s State
		b.Move(&s, &Six{(float64(i) + 0.5) * b.step})
		if !(equations.Error(&s) < 1e-7) {
			return false
		}
	}
	return true
}

// find returns the coordinate at an angle about Z, or the nearer end.
func (b *Branch) find(angleZ float64) float64 {
	i := sort.Search(len(b.knots)-2, func(i int) bool { return b.knots[i+1].angleZ >= angleZ })
	slope := (b.knots[i+1].angleZ - b.knots[i].angleZ) / b.step
	var s State
	b.Move(&s, &Six{float64(i) * b.step})
	for range 50 {
		from := s.At[0]
		b.Move(&s, &Six{(angleZ - b.sequence.AngleZ(s.Rotation())) / slope})
		if math.Abs(s.At[0]-from) < 1e-13 {
			break
		}
	}
	return s.At[0]
}

// Scaled returns the branch of a mechanism that is so many times as large. Its
// angles are the same.
func (b *Branch) Scaled(by float64) *Branch {
	scaled := *b
	scaled.size *= by
	return &scaled
}

// Range returns the least and the greatest angle about Z.
func (b *Branch) Range() (low, high float64) { return b.ends[0], b.ends[1] }

// piece returns the knots on either side of a coordinate and its place between them.
func (b *Branch) piece(at float64) (from, to *knot, u float64) {
	u = at / b.step
	i := max(0, min(int(u), len(b.knots)-2))
	return &b.knots[i], &b.knots[i+1], u - float64(i)
}

// blend returns keep·from + rise·(to − from) + leave·from′ + arrive·to′.
func blend(from, to *knot, keep, rise, leave, arrive float64) (quat.Number, r3.Vec) {
	var p path
	for i := range p {
		p[i] = keep*from.place[i] + rise*(to.place[i]-from.place[i]) + leave*from.rate[i] + arrive*to.rate[i]
	}
	return quat.Number{Real: p[0], Imag: p[1], Jmag: p[2], Kmag: p[3]}, r3.Vec{X: p[4], Y: p[5], Z: p[6]}
}

// Freedom implements Model.
func (b *Branch) Freedom() int { return 1 }

// Near implements Model.
func (b *Branch) Near(r geom.Mat) State {
	var s State
	b.Move(&s, &Six{b.find(b.sequence.AngleZ(r))})
	return s
}

// Move implements Model. It stops at the ends of the range.
func (b *Branch) Move(s *State, step *Six) bool {
	s.At[0] = max(b.low, min(s.At[0]+step[0], b.high))
	from, to, u := b.piece(s.At[0])
	s.Turn, s.Shift = blend(from, to, 1, u*u*(3-2*u), u*(1-u)*(1-u), u*u*(u-1))
	s.Turn, s.Shift = unit(s.Turn), r3.Scale(b.size, s.Shift)
	return true
}

// Linearise implements Model.
func (b *Branch) Linearise(s *State, load *Six, m *Motion) {
	from, to, u := b.piece(s.At[0])
	k := 1 / b.step
	dq, dt := blend(from, to, 0, k*6*u*(1-u), k*(1-u)*(1-3*u), k*u*(3*u-2))
	k *= k
	ddq, ddt := blend(from, to, 0, k*(6-12*u), k*(6*u-4), k*(6*u-2))
	dt, ddt = r3.Scale(b.size, dt), r3.Scale(b.size, ddt)
	w, dw := angular(dq, s.Turn), angular(ddq, s.Turn)
	m.Axis[0].Set(w, r3.Sub(dt, r3.Cross(w, s.Shift)))
	dv := r3.Sub(ddt, r3.Add(r3.Cross(dw, s.Shift), r3.Cross(w, dt)))
	m.Curvature[0][0] = r3.Dot(load.Angular(), dw) + r3.Dot(load.Linear(), dv)
}

// angular returns the angular velocity or acceleration from that derivative of q.
func angular(derivative, q quat.Number) r3.Vec {
	p := quat.Mul(derivative, quat.Conj(q))
	return r3.Vec{X: 2 * p.Imag, Y: 2 * p.Jmag, Z: 2 * p.Kmag}
}

// Limit implements Model.
func (b *Branch) Limit(s *State) float64 {
	switch s.At[0] {
	case b.low:
		return -1
	case b.high:
		return 1
	}
	return 0
}
