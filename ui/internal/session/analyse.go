package session

import (
	"context"
	"fmt"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/memory"
)

// analyse computes the result of d's review, in place of any that is on its way.
func (s *Session) analyse(d *Document) {
	s.Jobs.stop(d.run)
	run, own, review := d.Recording.Run, d.review, d.Review()
	d.requested = review
	if d.Result != nil {
		run = d.Result.Revise
	}
	d.run = s.Jobs.start("Analysing "+d.Name(), func(ctx context.Context, _ Progress) (func(), error) {
		result, err := run(ctx, review)
		if memory.IsShort(err) { // it names the trial
			return nil, err
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", d.Name(), err)
		}
		result.Contrast() // here, so that the list of findings and the 3D view need not wait for it
		inView := quality.InView(result.Trial)
		return func() { s.accept(d, own, result, inView) }, nil
	})
	d.run.abandon = func() { s.rollBack(d) }
}

// rollBack returns to the review of the result on show, so that what is saved
// is always what was seen.
func (s *Session) rollBack(d *Document) {
	d.run = nil
	if d.Result == nil {
		s.Jobs.halted = true
		s.emit(Trials | Result)
		return
	}
	review, from, to := d.review, &d.undo, &d.redo
	isShown := func(e step) bool { return e.review.Equal(d.analysed) }
	if slices.ContainsFunc(d.redo, isShown) {
		from, to = to, from
	}
	for slices.ContainsFunc(*from, isShown) && !review.Equal(d.analysed) {
		review = shift(from, to, review)
	}
	s.Store.setReview(d, d.analysed)
	if d.requested = d.Review(); !d.requested.Equal(d.Result.Review) { // the visit's settings have changed since
		d.Result, s.Jobs.halted = nil, true
		s.Comparison.recompare()
	}
	s.emit(Trials | Result)
}

// Retry analyses the current trial again, as after Cancel or when a file that
// it needs has changed.
func (s *Session) Retry() {
	d := s.current
	if d == nil {
		return
	}
	d.Result, d.flags, d.warnings = nil, [quality.Fault + 1]int{}, 0
	s.analyse(d)
	s.Comparison.recompare()
	s.Overlays.emitShown(Trials | Result | Compared)
}

func (s *Session) accept(d *Document, own analysis.Review, result *analysis.Result, inView trial.Span) {
	if d.mustModel && result.Problem != nil && d.Result != nil && d.Result.Problem == nil {
		s.rollBack(d)
		d.redo = nil
		s.OnError(result.Err())
		return
	}
	changes := Trials | Result | Compared
	if d.Result != nil && d.Result.Review.Reading != result.Review.Reading {
		changes |= Shown | Cursor | Zoom
		d.frame, d.view = min(max(d.frame, inView.First), inView.Last), nil
	}
	if d.Result != nil && (d.Result.Trial.FirstFrame != result.Trial.FirstFrame || d.Result.Trial.Frames != result.Trial.Frames) { // by a crop
		changes |= Cursor | Zoom
		d.frame, d.view = max(min(d.frame+d.Result.Trial.FirstFrame-result.Trial.FirstFrame, result.Trial.Frames-1), 0), nil
		if d == s.current {
			s.Selection.stretch = nil
		}
	}
	d.inView, d.analysed = inView, own
	result = result.WithNotes(append(d.setNotes(result.Review), d.pairingNotes(result.Review)...)...)
	d.warnings = len(note.Warnings(result.RankedNotes()))
	d.Result, d.run, d.events, d.flags = result, nil, nil, [quality.Fault + 1]int{}
	for _, f := range result.Standing() {
		d.flags[f.Level]++
	}
	s.Sets.consider(d)
	switch {
	case d == s.current:
		s.Selection.reselect(result)
		s.Comparison.recompare()
		s.Overlays.emitShown(changes | Selected)
	case d.Overlaid():
		s.Overlays.emitShown(Trials | References)
	default:
		s.emit(Trials)
	}
}

// analyseNext analyses the trials that have no result yet, one at a time and only
// while nothing else is at work.
func (s *Session) analyseNext() {
	if s.Jobs.halted || len(s.Jobs.running) > 0 {
		return
	}
	if i := slices.IndexFunc(s.documents, func(d *Document) bool { return d.Result == nil }); i >= 0 {
		s.analyse(s.documents[i])
	}
}
