package canvas

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	stdfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

const pdfFamily = "sans"

// PDF is a gonum/plot canvas on the current page of an A4 document, in points
// from the bottom left corner. vgpdf cannot serve: it keeps its document to
// itself and writes text in a Western code page.
type PDF struct {
	Doc    *fpdf.Fpdf
	height float64
	pen    pen
	saved  []pen
	images int
}

type pen struct {
	color  color.NRGBA
	width  float64
	dashes []float64
	offset float64
}

// NewPDF returns a document without pages that embeds the fonts of Face.
func NewPDF() *PDF {
	doc := fpdf.New("P", "pt", "A4", "")
	doc.SetAutoPageBreak(false, 0)
	// fpdf writes into the font's bytes while it makes a subset.
	doc.AddUTF8FontFromBytes(pdfFamily, "", bytes.Clone(liberationsansregular.TTF))
	doc.AddUTF8FontFromBytes(pdfFamily, "B", bytes.Clone(liberationsansbold.TTF))
	doc.SetFont(pdfFamily, "", 10)
	doc.SetLineJoinStyle("round")
	_, height := doc.GetPageSize()
	return &PDF{Doc: doc, height: height, pen: pen{color: color.NRGBA{A: 0xff}, width: 1}}
}

// SetLineWidth implements vg.Canvas.
func (p *PDF) SetLineWidth(w vg.Length) { p.pen.width = w.Points() }

// SetLineDash implements vg.Canvas.
func (p *PDF) SetLineDash(pattern []vg.Length, offset vg.Length) {
	p.pen.dashes, p.pen.offset = nil, offset.Points()
	for _, d := range pattern {
		p.pen.dashes = append(p.pen.dashes, d.Points())
	}
}

// SetColor implements vg.Canvas.
func (p *PDF) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	p.pen.color = color.NRGBAModel.Convert(c).(color.NRGBA)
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
	p.saved = append(p.saved, p.pen)
	p.Doc.TransformBegin()
}

// Pop implements vg.Canvas.
func (p *PDF) Pop() {
	p.pen, p.saved = p.saved[len(p.saved)-1], p.saved[:len(p.saved)-1]
	p.Doc.TransformEnd()
}

// ink sets the opacity and returns the colour.
func (p *PDF) ink() (r, g, b int) {
	c := p.pen.color
	p.Doc.SetAlpha(float64(c.A)/0xff, "Normal")
	return int(c.R), int(c.G), int(c.B)
}

// place turns a point into fpdf's coordinates, which run down from the top.
func (p *PDF) place(at vg.Point) (x, y float64) { return at.X.Points(), p.height - at.Y.Points() }

// Stroke implements vg.Canvas.
func (p *PDF) Stroke(path vg.Path) {
	p.Doc.SetDrawColor(p.ink())
	p.Doc.SetLineWidth(p.pen.width)
	p.Doc.SetDashPattern(p.pen.dashes, p.pen.offset)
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
		default: // charts have no curves
			p.Doc.LineTo(p.place(part.Pos))
		}
	}
	p.Doc.DrawPath(style)
}

// FillString implements vg.Canvas for the fonts of Face.
func (p *PDF) FillString(face font.Face, at vg.Point, text string) {
	style := ""
	if face.Font.Weight == stdfont.WeightBold {
		style = "B"
	}
	r, g, b := p.ink()
	p.Doc.SetFillColor(r, g, b)
	p.Doc.SetTextColor(r, g, b)
	p.Doc.SetFont(pdfFamily, style, face.Font.Size.Points())
	x, y := p.place(at)
	p.Doc.Text(x, y, text)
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
