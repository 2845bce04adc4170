package viewer

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/viewer/internal/raster"
)

// projection is a camera fitted to a picture. Its view coordinates run right, down
// and ahead from the eye, in mm.
type projection struct {
	eye           geom.Pose
	cx, cy, focal float64 // pixels
	near          float64 // nothing closer is drawn
}

func (c *Camera) projection(width, height float64) projection {
	axes, distance := c.axes(), remoteness*max(c.Radius, minRadius)
	return projection{
		eye: geom.Pose{R: axes, T: geom.Along(c.Target, -distance, axes.Z)},
		cx:  width / 2, cy: height / 2, focal: remoteness * min(width, height) / 2,
		near: distance / 20,
	}
}

func (l *projection) view(p r3.Vec) r3.Vec { return l.eye.R.ApplyT(r3.Sub(p, l.eye.T)) }

func (l *projection) inFront(v r3.Vec) bool { return v.Z >= l.near && finite(v) }

func (l *projection) project(v r3.Vec) raster.Vertex {
	n := 1 / v.Z
	return raster.Vertex{X: l.cx + l.focal*v.X*n, Y: l.cy + l.focal*v.Y*n, Nearness: n}
}

// ball projects a sphere, to no fewer than least pixels of radius.
func (l *projection) ball(v r3.Vec, radius, least float64) raster.Ball {
	p := l.project(v)
	return raster.Ball{X: p.X, Y: p.Y, R: max(radius*l.focal*p.Nearness, least), Nearness: p.Nearness}
}

// ray returns the direction through a pixel in the scene's coordinates, scaled
// to advance 1 mm along the line of sight.
func (l *projection) ray(x, y float64) r3.Vec {
	return l.eye.R.Apply(r3.Vec{X: (x - l.cx) / l.focal, Y: (y - l.cy) / l.focal, Z: 1})
}

// clip returns the shares of the way from a to b, in view coordinates, between
// which the line lies beyond the near plane.
func (l *projection) clip(a, b r3.Vec) (from, to float64, ok bool) {
	switch cut := (l.near - a.Z) / (b.Z - a.Z); {
	case !finite(a) || !finite(b) || a.Z < l.near && b.Z < l.near:
		return 0, 0, false
	case a.Z < l.near:
		return cut, 1, true
	case b.Z < l.near:
		return 0, cut, true
	}
	return 0, 1, true
}

// segment projects the visible part of a line, and carries the light of its ends along.
func (l *projection) segment(a, b r3.Vec, lightA, lightB float64) (p, q raster.Vertex, ok bool) {
	from, to, ok := l.clip(a, b)
	p, q = l.project(geom.Lerp(a, b, from)), l.project(geom.Lerp(a, b, to))
	p.Light, q.Light = lightA+from*(lightB-lightA), lightA+to*(lightB-lightA)
	return p, q, ok
}

// limb projects the visible part of a capsule.
func (l *projection) limb(c *Capsule, least float64) (p, q raster.Ball, ok bool) {
	a, b := l.view(c.A), l.view(c.B)
	from, to, ok := l.clip(a, b)
	growth := c.RadiusB - c.RadiusA
	return l.ball(geom.Lerp(a, b, from), c.RadiusA+from*growth, least), l.ball(geom.Lerp(a, b, to), c.RadiusA+to*growth, least), ok
}
