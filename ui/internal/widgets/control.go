package widgets

import (
	"cmp"

	"fyne.io/fyne/v2"
)

// control is what the window adds to one of Fyne's controls.
type control struct {
	scaling
	Hint string
	host *Host
}

// scaling is a widget's least size and its magnification.
type scaling struct {
	// Least is in points of the usual size, as is all that the widget draws.
	Least fyne.Size
	zoom  float32 // zero counts as 1
	self  fyne.Widget
}

// SetZoom magnifies a label, a button or a slider, as for a lecture.
func (s *scaling) SetZoom(zoom float32) { update(s.self, &s.zoom, zoom) }

func (s *scaling) magnification() float32 { return cmp.Or(s.zoom, 1) }

func (s *scaling) zoomed(width, height float32) fyne.Size {
	return fyne.NewSize(width*s.magnification(), height*s.magnification())
}

func (c *control) atLeast(width float32) fyne.Size {
	return c.zoomed(max(width, c.Least.Width), max(ControlHeight, c.Least.Height))
}

// update sets a widget's field, and redraws the widget only if that changes it.
func update[T comparable](w fyne.Widget, field *T, value T) {
	if *field != value {
		*field = value
		w.Refresh()
	}
}

// restyled is one of Fyne's renderers with another Refresh, and objects drawn over its own.
type restyled struct {
	fyne.WidgetRenderer
	refresh   func()
	over, all []fyne.CanvasObject
}

func restyle(base fyne.WidgetRenderer, refresh func(), over ...fyne.CanvasObject) fyne.WidgetRenderer {
	refresh()
	return &restyled{WidgetRenderer: base, refresh: refresh, over: over}
}

func (r *restyled) Layout(fyne.Size) { r.refresh() }
func (r *restyled) Refresh()         { r.refresh() }

func (r *restyled) Objects() []fyne.CanvasObject {
	r.all = append(append(r.all[:0], r.WidgetRenderer.Objects()...), r.over...)
	return r.all
}
