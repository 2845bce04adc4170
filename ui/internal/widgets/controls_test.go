package widgets

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"solidgait/ui/internal/appearance"
)

func newHost(t *testing.T) *Host {
	test.NewTempApp(t).Settings().SetTheme(appearance.Theme{Mode: appearance.Light})
	return NewHost(test.NewTempWindow(t, Column(0)))
}

func drawnText(t *testing.T, o fyne.CanvasObject) *canvas.Text {
	for _, child := range test.LaidOutObjects(o) {
		if text, ok := child.(*canvas.Text); ok {
			return text
		}
	}
	t.Fatal("no words are drawn")
	return nil
}

func TestFynesButtonIsPlainZoomedAndCutToFit(t *testing.T) {
	b := newHost(t).Menu(Raised, "a-long-name-of-a-trial-07.c3d", "", func() []*fyne.MenuItem { return nil })
	b.SetZoom(2)
	b.Resize(b.MinSize())
	if text := drawnText(t, b); text.Text != b.Label || text.TextStyle.Bold || text.TextSize != 2*appearance.TextSize {
		t.Errorf("drew %q, bold %v, at size %v", text.Text, text.TextStyle.Bold, text.TextSize)
	}
	b.Resize(fyne.NewSize(280, 52))
	if !strings.Contains(b.Text, "…") || !strings.HasSuffix(b.Text, "07.c3d") {
		t.Errorf("a narrow button says %q", b.Text)
	}
}

func TestASliderGivesRoundStepsAndLeavesOtherKeysToTheWindow(t *testing.T) {
	h := newHost(t)
	var got float64
	var passed fyne.KeyName
	h.OnKey = func(e *fyne.KeyEvent) { passed = e.Name }
	s := h.Slider("%g mm", "", 0, 1, 100, func(v float64) { got = v })
	s.Step = 0.1
	h.Window.SetContent(s.Captioned())
	for _, key := range []fyne.KeyName{fyne.KeyRight, fyne.KeyUp, fyne.KeyRight, fyne.KeyHome} {
		s.TypedKey(&fyne.KeyEvent{Name: key})
	}
	if got != 0.3 || s.caption.Text != "0.3 mm" || passed != fyne.KeyHome {
		t.Errorf("three steps gave %v and %q, and the window got %q", got, s.caption.Text, passed)
	}
	s.Set(0.25)
	if got != 0.3 || s.caption.Text != "0.25 mm" {
		t.Errorf("a value between steps reported %v and reads %q", got, s.caption.Text)
	}
	test.TapAt(s, fyne.NewPos(s.Size().Width, 10))
	if got != 1 || h.Window.Canvas().Focused() != nil {
		t.Errorf("a click at the end gave %v, with the focus on %v", got, h.Window.Canvas().Focused())
	}
}
