// Package trc reads and writes the Track Row Column files of Motion Analysis
// and OpenSim.
package trc

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/sheet"
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// simulatedNote follows the file's name in the first line, which readers ignore.
const simulatedNote = " (simulated)"

// Starts reports whether the current row begins a TRC header.
func Starts(s *textfile.Scanner) bool {
	key := sheet.Key(s.Cell(0))
	return strings.HasPrefix(key, "pathfiletype") || strings.HasPrefix(key, "datarate") && strings.Contains(sheet.Key(strings.Join(s.Cells(), "")), "nummarkers")
}

var errCut = errors.New("the TRC file is cut off in its header")

// Decode reads from the row at which Starts is true.
func Decode(s *textfile.Scanner) (*raw.File, error) {
	f := &raw.File{Format: "TRC"}
	if strings.HasPrefix(sheet.Key(s.Cell(0)), "pathfiletype") {
		f.Field("PathFileType", s.Cells()[1:]...)
		f.Simulated = strings.HasSuffix(strings.Join(s.Cells(), " "), simulatedNote)
		s.Scan()
	}
	fields, err := readFields(s, f)
	if err != nil {
		return nil, err
	}
	f.Unit = strings.Clone(fields["units"])
	for _, key := range []string{"origdatarate", "camerarate", "datarate"} {
		if rate := sheet.Rate(fields[key]); rate > 0 {
			f.Rate = rate
		}
	}
	sh, err := readLabels(s)
	if err != nil {
		return nil, err
	}
	if err := sh.Read(s, f); err != nil {
		return nil, err
	}
	sheet.CheckCount(f, "NumFrames", fields["numframes"])
	if n, err := strconv.Atoi(fields["nummarkers"]); err == nil && n != len(f.Points) {
		f.Doubt("NumMarkers is %d, but %d markers are labelled.", n, len(f.Points))
	}
	return f, nil
}

// readFields reads a row of keys and a row of values, and moves on.
func readFields(s *textfile.Scanner, f *raw.File) (map[string]string, error) {
	keys := s.Cells()
	if !s.Scan() {
		return nil, errCut
	}
	values := s.Cells()
	if !s.Scan() {
		return nil, errCut
	}
	// Spaces for tabs, or doubled tabs, leave the words in order all the same.
	if k, v := words(keys), words(values); len(k) == len(v) || len(keys) == 1 || len(values) == 1 {
		keys, values = k, v
	}
	fields := map[string]string{}
	for i, key := range keys[:min(len(keys), len(values))] {
		if key != "" {
			fields[sheet.Key(key)] = values[i]
			f.Field(key, values[i])
		}
	}
	return fields, nil
}

func words(cells []string) []string { return strings.Fields(strings.Join(cells, " ")) }

// Encode writes the markers in mm. name goes in the first line.
func Encode(out io.Writer, t *trial.Trial, name string) error {
	w := textfile.NewTabWriter(out)
	if t.Simulated {
		name += simulatedNote
	}
	rate, frames := strconv.FormatFloat(t.Rate, 'f', -1, 64), strconv.Itoa(t.Frames)
	labels, axes := []string{"Frame#", "Time"}, []string{"", ""}
	for i, m := range t.Markers {
		n := strconv.Itoa(i + 1)
		labels, axes = append(labels, m.Label, "", ""), append(axes, "X"+n, "Y"+n, "Z"+n)
	}
	for _, row := range [][]string{
		{"PathFileType", "4", "(X/Y/Z)", name},
		{"DataRate", "CameraRate", "NumFrames", "NumMarkers", "Units", "OrigDataRate", "OrigDataStartFrame", "OrigNumFrames"},
		{rate, rate, frames, strconv.Itoa(len(t.Markers)), "mm", rate, strconv.Itoa(max(t.FirstFrame, 0)), frames},
		labels, axes, nil,
	} {
		w.Text(row...)
		w.EndRow()
	}
	// OpenSim does not count an empty last cell unless a tab follows it. Its own
	// rows all end in one, so ours all do if any needs it.
	n := len(t.Markers)
	return sheet.WriteFrames(w, t, n > 0 && slices.ContainsFunc(t.Markers[n-1].Pos, geom.IsGap))
}
