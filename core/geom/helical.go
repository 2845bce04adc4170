package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Rotation returns the right-handed rotation by |v| about v (Rodrigues).
func Rotation(v r3.Vec) Mat {
	angle := Norm(v)
	if angle == 0 {
		return Identity()
	}
	n := r3.Scale(1/angle, v)
	s, c := math.Sincos(angle)
	turn := func(e r3.Vec) r3.Vec {
		return Along(Along(r3.Scale(c, e), s, r3.Cross(n, e)), (1-c)*r3.Dot(n, e), n)
	}
	return Mat{turn(r3.Vec{X: 1}), turn(r3.Vec{Y: 1}), turn(r3.Vec{Z: 1})}
}

// Helical returns the helical angles of the rotation m (Woltring 1991): its
// axis scaled by its angle, which lies in [0, π]. It undoes Rotation.
func (m Mat) Helical() r3.Vec {
	sine := r3.Scale(0.5, r3.Vec{X: m.Y.Z - m.Z.Y, Y: m.Z.X - m.X.Z, Z: m.X.Y - m.Y.X})
	s, c := Norm(sine), (m.X.X+m.Y.Y+m.Z.Z-1)/2
	angle := math.Atan2(s, c)
	if c > 0 {
		if s == 0 {
			return r3.Vec{}
		}
		return r3.Scale(angle/s, sine)
	}
	// Towards a half turn the skew part vanishes, so the axis comes from the
	// symmetric part, (1 − c)·n·nᵀ (Spoor and Veldpaus 1980).
	t := m.T()
	columns := [3]r3.Vec{Mid(m.X, t.X), Mid(m.Y, t.Y), Mid(m.Z, t.Z)}
	columns[0].X -= c
	columns[1].Y -= c
	columns[2].Z -= c
	axis := columns[0]
	for _, column := range columns[1:] {
		if r3.Norm2(column) > r3.Norm2(axis) {
			axis = column
		}
	}
	return r3.Scale(math.Copysign(angle, r3.Dot(axis, sine)), Unit(axis))
}

// Screw is a rigid movement as a turn about a line and a slide along it.
type Screw struct {
	Axis  r3.Vec  // unit direction
	Point r3.Vec  // the point of the line nearest the laboratory's origin
	Angle float64 // radians, in [0, π], right-handed about Axis
	Slide float64 // mm along Axis
}

// ScrewBetween returns the screw, in laboratory coordinates, that carries a
// body from one pose to another. A pure translation has no line: Axis is then
// its direction (a gap if nothing moved) and Point is a gap.
func ScrewBetween(from, to Pose) Screw {
	move := to.Mul(from.Inverse())
	helical := move.R.Helical()
	angle := Norm(helical)
	if angle < 1e-12 {
		return Screw{Axis: Unit(move.T), Point: Gap(), Slide: Norm(move.T)}
	}
	n := r3.Scale(1/angle, helical)
	slide := r3.Dot(n, move.T)
	across := Along(move.T, -slide, n)
	point := r3.Scale(0.5, Along(across, 1/math.Tan(angle/2), r3.Cross(n, across)))
	return Screw{Axis: n, Point: point, Angle: angle, Slide: slide}
}
