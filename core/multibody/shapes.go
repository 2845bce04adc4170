package multibody

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody/internal/joint"
	"solidgait/core/trial"
)

// Shapes are the parts of a mechanism, placed in the laboratory.
type Shapes struct {
	Spheres   []Sphere
	Planes    []Plane
	Ligaments []Ligament
}

// Sphere is an articular surface, or with no radius the centre of a ball joint.
type Sphere struct {
	Name   string
	Centre r3.Vec
	Radius float64
}

// Plane is the surface under the sphere of the same name.
type Plane struct {
	Name    string
	Point   r3.Vec // fixed in the plane's bone
	Normal  r3.Vec // towards the sphere
	Contact r3.Vec // the point under the sphere's centre
}

// Ligament runs from the proximal bone to the distal one.
type Ligament struct {
	Name     string
	From, To r3.Vec
}

// Place returns the mechanism on one side of a rig, for poses of the two
// segments that Joint.Parts names. It is empty if either is missing.
func (m *Mechanism) Place(rig *model.Rig, side trial.Side, proximal, distal geom.Pose) Shapes {
	var shapes Shapes
	m.PlaceIn(&shapes, rig, side, proximal, distal)
	return shapes
}

// PlaceIn is Place that reuses the lists of shapes, for playback.
func (m *Mechanism) PlaceIn(shapes *Shapes, rig *model.Rig, side trial.Side, proximal, distal geom.Pose) {
	*shapes = Shapes{shapes.Spheres[:0], shapes.Planes[:0], shapes.Ligaments[:0]}
	_, part := m.joint.Parts()
	i := rig.Find(part, side)
	if i < 0 || proximal.IsGap() || distal.IsGap() {
		return
	}
	seat := m.seat(rig, rig.Segments[i])
	upper, lower := proximal.Mul(seat.upper), distal.Mul(seat.lower)
	for _, e := range m.elements {
		e = e.scaled(seat.size)
		from, to := upper.Apply(e.Proximal), lower.Apply(e.Distal)
		switch {
		case e.pivot:
			shapes.Spheres = append(shapes.Spheres, Sphere{Name: e.name, Centre: from})
		case e.Kind == joint.Length:
			shapes.Ligaments = append(shapes.Ligaments, Ligament{e.name, from, to})
		case e.Kind == joint.ProximalSphere:
			shapes.addContact(Sphere{e.name, from, e.Size}, to, lower.R.Apply(e.Normal))
		default:
			shapes.addContact(Sphere{e.name, to, e.Size}, from, upper.R.Apply(e.Normal))
		}
	}
}

func (s *Shapes) addContact(sphere Sphere, point, normal r3.Vec) {
	under := geom.Along(sphere.Centre, r3.Dot(r3.Sub(point, sphere.Centre), normal), normal)
	s.Spheres, s.Planes = append(s.Spheres, sphere), append(s.Planes, Plane{sphere.Name, point, normal, under})
}
