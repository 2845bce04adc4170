package visit

import (
	"io"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// Curves returns the left and then the right curves of the angles, and of each other family that the pool has.
func (p *Pool) Curves() (curves []*Curve) {
	for _, side := range trial.Sides {
		for _, f := range analysis.Families() {
			if f != model.JointAngleFamily && f != model.SegmentAngleFamily && !p.Has(f) {
				continue
			}
			for _, q := range f.Quantities {
				curves = append(curves, p.Curve(q, side))
			}
		}
	}
	return curves
}

// WriteCSV writes the mean and SD of Curves at each percent of the cycle, in the units that people read.
func (p *Pool) WriteCSV(w io.Writer) error {
	const places = 6
	table := textfile.NewWriter(w)
	table.Text("side", "curve", "percent", "mean", "sd", "cycles")
	table.EndRow()
	for _, c := range p.Curves() {
		for i := range gait.Points {
			table.Text(strings.ToLower(c.Side.Letter()), c.Name)
			table.Int(i)
			table.Number(c.Mean[i]/c.Unit.Size, places)
			table.Number(c.SD[i]/c.Unit.Size, places)
			table.Int(c.N)
			table.EndRow()
		}
	}
	return table.Flush()
}
