package viewer

import (
	"image"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/viewer/internal/raster"
)

// angleChart is the three angles of a solid's triangle over some frames, in
// degrees. Chèze's rule eliminates the frames in which they stray most.
type angleChart struct {
	span        trial.Span
	step, frame int // frames between samples, and the one on show
	names       [3]string
	raw         [3][]float64 // by sample
	solid       [3]float64
	reach       float64 // of every row, either side of the solid's angle
	eliminated  []bool  // by sample
	runs        []trial.Span
	ends        [2]string
	points      [3][]r3.Vec
}

func cornerAngle(corners [3]r3.Vec, at int) float64 {
	return geom.Between(r3.Sub(corners[(at+1)%3], corners[at]), r3.Sub(corners[(at+2)%3], corners[at])) / geom.Degree
}

func (s *Stage) newAngleChart(seg *segment, span trial.Span) angleChart {
	c := angleChart{span: span, step: (span.Len() + mostTraced - 1) / mostTraced}
	solid := seg.deformation.Solid
	var shape [3]r3.Vec
	for i, k := range solid.Markers[:3] {
		c.names[i], c.points[i], shape[i] = "At "+s.points[seg.points[k]].label, seg.Points[k].Pos, solid.Shape[k]
	}
	strays := []float64{0}
	for i := range c.raw {
		c.solid[i] = cornerAngle(shape, i)
		for f := span.First; f <= span.Last; f += c.step {
			angle := c.at(i, f)
			if c.raw[i] = append(c.raw[i], angle); !math.IsNaN(angle) {
				strays = append(strays, math.Abs(angle-c.solid[i]))
			}
		}
	}
	// A fault may run off the chart, so that it does not flatten the rest.
	c.reach = max(math.Ceil(min(slices.Max(strays), 3*quantile(strays, 0.9))), 1)
	c.eliminated = make([]bool, len(c.raw[0]))
	for _, f := range solid.Eliminated {
		if span.Contains(f) && (f-span.First)%c.step == 0 {
			c.eliminated[(f-span.First)/c.step] = true
		}
	}
	c.runs = trial.Spans(len(c.eliminated), func(i int) bool { return c.eliminated[i] })
	for i, f := range [2]int{span.First, span.Last} {
		c.ends[i] = strconv.FormatFloat(s.trial.Time(f), 'f', 2, 64) + " s"
	}
	return c
}

func (c *angleChart) at(corner, frame int) float64 {
	return cornerAngle([3]r3.Vec{c.points[0][frame], c.points[1][frame], c.points[2][frame]}, corner)
}

// angleChart fills a pane with a row for each angle. Their scales are equal.
func (r *overlay) angleChart(c *angleChart, pane image.Rectangle) {
	for y := pane.Min.Y; y < pane.Max.Y; y++ {
		r.canvas.FillSpan(y, pane.Min.X, pane.Max.X, r.colors.sky)
	}
	area, line := pane.Inset(r.px(margin)), r.px(lineHeight)
	if area.Dx() < r.px(90) || area.Dy() < 7*line {
		return
	}
	x := area.Min.X
	r.set(Text{Words: "Angles of the triangle"})
	r.write(image.Rect(x, area.Min.Y, area.Max.X, area.Min.Y+line), 0, r.colors.Text)
	for _, key := range [...]Text{{Words: "raw", Color: r.colors.Text}, {Words: "solid", Color: r.colors.Solid}, {Words: "eliminated", Color: r.colors.eliminated}} {
		swatch := image.Rect(x, area.Min.Y+line*3/2-r.px(1), x+r.px(10), area.Min.Y+line*3/2+r.px(1))
		if key.Color == r.colors.eliminated {
			swatch, key.Color = swatch.Inset(-r.px(3)).Add(image.Pt(r.px(3), 0)), Fade(key.Color, 0.5)
		}
		r.canvas.Panel(swatch, 0, key.Color)
		x = swatch.Max.X + r.px(4)
		width := r.set(key)
		r.write(image.Rect(x, area.Min.Y+line, x+width, area.Min.Y+2*line), 0, r.colors.Muted)
		x += width + r.px(10)
	}
	left, top := area.Min.X+r.px(30), area.Min.Y+2*line+r.px(2)
	height := (area.Max.Y - line + r.px(4) - top) / 3
	for i := range c.raw {
		r.set(Text{Words: c.names[i], Value: c.at(i, c.frame), Unit: "°"})
		r.write(image.Rect(left, top+r.px(4), area.Max.X, top+r.px(4)+line), 0, r.colors.Text)
		r.angleRow(c, i, image.Rect(left, top+r.px(4)+line, area.Max.X, top+height))
		top += height
	}
	for i, end := range c.ends {
		r.write(image.Rect(left, top, area.Max.X, top+line), i*(area.Max.X-left-r.set(Text{Words: end})), r.colors.Muted)
	}
}

func (r *overlay) angleRow(c *angleChart, corner int, box image.Rectangle) {
	place := func(frame, angle float64) raster.Vertex {
		along := min(max(frame/float64(max(c.span.Len()-1, 1)), 0), 1)
		up := min(max((angle-c.solid[corner])/c.reach, -1), 1)
		return raster.Vertex{X: float64(box.Min.X) + along*float64(box.Dx()), Y: float64(box.Min.Y) + (1-up)/2*float64(box.Dy()), Light: 1}
	}
	step, solid := float64(c.step), c.solid[corner]
	for y, ground := box.Min.Y, blend(r.colors.sky, r.colors.Muted, 0.1); y < box.Max.Y; y++ {
		r.canvas.FillSpan(y, box.Min.X, box.Max.X, ground)
	}
	for _, run := range c.runs {
		from, to := place((float64(run.First)-0.5)*step, solid), place((float64(run.Last)+0.5)*step, solid)
		r.canvas.Panel(image.Rect(int(from.X), box.Min.Y, int(to.X)+1, box.Max.Y), 0, Fade(r.colors.eliminated, 0.28))
	}
	r.canvas.Rule(place(0, solid), place(float64(c.span.Len()), solid), 1.6*r.scale, r.colors.Solid)
	for i, values := 1, c.raw[corner]; i < len(values); i++ {
		if !math.IsNaN(values[i-1] + values[i]) {
			r.canvas.Rule(place(float64(i-1)*step, values[i-1]), place(float64(i)*step, values[i]), 1.4*r.scale, r.colors.Text)
		}
	}
	now := float64(c.frame - c.span.First)
	r.canvas.Rule(place(now, math.Inf(1)), place(now, math.Inf(-1)), r.scale, Fade(r.colors.Text, 0.55))
	for _, tick := range [2]float64{math.Floor(solid + c.reach), math.Ceil(solid - c.reach)} {
		r.text = append(strconv.AppendFloat(r.text[:0], tick, 'f', 0, 64), "°"...)
		y := int(place(0, tick).Y)
		r.canvas.Panel(image.Rect(box.Min.X-r.px(3), y, box.Min.X, y+r.px(1)), 0, r.colors.Muted)
		r.canvas.Text(&r.font, box.Min.X-r.px(5)-r.font.Width(r.text), y, r.text, r.colors.Muted)
	}
}
