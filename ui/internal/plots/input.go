package plots

import (
	"context"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"solidgait/core/trial"
	"solidgait/report"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

func (g *Grid) cellAt(at fyne.Position) int {
	return slices.IndexFunc(g.cells, func(c *cell) bool { return c.picture != nil && c.box.Contains(at) })
}

// Locate returns where a value on the X axis of one of Plots lies in the widget, halfway up.
func (g *Grid) Locate(plot int, x float64) fyne.Position {
	c := g.cells[plot]
	return fyne.NewPos(c.place(x), c.area().Y+c.area().H/2)
}

// nearestSide returns the side whose curve passes nearest a point of a chart.
func (g *Grid) nearestSide(c *cell, x, y float64) trial.Side {
	sides := g.cursorSides(c)
	if g.view.Mode == report.OverTime {
		sides = g.sides()
	}
	best, nearest := sides[0], math.Inf(1)
	for _, r := range c.Chart.At(x) {
		for _, side := range sides {
			if ink, _ := report.SideLook(side); r.Ink == ink && math.Abs(r.Y-y) < nearest {
				best, nearest = side, math.Abs(r.Y-y)
			}
		}
	}
	return best
}

// scrub moves the cursor to a place in a plot and returns the side that was meant.
func (g *Grid) scrub(c *cell, at fyne.Position) trial.Side {
	area := c.area()
	at.X = min(max(at.X, area.X), area.X+area.W)
	x, y := c.data(at)
	side := g.nearestSide(c, x, y)
	g.session.Player.Scrub(g.axis.Index(x, side, g.session.Player.Frame()))
	return side
}

// Tapped moves the cursor and selects the segment that the curve describes.
// The second of two clicks enlarges the plot.
func (g *Grid) Tapped(e *fyne.PointEvent) {
	g.Host.Window.Canvas().Unfocus()
	i := g.cellAt(e.Position)
	if i < 0 {
		return
	}
	c := g.cells[i]
	g.chosen = i
	if g.clicks.Double(e.Position) {
		g.enlarge(i)
		return
	}
	if g.Pick != nil {
		const reach = 8 // points
		x, y := c.data(e.Position)
		_, above := c.data(e.Position.SubtractXY(0, reach))
		if items := g.Pick(c.Plot, x, y, math.Abs(above-y)); items != nil && c.area().Contains(e.Position) {
			g.MouseOut() // the read-out would lie under the menu
			g.Host.Popup(items, g, e.Position)
		}
	}
	r := g.session.Modelled()
	if c.Still || g.axis == nil || r == nil || !c.area().Inset(-4, -4).Contains(e.Position) {
		return
	}
	side, segment := g.scrub(c, e.Position), c.Segment
	for _, shown := range g.curves(c.Plot) {
		for _, s := range r.Rig.Segments { // the most distal one that it depends on
			if shown.Side == side && slices.Contains(shown.Segments, s.Name) {
				segment = s.Name
			}
		}
	}
	if _, finding := g.session.Selection.Finding(); !finding && segment != "" && segment != g.session.Selection.Picked().Segment {
		g.session.Selection.Select(viewer.Selection{Segment: segment})
	}
}

// Dragged scrubs.
func (g *Grid) Dragged(e *fyne.DragEvent) {
	if i := g.cellAt(e.Position); i >= 0 && !g.cells[i].Still && g.axis != nil {
		g.pointer = nil
		g.scrub(g.cells[i], e.Position)
	}
}

// DragEnd implements fyne.Draggable.
func (g *Grid) DragEnd() {}

// Scrolled zooms the time axis, with the timeline.
func (g *Grid) Scrolled(e *fyne.ScrollEvent) {
	if i := g.cellAt(e.Position); i >= 0 && !g.cells[i].Still && g.view.Mode == report.OverTime {
		x, _ := g.cells[i].data(e.Position)
		g.session.Player.ZoomBy(widgets.WheelZoom(e), g.axis.Index(x, trial.NoSide, 0))
	}
}

// TappedSecondary offers to enlarge or save a plot.
func (g *Grid) TappedSecondary(e *fyne.PointEvent) {
	i := g.cellAt(e.Position)
	if i < 0 {
		return
	}
	chart := g.shown(g.cells[i])
	items := []*fyne.MenuItem{widgets.Item("Enlarge", g.enlarged >= 0, func() { g.enlarge(i) }), fyne.NewMenuItemSeparator()}
	for _, format := range []string{"png", "svg", "csv"} {
		items = append(items, widgets.Item("Save as "+strings.ToUpper(format)+"…", false, func() { g.save(chart, "."+format) }))
	}
	g.Host.Popup(items, g, e.Position)
}

// SaveItems returns a menu item for each plot, which saves it.
func (g *Grid) SaveItems() (items []*fyne.MenuItem) {
	for _, c := range g.cells {
		chart := g.shown(c)
		items = append(items, widgets.Item(chart.Title+"…", false, func() { g.save(chart, ".png") }))
	}
	return items
}

func (g *Grid) save(chart *report.Chart, first string) {
	others := slices.DeleteFunc([]string{".png", ".svg", ".csv"}, func(e string) bool { return e == first })
	out := controller.Output{
		Title: "Save the plot: " + chart.Title, Extensions: append([]string{first}, others...),
		Suffix: "-" + strings.Join(strings.Fields(strings.ToLower(chart.Title)), "-"),
	}
	g.controller.Export(out, func() controller.Writer {
		return func(ctx context.Context, path string, _ session.Progress) (string, error) {
			remark := ""
			if n, missing := chart.MissingFont(); missing && strings.EqualFold(filepath.Ext(path), ".png") {
				remark = n.String()
			}
			return remark, chart.SaveContext(ctx, path, report.Style{})
		}
	})
}

// MouseIn implements desktop.Hoverable.
func (g *Grid) MouseIn(e *desktop.MouseEvent) {
	hint := "Click to move the cursor, double-click to enlarge or go back, right-click to save."
	if g.axis == nil {
		hint = "Double-click to enlarge or go back, right-click to save."
	}
	g.Host.OnHint(hint)
	g.MouseMoved(e)
}

// MouseMoved reads out the values under the pointer.
func (g *Grid) MouseMoved(e *desktop.MouseEvent) {
	at := e.Position
	g.pointer = &at
	g.Refresh()
}

// MouseOut implements desktop.Hoverable.
func (g *Grid) MouseOut() {
	g.pointer = nil
	g.Host.OnHint("")
	g.Refresh()
}

// TypedKey chooses and enlarges a plot.
func (g *Grid) TypedKey(e *fyne.KeyEvent) {
	n := len(g.cells)
	switch step := (map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1})[e.Name]; {
	case n > 0 && step != 0:
		g.chosen, g.pointer = (g.chosen+step+n)%n, nil
		if g.enlarged >= 0 {
			g.enlarged = g.chosen
		}
		g.Refresh()
	case n > 0 && widgets.IsEnter(e):
		g.enlarge(g.chosen)
	default:
		g.Host.Key(e)
	}
}
