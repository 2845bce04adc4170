package canvas

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strconv"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"solidgait/internal/list"
)

const pdfFamily = "sans"

// PDF is a gonum/plot canvas on the current page of an A4 or Letter document, in points
// from the bottom left corner. vgpdf cannot serve: it keeps its document to
// itself and writes text in a Western code page.
type PDF struct {
	Doc *fpdf.Fpdf
	// Missing holds the letters that were drawn as boxes for want of a font.
	Missing []rune

	height float64
	state  graphicsState
	saved  []graphicsState
	images int
}

type graphicsState struct {
	color  color.NRGBA
	width  float64
	dashes []float64
	offset float64
}

// NewPDF returns a document without pages that embeds the fonts of Face.
func NewPDF(letter bool) *PDF {
	size := fpdf.PageSizeA4
	if letter {
		size = fpdf.PageSizeLetter
	}
	doc := fpdf.New("P", "pt", size, "")
	doc.SetAutoPageBreak(false, 0)
	// fpdf writes into the font's bytes while it makes a subset.
	doc.AddUTF8FontFromBytes(pdfFamily, "", bytes.Clone(liberationsansregular.TTF))
	doc.AddUTF8FontFromBytes(pdfFamily, "B", bytes.Clone(liberationsansbold.TTF))
	doc.SetFont(pdfFamily, "", 10)
	doc.SetLineJoinStyle("round")
	_, height := doc.GetPageSize()
	return &PDF{Doc: doc, height: height, state: graphicsState{color: color.NRGBA{A: 0xff}, width: 1}}
}

// SetLineWidth implements vg.Canvas.
func (p *PDF) SetLineWidth(w vg.Length) { p.state.width = w.Points() }

// SetLineDash implements vg.Canvas.
func (p *PDF) SetLineDash(pattern []vg.Length, offset vg.Length) {
	p.state.dashes, p.state.offset = list.Map(pattern, vg.Length.Points), offset.Points()
}

// SetColor implements vg.Canvas.
func (p *PDF) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	p.state.color = color.NRGBAModel.Convert(c).(color.NRGBA)
}

// Rotate implements vg.Canvas. Like Translate and Scale it must follow Push.
func (p *PDF) Rotate(radians float64) {
	sin, cos := math.Sincos(radians)
	p.Doc.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

// Translate implements vg.Canvas.
func (p *PDF) Translate(by vg.Point) {
	p.Doc.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: by.X.Points(), F: by.Y.Points()})
}

// Scale implements vg.Canvas.
func (p *PDF) Scale(x, y float64) { p.Doc.Transform(fpdf.TransformMatrix{A: x, D: y}) }

// Push implements vg.Canvas.
func (p *PDF) Push() {
	p.saved = append(p.saved, p.state)
	p.Doc.TransformBegin()
}

// Pop implements vg.Canvas.
func (p *PDF) Pop() {
	p.state, p.saved = p.saved[len(p.saved)-1], p.saved[:len(p.saved)-1]
	p.Doc.TransformEnd()
}

// ink sets the opacity and returns the colour.
func (p *PDF) ink() (r, g, b int) {
	c := p.state.color
	p.Doc.SetAlpha(float64(c.A)/0xff, "Normal")
	return int(c.R), int(c.G), int(c.B)
}

// place turns a point into fpdf's coordinates, which run down from the top.
func (p *PDF) place(at vg.Point) (x, y float64) { return at.X.Points(), p.height - at.Y.Points() }

// Stroke implements vg.Canvas.
func (p *PDF) Stroke(path vg.Path) {
	p.Doc.SetDrawColor(p.ink())
	p.Doc.SetLineWidth(p.state.width)
	p.Doc.SetDashPattern(p.state.dashes, p.state.offset)
	p.draw(path, "D")
}

// Fill implements vg.Canvas.
func (p *PDF) Fill(path vg.Path) {
	p.Doc.SetFillColor(p.ink())
	p.draw(path, "F")
}

