package report

import (
	"slices"

	"solidgait/core/curve"
	"solidgait/core/trial"
)

// Marker returns the chart of one of a result's MarkerCurves or its
// MarkerDistance, shaded where its segments are flagged. Over the cycle it
// takes the view's side, or else the curve's.
func (p *Plots) Marker(of curve.Curve) *Chart {
	narrow := *p
	if narrow.view.Side == trial.NoSide {
		narrow.view.Side = of.Side
	}
	of.Side = narrow.view.Side
	c := narrow.blank(of.Title, axisOf(of.Quantity))
	ink, _ := SideLook(of.Side)
	_, apart := narrow.add(c, p.result, of, Series{Name: of.Title, Ink: ink, Unlisted: true}, true)
	c.addApart(apart)
	if p.view.Mode != OverTime {
		c.note("%s cycles", of.Side)
	}
	narrow.shade(c, func(f flag, _ trial.Side) bool { return slices.Contains(of.Segments, f.segment) || f.level == Excluded })
	return c
}
