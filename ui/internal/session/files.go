package session

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/atomicfile"
	"solidgait/internal/list"
)

// opened is a recording with what was found beside it.
type opened struct {
	recording *analysis.Recording
	standing  bool
	reviewed  bool // it has a saved review, whose pairing stands
	pairing   analysis.Pairing
	draft     *analysis.Review
	inView    trial.Span
}

// Open adds the trials in files and folders, shows the first walk among them
// and plays it. A file that cannot be read is reported and changes nothing.
func (s *Session) Open(paths []string, opt analysis.OpenOptions) {
	if len(paths) == 0 {
		return
	}
	recording := func(d *Document) *analysis.Recording { return d.Recording }
	known := list.Map(s.documents, recording)
	unmodelled := list.Map(list.Keep(s.documents, (*Document).lacksStatic), recording)
	s.Jobs.start("Opening "+filepath.Base(paths[0]), func(ctx context.Context, progress Progress) (func(), error) {
		var batch []opened
		var asked []string
		files, problems := analysis.FindTrials(paths)
		for i, file := range files {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			progress(i, len(files))
			if o, err := s.read(file, opt, known); err != nil {
				problems = append(problems, err)
			} else {
				batch = append(batch, o)
			}
		}
		for _, path := range paths {
			if abs, err := filepath.Abs(path); err == nil && slices.ContainsFunc(batch, func(o opened) bool { return within(abs, o.recording.Path) }) {
				asked = append(asked, abs)
			}
		}
		late := pair(batch, known, unmodelled)
		return func() {
			s.add(batch, late)
			for _, path := range asked {
				s.OnOpened(path)
			}
			if len(problems) > 0 {
				s.OnError(errors.Join(problems...))
			}
		}, nil
	})
}

func within(folder, path string) bool {
	rel, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(rel)
}

// read may run on any goroutine. It returns a known recording as it is, unless
// its file has changed.
func (s *Session) read(path string, opt analysis.OpenOptions, known []*analysis.Recording) (opened, error) {
	r, err := analysis.Open(path, opt)
	if err != nil {
		return opened{}, err
	}
	if i := slices.IndexFunc(known, func(k *analysis.Recording) bool { return k.Path == r.Path && k.Hash == r.Hash }); i >= 0 {
		r = known[i]
	}
	_, unreviewed := os.Stat(r.ReviewFile())
	o := opened{recording: r, standing: r.IsStatic(), reviewed: unreviewed == nil && !opt.IgnoreReview && r.ReviewErr == nil}
	o.inView = quality.InView(r.Trial)
	if draft, ok := s.Store.drafts.find(r); ok && !opt.IgnoreReview {
		o.draft = &draft
	}
	return o, nil
}

// pair seeks a static trial for each walk of the batch, and returns those that
// it finds for the trials that were open already and could not be modelled.
func pair(batch []opened, known, unmodelled []*analysis.Recording) map[*analysis.Recording]analysis.Pairing {
	statics := list.Keep(known, (*analysis.Recording).IsStatic)
	for _, o := range batch {
		if o.standing && !slices.Contains(statics, o.recording) {
			statics = append(statics, o.recording)
		}
	}
	if len(statics) == 0 {
		return nil
	}
	for i, o := range batch {
		if review := o.recording.Review; !o.reviewed && !o.standing && review.Static == "" && len(review.Segments) == 0 {
			batch[i].pairing = o.recording.PairStatic(statics)
		}
	}
	late := map[*analysis.Recording]analysis.Pairing{}
	for _, r := range unmodelled {
		if pairing := r.PairStatic(statics); pairing.Static != nil {
			late[r] = pairing
		}
	}
	return late
}

func (d *Document) lacksStatic() bool {
	return d.Result != nil && d.Result.Problem != nil && d.review.Static == "" && len(d.undo)+len(d.redo) == 0
}

func (d *Document) propose(pairing analysis.Pairing) {
	d.pairing = pairing
	if pairing.Static != nil {
		static := pairing.Static.Path
		d.proposed, d.review.Static, d.kept.Static = static, static, static
	}
}

// pairingNotes returns the notes of the search for a static trial, while a review keeps its outcome.
func (d *Document) pairingNotes(review analysis.Review) []note.Note {
	found := ""
	if d.pairing.Static != nil {
		found = d.pairing.Static.Path
	}
	if review.Static != found {
		return nil
	}
	return d.pairing.Notes
}

func (s *Session) add(batch []opened, late map[*analysis.Recording]analysis.Pairing) {
	if len(batch) == 0 {
		return
	}
	var first *Document
	for _, d := range s.documents {
		if pairing, found := late[d.Recording]; found && d.lacksStatic() {
			d.propose(pairing)
			s.analyse(d)
			first = d
		}
	}
	for _, o := range batch {
		if d := s.document(o); first == nil || first.Standing && !d.Standing {
			first = d
		}
	}
	s.Jobs.halted = false
	if s.Modal() && slices.Contains(s.documents, s.current) {
		s.emit(Trials)
		return
	}
	s.Show(first)
	s.Player.Play(true)
	for _, d := range slices.Clone(s.documents) {
		if d.Recording.Path == "" && d != first && !d.dirty { // the demo makes way
			s.Close(d)
		}
	}
	s.emit(Trials)
}

// document returns the open trial for a recording, adding it if it is new. A
// file that has changed takes the place of its earlier self, unless that has unsaved work.
func (s *Session) document(o opened) *Document {
	r := o.recording
	i := slices.IndexFunc(s.documents, func(d *Document) bool { return d.Recording.Path == r.Path })
	if i >= 0 {
		old := s.documents[i]
		if old.Recording.Hash == r.Hash {
			return old
		}
		if old.dirty {
			s.OnError(fmt.Errorf("%s has changed on disk, but is open with unsaved work; save or close it, then open it again", old.Name()))
			return old
		}
		s.Jobs.stop(old.run)
	}
	d := &Document{Recording: r, Standing: o.standing, review: r.Review, kept: r.Review, frame: o.inView.First, inView: o.inView, compared: map[trialPair]bool{}}
	d.reviewed = o.reviewed
	d.propose(o.pairing)
	if o.draft != nil {
		if o.draft.Equal(d.kept) { // the work was to confirm this very proposal
			d.proposed, d.review, d.kept = "", r.Review, r.Review
		}
		d.undo = []step{{"Recover unsaved work", d.review}}
		d.review, d.dirty, d.drafted = *o.draft, true, true
		s.Store.keepDraft(d) // takes it over from the window that left it
	}
	if i >= 0 {
		s.documents[i] = d
	} else {
		s.documents = append(s.documents, d)
	}
	return d
}

// Recovered reports whether the last edit is the unsaved work of a run that ended early.
func (d *Document) Recovered() bool { return d.dirty && d.Undoable() == "Recover unsaved work" }

// OpenDemo shows the simulated walk, with its settings adjusted if adjust is not nil.
func (s *Session) OpenDemo(adjust func(*analysis.Settings)) {
	s.Jobs.start("Simulating a walk", func(context.Context, Progress) (func(), error) {
		demo := analysis.Demo()
		if adjust != nil {
			adjust(&demo.Review.Settings)
		}
		return func() { s.add([]opened{{recording: demo, inView: quality.InView(demo.Trial)}}, nil) }, nil
	})
}

// IsInput reports whether a path is one of the files that the open trials are read from.
func (s *Session) IsInput(path string) bool {
	return slices.ContainsFunc(s.documents, func(d *Document) bool {
		return atomicfile.Replaces(path, append(d.Recording.Inputs(d.review.Settings), s.Norms.file))
	})
}
