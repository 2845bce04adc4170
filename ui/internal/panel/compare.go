package panel

import (
	"io"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/plots"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// Compare is the tab that sets estimators side by side.
type Compare struct {
	page
	Grid    *plots.Grid
	Table   *widgets.Table
	Advice  *widgets.Paragraph
	Caption *widgets.Paragraph

	controller                     *controller.Controller
	chosen, view, against, ghost   *widgets.Button
	left, right, cycle, use, about *widgets.Button
	reference                      string // for the differences; empty means the truth or the first estimator
	tables                         int    // counts the tables asked for, so that a late one is dropped
}

func newCompare(ctl *controller.Controller) *Compare {
	c := &Compare{controller: ctl, Table: ctl.Table(), Caption: ctl.Caption("About this view", 0), Advice: widgets.NewParagraph("", widgets.Style{Small: true})}
	c.Grid = plots.New(ctl, c.onShow)
	c.chosen = ctl.Button(widgets.Raised, "", "Choose the estimators to compare", c.chooseEstimators)
	c.view = ctl.Menu(widgets.Flat, "", "Choose plots or a table", func() (items []*fyne.MenuItem) {
		for _, view := range append(list.Map(plotViews, func(v *plotView) string { return v.name }), tableViews...) {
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
			items = append(items, widgets.Item(report.EstimatorTitle(name), name == current, func() { c.reference = name; c.changed() }))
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
	c.about = ctl.Button(widgets.Flat, "About", "What each estimator does, and its remarks on this trial", c.showAbout)
	bar := widgets.Flow(2, c.chosen, c.view, c.against, widgets.Divider(), c.left, c.right, c.cycle, widgets.Divider(), c.ghost, c.about, saveButton(ctl, c.saveItems)).Pad(6, 1)
	c.use = ctl.Button(widgets.Raised, "Use it", "Make it the estimator of the bones, the angles and the report", func() {
		useEstimator(ctl, ctl.Session.Result().Advice().Best)
	})
	advice := widgets.Row(6, c.Advice, container.NewCenter(c.use)).Grow(c.Advice, 1).Pad(9, 0)
	c.Group = widgets.Column(2, advice, bar, c.Grid, c.Table, widgets.Column(0, c.Caption).Pad(8, 0)).Grow(c.Grid, 1).Grow(c.Table, 1)
	c.lazily(ctl, session.Compared|session.References, c.update)
	controller.Watch(ctl, func(c controller.Choices) controller.CompareChoices { return c.CompareChoices }, c.changed)
	return c
}

func (c *Compare) viewName() string {
	if view := c.controller.Choices.CompareView; plotViewNamed(view) != nil || slices.Contains(tableViews, view) {
		return view
	}
	return CurvesView
}

// solutions returns one for each chosen estimator; nil for those still at work.
func (c *Compare) solutions() (solutions []*analysis.Solution) {
	for _, name := range c.controller.Session.Comparison.Names() {
		solutions = append(solutions, c.controller.Session.Comparison.Solution(name))
	}
	return solutions
}

func (c *Compare) references(r *analysis.Result) (names []string) {
	if r.Truth != nil {
		names = append(names, "truth")
	}
	names = append(names, c.controller.Session.Comparison.Names()...)
	if r.Stored != nil {
		names = append(names, "Vicon")
	}
	return names
}

func (c *Compare) referenceOf(r *analysis.Result) (name string, angles *model.Angles) {
	name = c.reference
	if names := c.references(r); len(names) > 0 && !slices.Contains(names, name) {
		name = names[0]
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
	c.about.SetLabel(c.aboutLabel())
	c.against.SetLabel("from " + report.EstimatorTitle(reference))
	advice := r.Advice()
	c.Advice.Set(advice.Why)
	widgets.SetShown(c.use, advice.Best != r.Review.EstimatorName())
	c.left.SetOn(choices.CompareSide == trial.Left)
	c.right.SetOn(choices.CompareSide == trial.Right)
	c.cycle.SetOn(choices.CompareCycle)
	widgets.SetShown(c.against, view == DifferencesView)
	widgets.SetShown(c.cycle, !table)
	widgets.SetShown(c.Grid, !table)
	widgets.SetShown(c.Table, table)
	c.Caption.Set(ankleCaption(r, solutions))
	c.tables++
	c.Caption.MaxLines = 2 // the plots need the room
	if table {
		c.Caption.MaxLines = 0
		c.fillTable(r, view, solutions)
		return
	}
	c.Caption.Set(ankleCaption(r, solutions), c.plot(r, plotViewNamed(view), solutions))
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

// plot draws a view and returns its caption.
func (c *Compare) plot(r *analysis.Result, shown *plotView, solutions []*analysis.Solution) string {
	choices := c.controller.Choices
	if r.Model.Set == nil {
		shown = plotViewNamed(ResidualsView) // free clusters have no angles
	}
	view := report.View{Side: choices.CompareSide, Truth: true, Vicon: choices.Vicon, InWords: true, Axes: c.controller.Session.Laboratory.Value().Axes}
	if shown.normal {
		view.Bands = c.controller.Session.Norms.Bands()
	}
	if choices.CompareCycle {
		view.Mode = report.MeanCycles
	}
	from := comparing{result: r, axis: report.NewPlots(r, view), side: view.Side, solutions: solutions}
	from.referenceName, from.reference = c.referenceOf(r)
	rows, caption := shown.draw(from)
	c.Grid.Set(from.axis, view, rows)
	return caption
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
