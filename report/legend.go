package report

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"solidgait/report/internal/canvas"
)

// legend is the key below a plot, flowed into rows.
type legend struct {
	entries []entry
	height  vg.Length
}

// entry stands for a series, or else for a band.
type entry struct {
	name   string
	series *Series
	index  int
	band   *Band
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
	for i := range d.Series {
		add(entry{name: d.Series[i].Name, series: &d.Series[i], index: i}, d.Series[i].Unlisted)
	}
	for i := range d.Bands {
		add(entry{name: d.Bands[i].Name, band: &d.Bands[i]}, d.Bands[i].Unlisted)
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
		case s == nil:
			d.surface.Box(swatch, d.bandColor(e.band))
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
