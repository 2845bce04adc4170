package viewer

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/viewer/internal/raster"
)

func (r *painter) triangle(t *Triangle) {
	corners := [3]r3.Vec{r.projection.view(t.A), r.projection.view(t.B), r.projection.view(t.C)}
	if !finite(corners[0]) || !finite(corners[1]) || !finite(corners[2]) {
		return
	}
	light := 1.0
	if n := geom.Unit(r3.Cross(r3.Sub(corners[1], corners[0]), r3.Sub(corners[2], corners[0]))); finite(n) {
		light = 0.8 + 0.2*math.Abs(n.Z)
		r.clipped(corners, [3]float64{light, light, light}, t.Color)
	}
	edge := Line{Width: 1.3, Color: t.Edge}
	if t.Edge.A == 0 {
		if t.Color.A < 255 {
			return // a smoothing line would show as a seam between neighbours
		}
		edge = Line{Color: raster.Lit(t.Color, light)}
	}
	for _, ends := range [3][2]r3.Vec{{t.A, t.B}, {t.B, t.C}, {t.C, t.A}} {
		edge.A, edge.B = ends[0], ends[1]
		r.line(&edge)
	}
}

// clipped fills the part of a triangle, in view coordinates, that lies beyond the near plane.
func (r *painter) clipped(corners [3]r3.Vec, light [3]float64, c color.NRGBA) {
	polygon := make([]raster.Vertex, 0, 6)
	for i, a := range corners {
		j := (i + 1) % 3
		if p, q, ok := r.projection.segment(a, corners[j], light[i], light[j]); ok {
			polygon = append(polygon, p)
			if corners[j].Z < r.projection.near {
				polygon = append(polygon, q)
			}
		}
	}
	if !r.claim(polygon) {
		return
	}
	for i := 2; i < len(polygon); i++ {
		r.canvas.Triangle(&polygon[0], &polygon[i-1], &polygon[i], c)
	}
}

// claim readies the canvas for triangles between vertices, and reports whether any can show.
func (r *painter) claim(vertices []raster.Vertex) bool {
	left, top, right, bottom := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for i := range vertices {
		v := &vertices[i]
		if v.X < left {
			left = v.X
		}
		if v.X > right {
			right = v.X
		}
		if v.Y < top {
			top = v.Y
		}
		if v.Y > bottom {
			bottom = v.Y
		}
	}
	return r.canvas.Claim(left, top, right, bottom)
}

// ghosts tints the resolved picture with the faint meshes, from far to near.
// That costs half as much as sorting their pixels, and looks the same.
func (r *painter) ghosts(meshes []Mesh) {
	r.order = r.order[:0]
	for i := range meshes {
		if meshes[i].color.A < faint {
			r.order = append(r.order, i)
		}
	}
	slices.SortStableFunc(r.order, func(a, b int) int {
		return cmp.Compare(r.projection.view(meshes[b].pose.T).Z, r.projection.view(meshes[a].pose.T).Z)
	})
	for _, i := range r.order {
		r.mesh(&meshes[i])
	}
}

func (r *painter) mesh(m *Mesh) {
	if m.shape == nil || m.shape.edges == nil || m.pose.IsGap() {
		return
	}
	place, normals := m.placement()
	place = r.projection.eye.Inverse().Mul(place)
	if r.misses(m.shape, &place) {
		return
	}
	shape := m.shape
	if shape.coarse != nil && r.projection.focal*geom.Norm(place.R.X) < r.scale*place.T.Z {
		shape = shape.coarse
		if shape.coarse != nil && m.color.A < faint {
			shape = shape.coarse // a faint mesh shows little of its shading
		}
	}
	r.transform(shape, place, r.projection.eye.R.TMul(normals))
	r.claim(r.vertices)
	handedness := math.Copysign(1, place.R.Det())
	r.facing = slices.Grow(r.facing[:0], len(shape.faces))[:len(shape.faces)]
	for f, face := range shape.faces {
		a, b, c := &r.vertices[face[0]], &r.vertices[face[1]], &r.vertices[face[2]]
		area := handedness * ((c.X-a.X)*(b.Y-a.Y) - (b.X-a.X)*(c.Y-a.Y))
		r.facing[f] = area > 0
		if area > 0 {
			r.canvas.Triangle(a, b, c, m.color)
		} else if math.IsNaN(area) { // a corner is nearer than the near plane
			p := shape.points
			corners := [3]r3.Vec{place.Apply(p[face[0]]), place.Apply(p[face[1]]), place.Apply(p[face[2]])}
			if handedness*r3.Dot(corners[0], r3.Cross(corners[1], corners[2])) < 0 {
				r.clipped(corners, [3]float64{a.Light, b.Light, c.Light}, m.color)
			}
		}
	}
	r.outline(shape, m.color)
}

// misses reports whether a shape, placed in view coordinates, lies outside the band.
func (r *painter) misses(s *surface, place *geom.Pose) bool {
	var corners [8]raster.Vertex
	for i := range corners {
		p := r3.Vec{X: s.bounds[i&1].X, Y: s.bounds[i>>1&1].Y, Z: s.bounds[i>>2].Z}
		v := r3.Add(apply(&place.R, p), place.T)
		corners[i] = r.projection.project(v)
		if !r.projection.inFront(v) {
			return false
		}
	}
	return !r.claim(corners[:])
}

// transform lights and projects a shape's points. Those that cannot be seen get NaN for X.
func (r *painter) transform(s *surface, place geom.Pose, normals geom.Mat) {
	r.vertices = slices.Grow(r.vertices[:0], len(s.points))[:len(s.points)]
	r.grazing = slices.Grow(r.grazing[:0], len(s.points))[:len(s.points)]
	for i, p := range s.points {
		at, n := r3.Add(apply(&place.R, p), place.T), apply(&normals, s.normals[i])
		v := r.projection.project(at)
		k := 1 / math.Sqrt(r3.Dot(n, n))
		r.grazing[i] = math.Abs(k*n.Z) < 0.65
		v.Light = raster.Light(k*n.X, k*n.Y, -k*n.Z)
		if !r.projection.inFront(at) {
			v.X = math.NaN()
		}
		r.vertices[i] = v
	}
}

// apply is Mat.Apply without the copy of the matrix.
func apply(m *geom.Mat, v r3.Vec) r3.Vec {
	return r3.Vec{
		X: m.X.X*v.X + m.Y.X*v.Y + m.Z.X*v.Z,
		Y: m.X.Y*v.X + m.Y.Y*v.Y + m.Z.Y*v.Z,
		Z: m.X.Z*v.X + m.Y.Z*v.Y + m.Z.Z*v.Z,
	}
}

// outline smooths a mesh's silhouette by drawing a line along it (Sander et
// al. 2001, discontinuity edge overdraw). A translucent mesh gets a firmer
// line, which is what makes a ghost readable.
func (r *painter) outline(shape *surface, c color.NRGBA) {
	if c.A == 255 {
		c = raster.Lit(c, 0.5)
	} else {
		c.A = uint8(min(3*int(c.A), 250))
	}
	lift := r.lift(raster.Vertex{Nearness: 1}).Nearness
	for i := range shape.edges {
		e := &shape.edges[i]
		front, rim := r.facing[e.faces[0]], e.faces[0] == e.faces[1]
		// A sliver can face away in the middle of a smooth surface, and is no silhouette.
		if rim && front || front != r.facing[e.faces[1]] && (r.grazing[e.points[0]] || r.grazing[e.points[1]]) {
			r.canvas.Outline(&r.vertices[e.points[0]], &r.vertices[e.points[1]], lift, c)
		}
	}
}
