package learn

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"solidgait/internal/list"
	"solidgait/learn"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

// results shows a page's figure above its table or its working. The cursor is
// drawn over the charts, so playback renders none again.
type results struct {
	widgets.Sketch
	host   *widgets.Host
	onSeek func(x float64)
	zoom   float32
	page   *learn.Page
	cursor float64 // on the charts' X axes; NaN for none

	arranged                       arrangement
	title, lower                   fyne.CanvasObject
	legend, image                  *image.RGBA
	legendBox, figureBox, lowerBox widgets.Box
	pictures                       []*report.Picture
}

// arrangement is all that the layout and the charts depend on.
type arrangement struct {
	page        *learn.Page
	room        widgets.Box
	zoom, scale float32
	dark        bool
}

func newResults(host *widgets.Host, guard func(func())) *results {
	r := &results{host: host, page: &learn.Page{}, zoom: 1, cursor: math.NaN()}
	r.Init(r, func(p *widgets.Pen) { guard(func() { r.paint(p) }) })
	return r
}

func (r *results) show(page *learn.Page) {
	r.page = page
	r.Refresh()
}

func (r *results) setCursor(x float64) {
	r.cursor = x
	r.Refresh()
}

func (r *results) paint(p *widgets.Pen) {
	if p.W < 100 || p.H < 100 {
		return
	}
	want := arrangement{r.page, widgets.Box{W: widgets.Floor(p.W - theme.Padding()), H: widgets.Floor(p.H)}, r.zoom, float32(r.host.Scale()), p.Dark}
	if want != r.arranged {
		r.arranged, r.pictures = want, nil
		r.arrange(want.room)
	}
	p.Put(r.lower, r.lowerBox)
	if r.pictures == nil {
		return
	}
	p.Put(r.title, widgets.Box{W: want.room.W, H: r.legendBox.Y})
	p.Picture(r.legendBox, r.legend)
	p.Picture(r.figureBox, r.image)
	if math.IsNaN(r.cursor) {
		return
	}
	for i, picture := range r.pictures {
		cell := r.cell(i)
		x, y := cell.X+float32(picture.PixelX(r.cursor))/want.scale, cell.Y+float32(picture.Plot.Min.Y)/want.scale
		p.Fill(widgets.Box{X: x - 0.75, Y: y, W: 1.5, H: float32(picture.Plot.Dy()) / want.scale}, appearance.Muted)
	}
}

// arrange gives the table or the working what it needs from the bottom, and the figure the rest.
func (r *results) arrange(room widgets.Box) {
	page, size := r.page, int(appearance.TextSize*r.zoom)
	r.lowerBox = room
	switch {
	case page.Table == nil:
		r.lower = newWorking(page.Working, room.W, size)
	case page.Figure == nil:
		r.lower = newTable(page.Table, fyne.NewSize(room.W, room.H), size+2)
	default:
		r.lower = newTable(page.Table, fyne.NewSize(room.W, 0.6*room.H), size)
	}
	if page.Figure == nil {
		return
	}
	r.lowerBox.H = widgets.Floor(r.lower.MinSize().Height)
	r.lowerBox.Y = room.H - r.lowerBox.H
	r.title = paragraphs(room.W, 0, plainText(page.Figure.Title, size, theme.ColorNameForeground, true))

	scale, style := r.arranged.scale, appearance.ChartStyle(r.arranged.dark)
	pixels := func(points float32) int { return int(math.Round(float64(points * scale))) }
	magnified := math.Round(20*float64(r.zoom*scale)) / 20
	// A lesson's shades only point at a place, so they stay out of the legend.
	unshaded := list.Map(page.Figure.Charts, func(c *report.Chart) *report.Chart { return &report.Chart{Series: c.Series, Bands: c.Bands} })
	r.legend = report.RenderLegend(unshaded, pixels(room.W), magnified, style)
	r.legendBox = widgets.Box{Y: widgets.Floor(r.title.MinSize().Height), W: room.W, H: float32(r.legend.Rect.Dy()) / scale}
	top := widgets.Floor(r.legendBox.Y + r.legendBox.H)
	r.figureBox = widgets.Box{Y: top, W: room.W, H: max(r.lowerBox.Y-top, 1)}
	r.image, r.pictures = page.Figure.Render(image.Pt(pixels(room.W), pixels(r.figureBox.H)), magnified, style)
}

// cell returns where one of the figure's charts is drawn.
func (r *results) cell(chart int) widgets.Box {
	c, scale := r.arranged.page.Figure.Cell(chart, r.image.Rect.Size()), r.arranged.scale
	return widgets.Box{X: float32(c.Min.X) / scale, Y: r.figureBox.Y + float32(c.Min.Y)/scale, W: float32(c.Dx()) / scale, H: float32(c.Dy()) / scale}
}

// Tapped moves the 3D view to the instant under the pointer.
func (r *results) Tapped(event *fyne.PointEvent) {
	for i, picture := range r.pictures {
		cell := r.cell(i)
		if !math.IsNaN(r.cursor) && cell.Contains(event.Position) {
			r.onSeek(picture.DataX(float64((event.Position.X - cell.X) * r.arranged.scale)))
		}
	}
}

// Dragged scrubs.
func (r *results) Dragged(event *fyne.DragEvent) { r.Tapped(&event.PointEvent) }

// DragEnd implements fyne.Draggable.
func (r *results) DragEnd() {}

// newWorking sets calculations one under another.
func newWorking(working []learn.Working, width float32, size int) fyne.CanvasObject {
	all := container.NewVBox()
	for _, w := range working {
		texts, answer := []*widget.RichText{plainText(w.Title, size, appearance.MutedName, true)}, theme.ColorNameForeground
		for _, line := range w.Lines {
			texts = append(texts, plainText(line, size+2, theme.ColorNameForeground, false))
		}
		if w.Wrong {
			answer = theme.ColorNameError
		}
		if w.Answer != "" {
			texts = append(texts, plainText(w.Answer, size+2, answer, true))
		}
		all.Objects = append(all.Objects, container.NewStack(block(stripe, width, 0), paragraphs(width, 0, texts...)))
	}
	return all
}
