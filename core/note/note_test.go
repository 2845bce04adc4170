package note_test

import (
	"slices"
	"testing"

	"solidgait/core/note"
)

func TestWarningsComeFirstAndNothingComesTwice(t *testing.T) {
	axis := note.New(note.MayBeWrong, "The axis is %d° off.", 28).WithRemedy(note.ChooseStatic, "Give a static trial.")
	got := note.Lines(note.Ranked(
		note.Each(note.ForTheRecord, "A size is estimated.", "The subject turns."),
		note.Each(note.WorthKnowing, "The subject turns.", "The walk runs backwards."),
		[]note.Note{axis},
	))
	want := []string{"Warning: The axis is 28° off. Give a static trial.", "The subject turns.", "The walk runs backwards.", "A size is estimated."}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestANoteTouchesItsOwnPlots(t *testing.T) {
	knee, events := note.Note{}.On("l_knee_adduction"), note.Note{}.OnCycles()
	for _, c := range []struct {
		note            note.Note
		curve           string
		overCycle, want bool
	}{
		{knee, "l_knee_adduction", false, true},
		{knee, "r_knee_adduction", true, false},
		{events, "r_knee_adduction", true, true},
		{events, "r_knee_adduction", false, false},
	} {
		if got := c.note.Touches(c.curve, c.overCycle); got != c.want {
			t.Errorf("%+v touches %s (over the cycle: %t): %t", c.note, c.curve, c.overCycle, got)
		}
	}
}
