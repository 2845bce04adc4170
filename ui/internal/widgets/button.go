package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"solidgait/ui/internal/appearance"
)

// Look is the kind of a button.
type Look uint8

// The looks.
const (
	Flat    Look = iota // for toolbars; lit while On
	Raised              // for forms and dialogs
	Primary             // the answer that Enter gives
	Tab                 // underlined while On
	Check               // a box that is ticked while On
)

// ControlHeight is the height of buttons and fields.
const ControlHeight = 26

// Button is Fyne's button, which here can also be a switch, a tab or a menu.
type Button struct {
	widget.Button
	control
	Label string // Text is as much of it as fits
	Look  Look
	On    bool
	// Items, if set, makes the button open a menu.
	Items func() []*fyne.MenuItem
	// OnFocus, if set, is called when the focus arrives.
	OnFocus func()

	focused bool
}

// Button returns a button that explains itself with a hint.
func (h *Host) Button(look Look, label, hint string, action func()) *Button {
	b := &Button{Label: label, Look: look}
	b.Hint, b.OnTapped = hint, action
	b.Embed(b, h)
	return b
}

// Embed ties the button to its host and to the widget that it is, or is part of.
func (b *Button) Embed(self fyne.Widget, h *Host) {
	b.host, b.self = h, self
	b.ExtendBaseWidget(self)
}

// IconButton returns a flat button without words.
func (h *Host) IconButton(icon fyne.Resource, hint string, action func()) *Button {
	b := h.Button(Flat, "", hint, action)
	b.Icon = icon
	return b
}

// Menu returns a button that opens a menu, made afresh each time.
func (h *Host) Menu(look Look, label, hint string, items func() []*fyne.MenuItem) *Button {
	b := h.Button(look, label, hint, nil)
	b.Items = items
	return b
}

// Checkbox returns a box that turns over when pressed and then tells its state.
func (h *Host) Checkbox(label, hint string, changed func(bool)) *Button {
	b := h.Button(Check, label, hint, nil)
	b.OnTapped = func() {
		b.SetOn(!b.On)
		changed(b.On)
	}
	return b
}

// SetLabel changes the words.
func (b *Button) SetLabel(label string) { update(b, &b.Label, label) }

// SetOn lights or ticks the button.
func (b *Button) SetOn(on bool) { update(b, &b.On, on) }

// SetEnabled says whether the button can be pressed.
func (b *Button) SetEnabled(enabled bool) { SetEnabled(b, enabled) }

func (b *Button) style() Style {
	return Style{Bold: b.Look == Tab || b.Look == Primary, KeepEnd: b.Items != nil}
}

// besideLabel returns the width of all but the words.
func (b *Button) besideLabel() float32 {
	width := [...]float32{Flat: 14, Raised: 20, Primary: 20, Tab: 20, Check: 14}[b.Look]
	if b.Label == "" {
		width = 10
	} else if b.Items != nil { // its words start at Fyne's own margin
		width = 14
	}
	if b.Icon != nil || b.Look == Check {
		width += IconSize
	}
	if b.Items != nil {
		width += IconSize - 4
	}
	return width
}

// MinSize implements fyne.Widget.
func (b *Button) MinSize() fyne.Size { return b.atLeast(b.style().Width(b.Label) + b.besideLabel()) }

// CreateRenderer implements fyne.Widget.
func (b *Button) CreateRenderer() fyne.WidgetRenderer {
	base, marks := b.Button.CreateRenderer(), NewSketch(fyne.Size{}, b.paintMarks)
	return restyle(base, func() {
		b.describe()
		for _, o := range base.Objects() {
			if label, ok := o.(*widget.RichText); ok {
				style := &label.Segments[0].(*widget.TextSegment).Style
				style.TextStyle.Bold, style.SizeName = b.Look == Primary || b.Look == Tab && b.On, appearance.TextSizeName(b.magnification())
			}
		}
		base.Refresh()
		marks.Resize(b.Size())
		marks.zoom = b.zoom
		marks.Refresh()
	}, marks)
}

// describe sets the fields that Fyne draws the button by.
func (b *Button) describe() {
	b.Importance = map[Look]widget.Importance{Flat: widget.LowImportance, Primary: widget.HighImportance, Tab: widget.LowImportance, Check: widget.LowImportance}[b.Look]
	b.Text = b.style().fit(b.Label, b.Size().Width/b.magnification()-b.besideLabel()+1)
	if b.Look == Check || b.Items != nil {
		b.Alignment = widget.ButtonAlignLeading
	}
	if b.Look == Check && b.On {
		b.Icon = theme.NewPrimaryThemedResource(theme.CheckButtonCheckedIcon())
	} else if b.Look == Check {
		b.Icon = theme.CheckButtonIcon()
	}
}

// paintMarks draws what Fyne's button cannot show: that it is on, or opens a
// menu. Its own sign of the focus does not show on a primary button.
func (b *Button) paintMarks(p *Pen) {
	if b.On && b.Look == Tab {
		p.Fill(Box{4, p.H - 2, p.W - 8, 2}, appearance.Accent)
	} else if b.On && b.Look != Check {
		p.rect(p.All(), theme.Color(theme.ColorNameFocus), nil, 0, 4)
	}
	if b.Items != nil {
		p.Icon(Box{p.W - IconSize - 3, 0, IconSize, p.H}, theme.MenuDropDownIcon())
	}
	if b.focused && b.Look == Primary {
		p.Ring(p.All(), appearance.Text)
	} else if b.focused {
		p.Ring(p.All(), appearance.Accent)
	}
}

// Tapped implements fyne.Tappable.
func (b *Button) Tapped(e *fyne.PointEvent) {
	if !b.focused {
		b.host.Window.Canvas().Unfocus() // a field that is being typed in takes effect first
	}
	if b.Items != nil && !b.Disabled() {
		b.host.Popup(b.Items(), b.self, fyne.NewPos(0, b.Size().Height))
	} else {
		b.Button.Tapped(e)
	}
}

// TypedKey presses the button with Space or Enter.
func (b *Button) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeySpace || IsEnter(e) && b.Look != Check || e.Name == fyne.KeyDown && b.Items != nil {
		b.Tapped(nil)
	} else {
		b.host.Key(e)
	}
}

// TypedRune implements fyne.Focusable.
func (b *Button) TypedRune(r rune) { b.host.Rune(r) }

// FocusGained implements fyne.Focusable.
func (b *Button) FocusGained() {
	b.host.OnHint(b.Hint)
	if b.OnFocus != nil {
		b.OnFocus()
	}
	update(b, &b.focused, true)
}

// FocusLost implements fyne.Focusable.
func (b *Button) FocusLost() { b.host.OnHint(""); update(b, &b.focused, false) }

// MouseIn implements desktop.Hoverable.
func (b *Button) MouseIn(e *desktop.MouseEvent) { b.host.OnHint(b.Hint); b.Button.MouseIn(e) }

// MouseOut implements desktop.Hoverable.
func (b *Button) MouseOut() { b.host.OnHint(""); b.Button.MouseOut() }
