package panel

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/form"
	"solidgait/ui/internal/plots"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// Quality is the tab of the findings, the repairs and the review's notes.
type Quality struct {
	page
	Findings, Repairs       *widgets.Table
	Accept, Dismiss, Repair *widgets.Button
	Threshold               *widgets.Slider
	Affected                *widgets.Paragraph
	Notes                   *widgets.Entry
	Grid                    *plots.Grid

	controller      *controller.Controller
	session         *session.Session
	views           [2]*widgets.Group
	buttons         [2]*widgets.Button
	other, takeBack *widgets.Button
	view            int
	plotted         [2]string // the finding and the segment that the grid shows
}

func newQuality(ctl *controller.Controller) *Quality {
	s := ctl.Session
	q := &Quality{controller: ctl, session: s}
	q.Threshold = ctl.Slider("Deformed above %g mm", "Flag a frame when a marker lies this far from where it would be on a rigid segment", 1, 40, 80, func(mm float64) {
		s.Editor.Slide("Move threshold", func(r *analysis.Review) { r.Threshold = mm })
	})
	for view := range q.buttons {
		q.buttons[view] = ctl.Button(widgets.Flat, "", "", func() { q.view = view; q.changed() })
	}
	q.views = [2]*widgets.Group{q.buildFindings(), q.buildRepairs()}
	bar := widgets.Flow(2, q.buttons[0], q.buttons[1], widgets.Divider(), q.Threshold.Captioned()).Pad(6, 1)
	q.Group = widgets.Column(2, bar, q.views[0], q.views[1]).Grow(q.views[0], 1).Grow(q.views[1], 1)
	q.lazily(ctl, session.Trials|session.Selected, q.update)
	s.Listen(session.Result, func(session.Change) {
		q.plotted = [2]string{"stale"}
		q.changed()
	})
	s.Listen(session.Shown, func(session.Change) {
		q.Findings.Rewind()
		q.Findings.Refresh()
	})
	return q
}

func (q *Quality) buildFindings() *widgets.Group {
	ctl, s := q.controller, q.session
	q.Findings = ctl.Table(widgets.Col{Title: "Level", Width: 96}, widgets.Col{Title: "Finding"}, widgets.Col{Width: 64, Right: true},
		widgets.Col{Title: "Effect", Width: 58, Right: true})
	q.Findings.Empty = "No faults, gaps or deformed frames"
	q.Findings.OnSelect = func(row int) { s.Selection.Jump(s.Result().Findings[row]) }
	q.Accept = ctl.Button(widgets.Raised, "Accept as real", "Record that you have checked the finding and it is real; no number changes (A)", func() { s.Findings.Judge(analysis.Accepted) })
	q.Dismiss = ctl.Button(widgets.Raised, "Dismiss as false", "A false alarm: the markers stay as they are, the flag goes, and the cycle counts in the means (D)", func() { s.Findings.Judge(analysis.Dismissed) })
	q.Repair = ctl.Button(widgets.Primary, "Repair", "", s.Findings.RepairSelected)
	q.other = ctl.Menu(widgets.Raised, "More", "Other repairs, and findings of your own", q.moreItems)
	q.Affected = ctl.Caption("The finding", 2)
	q.Grid = plots.New(ctl, func() bool { return q.onShow() && q.view == 0 })
	return widgets.Column(3,
		q.Findings, widgets.Rule(), widgets.Flow(6, q.Repair, q.Accept, q.Dismiss, q.other).Pad(8, 1), widgets.Column(0, q.Affected).Pad(8, 0), q.Grid,
	).Grow(q.Findings, 1.15).Grow(q.Grid, 1)
}

