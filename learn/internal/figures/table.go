package figures

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"solidgait/internal/list"
)

// Table sets our values beside a paper's, in the units that people read.
type Table struct {
	Name    string // for scripts: "table3"
	Title   string
	Columns []Column
	Rows    []Row

	// The rest is for the window.
	Bars   bool   // draw a bar beside each value
	Bold   string // the row to stress
	Caveat string // shown with the published values
}

// Column heads one cell of each row.
type Column struct {
	Name, Unit string
	Decimals   int
	// Bracketed is for a standard deviation, which people read in brackets
	// after the column before it.
	Bracketed bool
}

// Row is a named line of cells.
type Row struct {
	Name  string
	Cells []Cell
}

// Cell keeps our value and the published one apart. NaN is no value.
type Cell struct {
	Ours, Published float64
	SeedSD          float64 // of Ours, where that is a mean over seeds
}

// Beside returns a cell with a published value.
func Beside(ours, published float64) Cell { return Cell{ours, published, math.NaN()} }

// Ours returns a cell for which nothing is published.
func Ours(value float64) Cell { return Beside(value, math.NaN()) }

// Findings returns an empty table for a paper's findings, each a cell from Holds.
func Findings() *Table {
	return &Table{Name: "findings", Title: "The paper's findings", Columns: []Column{{Name: "holds", Unit: "% of seeds"}}}
}

// Holds returns 100 for a finding that holds and 0 for one that does not, so
// that its mean is the percentage of seeds.
func Holds(holds bool) Cell {
	if holds {
		return Ours(100)
	}
	return Ours(0)
}

// Add appends a row.
func (t *Table) Add(name string, cells ...Cell) { t.Rows = append(t.Rows, Row{name, cells}) }

// Heads returns the columns as people see them, without the bracketed ones.
func (t *Table) Heads() []Column {
	return list.Keep(t.Columns, func(c Column) bool { return !c.Bracketed })
}

// Words returns a row's text under Heads. A missing value of ours is a dash,
// and a missing published one is empty.
func (t *Table) Words(row Row) (ours, published []string) {
	for i, c := range t.Columns {
		cell := row.Cells[i]
		a, b := Number(cell.Ours, c.Decimals), Number(cell.Published, c.Decimals)
		if last := len(ours) - 1; c.Bracketed {
			ours[last], published[last] = ours[last]+bracket(a), published[last]+bracket(b)
		} else {
			ours, published = append(ours, cmp.Or(a, "–")), append(published, b)
		}
	}
	return ours, published
}

func bracket(s string) string {
	if s == "" {
		return ""
	}
	return " (" + s + ")"
}

// Number words a value with some decimals, and no sign on a zero. No value is empty.
func Number(x float64, decimals int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	s := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(s, "-0.") == "" {
		return strings.TrimPrefix(s, "-")
	}
	return s
}
