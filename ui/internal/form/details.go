package form

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// Details is the sheet on a trial's file: how it was read, and what it holds.
type Details struct {
	*Sheet
	Table *widgets.Table

	pages [4]*widgets.Button
	page  int
	order []int // of the markers, those on the skin first
}

// The pages of the details.
const (
	markersPage = iota
	eventsPage
	parametersPage
	warningsPage
)

// NewDetails returns the sheet, hidden.
func NewDetails(ctl *controller.Controller, done func()) *Details {
	s := &Details{Sheet: newSheet(ctl, "File details", done), Table: ctl.Table()}
	facts := widgets.NewParagraph("", widgets.Style{Small: true})
	s.add(facts)
	s.readingMenus()
	s.sourceMenu()
	bar := widgets.Flow(2)
	for page := range s.pages {
		s.pages[page] = ctl.Button(widgets.Flat, "", "", func() {
			s.page = page
			s.Table.Rewind()
			s.update()
		})
		bar.Items = append(bar.Items, s.pages[page])
	}
	s.Table.OnSelect = s.show
	s.Table.OnActivate = func(row int) { ctl.Say("In full", []string{s.Table.Line(row).Hint}) }
	s.add(bar, s.Table)
	s.body.Grow(s.Table, 1)
	s.updates = append(s.updates, func(doc *session.Document) {
		t := s.raw()
		facts.Set(doc.Recording.Path, fmt.Sprintf("%s · %g Hz · frames %d to %d · %s · %s", t.Format, t.Rate, t.FirstFrame, t.FirstFrame+t.Frames-1,
			prose.Count(len(t.Outputs), "model output"), prose.Count(len(t.Analog.Channels), "analog channel")))
		s.fill(t)
	})
	ctl.Session.Listen(session.Result, func(session.Change) {
		if !s.Visible() {
			s.Table.SetLines(nil) // its rows hold on to the trial
		}
	})
	return s
}

// raw returns the trial as read, before any repair.
func (s *Details) raw() *trial.Trial {
	if r := s.controller.Session.Result(); r != nil {
		return r.Raw
	}
	return s.controller.Session.Trial()
}

func (s *Details) readingMenus() {
	ctl := s.controller
	forFiles := func(items []*fyne.MenuItem) []*fyne.MenuItem {
		for _, item := range items {
			item.Disabled = ctl.Session.Current().Recording.Path == ""
		}
		return items
	}
	s.menu("Subject", "Whose markers to use, where the file holds several subjects", func(*session.Document) string {
		if t := s.raw(); len(t.Subjects) > 1 {
			return fmt.Sprintf("%s (one of %d)", t.Subject, len(t.Subjects))
		}
		return cmp.Or(s.raw().Subject, "Not named")
	}, func(analysis.Review) (items []*fyne.MenuItem) {
		for _, name := range append([]string{""}, s.raw().Subjects...) {
			items = append(items, option(ctl, cmp.Or(name, "The one with the most markers"), "Choose the subject", func(r *analysis.Review) *string { return &r.Subject }, name))
		}
		return forFiles(items)
	})
	s.menu("Unit of length", "Override the file's unit", func(*session.Document) string {
		space := s.raw().Space
		return fmt.Sprintf("%s (%s)", cmp.Or(space.Unit, trial.Millimetres), cmp.Or(space.UnitBasis, trial.Assumed))
	}, func(analysis.Review) (items []*fyne.MenuItem) {
		for _, unit := range []trial.Unit{"", trial.Millimetres, trial.Centimetres, trial.Metres} {
			items = append(items, option(ctl, cmp.Or(string(unit), "As stated or inferred"), "Choose the unit", func(r *analysis.Review) *trial.Unit { return &r.Unit }, unit))
		}
		return forFiles(items)
	})
	s.menu("Vertical axis", "Override the file's vertical axis", func(*session.Document) string {
		space := s.raw().Space
		return fmt.Sprintf("%s (%s)", strings.ToUpper(string(cmp.Or(space.Up, trial.ZUp))), cmp.Or(space.UpBasis, trial.Assumed))
	}, func(analysis.Review) (items []*fyne.MenuItem) {
		for _, axis := range []trial.Axis{"", trial.XUp, trial.YUp, trial.ZUp} {
			label := cmp.Or(strings.ToUpper(string(axis)), "As stated or inferred")
			items = append(items, option(ctl, label, "Choose the vertical axis", func(r *analysis.Review) *trial.Axis { return &r.Up }, axis))
		}
		return forFiles(items)
	})
}

