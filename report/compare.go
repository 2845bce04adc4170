package report

import (
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/trial"
)

// EstimatorInk returns the ink that an estimator has in every chart.
// Those most often compared get the inks that differ most.
func EstimatorInk(name string) Ink {
	order := []string{"direct", "svd", "solid", "go-sss", "go-pps"}
	for _, other := range analysis.EstimatorNames() {
		if !slices.Contains(order, other) {
			order = append(order, other)
		}
	}
	return Palette(slices.Index(order, name))
}

// overlay adds a signal of each solution and side. Solutions that are nil, as
// while they are being computed, are passed over.
func (p *Plots) overlay(c *Chart, solutions []*analysis.Solution, of func(*analysis.Solution, trial.Side) signal) {
	var apart []Series
	for _, s := range solutions {
		if s == nil {
			continue
		}
		name := s.Estimator.Name()
		for _, side := range p.sides() {
			if n, out := p.add(c, of(s, side), p.named(name, side, EstimatorInk(name)), false); n == 0 {
				apart = append(apart, out...)
			}
		}
	}
	c.addApart(apart)
}

// Estimators overlays one angle by several estimators, with the stored and true
// curves if the view asks for them.
func (p *Plots) Estimators(a model.Angle, solutions []*analysis.Solution) *Chart {
	r, c := p.result, p.blank(a.Title(), angleAxis(a))
	p.overlay(c, solutions, func(s *analysis.Solution, side trial.Side) signal { return angleSignal(r, s.Angles, side, a) })
	for _, side := range p.sides() {
		if p.view.Vicon && r.Stored != nil {
			look := p.named("Vicon", side, InkMuted)
			look.Dash = Dotted
			p.add(c, angleSignal(r, r.Stored, side, a), look, false)
		}
		if p.view.Truth && r.Truth != nil {
			look := p.named("Truth", side, InkText)
			look.Dash = Dotted
			p.add(c, angleSignal(r, r.Truth.Angles, side, a), look, false)
		}
	}
	p.warnOfEstimators(c, a, solutions)
	p.shadeBeyondDeformation(c, a)
	return c
}

func (p *Plots) warnOfEstimators(c *Chart, a model.Angle, solutions []*analysis.Solution) {
	p.warn(c, slices.Concat(p.shared, EstimatorNotes(solutions)), p.view.Mode != OverTime, a)
}

// Differences shows one angle by each estimator less a reference: another
// estimator's angles, Vicon's or the truth, under the given name.
func (p *Plots) Differences(a model.Angle, solutions []*analysis.Solution, name string, reference *model.Angles) *Chart {
	y := angleAxis(a)
	y.MinSpan, y.Zero = 1, true
	c := p.blank(a.Title(), y)
	c.note("minus %s", name)
	p.warnOfEstimators(c, a, solutions)
	solutions = slices.DeleteFunc(slices.Clone(solutions), func(s *analysis.Solution) bool {
		return s == nil || reference == nil || s.Angles == reference
	})
	if len(solutions) == 0 {
		c.empty = "Nothing to compare"
	}
	p.overlay(c, solutions, func(s *analysis.Solution, side trial.Side) signal {
		difference := slices.Clone(s.Angles.Of(side, a))
		for f, v := range reference.Of(side, a) {
			difference[f] = geom.Wrap(difference[f] - v)
		}
		return plainSignal(p.result, side, difference, 1/geom.Degree)
	})
	p.shadeBeyondDeformation(c, a)
	return c
}

// shadeBeyondDeformation leaves deformation out, as it would muddy many colours.
func (p *Plots) shadeBeyondDeformation(c *Chart, a model.Angle) {
	p.shade(c, func(f flag, side trial.Side) bool { return f.level != Deformed && f.affected.Has(side, a) })
}

// ofSegment returns the plots narrowed to a segment's side; the pelvis and free
// clusters take the view's side, or the left.
func (p *Plots) ofSegment(segment *model.Segment) *Plots {
	narrow := *p
	if narrow.view.Side = segment.Side; segment.Side == trial.NoSide {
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
	p.overlay(c, solutions, func(s *analysis.Solution, side trial.Side) signal {
		return plainSignal(p.result, side, s.Estimate.Tracks[segment].RMS, 1)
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
		name := point.Label
		if d.Solid != nil && d.Solid.Markers[0] == i {
			name += " (pinned)" // Chèze's fit holds it at about zero
		}
		p.add(c, plainSignal(p.result, p.view.Side, d.Distance[i], 1), Series{Name: name, Ink: Palette(i)}, false)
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
	for i, words := range [3][3]string{{"lateral", "Lat", "Med"}, {"anterior", "Ant", "Post"}, {"proximal", "Prox", "Dist"}} {
		c := p.blank(sentence(joint.String())+" "+words[0], Axis{Unit: "mm", Positive: words[1], Negative: words[2], MinSpan: 4})
		if p.result.Walk.Err == nil || p.view.Mode == OverTime {
			c.empty = "Needs global optimisation"
		}
		p.overlay(c, solutions, func(s *analysis.Solution, side trial.Side) signal {
			var frames []float64
			for _, d := range s.Displacement(p.result.Rig, joint, side) {
				frames = append(frames, [...]float64{d.Lateral, d.Anterior, d.Proximal}[i])
			}
			return plainSignal(p.result, side, frames, 1)
		})
		charts[i] = c
	}
	return charts
}
