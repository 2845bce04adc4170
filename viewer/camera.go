package viewer

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

const (
	remoteness           = 3.6 // the eye's distance in units of Camera.Radius: a 31° field of view
	minRadius, maxRadius = 5.0, 5e4
)

// Camera orbits a target and never rolls.
type Camera struct {
	Target r3.Vec
	// Radius is how far from the target the picture reaches along its shorter side, in mm.
	Radius float64
	// Yaw is the bearing of the eye from the target, anticlockwise from +X, and
	// Pitch its elevation, in radians.
	Yaw, Pitch float64
	// Anchor is the point that Follow last saw.
	Anchor r3.Vec
}

// View is a standard direction to look from, relative to the walk.
type View uint8

// The views.
const (
	Oblique  View = iota // from the front right, a little above
	Front                // the subject walks towards the eye
	Side                 // from the subject's right: the walk runs to the right
	Top                  // the walk runs to the right
	Back                 // the subject walks away
	LeftSide             // from the subject's left
)

// String returns the view's name in lower case.
func (v View) String() string {
	return [...]string{"oblique", "front", "side", "top", "back", "left"}[v]
}

// NewCamera returns a camera that frames a sphere obliquely, for a subject who faces +X.
func NewCamera(centre r3.Vec, radius float64) Camera {
	c := Camera{Radius: 1000}
	c.Frame(centre, radius)
	c.Look(Oblique, r3.Vec{X: 1})
	return c
}

// Look turns to a standard view of a subject who walks along forward.
func (c *Camera) Look(v View, forward r3.Vec) {
	degrees := [...][2]float64{Oblique: {-58, 13}, Front: {0, 4}, Side: {-90, 4}, Top: {-90, 90}, Back: {180, 4}, LeftSide: {90, 4}}[v]
	c.Yaw, c.Pitch = degrees[0]*geom.Degree, degrees[1]*geom.Degree
	if finite(forward) {
		c.Yaw += math.Atan2(forward.Y, forward.X)
	}
}

// Orbit moves the eye around the target by angles in radians. It stops at the poles.
func (c *Camera) Orbit(yaw, pitch float64) {
	c.Yaw = math.Remainder(c.Yaw+yaw, 2*math.Pi)
	c.Pitch = min(max(c.Pitch+pitch, -math.Pi/2), math.Pi/2)
}

// Pan slides the scene right and down, by shares of the picture's shorter side.
func (c *Camera) Pan(right, down float64) {
	c.Target = r3.Sub(c.Target, c.axes().Apply(r3.Vec{X: 2 * c.Radius * right, Y: 2 * c.Radius * down}))
}

// Zoom magnifies by a factor, within limits.
func (c *Camera) Zoom(factor float64) { c.Frame(c.Target, c.Radius/factor) }

// Frame fills the picture with a sphere, from the same direction. A gap changes nothing.
func (c *Camera) Frame(centre r3.Vec, radius float64) {
	if finite(centre) && radius >= 0 {
		c.Target, c.Radius = centre, min(max(radius, minRadius), maxRadius)
	}
}

// Follow moves the camera as far as a point has moved from Anchor, so that a
// pan is kept while the subject walks. A gap changes nothing.
func (c *Camera) Follow(p r3.Vec) {
	if finite(p) {
		c.Target, c.Anchor = r3.Add(c.Target, r3.Sub(p, c.Anchor)), p
	}
}

// Project returns where a point appears in a picture of the given size, from
// its top left corner. It is not ok for a gap or a point behind the eye.
func (c Camera) Project(p r3.Vec, width, height float64) (x, y float64, ok bool) {
	l := c.projection(width, height)
	v := l.view(p)
	at := l.project(v)
	return at.X, at.Y, l.inFront(v)
}

// axes returns the directions right, down and ahead.
func (c *Camera) axes() geom.Mat {
	sinYaw, cosYaw := math.Sincos(c.Yaw)
	sinPitch, cosPitch := math.Sincos(c.Pitch)
	right, ahead := r3.Vec{X: -sinYaw, Y: cosYaw}, r3.Vec{X: -cosYaw * cosPitch, Y: -sinYaw * cosPitch, Z: -sinPitch}
	return geom.Mat{X: right, Y: r3.Cross(ahead, right), Z: ahead}
}

// finite reports whether v is a place: no gap, and within ten kilometres.
func finite(v r3.Vec) bool { return math.Abs(v.X)+math.Abs(v.Y)+math.Abs(v.Z) < 1e7 }
