package session

import (
	"errors"
	"fmt"
	"slices"

	"solidgait/core/analysis"
)

// Unsaved returns the trials whose closing would lose work.
func (s *Session) Unsaved() []*Document {
	return slices.DeleteFunc(slices.Clone(s.documents), func(d *Document) bool { return !d.Unsaved() })
}

// Save writes the reviews beside their trials, and if all went well calls done, which may be nil.
func (s *Session) Save(documents []*Document, done func()) {
	var problems []error
	for i, d := range documents {
		review := d.review
		s.write(func() error { return d.Recording.SaveReview(review) }, func(err error) {
			if err != nil {
				problems = append(problems, fmt.Errorf("the review of %s was not saved: %w", d.Name(), err))
			} else {
				d.kept, d.proposed = review, ""
				s.setReview(d, d.review)
				s.OnNotice("Saved " + analysis.ReviewPath(d.Recording.Path))
				s.emit(Trials)
			}
			switch {
			case i < len(documents)-1:
			case problems != nil:
				s.OnError(errors.Join(problems...))
			case done != nil:
				done()
			}
		})
	}
}

// Discard forgets the drafts of all unsaved work, before a deliberate exit.
func (s *Session) Discard() {
	for _, d := range s.documents {
		s.dropDraft(d)
	}
}

// keepDraft guards unsaved work against a crash.
func (s *Session) keepDraft(d *Document) {
	if !d.Unsaved() {
		s.dropDraft(d)
		return
	}
	review := d.review
	d.drafted = true
	s.write(func() error { return d.Recording.SaveDraft(s.drafts, review) }, s.draftDone)
}

func (s *Session) dropDraft(d *Document) {
	if d.drafted {
		d.drafted = false
		s.write(func() error { return d.Recording.DropDraft(s.drafts) }, s.draftDone)
	}
}

func (s *Session) draftDone(err error) {
	if err != nil {
		s.OnNotice("Unsaved work is not guarded against a crash: " + err.Error())
	}
}