func (s *Details) fill(t *trial.Trial) {
	counts := [...]int{len(t.Markers), len(t.Events), len(t.Parameters), len(t.Warnings)}
	for page, title := range [...]string{"Markers", "Events", "Parameters", "Warnings"} {
		s.pages[page].SetLabel(fmt.Sprintf("%s (%d)", title, counts[page]))
		s.pages[page].SetOn(page == s.page)
	}
	s.Table.Empty, s.Table.Cols = "None", [...][]widgets.Col{
		{{Title: "Label"}, {Title: "Kind", Width: 56}, {Title: "Gaps, by frame", Weight: 2.2}},
		{{Title: "Event", Weight: 2}, {Title: "Frame", Right: true}, {Title: "Time, s", Right: true}},
		{{Title: "Parameter"}, {Title: "Value (double-click for all)"}},
		{{Title: "Warning (double-click for all)"}},
	}[s.page]
	page, made := s.page, map[int]widgets.Line{} // finding a marker's gaps takes a pass over its frames
	s.order = nil
	if page == markersPage {
		for _, virtual := range []bool{false, true} {
			for i, m := range t.Markers {
				if m.Virtual == virtual {
					s.order = append(s.order, i)
				}
			}
		}
	}
	s.Table.SetRows(counts[page], func(row int) widgets.Line {
		if _, ok := made[row]; !ok {
			made[row] = detailLine(t, page, s.index(row))
		}
		return made[row]
	})
}

func (s *Details) index(row int) int {
	if row < len(s.order) {
		return s.order[row]
	}
	return row
}

func detailLine(t *trial.Trial, page, row int) (line widgets.Line) {
	switch page {
	case markersPage:
		m := &t.Markers[row]
		line = widgets.Cells(m.Label, map[bool]string{false: "skin", true: "virtual"}[m.Virtual], gaps(t, m))
		line.Cells[1].Ink = appearance.Muted
	case eventsPage:
		e := t.Events[row]
		name := e.Kind.String()
		if e.Kind == trial.OtherEvent {
			name = cmp.Or(e.Label, name)
		}
		line = widgets.Cells(widgets.Capital(strings.TrimSpace(e.Side.String()+" "+name)), strconv.Itoa(t.FirstFrame+t.Index(e.Time)), widgets.Number(e.Time, 3))
	case parametersPage:
		p := t.Parameters[row]
		line = widgets.Cells(strings.TrimPrefix(p.Group+":"+p.Name, ":"), values(p))
	default:
		line = widgets.Cells(t.Warnings[row])
	}
	var words []string
	for i := range line.Cells {
		line.Cells[i].Small, words = true, append(words, line.Cells[i].Text)
	}
	line.Hint = strings.Join(words, " · ")
	return line
}

// mostListed bounds the gaps or values on one line.
const mostListed = 60

func listed(count int, item func(int) string) string {
	var words []string
	for i := range min(count, mostListed) {
		words = append(words, item(i))
	}
	if count > mostListed {
		words = append(words, fmt.Sprintf("and %d more", count-mostListed))
	}
	return strings.Join(words, ", ")
}

func gaps(t *trial.Trial, m *trial.Marker) string {
	if !m.Seen() {
		return "never seen"
	}
	spans := m.Gaps()
	return cmp.Or(listed(len(spans), func(i int) string { return Frames(t, spans[i]) }), "none")
}

func values(p trial.Parameter) string {
	if len(p.Strings) > 0 {
		return listed(len(p.Strings), func(i int) string { return strings.Join(strings.Fields(p.Strings[i]), " ") })
	}
	return listed(len(p.Numbers), func(i int) string { return strconv.FormatFloat(p.Numbers[i], 'g', 7, 64) })
}

// show selects the marker, or moves the cursor to the event.
func (s *Details) show(row int) {
	switch t := s.raw(); s.page {
	case markersPage:
		s.controller.Session.Selection.Select(viewer.Selection{Marker: t.Markers[s.index(row)].Label})
	case eventsPage:
		s.controller.Session.Player.Scrub(t.Index(t.Events[row].Time))
	}
}
