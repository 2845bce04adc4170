package session

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/internal/list"
)

// Proposal is what geometry and movement make of markers whose labels do not
// settle their roles. Nothing is computed from it until it is confirmed.
type Proposal struct {
	Roles *model.Assignment // nil if nothing was found
	// Err says why it can only be adjusted, and not confirmed as it stands.
	Err error
	// Outgrown says that a remembered set has these labels, and does not fit.
	Outgrown bool
	Pairing  analysis.Pairing // the static trial that was found with it
}

// setSearch is how far a trial has come in finding its marker set.
type setSearch struct {
	proposal *Proposal
	job      *job
	recalled bool   // the remembered sets have been tried
	adopted  string // the one that was applied unasked
	outgrown bool
}

// Proposal returns the roles that wait to be confirmed, or nil.
func (d *Document) Proposal() *Proposal {
	if d == nil || !d.unlabelled() {
		return nil
	}
	return d.search.proposal
}

// unlabelled reports whether the labels keep the trial from being modelled.
func (d *Document) unlabelled() bool {
	r := d.Result
	return r != nil && (errors.Is(r.Problem, model.ErrUnknownLabels) || errors.Is(r.Problem, model.ErrDoubtfulRole))
}

// setNotes says that a review's marker set is a remembered one.
func (d *Document) setNotes(review analysis.Review) []note.Note {
	if review.MarkerSet == "" || review.MarkerSet != d.search.adopted {
		return nil
	}
	return []note.Note{note.New(note.ForTheRecord, recognisedWords)}
}

const recognisedWords = "The markers are recognised as a set that you confirmed, and the geometry agrees."

// MarkerSets proposes roles, and remembers those that the user confirms.
type MarkerSets struct {
	session *Session
	folder  setFolder
	known   []confirmedSet
}

func newMarkerSets(s *Session, folder string) *MarkerSets {
	m := &MarkerSets{session: s, folder: setFolder(folder)}
	m.known, _ = m.folder.read() // the user is told when a set cannot be added to it
	return m
}

// seeker holds what a search needs off the session's thread.
type seeker struct {
	recording *analysis.Recording
	review    analysis.Review
	statics   []*analysis.Recording
}

func (m *MarkerSets) seeker(d *Document) seeker {
	standing := list.Keep(m.session.documents, func(o *Document) bool { return o.Standing && !d.Standing })
	return seeker{d.Recording, d.review, list.Map(standing, func(o *Document) *analysis.Recording { return o.Recording })}
}

// with returns the recording as if saved with another review, to seek its static trial.
func (k seeker) with(review analysis.Review) *analysis.Recording {
	return &analysis.Recording{Path: k.recording.Path, Trial: k.recording.Trial, Review: review}
}

// under returns the review with a marker set, and if it has no static trial with the one that then fits.
func (k seeker) under(set string) (review analysis.Review, pairing analysis.Pairing) {
	review = k.review.Clone()
	review.MarkerSet, review.Segments = set, nil
	if review.Static == "" && len(k.statics) > 0 {
		pairing = k.with(review).PairStatic(k.statics)
	}
	if pairing.Static != nil {
		review.Static = pairing.Static.Path
	}
	return review, pairing
}

// doubted returns the markers whose roles under a review the geometry contradicts.
func (k seeker) doubted(review analysis.Review) (labels []string, err error) {
	roles, err := k.recording.Markers(review)
	if err != nil {
		return nil, err
	}
	for _, p := range roles.Markers {
		if p.Doubtful {
			labels = append(labels, cmp.Or(p.Label, p.StaticLabel))
		}
	}
	return labels, nil
}

// fits reports whether a set models the trial, with no doubt that the user has not overruled.
func (k seeker) fits(ctx context.Context, set confirmedSet) (analysis.Pairing, bool) {
	review, pairing := k.under(set.Path)
	doubted, err := k.doubted(review)
	if err != nil || slices.ContainsFunc(doubted, func(label string) bool { return !slices.Contains(set.Doubted, label) }) {
		return pairing, false
	}
	r, err := k.recording.Run(ctx, review)
	return pairing, err == nil && r.Problem == nil
}

