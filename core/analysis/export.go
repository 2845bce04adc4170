package analysis

import (
	"slices"

	"solidgait/core/trial"
	"solidgait/internal/memory"
	"solidgait/internal/relabel"
)

// Apply returns a trial as the review leaves it, without modelling it:
// repaired, filtered, cropped, and with the user's events if those were edited.
func (r Review) Apply(original *trial.Trial) (*trial.Trial, error) {
	release, err := memory.ClaimMore(working("repairing and filtering", original), r.applyBytes(original))
	if err != nil {
		return nil, err
	}
	defer release()
	_, t, _, err := r.prepare(relabel.Distinct(original))
	if err == nil && r.Events != nil {
		t = t.Clone()
		t.Events, err = r.events()
		t.Events = r.Crop.events(exportedEvents(original.Events, t.Events), t)
	}
	if err != nil {
		return nil, err
	}
	return underOwnLabels(t, original), nil
}

// Reviewed returns what Review.Apply does, from the work already done.
func (r *Result) Reviewed() *trial.Trial { return underOwnLabels(r.reviewed(), r.read) }

func (r *Result) reviewed() *trial.Trial {
	t := r.Trial.Clone()
	if r.Review.Events != nil {
		t.Events = exportedEvents(t.Events, r.Events)
	}
	return t
}

// underOwnLabels undoes relabel.Distinct on a trial made from the original.
func underOwnLabels(t, original *trial.Trial) *trial.Trial {
	if slices.EqualFunc(t.Markers, original.Markers, func(a, b trial.Marker) bool { return a.Label == b.Label }) {
		return t
	}
	t = t.Clone()
	for i := range t.Markers {
		t.Markers[i].Label = original.Markers[i].Label
	}
	return t
}
