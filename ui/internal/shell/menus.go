package shell

import (
	"cmp"
	"fmt"
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"solidgait/ui/internal/widgets"
)

func (w *Window) has(n need) bool {
	s := w.Session
	return [...]bool{true, s.Current() != nil, s.Result() != nil, s.Modelled() != nil, s.Visits.Current() != nil, s.Visits.Shown().Visit != nil}[n]
}

// run does a command, unless it lacks what it needs or a dialog or a menu holds the window.
func (w *Window) run(c command) {
	if w.has(c.needs) && (!w.Modal() || c.title == "Quit") {
		if e, ok := w.Window.Canvas().Focused().(*widgets.Entry); ok && w.Dialog() == nil {
			e.Commit()
		}
		c.do()
	}
}

// showMenus builds the menu bar anew if anything in it has changed.
func (w *Window) showMenus() {
	var menus []*fyne.Menu
	var digest strings.Builder
	for _, c := range w.commands() {
		menus = append(menus, w.item(c).ChildMenu)
		describe(&digest, menus[len(menus)-1])
	}
	if digest.String() != w.menus {
		w.menus = digest.String()
		w.Window.SetMainMenu(fyne.NewMainMenu(menus...))
	}
}

func describe(digest *strings.Builder, menu *fyne.Menu) {
	for _, item := range menu.Items {
		fmt.Fprint(digest, item.Label, item.Checked, item.Disabled)
		if item.ChildMenu != nil {
			describe(digest, item.ChildMenu)
		}
	}
}

func (w *Window) item(c command) *fyne.MenuItem {
	if c.title == "" {
		return fyne.NewMenuItemSeparator()
	}
	item := &fyne.MenuItem{Label: c.title, Checked: c.checked, Disabled: !w.has(c.needs), IsQuit: c.title == "Quit", Shortcut: shortcut(c.key)}
	for _, inner := range c.more {
		c.items = append(c.items, w.item(inner))
	}
	switch {
	case c.items != nil:
		item.ChildMenu = fyne.NewMenu(c.title, c.items...)
	case c.do == nil:
		item.Disabled = true
	default:
		item.Action = func() {
			if !w.typing(item.Shortcut) {
				w.run(c)
			}
		}
	}
	return item
}

// typing hands Undo and Redo to a field with words that are not yet committed,
// since the menu sees shortcuts first.
func (w *Window) typing(s fyne.Shortcut) bool {
	e, ok := w.Window.Canvas().Focused().(*widgets.Entry)
	switch s.(type) {
	case *fyne.ShortcutUndo, *fyne.ShortcutRedo:
		if ok && e.Typing() {
			e.TypedShortcut(s)
			return true
		}
	}
	return false
}

// shortcut returns a key for a menu. Fyne acts on those with Ctrl and only shows
// the others, which bindKeys handles. macOS would act on those too, even while a
// field is being typed in, so there they are left out.
func shortcut(key string) fyne.Shortcut {
	name, control := strings.CutPrefix(key, "Ctrl+")
	name, shift := strings.CutPrefix(name, "Shift+")
	s := &desktop.CustomShortcut{KeyName: fyne.KeyName(name)}
	if shift {
		s.Modifier = fyne.KeyModifierShift
	}
	switch {
	case key == "" || !control && runtime.GOOS == "darwin":
		return nil
	case key == "Ctrl+Z":
		return &fyne.ShortcutUndo{}
	case key == "Ctrl+Y":
		return &fyne.ShortcutRedo{}
	case control:
		s.Modifier |= fyne.KeyModifierShortcutDefault
	}
	return s
}

// keyed returns the commands that have a key, in the order of the menus.
func keyed(commands []command) (all []command) {
	for _, c := range commands {
		if c.key != "" {
			all = append(all, c)
		}
		all = append(all, keyed(c.more)...)
	}
	return all
}

func (w *Window) press(key string) {
	for _, c := range keyed(w.commands()) {
		if c.key == key {
			w.run(c)
			return
		}
	}
}

// bindKeys takes named keys by their names, and letters, digits and signs as
// the characters typed, whatever the keyboard's layout.
func (w *Window) bindKeys() {
	w.OnKey = func(e *fyne.KeyEvent) {
		names := map[fyne.KeyName]string{fyne.KeyPageUp: "PageUp", fyne.KeyPageDown: "PageDown", fyne.KeyBackspace: "Delete"}
		switch name := cmp.Or(names[e.Name], string(e.Name)); {
		case e.Name == fyne.KeyEscape:
			w.escape()
		case (e.Name == fyne.KeyLeft || e.Name == fyne.KeyRight) && widgets.Shifted():
			w.press("Shift+" + name)
		case len(name) > 1:
			w.press(name)
		}
	}
	w.OnRune = func(r rune) {
		switch key := strings.ToUpper(string(r)); {
		case r == '=':
			w.press("+")
		case (r == 'L' || r == 'R') && widgets.Shifted():
			w.press("Shift+" + key)
		default:
			w.press(key)
		}
	}
	w.Window.Canvas().AddShortcut(shortcut("Ctrl+Shift+Z"), func(fyne.Shortcut) { w.press("Ctrl+Y") })
}
