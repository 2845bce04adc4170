package learn

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"solidgait/learn"
	"solidgait/report"
)

// sheet is a table measured for drawing. Published values have a colour of
// their own, and stand to the right of ours or, where that is too wide, below.
type sheet struct {
	*learn.Table
	ours, published [][]string
	hasPublished    bool
	oneUnit         bool // the title gives it

	body                  face
	stacked               bool
	nameWidth, leading    float32
	oursWidth, paperWidth []float32
	widths                []float32
	heads                 [][]string
}

// drawTable writes a table in the largest type that fits, and returns its
// height. A roomy table spreads its rows over the height.
func (p *pen) drawTable(t *learn.Table, width, height float32, roomy bool) float32 {
	s := &sheet{Table: t}
	for _, row := range t.Rows {
		ours, published := t.Words(row)
		s.ours, s.published = append(s.ours, ours), append(s.published, published)
		s.hasPublished = s.hasPublished || slices.ContainsFunc(published, func(text string) bool { return text != "" })
	}
	title, unit := t.Title, t.Columns[0].Unit
	s.oneUnit = unit != ""
	for _, c := range t.Columns {
		s.oneUnit = s.oneUnit && c.Unit == unit
	}
	if s.oneUnit {
		title += ", in " + strings.Replace(unit, "°", "degrees", 1)
	}
	y := p.paragraph(p.heading(), title, 0, 0, width) + p.size/4
	if t.Caveat != "" && s.hasPublished {
		y = p.paragraph(face{size: p.size - 1, color: p.published}, t.Caveat, 0, y, width)
	}
	fits := func(size float32, stacked bool) bool {
		s.body, s.stacked = face{size: size, color: p.plain}, stacked && s.hasPublished
		return s.measure() <= width && y+s.headHeight()+float32(len(t.Rows))*s.rowHeight() <= height
	}
	for size := p.size; size >= 8 && !fits(size, false) && !fits(size, true); {
		size -= 0.5
	}
	spare := (width - s.measure()) / float32(len(s.widths)+1)
	s.nameWidth += spare
	for i := range s.widths {
		s.widths[i] += spare
	}
	if roomy {
		s.leading = max(0, min(s.body.size, (height-y-s.headHeight())/float32(len(t.Rows))-s.rowHeight()))
	}
	s.drawHeads(p, y)
	y += s.headHeight()
	for r := range t.Rows {
		s.drawRow(p, r, y, width)
		y += s.rowHeight()
	}
	return y
}

func (s *sheet) gap() float32 { return 0.6 * s.body.size }

// measure sets the columns' least widths and returns their sum.
func (s *sheet) measure() float32 {
	bold := face{size: s.body.size, bold: true}
	s.nameWidth, s.oursWidth, s.paperWidth, s.widths, s.heads = 0, nil, nil, nil, nil
	for _, row := range s.Rows {
		s.nameWidth = max(s.nameWidth, bold.width(row.Name)+s.gap())
	}
	if s.hasPublished {
		s.nameWidth = max(s.nameWidth, s.body.width("published")+s.gap())
	}
	total := s.nameWidth
	for c, column := range s.Heads() {
		var ours, paper float32
		for r := range s.Rows {
			ours, paper = max(ours, s.body.width(s.ours[r][c])), max(paper, s.body.width(s.published[r][c]))
		}
		width := ours + paper + 2*s.gap()
		if s.stacked {
			width = max(ours, paper)
		}
		head, small := column.Name, s.headFace(nil)
		if column.Unit != "" && !s.oneUnit {
			head += strings.Replace(", "+column.Unit, " °", "\u00a0°", 1)
		}
		lines := small.wrap(head, max(width, 1.6*s.body.size*20/float32(len(s.Heads())+1)))
		for _, line := range lines {
			width = max(width, small.width(line))
		}
		s.oursWidth, s.paperWidth = append(s.oursWidth, ours), append(s.paperWidth, paper)
		s.widths, s.heads = append(s.widths, width+s.gap()), append(s.heads, lines)
		total += width + s.gap()
	}
	return total
}

func (s *sheet) headFace(c color.Color) face { return face{size: s.body.size - 1, color: c} }

func (s *sheet) headHeight() float32 {
	lines := 1
	if s.hasPublished {
		lines = 2
	}
	for _, head := range s.heads {
		lines = max(lines, len(head))
	}
	return float32(lines)*s.body.height() + s.gap()/2
}

func (s *sheet) rowHeight() float32 {
	if s.stacked {
		return 2.7*s.body.size + s.leading
	}
	return 1.55*s.body.size + s.leading
}

func (s *sheet) drawHeads(p *pen, top float32) {
	bottom, line := top+s.headHeight()-s.gap()/3, s.body.height()
	if s.hasPublished {
		p.write(s.headFace(p.plain), "ours", s.gap()/2, bottom-2*line)
		p.write(s.headFace(p.published), "published", s.gap()/2, bottom-line)
	}
	x, f := s.nameWidth, s.headFace(p.faint)
	for c, lines := range s.heads {
		x += s.widths[c]
		for i, text := range lines {
			p.write(f, text, x-s.gap()/2-f.width(text), bottom-float32(len(lines)-i)*line)
		}
	}
}

func (s *sheet) drawRow(p *pen, r int, y, width float32) {
	if r%2 == 0 {
		p.box(p.rule, 0, y, width, s.rowHeight())
	}
	ours, paper := s.body, face{size: s.body.size, color: p.published}
	ours.bold = s.Rows[r].Name == s.Bold
	p.write(ours, s.Rows[r].Name, s.gap()/2, y+(s.rowHeight()-ours.height())/2)
	x, top := s.nameWidth, y+0.07*s.body.size+s.leading/2
	for c := range s.widths {
		if s.Bars {
			s.drawBar(p, r, c, x, y)
		}
		x += s.widths[c]
		right, a, b := x-s.gap()/2, s.ours[r][c], s.published[r][c]
		if s.stacked {
			p.write(ours, a, right-ours.width(a), top)
			p.write(paper, b, right-paper.width(b), top+1.2*s.body.size)
			continue
		}
		p.write(paper, b, right-paper.width(b), top)
		if s.paperWidth[c] > 0 {
			right -= s.paperWidth[c] + s.gap()
		}
		p.write(ours, a, right-ours.width(a), top)
	}
}

// drawBar draws a value on the scale of the table's largest, or of 5 if that is more.
func (s *sheet) drawBar(p *pen, r, c int, x, y float32) {
	full := 5.0
	for _, row := range s.Rows {
		for _, cell := range row.Cells {
			if cell.Ours > full {
				full = cell.Ours
			}
		}
	}
	ink := p.style.Color(report.Palette(0))
	if s.Rows[r].Name != s.Bold {
		ink.A = 130
	}
	room := slices.Min(s.widths) - 5*s.gap() - s.body.width("00.0")
	if value := s.Rows[r].Cells[c].Ours; !math.IsNaN(value) {
		length := room * float32(value/full)
		p.box(ink, x+s.widths[c]-1.5*s.gap()-s.body.width("00.0")-length, y+0.2*s.rowHeight(), length, 0.6*s.rowHeight())
	}
}
