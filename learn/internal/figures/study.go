package figures

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"gonum.org/v1/gonum/stat"

	"solidgait/internal/list"
)

// Study is a paper's experiment with the paper's own settings.
type Study struct {
	Tables   []*Table
	Figures  []*Figure
	StandIns []string // phrases: what takes the place of the paper's unpublished inputs
}

// Average replaces each of our values by its mean over the same study on
// several seeds, given as the tables of each.
func (s *Study) Average(seeds [][]*Table) {
	for t, table := range s.Tables {
		for r, row := range table.Rows {
			for c := range row.Cells {
				values := list.Map(seeds, func(tables []*Table) float64 { return tables[t].Rows[r].Cells[c].Ours })
				row.Cells[c].Ours, row.Cells[c].SeedSD = stat.MeanStdDev(values, nil)
			}
		}
	}
}

// WriteCSV writes the tables as one, with a line for each cell.
func (s *Study) WriteCSV(w io.Writer) error {
	lines := [][]string{{"table", "row", "column", "unit", "ours", "sd_over_seeds", "published"}}
	for _, t := range s.Tables {
		for _, row := range t.Rows {
			for i, c := range row.Cells {
				lines = append(lines, []string{
					t.Name, row.Name, t.Columns[i].Name, t.Columns[i].Unit,
					Number(c.Ours, 4), Number(c.SeedSD, 4), Number(c.Published, 4),
				})
			}
		}
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// WriteMarkdown writes the tables for people, with aligned columns and each
// published value in square brackets.
func (s *Study) WriteMarkdown(w io.Writer) error {
	out := tabwriter.NewWriter(w, 0, 0, 1, ' ', 0)
	line := func(cells []string) { fmt.Fprintf(out, "| %s\t|\n", strings.Join(cells, "\t| ")) }
	fmt.Fprintln(out, "Ours, then [published].")
	for _, t := range s.Tables {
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
