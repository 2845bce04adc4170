package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Mat is a 3×3 matrix held by its columns. For a frame they are its axes.
type Mat struct{ X, Y, Z r3.Vec }

// Identity returns the unit matrix.
func Identity() Mat { return Mat{r3.Vec{X: 1}, r3.Vec{Y: 1}, r3.Vec{Z: 1}} }

// Frame returns the right-handed frame whose Z lies along z and whose Y lies
// in the plane of z and y0, on the side of y0. It holds NaN if they are parallel.
func Frame(z, y0 r3.Vec) Mat {
	z = Unit(z)
	x := Unit(r3.Cross(y0, z))
	return Mat{x, r3.Cross(z, x), z}
}

// Rx returns the right-handed rotation by a about X.
func Rx(a float64) Mat {
	s, c := math.Sincos(a)
	return Mat{r3.Vec{X: 1}, r3.Vec{Y: c, Z: s}, r3.Vec{Y: -s, Z: c}}
}

// Ry returns the right-handed rotation by a about Y.
func Ry(a float64) Mat {
	s, c := math.Sincos(a)
	return Mat{r3.Vec{X: c, Z: -s}, r3.Vec{Y: 1}, r3.Vec{X: s, Z: c}}
}

// Rz returns the right-handed rotation by a about Z.
func Rz(a float64) Mat {
	s, c := math.Sincos(a)
	return Mat{r3.Vec{X: c, Y: s}, r3.Vec{X: -s, Y: c}, r3.Vec{Z: 1}}
}

// Apply returns m·v.
func (m Mat) Apply(v r3.Vec) r3.Vec {
	return r3.Vec{
		X: m.X.X*v.X + m.Y.X*v.Y + m.Z.X*v.Z,
		Y: m.X.Y*v.X + m.Y.Y*v.Y + m.Z.Y*v.Z,
		Z: m.X.Z*v.X + m.Y.Z*v.Y + m.Z.Z*v.Z,
	}
}

// ApplyT returns mᵀ·v: for a frame, the components of v along its axes.
func (m Mat) ApplyT(v r3.Vec) r3.Vec {
	return r3.Vec{X: r3.Dot(m.X, v), Y: r3.Dot(m.Y, v), Z: r3.Dot(m.Z, v)}
}

// Mul returns m·n.
func (m Mat) Mul(n Mat) Mat { return Mat{m.Apply(n.X), m.Apply(n.Y), m.Apply(n.Z)} }

// TMul returns mᵀ·n: for frames, n as seen from m.
func (m Mat) TMul(n Mat) Mat { return Mat{m.ApplyT(n.X), m.ApplyT(n.Y), m.ApplyT(n.Z)} }

// T returns the transpose.
func (m Mat) T() Mat {
	return Mat{
		r3.Vec{X: m.X.X, Y: m.Y.X, Z: m.Z.X},
		r3.Vec{X: m.X.Y, Y: m.Y.Y, Z: m.Z.Y},
		r3.Vec{X: m.X.Z, Y: m.Y.Z, Z: m.Z.Z},
	}
}

// Det returns the determinant.
func (m Mat) Det() float64 { return r3.Dot(m.X, r3.Cross(m.Y, m.Z)) }

// IsGap reports whether m holds a NaN.
func (m Mat) IsGap() bool { return IsGap(r3.Add(m.X, r3.Add(m.Y, m.Z))) }

// inner returns tr(mᵀ·n).
func inner(m, n *Mat) float64 { return r3.Dot(m.X, n.X) + r3.Dot(m.Y, n.Y) + r3.Dot(m.Z, n.Z) }
