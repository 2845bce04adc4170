package session

import (
	"errors"
	"fmt"
	"slices"

	"solidgait/core/analysis"
	"solidgait/internal/atomicfile"
)

// Unsaved returns the trials whose closing would lose work.
func (s *Session) Unsaved() []*Document {
	return slices.DeleteFunc(slices.Clone(s.documents), func(d *Document) bool { return !d.Unsaved() })
}

// Save writes the reviews beside their trials, and if all went well calls done,
// which may be nil. Where a folder refuses, it goes on through OnRefused.
func (s *Session) Save(documents []*Document, done func()) { s.save(documents, saveReview, done) }

// saveReview does not ask twice: a review that is in the user's own folder stays
// there while its trial's folder refuses it.
func saveReview(r *analysis.Recording, review analysis.Review) error {
	err := r.SaveReview(review)
	if atomicfile.Refused(err) && r.ReviewFile() != analysis.ReviewPath(r.Path) {
		return r.SaveOwnReview(review)
	}
	return err
}

func (s *Session) save(documents []*Document, put func(*analysis.Recording, analysis.Review) error, done func()) {
	var problems, refusals []error
	var refused []*Document
	for i, d := range documents {
		review, path := d.review, ""
		s.write(func() error {
			err := put(d.Recording, review)
			path = d.Recording.ReviewFile()
			return err
		}, func(err error) {
			if err == nil {
				d.kept, d.proposed = review, ""
				s.setReview(d, d.review)
				s.OnNotice("Saved " + path)
				s.emit(Trials)
			} else if err = fmt.Errorf("the review of %s was not saved: %w", d.Name(), err); atomicfile.Refused(err) {
				refusals, refused = append(refusals, err), append(refused, d)
			} else {
				problems = append(problems, err)
			}
			if i == len(documents)-1 {
				s.concludeSave(problems, refusals, refused, done)
			}
		})
	}
}

func (s *Session) concludeSave(problems, refusals []error, refused []*Document, done func()) {
	if problems != nil {
		s.OnError(errors.Join(problems...))
		done = nil
	}
	if refused != nil {
		s.OnRefused(refusals, func() { s.save(refused, saveOwnReview, done) })
	} else if done != nil {
		done()
	}
}

// saveOwnReview hides that a failure is a refusal, as no third place is on offer.
func saveOwnReview(r *analysis.Recording, review analysis.Review) error {
	if err := r.SaveOwnReview(review); err != nil {
		return errors.New(err.Error())
	}
	return nil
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
	s.write(func() error { return s.drafts.save(d.Recording, review) }, s.draftDone)
}

func (s *Session) dropDraft(d *Document) {
	if d.drafted {
		d.drafted = false
		s.write(func() error { return s.drafts.drop(d.Recording.Path) }, s.draftDone)
	}
}

func (s *Session) draftDone(err error) {
	if err != nil {
		s.OnNotice("Unsaved work is not guarded against a crash: " + err.Error())
	}
}
