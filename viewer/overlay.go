package viewer

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/viewer/internal/raster"
)

// Sizes in points.
const (
	textSize   = 12
	lineHeight = 18
	margin     = 12
	gizmoArm   = 24
)

// overlay draws the text and the corner pieces over a finished scene.
type overlay struct {
	drawState
	img      *image.RGBA
	canvas   raster.Canvas
	swatches painter
	font     raster.Font
	text     []byte            // the line being set
	taken    []image.Rectangle // by text so far
}

func (r *overlay) draw(s *Scene, with drawState, img *image.RGBA) {
	r.drawState, r.img = with, img
	r.canvas.Begin(img, 0, img.Rect.Dy())
	r.font.SetSize(textSize * r.scale)
	r.taken = r.taken[:0]
	size := r.canvas.Bounds().Size()
	right := size.X - r.px(margin)
	if s.Tag != "" {
		width := r.set(Text{Words: s.Tag})
		box := image.Rect(right-width-r.px(20), r.px(margin), right, r.px(margin+22))
		r.canvas.Panel(box, 11*r.scale, r.colors.Deformed)
		r.write(box, r.px(10), light.Text)
	}
	for i, note := range s.Notes {
		box := image.Rect(0, 0, r.set(note), r.px(lineHeight)).Add(image.Pt(r.px(margin), r.px(margin+2)+i*r.px(lineHeight)))
		r.canvas.Panel(image.Rect(box.Min.X-r.px(4), box.Min.Y, box.Max.X+r.px(4), box.Max.Y), 3*r.scale, Fade(r.colors.panel, 0.7))
		r.write(box, 0, cmp.Or(note.Color, r.colors.Text))
	}
	if !s.NoGizmo {
		r.gizmo(cmp.Or(s.axes, geom.Identity()), size)
		right -= r.px(2*gizmoArm + 24)
	}
	r.legend(s.Legend, right, size.Y-r.px(margin-4))
	for _, boxed := range [2]bool{true, false} {
		for i := range s.Labels {
			if s.Labels[i].boxed == boxed {
				r.label(&s.Labels[i])
			}
		}
	}
}

func (r *overlay) px(points float64) int { return int(points*r.scale + 0.5) }

// set prepares a line for write and returns its width.
func (r *overlay) set(t Text) int {
	r.text = append(r.text[:0], t.Words...)
	if t.Unit != "" && !math.IsNaN(t.Value) {
		r.text = strconv.AppendFloat(append(r.text, "  "...), t.Value, 'f', 1, 64)
		if t.Unit != "°" {
			r.text = append(r.text, ' ')
		}
		r.text = append(r.text, t.Unit...)
	}
	return r.font.Width(r.text)
}

// write draws the prepared line in a box, which later labels then avoid.
func (r *overlay) write(box image.Rectangle, indent int, c color.NRGBA) {
	r.canvas.Text(&r.font, box.Min.X+indent, (box.Min.Y+box.Max.Y)/2, r.text, c)
	r.taken = append(r.taken, box)
}

// legend sets the keys in a column that ends at bottom, or in several if the picture is low.
func (r *overlay) legend(keys []Key, right, bottom int) {
	step, indent := r.px(lineHeight), r.px(18)
	rows := min(len(keys), max(bottom/2/step, 1))
	x, widest := r.px(margin), 0
	for i, key := range keys {
		if i > 0 && i%rows == 0 {
			x, widest = x+widest+r.px(margin), 0
		}
		y := bottom - (rows-i%rows)*step
		box := image.Rect(x, y, x+indent+r.set(Text{Words: key.Words}), y+step)
		if box.Max.X > right || y < 0 {
			continue
		}
		widest = max(widest, box.Dx())
		r.write(box, indent, r.colors.Muted)
		swatch := raster.Ball{X: float64(x) + 6*r.scale, Y: float64(step / 2), R: 4.6 * r.scale, Nearness: 2 / r.projection.near}
		r.swatches.begin(r.drawState, r.img, y, y+step)
		r.swatches.point(swatch, key.Style, raster.Paint{Color: key.Color})
		r.swatches.canvas.Resolve()
	}
}

func (r *overlay) gizmo(axes geom.Mat, size image.Point) {
	reach := (gizmoArm + 8) * r.scale
	centre := raster.Vertex{X: float64(size.X) - reach - 10*r.scale, Y: float64(size.Y) - reach - 10*r.scale, Light: 1}
	seen := r.projection.eye.R.TMul(axes)
	arms, order := [3]r3.Vec{seen.X, seen.Y, seen.Z}, [3]int{0, 1, 2}
	if seen.IsGap() {
		return
	}
	slices.SortFunc(order[:], func(a, b int) int { return cmp.Compare(arms[b].Z, arms[a].Z) })
	for _, i := range order {
		tip := raster.Vertex{X: centre.X + gizmoArm*r.scale*arms[i].X, Y: centre.Y + gizmoArm*r.scale*arms[i].Y, Light: 1}
		r.canvas.Rule(centre, tip, 2*r.scale, r.colors.Axes[i])
		half := r.px(8)
		box := image.Rect(-half, -half, half, half).Add(image.Pt(int(tip.X+0.5), int(tip.Y+0.5)))
		r.canvas.Panel(box, float64(half), r.colors.Axes[i])
		r.write(box, half-r.set(Text{Words: "XYZ"[i : i+1]})/2, hex(0xffffff))
	}
}

// label puts a label in the first free place around its point. A callout is always shown.
func (r *overlay) label(l *Label) {
	v, bounds := r.projection.view(l.At), r.canvas.Bounds()
	p := r.projection.project(v)
	if !r.projection.inFront(v) || !(p.X >= 0 && p.Y >= 0 && p.X < float64(bounds.Max.X) && p.Y < float64(bounds.Max.Y)) {
		return
	}
	pad, gap, height := r.px(3), r.px(8), r.px(14)
	if l.boxed {
		pad, gap, height = r.px(8), r.px(20), r.px(22)
	}
	width := r.set(l.Text) + 2*pad
	var box image.Rectangle
	free := false
	for _, corner := range [...]image.Point{{gap, -height}, {-gap - width, -height}, {gap, 0}, {-gap - width, 0}, {gap, height}, {gap, -2 * height}} {
		box = image.Rect(0, 0, width, height).Add(corner).Add(image.Pt(int(p.X), int(p.Y)))
		free = box.In(bounds) && !slices.ContainsFunc(r.taken, box.Overlaps)
		if free {
			break
		}
	}
	ink := cmp.Or(l.Text.Color, r.colors.Text)
	switch {
	case l.boxed:
		box = box.Sub(image.Pt(max(box.Max.X-bounds.Max.X, 0), min(box.Min.Y, 0)))
		end := raster.Vertex{X: min(max(p.X, float64(box.Min.X)), float64(box.Max.X)), Y: float64(box.Min.Y + height/2), Light: 1}
		p.Light = 0.2
		r.canvas.Rule(p, end, r.scale, ink)
		r.canvas.Panel(box, 5*r.scale, r.colors.panel)
	case free:
		r.canvas.Panel(box, 3*r.scale, Fade(r.colors.panel, 0.7))
	default:
		return
	}
	r.write(box, pad, ink)
}
