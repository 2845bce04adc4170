package widgets

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"solidgait/ui/internal/appearance"
)

// Sketch is the base of a widget that draws itself with a Pen.
type Sketch struct {
	widget.BaseWidget
	scaling
	paint func(*Pen)
}

// Init ties the sketch to the widget that embeds it. paint runs after each
// resize and each Refresh.
func (s *Sketch) Init(self fyne.Widget, paint func(*Pen)) {
	s.ExtendBaseWidget(self)
	s.self, s.paint = self, paint
}

// NewSketch returns a widget that only draws.
func NewSketch(least fyne.Size, paint func(*Pen)) *Sketch {
	s := &Sketch{}
	s.Least = least
	s.Init(s, paint)
	return s
}

// MinSize implements fyne.Widget.
func (s *Sketch) MinSize() fyne.Size { return s.zoomed(s.Least.Width, s.Least.Height) }

// CreateRenderer implements fyne.Widget.
func (s *Sketch) CreateRenderer() fyne.WidgetRenderer {
	r := &renderer{sketch: s}
	r.Layout(s.Size())
	return r
}

type renderer struct {
	sketch *Sketch
	pen    Pen
	// anchor asks for a repaint. Refreshing the widget itself would also upload
	// every picture in it again.
	anchor canvas.Rectangle
}

func (r *renderer) Destroy()                     {}
func (r *renderer) MinSize() fyne.Size           { return r.sketch.Least }
func (r *renderer) Objects() []fyne.CanvasObject { return r.pen.objects }

func (r *renderer) Layout(size fyne.Size) {
	p := &r.pen
	p.zoom = r.sketch.magnification()
	p.W, p.H, p.Dark = size.Width/p.zoom, size.Height/p.zoom, appearance.IsDark()
	clear(p.objects)
	p.objects = append(p.objects[:0], &r.anchor)
	p.rects.used, p.texts.used, p.icons.used, p.pictures.used = 0, 0, 0, 0
	r.sketch.paint(p)
	clear(p.pictures.all[p.pictures.used:])
	p.pictures.all = p.pictures.all[:p.pictures.used]
}

func (r *renderer) Refresh() {
	r.Layout(r.sketch.Size())
	canvas.Refresh(&r.anchor)
}

// Box is a rectangle in points.
type Box struct{ X, Y, W, H float32 }

// Contains reports whether p lies in the box.
func (b Box) Contains(p fyne.Position) bool {
	return p.X >= b.X && p.X < b.X+b.W && p.Y >= b.Y && p.Y < b.Y+b.H
}

// Inset returns the box less a margin on each side.
func (b Box) Inset(x, y float32) Box { return Box{b.X + x, b.Y + y, b.W - 2*x, b.H - 2*y} }

// Floor rounds a length down to whole points, which keeps edges and pictures sharp.
func Floor(length float32) float32 { return float32(math.Floor(float64(length))) }

type pool[T any] struct {
	all  []*T
	used int
}

func (p *pool[T]) next() *T {
	if p.used == len(p.all) {
		p.all = append(p.all, new(T))
	}
	p.used++
	return p.all[p.used-1]
}

// Pen draws a widget from back to front, reusing the objects of the last time.
type Pen struct {
	W, H float32
	Dark bool

	zoom     float32
	objects  []fyne.CanvasObject
	rects    pool[canvas.Rectangle]
	texts    pool[canvas.Text]
	icons    pool[icon]
	pictures pool[picture]
}

// All returns the whole of the widget.
func (p *Pen) All() Box { return Box{0, 0, p.W, p.H} }

// Put places another object. A hidden one stays among the children, so that it follows the theme.
func (p *Pen) Put(o fyne.CanvasObject, b Box) {
	p.objects = append(p.objects, o)
	if !o.Visible() {
		return
	}
	if k := p.zoom; k != 1 {
		b = Box{Floor(k * b.X), Floor(k * b.Y), k * b.W, k * b.H}
	}
	if at := fyne.NewPos(b.X, b.Y); o.Position() != at {
		o.Move(at)
	}
	o.Resize(fyne.NewSize(max(b.W, 0), max(b.H, 0)))
}

func (p *Pen) rect(b Box, fill, stroke color.Color, width, radius float32) {
	r := p.rects.next()
	r.FillColor, r.StrokeColor, r.StrokeWidth, r.CornerRadius = fill, stroke, width*p.zoom, radius*p.zoom
	p.Put(r, b)
}

// Fill draws a plain rectangle.
func (p *Pen) Fill(b Box, ink appearance.Ink) { p.rect(b, ink.On(p.Dark), nil, 0, 0) }

// Tint draws a translucent rectangle, with an opacity from 0 to 1.
func (p *Pen) Tint(b Box, ink appearance.Ink, opacity float32) {
	c := ink.On(p.Dark)
	c.A = uint8(255 * opacity)
	p.rect(b, c, nil, 0, 0)
}

// Round draws a rectangle with round corners.
func (p *Pen) Round(b Box, ink appearance.Ink, radius float32) {
	p.rect(b, ink.On(p.Dark), nil, 0, radius)
}

// Frame outlines a box with four strips, which spares the pixels inside it.
func (p *Pen) Frame(b Box, ink appearance.Ink, width float32) {
	p.Fill(Box{b.X, b.Y, b.W, width}, ink)
	p.Fill(Box{b.X, b.Y + b.H - width, b.W, width}, ink)
	p.Fill(Box{b.X, b.Y, width, b.H}, ink)
	p.Fill(Box{b.X + b.W - width, b.Y, width, b.H}, ink)
}

// Ring outlines a small box with round corners.
func (p *Pen) Ring(b Box, ink appearance.Ink) { p.rect(b, color.Transparent, ink.On(p.Dark), 1.5, 4) }

type icon struct {
	canvas.Image
	name string
	dark bool
}

// IconSize is the width and height of an icon.
const IconSize = 16

// Icon draws one of the theme's icons at x, in the middle of the box's height.
func (p *Pen) Icon(b Box, resource fyne.Resource) {
	i := p.icons.next()
	stale := i.name != resource.Name() || i.dark != p.Dark
	i.Resource, i.name, i.dark = resource, resource.Name(), p.Dark
	p.Put(&i.Image, Box{b.X, b.Y + Floor((b.H-IconSize)/2), IconSize, IconSize})
	if stale {
		i.Refresh()
	}
}

type picture struct {
	canvas.Raster
	image *image.RGBA
}

// Picture shows an image pixel for pixel. It is uploaded again only when it is another image.
func (p *Pen) Picture(b Box, img *image.RGBA) {
	pic := p.pictures.next()
	if pic.Generator == nil {
		pic.Generator, pic.ScaleMode = func(int, int) image.Image { return pic.image }, canvas.ImageScalePixels
	}
	stale := pic.image != img
	pic.image = img
	p.Put(&pic.Raster, b)
	if stale {
		pic.Refresh()
	}
}
