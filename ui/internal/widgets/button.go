package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"solidgait/ui/internal/appearance"
)

// Look is the manner of a button.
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

// Button is a button, a switch, a tab or a menu.
type Button struct {
	Focus
	Label  string
	Icon   fyne.Resource
	Look   Look
	On     bool
	Action func()
	// Items, if set, makes the button open a menu.
	Items func() []*fyne.MenuItem

	self              fyne.Widget
	hovered, disabled bool
}

// Button returns a button that explains itself with a hint.
func (h *Host) Button(style Look, label, hint string, action func()) *Button {
	b := &Button{Label: label, Look: style, Action: action}
	b.Hint = hint
	b.Embed(b, h)
	return b
}

// Embed ties the button to its host and to the widget that it is, or is part of.
func (b *Button) Embed(self fyne.Widget, h *Host) {
	b.Host, b.self = h, self
	b.Init(self, b.paint)
}

// IconButton returns a flat button without words.
func (h *Host) IconButton(icon fyne.Resource, hint string, action func()) *Button {
	b := h.Button(Flat, "", hint, action)
	b.Icon = icon
	return b
}

// Menu returns a button that opens a menu, made afresh each time.
func (h *Host) Menu(style Look, label, hint string, items func() []*fyne.MenuItem) *Button {
	b := h.Button(style, label, hint, nil)
	b.Items = items
	return b
}

// Checkbox returns a box that turns over when pressed and then tells its state.
func (h *Host) Checkbox(label, hint string, changed func(bool)) *Button {
	b := h.Button(Check, label, hint, nil)
	b.Action = func() {
		b.SetOn(!b.On)
		changed(b.On)
	}
	return b
}

// SetLabel changes the words.
func (b *Button) SetLabel(label string) {
	if label != b.Label {
		b.Label = label
		b.Refresh()
	}
}

// SetOn lights or ticks the button.
func (b *Button) SetOn(on bool) {
	if on != b.On {
		b.On = on
		b.Refresh()
	}
}

// SetEnabled says whether the button can be pressed.
func (b *Button) SetEnabled(enabled bool) {
	if b.disabled == enabled {
		b.disabled = !enabled
		b.Refresh()
	}
}

// Enable implements fyne.Disableable.
func (b *Button) Enable() { b.SetEnabled(true) }

// Disable implements fyne.Disableable.
func (b *Button) Disable() { b.SetEnabled(false) }

// Disabled implements fyne.Disableable.
func (b *Button) Disabled() bool { return b.disabled }

func (b *Button) icon() fyne.Resource {
	switch {
	case b.Look != Check:
		return b.Icon
	case b.On:
		return theme.NewPrimaryThemedResource(theme.CheckButtonCheckedIcon())
	}
	return theme.CheckButtonIcon()
}

func (b *Button) margin() float32 {
	switch {
	case b.Label == "" || b.Look == Check:
		return 5
	case b.Look == Flat:
		return 7
	}
	return 10
}

// MinSize implements fyne.Widget.
func (b *Button) MinSize() fyne.Size {
	width := 2*b.margin() + Style{Bold: b.Look == Tab || b.Look == Primary}.Width(b.Label)
	if b.Icon != nil || b.Look == Check {
		width += IconSize
		if b.Label != "" {
			width += 4
		}
	}
	if b.Items != nil {
		width += IconSize - 4
	}
	return b.zoomed(max(width, b.Least.Width), max(ControlHeight, b.Least.Height))
}

// paintGround draws what is behind the words and returns their style.
func (b *Button) paintGround(p *Pen) Style {
	style := Style{Bold: b.Look == Tab || b.Look == Primary}
	switch {
	case b.disabled:
		style.Ink = appearance.Faint
		if b.Look == Raised || b.Look == Primary {
			p.Ring(p.All(), appearance.Line)
		}
	case b.Look == Primary:
		p.Round(p.All(), appearance.Accent, 4)
		style.Ink = appearance.OnAccent
	case b.Look == Tab && b.On:
		p.Fill(Box{4, p.H - 2, p.W - 8, 2}, appearance.Accent)
	case b.On && b.Look != Check:
		p.Round(p.All(), appearance.Chosen, 4)
	case b.hovered:
		p.Round(p.All(), appearance.Hover, 4)
	case b.Look == Raised:
		p.Round(p.All(), appearance.Raised, 4)
	case b.Look == Tab:
		style.Ink = appearance.Muted
	}
	return style
}

func (b *Button) paint(p *Pen) {
	style := b.paintGround(p)
	if b.Focused && b.Look == Primary {
		p.Ring(p.All(), appearance.Text)
	} else if b.Focused {
		p.Ring(p.All(), appearance.Accent)
	}
	inner := p.All().Inset(b.margin(), 0)
	icon := b.icon()
	if icon != nil {
		if b.disabled {
			icon = theme.NewDisabledResource(icon)
		}
		p.Icon(inner, icon)
		inner.X, inner.W = inner.X+IconSize+4, inner.W-IconSize-4
	}
	if b.Items != nil {
		inner.W -= IconSize - 4
		p.Icon(Box{inner.X + inner.W + 1, 0, IconSize, p.H}, theme.MenuDropDownIcon())
	} else if icon == nil {
		style.Align = fyne.TextAlignCenter
	}
	style.KeepEnd = b.Items != nil
	p.Text(inner, b.Label, style)
}

// Tapped implements fyne.Tappable.
func (b *Button) Tapped(*fyne.PointEvent) {
	if !b.Focused {
		b.Host.Window.Canvas().Unfocus() // a field that is being typed in takes effect first
	}
	switch {
	case b.disabled:
	case b.Items != nil:
		b.Host.Popup(b.Items(), b.self, fyne.NewPos(0, b.Size().Height))
	case b.Action != nil:
		b.Action()
	}
}

// TypedKey presses the button with Space or Enter.
func (b *Button) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeySpace || IsEnter(e) && b.Look != Check || e.Name == fyne.KeyDown && b.Items != nil {
		b.Tapped(nil)
	} else {
		b.Host.Key(e)
	}
}

// MouseIn implements desktop.Hoverable.
func (b *Button) MouseIn(*desktop.MouseEvent) {
	b.hovered = true
	b.Host.OnHint(b.Hint)
	b.Refresh()
}

// MouseMoved implements desktop.Hoverable.
func (b *Button) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (b *Button) MouseOut() {
	b.hovered = false
	b.Host.OnHint("")
	b.Refresh()
}
