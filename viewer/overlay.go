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
	textSize    = 12
	titleSize   = 18
	titleHeight = 28
	lineHeight  = 18
	margin      = 12
	gizmoArm    = 24
)

// overlay draws the text and the corner pieces over a finished scene.
type overlay struct {
	drawState
	img         *image.RGBA
	canvas      raster.Canvas
	swatches    painter
	font, large raster.Font
	text        []byte            // the line being set
	taken       []image.Rectangle // by text and markers so far
}

func (r *overlay) draw(s *Scene, with drawState, img *image.RGBA) {
	r.begin(with, img)
	size := r.canvas.Bounds().Size()
	right, top := size.X-r.px(margin), r.px(margin+2)
	r.badges(s, right)
	if s.title.Words != "" {
		top = r.headline(s.title.Words, image.Pt(r.px(margin), r.px(margin-2)), s.title.Color).Max.Y
	}
	for _, note := range s.Notes {
		box := image.Rect(0, 0, r.set(note), r.px(lineHeight)).Add(image.Pt(r.px(margin), top))
		for slices.ContainsFunc(r.taken, box.Overlaps) { // a long one goes below the badges
			box = box.Add(image.Pt(0, 1))
		}
		top = box.Max.Y
		r.canvas.Panel(image.Rect(box.Min.X-r.px(4), box.Min.Y, box.Max.X+r.px(4), box.Max.Y), 3*r.scale, Fade(r.colors.panel, 0.7))
		r.write(box, 0, cmp.Or(note.Color, r.colors.Text))
	}
	if !s.NoGizmo {
		r.gizmo(cmp.Or(s.axes, geom.Identity()), size)
		right -= r.px(2*gizmoArm + 24)
	}
	bottom := size.Y - r.px(margin-4)
	if s.scaleTo > 0 {
		bottom = r.colorScale(s.scaleTo, bottom)
	}
	r.legend(s.Legend, right, bottom)
	r.labels(s)
}

func (r *overlay) begin(with drawState, img *image.RGBA) {
	r.drawState, r.img = with, img
	r.canvas.Begin(img, 0, img.Rect.Dy())
	r.font.SetSize(textSize * r.scale)
	r.large.SetSize(titleSize * r.scale)
	r.taken = r.taken[:0]
}

// badges stacks the tag and the exaggeration in the top right corner.
func (r *overlay) badges(s *Scene, right int) {
	top := r.px(margin)
	if s.Tag != "" {
		width := r.set(Text{Words: s.Tag})
		box := image.Rect(right-width-r.px(20), top, right, top+r.px(22))
		r.canvas.Panel(box, 11*r.scale, r.colors.Deformed)
		r.write(box, r.px(10), light.Text)
		top += r.px(28)
	}
	if s.exaggeration != "" {
		r.set(Text{Words: s.exaggeration})
		box := image.Rect(right-r.large.Width(r.text)-r.px(20), top, right, top+r.px(titleHeight))
		r.canvas.Panel(box, 7*r.scale, r.colors.Text)
		r.headline(s.exaggeration, box.Min.Add(image.Pt(r.px(10), 0)), r.colors.sky)
		width := r.set(Text{Words: "exaggerated"})
		r.write(image.Rect(right-width, box.Max.Y, right, box.Max.Y+r.px(lineHeight)), 0, r.colors.Muted)
	}
}

// headline writes words in large type from a top left corner, and returns their box.
func (r *overlay) headline(words string, corner image.Point, c color.NRGBA) image.Rectangle {
	r.set(Text{Words: words})
	box := image.Rect(0, 0, r.large.Width(r.text), r.px(titleHeight)).Add(corner)
	r.canvas.Text(&r.large, box.Min.X, (box.Min.Y+box.Max.Y)/2, r.text, cmp.Or(c, r.colors.Text))
	r.taken = append(r.taken, box)
	return box
}

// colorScale draws the markers' colours from 0 to most mm above bottom, and returns its top.
func (r *overlay) colorScale(most float64, bottom int) int {
	step, left := r.px(lineHeight-2), r.px(margin)
	width := r.set(Text{Words: "Raw to solid, mm"}) + r.px(24)
	r.write(image.Rect(left, bottom-2*step-r.px(8), left+width, bottom-step-r.px(8)), 0, r.colors.Muted)
	for x := range width {
		r.canvas.Panel(image.Rect(left+x, bottom-step-r.px(7), left+x+1, bottom-step), 0, r.colors.distance(float64(x)/float64(width)))
	}
	for half := range 3 {
		r.text = strconv.AppendFloat(r.text[:0], math.Round(most*float64(half)*5)/10, 'f', -1, 64)
		if half == 2 {
			r.text = append(r.text, '+')
		}
		r.write(image.Rect(left, bottom-step, left+width, bottom), (width-r.font.Width(r.text))*half/2, r.colors.Muted)
	}
	return bottom - 2*step - r.px(12)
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
		if key.Style == patch {
			r.canvas.Panel(image.Rect(x, y+r.px(4), x+r.px(12), y+step-r.px(4)), 2*r.scale, key.Color)
			continue
		}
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
