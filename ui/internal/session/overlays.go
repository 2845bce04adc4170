package session

import (
	"fmt"
	"slices"

	"solidgait/core/analysis"
	"solidgait/internal/prose"
)

// Overlays decides which trials are drawn over the one on show.
type Overlays struct {
	*notifier
	trials  *trialList
	analyse func(*Document)
	shown   person // whose trial is on show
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

// Set says whether a trial's cycles are drawn over those of the same
// person's other trials. It does not overlay another person than the one on show.
func (o *Overlays) Set(d *Document, on bool) {
	switch {
	case !on:
		o.setOverlay(d, notOverlaid)
	case d.SamePerson(o.trials.current):
		o.setOverlay(d, onSamePerson)
	default:
		o.OnNotice(o.trials.Label(d) + " is not overlaid, as it may be another person's.")
	}
}

// SetOtherPerson overlays another person's trial, for as long as the same person is on show.
func (o *Overlays) SetOtherPerson(d *Document) { o.setOverlay(d, onStranger) }

func (o *Overlays) setOverlay(d *Document, how overlay) {
	d.overlay = how
	if d.Overlaid() && d.Result == nil && d.run == nil {
		o.analyse(d)
	}
	o.emit(References | Trials)
}

// Results returns the modelled results to draw over the current one.
func (o *Overlays) Results() []*analysis.Result {
	var results []*analysis.Result
	for _, d := range o.trials.documents {
		if d.Overlaid() && d != o.trials.current && d.Result != nil && d.Result.Problem == nil {
			results = append(results, d.Result)
		}
	}
	return results
}

// emitShown is emit after anything that may change whose trial is on show or
// overlaid. Overlays that would mix people unasked end first.
func (o *Overlays) emitShown(c Change) {
	ended := o.endOverlays()
	if len(ended) == 0 {
		o.emit(c)
		return
	}
	o.emit(c | References | Trials)
	o.OnNotice(fmt.Sprintf("The person has changed, so the overlay of %s has ended.", prose.List(ended)))
}

// endOverlays ends all of them if the person on show has changed, and otherwise
// those that are not that person's. It returns their names.
func (o *Overlays) endOverlays() (ended []string) {
	if o.trials.current == nil {
		o.shown = person{}
		return nil
	}
	before := o.shown
	o.shown = o.trials.current.person()
	if !slices.ContainsFunc(o.trials.documents, (*Document).Overlaid) {
		return nil
	}
	changed := before.opened == nil || !before.same(o.shown)
	for _, d := range o.trials.documents {
		if d.Overlaid() && (changed || d.overlay == onSamePerson && !d.SamePerson(o.trials.current)) {
			d.overlay, ended = notOverlaid, append(ended, d.Name())
		}
	}
	return ended
}
