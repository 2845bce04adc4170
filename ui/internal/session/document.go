package session

import (
	"solidgait/core/analysis"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

// Document is one open trial.
type Document struct {
	Recording *analysis.Recording
	// Result is the newest one finished, or nil. While Pending, it is that of
	// an earlier review.
	Result *analysis.Result
	// Standing says that this is a static trial.
	Standing bool

	visit      *Visit
	laboratory *Laboratory
	review     analysis.Review // its own, without what it inherits
	requested  analysis.Review // as last analysed, with what it inherits
	analysed   analysis.Review // its own, as Result has it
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
	reviewed   bool // it was opened with a saved review
	search     setSearch
	compared   map[trialPair]bool // see person.same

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

// Review returns the review with every edit made so far, and with the visit's
// settings where it has none. Change it through an Editor.
func (d *Document) Review() analysis.Review { return d.inherit(d.own()) }

// Unsaved reports whether closing the trial would lose work.
func (d *Document) Unsaved() bool { return d.dirty && d.Recording.Path != "" }

// Pending reports whether a newer result is on its way.
func (d *Document) Pending() bool { return d.run != nil }

// Proposed reports whether the static trial is a proposal that was never confirmed.
func (d *Document) Proposed() bool { return d.proposed != "" && d.proposed == d.own().Static }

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

// OutdatedOpen reports whether the saved review holds work on an earlier
// version of the file, which the user has yet to take or leave.
func (d *Document) OutdatedOpen() bool {
	old := d.Recording.Outdated
	return old != nil && !d.settled && (len(old.Repairs)+len(old.Verdicts)+len(old.Remarks) > 0 || old.Events != nil || old.Crop != nil)
}
