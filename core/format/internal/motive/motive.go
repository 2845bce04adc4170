// Package motive reads the CSV export of OptiTrack Motive.
package motive

import (
	"errors"
	"slices"
	"strings"

	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/sheet"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/textfile"
)

// Starts reports whether the current row is Motive's row of keys and values.
func Starts(s *textfile.Scanner) bool {
	return len(s.Cells()) > 3 && has(s, "formatversion", "captureframerate", "exportframerate")
}

func has(s *textfile.Scanner, words ...string) bool {
	return slices.ContainsFunc(s.Cells(), func(cell string) bool { return sheet.Is(cell, words...) })
}

// Decode reads from the row at which Starts is true.
func Decode(s *textfile.Scanner) (*raw.File, error) {
	f := &raw.File{Format: "Motive CSV", UsualUp: trial.YUp}
	fields := map[string]string{}
	for i, cell := range s.Cells() { // a deleted column may have moved a key to an odd place
		fields[sheet.Key(cell)] = s.Cell(i + 1)
		if i%2 == 0 {
			f.Field(cell, s.Cell(i+1))
		}
	}
	f.Unit = strings.Clone(fields["lengthunits"])
	if f.Rate = sheet.Rate(fields["exportframerate"]); f.Rate == 0 {
		f.Rate = sheet.Rate(fields["captureframerate"])
	}
	var above [][]string // type, name, perhaps identifier and parent, quantity
	atAxes := func() bool { return has(s, "x") && has(s, "y") && has(s, "z") && !has(s, "name") }
	for s.Scan() && !atAxes() && len(above) < sheet.HeadRows {
		if above != nil || has(s, "marker", "rigidbody", "rigidbodymarker", "bone", "bonemarker") {
			above = append(above, s.Cells())
		}
	}
	if len(above) < 3 || !atAxes() {
		return nil, errors.New("the Motive header is incomplete: it needs the rows of types, names, quantities and axes")
	}
	sh := &sheet.Sheet{Frame: sheet.None, Time: sheet.None, Width: max(len(s.Cells()), len(above[0]))}
	for i, heading := range s.Cells() {
		name, unit, _ := strings.Cut(strings.ToLower(heading), "(")
		sh.TakeClock(i, name, strings.TrimSuffix(unit, ")"))
	}
	triples := slices.DeleteFunc(sheet.Triples(above[1], s.Cells()), func(c sheet.Column) bool { return mixed(above, c) })
	sheet.WarnOfStrays(f, s.Cells(), triples)
	sh.Columns = markers(f, above[0], triples, above[len(above)-1])
	s.Scan()
	if err := sh.Read(s, f); err != nil {
		return nil, err
	}
	sheet.CheckCount(f, "Total Exported Frames", fields["totalexportedframes"])
	return f, nil
}

// mixed reports whether a triple's columns differ in type, name or quantity.
func mixed(above [][]string, c sheet.Column) bool {
	return slices.ContainsFunc([][]string{above[0], above[1], above[len(above)-1]}, func(row []string) bool {
		return slices.Max(c.XYZ[:]) < len(row) &&
			slices.ContainsFunc(c.XYZ[1:], func(i int) bool { return row[i] != "" && row[i] != row[c.XYZ[0]] })
	})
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
	columns = append(columns, list.Keep(solved, func(c sheet.Column) bool { return !measured[c.Label] })...)
	if bodies {
		f.Warn("Motive's own poses of rigid bodies and bones are left out.")
	}
	return columns
}
