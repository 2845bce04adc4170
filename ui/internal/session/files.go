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
	"solidgait/core/visit"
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

// intake is one opening, while it is read away from the session's thread.
type intake struct {
	cache    visit.Cache
	drafts   *draftStore
	known    []*analysis.Recording
	batch    []opened
	visits   []*foundVisit
	problems []error
}

// Open adds the trials and visits in files and folders, shows the first walk among
// them and plays it. A file that cannot be read is reported and changes nothing.
func (s *Session) Open(paths []string, opt analysis.OpenOptions) {
	if len(paths) == 0 {
		return
	}
	recording := func(d *Document) *analysis.Recording { return d.Recording }
	in := &intake{cache: visit.Cache{Options: opt}, drafts: s.Store.drafts, known: list.Map(s.documents, recording)}
	unmodelled := list.Map(list.Keep(s.documents, (*Document).lacksStatic), recording)
	s.Jobs.start("Opening "+filepath.Base(paths[0]), func(ctx context.Context, progress Progress) (func(), error) {
		drafts, paths := in.drafts.neverSaved(paths)
		files, problems := analysis.FindTrials(slices.DeleteFunc(slices.Clone(paths), visit.IsFile))
		for i, file := range files {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			progress(i, len(files))
			problems = append(problems, in.read(file))
		}
		if err := in.findVisits(ctx, paths, drafts); err != nil {
			return nil, err
		}
		late := in.pair(unmodelled)
		return func() {
			s.add(in.batch, in.visits, late)
			for _, path := range paths {
				if abs, err := filepath.Abs(path); err == nil && in.gave(abs) {
					s.OnOpened(abs)
				}
			}
			if err := errors.Join(append(problems, in.problems...)...); err != nil {
				s.OnError(err)
			}
		}, nil
	})
}

// gave reports whether a file or folder gave a trial or a visit.
func (in *intake) gave(path string) bool {
	return slices.ContainsFunc(in.batch, func(o opened) bool { return within(path, o.recording.Path) }) ||
		slices.ContainsFunc(in.visits, func(f *foundVisit) bool { return f.onDisk && within(path, f.File) })
}

func within(folder, path string) bool {
	rel, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(rel)
}

// read adds a trial to the batch, once. It takes a known recording as it is, unless
// its file has changed.
func (in *intake) read(path string) error {
	path, err := filepath.Abs(path)
	if err != nil || slices.ContainsFunc(in.batch, func(o opened) bool { return o.recording.Path == path }) {
		return err
	}
	known, opt := in.known, in.cache.Options
	r, err := in.cache.Recording(path)
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(known, func(k *analysis.Recording) bool { return k.Path == r.Path && k.Hash == r.Hash }); i >= 0 {
		r = known[i]
	}
	_, unreviewed := os.Stat(r.ReviewFile())
	o := opened{recording: r, standing: r.IsStatic(), reviewed: unreviewed == nil && !opt.IgnoreReview && r.ReviewErr == nil}
	o.inView = quality.InView(r.Trial)
	if draft, ok := in.drafts.find(r); ok && !opt.IgnoreReview {
		o.draft = &draft
	}
	in.batch = append(in.batch, o)
	return nil
}

// pair seeks a static trial for each walk of the batch, and returns those that
// it finds for the trials that were open already and could not be modelled.
func (in *intake) pair(unmodelled []*analysis.Recording) map[*analysis.Recording]analysis.Pairing {
	batch, statics := in.batch, list.Keep(in.known, (*analysis.Recording).IsStatic)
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
			batch[i].pairing = in.pairWalk(o.recording, statics)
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
	return d.Result != nil && d.Result.Problem != nil && d.Review().Static == "" && len(d.undo)+len(d.redo) == 0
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

func (s *Session) add(batch []opened, visits []*foundVisit, late map[*analysis.Recording]analysis.Pairing) {
	if len(batch) == 0 {
		s.Visits.adopt(visits)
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
	s.Visits.adopt(visits)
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
	d.reviewed, d.laboratory = o.reviewed, s.Laboratory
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

// Simulating is the title of the work that OpenDemo starts.
const Simulating = "Simulating a walk"

// OpenDemo shows the simulated walk, with its settings adjusted if adjust is not nil.
func (s *Session) OpenDemo(adjust func(*analysis.Settings)) {
	s.Jobs.start(Simulating, func(context.Context, Progress) (func(), error) {
		demo := analysis.Demo()
		if adjust != nil {
			adjust(&demo.Review.Settings)
		}
		return func() { s.add([]opened{{recording: demo, inView: quality.InView(demo.Trial)}}, nil, nil) }, nil
	})
}

// IsInput reports whether a path is one of the files that the open trials are read from.
func (s *Session) IsInput(path string) bool {
	return slices.ContainsFunc(s.documents, func(d *Document) bool {
		return atomicfile.Replaces(path, append(d.Recording.Inputs(d.Review().Settings), s.Norms.file, s.Laboratory.file))
	}) || slices.ContainsFunc(s.Visits.open, func(v *Visit) bool { return v.onDisk && atomicfile.Replaces(path, v.Inputs()) })
}
