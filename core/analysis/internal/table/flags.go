package table

import (
	"io"
	"math"
	"slices"

	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

// flag is one row of the flags table.
type flag struct {
	frame                 int
	level                 quality.Level
	kind, segment, marker string
	size                  float64
}

func flags(rig *model.Rig, tracks []pose.Track, findings []quality.Finding) []flag {
	var rows []flag
	for _, f := range findings {
		markers := f.Markers
		if len(markers) == 0 {
			markers = []string{""}
		}
		for k, label := range markers {
			segment := f.Segment
			if i := slices.IndexFunc(rig.Segments, func(s *model.Segment) bool { return s.Tracks(label) }); k > 0 && i >= 0 {
				segment = rig.Segments[i].Name
			}
			for frame := f.Span.First; frame <= f.Span.Last; frame++ {
				rows = append(rows, flag{frame, f.Level, f.Kind.String(), segment, label, f.SizeAt(frame)})
			}
		}
	}
	for i, track := range tracks {
		for _, failure := range track.Failures {
			rows = append(rows, flag{failure.Frame, quality.Gap, "unsolved", rig.Segments[i].Name, "", math.NaN()})
		}
	}
	slices.SortStableFunc(rows, func(a, b flag) int { return a.frame - b.frame })
	return rows
}

// Flags writes a row for each frame and marker of the findings, and for each
// frame that the estimator gave up.
func Flags(w io.Writer, t *trial.Trial, rig *model.Rig, tracks []pose.Track, findings []quality.Finding) error {
	table := start(w, "frame", "time", "level", "kind", "segment", "marker", "size_mm")
	for _, row := range flags(rig, tracks, findings) {
		startRow(table, t, row.frame)
		table.Text(row.level.String(), row.kind, row.segment, row.marker)
		table.Number(row.size, places)
		table.EndRow()
	}
	return table.Flush()
}
