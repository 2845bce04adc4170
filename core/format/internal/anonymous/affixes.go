package anonymous

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"solidgait/core/trial"
	"solidgait/internal/lazy"
	"solidgait/internal/list"
)

const separators = "_.-: /"

// affixes are the names that a file only shows by putting them before or after
// its labels, each with its separator.
type affixes struct {
	prefixes []string          // longest first
	standIns map[string]string // by prefix
	suffix   string
}

var (
	// beforeLandmark captures what precedes a limb's marker, as in Anna_R.Knee and AnnaRKNE.
	beforeLandmark = lazy.MustCompile(`^(.+[-_.:/ ])(?i:(?:l|r|left|right)[-_. ]?(?:asi|psi|i[ap]s|thi|kne|tib|sha|ank|hee|toe|sho|elb|wri))|` +
		`^(.{3,})[LR](?:ASI|PSI|THI|KNE|TIB|ANK|HEE|TOE)$`)
	beforeNumbered = lazy.MustCompile(`(?i)^(.+[-_.:/ ])marker[ _]?\d+$`)
	computedPrefix = lazy.MustCompile(`(?i)^([a-z]|virtual|proj|raw)[-_.:/ ]*$`)
)

// A prefix is a name if it has a word that is not technical and stands before
// minMarkers landmarks or numbered markers. Before minLandmarks, more than one
// segment has, it is a name even if it reads Head or Power.
const minMarkers, minLandmarks = 3, 6

func findAffixes(t *trial.Trial) affixes {
	labels := list.Map(t.Markers, func(m trial.Marker) string { return m.Label })
	a := affixes{prefixes: namePrefixes(labels), standIns: map[string]string{}, suffix: commonSuffix(labels)}
	slices.SortFunc(a.prefixes, func(p, q string) int { return cmp.Or(len(q)-len(p), strings.Compare(p, q)) })
	clashes := false
	for _, l := range labels {
		prefix := a.prefix(l)
		if prefix == "" {
			continue
		}
		clashes = clashes || t.Marker(l[len(prefix):]) != nil
		if n := len(a.standIns); a.standIns[prefix] == "" && n == 0 {
			a.standIns[prefix] = placeholder + "_"
		} else if a.standIns[prefix] == "" {
			a.standIns[prefix] = placeholder + strconv.Itoa(n+1) + "_"
		}
	}
	// Marker sets see through a prefix only if it ends in an underscore.
	for prefix := range a.standIns {
		if len(a.standIns) == 1 && !clashes && !strings.HasSuffix(prefix, "_") {
			a.standIns[prefix] = ""
		}
	}
	return a
}

func namePrefixes(labels []string) []string {
	landmarks, markers := map[string]int{}, map[string]int{}
	for _, l := range labels {
		if parts := beforeLandmark().FindStringSubmatch(l); parts != nil {
			landmarks[parts[1]+parts[2]]++
			markers[parts[1]+parts[2]]++
		} else if parts := beforeNumbered().FindStringSubmatch(l); parts != nil {
			markers[parts[1]]++
		}
	}
	maps.DeleteFunc(markers, func(prefix string, n int) bool {
		isPerson := landmarks[prefix] >= minLandmarks && !computedPrefix.MatchString(prefix)
		return !isPerson && (n < minMarkers || every(prefix, technical))
	})
	if common := commonPrefix(labels); common != "" {
		markers[common]++
	}
	return slices.Collect(maps.Keys(markers))
}

// commonPrefix returns the longest prefix that most labels have, short of the
// side or body part that may follow the name.
func commonPrefix(labels []string) string {
	return longestInMost(labels, func(l string, separator int) string {
		prefix := l[:separator+1]
		if all := words(prefix); len(all) == 0 || isWord(all[len(all)-1]) && ordinary(all[len(all)-1]) {
			return ""
		}
		return prefix
	})
}

func commonSuffix(labels []string) string {
	return longestInMost(labels, func(l string, separator int) string {
		suffix := l[separator:]
		if all := words(suffix); len(all) == 0 || technical(all[0]) {
			return ""
		}
		return suffix
	})
}

func isWord(text string) bool { return text[0] < '0' || text[0] > '9' }

// longestInMost returns the longest of the pieces cut at separators that more
// than half of the labels yield and that may be a name.
func longestInMost(labels []string, cut func(label string, separator int) string) (longest string) {
	counts := map[string]int{}
	for _, l := range labels {
		for i := 1; i < len(l)-1; i++ {
			if strings.IndexByte(separators, l[i]) < 0 {
				continue
			}
			piece := cut(l, i)
			counts[piece]++
			if counts[piece] > max(len(labels)/2, 1) && len(piece) > len(longest) && !every(piece, ordinary) {
				longest = piece
			}
		}
	}
	return longest
}

func (a affixes) names() []string { return append(slices.Clone(a.prefixes), a.suffix) }

func (a affixes) prefix(label string) string {
	for _, p := range a.prefixes {
		if len(label) > len(p) && strings.HasPrefix(label, p) {
			return p
		}
	}
	return ""
}

func (a affixes) replace(label string) string {
	if prefix := a.prefix(label); prefix != "" {
		label = a.standIns[prefix] + label[len(prefix):]
	}
	if rest, ok := strings.CutSuffix(label, a.suffix); ok && a.suffix != "" {
		return rest + "_" + placeholder
	}
	return label
}
