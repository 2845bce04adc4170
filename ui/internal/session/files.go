package session

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/atomicfile"
)

// opened is a recording with what was found beside it.
type opened struct {
	recording *analysis.Recording
	standing  bool
	reviewed  bool // it has a saved review, whose pairing stands
	proposed  string
	draft     *analysis.Review
	start     int // the frame to show first
}

// Open adds the trials in files and folders, shows the first walk among them
// and plays it. A file that cannot be read is reported and changes nothing.
func (s *Session) Open(paths []string, opt analysis.OpenOptions) {
	if len(paths) == 0 {
		return
	}
	var known, unmodelled []*analysis.Recording
	for _, d := range s.documents {
		known = append(known, d.Recording)
		if d.lacksStatic() {
			unmodelled = append(unmodelled, d.Recording)
		}
	}
	s.start("Opening "+filepath.Base(paths[0]), func(ctx context.Context, progress Progress) (func(), error) {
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
	o.start = firstFullFrame(r.Trial)
	if draft, ok := s.drafts.find(r); ok && !opt.IgnoreReview {
		o.draft = &draft
	}
	return o, nil
}

// firstFullFrame returns the first frame that shows nearly as many markers as
// any: a recording often starts before the subject has walked into view.
func firstFullFrame(t *trial.Trial) int {
	seen, most := make([]int, t.Frames), 0
	for _, m := range t.Markers {
		for f, p := range m.Pos {
			if !geom.IsGap(p) {
				seen[f]++
				most = max(most, seen[f])
			}
		}
	}
	return max(slices.IndexFunc(seen, func(n int) bool { return 10*n >= 9*most }), 0)
}

// pair proposes a static trial for each walk of the batch, and returns those
// that it finds for the trials that were open already and could not be modelled.
func pair(batch []opened, known, unmodelled []*analysis.Recording) map[*analysis.Recording]string {
	statics := slices.DeleteFunc(slices.Clone(known), func(r *analysis.Recording) bool { return !r.IsStatic() })
	for _, o := range batch {
		if o.standing {
			statics = append(statics, o.recording)
		}
	}
	for i, o := range batch {
		if review := o.recording.Review; !o.reviewed && review.Static == "" && len(review.Segments) == 0 {
			if static := o.recording.ProposeStatic(statics); static != nil {
				batch[i].proposed = static.Path
			}
		}
	}
	late := map[*analysis.Recording]string{}
	for _, r := range unmodelled {
		if static := r.ProposeStatic(statics); static != nil {
			late[r] = static.Path
		}
	}
	return late
}

func (d *Document) lacksStatic() bool {
	return d.Result != nil && d.Result.Problem != nil && d.review.Static == "" && len(d.undo)+len(d.redo) == 0
}

func (d *Document) propose(static string) {
	if static != "" {
		d.proposed, d.review.Static, d.kept.Static = static, static, static
	}
}

func (s *Session) add(batch []opened, late map[*analysis.Recording]string) {
	if len(batch) == 0 {
		return
	}
	var first *Document
	for _, d := range s.documents {
		if static := late[d.Recording]; static != "" && d.lacksStatic() {
			d.propose(static)
			s.analyse(d)
			first = d
		}
	}
	for _, o := range batch {
		if d := s.document(o); first == nil || first.Standing && !d.Standing {
			first = d
		}
	}
	s.halted = false
	if s.Held() && slices.Contains(s.documents, s.current) {
		s.emit(Trials)
		return
	}
	s.Show(first)
	s.Play(true)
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
		s.stop(old.run)
	}
	d := &Document{Recording: r, Standing: o.standing, review: r.Review, kept: r.Review, frame: o.start}
	d.propose(o.proposed)
	if o.draft != nil {
		if o.draft.Equal(d.kept) { // the work was to confirm this very proposal
			d.proposed, d.review, d.kept = "", r.Review, r.Review
		}
		d.undo = []step{{"Recover unsaved work", d.review}}
		d.review, d.dirty, d.drafted = *o.draft, true, true
		s.keepDraft(d) // takes it over from the window that left it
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
	s.start("Simulating a walk", func(context.Context, Progress) (func(), error) {
		demo := analysis.Demo()
		if adjust != nil {
			adjust(&demo.Review.Settings)
		}
		return func() { s.add([]opened{{recording: demo}}, nil) }, nil
	})
}

// ConfirmStatic turns a proposed pairing into the user's own, which is then work to save.
func (s *Session) ConfirmStatic() {
	if d := s.current; d != nil && d.Proposed() {
		d.proposed, d.kept.Static = "", d.Recording.Review.Static
		s.setReview(d, d.review)
		s.emit(Trials)
	}
}

// IsInput reports whether a path is one of the files that the open trials are read from.
func (s *Session) IsInput(path string) bool {
	return slices.ContainsFunc(s.documents, func(d *Document) bool {
		return atomicfile.Replaces(path, append(d.review.Files(), d.Recording.Path, analysis.ReviewPath(d.Recording.Path), s.bandsFile))
	})
}
