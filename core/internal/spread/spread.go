// Package spread measures sets of points.
package spread

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Diameter returns one of the two points farthest apart, and the vector from
// it to the other. Both are zero unless there are two distinct points.
func Diameter(points []r3.Vec) (from, along r3.Vec) {
	for i, a := range points {
		for _, b := range points[:i] {
			if d := r3.Sub(b, a); r3.Norm2(d) > r3.Norm2(along) {
				from, along = a, d
			}
		}
	}
	return from, along
}

// Wider reports whether a point lies more than so many mm from the line through the
// two that are farthest apart.
func Wider(points []r3.Vec, than float64) bool {
	from, along := Diameter(points)
	return slices.ContainsFunc(points, func(p r3.Vec) bool {
		return r3.Norm2(r3.Cross(r3.Sub(p, from), along)) > than*than*r3.Norm2(along)
	})
}
