package viewer

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// surface is the smooth shape of a mesh, seen from outside only. It
// is not changed afterwards.
type surface struct {
	points  []r3.Vec
	normals []r3.Vec   // per point
	faces   [][3]int32 // indices of points, anticlockwise from outside

	bounds [2]r3.Vec // the least and the greatest coordinates
	edges  []edge
	coarse *surface // drawn in its place when a millimetre is under a point; may be nil
}

// edge joins two points and lies between two faces, or has the same face twice at a rim.
type edge struct{ points, faces [2]int32 }

// smoothShape returns the surface with these faces. Faces that share points are
// shaded smoothly across them; repeat the points for a sharp edge.
func smoothShape(points []r3.Vec, faces [][3]int32) *surface {
	normals := make([]r3.Vec, len(points))
	for _, face := range faces {
		a, b, c := points[face[0]], points[face[1]], points[face[2]]
		for _, p := range face {
			normals[p] = r3.Add(normals[p], r3.Cross(r3.Sub(b, a), r3.Sub(c, a)))
		}
	}
	for i, n := range normals {
		normals[i] = geom.Unit(n)
	}
	return newShape(points, normals, faces)
}

func newShape(points, normals []r3.Vec, faces [][3]int32) *surface {
	s := &surface{points: points, normals: normals, faces: faces}
	for i, p := range points {
		if i == 0 {
			s.bounds = [2]r3.Vec{p, p}
		}
		lo, hi := s.bounds[0], s.bounds[1]
		s.bounds = [2]r3.Vec{{X: min(lo.X, p.X), Y: min(lo.Y, p.Y), Z: min(lo.Z, p.Z)}, {X: max(hi.X, p.X), Y: max(hi.Y, p.Y), Z: max(hi.Z, p.Z)}}
	}
	open := make(map[[2]int32]int)
	for f, face := range faces {
		for k, p := range face {
			q := face[(k+1)%3]
			if e, ok := open[[2]int32{q, p}]; ok {
				s.edges[e].faces[1] = int32(f)
				delete(open, [2]int32{q, p})
			} else {
				open[[2]int32{p, q}] = len(s.edges)
				s.edges = append(s.edges, edge{[2]int32{p, q}, [2]int32{int32(f), int32(f)}})
			}
		}
	}
	return s
}

// placement returns the map from the shape's coordinates to the scene's (its R
// is scaled, so not a rotation), and the matrix that carries normals.
func (m *Mesh) placement() (geom.Pose, geom.Mat) {
	k, r := m.scale, m.pose.R
	if k == (r3.Vec{}) {
		return m.pose, r
	}
	return geom.Pose{R: geom.Mat{X: r3.Scale(k.X, r.X), Y: r3.Scale(k.Y, r.Y), Z: r3.Scale(k.Z, r.Z)}, T: m.pose.T},
		geom.Mat{X: r3.Scale(1/k.X, r.X), Y: r3.Scale(1/k.Y, r.Y), Z: r3.Scale(1/k.Z, r.Z)}
}