func (k seeker) propose() *Proposal {
	review, pairing := k.under(model.InferredSet)
	p := &Proposal{Pairing: pairing}
	// The set is to know the static trial's labels even where the walk keeps its stored calibration.
	if review.Static == "" {
		if static := k.with(review).ProposeStatic(k.statics); static != nil {
			review.Static = static.Path
		}
	}
	if p.Roles, p.Err = k.recording.Markers(review); p.Roles == nil {
		p.Roles, _ = k.recording.Markers(k.review) // what the labels say; the result's problem is its doubt
	}
	return p
}

// candidates returns the remembered sets that may be a trial's. One that was
// saved with angles keeps them.
func (m *MarkerSets) candidates(d *Document) []confirmedSet {
	if d.search.recalled || d.Recording.Path == "" || d.Review().MarkerSet != "" || d.review.Segments != nil || d.reviewed && d.Result.Problem == nil {
		return nil
	}
	key := labelsKey(d.Recording.Trial)
	return list.Keep(m.known, func(set confirmedSet) bool {
		return slices.Contains(set.Labels, key) || d.unlabelled() && set.Folder == filepath.Dir(d.Recording.Path)
	})
}

// consider tries the remembered sets on a trial with a fresh result, and failing those makes a proposal.
func (m *MarkerSets) consider(d *Document) {
	s := m.session
	s.Jobs.stop(d.search.job)
	d.search.proposal = nil
	candidates, unlabelled, k := m.candidates(d), d.unlabelled(), m.seeker(d)
	if len(candidates) == 0 && !unlabelled {
		return
	}
	ifCurrent := func(finish func()) func() {
		return func() {
			if slices.Contains(s.documents, d) && d.review.Equal(k.review) {
				d.search.recalled = true
				finish()
			}
		}
	}
	d.search.job = s.Jobs.start("Finding the markers' roles in "+d.Name(), func(ctx context.Context, _ Progress) (func(), error) {
		var proposal *Proposal
		for _, set := range candidates {
			pairing, fits := k.fits(ctx, set)
			if fits && unlabelled && pairing.Static == nil && pairing.Notes != nil {
				// The static trial may be numbered otherwise than on the day of the set.
				proposal = cmp.Or(proposal, k.propose())
				fits = proposal.Pairing.Static == nil
			}
			if fits {
				return ifCurrent(func() { m.adopt(d, set.Path, pairing) }), nil
			}
		}
		if unlabelled && proposal == nil {
			proposal = k.propose()
		}
		return ifCurrent(func() { m.offer(d, proposal, len(candidates) > 0) }), nil
	})
}

func (m *MarkerSets) offer(d *Document, proposal *Proposal, outgrown bool) {
	d.search.outgrown = d.search.outgrown || outgrown
	if proposal == nil {
		return
	}
	d.search.proposal, proposal.Outgrown = proposal, d.search.outgrown
	if d == m.session.current {
		m.session.Player.Play(false) // names cannot be read on moving markers
		m.session.emit(Trials | Selected)
	}
}

// adopt applies a remembered set, which like a proposed static trial is no work to save.
func (m *MarkerSets) adopt(d *Document, path string, pairing analysis.Pairing) {
	d.review.MarkerSet, d.kept.MarkerSet, d.search.adopted = path, path, path
	if d.review.Static == "" {
		d.propose(pairing)
	}
	m.session.analyse(d)
	if d == m.session.current {
		m.session.OnNotice(recognisedWords)
	}
}

// Confirm takes the current trial's proposal as its marker set; see Use.
func (m *MarkerSets) Confirm() {
	d := m.session.current
	if p := d.Proposal(); p != nil && p.Err == nil {
		m.use(d, func() (string, error) { return m.folder.keep(*p.Roles.Set) })
	}
}

// Use gives the current trial the marker set in a file. It is remembered for
// every trial of its folder or with its labels whose geometry agrees.
func (m *MarkerSets) Use(path string) {
	m.use(m.session.current, func() (string, error) { return path, nil })
}