func (p *PDF) draw(path vg.Path, style string) {
	const arcSteps = 24
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			p.Doc.MoveTo(p.place(part.Pos))
		case vg.ArcComp:
			for i := range arcSteps + 1 {
				sin, cos := math.Sincos(part.Start + part.Angle*float64(i)/arcSteps)
				p.Doc.LineTo(p.place(part.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(part.Radius))))
			}
		case vg.CloseComp:
			p.Doc.ClosePath()
		case vg.CurveComp:
			p.curve(part)
		default:
			p.Doc.LineTo(p.place(part.Pos))
		}
	}
	p.Doc.DrawPath(style)
}

// curve adds a Bézier curve. PDF has only cubic ones, whose controls lie two
// thirds of the way from the ends to a quadratic one's.
func (p *PDF) curve(part vg.PathComp) {
	x, y := p.place(part.Pos)
	ax, ay := p.place(part.Control[0])
	bx, by := p.place(part.Control[len(part.Control)-1])
	if len(part.Control) == 1 {
		fromX, fromY := p.Doc.GetXY()
		ax, ay, bx, by = (fromX+2*ax)/3, (fromY+2*ay)/3, (x+2*bx)/3, (y+2*by)/3
	}
	p.Doc.CurveBezierCubicTo(ax, ay, bx, by, x, y)
}

// FillString implements vg.Canvas for the fonts of Face.
func (p *PDF) FillString(face font.Face, at vg.Point, text string) {
	f, style := Font{face}, ""
	if f.heavy() {
		style = "B"
	}
	r, g, b := p.ink()
	p.Doc.SetFillColor(r, g, b)
	p.Doc.SetTextColor(r, g, b)
	p.Doc.SetFont(pdfFamily, style, face.Font.Size.Points())
	for _, part := range f.runs(text) {
		x, y := p.place(at)
		if part.outlined {
			part.fill(p, at, 0)
			p.hiddenText(x, y, part)
			p.Missing = append(p.Missing, part.missing...)
		} else if part.text != "" {
			p.Doc.Text(x, y, part.text)
		}
		at.X += part.width
	}
}

// hiddenText lays a run's characters unseen over its outlines, so that it can
// be searched and copied (ISO 32000-1, 9.3.4 and 9.3.6).
func (p *PDF) hiddenText(x, y float64, r run) {
	const unseen = 3
	letters := []rune(BasicPlane(r.text))
	if r.backward {
		slices.Reverse(letters)
	}
	p.Doc.TransformBegin()
	defer p.Doc.TransformEnd()
	p.Doc.SetTextRenderingMode(unseen)
	if natural := p.Doc.GetStringWidth(string(letters)); natural > 0 {
		p.Doc.RawWriteStr(fmt.Sprintf("%.2f Tz", 100*r.width.Points()/natural))
	}
	p.Doc.Text(x, y, string(letters))
}

// BasicPlane returns text with a box for each character beyond 16 bits, which
// fpdf cannot encode.
func BasicPlane(text string) string {
	return strings.Map(func(r rune) rune {
		if r > math.MaxUint16 {
			return box
		}
		return r
	}, text)
}

// DrawImage implements vg.Canvas.
func (p *PDF) DrawImage(r vg.Rectangle, img image.Image) {
	var file bytes.Buffer
	if err := png.Encode(&file, img); err != nil {
		p.Doc.SetError(err)
		return
	}
	p.images++
	name, options := strconv.Itoa(p.images), fpdf.ImageOptions{ImageType: "PNG"}
	p.Doc.RegisterImageOptionsReader(name, options, &file)
	p.Doc.SetAlpha(1, "Normal")
	x, y := p.place(vg.Point{X: r.Min.X, Y: r.Max.Y})
	p.Doc.ImageOptions(name, x, y, r.Size().X.Points(), r.Size().Y.Points(), false, options, 0, "")
}
