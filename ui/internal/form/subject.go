package form

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

func staticOf(r *analysis.Review) *string { return &r.Static }

// ChooseStatic asks for the current trial's static trial.
func ChooseStatic(ctl *controller.Controller) {
	fileOption(ctl, "Choose the static trial", controller.TrialExtensions, staticOf).Action()
}

// NewSubject returns the sheet of the calibration and the subject's values.
func NewSubject(ctl *controller.Controller, done, assignMarkers func()) *Sheet {
	s := newSheet(ctl, "Subject", done)
	s.scope()
	s.staticMenu("Static trial", "The standing trial that calibrates the model", staticOf)
	s.staticMenu("Flexed static trial", "A second static trial with bent knees, for double calibration", func(r *analysis.Review) *string { return &r.Flexed })
	s.functionalMenu()
	subjectFile := func(r *analysis.Review) *string { return &r.SubjectFile }
	s.menu("Subject file", "Measures from a Vicon .vsk or .mp file", func(d *session.Document) string { return baseOr(d.Review().SubjectFile, "None") },
		func(analysis.Review) []*fyne.MenuItem {
			return []*fyne.MenuItem{option(ctl, "None", "Remove the subject file", subjectFile, ""), fileOption(ctl, "Choose the subject file", []string{".vsk", ".mp"}, subjectFile)}
		})
	s.markerSetMenu(assignMarkers)
	s.sourceMenu()
	s.hipMenu()
	choice(s, "Knee axis", "Baker's correction turns it to where adduction varies least", func(r *analysis.Review) *model.KneeAxis { return &r.KneeAxis },
		model.KneeAxes(), []string{"From the markers", "Baker's correction"})

	sharing := ctl.Button(widgets.Raised, "Copy to other walks…", "Give this subject's other walks the same calibration and entered values", func() { share(ctl) })
	s.updates = append(s.updates, func(*session.Document) { sharing.SetEnabled(len(otherWalks(ctl.Session)) > 0) })
	s.add(widgets.Field("", widgets.Flow(0, sharing)))

	s.heading("Values")
	s.add(widgets.NewParagraph("Type a value and press Enter. A blank goes back to what is stored or estimated.", widgets.Caption))
	for m := model.Bodymass; m <= model.StaticRotOff; m++ {
		if m == model.LegLength {
			left, right := widgets.NewLabel("Left", widgets.Style{Ink: appearance.Left, Bold: true}), widgets.NewLabel("Right", widgets.Style{Ink: appearance.Right, Bold: true})
			s.add(valueRow("", widgets.Row(4, left, right).Grow(left, 1).Grow(right, 1)))
		}
		s.measure(m)
		if m == model.FootFlat {
			s.add(widgets.NewParagraph("Vicon's “foot flat”: 1 if the sole was level with the floor in the static trial, 0 if not.", widgets.Caption))
		}
	}
	return s
}

func (s *Sheet) functionalMenu() {
	const title = "Choose functional trials"
	ctl := s.controller
	s.menu("Functional trials", "Hip or knee movements that give hip centres and knee axes", func(doc *session.Document) string {
		var names []string
		for _, path := range doc.Review().Functional {
			names = append(names, filepath.Base(path))
		}
		return cmp.Or(strings.Join(names, ", "), "None")
	}, func(review analysis.Review) []*fyne.MenuItem {
		set := func(paths []string) {
			ctl.Session.Editor.Edit(title, func(r *analysis.Review) { r.Functional = paths })
		}
		return []*fyne.MenuItem{widgets.Item("None", review.Functional == nil, func() { set(nil) }), widgets.Item("Add a file…", false, func() {
			ctl.ChooseFile(title, controller.TrialExtensions, func(path string) { set(append(slices.Clone(review.Functional), path)) })
		})}
	})
}

func (s *Sheet) sourceMenu() {
	choice(s, "Bones built on", "Place the bones by the virtual markers that Vicon stored in the file, or work them out from the skin markers", func(r *analysis.Review) *model.Source { return &r.Source },
		model.Sources(), []string{"Automatic", "Virtual markers", "Skin markers"})
}

