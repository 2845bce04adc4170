// Package natural states segments and joints in the natural coordinates of
// Duprey, Chèze and Dumas (2010), in which every constraint is linear or
// quadratic. It shares no algebra with the solver, whose answers it checks.
//
// The paper's equations mix lengths, areas and pure numbers. Here each
// residual is scaled to the distance in mm that it stands for.
package natural

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// Q is a segment's twelve coordinates (eq. 1): two unit directions and the
// proximal and distal end points.
type Q struct{ U, P, D, W r3.Vec }

// N is an interpolation matrix, [U·I  P·I  D·I  W·I].
type N struct{ U, P, D, W float64 }

// Of returns N·Q: where the point or direction is in the laboratory.
func (n *N) Of(q *Q) r3.Vec {
	return r3.Vec{
		X: n.U*q.U.X + n.P*q.P.X + n.D*q.D.X + n.W*q.W.X,
		Y: n.U*q.U.Y + n.P*q.P.Y + n.D*q.D.Y + n.W*q.W.Y,
		Z: n.U*q.U.Z + n.P*q.P.Z + n.D*q.D.Z + n.W*q.W.Z,
	}
}

// Segment holds a segment's constants.
type Segment struct {
	local   Q
	inverse geom.Mat // of [u v w], with v = P − D
	length  float64
	shape   [6]float64
	volume  float64
}

// NewSegment returns the segment that has these coordinates in its own frame.
// It reports false if u, v and w lie in or near one plane.
func NewSegment(local Q) (Segment, bool) {
	u, v, w := local.U, r3.Sub(local.P, local.D), local.W
	s := Segment{local: local, length: geom.Norm(v)}
	s.shape, s.volume = products(&local)
	k := 1 / s.volume
	s.inverse = geom.Mat{X: r3.Scale(k, r3.Cross(v, w)), Y: r3.Scale(k, r3.Cross(w, u)), Z: r3.Scale(k, r3.Cross(u, v))}.T()
	return s, math.Abs(s.volume) > 1
}

// products returns u·u, u·w, w·w, u·v, v·w and v·v, and det [u v w].
func products(q *Q) ([6]float64, float64) {
	u, v, w := q.U, r3.Sub(q.P, q.D), q.W
	return [6]float64{r3.Dot(u, u), r3.Dot(u, w), r3.Dot(w, w), r3.Dot(u, v), r3.Dot(v, w), r3.Dot(v, v)},
		r3.Dot(u, r3.Cross(v, w))
}

// At returns the segment's coordinates at a pose.
func (s *Segment) At(p *geom.Pose) Q {
	return Q{
		U: p.R.Apply(s.local.U), P: r3.Add(p.T, p.R.Apply(s.local.P)),
		D: r3.Add(p.T, p.R.Apply(s.local.D)), W: p.R.Apply(s.local.W),
	}
}

// Direction returns the interpolation matrix of a direction in the segment's frame.
func (s *Segment) Direction(local r3.Vec) N {
	n := s.inverse.Apply(local)
	return N{n.X, n.Y, -n.Y, n.Z}
}

// Point returns the interpolation matrix of a point in the segment's frame.
func (s *Segment) Point(local r3.Vec) N {
	n := s.Direction(r3.Sub(local, s.local.P))
	n.P++
	return n
}

// Residual returns the largest residual of the six rigid-body constraints. A
// mirror image meets them too, and gets +Inf.
func (s *Segment) Residual(q *Q) float64 {
	shape, volume := products(q)
	if !(volume*s.volume > 0) {
		return math.Inf(1)
	}
	worst := 0.0
	for i, scale := range [6]float64{s.length / 2, s.length, s.length / 2, 1, 1, 0.5 / s.length} {
		worst = max(worst, math.Abs(scale*(shape[i]-s.shape[i])))
	}
	return worst
}

// Pair is a point or direction of the proximal segment and one of the distal.
type Pair struct{ Proximal, Distal N }

// Measure is a pair that keeps a distance or a scalar product.
type Measure struct {
	Pair
	Value float64
}

// Contact is a sphere on a plane. The pair is the sphere's centre and a point
// of the plane, and the value is the radius.
type Contact struct {
	Measure
	Normal       N
	DistalSphere bool // otherwise the plane is the distal segment's
}

// Joint holds the constraints between two segments.
type Joint struct {
	Centres   []Pair    // points that coincide (eq. 3)
	Angles    []Measure // directions, scaled so that their product is in mm (eq. 4, 5)
	Contacts  []Contact // eq. 6, 7
	Ligaments []Measure // eq. 6, 7
}

// Residual returns the largest residual of the joint's constraints.
func (j *Joint) Residual(proximal, distal *Q) float64 {
	span := func(p *Pair) r3.Vec { return r3.Sub(p.Proximal.Of(proximal), p.Distal.Of(distal)) }
	worst := 0.0
	for i := range j.Centres {
		worst = max(worst, geom.Norm(span(&j.Centres[i])))
	}
	for i := range j.Angles {
		a := &j.Angles[i]
		worst = max(worst, math.Abs(r3.Dot(a.Proximal.Of(proximal), a.Distal.Of(distal))-a.Value))
	}
	for i := range j.Contacts {
		c, sign, plane := &j.Contacts[i], 1.0, distal
		if c.DistalSphere {
			sign, plane = -1, proximal
		}
		worst = max(worst, math.Abs(sign*r3.Dot(span(&c.Pair), c.Normal.Of(plane))-c.Value))
	}
	for i := range j.Ligaments {
		l := &j.Ligaments[i]
		worst = max(worst, math.Abs((r3.Norm2(span(&l.Pair))-l.Value*l.Value)/(2*l.Value)))
	}
	return worst
}
