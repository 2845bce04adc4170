package analysis

import (
	"slices"
	"strings"

	"solidgait/core/trial"
)

// distinct returns the trial with each repeat of a label replaced by that
// marker's description, where the label is only its start. Cortex cuts labels
// to four letters, so that R.Knee and R.Knee.Medial are both RKNE.
func distinct(t *trial.Trial) *trial.Trial {
	out, taken := t, map[string]bool{}
	for i, m := range t.Markers {
		full := strings.ToUpper(strings.NewReplacer(".", "", "_", "", " ", "").Replace(m.Description))
		label := strings.ToUpper(m.Label)
		if taken[label] && strings.HasPrefix(full, label) && t.Marker(m.Description) == nil && !taken[strings.ToUpper(m.Description)] {
			if out == t {
				out = t.Clone()
			}
			out.Markers[i].Label, label = m.Description, strings.ToUpper(m.Description)
		}
		taken[label] = true
	}
	return out
}

// underOwnLabels undoes distinct on a trial made from the original.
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
