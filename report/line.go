package report

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"solidgait/core/trial"
)

// Limits on the up-and-down travel of a line, in plot heights.
const (
	busy    = 16   // beyond this it is drawn thinner
	crowded = 0.12 // for each unit of plot width; beyond this its strokes merge
)

func (d *drawing) lineStyle(s *Series) draw.LineStyle {
	width, ink := d.line, d.style.Color(s.Ink)
	if s.Width > 0 {
		width *= vg.Length(s.Width)
	}
	if s.Faint {
		ink = faded(ink, 0.5)
	}
	return draw.LineStyle{Color: ink, Width: width, Dashes: s.Dash.pattern(width)}
}

func (d *drawing) drawLine(s *Series) {
	var lines [][]vg.Point
	var travel vg.Length
	for _, run := range trial.Spans(s.len(), func(i int) bool { return finite(s.Y[i]) && d.near(s, i) }) {
		line := d.trace(s.X, s.Y, run)
		if len(line) == 1 { // a sample between two gaps
			half := vg.Point{X: d.line / 2}
			line = []vg.Point{line[0].Sub(half), line[0].Add(half)}
		}
		for i := 1; i < len(line); i++ {
			travel += min(max(line[i].Y-line[i-1].Y, line[i-1].Y-line[i].Y), d.area.Size().Y)
		}
		lines = append(lines, line)
	}
	lines = d.area.ClipLinesXY(lines...)
	if size := d.area.Size(); travel > crowded*size.X*size.Y || vg.Length(len(lines)) > size.X {
		d.drawColumns(s, lines)
		return
	}
	style := d.lineStyle(s)
	if travel < busy*d.area.Size().Y {
		d.area.StrokeLines(style, lines...)
		return
	}
	// The rasteriser's time grows with the square of a path's crossings of a row.
	const piece = 48
	style.Width *= 0.7
	for _, line := range lines {
		for i := 0; i < len(line)-1; i += piece {
			d.area.StrokeLines(style, line[i:min(i+piece+1, len(line))])
		}
	}
}

// near reports whether a sample or a line to its neighbour may be in view.
func (d *drawing) near(s *Series, i int) bool {
	x := s.x(i)
	if d.x.holds(x) {
		return true
	}
	before, after := s.x(max(i-1, 0)), s.x(min(i+1, s.len()-1))
	return finite(x) && !(max(before, x, after) < d.x.low || min(before, x, after) > d.x.high)
}

// trace returns a run of samples as points. Of the samples in a row that fall
// in one pixel column it keeps the first, lowest, highest and last, so that a
// spike of one frame in 60,000 still shows.
func (d *drawing) trace(xs, ys []float64, run trial.Span) []vg.Point {
	perColumn := d.x.span() * float64(d.dot/d.area.Size().X)
	var points []vg.Point
	for first := run.First; first <= run.Last; {
		left := d.x.low + math.Floor((place(xs, first)-d.x.low)/perColumn)*perColumn
		low, high, last := first, first, first
		for last < run.Last && place(xs, last+1) >= left && place(xs, last+1) < left+perColumn {
			last++
			if ys[last] < ys[low] {
				low = last
			} else if ys[last] > ys[high] {
				high = last
			}
		}
		previous := -1
		for _, i := range [...]int{first, min(low, high), max(low, high), last} {
			if i != previous {
				points, previous = append(points, d.at(place(xs, i), ys[i])), i
			}
		}
		first = last + 1
	}
	return points
}

// drawColumns draws a crowded line as its range in each column. It is
// translucent, so that one side does not hide the other.
func (d *drawing) drawColumns(s *Series, lines [][]vg.Point) {
	columns := slices.Repeat([]interval{noInterval()}, int(math.Round(float64(d.area.Size().X/d.dot))))
	column := func(p vg.Point) int { return min(max(int((p.X-d.area.Min.X)/d.dot), 0), len(columns)-1) }
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			a, b := line[i-1], line[i]
			if a.X > b.X {
				a, b = b, a
			}
			first, n := column(a), column(b)-column(a)+1
			for k := range n {
				columns[first+k].take(float64(a.Y + (b.Y-a.Y)*vg.Length(k)/vg.Length(n)))
				columns[first+k].take(float64(a.Y + (b.Y-a.Y)*vg.Length(k+1)/vg.Length(n)))
			}
		}
	}
	ink := faded(d.style.Color(s.Ink), 0.6-0.3*indicator(s.Faint))
	for i, c := range columns {
		if left := d.area.Min.X + vg.Length(i)*d.dot; !c.empty() {
			d.surface.Box(box(left, vg.Length(c.low)-0.5, left+d.dot, vg.Length(c.high)+0.5), ink)
		}
	}
}
