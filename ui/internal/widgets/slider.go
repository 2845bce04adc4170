package widgets

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"solidgait/ui/internal/appearance"
)

// Slider sets a number, and shows it with its name.
type Slider struct {
	Focus
	Value, Min, Max float64
	Step            float64 // 1 at first
	Format          string  // words the value: "Threshold %g mm"; empty for no words
	OnChanged       func(float64)

	disabled bool
}

// Slider returns a slider whose track has at least the given width.
func (h *Host) Slider(format, hint string, low, high float64, track float32, changed func(float64)) *Slider {
	s := &Slider{Value: low, Min: low, Max: high, Step: 1, Format: format, OnChanged: changed}
	s.Host, s.Hint = h, hint
	s.Least = fyne.NewSize(s.track(0).X+track+8, ControlHeight)
	s.Init(s, s.paint)
	return s
}

// Set moves the thumb without calling OnChanged.
func (s *Slider) Set(value float64) {
	if value != s.Value {
		s.Value = value
		s.Refresh()
	}
}

// Enable implements fyne.Disableable.
func (s *Slider) Enable() { s.disabled = false; s.Refresh() }

// Disable implements fyne.Disableable.
func (s *Slider) Disable() { s.disabled = true; s.Refresh() }

// Disabled implements fyne.Disableable.
func (s *Slider) Disabled() bool { return s.disabled }

func (s *Slider) words(value float64) string {
	if s.Format == "" {
		return ""
	}
	return fmt.Sprintf(s.Format, value)
}

func (s *Slider) track(width float32) Box {
	left := Style{}.Width(s.words(s.Max)) + 16
	return Box{left, ControlHeight/2 - 1, width - left - 8, 3}
}

func (s *Slider) paint(p *Pen) {
	track := s.track(p.W)
	p.Text(Box{5, 0, track.X - 8, ControlHeight}, s.words(s.Value), Style{})
	filled, ink := track, appearance.Accent
	if s.disabled {
		ink = appearance.Faint
	}
	filled.W = Floor(track.W * float32(min(max((s.Value-s.Min)/(s.Max-s.Min), 0), 1)))
	p.Fill(track, appearance.Hover)
	p.Fill(filled, ink)
	p.Round(Box{track.X + filled.W - 6, track.Y - 5, 13, 13}, ink, 6.5)
	if s.Focused {
		p.Ring(p.All(), appearance.Accent)
	}
}

// Slide takes the thumb to the step nearest a value, as the user does.
func (s *Slider) Slide(value float64) {
	value = math.Round(1e9*math.Round(value/s.Step)*s.Step) / 1e9 // three tenths are 0.3
	if value = min(max(value, s.Min), s.Max); value != s.Value && !s.disabled {
		s.Set(value)
		s.OnChanged(value)
	}
}

func (s *Slider) moveTo(x float32) {
	track := s.track(s.Size().Width / s.magnification())
	s.Slide(s.Min + float64((x/s.magnification()-track.X)/max(track.W, 1))*(s.Max-s.Min))
}

// Tapped implements fyne.Tappable.
func (s *Slider) Tapped(e *fyne.PointEvent) {
	if e.Position.X/s.magnification() > s.track(0).X-8 {
		s.moveTo(e.Position.X)
	}
}

// Dragged implements fyne.Draggable.
func (s *Slider) Dragged(e *fyne.DragEvent) { s.moveTo(e.Position.X) }

// DragEnd implements fyne.Draggable.
func (s *Slider) DragEnd() {}

// MouseIn implements desktop.Hoverable.
func (s *Slider) MouseIn(*desktop.MouseEvent) { s.Host.OnHint(s.Hint) }

// MouseMoved implements desktop.Hoverable.
func (s *Slider) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (s *Slider) MouseOut() { s.Host.OnHint("") }

// TypedKey moves the thumb with the arrows.
func (s *Slider) TypedKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyLeft, fyne.KeyDown:
		s.Slide(s.Value - s.Step)
	case fyne.KeyRight, fyne.KeyUp:
		s.Slide(s.Value + s.Step)
	default:
		s.Host.Key(e)
	}
}
