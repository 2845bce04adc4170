package viewport

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"solidgait/core/geom"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

const (
	orbitPerPoint = 0.4 * geom.Degree
	orbitPerKey   = 7.5 * geom.Degree
	zoomPerKey    = 1.2
	zoomPerScroll = 0.006 // the logarithm of the factor, per unit that Fyne reports
)

// input is the state of the mouse and the keyboard.
type input struct {
	panning  bool // the drag began with shift, or with the right or middle button
	sideDrag bool // the right or middle button is down
	pointer  fyne.Position
	clicks   widgets.Clicks
	grab     grab
}

func (v *Viewport) move(change func(*viewer.Camera)) {
	c := v.camera
	change(&c)
	v.SetCamera(c)
}

// share returns a length as a share of the widget's shorter side.
func (v *Viewport) share(points float32) float64 {
	return float64(points / max(min(v.Size().Width, v.Size().Height), 1))
}

func (v *Viewport) pan(dx, dy float32) {
	v.move(func(c *viewer.Camera) { c.Pan(v.share(dx), v.share(dy)) })
}

// MouseDown notes which kind of drag may follow.
func (v *Viewport) MouseDown(e *desktop.MouseEvent) {
	v.sideDrag = e.Button&(desktop.MouseButtonSecondary|desktop.MouseButtonTertiary) != 0
	v.panning = v.sideDrag || e.Modifier&fyne.KeyModifierShift != 0
	v.pointer = e.Position
	v.startGrab(e)
	if c := v.canvas(); c != nil {
		c.Unfocus() // the window's own keys work again after a click in the picture
	}
}

// MouseUp ends a pan.
func (v *Viewport) MouseUp(*desktop.MouseEvent) { v.panning, v.sideDrag = false, false }

// MouseIn implements desktop.Hoverable.
func (v *Viewport) MouseIn(e *desktop.MouseEvent) { v.pointer = e.Position }

// MouseOut implements desktop.Hoverable.
func (v *Viewport) MouseOut() {}

// MouseMoved pans while the right button is down, for which Fyne reports no drag.
func (v *Viewport) MouseMoved(e *desktop.MouseEvent) {
	if v.sideDrag && e.Button&desktop.MouseButtonSecondary != 0 {
		v.pan(e.Position.X-v.pointer.X, e.Position.Y-v.pointer.Y)
	}
	v.pointer = e.Position
}

// Dragged orbits or pans.
func (v *Viewport) Dragged(e *fyne.DragEvent) {
	if v.dragGrabbed(e) {
		return
	}
	if v.panning {
		v.pan(e.Dragged.DX, e.Dragged.DY)
		return
	}
	v.move(func(c *viewer.Camera) {
		c.Orbit(-orbitPerPoint*float64(e.Dragged.DX), orbitPerPoint*float64(e.Dragged.DY))
	})
}

// DragEnd ends a pan.
func (v *Viewport) DragEnd() { v.panning, v.sideDrag, v.grab = false, false, grab{} }

// Scrolled zooms, keeping what is under the pointer in its place.
func (v *Viewport) Scrolled(e *fyne.ScrollEvent) {
	x, y := v.share(e.Position.X-v.Size().Width/2), v.share(e.Position.Y-v.Size().Height/2)
	v.move(func(c *viewer.Camera) {
		c.Pan(-x, -y)
		c.Zoom(math.Exp(min(max(zoomPerScroll*float64(e.Scrolled.DY), -0.5), 0.5)))
		c.Pan(x, y)
	})
}

// Tapped picks.
func (v *Viewport) Tapped(e *fyne.PointEvent) {
	if v.OnPick != nil && v.scene != nil {
		v.OnPick(v.pickAt(e.Position))
	}
	if v.clicks.Double(e.Position) && v.OnDoubleClick != nil {
		v.OnDoubleClick()
	}
}

// FocusGained shows the focus ring.
func (v *Viewport) FocusGained() { v.focused = true; v.Refresh() }

// FocusLost hides the focus ring.
func (v *Viewport) FocusLost() { v.focused = false; v.Refresh() }

// TypedKey orbits with the arrows, or pans with shift. Only Tab gives the
// viewport the focus, so after a click the arrows still step through frames.
func (v *Viewport) TypedKey(e *fyne.KeyEvent) {
	var right, down float64
	switch e.Name {
	case fyne.KeyLeft:
		right = -1
	case fyne.KeyRight:
		right = 1
	case fyne.KeyUp:
		down = -1
	case fyne.KeyDown:
		down = 1
	default:
		if c := v.canvas(); c != nil && c.OnTypedKey() != nil {
			c.OnTypedKey()(e)
		}
		return
	}
	v.move(func(c *viewer.Camera) {
		if widgets.Shifted() {
			c.Pan(right/20, down/20)
		} else {
			c.Orbit(-right*orbitPerKey, down*orbitPerKey)
		}
	})
}

// TypedRune zooms with + and −.
func (v *Viewport) TypedRune(r rune) {
	switch c := v.canvas(); {
	case r == '+' || r == '=':
		v.move(func(c *viewer.Camera) { c.Zoom(zoomPerKey) })
	case r == '-':
		v.move(func(c *viewer.Camera) { c.Zoom(1 / zoomPerKey) })
	case c != nil && c.OnTypedRune() != nil:
		c.OnTypedRune()(r)
	}
}

func (v *Viewport) canvas() fyne.Canvas { return fyne.CurrentApp().Driver().CanvasForObject(v) }
