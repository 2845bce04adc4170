package panel

import (
	"io"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/note"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/plots"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// The views of the Compare tab, as its menu names them.
const (
	CurvesView        = "Curves"
	DifferencesView   = "Differences"
	DisplacementsView = "Joint displacements"
	ResidualsView     = "Marker residuals"
	RotationTable     = "Table of rotations"
	DisplacementTable = "Table of displacements"
	ResidualTable     = "Table of residuals"
	ErrorTable        = "Table of errors"
)

var (
	plotViews  = []string{CurvesView, DifferencesView, DisplacementsView, ResidualsView}
	tableViews = []string{RotationTable, DisplacementTable, ResidualTable, ErrorTable}
)

// Compare is the tab that sets estimators side by side.
type Compare struct {
	page
	Grid    *plots.Grid
	Table   *widgets.Table
	Caption *widgets.Paragraph

	controller                   *controller.Controller
	chosen, view, against, ghost *widgets.Button
	left, right, cycle           *widgets.Button
	reference                    string // for the differences; empty means the truth or the first estimator
	tables                       int    // counts the tables asked for, so that a late one is dropped
}

func newCompare(ctl *controller.Controller) *Compare {
	c := &Compare{controller: ctl, Table: ctl.Table(), Caption: widgets.NewParagraph("", widgets.Caption)}
	c.Grid = plots.New(ctl, c.onShow)
	c.chosen = ctl.Button(widgets.Raised, "", "Choose the estimators to compare", c.chooseEstimators)
	c.view = ctl.Menu(widgets.Flat, "", "Choose plots or a table", func() (items []*fyne.MenuItem) {
		for _, view := range slices.Concat(plotViews, tableViews) {
			if view == tableViews[0] {
				items = append(items, fyne.NewMenuItemSeparator())
			}
			items = append(items, widgets.Item(view, view == c.viewName(), func() {
				c.Table.Rewind()
				c.Grid.Shrink()
				ctl.Choose(func(c *controller.Choices) { c.CompareView = view })
			}))
		}
		return items
	})
	c.against = ctl.Menu(widgets.Flat, "", "What the differences are taken from", func() (items []*fyne.MenuItem) {
		current, _ := c.referenceOf(ctl.Session.Result())
		for _, name := range c.references(ctl.Session.Result()) {
			items = append(items, widgets.Item(name, name == current, func() { c.reference = name; c.changed() }))
		}
		return items
	})
	c.ghost = ctl.Menu(widgets.Flat, "Ghost", "The estimator to draw as a ghost in 3D", c.ghostItems)
	side := func(side trial.Side) *widgets.Button {
		return ctl.Button(widgets.Flat, side.Letter(), "Compare the "+side.String()+" leg", func() { ctl.Choose(func(c *controller.Choices) { c.CompareSide = side }) })
	}
	c.left, c.right = side(trial.Left), side(trial.Right)
	c.left.Least.Width, c.right.Least.Width = 26, 26
	c.cycle = ctl.Button(widgets.Flat, "Cycle", "Plot the mean over the gait cycle, not against time", func() {
		ctl.Choose(func(c *controller.Choices) { c.CompareCycle = !c.CompareCycle })
	})
	bar := widgets.Flow(2, c.chosen, c.view, c.against, widgets.Divider(), c.left, c.right, c.cycle, widgets.Divider(), c.ghost, saveButton(ctl, c.saveItems)).Pad(6, 1)
	c.Group = widgets.Column(2, bar, c.Grid, c.Table, widgets.Column(0, c.Caption).Pad(8, 0)).Grow(c.Grid, 1).Grow(c.Table, 1)
	c.lazily(ctl, session.Compared|session.References, c.update)
	controller.Watch(ctl, func(c controller.Choices) controller.CompareChoices { return c.CompareChoices }, c.changed)
	return c
}

func (c *Compare) viewName() string {
	if view := c.controller.Choices.CompareView; slices.Contains(plotViews, view) || slices.Contains(tableViews, view) {
		return view
	}
	return CurvesView
}

// solutions returns one for each chosen estimator; nil for those still at work.
func (c *Compare) solutions() (solutions []*analysis.Solution) {
	for _, name := range c.controller.Choices.Estimators {
		solutions = append(solutions, c.controller.Session.Comparison.Solution(name))
	}
	return solutions
}

func (c *Compare) references(r *analysis.Result) (names []string) {
	if r.Truth != nil {
		names = append(names, "truth")
	}
	names = append(names, c.controller.Choices.Estimators...)
	if r.Stored != nil {
		names = append(names, "Vicon")
	}
	return names
}

func (c *Compare) referenceOf(r *analysis.Result) (name string, angles *model.Angles) {
	name = c.reference
	if !slices.Contains(c.references(r), name) {
		name = c.references(r)[0]
	}
	switch s := c.controller.Session.Comparison.Solution(name); {
	case name == "truth":
		angles = r.Truth.Angles
	case name == "Vicon":
		angles = r.Stored
	case s != nil:
		angles = s.Angles
	}
	return name, angles
}

func (c *Compare) update(r *analysis.Result) {
	choices, view, solutions := c.controller.Choices, c.viewName(), c.solutions()
	table := slices.Contains(tableViews, view)
	reference, _ := c.referenceOf(r)
	c.chosen.SetLabel(prose.Count(len(solutions), "estimator") + "…")
	c.view.SetLabel(view)
	c.against.SetLabel("from " + reference)
	c.left.SetOn(choices.CompareSide == trial.Left)
	c.right.SetOn(choices.CompareSide == trial.Right)
	c.cycle.SetOn(choices.CompareCycle)
	widgets.SetShown(c.against, view == DifferencesView)
	widgets.SetShown(c.cycle, !table)
	widgets.SetShown(c.Grid, !table)
	widgets.SetShown(c.Table, table)
	c.Caption.Set(ankleCaption(r, solutions))
	c.tables++
	if table {
		c.fillTable(r, view, solutions)
		return
	}
	c.Arrange()
	c.plot(r, view, solutions)
}

// ankleCaption stays in sight however many notes there are.
func ankleCaption(r *analysis.Result, solutions []*analysis.Solution) string {
	parallel := func(s *analysis.Solution) bool {
		if s == nil {
			return false
		}
		jointed, ok := s.Estimator.(multibody.Jointed)
		if !ok {
			return false
		}
		ankle, _ := jointed.Mechanism(multibody.Ankle) // geometry that fails is told in the notes
		return ankle != nil
	}
	if r.Review.Ankle == "" && slices.ContainsFunc(solutions, parallel) {
		return "The parallel ankle is Di Gregorio's ball and two ligaments, standing in for Duprey's geometry."
	}
	return ""
}

// notes returns what the compared estimators and the one in 3D say, and which are still at work.
// Of equal weight, the joint models' caveats come first.
func (c *Compare) notes() []note.Note {
	var waiting []string
	var joints, others []*analysis.Solution
	for i, s := range c.solutions() {
		if s == nil {
			waiting = append(waiting, c.controller.Choices.Estimators[i])
		} else if pose.TraitsOf(s.Estimator).Global {
			joints = append(joints, s)
		} else {
			others = append(others, s)
		}
	}
	if r := c.controller.Session.Modelled(); r != nil && !slices.Contains(c.controller.Choices.Estimators, r.Review.EstimatorName()) {
		others = append(others, r.Solution)
	}
	notes := report.EstimatorNotes(append(joints, others...))
	if waiting != nil {
		notes = slices.Insert(notes, 0, note.New(note.WorthKnowing, "No answer yet from %s.", strings.Join(waiting, ", ")))
	}
	return notes
}

func (c *Compare) plot(r *analysis.Result, name string, solutions []*analysis.Solution) {
	choices := c.controller.Choices
	view := report.View{Side: choices.CompareSide, Truth: true, Vicon: choices.Vicon}
	if name == DisplacementsView {
		view.Bands = c.controller.Session.Norms.Bands()
	}
	if choices.CompareCycle {
		view.Mode = report.MeanCycles
	}
	axis := report.NewPlots(r, view)
	if r.Model.Set == nil {
		name = ResidualsView // free clusters have no angles
	}
	var rows [][]plots.Plot
	switch name {
	case CurvesView:
		rows = angleRows(false, func(a model.Angle) *report.Chart { return axis.Estimators(a, solutions) })
	case DifferencesView:
		reference, angles := c.referenceOf(r)
		rows = angleRows(false, func(a model.Angle) *report.Chart { return axis.Differences(a, solutions, reference, angles) })
	case DisplacementsView:
		for _, joint := range []multibody.Joint{multibody.Knee, multibody.Ankle} {
			var row []plots.Plot
			_, distal := joint.Parts()
			for _, chart := range axis.Displacements(joint, solutions) {
				row = append(row, plots.Plot{Chart: chart, Segment: model.SegmentName(distal, view.Side)})
			}
			rows = append(rows, row)
		}
	case ResidualsView:
		rows = segmentRows(r, func(i int) *report.Chart { return axis.Residuals(i, solutions) })
	}
	c.Grid.Set(axis, view, rows)
}

func (c *Compare) saveItems() []*fyne.MenuItem {
	r := c.controller.Session.Result()
	solutions := slices.DeleteFunc(c.solutions(), func(s *analysis.Solution) bool { return s == nil })
	table := func(title, suffix string, write func(*analysis.Result, io.Writer, []*analysis.Solution) error) *fyne.MenuItem {
		return widgets.Item(title+"…", false, func() {
			c.controller.Export(controller.Output{Title: title, Suffix: suffix, Extensions: []string{".csv"}}, func() controller.Writer {
				return controller.Stream(func(w io.Writer) error { return write(r, w, solutions) })
			})
		})
	}
	items := []*fyne.MenuItem{
		table("All RMS differences", "-comparison", (*analysis.Result).WriteComparison),
		table("All residuals", "-residuals", (*analysis.Result).WriteResiduals),
	}
	if c.Grid.Visible() {
		items = append(append(items, fyne.NewMenuItemSeparator()), c.Grid.SaveItems()...)
	}
	return items
}
