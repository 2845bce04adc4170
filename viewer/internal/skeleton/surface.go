package skeleton

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// Surface is a closed mesh whose faces run anticlockwise from outside.
type Surface struct {
	Points  []r3.Vec
	Normals []r3.Vec
	Faces   [][3]int32
}

// sphere is X, Y, Z and radius.
type sphere [4]float64

func (k sphere) centre() r3.Vec { return r3.Vec{X: k[0], Y: k[1], Z: k[2]} }

// piece is the hull of two spheres, or a plate through three.
type piece struct {
	distance func(r3.Vec) float64
	box      r3.Box
}

// body is a solid made of pieces that flow into one another.
type body struct {
	pieces []piece
	fillet float64 // mm over which they do
}

func (b *body) add(distance func(r3.Vec) float64, spheres ...sphere) {
	var box r3.Box
	for _, k := range spheres {
		reach := r3.Vec{X: k[3], Y: k[3], Z: k[3]}
		box = box.Union(r3.Box{Min: r3.Sub(k.centre(), reach), Max: r3.Add(k.centre(), reach)})
	}
	b.pieces = append(b.pieces, piece{distance, box})
}

// rod adds a rod through the spheres, or a sphere if there is one.
func (b *body) rod(spheres ...sphere) {
	b.add(func(p r3.Vec) float64 {
		d := geom.Distance(p, spheres[0].centre()) - spheres[0][3]
		for i := 1; i < len(spheres); i++ {
			d = min(d, rodDistance(p, spheres[i-1], spheres[i]))
		}
		return d
	}, spheres...)
}

// fan adds a plate as thick as the hub, from it to a rim.
func (b *body) fan(hub sphere, rim ...sphere) {
	extent := []sphere{hub}
	for _, k := range rim {
		extent = append(extent, sphere{k[0], k[1], k[2], hub[3]})
	}
	b.add(func(p r3.Vec) float64 {
		d := math.Inf(1)
		for i := 1; i < len(rim); i++ {
			d = min(d, triangleDistance(p, hub.centre(), rim[i-1].centre(), rim[i].centre()))
		}
		return d - hub[3]
	}, extent...)
}

func rodDistance(p r3.Vec, a, b sphere) float64 {
	axis, to := r3.Sub(b.centre(), a.centre()), r3.Sub(p, a.centre())
	t := min(max(r3.Dot(axis, to)/r3.Norm2(axis), 0), 1)
	return geom.Distance(to, r3.Scale(t, axis)) - a[3] - t*(b[3]-a[3])
}

func triangleDistance(p, a, b, c r3.Vec) float64 {
	normal := r3.Cross(r3.Sub(b, a), r3.Sub(c, a))
	d := math.Inf(1)
	for _, e := range [3][2]r3.Vec{{a, b}, {b, c}, {c, a}} {
		if r3.Dot(r3.Cross(r3.Sub(e[1], e[0]), r3.Sub(p, e[0])), normal) < 0 {
			d = min(d, rodDistance(p, sphere{e[0].X, e[0].Y, e[0].Z}, sphere{e[1].X, e[1].Y, e[1].Z}))
		}
	}
	if math.IsInf(d, 1) {
		return math.Abs(r3.Dot(r3.Sub(p, a), normal)) / geom.Norm(normal)
	}
	return d
}

// join is a minimum with its corner rounded off.
func (b *body) join(d, e float64) float64 {
	h := max(b.fillet-math.Abs(d-e), 0)
	return min(d, e) - h*h/(4*b.fillet)
}

// lattice holds a body's signed distance at the corners of boxes.
type lattice struct {
	at     [3][]float64 // the planes along each axis
	stride [3]int
	value  []float64
}

func (l *lattice) point(c [3]int) r3.Vec {
	return r3.Vec{X: l.at[0][c[0]], Y: l.at[1][c[1]], Z: l.at[2][c[2]]}
}

func (l *lattice) index(c [3]int) int { return c[0]*l.stride[0] + c[1]*l.stride[1] + c[2] }

// each visits the corners that lie within a margin of a box.
func (l *lattice) each(box r3.Box, margin float64, visit func(c [3]int)) {
	for i, x := range l.at[0] {
		for j, y := range l.at[1] {
			if x < box.Min.X-margin || x > box.Max.X+margin || y < box.Min.Y-margin || y > box.Max.Y+margin {
				continue
			}
			for k, z := range l.at[2] {
				if z >= box.Min.Z-margin && z <= box.Max.Z+margin {
					visit([3]int{i, j, k})
				}
			}
		}
	}
}

