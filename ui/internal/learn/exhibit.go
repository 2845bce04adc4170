package learn

import (
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"solidgait/learn"
	"solidgait/report"
)

// exhibit shows a page's figure above its table or its working. The cursor is
// an overlay, so playback redraws no chart.
type exhibit struct {
	widget.BaseWidget
	onSeek func(x float64)
	guard  func(func())
	zoom   float32

	page     *learn.Page
	objects  []fyne.CanvasObject
	raster   *canvas.Raster
	style    report.Style
	image    *image.RGBA // nil when out of date
	pictures []*report.Picture
	cursors  []fyne.CanvasObject
	cursor   float64
}

func newExhibit() *exhibit {
	e := &exhibit{page: &learn.Page{}, zoom: 1, cursor: math.NaN(), guard: func(f func()) { f() }}
	e.ExtendBaseWidget(e)
	e.raster = canvas.NewRaster(e.drawFigure)
	e.raster.ScaleMode = canvas.ImageScalePixels
	return e
}

func (e *exhibit) show(page *learn.Page) {
	e.page = page
	e.Refresh()
}

// arrange lays the page out afresh. The table or the working takes what it
// needs from the bottom, and the figure the rest.
func (e *exhibit) arrange(size fyne.Size) {
	width, page := size.Width-theme.Padding(), e.page
	lower, used := newPen(float32(int(13*e.zoom))), float32(0)
	e.objects, e.image, e.pictures, e.cursors, e.style = nil, nil, nil, nil, lower.style
	if width < 100 {
		return
	}
	switch {
	case page.Table != nil && page.Figure != nil:
		used = lower.drawTable(page.Table, width, 0.58*size.Height, false)
	case page.Table != nil:
		lower.size += 2
		used = lower.drawTable(page.Table, width, size.Height, true)
	default:
		used = lower.drawWorking(page.Working, width)
	}
	if page.Figure == nil {
		e.objects = lower.objects
		return
	}
	lower.shift(size.Height - used)
	upper := newPen(lower.size)
	top := upper.drawLegend(page.Figure, upper.paragraph(upper.heading(), page.Figure.Title, 0, 0, width), width)
	e.raster.Move(fyne.NewPos(0, float32(int(top))))
	e.raster.Resize(fyne.NewSize(float32(int(width)), float32(int(size.Height-used-top-lower.size/2))))
	e.raster.Refresh()
	for range page.Figure.Charts {
		e.cursors = append(e.cursors, canvas.NewRectangle(upper.faint))
	}
	e.objects = slices.Concat(upper.objects, []fyne.CanvasObject{e.raster}, e.cursors, lower.objects)
}

func (e *exhibit) drawFigure(width, height int) image.Image {
	if size := image.Pt(width, height); e.page.Figure != nil && (e.image == nil || e.image.Rect.Size() != size) {
		scale := math.Round(20*float64(e.zoom*float32(width)/e.raster.Size().Width)) / 20
		e.guard(func() {
			e.image, e.pictures = e.page.Figure.Render(size, scale, e.style)
			e.setCursor(e.cursor)
		})
	}
	if e.image == nil {
		return image.NewRGBA(image.Rect(0, 0, 1, 1))
	}
	return e.image
}

// pixel returns the size of one of the figure's pixels, in Fyne's points.
func (e *exhibit) pixel() float32 { return e.raster.Size().Width / float32(e.image.Rect.Dx()) }

func (e *exhibit) setCursor(x float64) {
	e.cursor = x
	for i, picture := range e.pictures {
		if math.IsNaN(x) {
			e.cursors[i].Resize(fyne.Size{})
			continue
		}
		cell, k := e.page.Figure.Cell(i, e.image.Rect.Size()), e.pixel()
		e.cursors[i].Move(e.raster.Position().AddXY(k*(float32(cell.Min.X)+float32(picture.PixelX(x)))-0.75, k*float32(cell.Min.Y+picture.Plot.Min.Y)))
		e.cursors[i].Resize(fyne.NewSize(1.5, k*float32(picture.Plot.Dy())))
	}
}

