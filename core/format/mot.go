package format

import (
	"fmt"
	"io"
	"strings"

	"solidgait/internal/textfile"
)

// WriteMOT writes an OpenSim motion table. rows[i] holds the columns' values at
// times[i], with angles in degrees. A gap is written as NaN, which OpenSim reads.
func WriteMOT(out io.Writer, name string, columns []string, times []float64, rows [][]float64) error {
	if len(rows) != len(times) {
		return fmt.Errorf("the table has %d rows for %d times", len(rows), len(times))
	}
	for i, row := range rows {
		if len(row) != len(columns) {
			return fmt.Errorf("row %d has %d values for %d columns", i+1, len(row), len(columns))
		}
	}
	w := textfile.NewTabWriter(out)
	// OpenSim takes a line with "=" for a setting, and ends the header at "endheader".
	name = strings.NewReplacer("=", "_", "endheader", "end_header").Replace(name)
	for _, line := range []string{
		name, "version=1", fmt.Sprint("nRows=", len(rows)), fmt.Sprint("nColumns=", len(columns)+1), "inDegrees=yes", "endheader",
	} {
		w.Text(line)
		w.EndRow()
	}
	w.Text("time")
	for _, column := range columns {
		w.Text(strings.Join(strings.Fields(column), "_"))
	}
	w.EndRow()
	for i, row := range rows {
		w.Number(times[i], 8)
		for _, v := range row {
			if v-v == 0 {
				w.Number(v, 8)
			} else {
				w.Text("NaN")
			}
		}
		w.EndRow()
	}
	return w.Flush()
}
