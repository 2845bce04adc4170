package panel

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"solidgait/core/curve"
	"solidgait/core/force"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/core/visit"
	"solidgait/internal/list"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/form"
	"solidgait/ui/internal/plots"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// visitView is what the Visit tab shows of a condition.
type visitView uint8

const (
	meansView visitView = iota
	consistencyView
	valuesView
	profileView
	pooledCyclesView
	visitViews
)

// Visit is the tab of a condition's pooled cycles, and of before and after.
type Visit struct {
	page
	Grid               *plots.Grid
	Table              *widgets.Table
	Condition, Against *widgets.Button

	controller   *controller.Controller
	visits       *session.Visits
	views        [visitViews]*widgets.Button
	curves, side *widgets.Button
	state        *widgets.Paragraph
	remedy       *widgets.Button
	banner       *widgets.Group
	caption      *widgets.Paragraph

	view   visitView
	family *curve.Family // nil for the angles
	sides  trial.Side
}

func newVisit(ctl *controller.Controller, do Actions) *Visit {
	v := &Visit{controller: ctl, visits: ctl.Session.Visits, Table: ctl.Table(), caption: ctl.Caption("About the visit", 2), state: widgets.Note()}
	v.Grid = plots.New(ctl, v.onShow)
	v.Table.RowHeight = 20
	v.Condition = ctl.Menu(widgets.Raised, "", "The visit and condition to show", v.conditionItems)
	v.Against = ctl.Menu(widgets.Raised, "", "Set another condition or visit beside this one", v.againstItems)
	top := widgets.Row(4, v.Condition, v.Against, ctl.Button(widgets.Primary, "Report…", "The visit's PDF report (Ctrl+P)", do.Report)).Grow(v.Condition, 1).Grow(v.Against, 1).Pad(6, 1)
	bar := widgets.Flow(2).Pad(6, 1)
	for view, words := range [visitViews][2]string{
		{"Mean ± SD", "The mean and standard deviation over all cycles that count"}, {"Consistency", "Every cycle; click one to leave it out or go to it"},
		{"Values", "Distances, times, symmetry and key values, or their differences"}, {"Score", "The Gait Profile Score"}, {"Cycles", "Every cycle in a list"},
	} {
		v.views[view] = ctl.Button(widgets.Flat, words[0], words[1], func() {
			v.view = visitView(view)
			v.Table.Rewind()
			v.changed()
		})
		bar.Items = append(bar.Items, v.views[view])
	}
	v.curves = ctl.Menu(widgets.Flat, "", "The curves to plot, and the normal bands", v.familyItems)
	v.side = ctl.Menu(widgets.Flat, "", "The sides to show", func() []*fyne.MenuItem {
		return list.Map([]trial.Side{trial.NoSide, trial.Left, trial.Right}, func(side trial.Side) *fyne.MenuItem {
			return widgets.Item(sideTitles[side], side == v.sides, func() { v.sides = side; v.changed() })
		})
	})
	bar.Items = append(bar.Items, widgets.Divider(), v.curves, v.side)
	v.remedy = ctl.Button(widgets.Raised, "", "", nil)
	v.banner = widgets.Row(4, v.state, v.remedy, layout.NewSpacer()).Grow(v.state, 1)
	v.Group = widgets.Column(1, top, bar, v.banner, v.Grid, v.Table, widgets.Column(0, v.caption).Pad(8, 0)).Grow(v.Grid, 1).Grow(v.Table, 1)
	v.Hidden = true
	v.changed, v.shown = controller.Lazy(v.Group, func() {
		v.update()
		v.Arrange()
	})
	ctl.Session.Listen(session.Trials|session.Result|session.References|session.Pooled, func(session.Change) { v.changed() })
	return v
}

func (v *Visit) conditionItems() []*fyne.MenuItem {
	shown := v.visits.Shown()
	return list.Map(v.visits.Conditions(), func(c session.Condition) *fyne.MenuItem {
		return widgets.Item(form.ConditionLabel(v.visits, c), c == shown, func() { v.visits.Show(c) })
	})
}

