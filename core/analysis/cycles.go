package analysis

import (
	"fmt"
	"slices"
	"strings"

	"solidgait/core/force"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// findEvents chooses the events for a review that has none of its own: the
// stored ones, unless the markers contradict them, filled in from clean
// contacts and then by detection.
func (r *Result) findEvents() {
	r.Contacts = r.Review.overruled(r.judged)
	if len(r.Review.Segments) > 0 {
		return
	}
	r.storedFit = gait.Check(r.Rig, r.Trial.Start, r.Trial.Events)
	if r.storedFit.Contradicted {
		r.found = r.markersEvents()
		return
	}
	r.found = gait.EventsWith(r.Rig, r.Trial.Start, r.Trial.Events, force.Events(r.Contacts))
}

// markersEvents returns the events of clean contacts and of the markers, and
// the stored ones that are not of a foot.
func (r *Result) markersEvents() []trial.Event {
	return gait.EventsWith(r.Rig, r.Trial.Start, slices.DeleteFunc(slices.Clone(r.Trial.Events), ofFoot), force.Events(r.Contacts))
}

func ofFoot(e trial.Event) bool { return e.Kind != trial.OtherEvent }

// cutCycles sets Walk from Events, and checks those if they are the review's own.
func (r *Result) cutCycles() {
	r.Walk = gait.NewWalk(r.Rig, r.Trial.Start, r.Events).LeaveOut(r.exclusions())
	r.eventFit = r.storedFit
	if r.Review.Events != nil {
		r.eventFit = gait.Check(r.Rig, r.Trial.Start, r.Events)
	}
}

// exportedEvents returns the events that a saved copy of a trial holds: the
// review's, unless they only put the markers' own in place of the file's.
// Choosing where cycles are cut must not erase a laboratory's events.
func exportedEvents(stored, reviewed []trial.Event) []trial.Event {
	placed := func(e trial.Event) bool { return ofFoot(e) && (e.Origin == trial.Stored || e.Origin == trial.Edited) }
	if slices.ContainsFunc(stored, ofFoot) && slices.ContainsFunc(reviewed, ofFoot) && !slices.ContainsFunc(reviewed, placed) {
		return slices.Clone(stored)
	}
	return slices.Clone(reviewed)
}

// cycleNotes returns the notes on events and cycles.
func (r *Result) cycleNotes() []note.Note {
	if r.Problem != nil {
		return nil
	}
	return slices.Concat(r.eventNotes(), r.noCycleNotes(), r.leftOutNotes(), r.beltNotes(), note.Each(note.WorthKnowing, r.Walk.Notes...))
}

func (r *Result) eventNotes() []note.Note {
	outcome := "The cycles are cut at these events all the same, so the curves over the cycle and the parameters may be wrong."
	action, remedy := note.UseDetectedEvents, "Correct the events on the timeline, or use the markers' events."
	if r.eventFit.Contradicted && r.Review.Events == nil {
		outcome = "The cycles are cut at the markers' own events instead; the stored ones stay in the file."
		action, remedy = note.UseStoredEvents, "Play the trial to check, and use the stored events if they are right."
	}
	if len(r.eventFit.Doubts) == 0 {
		return nil
	}
	return []note.Note{note.New(note.MayBeWrong, "%s %s", strings.Join(r.eventFit.Doubts, " "), outcome).OnCycles().WithRemedy(action, remedy)}
}

// noCycleNotes says why a trial, or one side of it, has nothing to average.
func (r *Result) noCycleNotes() []note.Note {
	switch {
	case r.Walk.Standing:
		return note.Each(note.ForTheRecord, "The subject does not walk in this trial, so it has no gait cycle.")
	case r.Walk.Err != nil && len(r.Review.Segments) > 0 && !slices.ContainsFunc(r.Events, ofFoot):
		return note.Each(note.ForTheRecord, "The trial stores no foot strikes and clusters give none, so it has no gait cycle.")
	case r.Walk.Err != nil:
		n := note.New(note.MayBeWrong, "There is %v.", r.Walk.Err).OnCycles()
		if r.Review.Events != nil && gait.NewWalk(r.Rig, r.Trial.Start, r.markersEvents()).Err == nil {
			n = n.WithRemedy(note.UseDetectedEvents, "The markers' own events do give cycles.")
		}
		return []note.Note{n}
	}
	var notes []note.Note
	for _, side := range trial.Sides {
		switch cycles := r.Walk.Side(side); {
		case len(cycles) == 0:
			notes = append(notes, note.New(note.WorthKnowing, "There is no whole %s gait cycle: no two %[1]s foot strikes are one stride apart.", side))
		case r.Summary[side.Index()].Cycles == 0:
			n := note.New(note.MayBeWrong, "Every %s cycle is left out, so that side has no mean curves or parameters. %s", side, r.whyLeftOut(cycles[0]))
			notes = append(notes, n.OnCycles().WithRemedy(note.NoAction, "Repair or dismiss what is flagged, or check the events on the timeline."))
		}
	}
	return notes
}

// leftOutNotes counts the cycles left out on each side that keeps some.
func (r *Result) leftOutNotes() []note.Note {
	var notes []note.Note
	for _, side := range trial.Sides {
		all := r.Walk.Side(side)
		out := slices.DeleteFunc(slices.Clone(all), func(c gait.Cycle) bool { return c.LeftOut == "" })
		if len(out) > 0 && len(out) < len(all) {
			notes = append(notes, note.New(note.WorthKnowing, "Not counted in any mean: %d of %s. %s",
				len(out), prose.Count(len(all), side.String()+" cycle"), r.whyLeftOut(out[0])))
		}
	}
	return notes
}

func (r *Result) whyLeftOut(c gait.Cycle) string {
	return fmt.Sprintf("For the one from %.2f s the reason is: %s.", r.Trial.Time(c.Index(0)), strings.TrimSuffix(c.LeftOut, "."))
}

func (r *Result) beltNotes() []note.Note {
	if !slices.ContainsFunc(r.Walk.Cycles, func(c gait.Cycle) bool { return c.SplitBelt }) {
		return nil
	}
	return note.Each(note.WorthKnowing, "The treadmill's two belts run at different speeds. Each side's speed and stride length "+
		"are those over its own belt, and step length is the distance from heel to heel at the strike.")
}

// Remedied returns the review as a note's action changes it. It reports false
// for an action that needs more from the user, or that this trial cannot take.
func (r *Result) Remedied(action note.Action) (Review, bool) {
	review := r.Review.Clone()
	switch {
	case action == note.UseDirect:
		review.Estimator = pose.Direct{}.Name()
	case action == note.UseBakerAxis:
		review.KneeAxis = model.BakerAxis
		if review.Source == model.VirtualMarkers { // which it cannot move
			review.Source = ""
		}
	case action == note.UseStoredEvents && slices.ContainsFunc(r.Trial.Events, ofFoot):
		review.Events = nil
		if r.storedFit.Contradicted {
			sided := gait.Events(r.Rig, r.Trial.Start, r.Trial.Events)
			review.SetEvents(r.WholeEvents(slices.DeleteFunc(sided, func(e trial.Event) bool { return e.Origin == trial.Detected })))
		}
	case action == note.UseDetectedEvents && r.Problem == nil:
		events := r.markersEvents()
		review.SetEvents(r.WholeEvents(events))
		return review, slices.ContainsFunc(events, ofFoot)
	default:
		return review, false
	}
	return review, true
}
