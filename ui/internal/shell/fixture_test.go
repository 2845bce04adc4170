package shell

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/ui/internal/plots"
	"solidgait/ui/internal/widgets"
)

// user works a window on Fyne's test driver. The test's goroutine stands in for Fyne's thread.
type user struct {
	*Window
	tb     testing.TB
	posted chan func()
	drafts string
}

func newUser(tb testing.TB) *user { return launch(tb, test.NewTempApp(tb), tb.TempDir()) }

func launch(tb testing.TB, app fyne.App, drafts string) *user {
	u := &user{tb: tb, posted: make(chan func(), 4096), drafts: drafts}
	u.Window = New(app, func(f func()) { u.posted <- f }, drafts)
	u.Window.Window.Resize(fyne.NewSize(1366, 720))
	tb.Cleanup(func() {
		u.Session.Jobs.Cancel()
		u.Session.Flush()
		u.Session.Shutdown()
	})
	return u
}

// settle lets all work finish.
func (u *user) settle() {
	u.tb.Helper()
	for !u.Session.Idle() {
		select {
		case f := <-u.posted:
			f()
		case <-time.After(2 * time.Minute):
			u.tb.Fatal("the work never ends")
		}
	}
}

func (u *user) start(paths ...string) *user {
	u.Start(paths, analysis.OpenOptions{})
	u.settle()
	return u
}

// keys presses keys by their names in the menus, as the driver would deliver them.
func (u *user) keys(keys ...string) {
	u.tb.Helper()
	c := u.Window.Window.Canvas()
	for _, key := range keys {
		switch focused := c.Focused(); {
		case strings.HasPrefix(key, "Ctrl+"):
			u.menu(func(item *fyne.MenuItem) bool {
				return item.Shortcut != nil && item.Shortcut.ShortcutName() == shortcut(key).ShortcutName()
			})
		case len(key) == 1 && focused != nil:
			focused.TypedRune(rune(strings.ToLower(key)[0]))
		case len(key) == 1:
			c.OnTypedRune()(rune(strings.ToLower(key)[0]))
		case focused != nil:
			focused.TypedKey(&fyne.KeyEvent{Name: fyne.KeyName(key)})
		default:
			c.OnTypedKey()(&fyne.KeyEvent{Name: fyne.KeyName(key)})
		}
		u.settle()
	}
}

func (u *user) menu(wanted func(*fyne.MenuItem) bool) {
	u.tb.Helper()
	for menus := u.Window.Window.MainMenu().Items; len(menus) > 0; menus = menus[1:] {
		for _, item := range menus[0].Items {
			if item.ChildMenu != nil {
				menus = append(menus[:len(menus):len(menus)], item.ChildMenu)
			} else if wanted(item) && !item.Disabled {
				item.Action()
				return
			}
		}
	}
	u.tb.Fatal("the menus offer no such command")
}

func (u *user) choose(title string) {
	u.tb.Helper()
	u.menu(func(item *fyne.MenuItem) bool { return strings.HasPrefix(item.Label, title) })
	u.settle()
}

// enter replaces the words of the field that has the focus, and presses Enter.
func (u *user) enter(text string) {
	u.tb.Helper()
	field, ok := u.Window.Window.Canvas().Focused().(*widgets.Entry)
	if !ok {
		u.tb.Fatal("no field has the focus")
	}
	field.SetText(text)
	u.keys("Return")
}

// front returns the dialog on top, or else the window's content.
func (u *user) front() fyne.CanvasObject {
	if top := u.Window.Window.Canvas().Overlays().Top(); top != nil {
		return top
	}
	return u.root
}

func visit(o fyne.CanvasObject, f func(fyne.CanvasObject)) {
	if !o.Visible() {
		return
	}
	f(o)
	var children []fyne.CanvasObject
	switch o := o.(type) {
	case fyne.Widget:
		children = test.WidgetRenderer(o).Objects()
	case *fyne.Container:
		children = o.Objects
	}
	for _, child := range children {
		visit(child, f)
	}
}

// tap presses the button on show whose label starts so.
func (u *user) tap(label string) {
	u.tb.Helper()
	var found *widgets.Button
	visit(u.front(), func(o fyne.CanvasObject) {
		if b, ok := o.(*widgets.Button); ok && strings.HasPrefix(b.Label, label) && !b.Disabled() {
			found = b
		}
	})
	if found == nil {
		u.tb.Fatalf("no button says %q; the window reads %s", label, u.words())
	}
	found.Tapped(nil)
	u.settle()
}

func (u *user) clickRow(t *widgets.Table, row int) {
	box := t.RowBox(row)
	t.Tapped(&fyne.PointEvent{Position: fyne.NewPos(box.W/2, box.Y+box.H/2)})
	u.settle()
}

// words returns what can be read on the dialog on top, or else in the window.
func (u *user) words() string {
	var words []string
	visit(u.front(), func(o fyne.CanvasObject) {
		if text, ok := o.(*canvas.Text); ok {
			words = append(words, text.Text)
		} else if grid, ok := o.(*plots.Grid); ok {
			words = append(words, legendWords(grid)...)
		}
	})
	return strings.Join(words, " ")
}

func (u *user) reads(wanted ...string) {
	u.tb.Helper()
	for _, words := range wanted {
		if !strings.Contains(u.words(), words) {
			u.tb.Errorf("the window does not say %q; it reads %s", words, u.words())
		}
	}
}

// showSwap selects the swap that is planted in the simulated walk.
func (u *user) showSwap() quality.Finding {
	u.tb.Helper()
	u.keys("Ctrl+4")
	for row, f := range u.Session.Result().Findings {
		if f.Kind == quality.Swap {
			u.clickRow(u.tabs.Quality.Findings, row)
			return f
		}
	}
	u.tb.Fatal("the planted swap is not listed")
	return quality.Finding{}
}

func equal[T comparable](tb testing.TB, what string, got, want T) {
	tb.Helper()
	if got != want {
		tb.Errorf("%s: got %v, want %v", what, got, want)
	}
}

var simulation = sync.OnceValue(study.Demo)

func save(tb testing.TB, folder, name string, t *trial.Trial) string {
	tb.Helper()
	path := filepath.Join(folder, name)
	if err := format.Save(path, t, format.SaveOptions{}); err != nil {
		tb.Fatal(err)
	}
	return path
}

// walkFile writes the simulated walk to a folder of its own.
func walkFile(tb testing.TB) string { return save(tb, tb.TempDir(), "walk.c3d", simulation().Trial) }

func read(tb testing.TB, path string) string {
	tb.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(content)
}

func write(tb testing.TB, path, content string) {
	tb.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
}

func (u *user) angles() string {
	u.tb.Helper()
	var table strings.Builder
	if err := u.Session.Result().WriteAngles(&table); err != nil {
		u.tb.Fatal(err)
	}
	return table.String()
}
