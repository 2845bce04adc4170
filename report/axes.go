package report

import (
	"cmp"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"solidgait/report/internal/canvas"
)

const noteSeparator = " · "

// drawing is one chart laid out on one surface. A unit of length is a pixel at
// scale 1.
type drawing struct {
	*Chart
	style   Style
	surface canvas.Surface
	dot     vg.Length // the finest detail worth drawing
	whole   vg.Rectangle
	area    draw.Canvas // inside the axes

	compact        bool
	small, heading canvas.Font
	line           vg.Length
	x, y           interval
	xTicks, yTicks []plot.Tick
}

// paint draws the chart into a rectangle.
func (c *Chart) paint(surface canvas.Surface, whole vg.Rectangle, dot vg.Length, style Style) *drawing {
	d := c.drawing(surface, whole, dot, style, min(whole.Size().X/150, whole.Size().Y/105))
	var filled bool
	d.x, d.y, filled = c.ranges()
	legend := d.layOutLegend()
	if !d.layOut(legend.height) {
		return d
	}
	surface.Box(d.area.Rectangle, style.panel())
	if !filled && len(c.Bands) == 0 {
		d.xTicks, d.yTicks = nil, nil
	}
	d.drawGrid()
	d.drawWidened()
	d.drawShades()
	d.drawBands()
	d.drawMarks()
	d.drawSeries()
	d.drawFrame()
	d.drawTitle()
	d.drawXAxis()
	d.drawYAxis()
	d.drawLegend(legend)
	if !filled {
		d.drawEmpty()
	}
	return d
}

// drawing sizes type and lines for the room there is: 1 in the smallest grid.
func (c *Chart) drawing(surface canvas.Surface, whole vg.Rectangle, dot vg.Length, style Style, room vg.Length) *drawing {
	em := vg.Length(math.Round(2*float64(min(max(8+room, 9), 12)))) / 2
	return &drawing{
		Chart: c, style: style, surface: surface, dot: dot, whole: whole,
		compact: room < 1.9, line: min(1.15+0.17*room, 1.9), small: canvas.Face(em, false), heading: canvas.Face(em+1.5, true),
	}
}

func (d *drawing) em() vg.Length { return d.small.Font.Size }

func (d *drawing) margin() vg.Length {
	if d.compact {
		return 2
	}
	return d.em() * 0.7
}

// layOut places the plot area and reports whether there is room for one.
func (d *drawing) layOut(legend vg.Length) bool {
	em, r := d.em(), d.whole
	r.Max.Y -= d.margin() + em/2
	if d.Title != "" || d.Note != "" || len(d.Warnings) > 0 {
		r.Max.Y -= em + d.margin()/2
	}
	r.Min.Y += d.margin() + legend + em*0.15
	if !d.SharedX {
		r.Min.Y += em * 1.1
	}
	if d.xCaption() != "" {
		r.Min.Y += em * 1.35
	}
	d.yTicks = ticks(d.y, float64(r.Size().Y/(em*1.5+r.Size().Y/25)))
	widest := d.small.Width("−20")
	for _, t := range d.yTicks {
		widest = max(widest, d.small.Width(t.Label))
	}
	r.Min.X += d.margin()*1.5 + em + widest + 2
	r.Max.X -= d.margin() + 3
	snap := func(v vg.Length) vg.Length { return d.dot * vg.Length(math.Round(float64(v/d.dot))) }
	r = box(snap(r.Min.X), snap(r.Min.Y), snap(r.Max.X), snap(r.Max.Y))
	if r.Size().X < 10 || r.Size().Y < 10 {
		d.area = draw.Canvas{Canvas: d.surface, Rectangle: d.whole}
		return false
	}
	d.area = draw.Canvas{Canvas: d.surface, Rectangle: r}
	if len(d.Categories) == 0 {
		d.xTicks = ticks(d.x, float64(r.Size().X/(em*3+r.Size().X/25)))
	}
	return true
}

func box(left, bottom, right, top vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: left, Y: bottom}, Max: vg.Point{X: right, Y: top}}
}

