package multibody

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody/internal/joint"
	"solidgait/core/multibody/internal/natural"
)

// tolerance is the largest constraint residual, in mm, of a reported frame.
const tolerance = 1e-6

// leverArm is the distance, in mm, at which an error of direction is measured
// where the paper's equation has no length of its own.
const leverArm = 100

// naturalSegment gives a segment its natural coordinates: u is its X, and w
// points to the right, for the shank along the ankle's axis. The pelvis's end
// points are arbitrary, as the hip centres enter as virtual points.
func naturalSegment(rig *model.Rig, s *model.Segment) (natural.Segment, bool) {
	q := natural.Q{U: r3.Vec{X: 1}, P: s.Proximal, W: r3.Vec{Y: -1}}
	switch s.Part {
	case model.Pelvis:
		q.P = r3.Vec{Z: leverArm}
	case model.Shank:
		q.W = geom.Rz(rig.Legs[s.Side.Index()].Twist).Apply(q.W)
	}
	return natural.NewSegment(q)
}

// bone is a segment with the bone frame that it has at one joint.
type bone struct {
	segment *natural.Segment
	frame   geom.Pose
}

func (b *bone) point(p r3.Vec) natural.N     { return b.segment.Point(b.frame.Apply(p)) }
func (b *bone) direction(d r3.Vec) natural.N { return b.segment.Direction(b.frame.R.Apply(d)) }

// constraints returns eq. 3 to 7 for a joint. The angles θ of eq. 4 and 5 are
// those of the calibrated pose, in which the bone frames coincide.
func (m *jointModel) constraints(upper, lower *bone) natural.Joint {
	points := func(p, d r3.Vec) natural.Pair {
		return natural.Pair{Proximal: upper.point(p), Distal: lower.point(d)}
	}
	fromAxis := func(d r3.Vec) natural.Measure {
		return natural.Measure{Pair: natural.Pair{Proximal: upper.direction(r3.Vec{Z: 1}), Distal: lower.direction(d)}, Value: d.Z}
	}
	var c natural.Joint
	switch m.kind {
	case universal:
		c.Angles = []natural.Measure{fromAxis(r3.Scale(leverArm, m.Model.(joint.Universal).Axis))}
	case hinge:
		c.Angles = []natural.Measure{fromAxis(lower.frame.R.ApplyT(lower.frame.T)), fromAxis(r3.Vec{X: leverArm})}
	}
	if m.mechanism == nil {
		c.Centres = []natural.Pair{points(r3.Vec{}, r3.Vec{})}
		return c
	}
	for _, e := range m.mechanism.elements {
		measure := natural.Measure{Pair: points(e.Proximal, e.Distal), Value: e.Size}
		switch {
		case e.pivot:
			c.Centres = append(c.Centres, measure.Pair)
		case e.Kind == joint.Length:
			c.Ligaments = append(c.Ligaments, measure)
		case e.Kind == joint.ProximalSphere:
			c.Contacts = append(c.Contacts, natural.Contact{Measure: measure, Normal: lower.direction(e.Normal)})
		default:
			c.Contacts = append(c.Contacts, natural.Contact{Measure: measure, Normal: upper.direction(e.Normal), DistalSphere: true})
		}
	}
	return c
}
