package multibody

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// notes returns what a reader of the curves should know about this fit.
func (r *recorder) notes() []string {
	var notes []string
	for i, l := range r.links {
		s := r.rig.Segments[l.segment]
		if r.leaning[i] > 0 {
			notes = append(notes, fmt.Sprintf("%s has too few markers in %d of %d frames; there its pose depends more than usual on the joint models.",
				s.Title(), r.leaning[i], r.rig.Frames))
		}
		if s.Part == model.Foot && l.model.kind == spherical && len(r.bodies[i].Markers) == 2 && r.fixed.Has(i) {
			a, b := r.bodies[i].Markers[0].Local, r.bodies[i].Markers[1].Local
			notes = append(notes, fmt.Sprintf("Do not rely on %s ankle adduction: with a spherical ankle and two foot markers it hangs on the ankle centre, only %.0f mm from their line.",
				s.Side, geom.Norm(r3.Cross(a, b))/geom.Distance(a, b)))
		}
	}
	for _, side := range trial.Sides {
		var failures []pose.Failure
		for i, s := range r.rig.Segments {
			if s.Part != model.Pelvis && s.Side == side {
				failures = append(failures, r.tracks[i].Failures...)
			}
		}
		notes = append(notes, failureNotes(side, failures, r.rig.Frames)...)
	}
	return notes
}

// failureNotes counts by reason the frames of one leg that had enough markers
// and still have no answer.
func failureNotes(side trial.Side, failures []pose.Failure, frames int) []string {
	byReason := map[string][]int{}
	for _, f := range failures {
		byReason[f.Reason] = append(byReason[f.Reason], f.Frame)
	}
	delete(byReason, undetermined)
	var notes []string
	for reason, failed := range byReason {
		what := "leg"
		if reason == rolledOver {
			what = "foot"
		}
		slices.Sort(failed)
		notes = append(notes, fmt.Sprintf("The %s %s is blank in %d of %d frames, where %s.", side, what, len(slices.Compact(failed)), frames, reason))
	}
	slices.Sort(notes)
	return notes
}
