package panel

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/force"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/plots"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// kineticView is a grid of kinetics, three to a row.
type kineticView struct {
	title      string
	quantities []*curve.Quantity
}

// kineticViews start with the clinicians' usual page: for each joint its
// sagittal and frontal moments and its power.
var kineticViews = func() []kineticView {
	var usual []*curve.Quantity
	for joint, power := range force.PowerFamily.Quantities {
		usual = append(usual, force.MomentFamily.Quantities[3*joint], force.MomentFamily.Quantities[3*joint+1], power)
	}
	return []kineticView{
		{"Moments and powers", usual}, {"Moments, three planes", force.MomentFamily.Quantities},
		{force.GroundFamily.Title, force.GroundFamily.Quantities}, {force.ForceFamily.Title, force.ForceFamily.Quantities},
	}
}()

// Kinetics is the tab of moments, powers and forces, and of the trial's other signals.
type Kinetics struct {
	page
	Grid     *plots.Grid
	Contacts *Contacts
	Signals  *Signals

	controller        *controller.Controller
	modes             [3]*widgets.Button // by report.Mode
	view, side, enter *widgets.Button
	caption, why      *widgets.Paragraph
	absent            *widgets.Group
}

func newKinetics(ctl *controller.Controller, do Actions) *Kinetics {
	k := &Kinetics{controller: ctl, caption: ctl.Caption("About the plots", 2), why: widgets.NewParagraph("", widgets.Style{}), Contacts: newContacts(ctl)}
	k.Grid, k.Signals = plots.New(ctl, k.onShow), newSignals(ctl, func() { k.changed() })
	k.view = ctl.Menu(widgets.Raised, "", "Choose kinetics, or another signal that the file stores", k.viewItems)
	bar := widgets.Flow(2, k.view).Pad(6, 1)
	k.modes, k.side = modeButtons(ctl, bar), sideMenu(ctl)
	bar.Items = append(bar.Items, widgets.Divider(), k.side,
		ctl.Menu(widgets.Flat, "Show", "Add Vicon's kinetics, normal bands or other trials", k.showItems), saveButton(ctl, k.Grid.SaveItems))

	k.enter = ctl.Button(widgets.Primary, "Enter the body mass…", "", do.EnterMass)
	k.absent = widgets.Column(12, widgets.NewLabel("There are no kinetics", widgets.Style{Bold: true}), k.why, widgets.Flow(0, k.enter)).Pad(28, 24)
	body := widgets.Row(4, k.Signals.Table, k.Grid, k.absent).Fix(k.Signals.Table, 170).Grow(k.Grid, 1).Grow(k.absent, 1)
	k.Group = widgets.Column(1, bar, body, widgets.Column(0, k.caption).Pad(8, 0), k.Contacts.Group).Grow(body, 1)
	k.lazily(ctl, session.References, k.update)
	controller.Watch(ctl, func(c controller.Choices) controller.AngleChoices { return c.AngleChoices }, k.changed)
	controller.Watch(ctl, func(c controller.Choices) controller.KineticChoices { return c.KineticChoices }, k.changed)
	return k
}

func (k *Kinetics) viewItems() (items []*fyne.MenuItem) {
	add := func(title string) {
		items = append(items, widgets.Item(title, title == k.view.Label, func() {
			k.Grid.Shrink()
			k.controller.Choose(func(c *controller.Choices) { c.KineticView = title })
		}))
	}
	for _, v := range kineticViews {
		add(v.title)
	}
	for i, f := range k.controller.Session.Result().Signals() {
		if i == 0 {
			items = append(items, fyne.NewMenuItemSeparator())
		}
		add(f.Title)
	}
	return items
}

func (k *Kinetics) showItems() []*fyne.MenuItem {
	ctl, s := k.controller, k.controller.Session
	vicon := ctl.Switch("Vicon's stored kinetics", &ctl.Choices.ViconKinetics)
	vicon.Disabled = !s.Result().StoredCurves().Has(force.MomentFamily)
	items := append([]*fyne.MenuItem{vicon, fyne.NewMenuItemSeparator()}, BandItems(ctl)...)
	for i, doc := range s.OtherWalks() {
		if i == 0 {
			items = append(items, fyne.NewMenuItemSeparator())
		}
		items = append(items, overlayItem(ctl, s.Label(doc), doc))
	}
	return items
}

