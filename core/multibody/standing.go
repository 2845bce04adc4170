package multibody

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/internal/posture"
	"solidgait/core/model"
	"solidgait/core/multibody/internal/chain"
	"solidgait/core/pose"
)

// judge adds the errors of the frame last recorded.
func (r *recorder) judge(solver *chain.Solver, frame int) {
	r.errors.Begin(func(segment int) geom.Mat {
		if r.tracks[segment].Poses == nil {
			return geom.GapPose().R
		}
		return r.tracks[segment].Poses[frame].R
	})
	bySegment := make([]r3.Vec, len(r.tracks))
	solver.Errors(func(turns chain.Turns) {
		for i := range r.links {
			bySegment[r.links[i].segment] = turns[i]
		}
		r.errors.Add(bySegment)
	})
}

// Why a joint's model gives an angle.
const (
	byHinge     = "The hinge knee holds this angle at its calibrated value, whatever the markers do."
	byUniversal = "The universal ankle ties this angle to the foot's roll, which too few markers show, so it is held near its calibrated value."
	byMechanism = "The joint's mechanism sets this angle from flexion, whatever the markers do."
)

// mostSteadied is the share of a foot's frames in which it may lack the markers to
// show its roll, for that curve to count as measured.
const mostSteadied = 0.1

// standings says which angles the joints' models and the prior give, and which of
// the others the markers hardly determine.
func (r *recorder) standings() (standings pose.Standings) {
	for i, l := range r.links {
		if !l.displaces {
			continue
		}
		s := r.rig.Segments[l.segment]
		adduction := [...]model.Angle{Knee: model.KneeAdduction, Ankle: model.AnkleAdduction}[l.joint]
		switch {
		case l.model.Freedom() == 1:
			why := byMechanism
			if l.model.kind == hinge {
				why = byHinge
			}
			standings.Lower(s.Side, adduction, curve.Assumed, why)
			standings.Lower(s.Side, adduction+1, curve.Assumed, why)
		case float64(r.steadied[i]) > mostSteadied*float64(r.solved[i]):
			standings.Lower(s.Side, adduction, curve.Assumed, posture.Why(s))
			if l.model.kind == universal {
				standings.Lower(s.Side, model.FootRotation, curve.Assumed, byUniversal)
			}
		}
	}
	r.errors.Judge(&standings)
	return standings
}
