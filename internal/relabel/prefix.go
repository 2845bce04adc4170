package relabel

import (
	"strings"

	"solidgait/core/trial"
	"solidgait/internal/lazy"
)

var endsInSide = lazy.MustCompile(`(?i)(^|_)(l|r|left|right)_$`)

// SubjectPrefix returns the "Anna_" of Anna_LASI, Anna_RASI and so on, as
// Qualisys and Motive write them. Most labels must start with it, and nothing
// else may end as one of those does, as a second person's labels would.
func SubjectPrefix(t *trial.Trial) string {
	var shared string
	counts := map[string]int{}
	for _, m := range t.Markers {
		for i, c := range m.Label {
			if c != '_' {
				continue
			}
			prefix := m.Label[:i+1]
			if counts[prefix]++; 2*counts[prefix] > len(t.Markers) && len(prefix) > len(shared) && !endsInSide.MatchString(prefix) {
				shared = prefix
			}
		}
	}
	if shared == "" {
		return ""
	}
	for _, m := range t.Markers {
		for i, c := range m.Label {
			if c != '_' || strings.HasPrefix(m.Label, shared) {
				continue
			}
			if twin := t.Marker(shared + m.Label[i+1:]); twin != nil && twin.Seen() {
				return ""
			}
		}
	}
	return shared
}