// choice adds a menu of named values, the first of which the zero value stands for.
func choice[T ~string](s *Sheet, name, hint string, field func(*analysis.Review) *T, values []T, titles []string) {
	current := func(r analysis.Review) int { return max(slices.Index(values, *field(&r)), 0) }
	s.menu(name, hint, func(d *session.Document) string { return titles[current(d.Review())] }, func(r analysis.Review) (items []*fyne.MenuItem) {
		for i, value := range append([]T{""}, values[1:]...) {
			item := option(s.controller, titles[i], "Choose "+titles[i], field, value)
			item.Checked = i == current(r)
			items = append(items, item)
		}
		return items
	})
}

func (s *Sheet) staticMenu(name, hint string, field func(*analysis.Review) *string) {
	ctl, title := s.controller, "Choose the "+strings.ToLower(name)
	s.menu(name, hint, func(doc *session.Document) string {
		review := doc.Review()
		if doc.Proposed() && field(&review) == &review.Static {
			return baseOr(review.Static, "") + " (proposed)"
		}
		if doc.Recording.Path == "" && field(&review) == &review.Static {
			return baseOr(review.Static, "The simulation's own")
		}
		return baseOr(*field(&review), "None")
	}, func(analysis.Review) []*fyne.MenuItem {
		items := []*fyne.MenuItem{option(ctl, "None", title, field, "")}
		for _, doc := range ctl.Session.Documents() {
			if doc.Standing && doc.Recording.Path != "" {
				items = append(items, option(ctl, ctl.Session.Label(doc), title, field, doc.Recording.Path))
			}
		}
		return append(items, fileOption(ctl, title, controller.TrialExtensions, field))
	})
}

func (s *Sheet) markerSetMenu(assignMarkers func()) {
	ctl := s.controller
	s.menu("Marker set", "Which label is which marker", func(doc *session.Document) string {
		recognised := "Recognise from the labels"
		if r := doc.Result; r != nil && r.Model != nil && r.Model.Set != nil {
			recognised = r.Model.Set.Title + " (recognised)"
		}
		if len(doc.Review().Segments) > 0 {
			return "Free clusters"
		}
		if ctl.Session.Sets.Remembered() && doc.Result != nil && doc.Result.Model != nil && doc.Result.Model.Set != nil {
			return doc.Result.Model.Set.Title + " (remembered)"
		}
		return baseOr(doc.Review().MarkerSet, recognised)
	}, func(review analysis.Review) (items []*fyne.MenuItem) {
		for _, name := range append([]string{""}, model.MarkerSetNames()...) {
			items = append(items, widgets.Item(cmp.Or(name, "Recognise from the labels"), name == review.MarkerSet && review.Segments == nil, func() { UseMarkerSet(ctl, name) }))
		}
		return append(items, fyne.NewMenuItemSeparator(),
			widgets.Item("From a file…", false, func() {
				ctl.ChooseFile("Choose a marker set", []string{".toml"}, func(path string) { UseMarkerSet(ctl, path) })
			}),
			widgets.Item("Assign markers in 3D…", false, assignMarkers),
			&fyne.MenuItem{Label: "Forget this marker set", Action: ctl.Session.Sets.Forget, Disabled: !ctl.Session.Sets.Remembered()})
	})
}

// UseMarkerSet gives the current trial a marker set, and remembers a file for the next trial.
func UseMarkerSet(ctl *controller.Controller, nameOrPath string) {
	if filepath.IsAbs(nameOrPath) {
		ctl.Choose(func(c *controller.Choices) { c.MarkerSet = nameOrPath })
	}
	ctl.Session.Editor.Edit("Choose the marker set", func(r *analysis.Review) { r.MarkerSet, r.Segments = nameOrPath, nil })
}

