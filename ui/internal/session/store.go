package session

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"solidgait/core/analysis"
	"solidgait/internal/atomicfile"
	"solidgait/internal/panics"
)

// Store saves reviews, and keeps drafts of those that are unsaved.
type Store struct {
	*notifier
	// OnRefused gets why reviews cannot be saved beside their trials, and the
	// function that saves them in the user's own folder.
	OnRefused func(refusals []error, save func())

	trials  *trialList
	jobs    *Jobs
	drafts  *draftStore
	written chan struct{} // closed when the last write queued is done
	writes  int           // queued and not yet reported
}

// Save writes the reviews beside their trials, and if all went well calls done,
// which may be nil. Where a folder refuses, it goes on through OnRefused.
func (s *Store) Save(documents []*Document, done func()) { s.save(documents, saveReview, done) }

// saveReview does not ask twice: a review that is in the user's own folder stays
// there while its trial's folder refuses it.
func saveReview(r *analysis.Recording, review analysis.Review) error {
	err := r.SaveReview(review)
	if atomicfile.Refused(err) && r.ReviewFile() != analysis.ReviewPath(r.Path) {
		return r.SaveOwnReview(review)
	}
	return err
}

func (s *Store) save(documents []*Document, put func(*analysis.Recording, analysis.Review) error, done func()) {
	var problems, refusals []error
	var refused []*Document
	for i, d := range documents {
		d.review = d.own()
		review, path := d.review, ""
		s.write(func() error {
			err := put(d.Recording, review)
			path = d.Recording.ReviewFile()
			return err
		}, func(err error) {
			if err != nil {
				err = fmt.Errorf("the review of %s was not saved: %w", d.Name(), err)
			}
			switch {
			case err == nil:
				d.kept, d.proposed, d.reviewed = review, "", true
				s.setReview(d, d.review)
				s.OnNotice("Saved " + path)
				s.emit(Trials)
			case atomicfile.Refused(err):
				refusals, refused = append(refusals, err), append(refused, d)
			default:
				problems = append(problems, err)
			}
			if i == len(documents)-1 {
				s.concludeSave(problems, refusals, refused, done)
			}
		})
	}
}

func (s *Store) concludeSave(problems, refusals []error, refused []*Document, done func()) {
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
func (s *Store) Discard() {
	for _, d := range s.trials.documents {
		s.dropDraft(d)
	}
}

// keepDraft guards unsaved work against a crash.
func (s *Store) keepDraft(d *Document) {
	if !d.Unsaved() {
		s.dropDraft(d)
		return
	}
	review := d.review
	d.drafted = true
	s.write(func() error { return s.drafts.save(d.Recording, review) }, s.draftDone)
}

func (s *Store) dropDraft(d *Document) {
	if d.drafted {
		d.drafted = false
		s.write(func() error { return s.drafts.drop(d.Recording.Path) }, s.draftDone)
	}
}

func (s *Store) draftDone(err error) {
	if err != nil {
		s.OnNotice("Unsaved work is not guarded against a crash: " + err.Error())
	}
}

func (s *Store) setReview(d *Document, review analysis.Review) {
	if review.Events != d.review.Events {
		d.events = nil
	}
	d.review, d.dirty, d.mustModel = review, !review.Equal(d.kept), false
	s.keepDraft(d)
}

// FindRecoverable calls offer with the work that earlier windows left unsaved, if
// there is any. It passes over the trials in the paths that are being opened,
// which bring their own.
func (s *Store) FindRecoverable(opening []string, offer func([]Draft)) {
	s.jobs.start("Looking for unsaved work", func(context.Context, Progress) (func(), error) {
		found := slices.DeleteFunc(s.drafts.recoverable(), func(l Draft) bool {
			return l.Problem == nil && slices.ContainsFunc(opening, func(path string) bool {
				abs, err := filepath.Abs(path)
				return err == nil && within(abs, l.Trial)
			})
		})
		if len(found) == 0 {
			return nil, nil
		}
		return func() { offer(found) }, nil
	})
}

// DiscardRecoverable deletes work that FindRecoverable offered, except on trials that have since recovered it.
func (s *Store) DiscardRecoverable(drafts []Draft) {
	for _, l := range drafts {
		s.write(func() error {
			if !s.drafts.left(l.Trial) {
				return nil
			}
			return s.drafts.drop(l.Trial)
		}, func(err error) {
			if err != nil {
				s.OnError(err)
			}
		})
	}
}

// write runs op after the writes queued before it, so that a draft never
// outlives the save that follows it.
func (s *Store) write(op func() error, done func(error)) {
	earlier, written := s.written, make(chan struct{})
	s.written = written
	s.writes++
	go func() {
		defer close(written)
		if earlier != nil {
			<-earlier
		}
		err := panics.Catch("Saving", op)
		s.post(func() {
			s.writes--
			done(err)
		})
	}()
}

func (s *Store) awaitWrites() {
	if s.written != nil {
		<-s.written
	}
}
