package anonymous

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"solidgait/core/format/internal/c3d"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
)

// Names are the names and identifiers that a trial declares, and their words.
type Names []string

var (
	naming = lazy.MustCompile(`^(SUBJECT|PATIENT|PARTICIPANT|PERSON)\w*:.*(NAMES?|ID|CODE|NUMBER|PREFIXES)\d*$|:LABEL_PREFIXES$|^GROUP\d+:NAMES$|` +
		`:(SUBJECTS?|PATIENT|PARTICIPANT|OPERATOR|CLINICIAN|PHYSICIAN|DOCTOR|EXAMINER|THERAPIST)([_ ]?(NAME|ID|CODE))?\d*$|` +
		`:.*(FIRST|LAST|GIVEN|FAMILY|MIDDLE|FULL|FORE|SUR)[_ ]?NAME$|^(PROCESSING\w*|HEADER):NAME$`)
	namingParts = lazy.MustCompile(`:(SEG|SEGMENT|MARKER|TARGET|POINT)_?NAMES?$`)
)

// Lengths of names, in letters. A shorter one than minName cannot be told from
// a label such as S1 or L.TT. One shorter than minWithinWord counts only as a
// whole word, so that Ann spares Channel. An ideograph counts as three letters.
const minName, minWithinWord = 3, 5

func length(name string) (n int) {
	for _, r := range name {
		if n++; unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana) {
			n += 2
		}
	}
	return n
}

func declared(t *trial.Trial, affixes []string) Names {
	whole := slices.Concat([]string{t.Subject}, t.Subjects, affixes)
	for _, p := range t.Parameters {
		if key := c3d.Key(p); naming.MatchString(key) && !namingParts.MatchString(key) {
			whole = append(whole, p.Strings...)
		}
	}
	slices.Sort(whole)
	var names Names
	for _, name := range slices.Compact(whole) {
		for _, spelling := range []string{name, norm.NFC.String(name), norm.NFD.String(name), withoutAccents(name)} {
			parts := strings.FieldsFunc(spelling, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.Nd) })
			names = append(append(append(names, strings.Trim(spelling, separators), strings.Join(parts, "")), parts...), words(spelling)...)
		}
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return length(name) < minName })
}

func withoutAccents(name string) string {
	return norm.NFC.String(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(name)))
}

// code matches an identifier such as P012, which a whole label may be as well.
var code = lazy.MustCompile(`^[a-z][-_]?\d{2,}$`)

// find returns where text holds a name, in any letter case. What lies wholly
// in ordinary words is no name: Rank is also the right ankle.
func (names Names) find(text []rune) (found []span) {
	lower := strings.ToLower(string(text))
	for _, name := range names {
		if name = strings.ToLower(name); !strings.Contains(lower, name) {
			continue
		}
		all, sought, letters := split(text), []rune(name), []rune(lower)
		for i := range len(letters) - len(sought) + 1 {
			s := span{i, i + len(sought)}
			if !slices.Equal(letters[s.first:s.end], sought) {
				continue
			}
			touched := slices.DeleteFunc(slices.Clone(all), func(w span) bool { return w.end <= s.first || w.first >= s.end })
			isOrdinary := !slices.ContainsFunc(touched, func(w span) bool { return !ordinary(string(text[w.first:w.end])) })
			if isOrdinary && (lower == name || !code.MatchString(name)) {
				continue
			}
			if length(name) >= minWithinWord || touched[0].first == s.first && touched[len(touched)-1].end == s.end {
				found = append(found, s)
			}
		}
	}
	return found
}

func (names Names) replace(text string) string {
	runes := []rune(text)
	return blank(runes, names.find(runes))
}
