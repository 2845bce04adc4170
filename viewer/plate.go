package viewer

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// mostPlatePoints bounds the work of newPlate, which grows with the fourth power.
const mostPlatePoints = 32

// plate is a sheet of triangles through a cluster's points, by their indices.
type plate struct {
	faces  [][3]int
	rim    [][2]int // the edges that have one face
	normal r3.Vec
}

// newPlate returns the Delaunay triangulation of a shape as seen square to its
// largest triangle. Gaps are left out.
func newPlate(shape []r3.Vec) (p plate) {
	shape = shape[:min(len(shape), mostPlatePoints)]
	var triples [][3]int
	for i := range shape {
		for j := range i {
			for k := range j {
				triples = append(triples, [3]int{i, j, k})
				if n := r3.Cross(r3.Sub(shape[j], shape[i]), r3.Sub(shape[k], shape[i])); geom.Norm(n) > geom.Norm(p.normal) {
					p.normal = n
				}
			}
		}
	}
	p.normal = geom.Unit(p.normal)
	// A face is Delaunay if, lifted onto a paraboloid, it has no point below it.
	lifted := make([]r3.Vec, len(shape))
	for i, q := range shape {
		flat := geom.Along(q, -r3.Dot(q, p.normal), p.normal)
		lifted[i] = geom.Along(flat, r3.Dot(flat, flat)*(1+1e-5*float64(i*i%7)), p.normal) // the excess parts points on one circle
	}
	for _, t := range triples {
		a := lifted[t[0]]
		n := r3.Cross(r3.Sub(lifted[t[1]], a), r3.Sub(lifted[t[2]], a))
		n = r3.Scale(1/r3.Dot(n, p.normal), n)
		if finite(n) && !slices.ContainsFunc(lifted, func(q r3.Vec) bool { return r3.Dot(r3.Sub(q, a), n) < -1e-4 }) {
			p.addFace(t)
		}
	}
	return p
}

// addFace takes corners in falling order.
func (p *plate) addFace(t [3]int) {
	p.faces = append(p.faces, t)
	for _, edge := range [3][2]int{{t[0], t[1]}, {t[1], t[2]}, {t[0], t[2]}} {
		if i := slices.Index(p.rim, edge); i >= 0 {
			p.rim = slices.Delete(p.rim, i, i+1)
		} else {
			p.rim = append(p.rim, edge)
		}
	}
}
