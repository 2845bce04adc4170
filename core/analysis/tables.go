package analysis

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"solidgait/core/format"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/internal/textfile"
)

// Decimals in tables.
const (
	places       = 6
	matrixPlaces = 12
)

var errNoJoints = errors.New("free segments have no joints, so they give no angles; use a marker set")

// hasAngles returns why the result has no joint angles, or nil.
func (r *Result) hasAngles() error {
	if r.Problem == nil && r.Model.Set == nil {
		return errNoJoints
	}
	return r.Err()
}

// eachAngle visits the angles in the order of the tables: the 18, then the
// pelvis and foot progression.
func eachAngle(visit func(side trial.Side, angle model.Angle)) {
	for _, group := range [][2]model.Angle{{0, model.JointAngles}, {model.JointAngles, model.AllAngles}} {
		for _, side := range trial.Sides {
			for a := group[0]; a < group[1]; a++ {
				visit(side, a)
			}
		}
	}
}

// eachJoint visits the joints that can be displaced, with their three columns.
func eachJoint(visit func(joint multibody.Joint, side trial.Side, columns []string)) {
	for _, side := range trial.Sides {
		for _, joint := range []multibody.Joint{multibody.Knee, multibody.Ankle} {
			name := prose.Sided(side, joint.String())
			visit(joint, side, []string{name + "_lateral_mm", name + "_anterior_mm", name + "_proximal_mm"})
		}
	}
}

func (r *Result) startRow(table *textfile.Writer, f int) {
	table.Int(r.Trial.FirstFrame + f)
	table.Number(r.Trial.Time(f), places)
}

func numbers(table *textfile.Writer, decimals int, values ...float64) {
	for _, v := range values {
		table.Number(v, decimals)
	}
}

// WriteAngles writes the angles per frame as CSV, in degrees. Joint
// displacements follow them if the estimator models joints.
func (r *Result) WriteAngles(w io.Writer) error {
	if err := r.hasAngles(); err != nil {
		return err
	}
	table := textfile.NewWriter(w)
	table.Text("frame", "time")
	eachAngle(func(side trial.Side, a model.Angle) { table.Text(a.Column(side)) })
	var joints [][]pose.Displacement
	if slices.ContainsFunc(r.Solution.Estimate.Tracks, func(t pose.Track) bool { return t.Displacement != nil }) {
		eachJoint(func(joint multibody.Joint, side trial.Side, columns []string) {
			table.Text(columns...)
			joints = append(joints, r.Solution.Displacement(r.Rig, joint, side))
		})
	}
	table.EndRow()
	for f := range r.Trial.Frames {
		r.startRow(table, f)
		eachAngle(func(side trial.Side, a model.Angle) {
			table.Number(r.Solution.Angles.Of(side, a)[f]/geom.Degree, places)
		})
		for _, joint := range joints {
			if joint == nil {
				table.Text("", "", "")
			} else {
				numbers(table, places, joint[f].Lateral, joint[f].Anterior, joint[f].Proximal)
			}
		}
		table.EndRow()
	}
	return table.Flush()
}

// WriteMOT writes the angles as an OpenSim table, under the names of WriteAngles.
func (r *Result) WriteMOT(w io.Writer) error {
	if err := r.hasAngles(); err != nil {
		return err
	}
	var columns []string
	times, rows := make([]float64, r.Trial.Frames), make([][]float64, r.Trial.Frames)
	eachAngle(func(side trial.Side, a model.Angle) {
		columns = append(columns, a.Column(side))
		for f, v := range r.Solution.Angles.Of(side, a) {
			times[f], rows[f] = r.Trial.Time(f), append(rows[f], v/geom.Degree)
		}
	})
	return format.WriteMOT(w, "joint angles", columns, times, rows)
}