// sample measures the body every step mm, but more sparsely along Z within a
// shaft, where little changes.
func (b *body) sample(step float64, shaft [2]float64) (*lattice, r3.Box) {
	var box r3.Box
	for _, p := range b.pieces {
		box = box.Union(p.box)
	}
	l := &lattice{}
	for axis, ends := range [3][2]float64{{box.Min.X, box.Max.X}, {box.Min.Y, box.Max.Y}, {box.Min.Z, box.Max.Z}} {
		for v := ends[0] - 2*step; v < ends[1]+3*step; v += step {
			l.at[axis] = append(l.at[axis], v)
			if axis == 2 && shaft[0] < v && v < shaft[1] {
				v += 3 * step
			}
		}
	}
	l.stride = [3]int{len(l.at[1]) * len(l.at[2]), len(l.at[2]), 1}
	l.value = make([]float64, len(l.at[0])*l.stride[0])
	for i := range l.value {
		l.value[i] = far
	}
	for _, p := range b.pieces {
		l.each(p.box, b.fillet+step, func(c [3]int) {
			i := l.index(c)
			l.value[i] = b.join(l.value[i], p.distance(l.point(c)))
		})
	}
	return l, box
}

const far = 1000.0 // mm, for a place that no piece is near

// distance returns the signed distance at a point close to the surface.
func (b *body) distance(p r3.Vec) float64 {
	d, m := far, b.fillet+5
	for i := range b.pieces {
		if box := &b.pieces[i].box; p.X > box.Min.X-m && p.X < box.Max.X+m &&
			p.Y > box.Min.Y-m && p.Y < box.Max.Y+m && p.Z > box.Min.Z-m && p.Z < box.Max.Z+m {
			d = b.join(d, b.pieces[i].distance(p))
		}
	}
	return d
}

// normal returns the outward direction, averaged over a few mm to round off creases.
func (b *body) normal(p r3.Vec) r3.Vec {
	var sum r3.Vec
	for _, corner := range [4]r3.Vec{{X: 1, Y: 1, Z: 1}, {X: 1, Y: -1, Z: -1}, {X: -1, Y: 1, Z: -1}, {X: -1, Y: -1, Z: 1}} {
		sum = geom.Along(sum, b.distance(geom.Along(p, 1.2, corner)), corner)
	}
	return geom.Unit(sum)
}

// surface meshes the body as a surface net (Gibson 1998): a point in each box
// that the surface crosses, and a quadrilateral around each edge that it does.
func (b *body) surface(step float64, shaft [2]float64) Surface {
	l, box := b.sample(step, shaft)
	var s Surface
	var crossings []float64                // per point
	pointOf := make([]int32, len(l.value)) // per box, counted from 1
	l.each(box, 1.5*step, func(c [3]int) {
		i := l.index(c)
		for axis := range 3 {
			here, there := l.value[i], l.value[i+l.stride[axis]]
			if here < 0 == (there < 0) {
				continue
			}
			next := c
			next[axis]++
			crossing := geom.Lerp(l.point(c), l.point(next), here/(here-there))
			u, v := l.stride[(axis+1)%3], l.stride[(axis+2)%3]
			if there < 0 {
				u, v = v, u
			}
			var quad [4]int32
			for k, cell := range [4]int{i - u - v, i - v, i, i - u} {
				if pointOf[cell] == 0 {
					s.Points, crossings = append(s.Points, r3.Vec{}), append(crossings, 0)
					pointOf[cell] = int32(len(s.Points))
				}
				p := pointOf[cell] - 1
				quad[k], s.Points[p] = p, r3.Add(s.Points[p], crossing)
				crossings[p]++
			}
			s.Faces = append(s.Faces, [3]int32{quad[0], quad[1], quad[2]}, [3]int32{quad[0], quad[2], quad[3]})
		}
	})
	for i, p := range s.Points {
		p = r3.Scale(1/crossings[i], p)
		s.Normals = append(s.Normals, b.normal(p))
		s.Points[i] = geom.Along(p, -b.distance(p), s.Normals[i])
	}
	return s
}