func (v *Visit) againstItems() []*fyne.MenuItem {
	shown := v.visits.Shown()
	against, compared := v.visits.Against()
	var items []*fyne.MenuItem
	for _, c := range list.Keep(v.visits.Conditions(), func(c session.Condition) bool { return c != shown && shown.Visit != nil }) {
		items = append(items, widgets.Item(form.ConditionLabel(v.visits, c), compared && c == against, func() {
			form.IfSamePerson(v.controller, shown.Visit, c.Visit, "Compare two people", func() { v.visits.SetAgainst(c) })
		}))
	}
	if items == nil {
		return []*fyne.MenuItem{{Label: "Open another visit, or move a walk to a new condition", Disabled: true}}
	}
	return append(items, fyne.NewMenuItemSeparator(), &fyne.MenuItem{Label: "Reverse the order", Disabled: !compared, Action: v.visits.Reverse},
		widgets.Item("No comparison", !compared, func() { v.visits.SetAgainst(session.Condition{}) }))
}

func familyTitle(f *curve.Family) string {
	if f == nil {
		return "Angles"
	}
	return f.Title
}

func (v *Visit) familyItems() (items []*fyne.MenuItem) {
	pool := v.visits.Shown().Pool()
	for _, f := range []*curve.Family{nil, force.MomentFamily, force.PowerFamily, force.GroundFamily, force.ForceFamily} {
		item := widgets.Item(familyTitle(f), f == v.family, func() { v.family = f; v.changed() })
		item.Disabled = f != nil && (pool == nil || !pool.Has(f))
		items = append(items, item)
	}
	return slices.Concat(items, []*fyne.MenuItem{fyne.NewMenuItemSeparator()}, BandItems(v.controller))
}

// comparison returns the one that the view shows, or nil.
func (v *Visit) comparison() *visit.Comparison {
	if v.view != meansView && v.view != valuesView {
		return nil
	}
	return v.visits.Comparison()
}

// notes returns those of the pools on show and of their trials. Their remedies are the trials' own.
func (v *Visit) notes() (notes []note.Note) {
	if own := v.visits.Current(); own != nil && own.Result != nil {
		notes = own.Result.Notes
	}
	if c := v.visits.Comparison(); c != nil {
		notes = report.NewChangePlots(c, report.View{}).Notes()
	} else if pool := v.visits.Shown().Pool(); pool != nil {
		notes = slices.Concat(pool.Notes(), notes)
	}
	return list.Map(note.Ranked(notes), func(n note.Note) note.Note { n.Action = note.NoAction; return n })
}

func (v *Visit) update() {
	shown := v.visits.Shown()
	pool := shown.Pool()
	v.updateBar(shown)
	v.updateBanner()
	usable, tabled := pool != nil && len(pool.Trials) > 0, v.view == valuesView || v.view == pooledCyclesView
	widgets.SetShown(v.Grid, usable && !tabled)
	widgets.SetShown(v.Table, !usable || tabled)
	v.Table.OnActivate, v.Table.Items, v.Table.Cols, v.Table.Empty = nil, nil, nil, "No walk of this visit can be pooled."
	if !usable {
		if own := v.visits.Current(); own == nil {
			v.Table.Empty = "This trial is in no visit. Open a folder of a person's trials (Ctrl+Shift+O)."
		} else if !v.visits.Ready(own) {
			v.Table.Empty = ""
		}
		v.Table.SetLines(nil)
		v.caption.Set()
		return
	}
	if v.family != nil && !pool.Has(v.family) {
		v.family = nil
	}
	v.curves.SetLabel(familyTitle(v.family))
	if tabled {
		v.updateTable(shown, pool)
	} else {
		v.updateGrid(shown, pool)
	}
}

func (v *Visit) updateBar(shown session.Condition) {
	for view, b := range v.views {
		b.SetOn(visitView(view) == v.view)
	}
	v.Condition.SetLabel("No condition")
	if shown.Visit != nil {
		v.Condition.SetLabel(shown.Title())
	}
	v.Against.SetLabel("Compare with…")
	if against, compared := v.visits.Against(); compared {
		v.Against.SetLabel("With " + form.ConditionLabel(v.visits, against))
	}
	v.curves.SetLabel(familyTitle(v.family))
	v.side.SetLabel(sideTitles[v.sides])
}

