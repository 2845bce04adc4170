package format

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"solidgait/core/trial"
	"solidgait/internal/relabel"
)

const anonymous = "Anonymous"

// Only parameters known to be harmless are kept, since any other may hold a
// name or a date, even as numbers.
var (
	harmlessNumbers = regexp.MustCompile(`^(POINT|ANALOG|FORCE_PLATFORM|SEG|PROCESSING|ANALYSIS):|` +
		`^TRIAL:(ACTUAL_|CAMERA_RATE|VIDEO_RATE|[XYZ]_DIRECTION)|^SUBJECTS:(USED|IS_STATIC)$|^SUBJECT:(HEIGHT|WEIGHT)$`)
	harmlessTexts = regexp.MustCompile(`^POINT:([XY]_SCREEN|\w*UNITS)$|^ANALOG:FORMAT$|^ANALYSIS:(NAMES|CONTEXTS|UNITS|SUBJECTS)$|` +
		`^MANUFACTURER:(COMPANY|SOFTWARE|VERSION_LABEL)$`)
	identifying = regexp.MustCompile(`(?i:birth|dob|date|name$|serial|patient|hospital|record|phone|mrn|ssn|nhs|(^|[_ ]|subject)(id|age|sex|gender|year|month|day|time|number|no)($|[_ ]))|[a-z](ID|Id|Age)$`)
	naming      = regexp.MustCompile(`^(SUBJECTS?|PATIENT)\w*:\w*(NAMES?|ID|PREFIXES)$|:(SUBJECTS?|PATIENT|OPERATOR)(_?(NAME|ID))?$`)
	namingParts = regexp.MustCompile(`:(SEG|SEGMENT|MARKER|TARGET|POINT)_?NAMES?$`)
)

// Anonymise returns t without names, dates, identifiers and free text. Markers,
// outputs, analog channels, gait events and body measurements stay.
func Anonymise(t *trial.Trial) *trial.Trial {
	scrub := scrubber(t)
	a := relabel.Distinct(t).Clone() // while the descriptions are there
	a.Name, a.Path, a.Warnings = anonymous, "", nil
	a.Subject, a.Subjects = "", nil
	if t.Subject != "" {
		a.Subject, a.Subjects = anonymous, []string{anonymous}
	}
	for i := range a.Markers {
		a.Markers[i].Label, a.Markers[i].Description = scrub(a.Markers[i].Label), ""
	}
	for i := range a.Outputs {
		a.Outputs[i].Label, a.Outputs[i].Description = scrub(a.Outputs[i].Label), ""
	}
	a.Analog.Channels = slices.Clone(a.Analog.Channels)
	for i := range a.Analog.Channels {
		a.Analog.Channels[i].Label = scrub(a.Analog.Channels[i].Label)
	}
	for i, e := range a.Events { // the writer words gait events; other labels are free text
		a.Events[i] = trial.Event{Kind: e.Kind, Side: e.Side, Time: e.Time, Origin: e.Origin}
	}
	a.Values.Source = ""
	a.Values.Entries = slices.DeleteFunc(slices.Clone(a.Values.Entries), func(v trial.Value) bool {
		return identifying.MatchString(v.Name) || scrub(v.Name) != v.Name
	})
	a.Parameters = harmless(t.Parameters, scrub)
	return a
}

func parameterKey(p trial.Parameter) string { return strings.ToUpper(p.Group + ":" + p.Name) }

func harmless(parameters []trial.Parameter, scrub func(string) string) (kept []trial.Parameter) {
	for _, p := range parameters {
		key, allowed := parameterKey(p), harmlessNumbers
		if p.Strings != nil || p.Width < 0 {
			allowed = harmlessTexts
		}
		if !allowed.MatchString(key) || identifying.MatchString(p.Name) || scrub(p.Name) != p.Name {
			continue
		}
		p.Description, p.GroupDescription, p.Strings = "", "", slices.Clone(p.Strings)
		for i, text := range p.Strings {
			if p.Strings[i] = scrub(text); key == "ANALYSIS:SUBJECTS" {
				p.Strings[i] = anonymous
			}
		}
		kept = append(kept, p)
	}
	return kept
}

// scrubber returns a function that replaces the names which the trial is known
// to hold. A short name counts only as a whole word, so that Ank spares LANK.
func scrubber(t *trial.Trial) func(string) string {
	names := append([]string{t.Subject}, t.Subjects...)
	for _, p := range t.Parameters {
		if key := parameterKey(p); naming.MatchString(key) && !namingParts.MatchString(key) {
			names = append(names, p.Strings...)
		}
	}
	for _, name := range names {
		names = append(names, strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })...)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return len(name) < 3 }) // S1 is also a vertebra
	names = slices.DeleteFunc(append(names, commonPrefix(t.Markers)), anatomical.MatchString)
	slices.SortFunc(names, func(a, b string) int { return 2*(len(b)-len(a)) + strings.Compare(a, b) })
	var patterns []*regexp.Regexp
	for _, name := range slices.Compact(names) {
		before, after := `(^|[^\pL\d])`, `($|[^\pL])`
		if len(name) >= 5 {
			before, after = `()`, `()`
		}
		patterns = append(patterns, regexp.MustCompile(`(?i)`+before+regexp.QuoteMeta(strings.ToValidUTF8(name, ""))+after))
	}
	return func(text string) string {
		for _, p := range patterns {
			text = p.ReplaceAllString(text, "${1}\x00${2}")
		}
		return strings.ReplaceAll(text, "\x00", anonymous)
	}
}

// anatomical matches words that labels need, even if a subject is called "Left knee".
var anatomical = regexp.MustCompile(`(?i)^(.?|[lr]t|left|right|hip|knee|ankle|foot|heel|toe|thigh|shank|tibia|femur|pelvis|head|hand|marker|force|static|normal|walk|walking|\d{1,3})$`)

// commonPrefix returns the Smith of Smith_LASI, Smith_RASI and so on, if most
// labels start with it.
func commonPrefix(markers []trial.Marker) string {
	counts := map[string]int{}
	for _, m := range markers {
		if prefix, _, ok := strings.Cut(m.Label, "_"); ok {
			if counts[prefix]++; counts[prefix] > max(len(markers)/2, 1) {
				return prefix
			}
		}
	}
	return ""
}
