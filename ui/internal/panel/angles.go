package panel

import (
	"fmt"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/form"
	"solidgait/ui/internal/plots"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// Angles is the tab of the joint angles.
type Angles struct {
	page
	Grid    *plots.Grid
	Modes   [3]*widgets.Button // by report.Mode
	Caption *widgets.Paragraph

	controller                *controller.Controller
	side, uncertainty, whatIf *widgets.Button
}

// crowdedCycles is the number of cycles, of both sides, whose curves run together over time.
const crowdedCycles = 40

// captionLines is the most that the caption takes from the plots.
const captionLines = 3

var sideTitles = map[trial.Side]string{trial.NoSide: "Both sides", trial.Left: "Left", trial.Right: "Right"}

func newAngles(ctl *controller.Controller) *Angles {
	a := &Angles{controller: ctl, Caption: ctl.Caption("About the plots", captionLines)}
	a.Grid = plots.New(ctl, a.onShow)
	bar := widgets.Flow(2).Pad(6, 1)
	a.Modes = modeButtons(ctl, bar)
	a.side = sideMenu(ctl)
	a.uncertainty = ctl.Menu(widgets.Flat, "Uncertainty", "Show how far each angle may be from the bones' own", func() []*fyne.MenuItem { return UncertaintyItems(ctl) })
	a.whatIf = ctl.Button(widgets.Flat, "What if", "Drag a marker in 3D and watch which curves move; the trial is not changed", func() { ToggleWhatIf(ctl) })
	bar.Items = append(bar.Items, widgets.Divider(), a.side,
		ctl.Menu(widgets.Flat, "Show", "Add the pelvis, Vicon's angles or other trials", a.overlayItems),
		ctl.Menu(widgets.Flat, "Normal", "Load or remove normal bands", func() []*fyne.MenuItem { return BandItems(ctl) }),
		a.uncertainty, a.whatIf, saveButton(ctl, a.Grid.SaveItems))
	a.Group = widgets.Column(1, bar, a.Grid, widgets.Column(0, a.Caption).Pad(8, 0)).Grow(a.Grid, 1)
	a.lazily(ctl, session.References|session.Moved, a.update)
	wantBands := func() { ctl.Session.Uncertainty.Want(ctl.Choices.Uncertainty, ctl.Choices.Placement) }
	controller.Watch(ctl, func(c controller.Choices) controller.AngleChoices { return c.AngleChoices }, wantBands)
	wantBands()
	controller.Watch(ctl, func(c controller.Choices) controller.AngleChoices { return c.AngleChoices }, a.changed)
	return a
}

// modeButtons adds to a bar the buttons that choose the X axis, by report.Mode.
func modeButtons(ctl *controller.Controller, bar *widgets.Group) (buttons [3]*widgets.Button) {
	for mode, words := range [][2]string{
		{"Time", "Plot against time (C switches)"}, {"Cycles", "Plot each cycle from 0 to 100% (C switches)"},
		{"Mean ± SD", "Plot the mean and standard deviation of the cycles (C switches)"},
	} {
		buttons[mode] = ctl.Button(widgets.Flat, words[0], words[1], func() { ctl.Choose(func(c *controller.Choices) { c.Mode = report.Mode(mode) }) })
		bar.Items = append(bar.Items, buttons[mode])
	}
	return buttons
}

func saveButton(ctl *controller.Controller, items func() []*fyne.MenuItem) *widgets.Button {
	b := ctl.IconButton(theme.DocumentSaveIcon(), "Save as PNG, SVG or CSV", nil)
	b.Items = items
	return b
}

func (a *Angles) overlayItems() []*fyne.MenuItem {
	ctl, s := a.controller, a.controller.Session
	vicon, truth := ctl.Switch("Vicon's stored angles", &ctl.Choices.Vicon), ctl.Switch("True angles of the simulation", &ctl.Choices.Truth)
	vicon.Disabled, truth.Disabled = s.Result().Stored == nil, s.Result().Truth == nil
	items := []*fyne.MenuItem{ctl.Switch("Pelvis and foot progression", &ctl.Choices.Pelvis), vicon, truth, fyne.NewMenuItemSeparator()}
	fixed := len(items)
	for _, doc := range s.OtherWalks() {
		items = append(items, overlayItem(ctl, s.Label(doc), doc))
	}
	if len(items) == fixed {
		items = append(items, &fyne.MenuItem{Label: "Open another walk to overlay it", Disabled: true})
	}
	return items
}

// BandItems returns the menu that loads, changes and removes the normal bands.
func BandItems(ctl *controller.Controller) []*fyne.MenuItem {
	load := func(path, speed string) {
		ctl.Session.Norms.Load(path, speed, func() {
			ctl.Choose(func(c *controller.Choices) {
				c.Bands, c.BandsSpeed = path, speed
				if path != "" && c.Mode == report.OverTime {
					c.Mode = report.MeanCycles
				}
			})
		})
	}
	items := []*fyne.MenuItem{widgets.Item("Load normal bands…", false, func() {
		ctl.ChooseFile("Load normal bands (GCD, CSV or JSON)", []string{".gcd", ".csv", ".json"}, func(path string) { load(path, "") })
	})}
	bands := ctl.Session.Norms.Bands()
	if bands == nil {
		return items
	}
	items = append(items, widgets.Item("Remove the bands", false, func() { load("", "") }))
	for i, speed := range bands.Speeds {
		if i == 0 {
			items = append(items, fyne.NewMenuItemSeparator())
		}
		items = append(items, widgets.Item("Speed: "+speed, speed == bands.Speed, func() { load(ctl.Choices.Bands, speed) }))
	}
	return items
}

// angleRows lays out one chart of each angle as clinicians do.
func angleRows(pelvis bool, chart func(model.Angle) *report.Chart) (rows [][]plots.Plot) {
	for i, angles := range report.Grid() {
		if i == 0 && !pelvis {
			continue
		}
		var row []plots.Plot
		for _, angle := range angles {
			row = append(row, plots.Plot{Chart: chart(angle), Quantity: angle.Quantity()})
		}
		rows = append(rows, row)
	}
	if pelvis {
		rows = append(rows, []plots.Plot{2: {Chart: chart(model.FootProgression), Quantity: model.FootProgression.Quantity()}})
	}
	return rows
}

func (a *Angles) update(r *analysis.Result) {
	c, s := a.controller.Choices, a.controller.Session
	for mode, b := range a.Modes {
		b.SetOn(report.Mode(mode) == c.Mode)
	}
	a.side.SetLabel(sideTitles[c.Side])
	a.Modes[report.MeanCycles].SetLabel(map[bool]string{false: "Mean ± SD", true: "Mean ± 90%"}[c.Uncertainty])
	a.uncertainty.SetOn(c.Uncertainty)
	a.whatIf.SetOn(s.WhatIf.On())
	view := report.View{
		Axes: s.Laboratory.Value().Axes,
		Mode: c.Mode, Side: c.Side, Bands: s.Norms.Bands(), Others: s.Overlays.Results(),
		Vicon: c.Vicon, Truth: c.Truth, Uncertainty: c.Uncertainty, InWords: true,
	}
	r, uncertainty := banded(a.controller, r)
	axis := report.NewPlots(r, view)
	var rows [][]plots.Plot
	if r.Model.Set != nil {
		rows = angleRows(c.Pelvis, axis.Angle)
	}
	caption := []string{addMoved(s.WhatIf, axis, rows), uncertainty}
	if c.Vicon && r.Stored != nil {
		if size, side, angle := analysis.Differ(r.Solution.Angles, r.Stored).Worst(); !math.IsNaN(size) {
			caption = append(caption, fmt.Sprintf("Largest difference from Vicon's stored angles: %.3f°, %v %s.", size/geom.Degree, side, strings.ToLower(angle.Title())))
		}
	}
	if c.Mode != report.OverTime {
		caption = append(caption, strings.Join(leftOutCaption(r), " "), strings.TrimSpace(cyclesCaption(r)+" "+bandsCaption(s)))
	} else if len(r.Walk.Cycles) > crowdedCycles {
		caption = append(caption, "A long trial: turn the wheel over a plot to zoom in, or choose Mean ± SD.")
	}
	a.Caption.Set(append(caption, report.AnkleCaption)...)
	a.Arrange()
	if r.Model.Set == nil {
		a.Caption.Set("Free clusters have no joints, so these plots show how far each marker lies from its solid place.")
		a.Grid.Set(axis, view, segmentRows(r, func(i int) *report.Chart {
			chart := axis.Deformation(i)
			chart.Legend = true
			return chart
		}))
		return
	}
	a.Grid.Set(axis, view, rows)
}

// segmentRows lays out one chart of each segment: the pelvis, then a row for each leg.
func segmentRows(r *analysis.Result, chart func(segment int) *report.Chart) (rows [][]plots.Plot) {
	for i, segment := range r.Rig.Segments {
		if last := len(rows) - 1; i == 0 || len(rows[last]) == 3 || segment.Side != r.Rig.Segments[i-1].Side {
			rows = append(rows, nil)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], plots.Plot{Chart: chart(i), Segment: segment.Name})
	}
	return rows
}