func (m *MarkerSets) use(d *Document, file func() (string, error)) {
	s, k := m.session, m.seeker(d)
	s.Jobs.start("Applying the marker set", func(context.Context, Progress) (func(), error) {
		path, err := file()
		if err != nil {
			return nil, err
		}
		review, pairing := k.under(path)
		set := confirmedSet{Path: path, Folder: filepath.Dir(k.recording.Path), Labels: []string{labelsKey(k.recording.Trial)}}
		if i := slices.IndexFunc(k.statics, func(r *analysis.Recording) bool { return r.Path == review.Static }); i >= 0 {
			set.Labels = append(set.Labels, labelsKey(k.statics[i].Trial))
		}
		if set.Doubted, err = k.doubted(review); err != nil {
			return nil, err
		}
		return func() {
			d.search.recalled = true
			if k.review.Static == "" {
				d.pairing = pairing
			}
			s.Editor.EditOther(d, "Confirm the marker set", func(r *analysis.Review) {
				r.MarkerSet, r.Segments, r.Static = path, nil, cmp.Or(r.Static, review.Static)
			})
			m.spread(d, set)
		}, nil
	})
}

// spread remembers a set that was confirmed on one trial, and tries it on the others.
func (m *MarkerSets) spread(from *Document, set confirmedSet) {
	s, earlier := m.session, from.Result
	if from.Recording.Path != "" {
		m.change(func(sets []confirmedSet) []confirmedSet {
			return slices.Insert(list.Keep(sets, func(o confirmedSet) bool { return o.Path != set.Path || o.Folder != set.Folder }), 0, set)
		})
		s.OnNotice("The marker set is remembered for this folder, and for other files with these labels.")
	}
	for _, d := range s.documents {
		switch {
		case d.review.MarkerSet == set.Path && d.Result != nil && !d.Pending(): // its file has been written anew
			d.Result = nil
			s.analyse(d)
		case d == from:
		case earlier != nil && d.search.adopted == earlier.Review.MarkerSet && m.release(d):
		default:
			d.search.recalled = false
			if d.Result != nil && !d.Pending() {
				m.consider(d)
			}
		}
	}
	s.Overlays.emitShown(Trials | Result)
}

// release takes from a trial the set that it was given unasked, and reports whether it had one.
func (m *MarkerSets) release(d *Document) bool {
	if d.search.adopted == "" || d.search.adopted != d.review.MarkerSet {
		return false
	}
	d.review.MarkerSet, d.kept.MarkerSet, d.search.adopted, d.search.recalled = "", "", "", false
	m.session.analyse(d)
	return true
}

func (m *MarkerSets) change(edit func([]confirmedSet) []confirmedSet) {
	m.known = edit(m.known)
	m.session.Store.write(func() error { return m.folder.change(edit) }, func(err error) {
		if err != nil {
			m.session.OnNotice("The change to the remembered marker sets holds only until you quit: " + err.Error())
		}
	})
}

// Remembered reports whether the current trial's marker set is a remembered one.
func (m *MarkerSets) Remembered() bool {
	d := m.session.current
	return d != nil && slices.ContainsFunc(m.known, func(set confirmedSet) bool { return set.Path == d.review.MarkerSet })
}

// Forget takes the current trial's marker set from it, from the trials that were
// given it unasked, and from memory. Saved reviews keep it.
func (m *MarkerSets) Forget() {
	s := m.session
	if !m.Remembered() {
		return
	}
	path := s.current.review.MarkerSet
	m.change(func(sets []confirmedSet) []confirmedSet {
		return list.Keep(sets, func(set confirmedSet) bool { return set.Path != path })
	})
	for _, d := range s.documents {
		if d.search.adopted == path {
			m.release(d)
		}
	}
	s.Editor.Edit("Forget the marker set", func(r *analysis.Review) { r.MarkerSet = "" })
	s.OnNotice("The marker set is forgotten.")
}
