package learn

import (
	"strings"

	"solidgait/ui/internal/widgets"
)

// prose is a step's text, in the largest type that fits up to a size.
type prose struct {
	widgets.Sketch
	source, title, markdown string
	largest                 float32
	size                    float32 // as last set
}

func newProse(guard func(func())) *prose {
	t := &prose{largest: proseSize}
	t.Init(t, func(k *widgets.Pen) { guard(func() { t.paint(k) }) })
	return t
}

const proseSize = 15

func (t *prose) paint(k *widgets.Pen) {
	const margin, smallest = 8, 10
	if k.W < 100 || t.markdown == "" {
		return
	}
	p := newPen(t.largest)
	for t.set(p, margin, k.W-2*margin) > k.H && p.size > smallest {
		p = newPen(p.size - 1)
	}
	t.size = p.size
	for _, o := range p.objects {
		k.Put(o, widgets.Box{X: o.Position().X, Y: o.Position().Y, W: o.Size().Width, H: o.Size().Height})
	}
}

// set writes the text and returns its height. Of Markdown it knows a paragraph
// in italics, which is a caveat, and a paragraph's first words in bold.
func (t *prose) set(p *pen, x, width float32) float32 {
	y := p.paragraph(face{size: widgets.Floor(0.8 * p.size), color: p.faint}, t.source, x, p.size/4, width)
	y = p.paragraph(face{widgets.Floor(1.3 * p.size), p.plain, true}, t.title, x, y+p.size/3, width)
	for text := range strings.SplitSeq(t.markdown, "\n\n") {
		y += 0.6 * p.size
		body, lead, indent := face{size: p.size, color: p.plain}, p.heading(), float32(0)
		if bold, ok := strings.CutPrefix(text, "**"); ok {
			if bold, text, _ = strings.Cut(bold, "** "); bold == "Try:" {
				lead.color = p.accent
			}
			p.write(lead, bold, x, y)
			indent = lead.width(bold) + p.size/3
		} else if strings.HasPrefix(text, "*") {
			text, body = strings.Trim(text, "*"), face{size: widgets.Floor(0.9 * p.size), color: p.faint}
		}
		first := body.wrap(text, width-indent)[0]
		p.write(body, first, x+indent, y)
		y = p.paragraph(body, strings.TrimSpace(text[len(first):]), x, y+body.height(), width)
	}
	return y
}
