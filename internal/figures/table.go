package figures

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"gonum.org/v1/gonum/stat"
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

// Add appends a row.
func (t *Table) Add(name string, cells ...Cell) { t.Rows = append(t.Rows, Row{name, cells}) }

// Heads returns the columns as people see them, without the bracketed ones.
func (t *Table) Heads() []Column {
	return slices.DeleteFunc(slices.Clone(t.Columns), func(c Column) bool { return c.Bracketed })
}

// Words returns a row's text under Heads. A missing value of ours is a dash,
// and a missing published one is empty.
func (t *Table) Words(row Row) (ours, published []string) {
	for i, c := range t.Columns {
		cell := row.Cells[i]
		a, b := number(cell.Ours, c.Decimals), number(cell.Published, c.Decimals)
		switch last := len(ours) - 1; {
		case !c.Bracketed && a == "":
			ours, published = append(ours, "–"), append(published, b)
		case !c.Bracketed:
			ours, published = append(ours, a), append(published, b)
		default:
			ours[last], published[last] = ours[last]+bracket(a), published[last]+bracket(b)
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

func number(x float64, decimals int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	s := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(s, "-0.") == "" {
		return strings.TrimPrefix(s, "-")
	}
	return s
}

// average returns the mean of one table over several seeds.
func average(tables []*Table) *Table {
	mean := *tables[0]
	mean.Rows = nil
	for r, row := range tables[0].Rows {
		cells := slices.Clone(row.Cells)
		for c := range cells {
			values := make([]float64, len(tables))
			for seed, t := range tables {
				values[seed] = t.Rows[r].Cells[c].Ours
			}
			cells[c].Ours, cells[c].SeedSD = stat.MeanStdDev(values, nil)
		}
		mean.Add(row.Name, cells...)
	}
	return &mean
}

// WriteCSV writes the tables as one, with a line for each cell.
func WriteCSV(w io.Writer, tables []*Table) error {
	lines := [][]string{{"table", "row", "column", "unit", "ours", "sd_over_seeds", "published"}}
	for _, t := range tables {
		for _, row := range t.Rows {
			for i, c := range row.Cells {
				lines = append(lines, []string{
					t.Name, row.Name, t.Columns[i].Name, t.Columns[i].Unit,
					number(c.Ours, 4), number(c.SeedSD, 4), number(c.Published, 4),
				})
			}
		}
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// WriteMarkdown writes the tables for people, with aligned columns and each
// published value in square brackets.
func WriteMarkdown(w io.Writer, tables []*Table) error {
	out := tabwriter.NewWriter(w, 0, 0, 1, ' ', 0)
	line := func(cells []string) { fmt.Fprintf(out, "| %s\t|\n", strings.Join(cells, "\t| ")) }
	fmt.Fprintln(out, "Ours, then [published].")
	for _, t := range tables {
		fmt.Fprintf(out, "\n**%s**\n\n", t.Title)
		heads := []string{""}
		for _, c := range t.Heads() {
			heads = append(heads, strings.TrimSuffix(c.Name+", "+c.Unit, ", "))
		}
		line(heads)
		line(slices.Repeat([]string{"---"}, len(heads)))
		for _, row := range t.Rows {
			ours, published := t.Words(row)
			for i, p := range published {
				if p != "" {
					ours[i] += " [" + p + "]"
				}
			}
			line(append([]string{row.Name}, ours...))
		}
	}
	return out.Flush()
}