// Tapped moves the 3D view to the instant under the pointer.
func (e *exhibit) Tapped(event *fyne.PointEvent) {
	if math.IsNaN(e.cursor) {
		return
	}
	for i, picture := range e.pictures {
		at, cell := event.Position.Subtract(e.raster.Position()), e.page.Figure.Cell(i, e.image.Rect.Size())
		if p := image.Pt(int(at.X/e.pixel()), int(at.Y/e.pixel())); p.In(cell) {
			e.onSeek(picture.DataX(float64(at.X/e.pixel()) - float64(cell.Min.X)))
		}
	}
}

// Dragged scrubs.
func (e *exhibit) Dragged(event *fyne.DragEvent) { e.Tapped(&event.PointEvent) }

// DragEnd implements fyne.Draggable.
func (e *exhibit) DragEnd() {}

// CreateRenderer implements fyne.Widget.
func (e *exhibit) CreateRenderer() fyne.WidgetRenderer { return &exhibitRenderer{e: e} }

type exhibitRenderer struct {
	e    *exhibit
	size fyne.Size // as last arranged
}

func (r *exhibitRenderer) Destroy()                     {}
func (r *exhibitRenderer) MinSize() fyne.Size           { return fyne.NewSize(300, 300) }
func (r *exhibitRenderer) Objects() []fyne.CanvasObject { return r.e.objects }

func (r *exhibitRenderer) Layout(size fyne.Size) {
	if size != r.size {
		r.size = size
		r.e.guard(func() { r.e.arrange(size) })
	}
}

func (r *exhibitRenderer) Refresh() {
	r.e.guard(func() { r.e.arrange(r.e.Size()) })
	canvas.Refresh(r.e)
}

// dashes are the pieces of a legend's sample, as shares of its length.
var dashes = [...][][2]float32{
	report.Solid: {{0, 1}}, report.Dashed: {{0, 0.42}, {0.58, 0.42}},
	report.Dotted: {{0, 0.12}, {0.29, 0.12}, {0.59, 0.12}, {0.88, 0.12}}, report.DashDot: {{0, 0.35}, {0.47, 0.1}, {0.69, 0.31}},
}

// drawLegend lists each named series of a figure once, and returns the Y below.
func (p *pen) drawLegend(figure *learn.Figure, y, width float32) float32 {
	var listed []string
	f, x, sample := face{size: p.size - 1, color: p.plain}, float32(0), 1.6*p.size
	for _, chart := range figure.Charts {
		for _, s := range chart.Series {
			if s.Name == "" || s.Unlisted || slices.Contains(listed, s.Name) {
				continue
			}
			listed = append(listed, s.Name)
			room := sample + f.width(s.Name) + 1.2*p.size
			if x+room-p.size > width {
				x, y = 0, y+f.height()
			}
			pieces, thickness := dashes[s.Dash], p.size/6*float32(max(s.Width, 1))
			if s.Kind == report.Bars || s.Kind == report.Points {
				pieces, thickness = [][2]float32{{0.6, 0.4}}, 0.4*sample
			}
			for _, piece := range pieces {
				p.box(p.style.Color(s.Ink), x+piece[0]*sample, y+(f.height()-thickness)/2, piece[1]*sample, thickness)
			}
			p.write(f, s.Name, x+sample+p.size/3, y)
			x += room
		}
	}
	if listed != nil {
		y += f.height()
	}
	return y + p.size/4
}

// drawWorking writes calculations one under another, and returns their height.
func (p *pen) drawWorking(working []learn.Working, width float32) (y float32) {
	pad := p.size / 2
	for _, w := range working {
		top, line := y, face{size: p.size + 2, color: p.plain}
		y = p.paragraph(face{p.size, p.faint, true}, w.Title, 2*pad, y+pad, width-4*pad)
		for _, text := range w.Lines {
			y = p.paragraph(line, text, 2*pad, y, width-4*pad)
		}
		if line.bold = true; w.Wrong {
			line.color = p.wrong
		}
		y = p.paragraph(line, w.Answer, 2*pad, y, width-4*pad) + pad
		p.box(p.rule, 0, top, width, y-top)
		y += pad
	}
	return y
}
