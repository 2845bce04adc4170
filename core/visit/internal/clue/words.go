package clue

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"solidgait/internal/lazy"
)

// conditions holds each condition's name and then the words for it, in the order of a joined name.
var conditions = [][]string{
	{"barefoot", "barefeet", "bare", "bf", "unshod"},
	{"shoes", "shoe", "shod", "footwear", "boots"},
	{"orthosis", "orthoses", "orthotic", "orthotics", "afo", "afos", "kafo", "kafos", "dafo", "dafos", "grafo", "smo", "smos", "splint", "splints", "brace", "braces", "braced"},
	{"insoles", "insole"},
	{"prosthesis", "prosthetic"},
	{"walker", "rollator"},
	{"crutches", "crutch"},
	{"stick", "sticks", "cane", "canes"},
	{"treadmill"},
	{"slow"},
	{"fast"},
	{"running", "run", "jog", "jogging"},
	{"turning", "turn", "turns"},
	{"stairs", "stair"},
}

var (
	// kinds name a kind of trial or file, and so a part of a visit.
	kinds = strings.Fields("static statics dynamic dynamics cal calibration standing stand walk walks walking gait straight overground " +
		"functional rom trial trials data c d trc csv raw processed motion markers foot feet with and left right normal free speed")
	negations = []string{"no", "non", "without", "wo"}
	earlier   = []string{"before", "pre", "preop", "baseline"}
	later     = []string{"after", "post", "postop", "followup", "follow"}
	sessions  = strings.Fields("session sess ses visit day week weeks month months year years op up surgery")

	word = lazy.MustCompile(`\p{Lu}+s\b|\p{Lu}?\p{Ll}+|\p{Lu}+|\p{L}+|\d+`)
	// joined finds where capitals run into a word: "AFOWalk".
	joined = lazy.MustCompile(`(\p{Lu})(\p{Lu}\p{Ll}{2})`)
	day    = lazy.MustCompile(`(?:^|\D)((?:19|20)\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?:\D|$)`)
)

// Words splits a name, in lower case, at spaces, signs, digits and capitals.
func Words(name string) []string {
	words := word().FindAllString(joined().ReplaceAllString(strings.ReplaceAll(name, "_", " "), "$1 $2"), -1)
	for i, w := range words {
		words[i] = strings.ToLower(w)
	}
	return words
}

func isNumber(w string) bool { return unicode.IsDigit([]rune(w)[0]) }

func conditionOf(w string) int {
	return slices.IndexFunc(conditions, func(words []string) bool { return slices.Contains(words, w) })
}

func ofPart(w string) bool {
	return conditionOf(w) >= 0 || slices.Contains(kinds, w) || slices.Contains(negations, w)
}

func ofSession(w string) bool {
	return slices.Contains(earlier, w) || slices.Contains(later, w) || slices.Contains(sessions, w)
}

// Common reports whether a word of Words is a number or one that any laboratory uses, and so names nobody.
func Common(w string) bool { return isNumber(w) || ofPart(w) || ofSession(w) }

func allCommon(words []string) bool {
	return !slices.ContainsFunc(words, func(w string) bool { return !Common(w) })
}

// isPart reports whether a folder's name is that of a part of a visit: "static", "AFO walks".
func isPart(name string, words []string) bool {
	return allCommon(words) && slices.ContainsFunc(words, ofPart) && !slices.ContainsFunc(words, ofSession) && dateIn(name) == ""
}

// condition names what the words say of how the person walked; "" if nothing.
func condition(words []string) string {
	found := make([]string, len(conditions))
	for i, w := range words {
		if k := conditionOf(w); k >= 0 {
			found[k] = conditions[k][0]
			if i > 0 && slices.Contains(negations, words[i-1]) {
				found[k] = "no " + found[k]
			}
		}
	}
	return capital(strings.Join(slices.DeleteFunc(found, func(s string) bool { return s == "" }), ", "))
}

func capital(s string) string {
	if s == "" {
		return ""
	}
	return strings.ToUpper(s[:1]) + s[1:]
}

// session returns the words of a file's name that tell its visit: "Pre", "Visit 2".
func session(words []string) string {
	var found []string
	for i, w := range words {
		switch {
		case slices.Contains(earlier, w) || slices.Contains(later, w):
			found = append(found, w)
		case ofSession(w) && w != "op" && w != "up" && i+1 < len(words) && isNumber(words[i+1]):
			found = append(found, w, words[i+1])
		}
	}
	return capital(strings.Join(found, " "))
}

// Order returns −1 for a name that says "before", 1 for one that says "after", and otherwise 0.
func Order(name string) int {
	for _, w := range Words(name) {
		if slices.Contains(earlier, w) {
			return -1
		}
		if slices.Contains(later, w) {
			return 1
		}
	}
	return 0
}

// dateIn finds a date written with the year first. Others are ambiguous.
func dateIn(text string) string {
	if m := day().FindStringSubmatch(text); m != nil {
		return valid(strings.Join(m[1:], "-"))
	}
	return ""
}

func valid(date string) string {
	t, err := time.Parse("2006-1-2", date)
	if err != nil || t.Year() < 1970 {
		return ""
	}
	return t.Format(time.DateOnly)
}
