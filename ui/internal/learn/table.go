package learn

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"solidgait/learn"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

// publishedInk tells the papers' values from ours.
const publishedInk = appearance.Alarm

// stripe lies behind every other row, and behind a calculation.
var stripe = color.NRGBA{R: 128, G: 136, B: 150, A: 34}

// table sets a lesson's table in columns. The published values stand to the
// right of ours or, where that is too wide, below.
type table struct {
	*learn.Table
	ours, published [][]string // by row and column
	hasPublished    bool
	unit            string // of all columns, for the title; empty if they differ

	width, size float32
	stacked     bool
}

// newTable returns a table in the largest type that fits the room, up to a size.
func newTable(data *learn.Table, room fyne.Size, size int) fyne.CanvasObject {
	t := &table{Table: data, unit: data.Columns[0].Unit, width: room.Width}
	for _, row := range t.Rows {
		ours, published := t.Words(row)
		t.ours, t.published = append(t.ours, ours), append(t.published, published)
		t.hasPublished = t.hasPublished || strings.Join(published, "") != ""
	}
	for _, c := range t.Columns {
		if c.Unit != t.unit {
			t.unit = ""
		}
	}
	title := t.Title
	if t.unit != "" {
		title += ", in " + strings.Replace(t.unit, "°", "degrees", 1)
	}
	above := []*widget.RichText{plainText(title, size, theme.ColorNameForeground, true)}
	if t.Caveat != "" && t.hasPublished {
		above = append(above, plainText(t.Caveat, size-1, theme.ColorNameWarning, false))
	}
	heading := paragraphs(room.Width, 0, above...)
	for t.size = float32(size); ; t.size -= 0.5 {
		for _, t.stacked = range []bool{false, t.hasPublished} {
			whole := container.New(layout.NewBorderLayout(heading, nil, nil, nil), heading, t.body())
			least := whole.MinSize()
			if least.Width <= room.Width && least.Height <= room.Height || t.size < 8 {
				return whole
			}
		}
	}
}

func (t *table) body() fyne.CanvasObject {
	heads, corner := t.heads(), []fyne.CanvasObject{cellText(" ", t.size-1, appearance.Text, false)}
	if t.hasPublished {
		corner = []fyne.CanvasObject{cellText("ours", t.size-1, appearance.Text, false), cellText("published", t.size-1, publishedInk, false)}
	}
	names := t.eachRow(func(r int) fyne.CanvasObject { return cellText(t.Rows[r].Name, t.size, appearance.Text, t.bold(r)) })
	for _, text := range slices.Concat(corner, names.Objects) {
		text.(*canvas.Text).Alignment = fyne.TextAlignLeading
	}
	headHeight := lines(corner...).MinSize().Height
	for _, head := range heads {
		headHeight = max(headHeight, head.MinSize().Height)
	}
	column := func(head *fyne.Container, cells fyne.CanvasObject) fyne.CanvasObject {
		head.Objects = slices.Insert(head.Objects, 0, block(color.Transparent, 0, headHeight-head.MinSize().Height))
		return container.NewBorder(head, nil, nil, nil, cells)
	}
	columns := container.NewHBox(column(lines(corner...), names))
	for c, head := range heads {
		columns.Objects = append(columns.Objects, layout.NewSpacer(), block(color.Transparent, 0, 0), column(head, t.values(c)))
	}
	stripes := t.eachRow(func(r int) fyne.CanvasObject { return block([]color.Color{stripe, color.Transparent}[r%2], 0, 0) })
	margin := theme.InnerPadding()
	return container.NewStack(column(lines(), stripes), container.New(layout.NewCustomPaddedLayout(0, 0, margin, margin), columns))
}

// heads wraps each column's name to somewhat less than an equal share of the width.
func (t *table) heads() (heads []*fyne.Container) {
	columns, style := t.Heads(), widgets.Style{}
	for _, c := range columns {
		if c.Unit != "" && t.unit == "" {
			c.Name += strings.Replace(", "+c.Unit, " °", "\u00a0°", 1)
		}
		width, head := 32*appearance.TextSize/float32(len(columns)+1), lines()
		for word := range strings.SplitSeq(c.Name, " ") {
			width = max(width, style.Width(word))
		}
		for _, line := range widgets.Wrap(c.Name, style, width) {
			head.Objects = append(head.Objects, cellText(line, t.size-1, appearance.Muted, false))
		}
		heads = append(heads, head)
	}
	return heads
}

func (t *table) values(c int) fyne.CanvasObject {
	ours := func(r int) fyne.CanvasObject { return cellText(t.ours[r][c], t.size, appearance.Text, t.bold(r)) }
	published := func(r int) fyne.CanvasObject { return cellText(t.published[r][c], t.size, publishedInk, false) }
	switch {
	case t.stacked:
		return t.eachRow(func(r int) fyne.CanvasObject {
			return lines(layout.NewSpacer(), ours(r), published(r), layout.NewSpacer())
		})
	case t.Bars:
		return container.NewHBox(layout.NewSpacer(), t.eachRow(func(r int) fyne.CanvasObject { return t.bar(r, c) }), t.eachRow(ours))
	case slices.ContainsFunc(t.published, func(row []string) bool { return row[c] != "" }):
		return container.New(layout.NewCustomPaddedHBoxLayout(0.6*t.size), layout.NewSpacer(), t.eachRow(ours), t.eachRow(published))
	}
	return t.eachRow(ours)
}

// bar shows a value on the scale of the table's largest, or of 5 if that is more.
func (t *table) bar(r, c int) fyne.CanvasObject {
	full, value := 5.0, t.Rows[r].Cells[c].Ours
	for _, row := range t.Rows {
		for _, cell := range row.Cells {
			if cell.Ours > full {
				full = cell.Ours
			}
		}
	}
	if math.IsNaN(value) {
		value = 0
	}
	ink := appearance.Series(report.Palette(0)).On(appearance.IsDark())
	if !t.bold(r) {
		ink.A = 130
	}
	room := t.width / float32(2*len(t.Columns)+1)
	length := room * float32(value/full)
	return container.NewHBox(block(color.Transparent, room-length, 0), container.NewCenter(block(ink, length, 0.9*t.size)))
}

func (t *table) bold(r int) bool { return t.Rows[r].Name == t.Bold }

func (t *table) eachRow(cell func(r int) fyne.CanvasObject) *fyne.Container {
	cells := make([]fyne.CanvasObject, len(t.Rows))
	for r := range cells {
		cells[r] = cell(r)
	}
	return container.NewGridWithRows(len(cells), cells...)
}

func cellText(words string, size float32, ink appearance.Ink, bold bool) fyne.CanvasObject {
	return &canvas.Text{Text: words, TextSize: size, Color: ink.On(appearance.IsDark()), TextStyle: fyne.TextStyle{Bold: bold}, Alignment: fyne.TextAlignTrailing}
}

// lines sets objects one under another, with no gap.
func lines(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(0), objects...)
}

func block(colour color.Color, width, height float32) fyne.CanvasObject {
	r := canvas.NewRectangle(colour)
	r.SetMinSize(fyne.NewSize(width, height))
	return r
}
