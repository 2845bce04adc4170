package panel

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/internal/prose"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// Actions are what the panels ask of the window around them.
type Actions struct {
	EnterMass                                                           func()
	Open, OpenFolder, EditSubject, AssignMarkers, ChooseStatic, Details func()

	Report     func()
	Close      func(*session.Document)
	CloseVisit func(*session.Visit)
}

// Sidebar lists the trials by person, visit and condition, and sums up the subject and the segments.
type Sidebar struct {
	*widgets.Group
	Trials, Subject, Segments *widgets.Table

	session    *session.Session
	tree       *tree
	footnote   *widgets.Paragraph
	valueWidth float32
}

const nameWidth = 72 // of the subject's first column

// NewSidebar returns the sidebar, which follows the session.
func NewSidebar(ctl *controller.Controller, do Actions) *Sidebar {
	s := ctl.Session
	b := &Sidebar{session: s, footnote: widgets.NewParagraph("", widgets.Caption)}
	b.tree = newTree(ctl, do)
	b.Trials = b.tree.Table
	b.Subject = ctl.Table(widgets.Col{Width: nameWidth}, widgets.Col{Names: true})
	b.Subject.RowHeight = 19
	b.Subject.OnSelect = func(int) { b.Subject.Select(-1); do.EditSubject() }
	b.Segments = ctl.Table(widgets.Col{Title: "Deformation"}, widgets.Col{Title: "RMS", Width: 42, Right: true}, widgets.Col{Title: "Max, mm", Width: 62, Right: true})
	b.Segments.RowHeight = 21
	b.Segments.OnSelect = func(row int) { s.Selection.Ride(s.Result().Rig.Segments[row].Name) }

	heading := func(title string, buttons ...fyne.CanvasObject) fyne.CanvasObject {
		label := widgets.NewLabel(title, widgets.Heading)
		return widgets.Row(0, append([]fyne.CanvasObject{label}, buttons...)...).Grow(label, 1).Pad(8, 0)
	}
	b.Group = widgets.Column(4,
		heading("Trials",
			ctl.IconButton(theme.FileIcon(), "Open a trial (Ctrl+O)", do.Open),
			ctl.IconButton(theme.FolderOpenIcon(), "Open a folder of trials (Ctrl+Shift+O)", do.OpenFolder),
			ctl.IconButton(theme.CancelIcon(), "Close this trial (Ctrl+W)", func() { do.Close(s.Current()) })),
		b.Trials, widgets.Rule(),
		heading("Subject", ctl.IconButton(theme.DocumentCreateIcon(), "Edit the subject's values and calibration (Ctrl+E)", do.EditSubject)),
		b.Subject, widgets.Rule(), b.Segments, widgets.Column(0, b.footnote).Pad(8, 0),
	).Grow(b.Trials, 1).Pad(4, 4)

	s.Listen(session.Trials|session.Result, func(session.Change) { b.update() })
	s.Listen(session.Selected, func(session.Change) { b.Segments.Select(s.Selection.Segment()) })
	return b
}

// Fit breaks the subject's values to suit a width. If the window is short, the three
// tables share the height, since the two lower ones would leave too little for the trials.
func (b *Sidebar) Fit(width float32, short bool) {
	if room := width - nameWidth - 24; room != b.valueWidth { // less the margins
		b.valueWidth = room
		b.update()
	}
	var weight float32
	if short {
		weight = 1
	}
	b.Grow(b.Subject, weight).Grow(b.Segments, 1.6*weight)
}

// Step shows the next trial, or with −1 the one before.
func (b *Sidebar) Step(direction int) { b.tree.step(direction) }

func (b *Sidebar) update() {
	s := b.session
	b.tree.update()

	var subject, segments []widgets.Line
	var footnote []string
	if r := s.Result(); r != nil {
		subject = subjectLines(s.Current(), b.valueWidth)
		for _, d := range r.Deformations {
			line, leans := segmentLine(d, r.Review.DeformedAt())
			segments = append(segments, line)
			if leans {
				footnote = []string{"* Fewer than three skin markers; a computed joint centre makes up the third."}
			}
		}
	}
	b.Subject.FitRows(max(len(subject), 1))
	b.Subject.SetLines(subject)
	b.Segments.FitRows(min(max(len(segments), 1), 9))
	b.Segments.SetLines(segments)
	widgets.SetShown(b.Segments, len(segments) > 0)
	b.footnote.Set(footnote...)
	b.Arrange()
}

