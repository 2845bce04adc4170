// Package pivot finds a joint's centre or axis from the movement of its two
// segments. It takes the poses of the lower segment in the frame of the upper;
// gaps are left out. Lengths are millimetres and angles radians.
package pivot

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/internal/series"
)

// Movement is a joint's poses, ready for SCoRE and SARA.
//
// Both minimise Σ|R·c + t − d|² over a point c of the lower segment and d of
// the upper. The best d is the mean of R·c + t, which leaves the 3×3 system
// (I − R̄ᵀR̄)·c = R̄ᵀt̄ − mean(Rᵀt) in the mean rotation matrix R̄.
type Movement struct {
	poses []geom.Pose
	mean  geom.Pose // not a rigid transform
	right r3.Vec    // of the system

	// The system's eigenvectors and eigenvalues, the least first.
	lines  [3]r3.Vec
	spread [3]float64
}

// Of prepares the poses. With fewer than three, every range is zero.
func Of(poses []geom.Pose) Movement {
	m := Movement{poses: slices.DeleteFunc(slices.Clone(poses), geom.Pose.IsGap)}
	if len(m.poses) < 3 {
		return m
	}
	m.mean.R = geom.Mat{
		X: m.average(func(p geom.Pose) r3.Vec { return p.R.X }),
		Y: m.average(func(p geom.Pose) r3.Vec { return p.R.Y }),
		Z: m.average(func(p geom.Pose) r3.Vec { return p.R.Z }),
	}
	m.mean.T = m.average(func(p geom.Pose) r3.Vec { return p.T })
	m.right = r3.Sub(m.mean.R.ApplyT(m.mean.T), m.average(func(p geom.Pose) r3.Vec { return p.R.ApplyT(p.T) }))

	a := m.mean.R.TMul(m.mean.R)
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(3, []float64{1 - a.X.X, -a.X.Y, -a.X.Z, -a.Y.X, 1 - a.Y.Y, -a.Y.Z, -a.Z.X, -a.Z.Y, 1 - a.Z.Z}), true) {
		return Movement{}
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for i, value := range eigen.Values(nil) {
		m.lines[i], m.spread[i] = r3.Vec{X: vectors.At(0, i), Y: vectors.At(1, i), Z: vectors.At(2, i)}, max(value, 0)
	}
	return m
}

func (m Movement) average(of func(geom.Pose) r3.Vec) (sum r3.Vec) {
	for _, p := range m.poses {
		sum = geom.Along(sum, 1/float64(len(m.poses)), of(p))
	}
	return sum
}

// Swing returns the RMS turn about the axis round which the joint moves most.
func (m Movement) Swing() float64 { return math.Asin(min(math.Sqrt(m.spread[1]), 1)) }

// Wobble returns the RMS turn of that axis itself: zero for a hinge. A centre
// is only as well known as this is large.
func (m Movement) Wobble() float64 { return math.Asin(min(math.Sqrt(m.spread[0]), 1)) }

// Centre is a point that both segments carry.
type Centre struct {
	Upper, Lower r3.Vec  // in each segment's frame
	Residual     float64 // RMS distance between the two
}

// SCoRE returns the symmetrical centre of rotation (Ehrig et al. 2006). It is
// not finite for a perfect hinge.
func (m Movement) SCoRE() Centre { return m.centre(0) }

// centre solves the system along its eigenvectors from the first given.
func (m Movement) centre(first int) (c Centre) {
	for i := first; i < len(m.lines); i++ {
		c.Lower = geom.Along(c.Lower, r3.Dot(m.lines[i], m.right)/m.spread[i], m.lines[i])
	}
	c.Upper = m.mean.Apply(c.Lower)
	c.Residual = series.RMS(len(m.poses), func(f int) float64 { return geom.Distance(m.poses[f].Apply(c.Lower), c.Upper) })
	return c
}

// Axis is a line that both segments carry.
type Axis struct {
	Upper, Lower r3.Vec  // unit directions in each segment's frame, with Y not negative in the upper
	Through      Centre  // the point of it nearest the lower segment's origin
	Wobble       float64 // RMS angle between the two
}

// SARA returns the symmetrical axis of rotation (Ehrig et al. 2007).
func (m Movement) SARA() Axis {
	lower := m.lines[0]
	if m.mean.R.Apply(lower).Y < 0 {
		lower = r3.Scale(-1, lower)
	}
	return Axis{Upper: geom.Unit(m.mean.R.Apply(lower)), Lower: lower, Through: m.centre(1), Wobble: m.Wobble()}
}

// Azimuth returns the turn about Z that brings Y under a direction.
func Azimuth(direction r3.Vec) float64 { return math.Atan2(-direction.X, direction.Y) }
