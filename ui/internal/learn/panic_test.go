package learn

import (
	"context"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"solidgait/learn"
	"solidgait/report"
	"solidgait/viewer"
)

func TestPanicInALessonIsToldAndTheLessonGoesOn(t *testing.T) {
	c := openLearn(t, 0)
	for name, plant := range map[string]func(){
		"worker": func() { c.worker.request(func(context.Context) (*learn.Page, error) { panic("planted") }) },
		"scene":  func() { c.showPage(&learn.Page{Draw: func(*viewer.Scene, int) { panic("planted") }}, nil) },
		"playback": func() {
			c.showPage(&learn.Page{Timeline: learn.Timeline{Frames: 2}, Draw: func(_ *viewer.Scene, frame int) { _ = []int{0}[frame] }}, nil)
			c.player.seek(1)
		},
		"figure": func() { c.showPage(&learn.Page{Figure: &learn.Figure{Charts: []*report.Chart{nil}}}, nil) },
		"control": func() {
			step := c.step()
			defer func(controls []*learn.Control) { step.Controls = controls }(step.Controls)
			step.Controls = []*learn.Control{{Kind: learn.Choice}} // without choices
			c.begin()
		},
	} {
		plant()
		for c.failing || c.worker.cancel != nil {
			(<-c.posted)()
		}
		if !strings.Contains(c.words(), "fault in solidgait") {
			t.Errorf("after a panic in the %s the lesson says %q", name, c.words())
		}
		if c.press(fyne.KeyR); strings.Contains(c.words(), "cannot be shown") {
			t.Errorf("after a panic in the %s, Reset does not bring the step back", name)
		}
	}
}
