// Package note holds what the program tells a reader about the numbers: each
// note has a weight, the curves that it touches, and what the user can do.
package note

import (
	"cmp"
	"fmt"
	"slices"

	"solidgait/internal/list"
)

// Weight says how much a note matters. Every surface shows the heaviest first.
type Weight uint8

// The weights, lightest first.
const (
	ForTheRecord Weight = iota // a routine estimate or choice
	WorthKnowing               // it changes how the numbers are read
	MayBeWrong                 // the numbers may be wrong
)

// Action is a remedy that the window can offer as a button.
type Action uint8

// The actions.
const (
	NoAction Action = iota
	ChooseStatic
	EnterSubjectValues
	AssignMarkers
	OpenSettings // the unit, the vertical axis, the source of the frames
	UseDirect    // go back to the marker set's own construction
	UseDetectedEvents
	UseStoredEvents
	UseBakerAxis // turn the knee's axis to where adduction varies least
)

// Title returns the words on the action's button; "" for NoAction.
func (a Action) Title() string {
	return [...]string{
		NoAction: "", ChooseStatic: "Choose a static trial", EnterSubjectValues: "Enter subject values",
		AssignMarkers: "Assign markers", OpenSettings: "Open the settings", UseDirect: "Use the marker set's frames",
		UseDetectedEvents: "Use the markers' events", UseStoredEvents: "Use the stored events",
		UseBakerAxis: "Apply Baker's correction",
	}[a]
}

// Note is one thing that a reader should know.
type Note struct {
	Weight Weight
	Text   string // what happened and how much it matters, in whole sentences
	Remedy string // what the user can do, as a sentence; may be empty
	Action Action

	// Curves are the curves that it touches, by column name: "l_knee_adduction".
	Curves []string
	// Cycles says that it touches the gait cycles, and so every plot over the cycle.
	Cycles bool
}

// New returns a note with its text formatted as by fmt.Sprintf.
func New(weight Weight, format string, args ...any) Note {
	return Note{Weight: weight, Text: fmt.Sprintf(format, args...)}
}

// Each returns a note of one weight for each sentence.
func Each(weight Weight, sentences ...string) []Note {
	var notes []Note
	for _, s := range sentences {
		notes = append(notes, Note{Weight: weight, Text: s})
	}
	return notes
}

// On returns the note as touching these curves too.
func (n Note) On(curves ...string) Note {
	n.Curves = slices.Concat(n.Curves, curves)
	return n
}

// OnCycles returns the note as touching the gait cycles.
func (n Note) OnCycles() Note {
	n.Cycles = true
	return n
}

// WithRemedy returns the note with what the user can do.
func (n Note) WithRemedy(action Action, sentence string) Note {
	n.Action, n.Remedy = action, sentence
	return n
}

// Touches reports whether the note concerns the plot of a curve, over the
// cycle or over time.
func (n Note) Touches(curve string, overCycle bool) bool {
	return overCycle && n.Cycles || slices.Contains(n.Curves, curve)
}

// String returns the text and then the remedy.
func (n Note) String() string {
	if n.Remedy == "" {
		return n.Text
	}
	return n.Text + " " + n.Remedy
}

// Line returns String, after "Warning: " if the numbers may be wrong. It is for
// plain text, where nothing else can show the weight.
func (n Note) Line() string {
	if n.Weight == MayBeWrong {
		return "Warning: " + n.String()
	}
	return n.String()
}

// Ranked returns the notes of all the lists, the heaviest first and otherwise
// in their order, each text once.
func Ranked(lists ...[]Note) []Note {
	notes := slices.Concat(lists...)
	slices.SortStableFunc(notes, func(a, b Note) int { return cmp.Compare(b.Weight, a.Weight) })
	seen := map[string]bool{}
	return slices.DeleteFunc(notes, func(n Note) bool {
		again := seen[n.Text]
		seen[n.Text] = true
		return again
	})
}

// Warnings returns the notes which say that the numbers may be wrong.
func Warnings(notes []Note) []Note {
	return slices.DeleteFunc(slices.Clone(notes), func(n Note) bool { return n.Weight != MayBeWrong })
}

// Sentences returns the String of each note.
func Sentences(notes []Note) []string { return list.Map(notes, Note.String) }

// Lines returns the Line of each note.
func Lines(notes []Note) []string { return list.Map(notes, Note.Line) }