func trialLine(d *session.Document, title string) widgets.Line {
	name := widgets.Cell{Text: title, Bold: d.Overlaid()}
	if len(name.Text) > 13 {
		name.Text = strings.TrimSuffix(name.Text, ".c3d")
	}
	if d.Unsaved() {
		name.Text = "• " + name.Text
	}
	aside := func(words string, ink appearance.Ink) []widgets.Cell {
		return []widgets.Cell{name, {Text: words, Ink: ink, Small: true, Span: 1}}
	}
	line := widgets.Line{Hint: cmp.Or(d.Recording.Path, "A simulated walk") + ", of " + d.Whose()}
	faults, others := d.Flags(quality.Fault), d.Flags(quality.Gap)+d.Flags(quality.Deformed)
	switch {
	case d.Standing:
		line.Cells = aside("static", appearance.Muted)
	case d.Result == nil:
		line.Cells = aside("…", appearance.Muted)
	case d.Result.Problem != nil:
		line.Cells = aside("no model", appearance.Warning)
	case d.Warnings() > 0:
		line.Cells = aside("warning", appearance.Alarm)
	case faults+others == 0:
		line.Cells = aside("no flags", appearance.Muted)
	default:
		if faults == 0 {
			name.Span = 1
		}
		line.Cells = []widgets.Cell{name, count(faults, appearance.Fault), count(others, appearance.Deformed)}
		line.Hint = fmt.Sprintf("%s, %s and %d deformed in %s", prose.Count(faults, "fault"), prose.Count(d.Flags(quality.Gap), "gap"), d.Flags(quality.Deformed), line.Hint)
	}
	return line
}

func count(n int, ink appearance.Ink) widgets.Cell {
	switch {
	case n == 0:
		return widgets.Cell{}
	case n > 99:
		return widgets.Cell{Text: "99+", Ink: ink, Small: true, Bold: true}
	}
	return widgets.Cell{Text: strconv.Itoa(n), Dot: ink, Small: true}
}

func subjectLines(d *session.Document, valueWidth float32) (lines []widgets.Line) {
	r := d.Result
	add := func(name, value string, ink appearance.Ink) {
		hint, parts := name+": "+value, widgets.Wrap(value, widgets.Caption, valueWidth)
		if len(parts) > 3 || name == "Static" { // a file's name is better cut than broken
			parts = []string{value}
		}
		for _, part := range parts {
			lines = append(lines, widgets.Line{Hint: hint, Cells: []widgets.Cell{{Text: name, Ink: appearance.Muted, Small: true}, {Text: part, Ink: ink, Small: true}}})
			name = ""
		}
	}
	if r.Trial.Simulated {
		add("Name", "simulated", appearance.Warning)
	} else if r.Person() != "" {
		add("Name", r.Person(), appearance.Text)
	}
	if r.Problem == nil && r.Model.Set == nil {
		add("Model", "free clusters", appearance.Text)
		return lines
	}
	if r.Problem == nil {
		add("Model", r.Model.Set.Title, appearance.Text)
		add("Built on", map[model.Source]string{model.VirtualMarkers: "virtual markers", model.SkinMarkers: "skin markers"}[r.Model.Source], appearance.Text)
	}
	switch static := d.Review().Static; {
	case d.Proposed():
		add("Static", filepath.Base(static), appearance.Warning)
		add("Pairing", "proposed", appearance.Warning)
	case static != "":
		add("Static", filepath.Base(static), appearance.Text)
	case r.Static != nil:
		add("Static", "its own", appearance.Text)
	default:
		add("Static", "none", appearance.Muted)
	}
	for _, m := range []model.Measure{model.LegLength, model.KneeWidth, model.AnkleWidth} {
		if value, ink := measure(r, m); value != "" {
			add(m.Title(), value, ink)
		}
	}
	return lines
}

// measure words both sides of a measure, and warns if either is estimated or doubted.
func measure(r *analysis.Result, m model.Measure) (words string, ink appearance.Ink) {
	var numbers []string
	known, aside := false, ""
	for _, v := range r.Subject {
		if v.Measure != m {
			continue
		}
		numbers, known = append(numbers, widgets.Number(v.Shown(), 0)), known || !math.IsNaN(v.Number)
		if v.Doubt != "" {
			ink, aside = appearance.Error, " ?"
		} else if v.Origin == model.Estimated && aside == "" {
			ink, aside = appearance.Warning, " est."
		}
	}
	if !known {
		return "", ink
	}
	return strings.Join(numbers, " / ") + " " + m.Unit() + aside, ink
}

func segmentLine(d quality.SegmentDeformation, threshold float64) (line widgets.Line, leans bool) {
	var labels []string
	title := d.Segment.Title()
	for _, p := range d.Segment.Points {
		if p.Computed {
			leans, p.Label = true, "the joint centre "+p.Label
		}
		labels = append(labels, p.Label)
	}
	if leans {
		title += "*"
	}
	line.Hint = fmt.Sprintf("%s: how far %s move against a rigid shape, typically (RMS) and at most.", d.Segment.Title(), strings.Join(labels, ", "))
	if d.Solid != nil {
		line.Hint += fmt.Sprintf(" The shape is anchored at %s, which reads about 0.", d.Segment.Points[d.Solid.Markers[0]].Label)
	}
	if d.Err != nil {
		line.Hint = fmt.Sprintf("%s cannot be solidified: %v.", d.Segment.Title(), d.Err)
	}
	line.Cells = []widgets.Cell{{Text: title}, {Text: widgets.Number(d.RMS, 1)}, {Text: widgets.Number(d.Max, 1), Ink: appearance.Muted}}
	if d.Max > threshold {
		line.Cells[2].Ink = appearance.Warning
	}
	return line, leans
}