func (k *Kinetics) update(r *analysis.Result) {
	c, s := k.controller.Choices, k.controller.Session
	for mode, b := range k.modes {
		b.SetOn(report.Mode(mode) == c.Mode)
	}
	k.side.SetLabel(sideTitles[c.Side])
	family := list.Find(r.Signals(), func(f *curve.Family) bool { return f.Title == c.KineticView })
	absent := family == nil && r.KineticsErr() != nil
	widgets.SetShown(k.Signals.Table, family != nil)
	widgets.SetShown(k.absent, absent)
	widgets.SetShown(k.Grid, !absent)
	widgets.SetShown(k.Contacts.Group, family == nil && len(r.Contacts) > 0)
	k.Contacts.update(r)

	view := report.View{Mode: c.Mode, Side: c.Side, Axes: k.controller.Session.Laboratory.Value().Axes}
	if family != nil {
		k.view.SetLabel(family.Title)
		k.caption.Set("Click a signal to plot it, and double-click to keep it while you choose others. One whose label gives no side is cut at each side's cycles.")
		k.plot(r, view, k.Signals.update(family))
		return
	}
	chosen := kineticViews[max(slices.IndexFunc(kineticViews, func(v kineticView) bool { return v.title == c.KineticView }), 0)]
	k.view.SetLabel(chosen.title)
	if absent {
		k.explain(r)
		return
	}
	view.Bands, view.Others, view.Vicon = s.Norms.Bands(), s.Overlays.Results(), c.ViconKinetics
	k.caption.Set(fmt.Sprintf("Per kilogram of %.1f kg (%v). Moments are internal. A stance without a clean contact is a gap.", r.Mass.Number, r.Mass.Origin))
	if c.Mode != report.OverTime {
		k.caption.Set(k.caption.Text() + " " + bandsCaption(s))
	}
	k.plot(r.WithKinetics(), view, chosen.quantities)
}

// explain says why a result has no kinetics.
func (k *Kinetics) explain(r *analysis.Result) {
	k.caption.Set()
	k.why.Set(r.KineticsErr().Error() + ".")
	needsMass := len(r.Plates) > 0 && !(r.Mass.Number > 0) && r.Model.Set != nil
	if needsMass {
		k.why.Set("The trial has force plates, but the body mass is not known. Enter it, or choose a static trial in which the subject stands on a plate.")
	}
	widgets.SetShown(k.enter, needsMass)
}

// plot lays quantities out three to a row, or if there are few one above another.
func (k *Kinetics) plot(r *analysis.Result, view report.View, quantities []*curve.Quantity) {
	axis := report.NewPlots(r, view)
	all := list.Map(quantities, func(q *curve.Quantity) plots.Plot { return plots.Plot{Chart: axis.Curve(q), Quantity: q} })
	k.Arrange()
	k.Grid.Set(axis, view, slices.Collect(slices.Chunk(all, (len(all)+2)/3)))
}

// Signals is the list from which stored outputs and analog channels are chosen.
type Signals struct {
	Table *widgets.Table

	family *curve.Family
	kept   []string // by the quantities' names, so that they last from trial to trial
	picked string
}

// mostSignals is how many fit the grid.
const mostSignals = 9

func newSignals(ctl *controller.Controller, changed func()) *Signals {
	s := &Signals{Table: ctl.Table(widgets.Col{Title: "Signal"})}
	s.Table.Hint = "The up and down arrows plot a signal, and Enter keeps it or lets it go."
	s.Table.OnSelect = func(row int) {
		s.picked = s.family.Quantities[row].Name
		changed()
	}
	s.Table.OnActivate = func(row int) {
		name := s.family.Quantities[row].Name
		if i := slices.Index(s.kept, name); i >= 0 {
			s.kept = slices.Delete(s.kept, i, i+1)
		} else {
			s.kept = append(s.kept[max(len(s.kept)-mostSignals+2, 0):], name)
		}
		changed()
	}
	return s
}

// update lists a family, and returns those of it to plot.
func (s *Signals) update(f *curve.Family) []*curve.Quantity {
	s.family = f
	row := max(slices.IndexFunc(f.Quantities, func(q *curve.Quantity) bool { return q.Name == s.picked }), 0)
	s.Table.SetLines(list.Map(f.Quantities, func(q *curve.Quantity) widgets.Line {
		cell := widgets.Cell{Text: cmp.Or(q.Title, "No label")}
		if slices.Contains(s.kept, q.Name) {
			cell.Dot, cell.Bold = appearance.Accent, true
		}
		return widgets.Line{Hint: q.Title, Cells: []widgets.Cell{cell}}
	}))
	s.Table.Select(row)
	return list.Keep(f.Quantities, func(q *curve.Quantity) bool { return q == f.Quantities[row] || slices.Contains(s.kept, q.Name) })
}

func sideMenu(ctl *controller.Controller) *widgets.Button {
	return ctl.Menu(widgets.Flat, "", "The sides to plot", func() (items []*fyne.MenuItem) {
		for _, side := range []trial.Side{trial.NoSide, trial.Left, trial.Right} {
			items = append(items, controller.Option(ctl, sideTitles[side], &ctl.Choices.Side, side))
		}
		return items
	})
}

// moments is the Compare tab's view of the usual kinetics.
func (c comparing) moments() ([][]plots.Plot, string) {
	all := list.Map(kineticViews[0].quantities, func(q *curve.Quantity) plots.Plot {
		return plots.Plot{Chart: c.axis.ByEstimator(q, c.solutions), Quantity: q}
	})
	caption := "Every estimator has the same ground reactions, so what differs comes from the segments' poses."
	if err := c.result.KineticsErr(); err != nil {
		caption = err.Error() + "."
	}
	return slices.Collect(slices.Chunk(all, 3)), caption
}
