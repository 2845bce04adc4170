package viewer

import (
	"cmp"
	"image"

	"solidgait/viewer/internal/raster"
)

// The least radii in points, so that distant things stay visible.
const leastSphere, leastCapsule = 2.0, 0.5

// faint is the alpha below which a mesh only tints what has been drawn.
const faint = 128

// drawState is what all parts of one picture share.
type drawState struct {
	projection projection
	scale      float64
	colors     *Palette
}

// painter draws a scene into a band of rows.
type painter struct {
	drawState // with the projection moved to the band
	canvas    raster.Canvas

	rules    []raster.GridLine
	shades   []shade
	order    []int           // of the faint meshes
	vertices []raster.Vertex // of the mesh being drawn
	grazing  []bool          // per vertex: the eye sees the surface there at a slant
	facing   []bool          // per face of that mesh
}

// begin takes the rows of img from top to just before bottom.
func (r *painter) begin(s drawState, img *image.RGBA, top, bottom int) {
	r.drawState = s
	r.projection.cy -= float64(top)
	r.canvas.Begin(img, top, bottom)
}

func (r *painter) draw(s *Scene, c *Camera) {
	r.background(s, c, r.canvas.Bounds().Dy())
	// What may show through comes after what may hide it.
	for i := range s.Meshes {
		if s.Meshes[i].color.A >= faint {
			r.mesh(&s.Meshes[i])
		}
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
	r.ghosts(s.Meshes)
}

func (r *painter) sphere(s *Sphere) {
	if v := r.projection.view(s.Centre); r.projection.inFront(v) {
		least := leastSphere * r.scale
		if s.Style == Ring {
			least *= 1.9
		}
		r.point(r.projection.ball(v, s.Radius, least), s.Style, raster.Paint{Color: s.Color, Through: s.Through})
	}
}

func (r *painter) point(b raster.Ball, style Style, paint raster.Paint) {
	switch style {
	case Ball:
		r.canvas.Sphere(b, r.projection.focal, paint)
	case Diamond:
		b.R *= 1.25
		r.canvas.Diamond(b, r.projection.focal, paint)
	case Ring:
		b.Nearness *= 1 + b.R/r.projection.focal
		r.canvas.Ring(b, min(max(b.R/4.5, r.scale), 1.7*r.scale), paint)
	case Stroke:
		r.canvas.Line(raster.Vertex{X: b.X - 1.3*b.R, Y: b.Y, Nearness: b.Nearness},
			raster.Vertex{X: b.X + 1.3*b.R, Y: b.Y, Nearness: b.Nearness}, 3*r.scale, 0, paint)
	}
}

func (r *painter) capsule(c *Capsule) {
	if a, b, ok := r.projection.limb(c, leastCapsule*r.scale); ok {
		r.canvas.Limb(a, b, r.projection.focal, raster.Paint{Color: c.Color, Through: c.Through})
	}
}

func (r *painter) line(l *Line) {
	a, b, ok := r.projection.segment(r.projection.view(l.A), r.projection.view(l.B), 1, 1)
	if !ok {
		return
	}
	dash := 0.0
	if l.dashed {
		dash = 5 * r.scale
	}
	r.canvas.Line(r.lift(a), r.lift(b), cmp.Or(l.Width, 1)*r.scale, dash, raster.Paint{Color: l.Color, Through: l.Through})
}

// lift brings a line's end a little closer, to stay clear of a surface that it lies on.
func (r *painter) lift(v raster.Vertex) raster.Vertex {
	v.Nearness *= 1 + 1.5*r.scale/r.projection.focal
	return v
}
