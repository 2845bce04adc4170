package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Host is the window that the widgets live in.
type Host struct {
	Window fyne.Window
	// OnHint gets the explanation of what is under the pointer or has the focus, or "".
	OnHint func(string)
	// OnKey and OnRune get the keys that no widget and no dialog used.
	OnKey  func(*fyne.KeyEvent)
	OnRune func(rune)
	// OnDialog is called before a dialog opens.
	OnDialog func()

	dialogs []*Dialog
}

// NewHost takes over a window's keys.
func NewHost(w fyne.Window) *Host {
	h := &Host{Window: w, OnHint: func(string) {}, OnKey: func(*fyne.KeyEvent) {}, OnRune: func(rune) {}, OnDialog: func() {}}
	w.Canvas().SetOnTypedKey(h.Key)
	w.Canvas().SetOnTypedRune(h.Rune)
	return h
}

// Key takes a key that a widget has no use for.
func (h *Host) Key(e *fyne.KeyEvent) {
	if d := h.Dialog(); d != nil {
		d.key(e)
	} else {
		h.OnKey(e)
	}
}

// Rune takes a character that a widget has no use for.
func (h *Host) Rune(r rune) {
	if h.Dialog() == nil {
		h.OnRune(r)
	}
}

// Modal reports whether a dialog or a pop-up menu is open.
func (h *Host) Modal() bool { return h.Window.Canvas().Overlays().Top() != nil }

// Scale returns the screen's pixels per point.
func (h *Host) Scale() float64 {
	const far = 1000
	x, _ := h.Window.Canvas().PixelCoordinateForPosition(fyne.NewPos(far, 0))
	return float64(max(x, far/4)) / far
}

// Popup shows a menu at a place within an object.
func (h *Host) Popup(items []*fyne.MenuItem, on fyne.CanvasObject, at fyne.Position) {
	if len(items) > 0 {
		origin := fyne.CurrentApp().Driver().AbsolutePositionForObject(on)
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), h.Window.Canvas(), origin.Add(at))
	}
}

// Item returns a menu item, with a tick if checked.
func Item(label string, checked bool, action func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Checked: checked, Action: action}
}

// Focus is the base of a widget that the keyboard can reach.
type Focus struct {
	Sketch
	Host    *Host
	Hint    string
	Focused bool
}

// FocusGained implements fyne.Focusable.
func (f *Focus) FocusGained() {
	f.Focused = true
	f.Host.OnHint(f.Hint)
	f.Refresh()
}

// FocusLost implements fyne.Focusable.
func (f *Focus) FocusLost() {
	f.Focused = false
	f.Host.OnHint("")
	f.Refresh()
}

// TypedRune implements fyne.Focusable.
func (f *Focus) TypedRune(r rune) { f.Host.Rune(r) }

// TypedKey implements fyne.Focusable.
func (f *Focus) TypedKey(e *fyne.KeyEvent) { f.Host.Key(e) }

// IsEnter reports whether a key is either of the two that confirm.
func IsEnter(e *fyne.KeyEvent) bool { return e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter }

// SetEnabled says whether a control can be worked.
func SetEnabled(w fyne.Disableable, enabled bool) {
	if enabled {
		w.Enable()
	} else {
		w.Disable()
	}
}

// SetShown shows or hides an object. Refresh its parent afterwards.
func SetShown(o fyne.CanvasObject, shown bool) {
	if shown {
		o.Show()
	} else {
		o.Hide()
	}
}
