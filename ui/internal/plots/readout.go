package plots

import (
	"fmt"
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

// readoutPlace returns the plot and the place on its X axis to read out: under the
// pointer, or with the keyboard's focus at the cursor.
func (g *Grid) readoutPlace() (c *cell, x float64, at fyne.Position) {
	if g.pointer != nil {
		if i := g.cellAt(*g.pointer); i >= 0 && g.cells[i].area().Contains(*g.pointer) {
			x, _ = g.cells[i].data(*g.pointer)
			return g.cells[i], x, *g.pointer
		}
	}
	c = g.cells[g.chosen]
	if g.Focused && c.box.W > 0 && !c.Still && g.axis != nil {
		if x, ok := g.axis.Cursor(g.session.Player.Frame(), g.cursorSides(c)[0]); ok {
			return c, x, fyne.NewPos(c.place(x), c.area().Y)
		}
	}
	return nil, 0, at
}

// readoutLine is the height of a line of the read-out, in points.
const readoutLine = 16

// paintTooltip draws an empty box of an inner width and some lines beside a point, and returns its first line.
func paintTooltip(p *widgets.Pen, at fyne.Position, width float32, lines int) widgets.Box {
	box := widgets.Box{X: at.X + 14, Y: at.Y + 10, W: width + 16, H: float32(lines)*readoutLine + 10}
	if box.X+box.W > p.W {
		box.X = max(at.X-14-box.W, 0)
	}
	box.X, box.Y = widgets.Floor(box.X), widgets.Floor(max(min(box.Y, p.H-box.H), 0))
	p.Round(box, appearance.Hover, 5)
	p.Round(box.Inset(1, 1), appearance.Well, 4)
	return widgets.Box{X: box.X + 8, Y: box.Y + 5, W: width, H: readoutLine}
}

// warningStyle is that of a plot's warnings in the read-out.
var warningStyle = widgets.Style{Ink: appearance.Alarm, Small: true}

// remark is a line of the read-out below the values.
type remark struct {
	words string
	style widgets.Style
}

// warningLines returns a plot's warnings and the reasons for its faint curves as lines, with their width.
func (c *cell) warningLines(p *widgets.Pen) (lines []remark, width float32) {
	const widest = 300
	add := func(text string, style widgets.Style) {
		width = min(widest, p.W/2-30)
		for _, words := range widgets.Wrap(text, style, width) {
			lines = append(lines, remark{words, style})
		}
	}
	for _, warning := range c.Chart.Warnings {
		add("Warning: "+warning, warningStyle)
	}
	if most := max(int(p.H/2/readoutLine), 2); len(lines) > most {
		lines = append(lines[:most-1], remark{"… Ctrl+N shows the notes in full.", warningStyle})
	}
	for _, reason := range c.Chart.FaintReasons() {
		add(reason, widgets.Caption)
	}
	return lines, width
}

func paintWarnings(p *widgets.Pen, row widgets.Box, lines []remark) {
	for _, line := range lines {
		p.Text(row, line.words, line.style)
		row.Y += readoutLine
	}
}

// paintHoveredWarnings gives the warnings of the plot under the pointer, where it has no values to read.
func (g *Grid) paintHoveredWarnings(p *widgets.Pen) {
	if g.pointer == nil || g.cellAt(*g.pointer) < 0 {
		return
	}
	if lines, width := g.cells[g.cellAt(*g.pointer)].warningLines(p); lines != nil {
		paintWarnings(p, paintTooltip(p, *g.pointer, width, len(lines)), lines)
	}
}

// reading words a value: an angle or a length to a tenth, and any other, which
// may be as small as an EMG in volts, to three digits.
func reading(v float64, unit string) string {
	if unit == "deg" || unit == "mm" || v == 0 {
		return widgets.Number(v, 1)
	}
	const mostDecimals = 7
	return widgets.Number(v, min(max(2-int(math.Floor(math.Log10(math.Abs(v)))), 0), mostDecimals))
}

func (g *Grid) paintReadout(p *widgets.Pen) {
	const line, least = readoutLine, 4
	c, x, at := g.readoutPlace()
	var readings []report.Reading
	if c != nil {
		readings = c.Chart.At(x)
	}
	if len(readings) == 0 {
		g.paintHoveredWarnings(p)
		return
	}
	title := fmt.Sprintf("%.0f%% of the cycle", readings[0].X)
	if i := int(readings[0].X); c.Still && i >= 0 && i < len(c.Chart.Categories) {
		title = c.Chart.Categories[i]
	} else if t := g.session.Trial(); g.view.Mode == report.OverTime {
		title = fmt.Sprintf("%.2f s, frame %d", readings[0].X, t.FirstFrame+t.Index(readings[0].X))
	}
	warnings, width := c.warningLines(p)
	if room := max(int(p.H/line)-len(warnings)-3, least); len(readings) > room+1 {
		warnings = slices.Insert(warnings, 0, remark{fmt.Sprintf("and %d more curves", len(readings)-room), widgets.Caption})
		readings = readings[:room]
	}
	width = max(width, widgets.Heading.Width(title))
	for _, r := range readings {
		width = max(width, min(widgets.Caption.Width(r.Name), 260)+20+widgets.Heading.Width(reading(r.Y, c.Chart.Y.Unit)+" "+c.Chart.Y.Unit))
	}
	p.Fill(widgets.Box{X: widgets.Floor(at.X), Y: c.area().Y, W: 1, H: c.area().H}, appearance.Faint)
	row := paintTooltip(p, at, width, 1+len(readings)+len(warnings))
	p.Text(row, title, widgets.Heading)
	unit := " " + c.Chart.Y.Unit
	if unit == " deg" {
		unit = "°"
	}
	for _, r := range readings {
		row.Y += line
		value := reading(r.Y, c.Chart.Y.Unit) + unit
		if math.IsNaN(r.Y) {
			value = "gap"
		}
		p.Text(widgets.Box{X: row.X, Y: row.Y, W: width - 60, H: line}, r.Name, widgets.Style{Ink: appearance.Series(r.Ink), Small: true})
		p.Text(row, value, widgets.Style{Small: true, Bold: true, Align: fyne.TextAlignTrailing})
	}
	row.Y += line
	paintWarnings(p, row, warnings)
}
