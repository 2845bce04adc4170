package plots

import (
	"image"
	"math"
	"slices"

	"solidgait/internal/list"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

const (
	crampedRow    = 110 // points; lower plots share their column's X axis
	axisRoom      = 10  // what the numbers of an X axis take from so low a plot
	tallestLegend = 104 // just over six rows, as all the estimators need; any more are cut off
)

// layOut draws the legend and gives each cell its box.
func (g *Grid) layOut(p *widgets.Pen) {
	for _, c := range g.cells {
		c.box, c.bare = widgets.Box{}, false
	}
	if g.enlarged >= 0 {
		g.cells[g.enlarged].box = widgets.Box{W: widgets.Floor(p.W), H: widgets.Floor(p.H - g.paintLegend(p, p.W))}
		return
	}
	w := widgets.Floor(p.W / float32(g.columns))
	height := p.H - g.placeLegend(p, w)
	var shared float32
	if height/float32(g.rows) < crampedRow && !slices.ContainsFunc(g.cells, func(c *cell) bool { return c.Still || c.Chart.Legend }) {
		shared = axisRoom
	}
	h := widgets.Floor((height - shared) / float32(g.rows))
	for _, c := range g.cells {
		c.box = widgets.Box{X: float32(c.column) * w, Y: float32(c.row) * h, W: w, H: h}
		c.bare = shared > 0 && slices.ContainsFunc(g.cells, func(below *cell) bool { return below.column == c.column && below.row == c.row+1 })
		if !c.bare {
			c.box.H += shared
		}
	}
}

// placeLegend draws the legend in the empty start of the last row if it fits
// there, and else along the foot. It returns the height that the plots lose.
func (g *Grid) placeLegend(p *widgets.Pen, cellWidth float32) float32 {
	if first := slices.IndexFunc(g.cells, func(c *cell) bool { return c.row == g.rows-1 }); first >= 0 && g.cells[first].column > 0 {
		width := float32(g.cells[first].column) * cellWidth
		if _, height := g.legend(width, p.Dark); height < min(p.H/float32(g.rows)-axisRoom, tallestLegend) {
			g.paintLegend(p, width)
			return 0
		}
	}
	return g.paintLegend(p, p.W)
}

// paintLegend draws the legend in the bottom left corner and returns its height.
func (g *Grid) paintLegend(p *widgets.Pen, width float32) float32 {
	picture, height := g.legend(width, p.Dark)
	p.Picture(widgets.Box{Y: widgets.Floor(p.H - height), W: widgets.Floor(width), H: height}, picture)
	return height
}

// legend returns the legend of the charts that have none of their own, and its height at a width.
func (g *Grid) legend(width float32, dark bool) (*image.RGBA, float32) {
	const kept = 4 // so that resizing the window does not pile them up
	scale := g.Host.Scale()
	want := rendering{size: image.Pt(int(math.Round(float64(widgets.Floor(width))*scale)), 0), scale: scale, dark: dark}
	if g.legends[want] == nil {
		if len(g.legends) == kept {
			clear(g.legends)
		}
		charts := list.Map(g.cells, func(c *cell) *report.Chart { return c.Chart })
		charts = list.Keep(charts, func(c *report.Chart) bool { return !c.Legend })
		picture := report.RenderLegend(charts, want.size.X, scale, appearance.ChartStyle(dark))
		picture.Rect.Max.Y = min(picture.Rect.Max.Y, int(math.Ceil(tallestLegend*scale)))
		g.legends[want] = picture
	}
	return g.legends[want], float32(float64(g.legends[want].Rect.Dy()) / scale)
}
