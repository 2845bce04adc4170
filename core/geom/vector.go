package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Degree is one degree in radians.
const Degree = math.Pi / 180

// Gap returns the missing point.
func Gap() r3.Vec {
	nan := math.NaN()
	return r3.Vec{X: nan, Y: nan, Z: nan}
}

// IsGap reports whether any coordinate of v is NaN.
func IsGap(v r3.Vec) bool { return math.IsNaN(v.X + v.Y + v.Z) }

// Norm is r3.Norm without its overflow guard, which body-sized vectors do not
// need and which costs several times the sum itself.
func Norm(v r3.Vec) float64 { return math.Sqrt(r3.Dot(v, v)) }

// Unit returns v scaled to length 1. Unit of zero is a gap.
func Unit(v r3.Vec) r3.Vec { return r3.Scale(1/Norm(v), v) }

// Distance returns |a − b|.
func Distance(a, b r3.Vec) float64 { return Norm(r3.Sub(a, b)) }

// Along returns p + k·v.
func Along(p r3.Vec, k float64, v r3.Vec) r3.Vec {
	return r3.Vec{X: p.X + k*v.X, Y: p.Y + k*v.Y, Z: p.Z + k*v.Z}
}

// Lerp returns the point a share of the way from a to b.
func Lerp(a, b r3.Vec, share float64) r3.Vec { return Along(a, share, r3.Sub(b, a)) }

// Mid returns the point halfway between a and b.
func Mid(a, b r3.Vec) r3.Vec { return r3.Scale(0.5, r3.Add(a, b)) }

// Mean returns the mean of the points that are not gaps, or a gap if all are.
func Mean(points []r3.Vec) r3.Vec {
	var sum r3.Vec
	n := 0.0
	for _, p := range points {
		if !IsGap(p) {
			sum, n = r3.Add(sum, p), n+1
		}
	}
	return r3.Scale(1/n, sum)
}

// Between returns the angle between a and b, in [0, π].
func Between(a, b r3.Vec) float64 { return math.Atan2(Norm(r3.Cross(a, b)), r3.Dot(a, b)) }