// updateBanner says if the numbers are behind the edits, or a file has changed.
func (v *Visit) updateBanner() {
	own := v.visits.Current()
	say := func(words, label string, do func()) {
		v.state.Set(words)
		v.remedy.SetLabel(label)
		v.remedy.OnTapped = do
		widgets.SetShown(v.remedy, do != nil)
		widgets.SetShown(v.banner, words != "")
	}
	against, compared := v.visits.Against()
	switch working, _ := v.controller.Session.Jobs.Working(); {
	case own == nil:
		say("", "", nil)
	case !v.visits.Ready(own) || compared && !v.visits.Ready(against.Visit):
		if working == "" {
			say("The means are not up to date.", "Analyse the visit", v.visits.Resume)
		} else {
			say("The means are being brought up to date.", "", nil)
		}
	case slices.ContainsFunc(own.Result.Notes, visit.TellsOfChange):
		say("A file has changed since it joined the visit.", "Accept the change", func() {
			v.visits.Edit(own, "Accept the changed files", func(visit.Visit) visit.Visit { return own.Result.Accepted() })
		})
	case compared && v.visits.Comparison() == nil && working == "":
		say("A comparison needs a walk that can be used in each of the two.", "", nil)
	default:
		say("", "", nil)
	}
}

func (v *Visit) updateGrid(shown session.Condition, pool *visit.Pool) {
	s := v.controller.Session
	view := report.View{Mode: report.MeanCycles, Side: v.sides, Bands: s.Norms.Bands(), Axes: s.Laboratory.Value().Axes}
	charts := report.NewPoolPlots(pool, view)
	chart, caption := charts.Mean, []string{poolCaption(pool)}
	v.Grid.Pick = nil
	switch c := v.comparison(); {
	case v.view == profileView:
		v.Grid.Set(nil, view, [][]plots.Plot{{{Chart: charts.Scores(), Still: true}}})
		v.caption.Set(scoreCaption(pool, view.Bands), poolCaption(pool))
		return
	case c != nil:
		chart, caption = report.NewChangePlots(c, view).Curve, []string{"Choose one side to see each mean with its SD. Values has the differences."}
	case v.view == consistencyView:
		chart, caption = charts.Consistency, []string{"Click a curve to leave its cycle out or go to it. " + typicalCaption(pool)}
		v.Grid.Pick = func(p plots.Plot, x, y, reach float64) []*fyne.MenuItem {
			if cycle, found := charts.CycleAt(p.Quantity, x, y, reach); found {
				return v.cycleItems(shown.Visit, cycle)
			}
			return nil
		}
	}
	quantities := report.ClinicalGrid()
	if v.family != nil {
		quantities = v.family.Quantities
	}
	const planes = 3
	v.Grid.Set(nil, view, slices.Collect(slices.Chunk(list.Map(quantities, func(q *curve.Quantity) plots.Plot { return plots.Plot{Chart: chart(q), Quantity: q} }), planes)))
	v.caption.Set(caption...)
}

func cycleName(c visit.Cycle) string {
	return fmt.Sprintf("%s, %v cycle %d", c.Trial.Name, c.Side, c.Number)
}

func (v *Visit) cycleItems(of *session.Visit, c visit.Cycle) []*fyne.MenuItem {
	title := "Leave out " + cycleName(c)
	if c.ByHand {
		title = "Take in " + cycleName(c)
	}
	turn := widgets.Item(title, false, func() {
		v.visits.Edit(of, title, func(now visit.Visit) visit.Visit { return now.LeaveOut(c, !c.ByHand) })
	})
	if c.LeftOut != "" && !c.ByHand {
		turn = &fyne.MenuItem{Label: "Left out: " + c.LeftOut, Disabled: true}
	}
	return []*fyne.MenuItem{turn, widgets.Item("Go to "+cycleName(c), false, func() { v.visits.GoTo(c) })}
}

func poolCaption(pool *visit.Pool) string {
	return fmt.Sprintf("%s: %s. Cycles: %d left, %d right. Marker set: %s.", pool.Label(), prose.Count(len(pool.Trials), "walk"),
		pool.Summary[0].Cycles, pool.Summary[1].Cycles, prose.List(pool.Method()[0].Values))
}

func typicalCaption(pool *visit.Pool) string {
	var names []string
	for _, side := range trial.Sides {
		if c, found := pool.Representative(side); found {
			names = append(names, cycleName(c))
		}
	}
	return "Most representative: " + cmp.Or(prose.List(names), "none") + "."
}
