// Package session is the state behind the window: the open trials with their
// reviews and undo, the one cursor and selection, and the work in progress.
//
// It holds no widgets. Use it from one thread; work runs elsewhere and hands
// its outcome back through the function given to New.
package session

import (
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"
)

// Session is all that one window has open. It opens, analyses, shows and closes
// trials; its parts do the rest.
type Session struct {
	*notifier
	*trialList
	Jobs        *Jobs
	Player      *Player
	Selection   *Selection
	Comparison  *Comparison
	Uncertainty *Uncertainty
	WhatIf      *WhatIf
	Norms       *Norms
	Overlays    *Overlays
	Store       *Store
	Editor      *Editor
	Findings    *FindingEditor
	Events      *EventEditor
	Sets        *MarkerSets
	Visits      *Visits
	Laboratory  *Laboratory

	// OnOpened gets each file or folder that was asked for and gave a trial.
	OnOpened func(path string)
	// Modal reports whether the user is in the midst of a menu or a dialog about
	// the trial on show. One that finishes opening then does not take its place.
	Modal func() bool
}

// New returns an empty session. post must run a function on the session's
// thread, later and in order. Unsaved work is kept in the folder drafts,
// and confirmed marker sets and the laboratory's choices beside it.
func New(post func(func()), drafts string) *Session {
	n, trials := &notifier{OnError: func(error) {}, OnNotice: func(string) {}, post: post}, &trialList{}
	s := &Session{notifier: n, trialList: trials, OnOpened: func(string) {}, Modal: func() bool { return false }}
	s.Jobs = &Jobs{notifier: n, concluded: s.proceed}
	s.Visits = &Visits{notifier: n, session: s}
	s.Laboratory = &Laboratory{session: s, file: filepath.Join(filepath.Dir(drafts), "laboratory.json")}
	s.Player = &Player{notifier: n, trials: trials, speed: 1}
	s.Selection = &Selection{notifier: n, trials: trials, player: s.Player}
	s.Comparison = &Comparison{notifier: n, trials: trials, jobs: s.Jobs}
	s.Uncertainty, s.WhatIf = newUncertainty(n, trials, s.Jobs), newWhatIf(n, trials, s.Jobs)
	s.Norms = &Norms{notifier: n, jobs: s.Jobs}
	s.Overlays = &Overlays{notifier: n, trials: trials, analyse: s.analyse}
	s.Store = &Store{notifier: n, trials: trials, jobs: s.Jobs, OnRefused: func([]error, func()) {}, drafts: &draftStore{folder: drafts, held: map[string]*flock.Flock{}}}
	s.Editor = &Editor{n, trials, s.Store, s.Visits, s.analyse}
	s.Findings = &FindingEditor{n, trials, s.Selection, s.Editor}
	s.Events = &EventEditor{n, trials, s.Player, s.Editor}
	s.Sets = newMarkerSets(s, filepath.Join(filepath.Dir(drafts), "marker-sets"))
	return s
}

// Show makes a trial the current one; nil shows none.
func (s *Session) Show(d *Document) {
	if d == s.current {
		return
	}
	s.current = d
	s.Visits.turnTo(s.Visits.conditionOf(d))
	s.Selection.reset()
	s.Player.reset()
	if d != nil && d.Result == nil && d.run == nil {
		s.analyse(d)
	}
	s.Comparison.recompare()
	s.Overlays.emitShown(^Work)
}

// Close drops a trial with its unsaved work.
func (s *Session) Close(d *Document) {
	i := slices.Index(s.documents, d)
	if i < 0 {
		return
	}
	s.Jobs.stop(d.run)
	s.Store.dropDraft(d)
	s.documents = slices.Delete(s.documents, i, i+1)
	s.Visits.closed(d)
	switch {
	case d != s.current:
		s.emit(Trials | References)
	case len(s.documents) == 0:
		s.Show(nil)
	default:
		s.Show(s.documents[min(i, len(s.documents)-1)])
	}
	s.proceed()
}

// proceed starts the work that was waiting for other work.
func (s *Session) proceed() {
	s.Visits.refresh()
	s.analyseNext()
}

// Idle reports whether all work and all writing is done.
func (s *Session) Idle() bool { return len(s.Jobs.running) == 0 && s.Store.writes == 0 }

// Flush waits until the reviews and drafts are on disk, and each export is whole or gone.
func (s *Session) Flush() {
	s.Jobs.exports.Wait()
	s.Store.awaitWrites()
}

// Shutdown is for when the window has gone. It stops every job without telling
// anyone, and waits until the reviews and drafts are on disk.
func (s *Session) Shutdown() {
	for _, j := range s.Jobs.running {
		j.cancel()
	}
	s.Store.awaitWrites()
	s.Store.drafts.close()
}
