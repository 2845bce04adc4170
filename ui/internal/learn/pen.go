package learn

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"solidgait/report"
	"solidgait/ui/internal/appearance"
)

// pen collects text and boxes placed by their own coordinates.
type pen struct {
	objects []fyne.CanvasObject
	size    float32 // of ordinary type
	style   report.Style

	plain, faint, accent, rule, published, wrong color.Color
}

func newPen(size float32) *pen {
	dark := appearance.IsDark()
	published := color.NRGBA{R: 0xa8, G: 0x56, A: 255}
	if dark {
		published = color.NRGBA{R: 0xf2, G: 0xb5, B: 0x5c, A: 255}
	}
	return &pen{
		size: size, style: appearance.ChartStyle(dark),
		plain: appearance.Text.On(dark), faint: appearance.Muted.On(dark), accent: appearance.Accent.On(dark), wrong: appearance.Error.On(dark),
		rule: color.NRGBA{R: 128, G: 136, B: 150, A: 34}, published: published,
	}
}

// face is a way of setting type.
type face struct {
	size  float32
	color color.Color
	bold  bool
}

func (f face) width(text string) float32 {
	return fyne.MeasureText(text, f.size, fyne.TextStyle{Bold: f.bold}).Width
}

func (f face) height() float32 { return 1.4 * f.size }

// wrap breaks text into lines no wider than width, but for single long words.
func (f face) wrap(text string, width float32) (lines []string) {
	if text == "" {
		return nil
	}
	for word := range strings.SplitSeq(text, " ") {
		if last := len(lines) - 1; last >= 0 && f.width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// write places text by its top left corner, on whole points to keep it sharp.
func (p *pen) write(f face, text string, x, y float32) {
	if text == "" {
		return
	}
	t := &canvas.Text{Text: text, TextSize: f.size, Color: f.color, TextStyle: fyne.TextStyle{Bold: f.bold}}
	t.Move(fyne.NewPos(float32(int(x)), float32(int(y))))
	t.Resize(t.MinSize())
	p.objects = append(p.objects, t)
}

// paragraph writes wrapped text and returns the Y below it.
func (p *pen) paragraph(f face, text string, x, y, width float32) float32 {
	for _, line := range f.wrap(text, width) {
		p.write(f, line, x, y)
		y += f.height()
	}
	return y
}

func (p *pen) box(c color.Color, x, y, width, height float32) {
	r := canvas.NewRectangle(c)
	r.Move(fyne.NewPos(x, y))
	r.Resize(fyne.NewSize(width, height))
	p.objects = append(p.objects, r)
}

// shift moves everything written so far down.
func (p *pen) shift(down float32) {
	for _, o := range p.objects {
		o.Move(o.Position().AddXY(0, float32(int(down))))
	}
}

func (p *pen) heading() face { return face{p.size, p.plain, true} }
