package model

import (
	"slices"
	"strings"

	"solidgait/core/note"
	"solidgait/internal/lazy"
	"solidgait/internal/prose"
)

var (
	// sidedPhrase matches what may differ between the notes of the two legs: a
	// figure, a list of frames, or the name of a subject value.
	sidedPhrase   = lazy.MustCompile(`\d+(?:°| mm)|frames? \d+(?:-\d+)?(?:, \d+(?:-\d+)?)*|\b[LR][A-Z][a-z]+[A-Z]\w+`)
	labelOrFigure = lazy.MustCompile(`.[A-Z_\d°]`)
	leftToRight   = strings.NewReplacer("the left ", "the right ", "The left ", "The right ")
	leftToEach    = strings.NewReplacer("shows the left ", "shows either ", "the left ", "each ", "The left ", "Each ")
)

// bothSides makes one note of two that say the same of the left and the right
// leg. Warnings stay apart, so that each stands with its own curves.
func bothSides(notes []note.Note) []note.Note {
	for i := 0; i < len(notes); i++ {
		if notes[i].Weight == note.MayBeWrong || leftToRight.Replace(notes[i].Text) == notes[i].Text {
			continue
		}
		for j := i + 1; j < len(notes) && notes[j].Weight == notes[i].Weight; j++ {
			if both, ok := joined(notes[i], notes[j]); ok {
				notes[i] = both.On(notes[j].Curves...)
				notes = slices.Delete(notes, j, j+1)
				break
			}
		}
	}
	return notes
}

// joined returns the left leg's note reworded to serve the right one's too, if
// they differ only in figures and labels.
func joined(left, right note.Note) (note.Note, bool) {
	outline := func(n note.Note) string { return sidedPhrase().ReplaceAllString(n.String(), "#") }
	if leftToRight.Replace(outline(left)) == outline(right) {
		left.Text, left.Remedy = ofBoth(left.Text, right.Text), ofBoth(left.Remedy, right.Remedy)
		return left, true
	}
	own, other := strings.Fields(leftToRight.Replace(left.Text)), strings.Fields(right.Text)
	if len(own) != len(other) || left.Remedy != right.Remedy {
		return left, false
	}
	var differing []string
	for i, word := range other {
		if word == own[i] {
			continue
		}
		if !labelOrFigure.MatchString(word) {
			return left, false
		}
		differing = append(differing, strings.TrimRight(word, ".,"))
	}
	left.Text += " The same holds on the right, with " + prose.List(differing) + "."
	return left, differing != nil
}

// ofBoth words two sentences of one outline as one.
func ofBoth(left, right string) string {
	others := sidedPhrase().FindAllString(right, -1)
	return sidedPhrase().ReplaceAllStringFunc(leftToEach.Replace(left), func(own string) string {
		other := others[0]
		others = others[1:]
		switch {
		case own == other:
			return own
		case own[0] == 'L':
			return own + " or " + other
		}
		return own + " (left) and " + other + " (right)"
	})
}
