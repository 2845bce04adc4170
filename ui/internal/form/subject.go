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
	"solidgait/ui/internal/desk"
	"solidgait/ui/internal/kit"
	"solidgait/ui/internal/look"
	"solidgait/ui/internal/session"
)

func staticOf(r *analysis.Review) *string { return &r.Static }

// ChooseStatic asks for the current trial's static trial.
func ChooseStatic(d *desk.Desk) {
	fileOption(d, "Choose the static trial", desk.TrialExtensions, staticOf).Action()
}

// NewSubject returns the sheet of the calibration and the subject's values.
func NewSubject(d *desk.Desk, done, assignMarkers func()) *Sheet {
	s := newSheet(d, "Subject", done)
	s.staticMenu("Static trial", "The standing trial that calibrates the model", staticOf)
	s.staticMenu("Flexed static trial", "A second static trial with bent knees, for double calibration", func(r *analysis.Review) *string { return &r.Flexed })
	s.functionalMenu()
	subjectFile := func(r *analysis.Review) *string { return &r.SubjectFile }
	s.menu("Subject file", "Measures from a Vicon .vsk or .mp file", func(d *session.Document) string { return baseOr(d.Review().SubjectFile, "None") },
		func(analysis.Review) []*fyne.MenuItem {
			return []*fyne.MenuItem{option(d, "None", "Remove the subject file", subjectFile, ""), fileOption(d, "Choose the subject file", []string{".vsk", ".mp"}, subjectFile)}
		})
	s.markerSetMenu(assignMarkers)
	s.sourceMenu()
	choice(s, "Hip centre", "The regression that places the hip in the pelvis", func(r *analysis.Review) *model.HipModel { return &r.Hip },
		model.HipModels(), []string{"Davis 1991 (Plug-in Gait)", "Harrington 2007", "Hara 2016", "Bell 1990"})
	choice(s, "Knee axis", "Baker's correction turns it to where adduction varies least", func(r *analysis.Review) *model.KneeAxis { return &r.KneeAxis },
		model.KneeAxes(), []string{"From the markers", "Baker's correction"})

	sharing := d.Button(kit.Raised, "Copy to other walks…", "Give this subject's other walks the same calibration and entered values", func() { share(d) })
	s.updates = append(s.updates, func(*session.Document) { sharing.SetEnabled(len(otherWalks(d.Session)) > 0) })
	s.add(kit.Field("", kit.Flow(0, sharing)))

	s.heading("Values")
	s.add(kit.NewParagraph("Type a value and press Enter. A blank goes back to what is stored or estimated.", kit.Caption))
	for m := model.Bodymass; m <= model.StaticRotOff; m++ {
		if m == model.LegLength {
			left, right := kit.NewLabel("Left", kit.Style{Ink: look.Left, Bold: true}), kit.NewLabel("Right", kit.Style{Ink: look.Right, Bold: true})
			s.add(valueRow("", kit.Row(4, left, right).Grow(left, 1).Grow(right, 1)))
		}
		s.measure(m)
	}
	return s
}

func (s *Sheet) functionalMenu() {
	const title = "Choose functional trials"
	d := s.desk
	s.menu("Functional trials", "Hip or knee movements that give hip centres and knee axes", func(doc *session.Document) string {
		var names []string
		for _, path := range doc.Review().Functional {
			names = append(names, filepath.Base(path))
		}
		return cmp.Or(strings.Join(names, ", "), "None")
	}, func(review analysis.Review) []*fyne.MenuItem {
		set := func(paths []string) { d.Session.Edit(title, func(r *analysis.Review) { r.Functional = paths }) }
		return []*fyne.MenuItem{kit.Item("None", review.Functional == nil, func() { set(nil) }), kit.Item("Add a file…", false, func() {
			d.ChooseFile(title, desk.TrialExtensions, func(path string) { set(append(slices.Clone(review.Functional), path)) })
		})}
	})
}

func (s *Sheet) sourceMenu() {
	choice(s, "Frames from", "Vicon's stored virtual markers, or the whole model from skin markers", func(r *analysis.Review) *model.Source { return &r.Source },
		model.Sources(), []string{"Automatic", "Virtual markers", "Skin markers"})
}

// choice adds a menu of named values, the first of which the zero value stands for.
func choice[T ~string](s *Sheet, name, hint string, field func(*analysis.Review) *T, values []T, titles []string) {
	current := func(r analysis.Review) int { return max(slices.Index(values, *field(&r)), 0) }
	s.menu(name, hint, func(d *session.Document) string { return titles[current(d.Review())] }, func(r analysis.Review) (items []*fyne.MenuItem) {
		for i, value := range append([]T{""}, values[1:]...) {
			item := option(s.desk, titles[i], "Choose "+titles[i], field, value)
			item.Checked = i == current(r)
			items = append(items, item)
		}
		return items
	})
}

func (s *Sheet) staticMenu(name, hint string, field func(*analysis.Review) *string) {
	d, title := s.desk, "Choose the "+strings.ToLower(name)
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
		items := []*fyne.MenuItem{option(d, "None", title, field, "")}
		for _, doc := range d.Session.Documents() {
			if doc.Standing && doc.Recording.Path != "" {
				items = append(items, option(d, d.Session.Label(doc), title, field, doc.Recording.Path))
			}
		}
		return append(items, fileOption(d, title, desk.TrialExtensions, field))
	})
}

