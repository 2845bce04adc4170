package widgets

import (
	"fyne.io/fyne/v2"

	"solidgait/internal/list"
	"solidgait/ui/internal/appearance"
)

// Col describes a column. One without a width shares the room that the others leave.
type Col struct {
	Title  string
	Over   string // a heading over this and the following columns, on a line above
	Width  float32
	Weight float32 // zero counts as 1
	Right  bool
	Names  bool // of files; see Style.KeepEnd
}

// Cell is the content of one column in one row.
type Cell struct {
	Text        string
	Ink         appearance.Ink
	Bold, Small bool
	Icon        fyne.Resource
	Dot         appearance.Ink // unless zero, a dot before the words
	Indent      float32
	Span        int // further columns that the words may run into
}

// Line is one row of a table.
type Line struct {
	Cells []Cell
	Hint  string
	Ruled bool // a hairline above
}

// Cells returns a row of plain words.
func Cells(words ...string) Line {
	return Line{Cells: list.Map(words, func(w string) Cell { return Cell{Text: w} })}
}

// Table is a list with columns that draws only the rows in view.
type Table struct {
	Focus
	Cols      []Col
	RowHeight float32
	Empty     string // shown while there are no rows
	// OnSelect gets the row that was clicked or reached by the arrows, and
	// OnActivate the one that was double-clicked or entered. Either may be nil.
	OnSelect, OnActivate func(row int)
	// Items, if set, gives the menu for a right click on a row.
	Items func(row int) []*fyne.MenuItem
	// Movable, if set, says which rows can be dragged onto another, and OnDrop gets the two.
	Movable func(row int) bool
	OnDrop  func(from, to int)

	dragging          bool
	dragged           int // the row, or −1
	count             int
	line              func(row int) Line
	top               int
	height            float32 // at the last paint
	selected, hovered int
	clicks            Clicks
}

// Table returns an empty table.
func (h *Host) Table(cols ...Col) *Table {
	t := &Table{Cols: cols, RowHeight: 22, selected: -1, hovered: -1}
	t.Host = h
	t.Init(t, t.paint)
	return t
}

// SetRows gives the table count rows, which line makes as they come into view.
func (t *Table) SetRows(count int, line func(row int) Line) {
	t.count, t.line = count, line
	if t.selected >= count {
		t.selected = -1
	}
	t.Refresh()
}

// SetLines gives the table these rows.
func (t *Table) SetLines(lines []Line) {
	t.SetRows(len(lines), func(row int) Line { return lines[row] })
}

// Len returns the number of rows.
func (t *Table) Len() int { return t.count }

// Line returns a row.
func (t *Table) Line(row int) Line { return t.line(row) }

// Selected returns the selected row, or −1.
func (t *Table) Selected() int { return t.selected }

// Select highlights a row and scrolls to it, without calling OnSelect; −1 highlights none.
func (t *Table) Select(row int) {
	if row == t.selected {
		return
	}
	t.selected = row
	t.reveal()
	t.Refresh()
}

func (t *Table) reveal() {
	if t.selected >= 0 {
		t.top = max(min(t.top, t.selected), t.selected-t.page()+1)
	}
}

// Rewind scrolls to the top and selects nothing.
func (t *Table) Rewind() { t.top, t.selected = 0, -1 }

// FitRows makes the table ask for the height of some rows.
func (t *Table) FitRows(rows int) { t.Least.Height = t.head() + float32(rows)*t.RowHeight }

// RowBox returns where a row is drawn.
func (t *Table) RowBox(row int) Box {
	return Box{0, t.head() + float32(row-t.top)*t.RowHeight, t.Size().Width, t.RowHeight}
}

func (t *Table) head() (height float32) {
	for _, c := range t.Cols {
		if c.Over != "" {
			return 40
		}
		if c.Title != "" {
			height = 22
		}
	}
	return height
}

func (t *Table) page() int { return max(int((t.Size().Height-t.head())/t.RowHeight), 1) }

