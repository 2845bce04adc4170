package textfile

import (
	"bufio"
	"io"
	"math"
	"strings"
)

// Writer writes a table cell by cell. Flush reports the first error.
type Writer struct {
	w         *bufio.Writer
	delimiter byte
	inRow     bool
	digits    []byte
}

// NewWriter returns a Writer of comma-separated values.
func NewWriter(w io.Writer) *Writer { return &Writer{w: bufio.NewWriter(w), delimiter: ','} }

// NewTabWriter returns a Writer of tab-separated values. Their readers know no
// quotes, so tabs and line ends within a cell become spaces.
func NewTabWriter(w io.Writer) *Writer { return &Writer{w: bufio.NewWriter(w), delimiter: '\t'} }

var oneLine = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ")

// Text adds cells of text. One that a spreadsheet would run as a formula gets a
// leading apostrophe, which Scanner removes again.
func (w *Writer) Text(cells ...string) {
	for _, cell := range cells {
		if isFormula(cell) {
			cell = "'" + cell
		}
		if w.delimiter == '\t' {
			cell = oneLine.Replace(cell)
		}
		if strings.HasPrefix(cell, `"`) || w.delimiter == ',' && strings.ContainsAny(cell, "\",;\t\r\n") {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		w.next()
		_, _ = w.w.WriteString(cell)
	}
}

// Number adds a number with so many decimals, or with as many as it needs if
// decimals is −1. NaN and infinities leave the cell empty.
func (w *Writer) Number(v float64, decimals int) {
	w.next()
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return
	}
	w.digits = appendFixed(w.digits[:0], v, decimals)
	_, _ = w.w.Write(w.digits)
}

// Int adds a whole number.
func (w *Writer) Int(v int) { w.Number(float64(v), 0) }

// EndRow ends the row.
func (w *Writer) EndRow() {
	_ = w.w.WriteByte('\n')
	w.inRow = false
}

// Flush writes what is buffered and returns the first error met.
func (w *Writer) Flush() error { return w.w.Flush() }

func (w *Writer) next() {
	if w.inRow {
		_ = w.w.WriteByte(w.delimiter)
	}
	w.inRow = true
}

// isFormula looks past apostrophes too, so that guarding can always be undone.
func isFormula(cell string) bool {
	cell = strings.TrimLeft(cell, "' \n")
	return cell != "" && strings.IndexByte("=+-@\t\r", cell[0]) >= 0
}

func unguard(cell string) string {
	if strings.HasPrefix(cell, "'") && isFormula(cell) {
		return cell[1:]
	}
	return cell
}
