package kit

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"solidgait/ui/internal/look"
)

// Slider sets a whole number, and shows it with its name.
type Slider struct {
	Focus
	Value, Min, Max float64
	Format          string // words the value: "Threshold %g mm"
	OnChanged       func(float64)
}

// Slider returns a slider whose track has at least the given width.
func (h *Host) Slider(format, hint string, low, high float64, track float32, changed func(float64)) *Slider {
	s := &Slider{Value: low, Min: low, Max: high, Format: format, OnChanged: changed}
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

func (s *Slider) track(width float32) Box {
	left := Style{}.Width(fmt.Sprintf(s.Format, s.Max)) + 16
	return Box{left, ControlHeight/2 - 1, width - left - 8, 3}
}

func (s *Slider) paint(p *Pen) {
	track := s.track(p.W)
	p.Text(Box{5, 0, track.X - 8, ControlHeight}, fmt.Sprintf(s.Format, s.Value), Style{})
	filled := track
	filled.W = Floor(track.W * float32(min(max((s.Value-s.Min)/(s.Max-s.Min), 0), 1)))
	p.Fill(track, look.Hover)
	p.Fill(filled, look.Accent)
	p.Round(Box{track.X + filled.W - 6, track.Y - 5, 13, 13}, look.Accent, 6.5)
	if s.Focused {
		p.Ring(p.All(), look.Accent)
	}
}

func (s *Slider) move(value float64) {
	if value = min(max(math.Round(value), s.Min), s.Max); value != s.Value {
		s.Set(value)
		s.OnChanged(value)
	}
}

func (s *Slider) moveTo(x float32) {
	track := s.track(s.Size().Width)
	s.move(s.Min + float64((x-track.X)/max(track.W, 1))*(s.Max-s.Min))
}

// Tapped implements fyne.Tappable.
func (s *Slider) Tapped(e *fyne.PointEvent) {
	if e.Position.X > s.track(0).X-8 {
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
		s.move(s.Value - 1)
	case fyne.KeyRight, fyne.KeyUp:
		s.move(s.Value + 1)
	default:
		s.Host.Key(e)
	}
}