func valueRow(title string, fields fyne.CanvasObject) *widgets.Group {
	label := widgets.NewLabel(title, widgets.Caption)
	return widgets.Row(6, label, fields).Fix(label, 150).Grow(fields, 1)
}

// shortOrigins fit beside a field.
var shortOrigins = map[model.Origin]string{model.StoredInTrial: "in the trial", model.StoredInStatic: "in the static"}

// measure adds a row with a field and its origin for each side, and below it any doubts.
func (s *Sheet) measure(m model.Measure) {
	sides, title := trial.Sides[:], m.Title()
	if m < model.LegLength {
		sides = []trial.Side{trial.NoSide}
	}
	if m.Unit() != "" {
		title += ", " + m.Unit()
	}
	fields, doubts := widgets.Row(4), widgets.NewParagraph("", widgets.Style{Ink: appearance.Error, Small: true})
	s.add(valueRow(title, fields), doubts)
	s.updates = append(s.updates, func(*session.Document) { doubts.Set() })
	for _, side := range sides {
		e := s.number(m.Name(side), "", func(r *analysis.Review, v float64) error { return r.Enter(m.Name(side), v) })
		origin := widgets.NewLabel("", widgets.Caption)
		fields.Grow(origin, 1).Items = append(fields.Items, e, origin)
		s.updates = append(s.updates, func(d *session.Document) {
			if d.Result == nil || d.Pending() {
				return
			}
			i := slices.IndexFunc(d.Result.Subject, func(v model.Value) bool { return v.Measure == m && v.Side == side })
			if i < 0 {
				e.Set("")
				origin.Set("", appearance.Muted)
				return
			}
			v := d.Result.Subject[i]
			exact := plain(significant(v.Shown(), typedDigits))
			if v.Origin == model.Entered {
				e.Set(exact)
			} else {
				e.Set(brief(v.Shown()))
			}
			e.Hint = strings.TrimSpace(v.Name()+" "+exact) + ": " + v.Origin.String()
			if v.Detail != "" {
				e.Hint += " (" + v.Detail + ")"
			}
			origin.Set(cmp.Or(shortOrigins[v.Origin], v.Origin.String()),
				cmp.Or(map[model.Origin]appearance.Ink{model.Entered: appearance.Accent, model.Estimated: appearance.Warning, model.Unknown: appearance.Faint}[v.Origin], appearance.Muted))
			if v.Doubt != "" {
				doubts.Set(doubts.Text(), widgets.Sentence(v.String()+": "+v.Doubt))
			}
		})
	}
}

func otherWalks(s *session.Session) []*session.Document {
	return slices.DeleteFunc(s.OtherWalks(), func(d *session.Document) bool { return d.Recording.Path == "" })
}

// share asks which other walks are of this subject. The same person's with the same static trial are proposed.
func share(ctl *controller.Controller) {
	from, walks := ctl.Session.Current().Review(), otherWalks(ctl.Session)
	list := widgets.Column(0, widgets.NewParagraph("They get this trial's static and functional trials, subject file, marker set, hip model and entered values.", widgets.Caption))
	var boxes []*widgets.Button
	for _, walk := range walks {
		box := ctl.Checkbox(ctl.Session.Label(walk), walk.Recording.Path, func(bool) {})
		box.On = from.Static != "" && walk.Review().Static == from.Static && walk.SamePerson(ctl.Session.Current())
		boxes, list.Items = append(boxes, box), append(list.Items, box)
	}
	ctl.Ask("Which walks are of this subject?", fyne.NewSize(480, 0), list, widgets.Cancel, widgets.Then("Copy", func() {
		for i, walk := range walks {
			if boxes[i].On {
				ctl.Session.Editor.EditOther(walk, "Copy the subject", func(r *analysis.Review) {
					r.Static, r.Flexed, r.SubjectFile, r.MarkerSet = from.Static, from.Flexed, from.SubjectFile, from.MarkerSet
					r.Source, r.Hip, r.Values = from.Source, from.Hip, from.Values
					r.Functional = from.Functional
				})
			}
		}
	}))
}
