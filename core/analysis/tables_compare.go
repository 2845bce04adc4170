package analysis

import (
	"io"
	"slices"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// WriteComparison writes the RMS difference between each pair of solutions as
// CSV, in degrees and mm, after Duprey's tables 1 and 2. Those that failed are
// left out. Where the truth is known, each solution is also set against it.
func (r *Result) WriteComparison(w io.Writer, solutions []*Solution) error {
	if r.Problem != nil || r.Model.Set == nil {
		return r.hasAngles()
	}
	solutions = slices.DeleteFunc(slices.Clone(solutions), (*Solution).failed)
	table := textfile.NewWriter(w)
	table.Text("estimator", "reference")
	eachAngle(func(side trial.Side, a model.Angle) { table.Text(a.Column(side)) })
	eachJoint(func(_ multibody.Joint, _ trial.Side, columns []string) { table.Text(columns...) })
	table.EndRow()
	row := func(p Pair) {
		table.Text(p.Estimator, p.Reference)
		eachAngle(func(side trial.Side, a model.Angle) { table.Number(p.Angles[side.Index()][a]/geom.Degree, places) })
		eachJoint(func(joint multibody.Joint, side trial.Side, _ []string) {
			d := p.Knee[side.Index()]
			if joint == multibody.Ankle {
				d = p.Ankle[side.Index()]
			}
			numbers(table, places, d.Lateral, d.Anterior, d.Proximal)
		})
		table.EndRow()
	}
	for i, reference := range solutions {
		for _, p := range r.pairsWith(reference, solutions[i+1:]) {
			row(p)
		}
		if r.Truth != nil {
			row(reference.Against("truth", r.Truth.Angles))
		}
	}
	return table.Flush()
}

// WriteResiduals writes each solution's RMS marker residual per segment as CSV.
func (r *Result) WriteResiduals(w io.Writer, solutions []*Solution) error {
	if r.Problem != nil {
		return r.Err()
	}
	table := textfile.NewWriter(w)
	table.Text("estimator", "segment", "rms_mm")
	table.EndRow()
	for _, s := range solutions {
		for i, seg := range r.Rig.Segments {
			table.Text(s.Estimator.Name(), seg.Name)
			table.Number(s.Residual(i), places)
			table.EndRow()
		}
	}
	return table.Flush()
}
