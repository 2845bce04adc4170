package paper

import (
	"image"

	"gonum.org/v1/plot/vg"

	"solidgait/report/internal/canvas"
)

// Masthead is Title with a line below it and a logo at the right. Either may be missing.
func (p *Paper) Masthead(title, below string, logo image.Image) {
	const logoWidth, logoHeight = 150, 44
	p.titlePage(title)
	room, foot := Width, p.y
	if logo != nil {
		size := vg.Point{X: vg.Length(logo.Bounds().Dx()), Y: vg.Length(logo.Bounds().Dy())}
		corner := vg.Point{X: p.left + Width, Y: p.y}
		place := vg.Rectangle{Min: corner.Sub(size.Scale(min(logoWidth/size.X, logoHeight/size.Y))), Max: corner}
		p.Surface.DrawImage(place, logo)
		room, foot = Width-place.Size().X-12, place.Min.Y-6
	}
	p.column(canvas.Face(18, true), title, 0, room, dark)
	if below != "" {
		p.column(canvas.Face(10, false), below, 0, room, muted)
	}
	p.y = min(p.y, foot)
	p.Surface.Box(p.Figure(1.2), dark)
	p.y -= 5
}

// Field is a titled entry of a form.
type Field struct {
	Title, Text string
	Wide        bool // it takes two places
}

// Fields adds a row of four places. An empty one is left to be filled in by hand.
func (p *Paper) Fields(fields ...Field) {
	var columns []Column
	var texts []string
	p.Need(3 * pitch)
	titles, x := p.Figure(9), p.left+cellPadding
	for _, f := range fields {
		width := Width / 4
		if f.Wide {
			width *= 2
		}
		p.write(canvas.Face(7.5, false), x, titles.Max.Y-7.5, f.Title, muted)
		columns, texts, x = append(columns, Column{Width: width}), append(texts, f.Text+" "), x+width
	}
	face := canvas.Face(9.5, true)
	p.row(columns, p.wrapped(face, columns, texts), face, false, func() {})
	p.y = min(p.y, titles.Min.Y-13.4) - 2
	p.Surface.Box(p.Figure(0.5), rule)
	p.y -= 3
}

// Room returns the height that is left on the page.
func (p *Paper) Room() vg.Length { return p.y - bottom }
