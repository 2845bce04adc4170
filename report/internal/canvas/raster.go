package canvas

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"git.sr.ht/~sbinet/gg"
	stdfont "golang.org/x/image/font"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// Surface is a gonum/plot canvas with two short cuts that charts lean on.
type Surface interface {
	vg.Canvas
	// Box fills a rectangle; in an image it keeps to whole pixels, one at least.
	Box(r vg.Rectangle, c color.Color)
	// Text writes from a point on the baseline, rightwards or upwards.
	Text(face Font, at vg.Point, text string, c color.Color, upwards bool)
}

// Vector makes a Surface of any canvas.
type Vector struct{ vg.Canvas }

// Box implements Surface.
func (v Vector) Box(r vg.Rectangle, c color.Color) {
	v.SetColor(c)
	v.Fill(r.Path())
}

// Text implements Surface.
func (v Vector) Text(face Font, at vg.Point, text string, c color.Color, upwards bool) {
	v.SetColor(c)
	if upwards {
		v.Push()
		defer v.Pop()
		v.Translate(at)
		v.Rotate(math.Pi / 2)
		at = vg.Point{}
	}
	v.FillString(face.Face, at, text)
}

// Raster is an image as a Surface. vgimg resamples every glyph, which blurs
// small type and takes most of a chart's time, so text is set here.
type Raster struct {
	*vgimg.Canvas
	RGBA *image.RGBA
	Dots float64 // pixels per unit of length
}

// NewRaster returns an image of a size in pixels, with about scale pixels to
// the unit of length.
func NewRaster(width, height int, scale float64, background color.Color) *Raster {
	const unitsPerInch = 72
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	context := gg.NewContextForRGBA(img)
	context.SetLineCapButt()
	context.InvertY()
	dpi := int(math.Round(unitsPerInch * scale))
	c := vgimg.NewWith(vgimg.UseImageWithContext(img, context), vgimg.UseDPI(dpi))
	draw.Draw(img, img.Rect, image.NewUniform(background), image.Point{}, draw.Src)
	return &Raster{c, img, float64(dpi) / unitsPerInch}
}

// Pixel returns the place of a point in the image, from its top left corner.
func (r *Raster) Pixel(p vg.Point) (x, y float64) {
	return float64(p.X) * r.Dots, float64(r.RGBA.Rect.Dy()) - float64(p.Y)*r.Dots
}

// Box implements Surface.
func (r *Raster) Box(box vg.Rectangle, c color.Color) {
	left, bottom := r.Pixel(box.Min)
	right, top := r.Pixel(box.Max)
	x0, x1 := wholePixels(left, right)
	y0, y1 := wholePixels(top, bottom)
	draw.Draw(r.RGBA, image.Rect(x0, y0, x1, y1), image.NewUniform(c), image.Point{}, draw.Over)
}

func wholePixels(from, to float64) (int, int) {
	const tie = 1e-6
	if a, b := math.Round(from+tie), math.Round(to+tie); b > a {
		return int(a), int(b)
	}
	middle := int(math.Floor((from + to) / 2))
	return middle, middle + 1
}

// Text implements Surface.
func (r *Raster) Text(face Font, at vg.Point, text string, c color.Color, upwards bool) {
	r.SetColor(c)
	along, turn := vg.Point{X: 1}, 0.0
	if upwards {
		along, turn = vg.Point{Y: 1}, math.Pi/2
	}
	for _, part := range face.runs(text) {
		if part.outlined {
			part.fill(r.Canvas, at, turn)
		} else {
			r.letters(face, at, part.text, c, upwards)
		}
		at = at.Add(along.Scale(part.width))
	}
}

// kerned scales the kerning of an opentype face, which comes in font units
// whatever the size and so runs small letters into each other.
type kerned struct {
	stdfont.Face
	scale float64 // 64ths of a pixel to the font unit
}

func (k kerned) Kern(a, b rune) fixed.Int26_6 {
	return fixed.Int26_6(math.Round(float64(k.Face.Kern(a, b)) * k.scale))
}

// letters sets text that Liberation Sans has.
func (r *Raster) letters(face Font, at vg.Point, text string, c color.Color, upwards bool) {
	glyphs := kerned{face.FontFace(r.DPI()), float64(face.Font.Size) * r.Dots * 64 / float64(face.Face.Face.UnitsPerEm())}
	defer glyphs.Close()
	px, py := r.Pixel(at)
	x, y := int(math.Round(px)), int(math.Round(py))
	drawer := stdfont.Drawer{Dst: r.RGBA, Src: image.NewUniform(c), Face: glyphs, Dot: fixed.P(x, y)}
	if !upwards {
		drawer.DrawString(text)
		return
	}
	size, length := int(float64(face.Font.Size)*r.Dots)+1, drawer.MeasureString(text).Ceil()+1
	flat := image.NewAlpha(image.Rect(0, -size, length, size/2))
	(&stdfont.Drawer{Dst: flat, Src: image.Opaque, Face: glyphs}).DrawString(text)
	turned := image.NewAlpha(image.Rect(x-size, y-length, x+size/2, y))
	for v := -size; v < size/2; v++ {
		for u := range length {
			turned.SetAlpha(x+v, y-1-u, flat.AlphaAt(u, v))
		}
	}
	draw.DrawMask(r.RGBA, turned.Rect, drawer.Src, image.Point{}, turned, turned.Rect.Min, draw.Over)
}
