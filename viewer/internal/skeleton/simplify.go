package skeleton

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// Simplify returns a surface with fewer of the same points, which strays about
// tolerance mm from s. It merges points into neighbours for as long as the
// merged ones stay near the neighbour and face its way.
func (s Surface) Simplify(tolerance float64) Surface {
	m := merger{Surface: s, around: make([][]int32, len(s.Points)), absorbed: make([][]int32, len(s.Points))}
	m.Faces = slices.Clone(s.Faces)
	for f, face := range m.Faces {
		for _, p := range face {
			m.around[p] = append(m.around[p], int32(f))
		}
	}
	for _, share := range [...]float64{0.25, 0.5, 1, 1} {
		for p := range m.Points {
			if q, ok := m.partner(int32(p), share*tolerance); ok {
				m.merge(int32(p), q)
			}
		}
	}

	var out Surface
	index := make([]int32, len(s.Points))
	for p := range s.Points {
		index[p] = int32(len(out.Points))
		if len(m.around[p]) > 0 {
			out.Points, out.Normals = append(out.Points, s.Points[p]), append(out.Normals, s.Normals[p])
		}
	}
	for _, f := range m.Faces {
		if f[0] != f[1] {
			out.Faces = append(out.Faces, [3]int32{index[f[0]], index[f[1]], index[f[2]]})
		}
	}
	return out
}

type merger struct {
	Surface
	around   [][]int32 // per point, its faces
	absorbed [][]int32 // per point, those merged into it
}

// beyond returns the other two corners of a face, in order after p.
func (m *merger) beyond(f, p int32) (int32, int32) {
	face := m.Faces[f]
	i := slices.Index(face[:], p)
	return face[(i+1)%3], face[(i+2)%3]
}

// partner returns the neighbour that p can merge into with the least error.
func (m *merger) partner(p int32, limit float64) (best int32, ok bool) {
	for _, f := range m.around[p] {
		q, _ := m.beyond(f, p)
		stray := m.arcHeight(p, q)
		for _, earlier := range m.absorbed[p] {
			stray = max(stray, m.arcHeight(earlier, q))
		}
		if stray < limit && m.canMerge(p, q) {
			best, limit, ok = q, stray, true
		}
	}
	return best, ok
}

// arcHeight returns the height of the arc from p to q above its chord, with a
// penalty for a sharp turn, which would spoil the shading.
func (m *merger) arcHeight(p, q int32) float64 {
	turn := geom.Distance(m.Normals[p], m.Normals[q])
	return turn * (geom.Distance(m.Points[p], m.Points[q])/12 + 0.45*turn)
}

// canMerge reports whether merging p into q neither folds a face nor pinches the surface.
func (m *merger) canMerge(p, q int32) bool {
	shared := 0
	for _, f := range m.around[p] {
		a, b := m.beyond(f, p)
		if slices.ContainsFunc(m.around[q], func(g int32) bool { next, _ := m.beyond(g, q); return next == a }) {
			shared++
		}
		if a != q && b != q {
			normal := geom.Unit(r3.Cross(r3.Sub(m.Points[a], m.Points[q]), r3.Sub(m.Points[b], m.Points[q])))
			if !(r3.Dot(normal, geom.Unit(r3.Add(m.Normals[q], r3.Add(m.Normals[a], m.Normals[b])))) > 0.8) {
				return false
			}
		}
	}
	return shared == 2
}

func (m *merger) merge(p, q int32) {
	for _, f := range m.around[p] {
		face := &m.Faces[f]
		if !slices.Contains(face[:], q) {
			face[slices.Index(face[:], p)] = q
			m.around[q] = append(m.around[q], f)
			continue
		}
		for _, corner := range face {
			if corner != p {
				m.around[corner] = slices.DeleteFunc(m.around[corner], func(g int32) bool { return g == f })
			}
		}
		*face = [3]int32{}
	}
	m.around[p], m.absorbed[q] = nil, append(append(m.absorbed[q], p), m.absorbed[p]...)
}