func (q *Quality) buildRepairs() *widgets.Group {
	ctl, s := q.controller, q.session
	q.Repairs = ctl.Table(widgets.Col{Title: "Repairs, in the order made"})
	q.Repairs.Empty = "None. Select a finding to repair it."
	q.Repairs.OnSelect = func(row int) {
		repair := s.Current().Review().Repairs[row]
		s.Player.Scrub(repair.First)
		s.Selection.MarkSpan(repair.First, repair.Last)
	}
	q.takeBack = ctl.Button(widgets.Raised, "Take back", "Remove the selected repair", func() {
		row := q.Repairs.Selected()
		s.Editor.Edit("Take back repair", func(r *analysis.Review) { r.Repairs = slices.Delete(r.Repairs, row, row+1) })
	})
	q.Notes = ctl.Editor("Notes on this trial, printed in the report", 3)
	q.Notes.OnChanged = func(text string) { s.Editor.Slide("Write notes", func(r *analysis.Review) { r.Notes = text }) }
	return widgets.Column(6, q.Repairs, widgets.Flow(6, q.takeBack), widgets.NewLabel("Notes", widgets.Heading), q.Notes).Grow(q.Repairs, 3).Grow(q.Notes, 2).Pad(8, 4)
}

func (q *Quality) moreItems() (items []*fyne.MenuItem) {
	s := q.session
	if f, ok := s.Selection.Finding(); ok {
		for _, repair := range s.Findings.Repairs(f) {
			items = append(items, widgets.Item(repair.Sentence(s.Trial().FirstFrame), false, func() { s.Findings.Repair(repair) }))
		}
		if f.Kind == quality.Note {
			items = append(items, widgets.Item("Remove this finding", false, s.Findings.RemoveRemark))
		}
		items = append(items, fyne.NewMenuItemSeparator())
	}
	return append(items,
		widgets.Item("Add a finding…", false, func() { form.AddFinding(q.controller) }),
		widgets.Item("Exclude frames…", false, func() { form.Exclude(q.controller) }),
		widgets.Item("Crop the trial…", false, func() { form.Crop(q.controller) }),
		widgets.Item("Swap two markers…", false, func() { form.Swap(q.controller) }),
		widgets.Item("Fill all gaps that can be filled", false, s.Findings.FillGaps))
}

func (q *Quality) update(r *analysis.Result) {
	review := q.session.Current().Review()
	q.Threshold.Set(review.DeformedAt())
	q.buttons[0].SetLabel(fmt.Sprintf("Findings (%d)", len(r.Findings)))
	q.buttons[1].SetLabel(fmt.Sprintf("Repairs (%d) and notes", len(review.Repairs)))
	for view, b := range q.buttons {
		b.SetOn(view == q.view)
		widgets.SetShown(q.views[view], view == q.view)
	}
	var repairs []widgets.Line
	for _, repair := range review.Repairs {
		repairs = append(repairs, widgets.Line{Cells: []widgets.Cell{{Text: repair.Sentence(r.Trial.FirstFrame), Dot: appearance.Repaired}}})
	}
	q.Repairs.SetLines(repairs)
	q.takeBack.SetEnabled(q.Repairs.Selected() >= 0)
	if q.Notes.Text != review.Notes {
		q.Notes.Reset(review.Notes)
	}
	q.Findings.SetRows(len(r.Findings), q.findingLine)
	q.showFinding(r)
}

func (q *Quality) findingLine(row int) widgets.Line {
	r := q.session.Modelled()
	if r == nil || row >= len(r.Findings) {
		return widgets.Line{}
	}
	f := r.Findings[row]
	line := widgets.Line{Hint: f.Sentence(r.Trial.FirstFrame), Cells: []widgets.Cell{
		{Text: f.Level.String(), Dot: appearance.Level(f.Level)}, {Text: f.Sentence(r.Trial.FirstFrame), Span: 1}, {Text: string(r.Verdict(f)), Ink: appearance.Muted, Small: true},
	}}
	if worth, ok := r.Worth(f); ok {
		line.Cells, line.Hint = append(line.Cells, widgets.Cell{Text: worth.Degrees()}), line.Hint+". "+worthSentence(worth)
	}
	if f.Recurs() {
		line.Cells[0] = widgets.Cell{Text: "each cycle", Dot: appearance.Faint, Ink: appearance.Muted}
		line.Cells[1].Ink = appearance.Muted
	}
	if r.Verdict(f) != "" {
		line.Cells[1].Span = 0
	}
	if r.Verdict(f) == analysis.Dismissed {
		line.Cells[0].Ink, line.Cells[0].Dot, line.Cells[1].Ink = appearance.Faint, appearance.Faint, appearance.Faint
	}
	return line
}

