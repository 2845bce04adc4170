package relabel

import (
	"strings"

	"solidgait/core/trial"
	"solidgait/internal/lazy"
)

// Separators are the characters that may end a subject's prefix.
const Separators = "_.- "

// anatomical matches the start of a label that is no name: one that ends in a
// side, or in a side and a segment.
var anatomical = lazy.MustCompile(`(?i)(^|[_. -])(l|r|lt|rt|left|right)([_. -]*(thigh|shank|foot|leg|knee|ankle))?[_. -]+$`)

// SubjectPrefix returns the "Anna_" of Anna_LASI, Anna_RASI and so on, as
// Qualisys and Motive write them, or the same with another of the Separators.
// Most labels must start with it, and nothing else may end as one of those
// does, as a second person's labels would.
func SubjectPrefix(t *trial.Trial) string {
	var shared string
	counts := map[string]int{}
	for _, m := range t.Markers {
		for i, c := range m.Label {
			// What is only numbered, as in "Marker 1", keeps its whole label.
			if !strings.ContainsRune(Separators, c) || c != '_' && strings.Trim(m.Label[i+1:], "0123456789") == "" {
				continue
			}
			prefix := m.Label[:i+1]
			if counts[prefix]++; 2*counts[prefix] > len(t.Markers) && len(prefix) > len(shared) &&
				!anatomical.MatchString(prefix) {
				shared = prefix
			}
		}
	}
	if shared == "" {
		return ""
	}
	for _, m := range t.Markers {
		for i, c := range m.Label {
			if !strings.ContainsRune(Separators, c) || strings.HasPrefix(m.Label, shared) {
				continue
			}
			if twin := t.Marker(shared + m.Label[i+1:]); twin != nil && twin.Seen() {
				return ""
			}
		}
	}
	return shared
}
