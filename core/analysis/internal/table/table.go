// Package table writes the CSV tables of docs/commands.md.
package table

import (
	"io"

	"solidgait/core/curve"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// Decimals in tables.
const (
	places       = 6
	matrixPlaces = 12
)

func start(w io.Writer, columns ...string) *textfile.Writer {
	table := textfile.NewWriter(w)
	table.Text(columns...)
	table.EndRow()
	return table
}

func startRow(table *textfile.Writer, t *trial.Trial, f int) {
	table.Int(t.FirstFrame + f)
	table.Number(t.Time(f), places)
}

func numbers(table *textfile.Writer, decimals int, values ...float64) {
	for _, v := range values {
		table.Number(v, decimals)
	}
}

// Columns returns the curves' columns after some others.
func Columns(curves curve.Set, first ...string) []string {
	for _, c := range curves {
		first = append(first, c.Column())
	}
	return first
}

// Curves writes a row for each frame and a column for each curve.
func Curves(w io.Writer, t *trial.Trial, curves curve.Set) error {
	table := start(w, Columns(curves, "frame", "time")...)
	for f := range t.Frames {
		startRow(table, t, f)
		for i := range curves {
			table.Number(curves[i].Shown(f), places)
		}
		table.EndRow()
	}
	return table.Flush()
}

// Row is some names followed by some numbers.
type Row struct {
	Names   []string
	Numbers []float64
}

// Rows writes a table that has no row for each frame.
func Rows(w io.Writer, columns []string, rows []Row) error {
	table := start(w, columns...)
	for _, row := range rows {
		table.Text(row.Names...)
		numbers(table, places, row.Numbers...)
		table.EndRow()
	}
	return table.Flush()
}
