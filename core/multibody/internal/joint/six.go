package joint

import "gonum.org/v1/gonum/spatial/r3"

// Six is a twist (rotation, then the velocity at the origin), a load (moment
// about the origin, then force), or a step in up to six coordinates.
type Six [6]float64

// Set gives s its two halves.
func (s *Six) Set(angular, linear r3.Vec) {
	s[0], s[1], s[2], s[3], s[4], s[5] = angular.X, angular.Y, angular.Z, linear.X, linear.Y, linear.Z
}

// Angular returns the first half.
func (s *Six) Angular() r3.Vec { return r3.Vec{X: s[0], Y: s[1], Z: s[2]} }

// Linear returns the second half.
func (s *Six) Linear() r3.Vec { return r3.Vec{X: s[3], Y: s[4], Z: s[5]} }

// Dot returns s·t.
func (s *Six) Dot(t *Six) float64 {
	return s[0]*t[0] + s[1]*t[1] + s[2]*t[2] + (s[3]*t[3] + s[4]*t[4] + s[5]*t[5])
}

// Add adds k·t to s.
func (s *Six) Add(k float64, t *Six) {
	s[0] += k * t[0]
	s[1] += k * t[1]
	s[2] += k * t[2]
	s[3] += k * t[3]
	s[4] += k * t[4]
	s[5] += k * t[5]
}

// Scale multiplies s by k.
func (s *Six) Scale(k float64) {
	for i := range s {
		s[i] *= k
	}
}
