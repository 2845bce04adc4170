package form

import (
	"cmp"
	"math"
	"path/filepath"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"solidgait/core/analysis"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// Sheet is a form that stands beside the curves, so that each edit is seen at once.
type Sheet struct {
	*widgets.Group
	// Done is its first control, where the keyboard starts.
	Done *widgets.Button

	controller *controller.Controller
	body       *widgets.Group
	scroll     *container.Scroll
	problem    *widgets.Paragraph
	// updates each bring one control up to date.
	updates []func(*session.Document)
	shown   func()
	fields  map[string]*widgets.Entry
}

func newSheet(ctl *controller.Controller, title string, done func()) *Sheet {
	s := &Sheet{controller: ctl, body: widgets.Column(4).Pad(12, 6), problem: widgets.NewParagraph("", widgets.Style{Ink: appearance.Error}), fields: map[string]*widgets.Entry{}}
	s.scroll = container.NewVScroll(s.body)
	heading := widgets.NewLabel(title, widgets.Style{Bold: true})
	s.Done = ctl.Button(widgets.Primary, "Done", "Close this sheet (Esc)", done)
	bar := widgets.Row(6, heading, s.Done).Grow(heading, 1).Pad(12, 4)
	s.Group = widgets.Column(0, bar, widgets.Rule(), widgets.Column(0, s.problem).Pad(12, 0), s.scroll).Grow(s.scroll, 1)
	s.Hidden = true
	var changed func()
	changed, s.shown = controller.Lazy(s.Group, s.update)
	ctl.Session.Listen(session.Trials|session.Result, func(c session.Change) {
		if c.Has(session.Shown) {
			for _, field := range s.fields {
				field.Reset("") // what was typed for one trial must not reach another
			}
			s.problem.Set()
		}
		changed()
	})
	return s
}

// Open shows the sheet as the current trial has it.
func (s *Sheet) Open() {
	s.Show()
	s.shown()
}

// Field returns a number's field by its name, or nil.
func (s *Sheet) Field(name string) *widgets.Entry { return s.fields[name] }

func (s *Sheet) update() {
	if d := s.controller.Session.Current(); d != nil {
		for _, update := range s.updates {
			update(d)
		}
	}
	s.Arrange()
	s.body.Arrange()
	s.scroll.Refresh()
}

func (s *Sheet) add(items ...fyne.CanvasObject) { s.body.Items = append(s.body.Items, items...) }

func (s *Sheet) heading(title string) {
	label := widgets.NewLabel(title, widgets.Style{Bold: true})
	label.Least.Height = 26
	s.add(label)
}

// showProblem shows why an entry was refused; nil takes the words away.
func (s *Sheet) showProblem(err error) {
	s.problem.Set()
	if err != nil {
		s.problem.Set(widgets.Sentence(err.Error()))
	}
	s.update()
}

// menu adds a row with a menu, whose label words the present choice.
func (s *Sheet) menu(name, hint string, label func(*session.Document) string, items func(analysis.Review) []*fyne.MenuItem) {
	b := s.controller.Menu(widgets.Raised, "", hint, func() []*fyne.MenuItem { return items(s.controller.Session.Current().Review()) })
	b.OnFocus = func() { s.reveal(b) }
	s.updates = append(s.updates, func(d *session.Document) { b.SetLabel(label(d)) })
	s.add(widgets.Field(name, b))
}

// number returns a field for a number. set gets NaN for a blank, and may refuse the number.
func (s *Sheet) number(name, hint string, set func(*analysis.Review, float64) error) *widgets.Entry {
	e := s.controller.Entry("", func(text string) {
		d := s.controller.Session.Current()
		if d == nil {
			return
		}
		review := d.Review().Clone()
		v, err := widgets.ParseNumber(text)
		if err == nil {
			err = cmp.Or(set(&review, v), review.Check())
		}
		if err == nil {
			s.controller.Session.Editor.Edit("Set "+name, func(r *analysis.Review) { *r = review })
		}
		s.showProblem(err)
	})
	e.Hint, e.Least, s.fields[name] = hint, 62, e
	e.Wrapping, e.Scroll = fyne.TextWrapOff, container.ScrollNone // or it would keep the wheel from the sheet
	e.OnFocus = func() { s.reveal(e) }
	return e
}

// reveal scrolls to a control that the keyboard has reached.
func (s *Sheet) reveal(o fyne.CanvasObject) {
	const margin = 40
	driver := fyne.CurrentApp().Driver()
	top := driver.AbsolutePositionForObject(o).Y - driver.AbsolutePositionForObject(s.scroll).Y
	if shift := min(top-margin, 0) + max(top+o.Size().Height+margin-s.scroll.Size().Height, 0); shift != 0 {
		s.scroll.ScrollToOffset(fyne.NewPos(0, max(s.scroll.Offset.Y+shift, 0)))
	}
}

// plain words a number with the fewest digits that read back as that very number, and NaN as a blank.
func plain(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v+0, 'f', -1, 64)
}

// typedDigits is how many significant digits of a typed number survive a change of unit and back.
const typedDigits = 15

// significant rounds a number to some significant digits.
func significant(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return rounded
}

// brief words a number that nobody typed: to two decimals, or a small one to three digits.
func brief(v float64) string {
	if math.Abs(v) < 1 {
		return plain(significant(v, 3))
	}
	return plain(math.Round(v*100) / 100)
}

// option returns a menu item that gives a setting a value.
func option[T comparable](ctl *controller.Controller, label, title string, field func(*analysis.Review) *T, value T) *fyne.MenuItem {
	review := ctl.Session.Current().Review()
	return widgets.Item(label, *field(&review) == value, func() {
		ctl.Session.Editor.Edit(title, func(r *analysis.Review) { *field(r) = value })
	})
}

// fileOption returns a menu item that asks for a file and puts its path in a setting.
func fileOption(ctl *controller.Controller, title string, extensions []string, field func(*analysis.Review) *string) *fyne.MenuItem {
	return widgets.Item("From a file…", false, func() {
		ctl.ChooseFile(title, extensions, func(path string) { ctl.Session.Editor.Edit(title, func(r *analysis.Review) { *field(r) = path }) })
	})
}

func baseOr(path, none string) string {
	if path == "" {
		return none
	}
	return filepath.Base(path)
}
