package multibody

import (
	"fmt"
	"math"

	"solidgait/core/geom"
	"solidgait/core/internal/precision"
	"solidgait/core/model"
	"solidgait/core/multibody/internal/chain"
	"solidgait/core/multibody/internal/natural"
	"solidgait/core/pose"
)

// The reasons of a pose.Failure, besides a mechanism's range.
const (
	undetermined  = "too few markers are visible to fix it"
	diverged      = "the optimisation did not converge"
	unconstrained = "the solution does not meet the joint constraints"
)

// recorder turns the solver's frames into tracks.
type recorder struct {
	rig *model.Rig
	*skeleton
	tracks []pose.Track // by segment
	fixed  chain.Set    // the bodies that the markers have fixed in some frame
	errors *precision.Angles
	// The frames with a pose, and of those the ones in which a joint's model
	// made up for markers, and in which the prior gave the roll.
	solved, jointDependent, steadied [chain.MaxBodies]int

	q [chain.MaxBodies]natural.Q
}

func newRecorder(rig *model.Rig, k *skeleton) *recorder {
	r := &recorder{rig: rig, skeleton: k, tracks: make([]pose.Track, len(rig.Segments)), errors: precision.New(rig)}
	for i, err := range k.refused {
		r.tracks[i].Err = err
	}
	for _, l := range k.links {
		t := &r.tracks[l.segment]
		t.Poses, t.RMS = make([]geom.Pose, rig.Frames), make([]float64, rig.Frames)
		if l.displaces {
			t.Displacement = make([]pose.Displacement, rig.Frames)
		}
	}
	return r
}

// record stores a frame, once its poses are seen to meet the paper's
// constraints in natural coordinates.
func (r *recorder) record(solver *chain.Solver, frame int) {
	var broken chain.Set
	for i := range r.links {
		if solver.Outcome(i).Status == chain.Solved && !(r.store(solver, i, frame) < tolerance) {
			broken |= r.bodies[i].Limb
		}
	}
	for i := range r.links {
		switch outcome := solver.Outcome(i); outcome.Status {
		case chain.Unseen:
			r.blank(i, frame, "")
			continue
		case chain.Undetermined:
			r.blank(i, frame, undetermined)
			continue
		case chain.Diverged:
			r.blank(i, frame, diverged)
		case chain.OutOfRange:
			r.blank(i, frame, r.links[outcome.Cause].outOfRange)
		case chain.Solved:
			if broken.Has(i) {
				r.blank(i, frame, unconstrained)
				break
			}
			r.solved[i]++
			if outcome.JointDependent || solver.Steadied(i) && !r.bodies[i].Roll.Slender {
				r.jointDependent[i]++
			}
			if solver.Steadied(i) {
				r.steadied[i]++
			}
		}
		r.fixed |= 1 << i
	}
}

// store writes a solved body and returns its largest constraint residual.
func (r *recorder) store(solver *chain.Solver, i, frame int) float64 {
	l := &r.links[i]
	t := &r.tracks[l.segment]
	solver.Pose(i, &t.Poses[frame])
	t.RMS[frame] = solver.RMS(i)
	r.q[i] = l.natural.At(&t.Poses[frame])
	residual := l.natural.Residual(&r.q[i])
	state := solver.Joint(i)
	if state == nil {
		blankDisplacement(t.Displacement, frame)
		return residual
	}
	if l.model.mechanism != nil {
		p := state.Pose()
		d := l.joint.sequence().Displacement(&p)
		t.Displacement[frame] = pose.Displacement{Lateral: d.Z, Anterior: d.X, Proximal: d.Y}
	}
	return max(residual, l.constraints.Residual(&r.q[r.bodies[i].Parent], &r.q[i]))
}

func blankDisplacement(d []pose.Displacement, frame int) {
	if nan := math.NaN(); d != nil {
		d[frame] = pose.Displacement{Lateral: nan, Anterior: nan, Proximal: nan}
	}
}

// blank makes a frame a gap, and a failure if there is a reason.
func (r *recorder) blank(i, frame int, reason string) {
	t := &r.tracks[r.links[i].segment]
	t.Poses[frame], t.RMS[frame] = geom.GapPose(), math.NaN()
	blankDisplacement(t.Displacement, frame)
	if reason != "" {
		t.Failures = append(t.Failures, pose.Failure{Frame: frame, Reason: reason})
	}
}

// finish returns the tracks, with an error for each segment never fixed.
func (r *recorder) finish() []pose.Track {
	for i, l := range r.links {
		if !r.fixed.Has(i) {
			r.tracks[l.segment] = pose.Track{Err: fmt.Errorf(
				"%s: in no frame do the visible skin markers and the joints with the neighbouring segments fix its pose",
				r.rig.Segments[l.segment].Title())}
		}
	}
	return r.tracks
}
