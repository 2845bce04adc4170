// Package motive reads the CSV export of OptiTrack Motive.
package motive

import (
	"errors"
	"strings"

	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/sheet"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// Starts reports whether the current row is Motive's row of keys and values.
func Starts(s *textfile.Scanner) bool {
	return sheet.Is(s.Cell(0), "formatversion") && len(s.Cells()) > 3
}

// Decode reads from the row at which Starts is true.
func Decode(s *textfile.Scanner) (*raw.File, error) {
	f := &raw.File{Format: "Motive CSV", UsualUp: trial.YUp}
	fields := map[string]string{}
	for i := 0; i < len(s.Cells()); i += 2 {
		fields[sheet.Key(s.Cell(i))] = s.Cell(i + 1)
		f.Field(s.Cell(i), s.Cell(i+1))
	}
	f.Unit = strings.Clone(fields["lengthunits"])
	if f.Rate = sheet.Rate(fields["exportframerate"]); f.Rate == 0 {
		f.Rate = sheet.Rate(fields["captureframerate"])
	}
	var above [][]string // type, name, perhaps identifier and parent, quantity
	for s.Scan() && !sheet.Is(s.Cell(0), "frame") && len(above) < sheet.HeadRows {
		if above != nil || sheet.Is(s.Cell(2), "marker", "rigidbody", "rigidbodymarker", "bone", "bonemarker") {
			above = append(above, s.Cells())
		}
	}
	if len(above) < 3 || !sheet.Is(s.Cell(0), "frame") {
		return nil, errors.New("the Motive header is incomplete: it needs the rows of types, names, quantities and axes")
	}
	sh := &sheet.Sheet{Frame: 0, Time: 1, Width: max(len(s.Cells()), len(above[0]))}
	sh.Columns = markers(f, above[0], sheet.Triples(above[1], s.Cells()), above[len(above)-1])
	s.Scan()
	if err := sh.Read(s, f); err != nil {
		return nil, err
	}
	sheet.CheckCount(f, "Total Exported Frames", fields["totalexportedframes"])
	return f, nil
}

// markers picks the measured positions. Motive also exports where each solved
// body expects its markers; those stand in, as virtual, only for markers that
// were not exported themselves.
func markers(f *raw.File, types []string, triples []sheet.Column, quantities []string) (columns []sheet.Column) {
	var solved []sheet.Column
	measured, bodies := map[string]bool{}, false
	for _, c := range triples {
		switch x := c.XYZ[0]; {
		case x >= min(len(types), len(quantities)) || !sheet.Is(quantities[x], "position"):
		case sheet.Is(types[x], "marker"):
			columns, measured[c.Label] = append(columns, c), true
		case sheet.Is(types[x], "rigidbodymarker", "bonemarker"):
			c.Virtual = true
			solved = append(solved, c)
		default:
			bodies = true
		}
	}
	for _, c := range solved {
		if !measured[c.Label] {
			columns = append(columns, c)
		}
	}
	if bodies {
		f.Warn("Motive's own poses of rigid bodies and bones are left out.")
	}
	return columns
}