func (d *drawing) atX(x float64) vg.Length  { return d.area.X(bounded((x - d.x.low) / d.x.span())) }
func (d *drawing) atY(y float64) vg.Length  { return d.area.Y(bounded((y - d.y.low) / d.y.span())) }
func (d *drawing) at(x, y float64) vg.Point { return vg.Point{X: d.atX(x), Y: d.atY(y)} }

// bounded keeps a wild value within what clipping can handle.
func bounded(share float64) float64 { return min(max(share, -1e6), 1e6) }

// hair returns the width of a grid line: whole pixels in an image.
func (d *drawing) hair() vg.Length { return d.dot * max(1, vg.Length(math.Floor(float64(0.8/d.dot)))) }

func (d *drawing) horizontal(y vg.Length, c color.Color) {
	d.surface.Box(box(d.area.Min.X, y-d.hair()/2, d.area.Max.X, y+d.hair()/2), c)
}

func (d *drawing) vertical(x vg.Length, c color.Color) {
	d.surface.Box(box(x-d.hair()/2, d.area.Min.Y, x+d.hair()/2, d.area.Max.Y), c)
}

func (d *drawing) drawGrid() {
	for _, t := range d.xTicks {
		d.vertical(d.atX(t.Value), d.style.grid())
	}
	for _, t := range d.yTicks {
		d.horizontal(d.atY(t.Value), d.style.grid())
	}
	if d.y.holds(0) && d.yTicks != nil {
		d.horizontal(d.atY(0), d.style.zero())
	}
}

func (d *drawing) drawFrame() {
	if len(d.Warnings) > 0 {
		a, w := d.area.Rectangle, 2*d.hair()
		for _, edge := range []vg.Rectangle{
			box(a.Min.X-w, a.Min.Y-w, a.Max.X+w, a.Min.Y), box(a.Min.X-w, a.Max.Y, a.Max.X+w, a.Max.Y+w),
			box(a.Min.X-w, a.Min.Y, a.Min.X, a.Max.Y), box(a.Max.X, a.Min.Y, a.Max.X+w, a.Max.Y),
		} {
			d.surface.Box(edge, canvas.WarningInk)
		}
		return
	}
	d.horizontal(d.area.Min.Y-d.hair()/2, d.style.frame())
	d.horizontal(d.area.Max.Y+d.hair()/2, d.style.frame())
	d.vertical(d.area.Min.X-d.hair()/2, d.style.frame())
	d.vertical(d.area.Max.X+d.hair()/2, d.style.frame())
}

// write sets text on a baseline, with a share of its width left of x.
func (d *drawing) write(face canvas.Font, x, y vg.Length, share vg.Length, text string, ink Ink) {
	if text != "" {
		d.surface.Text(face, vg.Point{X: x - share*face.Width(text), Y: y}, text, d.style.Color(ink), false)
	}
}

func (d *drawing) drawTitle() {
	y, left := d.area.Max.Y+d.em()*0.3+d.margin()/2, d.area.Min.X
	room := d.area.Max.X - d.whole.Min.X - d.margin()
	var sign vg.Length
	if len(d.Warnings) > 0 {
		sign = d.em() * 1.5
	}
	title := canvas.Shorten(d.heading, d.Title, room-sign)
	wanted := sign + d.heading.Width(title)
	for parts := strings.Split(canvas.Printable(d.Note), noteSeparator); d.Note != "" && len(parts) > 0; parts = parts[:len(parts)-1] {
		if note := strings.Join(parts, noteSeparator); wanted+d.em()/2+d.small.Width(note) <= room {
			d.write(d.small, d.area.Max.X, y, 1, note, InkMuted)
			wanted += d.em()/2 + d.small.Width(note)
			break
		}
	}
	left = min(left-sign, d.area.Max.X-wanted)
	if sign > 0 {
		canvas.WarningSign(d.surface, vg.Point{X: left, Y: y - 1}, d.em()*1.25)
	}
	d.write(d.heading, left+sign, y, 0, title, InkText)
}

