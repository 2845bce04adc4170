// Package spread measures sets of points.
package spread

import "gonum.org/v1/gonum/spatial/r3"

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
