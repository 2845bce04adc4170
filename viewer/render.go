package viewer

import (
	"cmp"
	"image"

	"solidgait/viewer/internal/raster"
)

// The least radii in points, so that distant things stay visible.
const leastSphere, leastCapsule = 2.0, 0.5

// Renderer draws scenes. The zero value is ready. Once its buffers have grown
// it does not allocate. It is not safe for concurrent use.
type Renderer struct {
	canvas raster.Canvas
	font   raster.Font
	lens   lens
	scale  float64
	colors *Palette

	rules    []raster.GridLine
	shades   []shade
	vertices []raster.Vertex   // of the mesh being drawn
	facing   []bool            // per face of that mesh
	text     []byte            // the line being set
	taken    []image.Rectangle // by text so far
}

// Render returns an opaque picture of the given size in pixels, which the next
// call overwrites. scale is the number of pixels per point: 2 on a 2× display.
func (r *Renderer) Render(s *Scene, c Camera, width, height int, scale float64) *image.RGBA {
	width, height = max(width, 1), max(height, 1)
	if !(scale > 0) {
		scale = 1
	}
	r.lens, r.scale, r.colors = c.lens(float64(width), float64(height)), min(max(scale, 0.25), 16), s.palette()
	r.canvas.Begin(width, height)
	r.backdrop(s, &c, height)
	// What may show through comes after what may hide it.
	for i := range s.Meshes {
		r.mesh(&s.Meshes[i])
	}
	for i := range s.Triangles {
		r.triangle(&s.Triangles[i])
	}
	for i := range s.Capsules {
		r.capsule(&s.Capsules[i])
	}
	for i := range s.Spheres {
		r.sphere(&s.Spheres[i])
	}
	for i := range s.Lines {
		r.line(&s.Lines[i])
	}
	r.canvas.Resolve()
	r.overlay(s)
	return r.canvas.Image()
}

func (r *Renderer) sphere(s *Sphere) {
	if v := r.lens.view(s.Centre); r.lens.sees(v) {
		least := leastSphere * r.scale
		if s.Style == Ring {
			least *= 2.5
		}
		r.point(r.lens.ball(v, s.Radius, least), s.Style, raster.Paint{Color: s.Color, Through: s.Through})
	}
}

func (r *Renderer) point(b raster.Ball, style Style, paint raster.Paint) {
	switch style {
	case Ball:
		r.canvas.Limb(b, b, r.lens.focal, paint)
	case Diamond:
		b.R *= 1.25
		r.canvas.Diamond(b, r.lens.focal, paint)
	case Ring:
		b.Nearness *= 1 + b.R/r.lens.focal
		r.canvas.Ring(b, 1.6*r.scale, paint)
	case Stroke:
		r.canvas.Line(raster.Vertex{X: b.X - 1.3*b.R, Y: b.Y, Nearness: b.Nearness},
			raster.Vertex{X: b.X + 1.3*b.R, Y: b.Y, Nearness: b.Nearness}, 3*r.scale, 0, paint)
	}
}

func (r *Renderer) capsule(c *Capsule) {
	if a, b, ok := r.lens.limb(c, leastCapsule*r.scale); ok {
		r.canvas.Limb(a, b, r.lens.focal, raster.Paint{Color: c.Color, Through: c.Through})
	}
}

func (r *Renderer) line(l *Line) {
	a, b, ok := r.lens.segment(r.lens.view(l.A), r.lens.view(l.B), 1, 1)
	if !ok {
		return
	}
	dash := 0.0
	if l.Dashed {
		dash = 5 * r.scale
	}
	r.canvas.Line(r.lift(a), r.lift(b), cmp.Or(l.Width, 1)*r.scale, dash, raster.Paint{Color: l.Color, Through: l.Through})
}

// lift brings a line's end a little closer, to stay clear of a surface that it lies on.
func (r *Renderer) lift(v raster.Vertex) raster.Vertex {
	v.Nearness *= 1 + 1.5*r.scale/r.lens.focal
	return v
}
