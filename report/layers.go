package report

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/report/internal/canvas"
)

// drawShades paints each column once, in its gravest level, so that overlapping
// stretches keep their colours and thousands cost no more than a few.
func (d *drawing) drawShades() {
	columns := int(math.Round(float64(d.area.Size().X / d.dot)))
	column := func(x float64) int { return min(max(int((d.atX(x)-d.area.Min.X)/d.dot), 0), columns-1) }
	painted := make([]bool, columns)
	for _, level := range [...]Level{Fault, Excluded, Gap, Deformed, Recurring, Repaired} {
		opened := make([]int, columns+1)
		for _, s := range d.Shades {
			if s.Level == level && s.From <= s.To && s.To >= d.x.low && s.From <= d.x.high {
				opened[column(s.From)]++
				opened[column(s.To)+1]--
			}
		}
		for i := range columns {
			opened[i+1] += opened[i]
		}
		bottom, top := d.area.Min.Y, d.area.Max.Y
		if level == Recurring {
			top = bottom + d.line*2.2
		}
		if level == Repaired {
			bottom = d.area.Max.Y - d.line*2.2
			clear(painted)
		}
		for _, run := range trial.Spans(columns, func(i int) bool { return opened[i] > 0 && !painted[i] }) {
			for i := run.First; i <= run.Last; i++ {
				painted[i] = true
			}
			left := d.area.Min.X + vg.Length(run.First)*d.dot
			d.surface.Box(box(left, bottom, left+vg.Length(run.Len())*d.dot, top), d.style.shade(level))
		}
	}
}

func (d *drawing) bandColor(b *Band) color.Color {
	if b.Ink == InkNormal {
		return faded(d.style.Color(b.Ink), 0.25)
	}
	return faded(d.style.Color(b.Ink), 0.2)
}

func (d *drawing) drawBands() {
	for k := range d.Bands {
		b := &d.Bands[k]
		for _, run := range trial.Spans(b.len(), func(i int) bool { return finite(place(b.X, i) + b.Low[i] + b.High[i]) }) {
			low, high := d.trace(b.X, b.Low, run), d.trace(b.X, b.High, run)
			slices.Reverse(high)
			d.area.FillPolygon(d.bandColor(b), d.area.ClipPolygonXY(append(low, high...)))
		}
	}
}

// drawMarks shortens crowded marks, and drops them where they would merge.
func (d *drawing) drawMarks() {
	marks := list.Keep(d.Marks, func(m Mark) bool { return d.x.holds(m.X) })
	pitch := d.area.Size().X / vg.Length(max(len(marks), 1))
	if pitch < 2 {
		return
	}
	var labels []vg.Rectangle
	for _, m := range marks {
		x, ink := d.atX(m.X), d.style.Color(m.Ink)
		if m.short || pitch < 14 || d.compact && len(marks) > 4 && d.X.Unit != "%" {
			height := d.em() * 0.55
			if m.short {
				height *= 0.55
			}
			d.surface.Box(box(x-d.hair()/2, d.area.Min.Y, x+d.hair()/2, d.area.Min.Y+height), ink)
			continue
		}
		x = (vg.Length(math.Floor(float64(x/d.dot))) + 0.5) * d.dot
		style := draw.LineStyle{Color: faded(ink, 0.55), Width: max(d.hair(), 0.8), Dashes: m.Dash.pattern(1)}
		d.area.StrokeLine2(style, x, d.area.Min.Y, x, d.area.Max.Y)
		label := canvas.Printable(m.Label)
		r := box(x+3, 0, x+3+d.small.Width(label), 0)
		if !d.compact && r.Max.X < d.area.Max.X && !slices.ContainsFunc(labels, func(o vg.Rectangle) bool {
			return o.Min.X-4 < r.Max.X && r.Min.X < o.Max.X+4
		}) {
			d.write(d.small, r.Min.X, d.area.Max.Y-d.em()*1.3, 0, label, m.Ink)
			labels = append(labels, r)
		}
	}
}

func (d *drawing) drawSeries() {
	beside := func(s Series) bool { return s.Kind == Bars || s.Kind == Points && len(d.Categories) > 0 }
	slots, slot := len(list.Keep(d.Series, beside)), 0
	for k := range d.Series {
		s := &d.Series[k]
		if s.Kind == Line || s.Kind == LinePoints {
			d.drawLine(s)
		}
		var shift, width vg.Length
		if beside(*s) {
			width = min(0.78*d.spacing(s)/vg.Length(slots), 4*d.em())
			shift = width * (vg.Length(slot) - vg.Length(slots-1)/2)
			slot++
		}
		if s.Kind != Line {
			d.drawValues(s, k, shift, width)
		}
	}
}

// spacing returns the least distance between a series' places.
func (d *drawing) spacing(s *Series) vg.Length {
	least := d.area.Size().X / vg.Length(max(len(d.Categories), 1))
	for i := 1; i < s.len(); i++ {
		if gap := d.atX(s.x(i)) - d.atX(s.x(i-1)); gap > 0 {
			least = min(least, gap)
		}
	}
	return least
}

// drawValues draws bars or points.
func (d *drawing) drawValues(s *Series, index int, shift, width vg.Length) {
	inside := func(y float64) vg.Length { return d.atY(min(max(y, d.y.low), d.y.high)) }
	for i := range s.len() {
		if !d.x.holds(s.x(i)) || !finite(s.Y[i]) {
			continue
		}
		x, y := d.atX(s.x(i))+shift, s.Y[i]
		if s.Kind == Bars {
			half := max(width*0.45, d.dot/2)
			d.drawBar(s, box(x-half, inside(min(y, 0)), x+half, inside(max(y, 0))))
		}
		if s.Kind != Bars && d.y.holds(y) {
			d.drawPoint(s, index, vg.Point{X: x, Y: d.atY(y)})
		}
	}
}

func (d *drawing) drawBar(s *Series, r vg.Rectangle) {
	ink := d.style.Color(s.Ink)
	d.surface.Box(r, ink)
	edge := vg.Point{X: max(d.hair(), 1), Y: max(d.hair(), 1)}
	if inner := (vg.Rectangle{Min: r.Min.Add(edge), Max: r.Max.Sub(edge)}); s.Faint && min(inner.Size().X, inner.Size().Y) > 0 {
		d.surface.Box(inner, faded(d.style.panel(), 0.8))
	}
}

// drawPoint gives each series its own shape, so that colour is not needed.
func (d *drawing) drawPoint(s *Series, index int, at vg.Point) {
	shapes := [...]draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}}
	glyph := draw.GlyphStyle{Color: d.style.Color(s.Ink), Radius: d.line * 2.2, Shape: shapes[index%len(shapes)]}
	d.area.DrawGlyphNoClip(glyph, at)
	if s.Faint {
		glyph.Color, glyph.Radius = d.style.panel(), glyph.Radius*0.58
		d.area.DrawGlyphNoClip(glyph, at)
	}
}
