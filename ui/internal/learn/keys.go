package learn

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

var keyHelp = [][2]string{
	{"Page Down, Page Up", "next and previous step"},
	{"1 to 6", "choose a lesson"},
	{"Space", "play and pause"},
	{"Left, Right", "step through the movement, or move the focused slider"},
	{"Tab", "go to the next control; Escape leaves it"},
	{"R", "reset this step"},
	{"F11", "full screen"},
	{"In the 3D view", "drag or arrows turn it; the wheel, + and – zoom; a double click restores it"},
}

func (w *window) showKeys() {
	form := container.New(layout.NewFormLayout())
	for _, key := range keyHelp {
		form.Add(widget.NewLabelWithStyle(key[0], fyne.TextAlignTrailing, fyne.TextStyle{Bold: true}))
		form.Add(widget.NewLabel(key[1]))
	}
	help := dialog.NewCustomWithoutButtons("Keys", form, w)
	closer := newButton("Close", nil, func(e *fyne.KeyEvent) {
		if e.Name == fyne.KeyEscape || e.Name == fyne.KeyReturn {
			help.Hide()
		}
	}, help.Hide)
	help.SetButtons([]fyne.CanvasObject{closer})
	help.Show()
	w.Canvas().Focus(closer)
}

func (w *window) onKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyPageDown:
		w.turn(1)
	case fyne.KeyPageUp:
		w.turn(-1)
	case fyne.Key1, fyne.Key2, fyne.Key3, fyne.Key4, fyne.Key5, fyne.Key6:
		w.openLesson(int(e.Name[0] - '1'))
	case fyne.KeySpace:
		w.stage.play(w.stage.playing == nil)
	case fyne.KeyLeft:
		w.stage.seek(w.stage.frame - 1)
	case fyne.KeyRight:
		w.stage.seek(w.stage.frame + 1)
	case fyne.KeyR:
		w.reset()
	case fyne.KeyF1:
		w.showKeys()
	case fyne.KeyF11:
		w.SetFullScreen(!w.FullScreen())
	case fyne.KeyEscape:
		if w.Canvas().Focused() == nil && w.FullScreen() {
			w.SetFullScreen(false)
		}
		w.Canvas().Unfocus()
	}
}

// Fyne gives a focused widget every key. The widgets below keep those that
// they use and pass the rest on, so that a presenter's clicker always works.
type keyHandler func(*fyne.KeyEvent)

func (pass keyHandler) unless(e *fyne.KeyEvent, own keyHandler, keys ...fyne.KeyName) {
	if slices.Contains(keys, e.Name) {
		own(e)
	} else {
		pass(e)
	}
}

type button struct {
	widget.Button
	pass keyHandler
}

func newButton(text string, icon fyne.Resource, pass keyHandler, tapped func()) *button {
	b := &button{Button: widget.Button{Text: text, Icon: icon, OnTapped: tapped, Importance: widget.LowImportance}, pass: pass}
	b.ExtendBaseWidget(b)
	return b
}

func (b *button) TypedKey(e *fyne.KeyEvent) { b.pass.unless(e, b.Button.TypedKey, fyne.KeySpace) }

type slider struct {
	widget.Slider
	pass keyHandler
}

func newSlider(pass keyHandler, changed func(float64)) *slider {
	s := &slider{Slider: widget.Slider{Max: 1, Step: 1, OnChanged: changed}, pass: pass}
	s.ExtendBaseWidget(s)
	return s
}

func (s *slider) TypedKey(e *fyne.KeyEvent) {
	s.pass.unless(e, s.Slider.TypedKey, fyne.KeyLeft, fyne.KeyRight)
}

type check struct {
	widget.Check
	pass keyHandler
}

func newCheck(on bool, pass keyHandler, changed func(bool)) *check {
	words := map[bool]string{true: "On", false: "Off"}
	c := &check{Check: widget.Check{Checked: on, Text: words[on]}, pass: pass}
	c.OnChanged = func(on bool) {
		c.SetText(words[on])
		changed(on)
	}
	c.ExtendBaseWidget(c)
	return c
}

// TypedKey leaves Space to TypedRune.
func (c *check) TypedKey(e *fyne.KeyEvent) { c.pass.unless(e, c.Check.TypedKey, fyne.KeySpace) }

type selector struct {
	widget.Select
	pass   keyHandler
	update func() // brings the options up to date before they are used; may be nil
}

func newSelector(pass keyHandler, chosen func(index int)) *selector {
	s := &selector{pass: pass}
	s.OnChanged = func(string) { chosen(s.SelectedIndex()) }
	s.ExtendBaseWidget(s)
	return s
}

// offer sets the options and the choice without reporting it.
func (s *selector) offer(options []string, chosen int) {
	s.Options, s.Selected = options, options[chosen]
	s.Refresh()
}

func (s *selector) Tapped(e *fyne.PointEvent) {
	if s.update != nil {
		s.update()
	}
	s.Select.Tapped(e)
}

func (s *selector) TypedKey(e *fyne.KeyEvent) {
	s.pass.unless(e, func(e *fyne.KeyEvent) {
		if s.update != nil {
			s.update()
		}
		s.Select.TypedKey(e)
	}, fyne.KeySpace, fyne.KeyUp, fyne.KeyDown, fyne.KeyLeft, fyne.KeyRight)
}

func setEnabled(w fyne.Disableable, enabled bool) {
	if enabled {
		w.Enable()
	} else {
		w.Disable()
	}
}
