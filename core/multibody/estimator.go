package multibody

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"solidgait/core/internal/posture"
	"solidgait/core/internal/precision"
	"solidgait/core/model"
	"solidgait/core/multibody/internal/chain"
	"solidgait/core/note"
	"solidgait/core/pose"
)

// Estimator is global optimisation under one constraint set. The zero value
// is SSS with equal weights. It may be used from several goroutines at once.
type Estimator struct {
	Set ConstraintSet
	// Knee and Ankle replace the built-in geometry where the set has a
	// parallel mechanism; see LoadMechanism.
	Knee, Ankle *Mechanism
	// Weights multiply the squared distances of markers, by label in any
	// letter case. The default is 1, and 0 leaves a marker out.
	Weights map[string]float64
	// Subtalar replaces Delp's axis in the universal ankle.
	Subtalar *SubtalarAxis
}

// Jointed is an estimator whose joints may be parallel mechanisms.
type Jointed interface {
	Mechanism(Joint) (*Mechanism, error)
	// WithSettings returns the estimator with this geometry and these marker weights.
	WithSettings(knee, ankle *Mechanism, weights map[string]float64) pose.Estimator
}

// WithSettings implements Jointed.
func (e Estimator) WithSettings(knee, ankle *Mechanism, weights map[string]float64) pose.Estimator {
	e.Knee, e.Ankle, e.Weights = knee, ankle, weights
	return e
}

// Traits serves pose.TraitsOf.
func (e Estimator) Traits() pose.Traits { return pose.Traits{Global: true, Title: e.Set.title()} }

// Name returns "go-" and the set's letters: "go-sss".
func (e Estimator) Name() string { return "go-" + strings.ToLower(e.Set.String()) }

// Description returns one sentence on the method and its source.
func (e Estimator) Description() string {
	return fmt.Sprintf("Global optimisation of all segments at once, with a %s ankle, a %s knee and a spherical hip (Duprey 2010).",
		kindWords[e.Set.kind(Ankle)], kindWords[e.Set.kind(Knee)])
}

// Estimate fits the skin markers of every frame; computed joint centres are
// not used. The joints are first calibrated to the subject, and a foot with too
// few markers to show its roll takes it from the shank. The knee's displacement
// is on the shank's track and the ankle's on the foot's.
//
// A segment that the visible markers do not fix is left out of that frame's
// fit, and so is a leg that does not converge or that reaches the end of a
// mechanism's range. Each is a gap and a pose.Failure, but a segment with no
// visible marker is only a gap. A segment that is never fixed has an Err.
func (e Estimator) Estimate(ctx context.Context, rig *model.Rig) (*pose.Estimate, error) {
	w, err := newWeights(e.Weights)
	if err != nil {
		return nil, err
	}
	var joints [2]jointModel
	var notes []note.Note
	for j := range Ankle + 1 {
		joints[j], err = e.jointModel(j)
		if err != nil {
			return nil, err
		}
		if m := joints[j].mechanism; m != nil {
			notes = append(notes, m.notes()...)
		}
	}
	k := newSkeleton(rig, joints, w)
	solver, out := chain.New(k.bodies), newRecorder(rig, k)
	judged := posture.Spread(make([]int, precision.Frames), rig.Frames, k.inView)
	for frame := range rig.Frames {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		solver.Solve(frame)
		out.record(solver, frame)
		if slices.Contains(judged, frame) {
			out.judge(solver, frame)
		}
	}
	estimate := &pose.Estimate{Tracks: out.finish(), Standings: out.standings()}
	estimate.Tell(slices.Concat(notes, note.Each(note.WorthKnowing, w.notes()...), out.notes())...)
	var first error
	for _, t := range estimate.Tracks {
		if t.Err == nil {
			return estimate, nil
		}
		first = cmp.Or(first, t.Err)
	}
	return nil, cmp.Or(first, errors.New("there are no segments to fit"))
}
