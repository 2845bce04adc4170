// Package plots shows charts in a grid, with the cursor and the read-out drawn
// over them, so that playback renders no chart again.
package plots

import (
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// Plot is a chart and what it is about.
type Plot struct {
	Chart *report.Chart
	// Quantity is the one shown, if it is among the result's curves.
	Quantity *curve.Quantity
	// Segment names the one that a chart without a quantity is about; it may be empty.
	Segment string
	// Still says that the X axis is neither time nor the cycle.
	Still bool
}

type cell struct {
	Plot
	row, column int
	box         widgets.Box // empty while another plot is enlarged
	bare        bool        // the plot below numbers its X axis
	picture     *report.Picture
	drawn       rendering
}

// rendering is all that a picture depends on, besides its chart.
type rendering struct {
	size  image.Point
	scale float64
	dark  bool
	bare  bool
	view  trial.Span
}

// Grid is the widget.
type Grid struct {
	widgets.Focus
	// Pick, if set, gives the menu for a click within reach of a point of a plot, in its units.
	Pick func(p Plot, x, y, reach float64) []*fyne.MenuItem

	controller *controller.Controller
	session    *session.Session

	axis          *report.Plots
	view          report.View
	cells         []*cell
	rows, columns int
	legends       map[rendering]*image.RGBA // of the present cells
	enlarged      int                       // index in cells, or −1
	chosen        int                       // by the keyboard
	pointer       *fyne.Position
	clicks        widgets.Clicks
	renders       int
}

// New returns an empty grid that follows the session's cursor, selection and
// zoom while owner, the panel that holds it, is on show.
func New(ctl *controller.Controller, owner func() bool) *Grid {
	g := &Grid{controller: ctl, session: ctl.Session, enlarged: -1}
	g.Host, g.Hint = ctl.Host, "The up and down arrows choose a plot, and Enter enlarges it."
	g.Init(g, g.paint)
	ctl.Session.Listen(session.Cursor|session.Selected|session.Zoom, func(c session.Change) {
		if owner() && g.Visible() && !c.Has(session.Result) {
			g.Refresh()
		}
	})
	// The owner sets new charts when it is next on show; until then none are kept alive.
	ctl.Session.Listen(session.Result, func(session.Change) { g.axis, g.cells = nil, nil })
	return g
}

// Set shows rows of plots that were built from axis with a view. Without an
// axis they are of several trials, and have no cursor.
func (g *Grid) Set(axis *report.Plots, view report.View, rows [][]Plot) {
	g.axis, g.view, g.cells, g.rows, g.columns = axis, view, nil, len(rows), 1
	for r, row := range rows {
		g.columns = max(g.columns, len(row))
		for c, plot := range row {
			if plot.Chart != nil {
				g.cells = append(g.cells, &cell{Plot: plot, row: r, column: c})
			}
		}
	}
	if g.enlarged >= len(g.cells) {
		g.enlarged = -1
	}
	g.chosen = min(g.chosen, max(len(g.cells)-1, 0))
	g.legends = map[rendering]*image.RGBA{}
	g.Refresh()
}

// Plots returns the plots, row by row.
func (g *Grid) Plots() []Plot {
	return list.Map(g.cells, func(c *cell) Plot { return c.Plot })
}

// Renders returns how many times a chart has been rendered.
func (g *Grid) Renders() int { return g.renders }

// Shrink shows all plots again and reports whether one was enlarged.
func (g *Grid) Shrink() bool {
	if g.enlarged < 0 {
		return false
	}
	g.enlarge(g.enlarged)
	return true
}

func (g *Grid) enlarge(i int) {
	g.chosen = i
	if g.enlarged >= 0 {
		i = -1
	}
	g.enlarged = i
	g.Refresh()
}

func (g *Grid) paint(p *widgets.Pen) {
	if len(g.cells) == 0 || p.W < 60 || p.H < 60 {
		return
	}
	g.layOut(p)
	for _, c := range g.cells {
		if c.box.W > 0 {
			g.render(c, p.Dark)
			p.Picture(c.box, c.picture.Image)
		}
	}
	lit := g.lit()
	for i, c := range g.cells {
		if c.box.W == 0 {
			continue
		}
		if ink := lit(c.Plot); ink != 0 {
			p.Frame(c.area().Inset(-1, -1), ink, 1)
		}
		if g.Focused && i == g.chosen {
			p.Frame(c.box, appearance.Accent, 2)
		}
		g.paintCursor(p, c)
	}
	g.paintReadout(p)
}

// shown returns a cell's chart over the frames in view.
func (g *Grid) shown(c *cell) *report.Chart {
	if c.Still || g.view.Mode != report.OverTime || !g.session.Player.Zoomed() {
		return c.Chart
	}
	zoomed, view, t := *c.Chart, g.session.Player.View(), g.session.Trial()
	zoomed.X.Min, zoomed.X.Max = t.Time(view.First), t.Time(view.Last)
	return &zoomed
}

func (g *Grid) render(c *cell, dark bool) {
	scale := g.Host.Scale()
	pixels := func(points float32) int { return int(math.Round(float64(points) * scale)) }
	want := rendering{size: image.Pt(pixels(c.box.W), pixels(c.box.H)), scale: scale, dark: dark, bare: c.bare}
	if !c.Still && g.view.Mode == report.OverTime {
		want.view = g.session.Player.View()
	}
	if c.picture == nil || want != c.drawn {
		chart := *g.shown(c)
		chart.SharedX = c.bare
		c.picture, c.drawn = chart.Render(want.size.X, want.size.Y, scale, appearance.ChartStyle(dark)), want
		g.renders++
	}
}

// area returns the inside of the axes.
func (c *cell) area() widgets.Box {
	r, s := c.picture.Plot, float32(c.drawn.scale)
	return widgets.Box{X: c.box.X + float32(r.Min.X)/s, Y: c.box.Y + float32(r.Min.Y)/s, W: float32(r.Dx()) / s, H: float32(r.Dy()) / s}
}

func (c *cell) place(x float64) float32 { return c.box.X + float32(c.picture.PixelX(x)/c.drawn.scale) }

func (c *cell) data(at fyne.Position) (x, y float64) {
	return c.picture.DataX(float64(at.X-c.box.X) * c.drawn.scale), c.picture.DataY(float64(at.Y-c.box.Y) * c.drawn.scale)
}

func (g *Grid) sides() []trial.Side {
	if g.view.Side != trial.NoSide {
		return []trial.Side{g.view.Side}
	}
	return trial.Sides[:]
}

// cursorSides returns the sides that have a cursor of their own in a cell.
func (g *Grid) cursorSides(c *cell) []trial.Side {
	if g.view.Mode == report.OverTime {
		return []trial.Side{trial.NoSide}
	}
	if r := g.session.Modelled(); r != nil && c.Segment != "" {
		s := list.Find(r.Rig.Segments, func(s *model.Segment) bool { return s.Name == c.Segment })
		if s != nil && s.Side != trial.NoSide {
			return []trial.Side{s.Side}
		}
	}
	return g.sides()
}

func (g *Grid) paintCursor(p *widgets.Pen, c *cell) {
	if c.Still || g.axis == nil {
		return
	}
	area := c.area()
	for _, side := range g.cursorSides(c) {
		x, ok := g.axis.Cursor(g.session.Player.Frame(), side)
		if at := c.place(x); ok && at >= area.X-1 && at <= area.X+area.W+1 {
			p.Fill(widgets.Box{X: widgets.Floor(at), Y: area.Y, W: 1, H: area.H}, appearance.Text)
			if side != trial.NoSide { // a cap tells the two cursors apart, and from toe-off
				p.Fill(widgets.Box{X: widgets.Floor(at) - 3, Y: area.Y, W: 7, H: 6}, appearance.Side(side))
			}
		}
	}
}

// curves returns those that a plot shows of the result.
func (g *Grid) curves(p Plot) (curves curve.Set) {
	if r := g.session.Modelled(); r != nil && p.Quantity != nil {
		for _, side := range g.sides() {
			curves = append(curves, r.Solution.Curve(p.Quantity, side))
		}
	}
	return curves
}

// lit returns the ink with which to outline a plot: that of the selected
// finding if it affects the plot, or the accent if the selected segment does.
func (g *Grid) lit() func(Plot) appearance.Ink {
	r, i := g.session.Modelled(), g.session.Selection.Segment()
	if f, ok := g.session.Selection.Finding(); ok && r != nil {
		affected := r.Affected(f)
		return func(p Plot) appearance.Ink {
			if slices.ContainsFunc(g.curves(p), affected.Touches) {
				return appearance.Level(f.Level)
			}
			return 0
		}
	}
	return func(p Plot) appearance.Ink {
		if i < 0 {
			return 0
		}
		name := r.Rig.Segments[i].Name
		if p.Segment == name || slices.ContainsFunc(g.curves(p), func(c curve.Curve) bool { return slices.Contains(c.Segments, name) }) {
			return appearance.Accent
		}
		return 0
	}
}
