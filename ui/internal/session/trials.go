package session

import (
	"fmt"

	"solidgait/core/analysis"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// trialList holds the open trials and which of them is on show.
type trialList struct {
	documents []*Document
	current   *Document
}

// Label names a trial in a list, with its person if that is not the one on show.
func (l *trialList) Label(d *Document) string {
	if d.SamePerson(l.current) {
		return l.OwnName(d)
	}
	return fmt.Sprintf("%s (%s)", l.OwnName(d), d.Whose())
}

// OwnName returns a trial's name, with its visit's if the same person has another trial of that name.
func (l *trialList) OwnName(d *Document) string {
	twin := list.Find(l.documents, func(o *Document) bool { return o.Recording != d.Recording && o.Name() == d.Name() && o.SamePerson(d) })
	switch {
	case twin == nil || d.visit == nil:
		return d.Name()
	case twin.visit == d.visit:
		return d.visit.TrialName(d.Recording.Path)
	}
	return d.visit.Name + "/" + d.Name()
}

// OtherWalks returns the open trials other than the one on show and the standing ones.
func (l *trialList) OtherWalks() []*Document {
	return list.Keep(l.documents, func(d *Document) bool { return d != l.current && !d.Standing })
}

// Unsaved returns the trials whose closing would lose work.
func (l *trialList) Unsaved() []*Document {
	return list.Keep(l.documents, (*Document).Unsaved)
}

// Documents returns the open trials in the order of opening.
func (l *trialList) Documents() []*Document { return l.documents }

// Current returns the trial on show, or nil.
func (l *trialList) Current() *Document { return l.current }

// Result returns the result on show, or nil while there is none.
func (l *trialList) Result() *analysis.Result {
	if l.current == nil {
		return nil
	}
	return l.current.Result
}

// Modelled is Result, but nil for a trial that cannot be modelled.
func (l *trialList) Modelled() *analysis.Result {
	if r := l.Result(); r != nil && r.Problem == nil {
		return r
	}
	return nil
}

// Trial returns the markers on show, which are there before the result is; or nil.
func (l *trialList) Trial() *trial.Trial {
	if l.current == nil {
		return nil
	}
	return l.current.trial()
}
