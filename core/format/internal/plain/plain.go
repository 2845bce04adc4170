// Package plain reads and writes marker tables with a header such as
// frame,time,LASI_x,LASI_y,LASI_z.
package plain

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"solidgait/core/format/internal/label"
	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/sheet"
	"solidgait/core/format/internal/space"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
	"solidgait/internal/prose"
	"solidgait/internal/textfile"
)

var (
	unitSuffix = lazy.MustCompile(`(?i)^(.*?)\s*(?:[(\[]\s*([\pL°./]*)\s*[)\]]|[_ ](mm|cm|m|ms|s))$`)
	axisLast   = lazy.MustCompile(`(?is)^(.+)[_.: -]([xyz])$`)
	axisJoined = lazy.MustCompile(`(?i)^(..+)([xyz])$`)
	axisFirst  = lazy.MustCompile(`(?i)^([xyz])(?:[_.: -](.+)|(\d+))$`)

	// Motek's D-Flow heads a marker LASI.PosX, and has other quantities beside it.
	streamed     = lazy.MustCompile(`(?i)^(.+)\.(pos|rot|for|mom|cop)([xyz])$`)
	positionWord = lazy.MustCompile(`(?i)^(.+)[_.: -]pos(?:ition)?$`)
)

func splitUnit(heading string) (name, unit string) {
	if m := unitSuffix().FindStringSubmatch(heading); m != nil {
		return m[1], strings.ToLower(m[2] + m[3])
	}
	return heading, ""
}

// splitAxis reads LASI_x, LASI X, x_LASI, LASIx, LASI.PosX and X1. axis is −1 for others.
func splitAxis(heading string) (name string, axis int) {
	if m := streamed().FindStringSubmatch(heading); m != nil {
		if !sheet.Is(m[2], "pos") {
			return "", sheet.None
		}
		return m[1], sheet.Axis(m[3])
	}
	if m := axisLast().FindStringSubmatch(heading); m != nil {
		return strings.TrimSpace(m[1]), sheet.Axis(m[2])
	}
	if m := axisFirst().FindStringSubmatch(heading); m != nil {
		return m[2] + m[3], sheet.Axis(m[1])
	}
	if m := axisJoined().FindStringSubmatch(heading); m != nil {
		return m[1], sheet.Axis(m[2])
	}
	return "", -1
}

// Header is what a row of headings says about the columns below it.
type Header struct {
	sheet.Sheet
	unit    string
	unused  []string
	problem error
}

// ParseHeader finds the frame, the time and each point's X, Y and Z, in any order.
func ParseHeader(headings []string) *Header {
	h := &Header{Sheet: sheet.Sheet{Frame: sheet.None, Time: sheet.None, Width: len(headings)}}
	latest := map[string]int{}
	for column, heading := range headings {
		heading, unit := splitUnit(heading)
		name, axis := splitAxis(heading)
		if h.TakeClock(column, heading, unit) || heading == "" {
			continue
		}
		if axis < 0 {
			h.unused = append(h.unused, heading)
			continue
		}
		key := strings.ToLower(name)
		if i, ok := latest[key]; !ok || h.Columns[i].XYZ[axis] != sheet.None {
			latest[key] = len(h.Columns)
			h.Columns = append(h.Columns, sheet.Column{Point: raw.Point{Label: name}, XYZ: [3]int{sheet.None, sheet.None, sheet.None}})
		}
		c := &h.Columns[latest[key]]
		c.XYZ[axis] = column
		h.noteUnit(c, unit)
	}
	h.Columns = slices.DeleteFunc(h.Columns, func(c sheet.Column) bool {
		lacking := slices.Contains(c.XYZ[:], sheet.None)
		if lacking {
			h.unused = append(h.unused, headings[slices.Max(c.XYZ[:])])
		}
		return lacking
	})
	h.dropPositionWord()
	return h
}