// edges returns the left edge of each column, and last the right edge of all.
func (t *Table) edges(width float32) []float32 {
	const margin = 6
	room, weights := width-2*margin, float32(0)
	for _, c := range t.Cols {
		room -= c.Width
		if c.Width == 0 {
			weights += max(c.Weight, 1)
		}
	}
	edges := []float32{margin}
	for i, c := range t.Cols {
		if c.Width == 0 {
			c.Width = Floor(max(room, 0) * max(c.Weight, 1) / weights)
		}
		edges = append(edges, edges[i]+c.Width)
	}
	return edges
}

func (t *Table) paint(p *Pen) {
	if t.height != p.H {
		t.height = p.H
		t.reveal()
	}
	t.top = max(min(t.top, t.count-t.page()), 0)
	edges := t.edges(p.W)
	t.paintHead(p, edges)
	if t.count == 0 {
		p.Text(t.RowBox(0).Inset(8, 0), t.Empty, Style{Ink: appearance.Muted})
	}
	for row := t.top; row < min(t.top+t.page(), t.count); row++ {
		box := t.RowBox(row)
		switch row {
		case t.selected:
			p.Round(box, appearance.Chosen, 4)
		case t.hovered:
			p.Round(box, appearance.Raised, 4)
		}
		if t.dragging && t.dragged >= 0 && (row == t.hovered || row == t.dragged) {
			p.Ring(box, map[bool]appearance.Ink{true: appearance.Accent, false: appearance.Faint}[row == t.hovered])
		}
		t.paintLine(p, t.line(row), box, edges)
	}
	if room := p.H - t.head(); t.count > t.page() {
		length := max(room*float32(t.page())/float32(t.count), 16)
		p.Round(Box{p.W - 4, t.head() + (room-length)*float32(t.top)/float32(t.count-t.page()), 4, length}, appearance.Faint, 2)
	}
	if t.Focused {
		p.Frame(p.All(), appearance.Accent, 1)
	}
}

func (t *Table) align(col int) fyne.TextAlign {
	if t.Cols[col].Right {
		return fyne.TextAlignTrailing
	}
	return fyne.TextAlignLeading
}

func (t *Table) paintHead(p *Pen, edges []float32) {
	head := t.head()
	if head == 0 {
		return
	}
	end := edges[len(t.Cols)]
	for i := len(t.Cols) - 1; i >= 0; i-- {
		style := Heading
		style.Align = t.align(i)
		p.Text(Box{edges[i], head - 22, edges[i+1] - edges[i], 20}.Inset(2, 0), t.Cols[i].Title, style)
		if over := t.Cols[i].Over; over != "" {
			p.Text(Box{edges[i] + 8, 0, end - edges[i] - 8, 17}, over, Style{Small: true, Bold: true, Align: fyne.TextAlignCenter})
			p.Fill(Box{edges[i] + 8, 17, end - edges[i] - 8, 1}, appearance.Line)
			end = edges[i]
		}
	}
	p.Fill(Box{0, head - 2, p.W, 1}, appearance.Line)
}

func (t *Table) paintLine(p *Pen, line Line, row Box, edges []float32) {
	if line.Ruled {
		p.Fill(Box{0, row.Y, row.W, 1}, appearance.Line)
	}
	for i, cell := range line.Cells[:min(len(line.Cells), len(t.Cols))] {
		box := Box{edges[i], row.Y, edges[min(i+1+cell.Span, len(t.Cols))] - edges[i], row.H}.Inset(2, 0)
		box.X, box.W = box.X+cell.Indent, box.W-cell.Indent
		if cell.Icon != nil {
			p.Icon(box, cell.Icon)
			box.X, box.W = box.X+IconSize+5, box.W-IconSize-5
		}
		if cell.Dot != 0 {
			p.Round(Box{box.X, row.Y + Floor(row.H/2) - 4, 8, 8}, cell.Dot, 4)
			box.X, box.W = box.X+12, box.W-12
		}
		p.Text(box, cell.Text, Style{Ink: cell.Ink, Bold: cell.Bold, Small: cell.Small, Align: t.align(i), KeepEnd: t.Cols[i].Names})
	}
}
