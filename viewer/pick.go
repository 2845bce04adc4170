package viewer

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// pickSlack is how far a click may miss a sphere or a capsule, in points.
const pickSlack = 5

// Pick returns what lies at (x, y) in a picture of the given size, all in
// points, or zero. Spheres are small, so they win over whatever else is there;
// otherwise the nearest thing does.
func (s *Scene) Pick(c Camera, width, height, x, y float64) ID {
	first, second := s.panes(int(width), int(height))
	switch inSecond := image.Pt(int(x), int(y)).In(second); {
	case second.Empty():
		return s.pickPane(c, width, height, x, y)
	case !inSecond:
		return s.pickPane(c.inPane(first), float64(first.Dx()), float64(first.Dy()), x, y)
	case s.beside != nil:
		return s.beside.pickPane(c.inPane(first), float64(second.Dx()), height, x-float64(second.Min.X), y)
	}
	return 0
}

func (s *Scene) pickPane(c Camera, width, height, x, y float64) ID {
	l := c.projection(width, height)
	if id := s.pickSphere(&l, x, y); id != 0 {
		return id
	}
	var found ID
	nearest := math.Inf(1)
	offer := func(id ID, depth float64) {
		if id != 0 && depth >= l.near && depth < nearest {
			found, nearest = id, depth
		}
	}
	for i := range s.Capsules {
		offer(s.Capsules[i].ID, l.hitCapsule(&s.Capsules[i], x, y))
	}
	ray := l.ray(x, y)
	for _, t := range s.Triangles {
		offer(t.ID, hitTriangle(l.eye.T, ray, t.A, t.B, t.C))
	}
	for _, m := range s.Meshes {
		if m.ID == 0 || m.shape == nil {
			continue
		}
		place, _ := m.placement()
		p := m.shape.points
		for _, f := range m.shape.faces {
			offer(m.ID, hitTriangle(l.eye.T, ray, place.Apply(p[f[0]]), place.Apply(p[f[1]]), place.Apply(p[f[2]])))
		}
	}
	return found
}

// pickSphere returns the nearest sphere under the point, or else the least missed.
func (s *Scene) pickSphere(l *projection, x, y float64) (found ID) {
	leastMiss, nearest := float64(pickSlack), math.Inf(1)
	for _, sphere := range s.Spheres {
		v := l.view(sphere.Centre)
		if sphere.ID == 0 || !l.inFront(v) {
			continue
		}
		b := l.ball(v, sphere.Radius, leastSphere)
		miss := max(math.Hypot(x-b.X, y-b.Y)-b.R, 0)
		if miss < leastMiss || miss == leastMiss && v.Z < nearest {
			found, leastMiss, nearest = sphere.ID, miss, v.Z
		}
	}
	return found
}

// hitCapsule returns the depth of a capsule's axis at a point of the picture, or NaN.
func (l *projection) hitCapsule(c *Capsule, x, y float64) float64 {
	a, b, ok := l.limb(c, pickSlack)
	axis, to := r3.Vec{X: b.X - a.X, Y: b.Y - a.Y}, r3.Vec{X: x - a.X, Y: y - a.Y}
	t := min(max(r3.Dot(axis, to)/(r3.Dot(axis, axis)+1e-12), 0), 1)
	if !ok || geom.Distance(to, r3.Scale(t, axis)) > a.R+t*(b.R-a.R) {
		return math.NaN()
	}
	return 1 / (a.Nearness + t*(b.Nearness-a.Nearness))
}

// hitTriangle returns how many lengths of ray lead from eye to the triangle, or
// NaN (Möller and Trumbore 1997).
func hitTriangle(eye, ray, a, b, c r3.Vec) float64 {
	ab, ac, from := r3.Sub(b, a), r3.Sub(c, a), r3.Sub(eye, a)
	p, q := r3.Cross(ray, ac), r3.Cross(from, ab)
	det := r3.Dot(ab, p)
	if u, v := r3.Dot(from, p)/det, r3.Dot(ray, q)/det; u >= 0 && v >= 0 && u+v <= 1 {
		return r3.Dot(ac, q) / det
	}
	return math.NaN()
}
