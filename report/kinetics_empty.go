package report

import (
	"slices"

	"solidgait/core/curve"
	"solidgait/core/force"
	"solidgait/core/trial"
)

// markersMissing is why a chart is empty, if nothing else is known.
const markersMissing = "Its markers are missing"

// explainEmpty gives a chart of kinetics the reason for which it may have no curve.
func (p *Plots) explainEmpty(c *Chart, q *curve.Quantity) {
	kinetic := slices.ContainsFunc(force.Families(), func(f *curve.Family) bool { return slices.Contains(f.Quantities, q) })
	switch r := p.result; {
	case !kinetic || c.empty != markersMissing:
	case len(r.Plates) == 0:
		c.empty = "No force plates"
	case !(r.Mass.Number > 0):
		c.empty = "The body mass is not known"
	case r.CleanContacts(p.view.Side) == 0:
		c.empty = "No clean contact"
	case p.view.Mode != OverTime && slices.ContainsFunc(p.sides(), func(side trial.Side) bool { return r.Solution.Curve(q, side).Known() }):
		c.empty = "No whole cycle on a plate"
	}
}
