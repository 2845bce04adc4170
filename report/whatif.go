package report

import (
	"solidgait/core/curve"
)

// MovedInk is that of a what-if: a yellow, unlike either side's.
const MovedInk = inkPalette + 5

// leastMove is the RMS change, in a curve's unit, below which it would be printed as zero.
const leastMove = 0.05

// AddMoved draws over a chart from Curve the same curves with a marker moved, as
// analysis.WhatIf gives them, and states the RMS change beside the title. It
// returns that change in the quantity's unit, the larger side's, or 0 for none.
func (p *Plots) AddMoved(c *Chart, q *curve.Quantity, moved curve.Set, name string) (change float64) {
	for _, side := range p.sides() {
		s := moved.Of(q, side)
		by := p.shownRMS(s.Minus(p.result.Solution.Curve(q, side)))
		if !(by >= leastMove) {
			continue
		}
		_, dash := SideLook(side)
		template := Series{Name: sideTitle(side) + ", " + name, Ink: MovedInk, Dash: dash}
		p.add(c, p.result, s, template, false)
		change = max(change, by)
	}
	if change > 0 {
		c.noteFirst("moves " + withUnit(change, q.Unit))
	}
	return change
}
