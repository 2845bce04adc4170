package force

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/parallel"
	"solidgait/internal/series"
)

// usualMarker is the diameter in mm where none is known. Another size would move
// a moment by about 0.0001 N·m/kg.
const usualMarker = 14

// Movement is what kinetics are computed from.
type Movement struct {
	Trial    *trial.Trial
	Rig      *model.Rig
	Poses    [][]geom.Pose // by segment of the rig, from any estimator; nil for one that has none
	Contacts []Contact
	Events   []trial.Event // in time order; they say when a foot is in the air

	Mass           float64 // kg
	MarkerDiameter float64 // mm; NaN if it is not known
}

// Kinetics returns the curves of all the Families. They are known during clean
// contacts and in swing, and are gaps while a foot stands anywhere else.
func Kinetics(m Movement) curve.Set {
	var legs [len(trial.Sides)]*curves
	parallel.Each(len(legs), func(i int) {
		legs[i] = newCurves(trial.Sides[i], m.Rig.Frames)
		m.leg(trial.Sides[i], legs[i])
	})
	return slices.Concat(legs[0].set, legs[1].set)
}

func (m Movement) posesOf(part model.Part, side trial.Side) []geom.Pose {
	if i := m.Rig.Find(part, side); i >= 0 {
		return m.Poses[i]
	}
	return nil
}

// segments returns a leg's, from the foot up for as far as each has poses.
func (m Movement) segments(side trial.Side) (segments [model.Free]*segment) {
	for part := model.Foot; part > model.Pelvis; part-- {
		poses, above := m.posesOf(part, side), m.posesOf(part-1, side)
		if poses == nil {
			break
		}
		proximal, carrier := r3.Vec{}, above
		if above == nil {
			proximal, carrier = m.Rig.Segments[m.Rig.Find(part, side)].Proximal, poses
		} else if part == model.Thigh {
			proximal = m.Rig.Legs[side.Index()].Hip
		}
		segments[part] = newSegment(part, poses, func(f int) r3.Vec { return carrier[f].Apply(proximal) }, m.footLength(part, side), m.Rig.Rate)
	}
	if pelvis := m.posesOf(model.Pelvis, side); pelvis != nil {
		segments[model.Pelvis] = &segment{spin: spins(pelvis, m.Rig.Rate)}
	}
	return segments
}

// footLength is in mm, from this trial and not the static one, as in Plug-in Gait.
func (m Movement) footLength(part model.Part, side trial.Side) float64 {
	if part != model.Foot {
		return 0
	}
	leg := m.Rig.Legs[side.Index()]
	length := series.Mean(min(len(leg.Heel), len(leg.Toe)), func(f int) float64 { return geom.Distance(leg.Heel[f], leg.Toe[f]) })
	if math.IsNaN(length) {
		return footPerAnkle * geom.Norm(m.Rig.Segments[m.Rig.Find(part, side)].Proximal)
	}
	if math.IsNaN(m.MarkerDiameter) {
		return length - usualMarker/2
	}
	return length - m.MarkerDiameter/2
}

// leg balances, at each joint, all the segments beyond it against the ground.
func (m Movement) leg(side trial.Side, out *curves) {
	segments, ground := m.segments(side), supportOf(m.Trial, side, m.Contacts, m.Events)
	var reactions []Reaction
	for f, known := range ground.known {
		if reactions = ground.reactions(f, reactions[:0]); !known && len(reactions) == 0 {
			continue
		}
		var force, moment r3.Vec // per kg, about the laboratory's origin
		for _, r := range reactions {
			force, moment = geom.Along(force, -1/m.Mass, r.Force), geom.Along(moment, -1/(m.Mass*metre), r.about(r3.Vec{}))
		}
		out.setGround(f, m.Rig.Progression.ApplyT(r3.Scale(-1, force)))
		for part := model.Foot; part > model.Pelvis && segments[part] != nil; part-- {
			s := segments[part]
			ownForce, ownMoment := s.load(part, f, m.Rig.Rate)
			force, moment = r3.Add(force, ownForce), r3.Add(moment, ownMoment)
			atJoint, power := r3.Sub(moment, r3.Cross(s.joint[f], force)), math.NaN()
			if above := segments[part-1]; above != nil {
				power = r3.Dot(atJoint, r3.Sub(s.spin[f], above.spin[f]))
			}
			joint, r := int(part-model.Thigh), s.poses[f].R
			reportedForce, reportedMoment := reported(part, side.Sign(), r.ApplyT(force), r.ApplyT(atJoint))
			out.setJoint(f, joint, reportedForce, reportedMoment, power)
		}
	}
}

// reported puts a force and a moment in the distal segment's axes into Vicon's order and signs.
func reported(distal model.Part, s float64, f, m r3.Vec) (force, moment r3.Vec) {
	switch distal {
	case model.Thigh:
		return f, r3.Vec{X: m.Y, Y: s * m.X, Z: s * m.Z}
	case model.Shank:
		return f, r3.Vec{X: -m.Y, Y: s * m.X, Z: s * m.Z}
	}
	return r3.Vec{X: -f.X, Y: f.Y, Z: -f.Z}, r3.Vec{X: m.Y, Y: -s * m.Z, Z: s * m.X}
}
