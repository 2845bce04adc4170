// Package paper flows headings, paragraphs, tables and figures down the
// pages of a PDF. Lengths are points.
package paper

import (
	"fmt"
	"image/color"
	"io"

	"gonum.org/v1/plot/vg"

	"solidgait/report/internal/canvas"
)

const (
	head, bottom = 52, 58 // margins

	// Width is the width of the text, on either size of paper.
	Width vg.Length = 511.28

	bodySize, pitch = 9, 12
)

var (
	dark  = color.NRGBA{0x1f, 0x27, 0x33, 0xff}
	muted = color.NRGBA{0x5c, 0x66, 0x75, 0xff}
	rule  = color.NRGBA{0xc3, 0xca, 0xd4, 0xff}
	band  = color.NRGBA{0xf3, 0xf5, 0xf8, 0xff}
	alarm = color.NRGBA{0xff, 0xe9, 0xd9, 0xff}
	amber = color.NRGBA{0xff, 0xf1, 0xcc, 0xff}
)

// Paper is a document being written from top to bottom.
type Paper struct {
	// Surface draws on the current page, from its bottom left corner.
	Surface canvas.Vector
	// Running is printed at the head of each page begun from now on.
	Running string
	// TitlePage is the number of the page with the latest title.
	TitlePage int

	Options
	pdf       *canvas.PDF
	left, top vg.Length // of the text
	y         vg.Length // the top of the free space
}

// Options adjust a document.
type Options struct {
	Letter bool // in place of A4
	// Rewrite, if set, changes each text that is not in a figure before it is set.
	Rewrite func(string) string
}

// New returns a document without pages.
func New(title, creator string, opt Options) *Paper {
	if opt.Rewrite == nil {
		opt.Rewrite = func(text string) string { return text }
	}
	pdf := canvas.NewPDF(opt.Letter)
	pdf.Doc.SetTitle(canvas.BasicPlane(canvas.Printable(opt.Rewrite(title))), true)
	pdf.Doc.SetCreator(creator, true)
	width, height := pdf.Doc.GetPageSize()
	return &Paper{Surface: canvas.Vector{Canvas: pdf}, Options: opt, pdf: pdf, left: (vg.Length(width) - Width) / 2, top: vg.Length(height) - head}
}

// Page begins a page.
func (p *Paper) Page() {
	p.pdf.Doc.AddPage()
	p.y = p.top
	face := canvas.Face(7.5, false)
	p.write(face, p.left, p.top+14, canvas.Shorten(face, p.Rewrite(p.Running), Width), muted)
}

// Need begins a page unless this one has so much height left.
func (p *Paper) Need(height vg.Length) {
	if p.y-height < bottom && p.y < p.top {
		p.Page()
	}
}

// Figure returns a free rectangle across the text, and moves below it.
func (p *Paper) Figure(height vg.Length) vg.Rectangle {
	p.Need(height)
	p.y -= height
	return vg.Rectangle{Min: vg.Point{X: p.left, Y: p.y}, Max: vg.Point{X: p.left + Width, Y: p.y + height}}
}

// Beside returns a rectangle at the right, from the top of the free space down,
// and lets fill write next to it. It then moves below both.
func (p *Paper) Beside(size vg.Point, fill func(beside vg.Rectangle)) {
	r := p.Figure(size.Y)
	r.Min.X, p.y = r.Max.X-size.X, r.Max.Y
	fill(r)
	p.y = min(p.y, r.Min.Y-4)
}

func (p *Paper) write(face canvas.Font, x, y vg.Length, text string, c color.Color) {
	if text != "" {
		p.Surface.Text(face, vg.Point{X: x, Y: y}, text, c, false)
	}
}

func (p *Paper) lines(face canvas.Font, text string, indent vg.Length, c color.Color) {
	p.column(face, text, indent, Width-indent, c)
}

func (p *Paper) column(face canvas.Font, text string, indent, width vg.Length, c color.Color) {
	for _, line := range canvas.Wrap(face, p.Rewrite(text), width) {
		r := p.Figure(face.Font.Size * pitch / bodySize)
		p.write(face, p.left+indent, r.Max.Y-face.Font.Size, line, c)
	}
	p.y -= 4
}

// Title begins a page with a large heading and a bookmark.
func (p *Paper) Title(text string) {
	p.titlePage(text)
	p.lines(canvas.Face(18, true), text, 0, dark)
}

func (p *Paper) titlePage(text string) {
	p.Page()
	p.TitlePage = p.pdf.Doc.PageNo()
	p.pdf.Doc.Bookmark(canvas.BasicPlane(canvas.Printable(p.Rewrite(text))), 0, 0)
}

// Heading starts a section, on a new page unless some height of it fits below.
func (p *Paper) Heading(text string, keep vg.Length) {
	p.Need(max(keep, 3*pitch) + 32)
	if p.y < p.top {
		p.y -= 9
	}
	p.lines(canvas.Face(11.5, true), text, 0, dark)
	p.Surface.Box(vg.Rectangle{Min: vg.Point{X: p.left, Y: p.y + 2}, Max: vg.Point{X: p.left + Width, Y: p.y + 2.6}}, rule)
	p.y -= 3
}

// Text adds a paragraph.
func (p *Paper) Text(text string) { p.lines(canvas.Face(bodySize, false), text, 0, dark) }

// Small adds a paragraph of small print.
func (p *Paper) Small(text string) { p.lines(canvas.Face(7.8, false), text, 0, muted) }

