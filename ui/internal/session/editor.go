package session

import (
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/core/visit"
)

// Editor changes reviews, with undo.
type Editor struct {
	*notifier
	trials  *trialList
	store   *Store
	visits  *Visits
	analyse func(*Document)
}

// shift moves the last step from one stack to the other and returns the review that it leads to.
func shift(from, to *[]step, now analysis.Review) analysis.Review {
	last := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, step{last.title, now})
	return last.review
}

// Edit changes the current review as one step of undo, and computes its result.
// The title words the step: "Dismiss finding". Settings may go to the visit; see Visits.Shared.
func (e *Editor) Edit(title string, change func(*analysis.Review)) {
	d := e.trials.current
	if d == nil {
		return
	}
	if before, after, ok := e.try(d, change); ok && !e.share(d, title, before, after) {
		e.commit(d, title, false, d.ownPart(before, after))
		if d.visit != nil && d.Review().Equal(before) {
			e.OnNotice("A blank follows the visit or the laboratory, so this trial stays as it is.")
		}
	}
}

// EditOther is Edit for any open trial, and for it alone.
func (e *Editor) EditOther(d *Document, title string, change func(*analysis.Review)) {
	if slices.Contains(e.trials.documents, d) {
		e.edit(d, title, false, change)
	}
}

// Remedy makes the edit that a note's action stands for, if the trial can take it.
func (e *Editor) Remedy(action note.Action) {
	if e.trials.Result() == nil || e.trials.current.Pending() { // the note is of an earlier review
		return
	}
	if review, can := e.trials.Result().Remedied(action); can {
		var before visit.Visit
		if v := e.visits.Current(); v != nil {
			before = v.Visit
		}
		e.Edit(action.Title(), func(r *analysis.Review) { *r = review })
		reach := ""
		if v := e.visits.Current(); v != nil && !v.Equal(before) {
			reach = ", for the whole visit"
		}
		e.OnNotice("Done: " + action.Title() + reach + ". Ctrl+Z takes it back.")
	}
}

// Crop keeps only some frames of the trial on show, or with nil brings back all
// that were recorded.
func (e *Editor) Crop(span *trial.Span) {
	d := e.trials.current
	if d == nil || d.Result == nil || d.Pending() { // the span may count the frames of another crop
		return
	}
	title, crop := "Restore all frames", (*analysis.Crop)(nil)
	if span != nil {
		start := d.Result.Trial.FirstFrame - d.Recording.Trial.FirstFrame
		title, crop = "Crop the trial", &analysis.Crop{First: start + span.First, Last: start + span.Last}
	}
	e.Edit(title, func(r *analysis.Review) { r.SetCrop(crop) })
	d.mustModel = d.Pending()
}

// Slide is Edit for a run of small changes, as from a slider, that undo together.
func (e *Editor) Slide(title string, change func(*analysis.Review)) {
	if d := e.trials.current; d != nil {
		e.edit(d, title, d.Undoable() == title && len(d.redo) == 0, change)
	}
}

// try returns a trial's review before and after a change, and whether that is one to make.
func (e *Editor) try(d *Document, change func(*analysis.Review)) (before, after analysis.Review, ok bool) {
	before = d.Review()
	after = before.Clone()
	change(&after)
	if after.Equal(before) {
		return before, after, false
	}
	err := after.Check()
	if err != nil {
		e.OnError(err)
	}
	return before, after, err == nil
}

func (e *Editor) edit(d *Document, title string, merge bool, change func(*analysis.Review)) {
	if before, after, ok := e.try(d, change); ok {
		e.commit(d, title, merge, d.ownPart(before, after))
	}
}

// commit gives a trial another review of its own.
func (e *Editor) commit(d *Document, title string, merge bool, review analysis.Review) {
	if review.Equal(d.review) {
		return
	}
	if !merge {
		d.undo = append(d.undo, step{title, d.review})
	}
	d.redo = nil
	e.revise(d, review)
}

// Undo takes back the last edit of the current trial or its visit.
func (e *Editor) Undo() {
	if e.visits.Undo() {
		return
	}
	if d := e.trials.current; d != nil && len(d.undo) > 0 {
		e.OnNotice("Undone: " + d.Undoable() + ".")
		e.revise(d, shift(&d.undo, &d.redo, d.review))
	}
}

// Redo makes the last undone edit again.
func (e *Editor) Redo() {
	if e.visits.Redo() {
		return
	}
	if d := e.trials.current; d != nil && len(d.redo) > 0 {
		e.OnNotice("Redone: " + d.Redoable() + ".")
		e.revise(d, shift(&d.redo, &d.undo, d.review))
	}
}

func (e *Editor) revise(d *Document, review analysis.Review) {
	e.store.setReview(d, review)
	e.analyse(d)
	e.emit(Trials)
}

// ConfirmStatic turns a proposed pairing into the user's own, which is then work to save.
func (e *Editor) ConfirmStatic() {
	if d := e.trials.current; d != nil && d.Proposed() {
		d.proposed, d.kept.Static = "", d.Recording.Review.Static
		e.store.setReview(d, d.review)
		e.emit(Trials)
	}
}

// SettleOutdated applies that work to the changed file, or leaves it out.
func (e *Editor) SettleOutdated(apply bool) {
	d := e.trials.current
	d.settled = true
	if apply {
		old := d.Recording.Outdated.Clone()
		e.Edit("Apply the earlier review", func(r *analysis.Review) {
			r.Crop, r.Repairs, r.Events, r.Verdicts, r.Remarks = old.Crop, old.Repairs, old.Events, old.Verdicts, old.Remarks
		})
		d.mustModel = true
	}
	e.emit(Trials)
}
