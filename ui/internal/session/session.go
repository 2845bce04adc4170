// Package session is the state behind the window: the open trials with their
// reviews and undo, the one cursor and selection, and the work in progress.
//
// It holds no widgets. Use it from one thread; work runs elsewhere and hands
// its outcome back through the function given to New.
package session

import (
	"context"
	"slices"

	"github.com/gofrs/flock"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/viewer"
)

// Change is a set of things that have changed.
type Change uint

// The changes.
const (
	Trials   Change = 1 << iota // the list, a review, or whether one is saved
	Shown                       // the trial on show is another, or is read another way
	Result                      // the result on show
	Cursor                      // the current frame
	Playback                    // playing or not, and the speed
	Selected                    // the marker, segment, finding or stretch of frames
	Zoom                        // the frames in view
	Compared                    // the estimators compared, or one of their solutions
	Backdrop                    // the normal bands or the overlaid trials
	Work                        // the jobs in progress
)

// Has reports whether c holds any of the given changes.
func (c Change) Has(changes Change) bool { return c&changes != 0 }

// Session is all that one window has open.
type Session struct {
	// OnError gets what went wrong, and OnNotice a sentence on what was done.
	OnError  func(error)
	OnNotice func(string)
	// OnRefused gets why reviews cannot be saved beside their trials, and the
	// function that saves them in the user's own folder.
	OnRefused func(refusals []error, save func())
	// OnOpened gets each file or folder that was asked for and gave a trial.
	OnOpened func(path string)
	// Held reports whether the user is in the midst of a menu or a dialog about
	// the trial on show. One that finishes opening then does not take its place.
	Held func() bool

	post      func(func())
	drafts    *draftStore
	listeners []func(Change)

	documents []*Document
	current   *Document
	shown     person // whose trial that is
	bands     *gait.Bands
	bandsFile string

	selection viewer.Selection
	finding   *quality.Finding
	stretch   *trial.Span

	player
	comparison
	workers
}

// New returns an empty session. post must run a function on the session's
// thread, later and in order. Unsaved work is kept in the folder drafts.
func New(post func(func()), drafts string) *Session {
	return &Session{
		OnError: func(error) {}, OnNotice: func(string) {}, OnOpened: func(string) {},
		Held: func() bool { return false }, post: post, player: player{speed: 1},
		OnRefused: func([]error, func()) {}, drafts: &draftStore{folder: drafts, held: map[string]*flock.Flock{}},
	}
}

// Listen has f called after any of the given changes, with all that changed.
func (s *Session) Listen(changes Change, f func(Change)) {
	s.listeners = append(s.listeners, func(c Change) {
		if c.Has(changes) {
			f(c)
		}
	})
}

func (s *Session) emit(c Change) {
	for _, f := range s.listeners {
		f(c)
	}
}

// Documents returns the open trials in the order of opening.
func (s *Session) Documents() []*Document { return s.documents }

// Current returns the trial on show, or nil.
func (s *Session) Current() *Document { return s.current }

// Result returns the result on show, or nil while there is none.
func (s *Session) Result() *analysis.Result {
	if s.current == nil {
		return nil
	}
	return s.current.Result
}

// Modelled is Result, but nil for a trial that cannot be modelled.
func (s *Session) Modelled() *analysis.Result {
	if r := s.Result(); r != nil && r.Problem == nil {
		return r
	}
	return nil
}

// Trial returns the markers on show, which are there before the result is; or nil.
func (s *Session) Trial() *trial.Trial {
	if s.current == nil {
		return nil
	}
	return s.current.trial()
}

// Show makes a trial the current one; nil shows none.
func (s *Session) Show(d *Document) {
	if d == s.current {
		return
	}
	s.current, s.selection, s.finding, s.stretch = d, viewer.Selection{}, nil, nil
	s.playing = s.playing && d != nil
	s.restartClock()
	if d != nil && d.Result == nil && d.run == nil {
		s.analyse(d)
	}
	s.recompare()
	s.emitShown(^Work)
}

// Close drops a trial with its unsaved work.
func (s *Session) Close(d *Document) {
	i := slices.Index(s.documents, d)
	if i < 0 {
		return
	}
	s.stop(d.run)
	s.dropDraft(d)
	s.documents = slices.Delete(s.documents, i, i+1)
	switch {
	case d != s.current:
		s.emit(Trials | Backdrop)
	case len(s.documents) == 0:
		s.Show(nil)
	default:
		s.Show(s.documents[min(i, len(s.documents)-1)])
	}
	s.catchUp()
}

// Selection returns the selected marker or segment.
func (s *Session) Selection() viewer.Selection { return s.selection }

// Select selects a marker or a segment, in place of any finding.
func (s *Session) Select(selection viewer.Selection) {
	s.selection, s.finding = selection, nil
	s.emit(Selected)
}

// Finding returns the finding that was last jumped to, while it is selected.
func (s *Session) Finding() (quality.Finding, bool) {
	if s.finding == nil {
		return quality.Finding{}, false
	}
	return *s.finding, true
}

// Jump pauses on the first frame of a finding and selects what it concerns.
func (s *Session) Jump(f quality.Finding) {
	s.selection, s.finding, s.stretch = viewer.Selection{Segment: f.Segment}, &f, nil
	if len(f.Markers) > 0 {
		s.selection.Marker = f.Markers[0]
	}
	s.Scrub(f.Span.First)
	s.emit(Selected)
}

// NextFlag jumps to the next standing finding, or with −1 to the one before.
func (s *Session) NextFlag(direction int) {
	r := s.Modelled()
	if r == nil {
		return
	}
	if f, ok := r.NextFlag(s.Frame(), direction); ok {
		s.Jump(f)
		s.OnNotice(f.Sentence(r.Trial.FirstFrame))
	} else {
		s.OnNotice("This trial has no flags.")
	}
}

// Stretch returns the frames that the user has marked out, if any.
func (s *Session) Stretch() (trial.Span, bool) {
	if s.stretch == nil {
		return trial.Span{}, false
	}
	return *s.stretch, true
}

// MarkOut marks the frames between two indices, in either order.
func (s *Session) MarkOut(a, b int) {
	a, b = s.clamp(a), s.clamp(b)
	s.stretch = &trial.Span{First: min(a, b), Last: max(a, b)}
	s.emit(Selected)
}

// Deselect selects nothing and marks no frames.
func (s *Session) Deselect() {
	s.stretch = nil
	s.Select(viewer.Selection{})
}

// Bands returns the normal bands that are loaded, or nil.
func (s *Session) Bands() *gait.Bands { return s.bands }

// LoadBands reads normal bands and then calls done. An empty path removes them.
func (s *Session) LoadBands(path, speed string, done func()) {
	s.stop(s.loadingBands)
	s.loadingBands = s.start("Reading normal bands", func(context.Context, Progress) (finish func(), err error) {
		var bands *gait.Bands
		if path != "" {
			bands, err = analysis.ReadBands(path, speed)
		}
		return func() {
			s.bands, s.bandsFile = bands, path
			done()
			s.emit(Backdrop)
		}, err
	})
}
