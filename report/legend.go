package report

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"solidgait/internal/list"
	"solidgait/report/internal/canvas"
)

// legend is the key below a plot, flowed into rows.
type legend struct {
	entries []entry
	height  vg.Length
}

// entry stands for a series, a band, or else a level of shading.
type entry struct {
	name   string
	series *Series
	index  int
	band   *Band
	level  Level
	x      vg.Length
	row    int
}

func (d *drawing) sampleWidth() vg.Length { return d.em() * 1.9 }
func (d *drawing) rowHeight() vg.Length   { return d.em() * 1.4 }

// layOutLegend returns an empty legend if it would take half of the chart.
func (d *drawing) layOutLegend() legend {
	if !d.Legend {
		return legend{}
	}
	l := d.flowLegend(d.whole.Size().X - 2*d.margin())
	if l.height > d.whole.Size().Y/2 {
		return legend{}
	}
	return l
}

func (d *drawing) flowLegend(width vg.Length) (l legend) {
	add := func(e entry, unlisted bool) {
		if e.name != "" && !unlisted && !slices.ContainsFunc(l.entries, func(o entry) bool { return o.name == e.name }) {
			l.entries = append(l.entries, e)
		}
	}
	for _, behind := range []bool{false, true} {
		for i := range d.Series {
			s := &d.Series[i]
			add(entry{name: s.Name, series: s, index: i}, s.Unlisted || behind != (s.Faint && s.Kind == Line))
		}
	}
	for i := range d.Bands {
		add(entry{name: d.Bands[i].Name, band: &d.Bands[i]}, d.Bands[i].Unlisted)
	}
	for level, name := range [...]string{"Deformed", "Fault", "Gap", "Excluded", "Repaired", "Each cycle"} {
		add(entry{name: name, level: Level(level)}, !slices.ContainsFunc(d.Shades, func(s Shade) bool { return s.Level == Level(level) }))
	}
	x, row, first, gap := vg.Length(0), 0, 0, d.em()*1.2
	centre := func(entries []entry) {
		for i := range entries {
			entries[i].x += (d.whole.Size().X - x + gap) / 2
		}
	}
	for i := range l.entries {
		e := &l.entries[i]
		e.name = canvas.Shorten(d.small, e.name, width-d.sampleWidth()-4)
		w := d.sampleWidth() + 4 + d.small.Width(e.name)
		if x > 0 && x+w > width {
			centre(l.entries[first:i])
			x, row, first = 0, row+1, i
		}
		e.x, e.row = x, row
		x += w + gap
		l.height = vg.Length(row+1)*d.rowHeight() + 2
	}
	centre(l.entries[first:])
	return l
}

func (d *drawing) drawLegend(l legend) {
	for _, e := range l.entries {
		left := d.whole.Min.X + e.x
		right := left + d.sampleWidth()
		y := d.whole.Min.Y + d.margin() + l.height - 2 - (vg.Length(e.row)+0.6)*d.rowHeight()
		swatch := box(left+d.em()*0.6, y-d.em()*0.4, right, y+d.em()*0.4)
		switch s := e.series; {
		case e.band != nil:
			d.surface.Box(swatch, d.bandColor(e.band))
		case s == nil:
			if e.level == Repaired || e.level == Recurring {
				swatch.Min.Y, swatch.Max.Y = y-d.line, y+d.line
			}
			d.surface.Box(swatch, d.style.shade(e.level))
		case s.Kind == Bars:
			d.drawBar(s, swatch)
		default:
			if s.Kind != Points {
				(&draw.Canvas{Canvas: d.surface}).StrokeLine2(d.lineStyle(s), left, y, right, y)
			}
			if s.Kind != Line {
				d.drawPoint(s, e.index, vg.Point{X: (left + right) / 2, Y: y})
			}
		}
		d.write(d.small, right+4, y-d.em()*0.35, 0, e.name, InkText)
	}
}

// sharedLegend lays out one legend for several charts. It has no surface yet.
func sharedLegend(charts []*Chart, width vg.Length, style Style, room vg.Length) (*drawing, legend) {
	var all Chart
	// The chart with the fewest curves missing sets the order.
	plain := func(c *Chart) int {
		return len(list.Keep(c.Series, func(s Series) bool { return !s.Faint && !s.Unlisted }))
	}
	for _, c := range slices.SortedStableFunc(slices.Values(charts), func(a, b *Chart) int { return plain(b) - plain(a) }) {
		all.Series, all.Bands = append(all.Series, c.Series...), append(all.Bands, c.Bands...)
		all.Shades = append(all.Shades, c.Shades...)
	}
	d := all.drawing(nil, box(0, 0, width, 0), 1, style, room)
	l := d.flowLegend(width - 2*d.margin())
	d.whole.Max.Y = l.height + 2*d.margin()
	return d, l
}

func (d *drawing) drawSharedLegend(l legend, surface canvas.Surface, dot vg.Length) {
	d.surface, d.area.Canvas, d.dot = surface, surface, dot
	d.drawLegend(l)
}
