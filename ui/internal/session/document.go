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
	"solidgait/viewer"
)

// Document is one open trial.
type Document struct {
	Recording *analysis.Recording
	// Result is the newest one finished, or nil. While Pending, it is that of
	// an earlier review.
	Result *analysis.Result
	// Standing says that this is a static trial.
	Standing bool

	review     analysis.Review
	kept       analysis.Review // as opened or last saved
	undo, redo []step
	proposed   string           // the static trial that was paired unasked
	pairing    analysis.Pairing // the last search for one
	events     []trial.Event    // as edited, until their result is there
	flags      [quality.Fault + 1]int
	dirty      bool
	drafted    bool
	overlay    overlay
	warnings   int
	settled    bool // see OutdatedOpen
	mustModel  bool // the pending edit is refused if it leaves the trial without a model
	run        *job

	frame  int
	inView trial.Span  // the frames that show the subject, where playback goes round
	view   *trial.Span // nil shows every frame
}

// step is the review on the other side of an edit.
type step struct {
	title  string
	review analysis.Review
}

// Name returns the trial's name for people.
func (d *Document) Name() string { return d.Recording.Trial.Name }

// Review returns the review with every edit made so far. Change it through Session.Edit.
func (d *Document) Review() analysis.Review { return d.review }

// Unsaved reports whether closing the trial would lose work.
func (d *Document) Unsaved() bool { return d.dirty && d.Recording.Path != "" }

// Pending reports whether a newer result is on its way.
func (d *Document) Pending() bool { return d.run != nil }

// Proposed reports whether the static trial is a proposal that was never confirmed.
func (d *Document) Proposed() bool { return d.proposed != "" && d.proposed == d.review.Static }

// Warnings returns the number of notes which say that the trial's numbers may be wrong.
func (d *Document) Warnings() int { return d.warnings }

// Flags returns the number of standing findings of a level.
func (d *Document) Flags(level quality.Level) int { return d.flags[level] }

// Undoable returns the edit that Undo would take back, or "".
func (d *Document) Undoable() string { return lastTitle(d.undo) }

// Redoable returns the edit that Redo would make again, or "".
func (d *Document) Redoable() string { return lastTitle(d.redo) }

func lastTitle(steps []step) string {
	if len(steps) == 0 {
		return ""
	}
	return steps[len(steps)-1].title
}

func (d *Document) trial() *trial.Trial {
	if d.Result != nil {
		return d.Result.Trial
	}
	return d.Recording.Trial
}

// Edit changes the current review as one step of undo, and computes its result.
// The title words the step: "Dismiss finding".
func (s *Session) Edit(title string, change func(*analysis.Review)) {
	if s.current != nil {
		s.edit(s.current, title, false, change)
	}
}

// EditOther is Edit for any open trial.
func (s *Session) EditOther(d *Document, title string, change func(*analysis.Review)) {
	if slices.Contains(s.documents, d) {
		s.edit(d, title, false, change)
	}
}

// Remedy makes the edit that a note's action stands for, if the trial can take it.
func (s *Session) Remedy(action note.Action) {
	if s.Result() == nil || s.current.Pending() { // the note is of an earlier review
		return
	}
	if review, can := s.Result().Remedied(action); can {
		s.Edit(action.Title(), func(r *analysis.Review) { *r = review })
		s.OnNotice("Done: " + action.Title() + ". Ctrl+Z takes it back.")
	}
}

// Slide is Edit for a run of small changes, as from a slider, that undo together.
func (s *Session) Slide(title string, change func(*analysis.Review)) {
	if d := s.current; d != nil {
		s.edit(d, title, d.Undoable() == title && len(d.redo) == 0, change)
	}
}

func (s *Session) edit(d *Document, title string, merge bool, change func(*analysis.Review)) {
	review := d.review.Clone()
	change(&review)
	if review.Equal(d.review) {
		return
	}
	if err := review.Check(); err != nil {
		s.OnError(err)
		return
	}
	if !merge {
		d.undo = append(d.undo, step{title, d.review})
	}
	d.redo = nil
	s.revise(d, review)
}

// Undo takes back the current trial's last edit.
func (s *Session) Undo() {
	if d := s.current; d != nil && len(d.undo) > 0 {
		s.OnNotice("Undone: " + d.Undoable() + ".")
		s.revise(d, shift(&d.undo, &d.redo, d.review))
	}
}

