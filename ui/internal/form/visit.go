package form

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/visit"
	"solidgait/internal/list"
	"solidgait/internal/prose"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// ConditionLabel names a condition in a list, with its person if that is not the one on show.
func ConditionLabel(visits *session.Visits, c session.Condition) string {
	if shown := visits.Current(); shown == nil || !visits.SamePerson(shown, c.Visit) {
		return c.Title() + " (" + visits.Whose(c.Visit) + ")"
	}
	return c.Title()
}

// IfSamePerson runs do if two visits are of one person, and otherwise only after the answer that mixes them.
func IfSamePerson(ctl *controller.Controller, a, b *session.Visit, answer string, do func()) {
	visits := ctl.Session.Visits
	if visits.SamePerson(a, b) {
		do()
		return
	}
	var question *widgets.Dialog
	question = ctl.Say("Are these two people?", []string{
		fmt.Sprintf("%s is of %s, and %s is of %s. Nothing in the files shows them to be one person.", a.Title(), visits.Whose(a), b.Title(), visits.Whose(b)),
		"If you go on, the curves and the report will warn of it.",
	}, widgets.Then(answer, func() {
		question.Close()
		do()
	}), widgets.Cancel)
}

// MoveTrial moves a trial to a condition. It asks before it moves one to another person.
func MoveTrial(ctl *controller.Controller, from *session.Visit, path string, to session.Condition) {
	IfSamePerson(ctl, from, to.Visit, "Move it all the same", func() { ctl.Session.Visits.Move(from, path, to) })
}

// MoveItems returns the menu that moves a trial of a visit.
func MoveItems(ctl *controller.Controller, v *session.Visit, path string) (items []*fyne.MenuItem) {
	visits, own := ctl.Session.Visits, v.Trials[v.Index(path)]
	add := func(label string, to session.Condition) {
		items = append(items, widgets.Item(label, to == session.Condition{Visit: v, Name: own.Condition}, func() { MoveTrial(ctl, v, path, to) }))
	}
	for _, name := range v.Conditions {
		add(name, session.Condition{Visit: v, Name: name})
	}
	add(map[bool]string{false: "Not used", true: "Every condition"}[own.Standing], session.Condition{Visit: v})
	items = append(items, widgets.Item("A new condition…", false, func() { NewCondition(ctl, v, path) }))
	for i, c := range list.Keep(visits.Conditions(), func(c session.Condition) bool { return c.Visit != v }) {
		if i == 0 {
			items = append(items, fyne.NewMenuItemSeparator())
		}
		add(ConditionLabel(visits, c), c)
	}
	return items
}

