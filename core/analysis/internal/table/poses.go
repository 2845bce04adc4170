package table

import (
	"fmt"
	"io"
	"math"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// Poses writes each segment's pose per frame, from local to laboratory
// coordinates in the file's own axes.
func Poses(w io.Writer, t *trial.Trial, rig *model.Rig, tracks []pose.Track) error {
	table := start(w, strings.Split("frame,time,segment,r11,r12,r13,r21,r22,r23,r31,r32,r33,tx,ty,tz,rms_mm", ",")...)
	toFile := geom.Pose{R: t.Space.ToFile()}
	for f := range t.Frames {
		for i, seg := range rig.Segments {
			p, residual := geom.GapPose(), math.NaN()
			if track := &tracks[i]; track.Poses != nil && !track.Poses[f].IsGap() {
				p, residual = toFile.Mul(seg.Reported(track.Poses[f])), track.RMS[f]
			}
			if seg.Part == model.Free {
				p = p.Mul(toFile.Inverse()) // its local axes are the file's too
			}
			startRow(table, t, f)
			table.Text(seg.Name)
			m := p.R
			numbers(table, matrixPlaces, m.X.X, m.Y.X, m.Z.X, m.X.Y, m.Y.Y, m.Z.Y, m.X.Z, m.Y.Z, m.Z.Z)
			numbers(table, places, p.T.X, p.T.Y, p.T.Z, residual)
			table.EndRow()
		}
	}
	return table.Flush()
}

// Screws writes each segment's screw axis from one frame index to another, in
// the file's own axes.
func Screws(w io.Writer, t *trial.Trial, rig *model.Rig, tracks []pose.Track, from, to int) error {
	if min(from, to) < 0 || max(from, to) >= t.Frames {
		return fmt.Errorf("%s has only %d frames", t.Name, t.Frames)
	}
	table := start(w, "segment", "angle_deg", "slide_mm", "axis_x", "axis_y", "axis_z", "point_x", "point_y", "point_z")
	toFile := geom.Pose{R: t.Space.ToFile()}
	for i, track := range tracks {
		first, second := geom.GapPose(), geom.GapPose()
		if track.Poses != nil {
			first, second = toFile.Mul(track.Poses[from]), toFile.Mul(track.Poses[to])
		}
		s := geom.ScrewBetween(first, second)
		table.Text(rig.Segments[i].Name)
		numbers(table, places, s.Angle/geom.Degree, s.Slide)
		numbers(table, matrixPlaces, s.Axis.X, s.Axis.Y, s.Axis.Z)
		numbers(table, places, s.Point.X, s.Point.Y, s.Point.Z)
		table.EndRow()
	}
	return table.Flush()
}
