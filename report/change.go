package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/core/visit"
)

// earlierInk is unlike both sides and, with its SD, unlike the normal band.
const earlierInk = inkPalette + 2

// ChangePlots builds the charts of a comparison. Several goroutines may use it.
type ChangePlots struct {
	pools  [2]*visit.Pool
	labels [2]string
	after  *PoolPlots
}

// NewChangePlots prepares a comparison's charts. Of the view it takes the side, the bands and the axes.
func NewChangePlots(c *visit.Comparison, v View) *ChangePlots {
	v.Bands = v.Bands.For(c.Before.Simulated())
	p := &ChangePlots{[2]*visit.Pool{c.Before, c.After}, c.Labels(), NewPoolPlots(c.After, v)}
	p.after.common.notes = note.Ranked(c.Notes, attributed(p.labels[0], c.Before.Notes()), attributed(p.labels[1], c.After.Notes()))
	return p
}

// Notes returns those of the comparison, and those of each pool under its label.
func (p *ChangePlots) Notes() []note.Note { return p.after.common.notes }

// Curve returns the two means of a quantity, each named and dated. With one side
// in view they have their SD, and the earlier is green. With both it is pale.
func (p *ChangePlots) Curve(q *curve.Quantity) *Chart {
	c, common := p.after.blank(q), p.after.common
	oneSide := common.view.Side != trial.NoSide
	if slices.ContainsFunc(p.pools[:], (*visit.Pool).Simulated) {
		c.note("simulated")
	}
	var counts []string
	for _, side := range common.sides() {
		for i, pool := range p.pools {
			look := Series{Name: sideTitle(side) + ": " + p.labels[i]}
			look.Ink, look.Dash = SideLook(side)
			switch {
			case oneSide && i == 0:
				look.Ink, look.Dash, look.Width = earlierInk, Dashed, 0.8
			case oneSide:
				look.Dash = Solid
			case i == 0:
				look.Faint, look.Width = true, 0.8
			}
			c.addMean(pool.Curve(q, side), look, oneSide)
			c.Marks = append(c.Marks, toeOff(pool, side, look)...)
		}
		counts = append(counts, fmt.Sprintf("%s %d, %d", side.Letter(), p.pools[0].Curve(q, side).N, p.pools[1].Curve(q, side).N))
	}
	c.note("%s", strings.Join(counts, "; "))
	c.fixAxis(q, common.view)
	return c
}

// DifferenceCells words a difference for a table: its title, side, before, after,
// change, the limits of spread and placement, and the verdict.
func DifferenceCells(d visit.Difference) []string {
	change := inUnit(d.Change, d.Unit)
	if d.Change > 0 && change != inUnit(0, d.Unit) {
		change = "+" + change
	}
	return []string{
		unitTitle(d.Title, d.Unit), d.Side.Letter(), StatText(d.Before, d.Unit), StatText(d.After, d.Unit),
		change, inUnit(d.Spread, d.Unit), inUnit(d.Placement, d.Unit), d.Verdict().String(),
	}
}

func unitTitle(title, unit string) string {
	return Axis{Label: title, Unit: strings.Replace(unit, "deg", "°", 1)}.caption()
}

// inUnit rounds a number as is usual for its unit.
func inUnit(v float64, unit string) string {
	if !finite(v) {
		return "–"
	}
	decimals := 2
	if slices.Contains([]string{"deg", "%", "mm", "steps/min", "N/kg"}, unit) {
		decimals = 1
	}
	text := strconv.FormatFloat(v, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return strings.Replace(text, "-", "–", 1) // the window's font has no minus sign
}

// StatText words a statistic that is in some unit: "58.1 ± 1.2", "58.1" or "–".
func StatText(s gait.Stat, unit string) string {
	if s.N < 2 {
		return inUnit(s.Mean, unit)
	}
	return inUnit(s.Mean, unit) + " ± " + inUnit(s.SD, unit)
}