func askName(ctl *controller.Controller, title, name, advice string, use func(string)) {
	field := ctl.Entry("Barefoot, Orthosis, Walker…", nil)
	field.Reset(name)
	ctl.Ask(title, fyne.NewSize(440, 0), widgets.Column(6, field, widgets.NewParagraph(advice, widgets.Caption)), widgets.Cancel, widgets.Answer{Label: "OK", Do: func() error {
		name := strings.TrimSpace(field.Text)
		if name == "" {
			return errors.New("give the condition a name")
		}
		use(name)
		return nil
	}})
	ctl.Window.Canvas().Focus(field)
	field.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// NewCondition asks for a condition's name, and moves a trial into it unless path is empty.
func NewCondition(ctl *controller.Controller, v *session.Visit, path string) {
	askName(ctl, "New condition", "", "Drag walks onto it in the sidebar, or use Visit > Move the trial to.", func(name string) {
		ctl.Session.Visits.Edit(v, "Add the condition "+name, func(v visit.Visit) visit.Visit { return v.Move(path, name) })
	})
}

// NameCondition asks for another name for a condition, or for one for the walks that are in none.
func NameCondition(ctl *controller.Controller, c session.Condition) {
	askName(ctl, "Name the condition", c.Name, "The name of another condition joins the two.", func(name string) {
		if c.Name != "" {
			ctl.Session.Visits.Rename(c, name)
			return
		}
		ctl.Session.Visits.Edit(c.Visit, "Add the condition "+name, func(v visit.Visit) visit.Visit {
			for _, t := range c.Visit.Walks("") {
				v = v.Move(t.Path, name)
			}
			return v
		})
	})
}

// visitFields is the form of what a report says of a visit.
type visitFields struct {
	*widgets.Group
	controller *controller.Controller
	visit      *session.Visit
	draft      visit.Visit
	entries    []*widgets.Entry
	texts      []*string // in draft, one for each entry
}

func newVisitFields(ctl *controller.Controller, v *session.Visit) *visitFields {
	f := &visitFields{controller: ctl, visit: v, draft: v.Visit}
	field := func(name string, text *string, e *widgets.Entry) fyne.CanvasObject {
		e.Reset(*text)
		e.Hint, f.entries, f.texts = name, append(f.entries, e), append(f.texts, text)
		return shortField(name, e)
	}
	line := func(name, example string, text *string) fyne.CanvasObject {
		return field(name, text, ctl.Entry(example, nil))
	}
	two := func(a, b fyne.CanvasObject) fyne.CanvasObject { return widgets.Row(14, a, b).Grow(a, 1).Grow(b, 1) }
	d := &f.draft
	f.Group = widgets.Column(4,
		two(line("Identifier", "", &d.Identifier), line("Name", "", &d.Person)), two(line("Age", "", &d.Age), line("Date", "year-month-day", &d.Date)),
		two(line("Visit", "Before, After…", &d.Name), line("Clinician", "", &d.Clinician)), line("Diagnosis", "", &d.Diagnosis),
		field("Summary", &d.Summary, ctl.Editor("Your own words, for the first page", 4)))
	return f
}

// shortField is widgets.Field with less room for the name.
func shortField(name string, control fyne.CanvasObject) *widgets.Group {
	row := widgets.Field(name, control)
	return row.Fix(row.Items[0], 76)
}

// commit gives the visit what was typed.
func (f *visitFields) commit() error {
	for i, e := range f.entries {
		*f.texts[i] = strings.TrimSpace(e.Text)
	}
	if f.draft.Name == "" {
		return errors.New("give the visit a name")
	}
	if err := f.draft.Check(); err != nil {
		return err
	}
	f.controller.Session.Visits.Edit(f.visit, "Edit the visit's details", func(v visit.Visit) visit.Visit {
		v.Name, v.Details = f.draft.Name, f.draft.Details
		return v
	})
	return nil
}

// EditVisit asks for a visit's details.
func EditVisit(ctl *controller.Controller, v *session.Visit) {
	f := newVisitFields(ctl, v)
	ctl.Ask("Details of the visit", fyne.NewSize(620, 0), f.Group, widgets.Cancel, widgets.Answer{Label: "OK", Do: f.commit})
	ctl.Window.Canvas().Focus(f.entries[0])
}

// SaveVisitAs asks where to save a visit.
func SaveVisitAs(ctl *controller.Controller, v *session.Visit) {
	out := controller.Output{Title: "Save the visit", Beside: v.File, Stem: fileStem(v), Suffix: ".visit", Extensions: []string{".json"}}
	ctl.ChooseOutput(out, func(path string) {
		if !visit.IsFile(path) {
			path = path[:len(path)-len(".json")] + visit.Extension
		}
		if slices.ContainsFunc(ctl.Session.Visits.All(), func(o *session.Visit) bool { return o != v && o.File == path }) {
			ctl.ShowError(fmt.Errorf("%s belongs to another open visit; choose another name", path))
			return
		}
		ctl.Session.Visits.Save(v, path, nil)
	})
}

// scope adds the switch that says whom a sheet's edits reach.
func (s *Sheet) scope() {
	ctl, visits := s.controller, s.controller.Session.Visits
	whole := ctl.Button(widgets.Flat, "The whole visit", "Changes apply to every trial of the visit", func() { visits.SetShared(true) })
	alone := ctl.Button(widgets.Flat, "This trial only", "Changes apply to this trial, in place of the visit's", func() { visits.SetShared(false) })
	follow := ctl.Button(widgets.Raised, "Follow the visit", "Remove this trial's own settings and subject values", ctl.Session.Editor.FollowVisit)
	title, words := widgets.NewLabel("Change", widgets.Style{Bold: true}), widgets.NewParagraph("", widgets.Caption)
	title.Least.Height = widgets.ControlHeight
	bar := widgets.Column(2, widgets.Flow(4, title, whole, alone, follow), words, widgets.Rule()).Pad(12, 3)
	s.Items = slices.Insert(s.Items, 2, fyne.CanvasObject(bar))
	s.updates = append(s.updates, func(d *session.Document) {
		v := d.Visit()
		if widgets.SetShown(bar, v.Shares()); !v.Shares() {
			return
		}
		whole.SetOn(visits.Shared())
		alone.SetOn(!visits.Shared())
		widgets.SetShown(follow, d.Overrides())
		reach, own := "Changes apply to "+d.Name()+" alone. A blank follows the visit.", ""
		if visits.Shared() {
			reach = "Changes apply to every trial of " + v.Title() + "."
		}
		if others := list.Keep(visits.Documents(v), (*session.Document).Overrides); others != nil {
			own = "Settings of their own come first in " + prose.Few(list.Map(others, (*session.Document).Name)) + "."
		}
		words.Set(reach, own)
	})
}