// WriteScrews writes each segment's screw axis from one frame index to another
// as CSV, in the file's own axes; see geom.Screw.
func (r *Result) WriteScrews(w io.Writer, from, to int) error {
	if err := r.Err(); err != nil {
		return err
	}
	if min(from, to) < 0 || max(from, to) >= r.Trial.Frames {
		return fmt.Errorf("%s has only %d frames", r.Trial.Name, r.Trial.Frames)
	}
	table := textfile.NewWriter(w)
	table.Text("segment", "angle_deg", "slide_mm", "axis_x", "axis_y", "axis_z", "point_x", "point_y", "point_z")
	table.EndRow()
	toFile := geom.Pose{R: r.Trial.Space.ToFile()}
	for i, track := range r.Solution.Estimate.Tracks {
		first, second := geom.GapPose(), geom.GapPose()
		if track.Poses != nil {
			first, second = toFile.Mul(track.Poses[from]), toFile.Mul(track.Poses[to])
		}
		s := geom.ScrewBetween(first, second)
		table.Text(r.Rig.Segments[i].Name)
		numbers(table, places, s.Angle/geom.Degree, s.Slide)
		numbers(table, matrixPlaces, s.Axis.X, s.Axis.Y, s.Axis.Z)
		numbers(table, places, s.Point.X, s.Point.Y, s.Point.Z)
		table.EndRow()
	}
	return table.Flush()
}

// WritePoses writes each segment's pose per frame as CSV, from local to
// laboratory coordinates in the file's own axes.
func (r *Result) WritePoses(w io.Writer) error {
	if err := r.Err(); err != nil {
		return err
	}
	table := textfile.NewWriter(w)
	table.Text(strings.Split("frame,time,segment,r11,r12,r13,r21,r22,r23,r31,r32,r33,tx,ty,tz,rms_mm", ",")...)
	table.EndRow()
	toFile := geom.Pose{R: r.Trial.Space.ToFile()}
	for f := range r.Trial.Frames {
		for i, seg := range r.Rig.Segments {
			p, residual := geom.GapPose(), math.NaN()
			if track := &r.Solution.Estimate.Tracks[i]; track.Poses != nil && !track.Poses[f].IsGap() {
				p, residual = toFile.Mul(seg.Reported(track.Poses[f])), track.RMS[f]
			}
			if seg.Part == model.Free {
				p = p.Mul(toFile.Inverse()) // its local axes are the file's too
			}
			r.startRow(table, f)
			table.Text(seg.Name)
			m := p.R
			numbers(table, matrixPlaces, m.X.X, m.Y.X, m.Z.X, m.X.Y, m.Y.Y, m.Z.Y, m.X.Z, m.Y.Z, m.Z.Z)
			numbers(table, places, p.T.X, p.T.Y, p.T.Z, residual)
			table.EndRow()
		}
	}
	return table.Flush()
}

// flag is one row of the flags table.
type flag struct {
	frame                 int
	level                 quality.Level
	kind, segment, marker string
	size                  float64
}

func (r *Result) flags() []flag {
	var rows []flag
	for _, f := range r.Standing() {
		markers := f.Markers
		if len(markers) == 0 {
			markers = []string{""}
		}
		for k, label := range markers {
			segment := f.Segment
			if i := slices.IndexFunc(r.Rig.Segments, func(s *model.Segment) bool { return tracks(s, label) }); k > 0 && i >= 0 {
				segment = r.Rig.Segments[i].Name
			}
			for frame := f.Span.First; frame <= f.Span.Last; frame++ {
				rows = append(rows, flag{frame, f.Level, f.Kind.String(), segment, label, f.SizeAt(frame)})
			}
		}
	}
	for i, track := range r.Solution.Estimate.Tracks {
		for _, failure := range track.Failures {
			rows = append(rows, flag{failure.Frame, quality.Gap, "unsolved", r.Rig.Segments[i].Name, "", math.NaN()})
		}
	}
	slices.SortStableFunc(rows, func(a, b flag) int { return a.frame - b.frame })
	return rows
}

// WriteFlags writes the standing findings as CSV, a row per frame and marker.
// A frame that the estimator gave up is a gap of kind "unsolved".
func (r *Result) WriteFlags(w io.Writer) error {
	if r.Problem != nil {
		return r.Err()
	}
	table := textfile.NewWriter(w)
	table.Text("frame", "time", "level", "kind", "segment", "marker", "size_mm")
	table.EndRow()
	for _, row := range r.flags() {
		r.startRow(table, row.frame)
		table.Text(row.level.String(), row.kind, row.segment, row.marker)
		table.Number(row.size, places)
		table.EndRow()
	}
	return table.Flush()
}
