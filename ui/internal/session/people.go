package session

import (
	"fmt"
	"path/filepath"
	"slices"

	"solidgait/core/analysis"
	"solidgait/internal/prose"
)

// SamePerson reports whether there is evidence that two trials, as they are read, are of one person.
func (d *Document) SamePerson(other *Document) bool {
	if d == other {
		return true
	}
	return other != nil && d.person().same(other.person())
}

// person returns the markers of the subject that is read from the trial's file,
// which the review may have changed since it was opened.
func (d *Document) person() person {
	read := &analysis.Recording{Trial: d.Recording.Trial}
	if d.Result != nil {
		read.Trial = d.Result.Raw
	}
	return person{d.Recording, read}
}

// person is whose markers a trial shows.
type person struct{ opened, read *analysis.Recording }

func (p person) same(other person) bool {
	if p.opened == other.opened {
		return p.read.Person() == other.read.Person()
	}
	return p.read.SamePerson(other.read)
}

// Whose names the trial's person, or says where an unnamed one's file is.
func (d *Document) Whose() string {
	switch name := d.person().read.Person(); {
	case name != "":
		return name
	case d.Recording.Path == "":
		return "a simulated person"
	}
	return "an unnamed person in " + filepath.Base(filepath.Dir(d.Recording.Path))
}

// Label names a trial in a list, with its person if that is not the one on show.
func (s *Session) Label(d *Document) string {
	if d.SamePerson(s.current) {
		return d.Name()
	}
	return fmt.Sprintf("%s (%s)", d.Name(), d.Whose())
}

// overlay is how a trial is drawn over the others.
type overlay uint8

const (
	notOverlaid overlay = iota
	onSamePerson
	onStranger // by the user's deliberate choice
)

// Overlaid reports whether the trial is drawn over the others.
func (d *Document) Overlaid() bool { return d.overlay != notOverlaid }

// SetOverlaid says whether a trial's cycles are drawn over those of the same
// person's other trials. It does not overlay another person than the one on show.
func (s *Session) SetOverlaid(d *Document, on bool) {
	switch {
	case !on:
		s.setOverlay(d, notOverlaid)
	case d.SamePerson(s.current):
		s.setOverlay(d, onSamePerson)
	default:
		s.OnNotice(s.Label(d) + " is not overlaid, as it may be another person's.")
	}
}

// OverlayStranger overlays another person's trial, for as long as the same person is on show.
func (s *Session) OverlayStranger(d *Document) { s.setOverlay(d, onStranger) }

func (s *Session) setOverlay(d *Document, how overlay) {
	d.overlay = how
	if d.Overlaid() && d.Result == nil && d.run == nil {
		s.analyse(d)
	}
	s.emit(Backdrop | Trials)
}

// Overlays returns the modelled results to draw over the current one.
func (s *Session) Overlays() []*analysis.Result {
	var results []*analysis.Result
	for _, d := range s.documents {
		if d.Overlaid() && d != s.current && d.Result != nil && d.Result.Problem == nil {
			results = append(results, d.Result)
		}
	}
	return results
}

// emitShown is emit after anything that may change whose trial is on show or
// overlaid. Overlays that would mix people unasked end first.
func (s *Session) emitShown(c Change) {
	ended := s.endOverlays()
	if len(ended) == 0 {
		s.emit(c)
		return
	}
	s.emit(c | Backdrop | Trials)
	s.OnNotice(fmt.Sprintf("The person has changed, so the overlay of %s has ended.", prose.List(ended)))
}

// endOverlays ends all of them if the person on show has changed, and otherwise
// those that are not that person's. It returns their names.
func (s *Session) endOverlays() (ended []string) {
	if s.current == nil {
		s.shown = person{}
		return nil
	}
	before := s.shown
	if s.shown = s.current.person(); !slices.ContainsFunc(s.documents, (*Document).Overlaid) {
		return nil
	}
	changed := before.opened == nil || !before.same(s.shown)
	for _, d := range s.documents {
		if d.Overlaid() && (changed || d.overlay == onSamePerson && !d.SamePerson(s.current)) {
			d.overlay, ended = notOverlaid, append(ended, d.Name())
		}
	}
	return ended
}

// OtherWalks returns the open trials other than the one on show and the standing ones.
func (s *Session) OtherWalks() []*Document {
	return slices.DeleteFunc(slices.Clone(s.documents), func(d *Document) bool { return d == s.current || d.Standing })
}
