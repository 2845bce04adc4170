// Package spline differentiates a trajectory by a natural quintic smoothing
// spline, smoothed as generalised cross-validation chooses (Woltring 1986).
//
// With D the third differences and B the Gram matrix of quadratic B-splines,
// the spline is y − λ·Dᵀγ, where (B + λ·DDᵀ)·γ = D·y. Time is in frames.
package spline

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// The bands of B and of DDᵀ, from the diagonal outwards.
var (
	gram   = [4]float64{66.0 / 120, 26.0 / 120, 1.0 / 120, 0}
	second = [4]float64{20, -15, 6, -1}
)

// The search for λ, in powers of two. Vicon's result is the minimum nearest
// firstPower; the lowest of all may be at λ = 0.
const (
	firstPower = -6
	mostPower  = 26 // either way: beyond it the spline interpolates, or rounding shows
	fewest     = 7  // frames that leave the score something to choose by
	pad        = 3  // zeros at both ends of the work space, in place of bounds
)

// Acceleration returns the second derivative, per frame squared, of a
// trajectory without gaps. One of under seven frames gives gaps.
func Acceleration(y []r3.Vec) []r3.Vec {
	a := make([]r3.Vec, len(y))
	for i := range a {
		a[i] = geom.Gap()
	}
	if len(y) < fewest {
		return a
	}
	s := &smoother{y: y, rows: make([]row, len(y)-3+2*pad)}
	lambda := math.Exp2(s.choose())
	s.solve(lambda)
	at := func(i int) r3.Vec { return geom.Along(y[i], -lambda, s.spread(i)) }
	for i := 1; i < len(y)-1; i++ {
		r := s.rows[i : i+4] // those of the differences from frame i−3 to frame i
		curvature := geom.Along(r3.Add(at(i-1), at(i+1)), -2, at(i))
		a[i] = geom.Along(curvature, -1.0/120, geom.Along(r3.Sub(r[3].gamma, r[0].gamma), 7, r3.Sub(r[2].gamma, r[1].gamma)))
	}
	return a
}

// row is one row of the system, factored as L·diag(d)·Lᵀ.
type row struct {
	d     float64
	l     [3]float64 // the column of L below the diagonal
	gamma r3.Vec
}

type smoother struct {
	y    []r3.Vec
	rows []row
}

// choose walks downhill by powers of two, and then closes in by parabolas.
func (s *smoother) choose() float64 {
	score := func(power float64) float64 { return s.score(math.Exp2(power)) }
	power := float64(firstPower)
	below, here, above := score(power-1), score(power), score(power+1)
	for min(below, above) < here && math.Abs(power) < mostPower {
		if above < here { // from a crest, Woltring's search goes this way too
			power++
			below, here, above = here, above, score(power+1)
		} else {
			power--
			below, here, above = score(power-1), below, here
		}
	}
	if !(here < min(below, above)) {
		return power
	}
	power += (below - above) / (below - 2*here + above) / 2
	const step = 0.1
	below, here, above = score(power-step), score(power), score(power+step)
	if move := step * (below - above) / (below - 2*here + above) / 2; math.Abs(move) < 0.5 {
		power += move
	}
	return power
}

// solve sets γ, and returns the trace of (B + λ·DDᵀ)⁻¹·DDᵀ, which needs only
// the central bands of the inverse (Hutchinson and de Hoog 1985).
func (s *smoother) solve(lambda float64) (trace float64) {
	var band [4]float64
	for k := range band {
		band[k] = gram[k] + lambda*second[k]
	}
	rows, end := s.rows, len(s.rows)-pad
	for i := pad; i < end; i++ {
		r, p, q, u, y := &rows[i], &rows[i-1], &rows[i-2], &rows[i-3], s.y[i-pad:i-pad+4]
		pd, qd := p.l[0]*p.d, q.l[1]*q.d
		r.d = band[0] - p.l[0]*pd - q.l[1]*qd - u.l[2]*u.l[2]*u.d
		over := 1 / r.d
		r.l = [3]float64{(band[1] - p.l[1]*pd - q.l[2]*qd) * over, (band[2] - p.l[2]*pd) * over, band[3] * over}
		third := geom.Along(r3.Sub(y[3], y[0]), -3, r3.Sub(y[2], y[1]))
		r.gamma = geom.Along(geom.Along(geom.Along(third, -p.l[0], p.gamma), -q.l[1], q.gamma), -u.l[2], u.gamma)
	}
	var s11, s12, s13, s22, s23, s33 float64 // the inverse, in the three rows after this one
	for i := end - 1; i >= pad; i-- {
		r := &rows[i]
		a, b, c, over := r.l[0], r.l[1], r.l[2], 1/r.d
		r.gamma = geom.Along(geom.Along(geom.Along(r3.Scale(over, r.gamma), -a, rows[i+1].gamma), -b, rows[i+2].gamma), -c, rows[i+3].gamma)
		s01, s02, s03 := -(a*s11 + b*s12 + c*s13), -(a*s12 + b*s22 + c*s23), -(a*s13 + b*s23 + c*s33)
		s00 := over - a*s01 - b*s02 - c*s03
		trace += second[0]*s00 + 2*(second[1]*s01+second[2]*s02+second[3]*s03)
		s11, s12, s13, s22, s23, s33 = s00, s01, s02, s11, s12, s22
	}
	return trace
}

// spread returns Dᵀγ at a frame.
func (s *smoother) spread(frame int) r3.Vec {
	r := s.rows[frame : frame+4]
	return geom.Along(r3.Sub(r[0].gamma, r[3].gamma), 3, r3.Sub(r[2].gamma, r[1].gamma))
}

// score is the cross-validation's, less a constant factor.
func (s *smoother) score(lambda float64) float64 {
	trace, sum := s.solve(lambda), 0.0
	for i := range s.y {
		sum += r3.Norm2(s.spread(i))
	}
	return sum / (trace * trace)
}
