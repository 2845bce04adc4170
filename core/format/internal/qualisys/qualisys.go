// Package qualisys reads the 3D TSV export of Qualisys Track Manager, described
// in its manual under "Motion data (.tsv)".
package qualisys

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format/internal/label"
	"solidgait/core/format/internal/plain"
	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/sheet"
	"solidgait/core/geom"
	"solidgait/internal/prose"
	"solidgait/internal/textfile"
)

// Starts reports whether the current row begins a Qualisys header.
func Starts(s *textfile.Scanner) bool {
	return len(s.Cells()) > 1 && sheet.Is(s.Cell(0), "noofframes", "noofcameras", "noofmarkers", "markernames")
}

// HasMarkers tells a 3D export from the 2D and 6D ones that lie beside it.
func HasMarkers(s *textfile.Scanner) bool {
	for ahead := *s; !sheet.Is(ahead.Cell(0), "markernames"); {
		if !ahead.Scan() || sheet.IsNumber(&ahead, 0) {
			return false
		}
	}
	return true
}

// Decode reads from the row at which Starts is true.
func Decode(s *textfile.Scanner) (*raw.File, error) {
	f := &raw.File{Format: "Qualisys TSV", Unit: "mm"}
	fields, headings, err := readHeader(s, f)
	if err != nil {
		return nil, err
	}
	first := func(key string) string { return strings.Join(fields[key][:min(len(fields[key]), 1)], "") }
	names := fields["markernames"]
	if len(names) == 0 {
		return nil, raw.Unsupported("this Qualisys export has no MARKER_NAMES; export the 3D data with its header")
	}
	f.Rate = sheet.Rate(first("frequency"))
	sh, err := findColumns(s, f, names, headings)
	if err != nil {
		return nil, err
	}
	for i, kind := range fields["trajectorytypes"] {
		if i >= len(names) || !sheet.Is(kind, "virtual") {
			continue
		}
		if k := slices.IndexFunc(sh.Columns, func(c sheet.Column) bool { return c.Label == names[i] && !c.Virtual }); k >= 0 {
			sh.Columns[k].Virtual = true
		}
	}
	if err := sh.Read(s, f); err != nil {
		return nil, err
	}
	for _, p := range f.Points {
		for i := range p.Pos {
			if p.Pos[i] == (r3.Vec{}) { // the export's default for a hidden marker
				p.Pos[i] = geom.Gap()
			}
		}
	}
	sheet.CheckCount(f, "NO_OF_FRAMES", first("noofframes"))
	return f, nil
}

// readHeader stops at the first row of numbers.
func readHeader(s *textfile.Scanner, f *raw.File) (fields map[string][]string, headings []string, err error) {
	fields = map[string][]string{}
	for more := true; more; more = s.Scan() {
		if _, err := s.Number(0); err == nil {
			break
		}
		switch key := sheet.Key(s.Cell(0)); {
		case key == "event":
			time, err := s.Number(3)
			if err != nil {
				return nil, nil, err
			}
			f.AddEvent(raw.Event{Event: label.Event(strings.Clone(s.Cell(1)), "", time)})
		case fields["markernames"] != nil && key != "trajectorytypes":
			if headings != nil || len(plain.ParseHeader(s.Cells()).Columns) == 0 {
				_, err := s.Number(0)
				return nil, nil, err
			}
			headings = s.Cells()
		default:
			fields[key] = s.Cells()[1:]
			f.Field(s.Cell(0), fields[key]...)
		}
	}
	return fields, headings, nil
}

// findColumns goes by the optional row of headings, or else by the width of the
// rows, which start with a frame number and a time or with neither.
func findColumns(s *textfile.Scanner, f *raw.File, names, headings []string) (*sheet.Sheet, error) {
	if headings != nil {
		h := plain.ParseHeader(headings)
		matchNames(f, h.Columns, names)
		return &h.Sheet, nil
	}
	widths := []int{len(s.Cells())}
	for ahead := *s; len(widths) < sheet.HeadRows && ahead.Scan(); {
		widths = append(widths, len(ahead.Cells()))
	}
	slices.Sort(widths)
	width := widths[len(widths)/2]
	lead := width % 3 // the last markers may be blank
	if lead == 1 || width > 3*len(names)+2 {
		return nil, fmt.Errorf("line %d has %d cells, which does not fit %d markers; export with the column header", s.Line(), width, len(names))
	}
	sh := &sheet.Sheet{Frame: sheet.None, Time: sheet.None, Width: lead + 3*len(names), Unheaded: true}
	if lead == 2 {
		sh.Frame, sh.Time = 0, 1
	}
	for i, name := range names {
		sh.Columns = append(sh.Columns, sheet.Column{Point: raw.Point{Label: name}, XYZ: sheet.At(lead + 3*i)})
	}
	return sh, nil
}

// matchNames compares the headings with MARKER_NAMES. The headings win, since
// they move with their columns; one that is only a number counts in the list.
func matchNames(f *raw.File, columns []sheet.Column, names []string) {
	place := map[string][]int{}
	for i, name := range names {
		place[sheet.Key(name)] = append(place[sheet.Key(name)], i)
	}
	absent, previous := slices.Clone(names), 0
	var differing []string
	for i := range columns {
		c := &columns[i]
		if n, err := strconv.Atoi(c.Label); err == nil && place[c.Label] == nil && n >= 1 && n <= len(names) {
			c.Label = names[n-1]
		}
		key := sheet.Key(c.Label)
		if len(place[key]) == 0 {
			differing = append(differing, c.Label)
			continue
		}
		k := place[key][0]
		if k < previous {
			differing = append(differing, names[k])
		}
		c.Label, absent[k], place[key], previous = names[k], "", place[key][1:], k
	}
	if len(differing) > 0 {
		f.Doubt("The column headings and MARKER_NAMES disagree at %s. The headings are used; check the labels.", prose.Few(differing))
	}
	if absent = slices.DeleteFunc(absent, func(name string) bool { return name == "" }); len(absent) > 0 {
		f.Warn("Markers in MARKER_NAMES without columns for X, Y and Z are left out: %s.", prose.Few(absent))
	}
}