// Item adds a paragraph with a bullet.
func (p *Paper) Item(text string) {
	face := canvas.Face(bodySize, false)
	p.Need(pitch)
	p.write(face, p.left+1, p.y-bodySize, "•", muted)
	p.lines(face, text, 10, dark)
	p.y += 2
}

// Banner adds a paragraph that cannot be overlooked.
func (p *Paper) Banner(text string) {
	face := canvas.Face(bodySize, true)
	lines := canvas.Wrap(face, p.Rewrite(text), Width-16)
	r := p.Figure(vg.Length(len(lines))*pitch + 10)
	p.Surface.Box(r, amber)
	for i, line := range lines {
		p.write(face, p.left+8, r.Max.Y-5-bodySize-vg.Length(i)*pitch, line, dark)
	}
	p.y -= 6
}

// Warning adds a paragraph that says the numbers may be wrong, beside the sign
// that marks the plots. It may run over several pages.
func (p *Paper) Warning(text string) {
	const keptLines, padding, indent = 4, 4, 26
	face := canvas.Face(bodySize, true)
	lines := canvas.Wrap(face, p.Rewrite(text), Width-indent-8)
	p.Need(vg.Length(min(len(lines), keptLines))*pitch + 2*padding)
	ground := func(height vg.Length) vg.Rectangle {
		r := p.Figure(height)
		r.Max.Y += 0.2 // so that no seam shows between lines
		p.Surface.Box(r, alarm)
		p.Surface.Box(vg.Rectangle{Min: r.Min, Max: vg.Point{X: p.left + 2.5, Y: r.Max.Y}}, canvas.WarningInk)
		return r
	}
	ground(padding)
	for i, line := range lines {
		r := ground(pitch)
		if i == 0 {
			canvas.WarningSign(p.Surface, vg.Point{X: p.left + 9, Y: r.Min.Y + 1.5}, 11)
		}
		p.write(face, p.left+indent, r.Max.Y-bodySize, line, dark)
	}
	ground(padding)
	p.y -= 3
}

// Missing returns the letters so far for which this computer has no font.
func (p *Paper) Missing() string { return string(p.pdf.Missing) }

// Column describes a column of a table.
type Column struct {
	Title string
	Width vg.Length
	Right bool // aligned to the right
}

// Table adds rows whose cells wrap. Its header, if any column has a title, is
// repeated on each page.
func (p *Paper) Table(columns []Column, rows [][]string) {
	p.table(columns, rows, 8.5, func(int) bool { return false })
}

// MarkedTable is Table in smaller type, with some rows in bold.
func (p *Paper) MarkedTable(columns []Column, rows [][]string, marked func(row int) bool) {
	p.table(columns, rows, 7.5, marked)
}

func (p *Paper) table(columns []Column, rows [][]string, size vg.Length, marked func(row int) bool) {
	var titles []string
	titled := false
	for _, c := range columns {
		titles, titled = append(titles, c.Title), titled || c.Title != ""
	}
	header := func() {
		if titled {
			p.row(columns, p.wrapped(canvas.Face(size, true), columns, titles), canvas.Face(size, true), false, func() {})
		}
	}
	p.Need(4 * pitch)
	header()
	for i, cells := range rows {
		face := canvas.Face(size, marked(i))
		p.row(columns, p.wrapped(face, columns, cells), face, i%2 == 0, header)
	}
	p.y -= 5
}

const cellPadding = 4

// wrapped returns a row as lines of cells.
func (p *Paper) wrapped(face canvas.Font, columns []Column, cells []string) (lines [][]string) {
	for k, cell := range cells {
		for i, line := range canvas.Wrap(face, p.Rewrite(cell), columns[k].Width-2*cellPadding) {
			if i == len(lines) {
				lines = append(lines, make([]string, len(columns)))
			}
			lines[i][k] = line
		}
	}
	return lines
}

// row keeps a row on one page unless it is very tall.
func (p *Paper) row(columns []Column, lines [][]string, face canvas.Font, shaded bool, header func()) {
	const keptLines, lineHeight, padding = 8, 11, 1.2
	width := vg.Length(0)
	for _, c := range columns {
		width += c.Width
	}
	for i, cells := range lines {
		height, above := vg.Length(lineHeight), vg.Length(0)
		need := height + 2*padding
		if i == 0 {
			above, need = padding, need+vg.Length(min(len(lines), keptLines)-1)*lineHeight
		}
		if i == len(lines)-1 {
			height += padding
		}
		if p.y-need < bottom {
			p.Page()
			header()
		}
		r := p.Figure(above + height)
		r.Max.X = r.Min.X + width
		if shaded {
			r.Max.Y += 0.2 // so that no seam shows between lines
			p.Surface.Box(r, band)
			r.Max.Y -= 0.2
		}
		x := r.Min.X
		for k, c := range columns {
			at := x + cellPadding
			if c.Right {
				at = x + c.Width - cellPadding - face.Width(cells[k])
			}
			p.write(face, at, r.Max.Y-above-face.Font.Size, cells[k], dark)
			x += c.Width
		}
	}
}

// Write numbers the pages beside a footer and writes the document.
func (p *Paper) Write(w io.Writer, footer string) error {
	doc, face := p.pdf.Doc, canvas.Face(7.5, false)
	pages := doc.PageCount()
	for page := 1; page <= pages; page++ {
		doc.SetPage(page)
		number := fmt.Sprintf("Page %d of %d", page, pages)
		p.write(face, p.left, bottom-22, canvas.Shorten(face, footer, Width-70), muted)
		p.write(face, p.left+Width-face.Width(number), bottom-22, number, muted)
	}
	return doc.Output(w)
}
