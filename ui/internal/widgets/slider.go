package widgets

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"solidgait/ui/internal/appearance"
)

// Slider is Fyne's slider in the window's colours.
type Slider struct {
	widget.Slider
	control
	caption *Label
	format  string
}

// Slider returns a slider in steps of 1, whose track has at least the given
// width. format words its value for Captioned: "Threshold %g mm".
func (h *Host) Slider(format, hint string, low, high float64, track float32, changed func(float64)) *Slider {
	const ends = 20 // the room for the thumb beyond the track
	s := &Slider{caption: NewLabel("", Style{}), format: format}
	s.host, s.self, s.Hint, s.Least.Width = h, s, hint, track+ends
	s.Value, s.Min, s.Max, s.Step = low, low, high, 1
	s.OnChanged = func(value float64) {
		value = math.Round(1e9*value) / 1e9 // three tenths are 0.3
		s.Set(value)
		changed(value)
	}
	s.ExtendBaseWidget(s)
	return s
}

// Captioned returns the slider behind the words of its value.
func (s *Slider) Captioned() *Group {
	s.caption.Least = fyne.NewSize(Style{}.Width(fmt.Sprintf(s.format, s.Max))+1, ControlHeight)
	row := Row(0, s.caption, s).Pad(4, 0)
	row.Least.Width = s.caption.Least.Width + s.Least.Width + 8
	return row
}

// Set moves the thumb without calling OnChanged. The caption keeps a value that lies between steps.
func (s *Slider) Set(value float64) {
	s.caption.Set(fmt.Sprintf(s.format, value), appearance.Text)
	update(s, &s.Value, value)
}

// Slide takes the thumb to the step nearest a value, as the user does.
func (s *Slider) Slide(value float64) {
	if !s.Disabled() {
		s.SetValue(value)
	}
}

// MinSize implements fyne.Widget.
func (s *Slider) MinSize() fyne.Size { return s.atLeast(0) }

// CreateRenderer implements fyne.Widget. Fyne's track has the colour of a field, which is lost on the window's ground.
func (s *Slider) CreateRenderer() fyne.WidgetRenderer {
	base := s.Slider.CreateRenderer()
	parts := base.Objects()
	track, filled, thumb := parts[0].(*canvas.Rectangle), parts[1].(*canvas.Rectangle), parts[2].(*canvas.Circle)
	return restyle(base, func() {
		base.Refresh()
		dark := appearance.IsDark()
		track.FillColor = appearance.Line.On(dark)
		if !s.Disabled() {
			filled.FillColor, thumb.FillColor = appearance.Accent.On(dark), appearance.Accent.On(dark)
		}
		thumb.Refresh()
	})
}

// Tapped moves the thumb without taking the focus, so that the arrows still step through frames.
func (s *Slider) Tapped(e *fyne.PointEvent) { s.Dragged(&fyne.DragEvent{PointEvent: *e}) }

// TypedKey moves the thumb with the arrows.
func (s *Slider) TypedKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyLeft, fyne.KeyDown:
		s.Slide(s.Value - s.Step)
	case fyne.KeyRight, fyne.KeyUp:
		s.Slide(s.Value + s.Step)
	default:
		s.host.Key(e)
	}
}

// TypedRune implements fyne.Focusable.
func (s *Slider) TypedRune(r rune) { s.host.Rune(r) }

// FocusGained implements fyne.Focusable.
func (s *Slider) FocusGained() { s.host.OnHint(s.Hint); s.Slider.FocusGained() }

// FocusLost implements fyne.Focusable.
func (s *Slider) FocusLost() { s.host.OnHint(""); s.Slider.FocusLost() }

// MouseIn implements desktop.Hoverable.
func (s *Slider) MouseIn(e *desktop.MouseEvent) { s.host.OnHint(s.Hint); s.Slider.MouseIn(e) }

// MouseOut implements desktop.Hoverable.
func (s *Slider) MouseOut() { s.host.OnHint(""); s.Slider.MouseOut() }
