package viewer

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// disc is a unit disc in the XY plane, with both faces.
var disc = sync.OnceValue(func() *surface {
	const n = 32
	var points []r3.Vec
	var faces [][3]int32
	for _, turn := range [2]float64{1, -1} {
		first := int32(len(points))
		for i := range int32(n) {
			points = append(points, geom.Rz(turn*2*math.Pi*float64(i)/n).X)
			if i >= 2 {
				faces = append(faces, [3]int32{first, first + i - 1, first + i})
			}
		}
	}
	return smoothShape(points, faces)
})

// addMechanism adds a parallel mechanism's spheres, planes and ligaments.
func (s *Scene) addMechanism(shapes *multibody.Shapes) {
	p := s.palette()
	dot := func(at r3.Vec, radius float64) {
		s.Spheres = append(s.Spheres, Sphere{Centre: at, Radius: radius, Color: p.Ligament, Through: true})
	}
	for _, ball := range shapes.Spheres {
		if ball.Radius == 0 {
			dot(ball.Centre, 5)
		} else {
			s.Spheres = append(s.Spheres, Sphere{Centre: ball.Centre, Radius: ball.Radius, Color: Fade(p.repaired, 0.35)},
				Sphere{Centre: ball.Centre, Radius: ball.Radius, Color: p.repaired, Style: Ring, Through: true})
		}
	}
	for _, plane := range shapes.Planes {
		const radius = 30
		// The disc is centred on a point of the bone, so that the contact is seen to slide.
		face := geom.Pose{R: geom.Frame(plane.Normal, r3.Vec{X: 0.31, Y: 0.83, Z: 0.07}), T: plane.Point}
		s.Meshes = append(s.Meshes, Mesh{shape: disc(), pose: face, scale: r3.Vec{X: radius, Y: radius, Z: radius}, color: Fade(p.Ligament, 0.35)})
		dot(plane.Contact, 2.5)
	}
	for _, l := range shapes.Ligaments {
		s.Capsules = append(s.Capsules, Capsule{A: l.From, B: l.To, RadiusA: 2, RadiusB: 2, Color: p.Ligament, Through: true})
		dot(l.From, 3)
		dot(l.To, 3)
	}
}

// solved keeps what is costly to ask a solution for in every frame.
type solved struct {
	solution   *analysis.Solution
	name       string
	mechanisms []*multibody.Mechanism
}

func (c *solved) set(solution *analysis.Solution) {
	if solution == c.solution {
		return
	}
	*c = (solved{solution: solution})
	if solution == nil {
		return
	}
	c.name = pose.TraitsOf(solution.Estimator).Title
	if e, ok := solution.Estimator.(multibody.Jointed); ok && solution.Err == nil {
		for _, joint := range [...]multibody.Joint{multibody.Knee, multibody.Ankle} {
			if m, err := e.Mechanism(joint); err == nil && m != nil {
				c.mechanisms = append(c.mechanisms, m)
			}
		}
	}
}

// poses returns a segment's poses, or nil.
func (c *solved) poses(segment int) []geom.Pose {
	if c.solution == nil || segment < 0 || segment >= len(c.solution.Estimate.Tracks) {
		return nil
	}
	return c.solution.Estimate.Tracks[segment].Poses
}

// mechanical returns the solution whose mechanisms are shown: the chosen one
// if it has any, or else the ghost.
func (s *Stage) mechanical() *solved {
	if len(s.chosen.mechanisms) == 0 && s.shows(Ghost) {
		return &s.ghost
	}
	return &s.chosen
}

func (s *Stage) addMechanisms() {
	if !s.shows(Mechanisms) || s.rig == nil {
		return
	}
	c := s.mechanical()
	for _, m := range c.mechanisms {
		upper, lower := m.Joint().Parts()
		for _, side := range trial.Sides {
			m.PlaceIn(&s.shapes, s.rig, side, poseAt(c.poses(s.rig.Find(upper, side)), s.frame), poseAt(c.poses(s.rig.Find(lower, side)), s.frame))
			s.scene.addMechanism(&s.shapes)
		}
	}
}
