package plots

import (
	"slices"

	"solidgait/ui/internal/widgets"
)

const (
	crampedRow = 110 // points; lower plots share their column's X axis
	axisRoom   = 10  // what the numbers of an X axis take from so low a plot
)

// layOut draws the legend and gives each cell its box.
func (g *Grid) layOut(p *widgets.Pen) {
	for _, c := range g.cells {
		c.box, c.bare = widgets.Box{}, false
	}
	if g.enlarged >= 0 {
		g.cells[g.enlarged].box = widgets.Box{W: widgets.Floor(p.W), H: widgets.Floor(p.H - paintKeys(p, g.keys, p.W))}
		return
	}
	w := widgets.Floor(p.W / float32(g.columns))
	height := p.H - g.paintLegend(p, w)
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

// paintLegend draws the legend in the empty start of the last row if it fits
// there, and else along the foot. It returns the height that the plots lose.
func (g *Grid) paintLegend(p *widgets.Pen, cellWidth float32) float32 {
	if first := slices.IndexFunc(g.cells, func(c *cell) bool { return c.row == g.rows-1 }); first >= 0 && g.cells[first].column > 0 {
		width := float32(g.cells[first].column) * cellWidth
		if _, height := placeKeys(g.keys, width); height <= min(p.H/float32(g.rows)-axisRoom, tallestLegend) {
			paintKeys(p, g.keys, width)
			return 0
		}
	}
	return paintKeys(p, g.keys, p.W)
}
