// Package prose words lists for notes and error messages, and the names of sided things.
package prose

import (
	"fmt"
	"strings"
	"unicode"

	"solidgait/core/trial"
)

// most is the number of items after which a list gives only a count.
const most = 8

// List joins words as a sentence does: "A", "A and B", "A, B and C".
func List(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

// Few names the first few words and counts the rest: "A, B, … and 4 more".
func Few(words []string) string {
	if len(words) <= most {
		return strings.Join(words, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(words[:most], ", "), len(words)-most)
}

// Count words a number of things whose plural ends in s: "1 fault", "2 faults".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// Sided puts "l_" or "r_" before a column's, segment's or key's name, and
// nothing for NoSide.
func Sided(side trial.Side, name string) string {
	if side == trial.NoSide {
		return name
	}
	return strings.ToLower(side.Letter()) + "_" + name
}

// Frames words runs of frame indices by the file's own numbers, of which the
// first is firstFrame: "frame 7", "frames 12-15, 40".
func Frames(firstFrame int, spans ...trial.Span) string {
	var runs []string
	more := 0
	for _, s := range spans {
		switch {
		case len(runs) == most:
			more += s.Len()
		case s.Len() == 1:
			runs = append(runs, fmt.Sprint(firstFrame+s.First))
		default:
			runs = append(runs, fmt.Sprintf("%d-%d", firstFrame+s.First, firstFrame+s.Last))
		}
	}
	switch text := strings.Join(runs, ", "); {
	case more > 0:
		return fmt.Sprintf("frames %s and %d more", text, more)
	case len(spans) == 1 && spans[0].Len() == 1:
		return "frame " + text
	default:
		return "frames " + text
	}
}

// Key reduces a name to its letters and digits, in lower case: "S4-AM" and "S4 am" have one.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