func worthSentence(w analysis.Worth) string {
	return fmt.Sprintf("Holding the markers rigid changes the angles there by up to %v.", w)
}

var repairTitles = map[quality.Action]string{
	quality.Unswap: "Swap back", quality.Exclude: "Exclude the marker", quality.FillSpline: "Fill with a smooth curve", quality.FillRigid: "Fill from the segment",
}

func (q *Quality) showFinding(r *analysis.Result) {
	s := q.session
	f, selected := s.Selection.Finding()
	q.Accept.SetEnabled(selected)
	q.Dismiss.SetEnabled(selected)
	q.Accept.SetOn(selected && r.Verdict(f) == analysis.Accepted)
	q.Dismiss.SetOn(selected && r.Verdict(f) == analysis.Dismissed)
	repair, repairable := quality.Repair{}, false
	id, angles, side := "", []model.Angle(nil), trial.NoSide
	if selected {
		var words string
		id = f.ID()
		repair, repairable = f.Suggest(r.Rig)
		words, angles, side = affectedAngles(r.Affected(f))
		if worth, ok := r.Worth(f); ok {
			words += " " + worthSentence(worth)
		}
		q.Affected.Set(words)
	} else {
		q.Affected.Set("Select a finding to see its place in 3D and the angles that it affects. Then repair it, accept it (no number changes) or dismiss it (its cycle counts again).")
	}
	q.Findings.Select(slices.IndexFunc(r.Findings, func(g quality.Finding) bool { return selected && g.Span == f.Span && g.ID() == id }))
	q.Repair.SetEnabled(repairable)
	q.Repair.SetLabel("Repair")
	if repairable {
		title := repairTitles[repair.Action]
		if repair.Action == quality.Exclude && len(repair.Markers) != 1 {
			title += "s"
		}
		q.Repair.SetLabel(title)
		q.Repair.Hint = repair.Sentence(r.Trial.FirstFrame) + " (X)"
	}
	if now := [2]string{id, s.Selection.Picked().Segment}; now != q.plotted && q.view == 0 {
		q.plotted = now
		q.Arrange()
		q.plot(r, angles, side)
	}
}

// plot shows the selected segment's deformation and the first angles that a finding affects.
func (q *Quality) plot(r *analysis.Result, angles []model.Angle, side trial.Side) {
	view := report.View{Side: side}
	axis, segment := report.NewPlots(r, view), max(q.session.Selection.Segment(), 0)
	row := []plots.Plot{{Chart: axis.Deformation(segment), Segment: r.Rig.Segments[segment].Name}}
	for _, a := range angles[:min(len(angles), 2)] {
		row = append(row, plots.Plot{Chart: axis.Angle(a), Quantity: a.Quantity()})
	}
	q.Grid.Set(axis, view, [][]plots.Plot{row})
}

// affectedAngles words what a finding affects, and lists those angles with the
// flexions first. only is NoSide unless they are all on one side.
func affectedAngles(affected quality.Affected) (words string, angles []model.Angle, only trial.Side) {
	var sides []string
	for _, side := range trial.Sides {
		var names []string
		for a := range model.AllAngles {
			if !affected.Has(side, a) {
				continue
			}
			joint, _, _ := strings.Cut(strings.ToLower(a.Title()), " ")
			if a < model.FootProgression && affected.Has(side, a/3*3) && affected.Has(side, a/3*3+1) && affected.Has(side, a/3*3+2) {
				if a%3 == 0 {
					names = append(names, joint+" angles")
				}
			} else {
				names = append(names, strings.ToLower(a.Title()))
			}
			if !slices.Contains(angles, a) {
				angles = append(angles, a)
			}
		}
		if names != nil {
			sides = append(sides, side.String()+" "+prose.List(names))
			only += side
		}
	}
	if sides == nil {
		return "It affects no angle under this estimator.", nil, only
	}
	slices.SortStableFunc(angles, func(a, b model.Angle) int { return int(a%3) - int(b%3) })
	return "It affects the " + strings.Join(sides, ", and the ") + ".", angles, only
}
