package analysis

import (
	"slices"

	"solidgait/core/trial"
)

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