// dropPositionWord takes "Pos" or "Position" off labels that all end in it.
func (h *Header) dropPositionWord() {
	if len(h.Columns) < 2 || slices.ContainsFunc(h.Columns, func(c sheet.Column) bool { return !positionWord.MatchString(c.Label) }) {
		return
	}
	for i, c := range h.Columns {
		h.Columns[i].Label = positionWord().FindStringSubmatch(c.Label)[1]
	}
}

func (h *Header) noteUnit(c *sheet.Column, unit string) {
	switch {
	case unit == "":
	case space.Length(unit) == 0:
		c.Kind, c.Unit = label.OutputByUnit(unit), strings.Clone(unit)
	case h.unit != "" && space.Length(h.unit) != space.Length(unit):
		h.problem = fmt.Errorf("the columns mix the units %s and %s", h.unit, unit)
	default:
		h.unit = strings.Clone(unit)
	}
}

// header reads the current row, joined to the next if that holds the X, Y and Z.
func header(s *textfile.Scanner) *Header {
	headings := s.Cells()
	ahead := *s
	ahead.Scan()
	if columns := sheet.Triples(headings, ahead.Cells()); len(columns) > 0 && columns[0].Label != "" {
		*s = ahead
		above := headings
		headings = slices.Clone(s.Cells())
		for i := range min(len(above), len(headings)) {
			if headings[i] == "" {
				headings[i] = above[i]
			}
		}
		for _, c := range columns {
			for _, i := range c.XYZ {
				headings[i] = c.Label + "_" + headings[i]
			}
		}
	}
	return ParseHeader(headings)
}

// Starts reports whether the current row heads a table of markers. Tables of
// angles, poses and forces have a few triples too, but mostly other columns.
func Starts(s *textfile.Scanner) bool {
	if sheet.IsNumber(s, 0) || slices.ContainsFunc(s.Cells(), func(c string) bool { return sheet.Is(c, "lhipflexion", "rhipflexion", "groundforcevx") }) {
		return false
	}
	ahead := *s
	h := header(&ahead)
	mostlyPoints := 3*len(h.Columns) >= len(h.unused) || slices.ContainsFunc(s.Cells(), streamed.MatchString)
	return mostlyPoints && slices.ContainsFunc(h.Columns, func(c sheet.Column) bool {
		kind, _ := label.Output(c.Label)
		return kind+c.Kind == ""
	})
}

// Decode reads from the row at which Starts is true.
func Decode(s *textfile.Scanner) (*raw.File, error) {
	line := s.Line()
	h := header(s)
	if s.Scan() {
		h.unitRow(s)
	}
	if h.problem != nil {
		return nil, fmt.Errorf("line %d: %w", line, h.problem)
	}
	f := &raw.File{Format: "Marker table", Unit: h.unit}
	if len(h.unused) > 0 {
		f.Warn("Columns that are not a marker's X, Y and Z are left out: %s.", prose.Few(h.unused))
	}
	return f, h.Read(s, f)
}

// unitRow reads and passes a row of units below the header, if there is one.
func (h *Header) unitRow(s *textfile.Scanner) {
	if !slices.ContainsFunc(h.Columns, func(c sheet.Column) bool { return space.Length(s.Cell(c.XYZ[0])) > 0 }) {
		return
	}
	for i := range h.Columns {
		h.noteUnit(&h.Columns[i], s.Cell(h.Columns[i].XYZ[0]))
	}
	if sheet.Is(s.Cell(h.Time), "ms") {
		h.TimeUnit = 0.001
	}
	s.Scan()
}

// Encode writes the markers in mm.
func Encode(out io.Writer, t *trial.Trial) error {
	w := textfile.NewWriter(out)
	w.Text("frame", "time")
	for _, m := range t.Markers {
		w.Text(m.Label+"_x", m.Label+"_y", m.Label+"_z")
	}
	w.EndRow()
	return sheet.WriteFrames(w, t, false)
}
