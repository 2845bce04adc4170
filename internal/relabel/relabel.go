// Package relabel tells apart markers that a file calls alike, and finds the
// subject's name in front of their labels.
package relabel

import (
	"strings"

	"solidgait/core/trial"
)

var unspaced = strings.NewReplacer(".", "", "_", "", " ", "")

// Distinct returns the trial with each repeat of a label replaced by that
// marker's description, where the label is only its start. Cortex cuts labels
// to four letters, so that R.Knee and R.Knee.Medial are both RKNE.
func Distinct(t *trial.Trial) *trial.Trial {
	out, taken := t, map[string]bool{}
	for i, m := range t.Markers {
		label := strings.ToUpper(m.Label)
		if taken[label] && strings.HasPrefix(strings.ToUpper(unspaced.Replace(m.Description)), label) && t.Marker(m.Description) == nil && !taken[strings.ToUpper(m.Description)] {
			if out == t {
				out = t.Clone()
			}
			out.Markers[i].Label, label = m.Description, strings.ToUpper(m.Description)
		}
		taken[label] = true
	}
	return out
}
