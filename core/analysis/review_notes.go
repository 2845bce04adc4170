package analysis

import (
	"fmt"
	"slices"

	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// reviewNotes tells of remarks and edited events that do not fit the trial, and
// so do not do what their author meant.
func (r *Result) reviewNotes() (notes []note.Note) {
	if r.Rig == nil {
		return nil
	}
	warn := func(format string, args ...any) {
		notes = append(notes, note.New(note.MayBeWrong, format, args...).OnCycles().WithRemedy(note.NoAction, "Correct it in the review."))
	}
	if r.Review.Crop != nil {
		notes = append(notes, note.New(note.WorthKnowing, "The review crops the trial to %s, of the %d recorded.",
			prose.Frames(r.Trial.FirstFrame, trial.Span{Last: r.Trial.Frames - 1}), r.whole.Frames))
	}
	for i, remark := range r.Review.uncropped().Remarks {
		for _, misfit := range r.misfits(remark) {
			warn("The review's remark %d (%.40q) %s, so cycles that it should leave out may be in the means.", i+1, remark.Text, misfit)
		}
	}
	for _, e := range r.Events {
		if e.Origin != trial.Edited || e.Kind == trial.OtherEvent {
			continue
		}
		if i := r.Trial.Index(e.Time); i < -1 || i > r.Trial.Frames {
			warn("The review's %s at %g s lies outside the trial, so a cycle may be missing.", e.Kind, e.Time)
		} else if e.Side == trial.NoSide {
			warn("The review's %s at %g s has no side, so a cycle may be missing.", e.Kind, e.Time)
		}
	}
	return notes
}

// misfits returns what is wrong with a remark, each as the rest of a sentence.
func (r *Result) misfits(remark Remark) (misfits []string) {
	if remark.First < 0 || remark.Last >= r.whole.Frames || remark.First > remark.Last {
		misfits = append(misfits, fmt.Sprintf("runs from %d to %d and not forwards within the trial's frames, which the review counts from 0 to %d",
			remark.First, remark.Last, r.whole.Frames-1))
	}
	var names []string
	for _, s := range r.Rig.Segments {
		names = append(names, s.Name)
	}
	if remark.Segment != "" && !slices.Contains(names, remark.Segment) {
		misfits = append(misfits, fmt.Sprintf("names the segment %q, where the trial has %s", remark.Segment, prose.List(names)))
	}
	for _, label := range remark.Markers {
		recorded := slices.ContainsFunc(r.Trial.Markers, func(m trial.Marker) bool { return m.Label == label })
		if !recorded && !slices.ContainsFunc(r.Rig.Segments, func(s *model.Segment) bool { return s.Tracks(label) }) {
			misfits = append(misfits, fmt.Sprintf("names the marker %q, which the trial does not have", label))
		}
	}
	return misfits
}
