package analysis

import (
	"slices"

	"solidgait/core/gait"
	"solidgait/core/note"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// cycleNotes returns the notes on events and cycles.
func (r *Result) cycleNotes() []note.Note {
	notes := note.Each(note.WorthKnowing, r.Walk.Notes...)
	if r.Walk.Err != nil {
		notes = append(notes, note.New(note.MayBeWrong, "There is %v.", r.Walk.Err).OnCycles())
	}
	return notes
}

// Remedied returns the review as a note's action changes it. It reports false
// for an action that needs more from the user, or that this trial cannot take.
func (r *Result) Remedied(action note.Action) (Review, bool) {
	review := r.Review.Clone()
	switch {
	case action == note.UseDirect:
		review.Estimator = pose.Direct{}.Name()
	case action == note.UseStoredEvents:
		review.SetEvents(r.Trial.Events)
	case action == note.UseDetectedEvents && r.Rig != nil:
		others := slices.DeleteFunc(slices.Clone(r.Trial.Events), func(e trial.Event) bool { return e.Kind != trial.OtherEvent })
		review.SetEvents(append(others, gait.Detect(r.Rig, r.Trial.Start)...))
	default:
		return review, false
	}
	return review, true
}