// Redo makes the last undone edit again.
func (s *Session) Redo() {
	if d := s.current; d != nil && len(d.redo) > 0 {
		s.OnNotice("Redone: " + d.Redoable() + ".")
		s.revise(d, shift(&d.redo, &d.undo, d.review))
	}
}

// shift moves the last step from one stack to the other and returns the review that it leads to.
func shift(from, to *[]step, now analysis.Review) analysis.Review {
	last := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, step{last.title, now})
	return last.review
}

func (s *Session) revise(d *Document, review analysis.Review) {
	s.setReview(d, review)
	s.analyse(d)
	s.emit(Trials)
}

func (s *Session) setReview(d *Document, review analysis.Review) {
	if review.Events != d.review.Events {
		d.events = nil
	}
	d.review, d.dirty, d.mustModel = review, !review.Equal(d.kept), false
	s.keepDraft(d)
}

// analyse computes the result of d's review, in place of any that is on its way.
func (s *Session) analyse(d *Document) {
	s.stop(d.run)
	run, review := d.Recording.Run, d.review
	if d.Result != nil {
		run = d.Result.Revise
	}
	d.run = s.start("Analysing "+d.Name(), func(ctx context.Context, _ Progress) (func(), error) {
		result, err := run(ctx, review)
		if memory.IsShort(err) { // it names the trial
			return nil, err
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", d.Name(), err)
		}
		inView := quality.InView(result.Trial)
		return func() { s.accept(d, result, inView) }, nil
	})
	d.run.abandon = func() { s.rollBack(d) }
}

// rollBack returns to the review of the result on show, so that what is saved
// is always what was seen.
func (s *Session) rollBack(d *Document) {
	d.run = nil
	if d.Result == nil {
		s.halted = true
		s.emit(Trials | Result)
		return
	}
	review, from, to := d.review, &d.undo, &d.redo
	isShown := func(e step) bool { return e.review.Equal(d.Result.Review) }
	if slices.ContainsFunc(d.redo, isShown) {
		from, to = to, from
	}
	for slices.ContainsFunc(*from, isShown) && !review.Equal(d.Result.Review) {
		review = shift(from, to, review)
	}
	s.setReview(d, d.Result.Review)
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
	s.recompare()
	s.emitShown(Trials | Result | Compared)
}

func (s *Session) accept(d *Document, result *analysis.Result, inView trial.Span) {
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
	d.inView = inView
	result = result.WithNotes(d.pairingNotes(result.Review)...)
	d.warnings = len(note.Warnings(result.RankedNotes()))
	d.Result, d.run, d.events, d.flags = result, nil, nil, [quality.Fault + 1]int{}
	for _, f := range result.Standing() {
		d.flags[f.Level]++
	}
	switch {
	case d == s.current:
		s.reselect(result)
		s.recompare()
		s.emitShown(changes | Selected)
	case d.Overlaid():
		s.emitShown(Trials | Backdrop)
	default:
		s.emit(Trials)
	}
}

// reselect drops what a new result no longer has.
func (s *Session) reselect(r *analysis.Result) {
	if f := s.finding; f != nil {
		id := f.ID()
		s.finding = nil
		if i := slices.IndexFunc(r.Findings, func(g quality.Finding) bool { return g.Span == f.Span && g.ID() == id }); i >= 0 {
			s.finding = &r.Findings[i]
		}
	}
	if s.selection.Segment != "" && s.SelectedSegment() < 0 {
		s.selection = viewer.Selection{Marker: s.selection.Marker}
	}
}

// SelectedSegment returns the index in the rig of the selected segment, or −1.
func (s *Session) SelectedSegment() int {
	if r := s.Modelled(); r != nil {
		for i, segment := range r.Rig.Segments {
			if segment.Name == s.selection.Segment {
				return i
			}
		}
	}
	return -1
}

// catchUp analyses the trials that have no result yet, one at a time and only
// while nothing else is at work.
func (s *Session) catchUp() {
	if s.halted || len(s.jobs) > 0 {
		return
	}
	if i := slices.IndexFunc(s.documents, func(d *Document) bool { return d.Result == nil }); i >= 0 {
		s.analyse(s.documents[i])
	}
}