func (s *Sheet) markerSetMenu(assignMarkers func()) {
	d := s.desk
	s.menu("Marker set", "Which label is which marker", func(doc *session.Document) string {
		recognised := "Recognise from the labels"
		if r := doc.Result; r != nil && r.Model != nil && r.Model.Set != nil {
			recognised = r.Model.Set.Title + " (recognised)"
		}
		if len(doc.Review().Segments) > 0 {
			return "Free clusters"
		}
		return baseOr(doc.Review().MarkerSet, recognised)
	}, func(review analysis.Review) (items []*fyne.MenuItem) {
		for _, name := range append([]string{""}, model.MarkerSetNames()...) {
			items = append(items, kit.Item(cmp.Or(name, "Recognise from the labels"), name == review.MarkerSet && review.Segments == nil, func() { UseMarkerSet(d, name) }))
		}
		return append(items, fyne.NewMenuItemSeparator(),
			kit.Item("From a file…", false, func() {
				d.ChooseFile("Choose a marker set", []string{".toml"}, func(path string) { UseMarkerSet(d, path) })
			}),
			kit.Item("Assign markers in 3D…", false, assignMarkers))
	})
}

// UseMarkerSet gives the current trial a marker set, and remembers a file for the next trial.
func UseMarkerSet(d *desk.Desk, nameOrPath string) {
	if filepath.IsAbs(nameOrPath) {
		d.Choose(func(c *desk.Choices) { c.MarkerSet = nameOrPath })
	}
	d.Session.Edit("Choose the marker set", func(r *analysis.Review) { r.MarkerSet, r.Segments = nameOrPath, nil })
}

func valueRow(title string, fields fyne.CanvasObject) *kit.Group {
	label := kit.NewLabel(title, kit.Caption)
	return kit.Row(6, label, fields).Fix(label, 150).Grow(fields, 1)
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
	} else {
		title += ", 0 or 1"
	}
	fields, doubts := kit.Row(4), kit.NewParagraph("", kit.Style{Ink: look.Error, Small: true})
	s.add(valueRow(title, fields), doubts)
	s.updates = append(s.updates, func(*session.Document) { doubts.Set() })
	for _, side := range sides {
		e := s.number(m.Name(side), "", func(r *analysis.Review, v float64) error { return r.Enter(m.Name(side), v) })
		origin := kit.NewLabel("", kit.Caption)
		fields.Grow(origin, 1).Items = append(fields.Items, e, origin)
		s.updates = append(s.updates, func(d *session.Document) {
			if d.Result == nil || d.Pending() {
				return
			}
			i := slices.IndexFunc(d.Result.Subject, func(v model.Value) bool { return v.Measure == m && v.Side == side })
			if i < 0 {
				e.Set("")
				origin.Set("", look.Muted)
				return
			}
			v := d.Result.Subject[i]
			exact := plain(significant(v.Shown(), typedDigits))
			if v.Origin == model.Entered {
				e.Set(exact)
			} else {
				e.Set(brief(v.Shown()))
			}
			if e.Hint = strings.TrimSpace(v.Name()+" "+exact) + ": " + v.Origin.String(); v.Detail != "" {
				e.Hint += " (" + v.Detail + ")"
			}
			origin.Set(cmp.Or(shortOrigins[v.Origin], v.Origin.String()),
				cmp.Or(map[model.Origin]look.Ink{model.Entered: look.Accent, model.Estimated: look.Warning, model.Unknown: look.Faint}[v.Origin], look.Muted))
			if v.Doubt != "" {
				doubts.Set(doubts.Text(), kit.Sentence(v.String()+": "+v.Doubt))
			}
		})
	}
}

func otherWalks(s *session.Session) []*session.Document {
	return slices.DeleteFunc(s.OtherWalks(), func(d *session.Document) bool { return d.Recording.Path == "" })
}

// share asks which other walks are of this subject. The same person's with the same static trial are proposed.
func share(d *desk.Desk) {
	from, walks := d.Session.Current().Review(), otherWalks(d.Session)
	list := kit.Column(0, kit.NewParagraph("They get this trial's static and functional trials, subject file, marker set, hip model and entered values.", kit.Caption))
	var boxes []*kit.Button
	for _, walk := range walks {
		box := d.Checkbox(d.Session.Label(walk), walk.Recording.Path, func(bool) {})
		box.On = from.Static != "" && walk.Review().Static == from.Static && walk.SamePerson(d.Session.Current())
		boxes, list.Items = append(boxes, box), append(list.Items, box)
	}
	d.Ask("Which walks are of this subject?", fyne.NewSize(480, 0), list, kit.Cancel, kit.Then("Copy", func() {
		for i, walk := range walks {
			if boxes[i].On {
				d.Session.EditOther(walk, "Copy the subject", func(r *analysis.Review) {
					r.Static, r.Flexed, r.SubjectFile, r.MarkerSet = from.Static, from.Flexed, from.SubjectFile, from.MarkerSet
					r.Source, r.Hip, r.Values = from.Source, from.Hip, from.Values
					r.Functional = from.Functional
				})
			}
		}
	}))
}
