package analysis

import (
	"errors"
	"io"
	"slices"

	"solidgait/core/analysis/internal/table"
	"solidgait/core/curve"
	"solidgait/core/format"
	"solidgait/core/model"
)

var errNoJoints = errors.New("free segments have no joints, so they give no angles; use a marker set")

// hasAngles returns why the result has no joint angles, or nil.
func (r *Result) hasAngles() error {
	if r.Problem == nil && r.Model.Set == nil {
		return errNoJoints
	}
	return r.Err()
}

// WriteAngles writes the angles per frame as CSV, in degrees. Joint
// displacements follow them if the estimator models joints, and then the
// half-widths of any bands.
func (r *Result) WriteAngles(w io.Writer) error {
	if err := r.hasAngles(); err != nil {
		return err
	}
	curves := r.Solution.CurvesOf(angleFamilies()...)
	applying := slices.DeleteFunc(angleFamilies(), func(f *curve.Family) bool {
		return !slices.ContainsFunc(curves, func(c curve.Curve) bool { return slices.Contains(f.Quantities, c.Quantity) })
	})
	columns := curves.Whole(applying...)
	for _, c := range columns {
		if c.Band != nil {
			columns = append(columns, c.HalfWidth())
		}
	}
	return table.Curves(w, r.Trial, columns)
}

// WriteMOT writes the angles as an OpenSim table, under the names of WriteAngles.
func (r *Result) WriteMOT(w io.Writer) error {
	if err := r.hasAngles(); err != nil {
		return err
	}
	curves := r.Solution.Angles.Curves().Whole(model.JointAngleFamily, model.SegmentAngleFamily)
	times, rows := make([]float64, r.Trial.Frames), make([][]float64, r.Trial.Frames)
	for f := range rows {
		times[f] = r.Trial.Time(f)
		for _, c := range curves {
			rows[f] = append(rows[f], c.Shown(f))
		}
	}
	return format.WriteMOT(w, "joint angles", table.Columns(curves), times, rows)
}

// WriteScrews writes each segment's screw axis from one frame index to another
// as CSV, in the file's own axes; see geom.Screw.
func (r *Result) WriteScrews(w io.Writer, from, to int) error {
	if err := r.Err(); err != nil {
		return err
	}
	return table.Screws(w, r.Trial, r.Rig, r.Solution.Estimate.Tracks, from, to)
}

// WritePoses writes each segment's pose per frame as CSV, from local to
// laboratory coordinates in the file's own axes.
func (r *Result) WritePoses(w io.Writer) error {
	if err := r.Err(); err != nil {
		return err
	}
	return table.Poses(w, r.Trial, r.Rig, r.Solution.Estimate.Tracks)
}

// WriteFlags writes the standing findings as CSV, a row per frame and marker.
// A frame that the estimator gave up is a gap of kind "unsolved".
func (r *Result) WriteFlags(w io.Writer) error {
	if r.Problem != nil {
		return r.Err()
	}
	return table.Flags(w, r.Trial, r.Rig, r.Solution.Estimate.Tracks, r.Flagged())
}

// WriteComparison writes the RMS difference between each pair of solutions as
// CSV, in degrees and mm, after Duprey's tables 1 and 2. Those that failed are
// left out. Where the truth is known, each solution is also set against it.
func (r *Result) WriteComparison(w io.Writer, solutions []*Solution) error {
	if r.Problem != nil || r.Model.Set == nil {
		return r.hasAngles()
	}
	columns := curve.Set{}.Whole(angleFamilies()...)
	var rows []table.Row
	add := func(s *Solution, name string, reference curve.Set) {
		row := table.Row{Names: []string{s.Estimator.Name(), name}}
		for _, c := range columns {
			row.Numbers = append(row.Numbers, s.Curve(c.Quantity, c.Side).Minus(reference.Of(c.Quantity, c.Side)).RMS()/c.Unit.Size)
		}
		rows = append(rows, row)
	}
	solutions = slices.DeleteFunc(slices.Clone(solutions), (*Solution).failed)
	for i, reference := range solutions {
		for _, s := range solutions[i+1:] {
			add(s, reference.Estimator.Name(), reference.CurvesOf(angleFamilies()...))
		}
		if r.Truth != nil {
			add(reference, "truth", r.Truth.Angles.Curves())
		}
	}
	return table.Rows(w, table.Columns(columns, "estimator", "reference"), rows)
}

// WriteResiduals writes each solution's RMS marker residual per segment as CSV.
func (r *Result) WriteResiduals(w io.Writer, solutions []*Solution) error {
	if r.Problem != nil {
		return r.Err()
	}
	var rows []table.Row
	for _, s := range solutions {
		for i, seg := range r.Rig.Segments {
			rows = append(rows, table.Row{Names: []string{s.Estimator.Name(), seg.Name}, Numbers: []float64{s.Residual(i)}})
		}
	}
	return table.Rows(w, []string{"estimator", "segment", "rms_mm"}, rows)
}
