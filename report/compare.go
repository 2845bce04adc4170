package report

import (
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/trial"
)

// EstimatorInk returns the ink that an estimator has in every chart.
// Those that are shown together get the inks that differ most, and the usual
// ghost, svd, one that no flag has in 3D.
func EstimatorInk(name string) Ink {
	order := []string{
		"direct", "go-sss", "soft-knee", "solid", "svd", "pctu", "geometric", "pcta",
		"go-sps", "svd-weighted", "go-uhs", "go-pps", "go-pss", "go-shs", "go-uss",
	}
	for _, other := range analysis.EstimatorNames() {
		if !slices.Contains(order, other) {
			order = append(order, other)
		}
	}
	return Palette(slices.Index(order, name))
}

// overlay adds a curve of each solution and side. Solutions that are nil, as
// while they are being computed, are passed over.
func (p *Plots) overlay(c *Chart, solutions []*analysis.Solution, of func(*analysis.Solution, trial.Side) curve.Curve) {
	var apart []Series
	for _, s := range solutions {
		if s == nil {
			continue
		}
		name := s.Estimator.Name()
		for _, side := range p.sides() {
			if n, out := p.add(c, p.result, of(s, side), p.named(p.estimatorName(name), side, EstimatorInk(name)), false); n == 0 {
				apart = append(apart, out...)
			}
		}
	}
	c.addApart(apart)
}

// Estimators is ByEstimator for an angle.
func (p *Plots) Estimators(a model.Angle, solutions []*analysis.Solution) *Chart {
	return p.ByEstimator(a.Quantity(), solutions)
}

// ByEstimator overlays one quantity by several estimators, with the stored and
// true curves and the normal band if the view has them.
func (p *Plots) ByEstimator(q *curve.Quantity, solutions []*analysis.Solution) *Chart {
	c := p.comparing(q, solutions)
	p.explainEmpty(c, q)
	p.addNormal(c, q)
	p.overlay(c, solutions, func(s *analysis.Solution, side trial.Side) curve.Curve { return s.Curve(q, side) })
	for _, side := range p.sides() {
		for _, reference := range p.references {
			template := p.named(reference.name, side, reference.ink)
			template.Dash = Dotted
			p.add(c, p.result, reference.curves.Of(q, side), template, false)
		}
	}
	return c
}

// comparing returns the empty chart of a quantity, with the estimators' warnings
// and the flags. Deformation is left out, as it would muddy many colours.
func (p *Plots) comparing(q *curve.Quantity, solutions []*analysis.Solution) *Chart {
	c := p.blank(q.Title, axisOf(q))
	notes := EstimatorNotes
	if p.view.InWords {
		notes = EstimatorNotesInWords
	}
	p.warn(c, slices.Concat(p.shared, notes(solutions)), p.view.Mode != OverTime, q)
	p.shade(c, func(f flag, side trial.Side) bool {
		return f.level != Deformed && f.level != Recurring && f.affected.Touches(p.result.Solution.Curve(q, side))
	})
	return c
}

// Differences shows one angle by each estimator less a reference: another
// estimator's angles, Vicon's or the truth, under the given name.
func (p *Plots) Differences(a model.Angle, solutions []*analysis.Solution, name string, reference *model.Angles) *Chart {
	c := p.comparing(a.Quantity(), solutions)
	c.Y.MinSpan, c.Y.Zero = 1, true
	c.note("minus %s", p.estimatorName(name))
	solutions = slices.DeleteFunc(slices.Clone(solutions), func(s *analysis.Solution) bool {
		return s == nil || reference == nil || s.Angles == reference
	})
	if len(solutions) == 0 {
		c.empty = "Nothing to compare"
	}
	p.overlay(c, solutions, func(s *analysis.Solution, side trial.Side) curve.Curve {
		return s.Curve(a.Quantity(), side).Minus(reference.Curve(side, a))
	})
	return c
}

// distance is that of a marker from where an estimator or a solid puts it.
var distance = &curve.Quantity{Unit: curve.Millimetres}

// ofSegment returns the plots narrowed to a segment's side; the pelvis and free
// clusters take the view's side, or the left.
func (p *Plots) ofSegment(segment *model.Segment) *Plots {
	narrow := *p
	narrow.view.Side = segment.Side
	if segment.Side == trial.NoSide {
		narrow.view.Side = p.sides()[0]
	}
	return &narrow
}

func (p *Plots) shadeSegment(c *Chart, segment *model.Segment) {
	p.shade(c, func(f flag, _ trial.Side) bool { return f.segment == segment.Name || f.level == Excluded })
	for _, point := range segment.Points {
		own := *p
		own.flags = nil
		for _, span := range p.result.Repaired[point.Label] {
			own.flags = append(own.flags, flag{span: span, level: Repaired})
		}
		own.shade(c, func(flag, trial.Side) bool { return true })
	}
}

// Residuals shows each estimator's RMS distance between a segment's markers and
// their fitted places. segment is an index of the result's Rig.Segments.
func (p *Plots) Residuals(segment int, solutions []*analysis.Solution) *Chart {
	s := p.result.Rig.Segments[segment]
	p = p.ofSegment(s)
	c := p.blank(s.Title()+" residual", Axis{Label: "RMS", Unit: "mm", MinSpan: 2, Zero: true})
	p.overlay(c, solutions, func(s *analysis.Solution, side trial.Side) curve.Curve {
		return curve.Curve{Quantity: distance, Side: side, Values: s.Estimate.Tracks[segment].RMS}
	})
	p.shadeSegment(c, s)
	return c
}

// Deformation shows how far each of a segment's points lies from its solid
// position, with the threshold for deformed frames.
func (p *Plots) Deformation(segment int) *Chart {
	d := p.result.Deformations[segment]
	p = p.ofSegment(d.Segment)
	c := p.blank(d.Segment.Title()+" deformation", Axis{Label: "From the solid", Unit: "mm", Zero: true})
	for i, point := range d.Segment.Points {
		p.add(c, p.result, curve.Curve{Quantity: distance, Side: p.view.Side, Values: d.Distance[i]}, Series{Name: point.Label, Ink: Palette(i)}, false)
	}
	if limit := p.result.Review.DeformedAt(); len(c.Series) > 0 {
		c.Series = append(c.Series, Series{
			Name: "Threshold", X: []float64{c.X.Min, c.X.Max}, Y: []float64{limit, limit}, Ink: InkMuted, Dash: Dashed, Width: 0.7,
		})
	}
	p.shadeSegment(c, d.Segment)
	return c
}

// Displacements returns a joint's lateral, anterior and proximal displacement
// by those of the estimators that model it.
func (p *Plots) Displacements(joint multibody.Joint, solutions []*analysis.Solution) [3]*Chart {
	var charts [3]*Chart
	for i := range charts {
		charts[i] = p.ByEstimator(analysis.DisplacementFamily.Quantities[3*int(joint-multibody.Knee)+i], solutions)
		if p.result.Walk.Err == nil || p.view.Mode == OverTime {
			charts[i].empty = "Needs a joint model"
		}
	}
	return charts
}