func bandsCaption(s *session.Session) string {
	bands := s.Norms.Bands()
	if bands == nil {
		return ""
	}
	for _, r := range append(s.Overlays.Results(), s.Result()) {
		if bands.For(r.Trial.Simulated) == nil {
			return "The normal bands are simulated, so they are not shown against a real trial."
		}
	}
	return widgets.Sentence("Normal bands: " + bands.Source)
}

// leftOutCaption gives a line for each reason for which cycles are left out of the means.
func leftOutCaption(r *analysis.Result) (lines []string) {
	var reasons []string
	cycles := map[string][]string{}
	for _, c := range r.Walk.Cycles {
		if c.LeftOut == "" {
			continue
		}
		if cycles[c.LeftOut] == nil {
			reasons = append(reasons, c.LeftOut)
		}
		cycles[c.LeftOut] = append(cycles[c.LeftOut], c.Side.String()+" "+form.Frames(r.Trial, c.Span()))
	}
	for _, reason := range reasons {
		lines = append(lines, widgets.Sentence(fmt.Sprintf("Not in the means (%s): %s", strings.Join(cycles[reason], ", "), reason)))
	}
	return lines
}

func cyclesCaption(r *analysis.Result) string {
	if r.Walk.Err != nil {
		return "There are no cycles. Add foot strikes on the timeline, or plot against time."
	}
	var leftOut, detected, turning int
	for _, c := range r.Walk.Cycles {
		if c.LeftOut != "" {
			leftOut++
		}
		if c.Detected {
			detected++
		}
		if c.Turning {
			turning++
		}
	}
	words := prose.Count(len(r.Walk.Cycles), "cycle")
	for i, n := range []int{detected, leftOut, turning} {
		if n > 0 {
			words += fmt.Sprintf(", %d %s", n, [...]string{"from detected events", "left out of the means", "in a turn"}[i])
		}
	}
	return strings.TrimSpace(words + ". " + r.Walk.DetectionCaution())
}