func (a Axis) caption() string {
	if a.Label == "" || a.Unit == "" {
		return a.Label + a.Unit
	}
	return a.Label + " (" + a.Unit + ")"
}

// xCaption is empty in a compact chart, whose last tick carries the unit.
func (d *drawing) xCaption() string {
	if d.SharedX || d.compact && (d.X.Unit != "" || len(d.Categories) > 0) {
		return ""
	}
	return d.X.caption()
}

func (d *drawing) drawXAxis() {
	if d.SharedX {
		return
	}
	y, caption := d.area.Min.Y-d.em()*1.15, d.xCaption()
	free := d.whole.Max.X // labels go in from the right, so the one with the unit stays
	for i := len(d.xTicks) - 1; i >= 0; i-- {
		label := d.xTicks[i].Label
		if caption == "" && i == len(d.xTicks)-1 {
			label = strings.Replace(strings.TrimSpace(label+" "+canvas.Printable(d.X.Unit)), " %", "%", 1)
		}
		width := d.small.Width(label)
		left := min(d.atX(d.xTicks[i].Value)-width/2, d.whole.Max.X-width-1)
		if left+width < free {
			d.write(d.small, left, y, 0, label, InkMuted)
			free = left - 2
		}
	}
	d.drawCategories(y)
	d.write(d.small, d.area.Center().X, y-d.em()*1.35, 0.5, canvas.Shorten(d.small, caption, d.area.Size().X), InkMuted)
}

// drawCategories sets the names in smaller type where they would not fit.
func (d *drawing) drawCategories(y vg.Length) {
	face, room := d.small, d.atX(1)-d.atX(0)-2
	for _, name := range d.Categories {
		if width := face.Width(canvas.Printable(name)); width > room {
			face.Font.Size = max(face.Font.Size*room/width*0.99, 8)
		}
	}
	for i, name := range d.Categories {
		d.write(face, d.atX(float64(i)), y, 0.5, canvas.Shorten(face, name, room), InkText)
	}
}

func (d *drawing) drawYAxis() {
	for _, t := range d.yTicks {
		d.write(d.small, d.area.Min.X-3, d.atY(t.Value)-d.em()*0.35, 1, t.Label, InkMuted)
	}
	x, room := d.whole.Min.X+d.margin()+d.em()*0.75, d.area.Size().Y
	upwards := func(y, share vg.Length, text string, ink Ink) {
		if text != "" {
			d.surface.Text(d.small, vg.Point{X: x, Y: y - share*d.small.Width(text)}, text, d.style.Color(ink), true)
		}
	}
	positive, negative := canvas.Shorten(d.small, d.Y.Positive, room/2), canvas.Shorten(d.small, d.Y.Negative, room/2)
	upwards(d.area.Max.Y, 1, positive, InkText)
	upwards(d.area.Min.Y, 0, negative, InkText)
	below, above := d.small.Width(negative), d.small.Width(positive)
	room -= below + above + 4
	caption := canvas.Printable(d.Y.caption())
	if d.small.Width(caption) > room && d.Y.Unit != "" {
		caption = d.Y.Unit
	}
	if d.small.Width(caption) > room && caption == "deg" {
		caption = "°"
	}
	upwards(d.area.Center().Y+(below-above)/2, 0.5, canvas.Shorten(d.small, caption, room), InkMuted)
}

func (d *drawing) drawEmpty() {
	lines, pitch := canvas.Wrap(d.small, cmp.Or(d.empty, "No data"), d.area.Size().X-8), d.em()*1.25
	lines = lines[:min(len(lines), int(d.area.Size().Y/pitch))]
	for i, line := range lines {
		y := d.area.Center().Y + pitch*(vg.Length(len(lines)-1)/2-vg.Length(i))
		half := d.small.Width(line)/2 + 3
		d.surface.Box(box(d.area.Center().X-half, y-pitch/2, d.area.Center().X+half, y+pitch/2), d.style.panel())
		d.write(d.small, d.area.Center().X, y-d.em()*0.35, 0.5, line, InkMuted)
	}
}
