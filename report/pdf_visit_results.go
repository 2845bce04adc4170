package report

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/core/visit"
	"solidgait/internal/prose"
	"solidgait/report/internal/paper"
)

func (d visitDocument) plots(p *visit.Pool) *PoolPlots {
	return NewPoolPlots(p, View{Bands: d.Bands, Axes: d.Laboratory.Axes})
}

func (d visitDocument) summary() {
	for _, v := range d.visits() {
		if heading := "Summary"; strings.TrimSpace(v.Visit.Summary) != "" {
			if len(d.visits()) > 1 {
				heading += ": " + d.visitName(v)
			}
			d.Heading(heading, 0)
			d.Text(d.identity.typed(v.Visit.Summary))
		}
	}
	for pools := range slices.Chunk(d.walked(), 2) {
		d.distancesAndTimes(pools)
		d.profileScores(pools)
	}
}

func (d visitDocument) distancesAndTimes(pools []*visit.Pool) {
	d.Heading("Distances and times", 190)
	bands := d.plots(pools[0]).common.view.Bands
	normal := bands != nil && slices.ContainsFunc(bands.Parameters[:], func(s gait.Stat) bool { return s.N > 0 })
	const first = 106
	width := (paper.Width - first) / vg.Length(3*len(pools)+int(indicator(normal)))
	columns, above, counts := []paper.Column{{Width: first}}, []paper.Column{{Width: first}}, []string{"Cycles"}
	for _, p := range pools {
		above = append(above, paper.Column{Title: d.label(p), Width: 3 * width, Right: true})
		for _, title := range []string{"Left", "Right", "Symmetry"} {
			columns = append(columns, paper.Column{Title: title, Width: width, Right: true})
		}
		counts = append(counts, fmt.Sprint(p.Summary[0].Cycles), fmt.Sprint(p.Summary[1].Cycles), "")
	}
	if normal {
		columns = append(columns, paper.Column{Title: "Normal", Width: width, Right: true})
	}
	rows := [][]string{counts}
	for _, k := range visit.KeyParameters() {
		row := []string{parameterTitle(k)}
		for _, p := range pools {
			symmetry := ""
			if sided := k == gait.StepLength || k == gait.StepTime || k == gait.Stance || k == gait.SingleSupport; sided && finite(p.Symmetry(k)) {
				symmetry = inUnit(p.Symmetry(k), "%") + "%"
			}
			row = append(row, k.Format(p.Summary[0].Parameters[k]), k.Format(p.Summary[1].Parameters[k]), symmetry)
		}
		if normal {
			row = append(row, k.Format(bands.Parameters[k]))
		}
		rows = append(rows, row)
	}
	if len(d.pools) > 1 {
		d.Table(above, nil)
		d.Figure(-5)
	}
	d.Table(columns, rows)
	d.Small("Mean ± SD over cycles; stance and support are in percent of the cycle. Symmetry is left less right, in percent of their mean: 0 is symmetrical.")
}

func (d visitDocument) profileScores(pools []*visit.Pool) {
	common := d.plots(pools[0]).common
	if common.view.Bands == nil {
		d.Heading("Gait Profile Score", 0)
		d.Text("The score needs normal bands. " + d.source(common))
		return
	}
	height := 150 / vg.Length(len(pools)+1) * 2
	d.Heading("Gait Profile Score", height*vg.Length(len(pools))+24)
	var charts []*Chart
	for _, p := range pools {
		c := d.plots(p).Scores()
		c.Title, c.Note, c.Legend = d.about("Distance from normal", p), "", len(charts) == len(pools)-1
		if s, ok := p.Scores(d.Bands); ok && (finite(s.Sides[0]) || finite(s.Sides[1])) {
			c.note("left %s, right %s, overall %s", scoreText(s.Sides[0]), scoreText(s.Sides[1]), scoreText(s.Overall))
		}
		charts = append(charts, c)
	}
	ShareY(charts...)
	for i, c := range charts {
		d.chart(c, d.Figure(height+vg.Length(6*(2*i+1-len(charts)))))
	}
	d.Small("After Baker et al. 2009, from the pooled means; smaller is nearer to normal. A score needs all of its angles. " + d.source(common))
}

func scoreText(radians float64) string {
	if !finite(radians) {
		return "none"
	}
	return degrees(radians) + "°"
}

// curvePages gives a page to each pool that stands alone, and to each side of
// each comparison, unless none of its quantities has a mean. It counts them.
func (d visitDocument) curvePages(heading string, quantities []*curve.Quantity) (pages int) {
	has := func(p *visit.Pool) bool { return p.Has(&curve.Family{Quantities: quantities}) }
	page := func(heading string, chart func(*curve.Quantity) *Chart, common *Plots, pools ...*visit.Pool) {
		const around, tallest = 150, 150 // heading, legend and small print; a row
		if pages++; d.Room() < around+4*105 {
			d.Page()
		}
		d.gridOf(heading, quantities, chart, min((d.Room()-around)/4, tallest))
		d.Small("Mean ± 1 SD over the cycles counted beside each title. Vertical lines mark toe-off. " + d.source(common) + standings(quantities, pools))
	}
	for _, c := range d.comparisons {
		for _, side := range trial.Sides {
			if plots := NewChangePlots(c, View{Side: side, Bands: d.Bands, Axes: d.Laboratory.Axes}); has(c.Before) || has(c.After) {
				plots.labels = [2]string{d.label(c.Before), d.label(c.After)}
				page(fmt.Sprintf("%s compared, %s side", heading, side), plots.Curve, plots.after.common, c.Before, c.After)
			}
		}
	}
	for _, p := range d.alone {
		if plots := d.plots(p); has(p) {
			page(d.about(heading, p), plots.Mean, plots.common, p)
		}
	}
	return pages
}

// standings says which curves are drawn pale and why, and explains the sign of ankle adduction.
func standings(quantities []*curve.Quantity, pools []*visit.Pool) (text string) {
	for _, q := range quantities {
		if q == model.AnkleAdduction.Quantity() {
			text += " " + AnkleCaption
		}
		for _, p := range pools {
			for _, side := range trial.Sides {
				if c := p.Curve(q, side); c.Standing != curve.Measured && !strings.Contains(text, q.Title+" is pale") {
					text += fmt.Sprintf(" %s is pale: %s", q.Title, c.Why)
				}
			}
		}
	}
	return text
}

func (d visitDocument) kinematics() {
	if d.curvePages("Kinematics", ClinicalGrid()) == 0 {
		d.Heading("Kinematics", 0)
		d.Text("No gait cycle has joint angles, so there are no curves.")
	}
}

// KineticGrid returns the kinetics of the conventional page, three to a row: the
// sagittal and frontal moments and the power of each joint, then the ground reactions.
func KineticGrid() (quantities []*curve.Quantity) {
	for _, name := range strings.Fields("hip_moment_sagittal hip_moment_frontal hip_power knee_moment_sagittal knee_moment_frontal knee_power " +
		"ankle_moment_sagittal ankle_moment_frontal ankle_power ground_reaction_forward ground_reaction_medial ground_reaction_vertical") {
		if q := analysis.QuantityNamed(name); q != nil {
			quantities = append(quantities, q)
		}
	}
	return quantities
}

func (d visitDocument) kinetics() {
	if d.curvePages("Kinetics", KineticGrid()) == 0 {
		d.Heading("Kinetics", 0)
		d.Text("There are no kinetics. They need a body mass, and a whole cycle that begins with a clean step on a force plate.")
	}
}

func (d visitDocument) values() {
	for _, c := range d.comparisons {
		d.differences(c)
	}
	for _, p := range d.alone {
		var rows [][]string
		for _, k := range p.KeyValues() {
			unit := k.Quantity.Unit.Symbol
			row := []string{unitTitle(k.Title(), unit)}
			for _, v := range k.Sides {
				when := ""
				if v.Percent.N > 0 {
					when = fmt.Sprintf("at %.0f%%", v.Percent.Mean)
				}
				row = append(row, StatText(v.Stat, unit), when)
			}
			rows = append(rows, append(row, inUnit(k.Sides[0].Mean-k.Sides[1].Mean, unit)))
		}
		if rows == nil {
			continue
		}
		d.Heading(d.about("Key values", p), 14*vg.Length(len(rows)+2))
		d.Table([]paper.Column{
			{Width: paper.Width - 280}, {Title: "Left", Width: 66, Right: true}, {Width: 44}, {Title: "Right", Width: 66, Right: true}, {Width: 44},
			{Title: "Left – right", Width: 60, Right: true},
		}, rows)
		d.Small("Each value is read from every cycle and then averaged (mean ± SD), so a peak may lie beyond that of the mean curve. Timing is in percent of the cycle.")
	}
}

func (d visitDocument) differences(c *visit.Comparison) {
	var rows [][]string
	verdicts := map[visit.Verdict]int{}
	for _, diff := range c.Differences {
		rows = append(rows, DifferenceCells(diff))
		verdicts[diff.Verdict()]++
	}
	d.Heading("Differences", 200)
	d.Text(fmt.Sprintf("First: %s. Second: %s.", d.label(c.Before), d.label(c.After)))
	limits := "the spread from cycle to cycle and the uncertainty from placing the markers again"
	placement := fmt.Sprintf("Placement is the same for markers placed again with an SD of %g mm.", c.Placement)
	if c.OneVisit() {
		limits, placement = "the spread from cycle to cycle", "The two are of one visit, so no allowance is made for placing the markers again."
	}
	if n := verdicts[visit.Exceeds]; n > 0 {
		d.Text(fmt.Sprintf("In bold: %d of %s, beyond %s. The others are not shown to be changes.", n, prose.Count(len(rows), "difference"), limits))
	} else {
		d.Text("No difference is shown to exceed " + limits + ".")
	}
	if n := verdicts[visit.SpreadUnknown]; n > 0 {
		d.Text(fmt.Sprintf("For %s a side has only one cycle, so its spread is not known.", prose.Count(n, "difference")))
	}
	if n := verdicts[visit.PlacementUnknown]; n > 0 {
		d.Text(fmt.Sprintf("For %s beyond the spread, what placing the markers again does is not known. It is never estimated for kinetics.", prose.Count(n, "difference")))
	}
	d.MarkedTable([]paper.Column{
		{Width: paper.Width - 338}, {Width: 14}, {Title: "First", Width: 54, Right: true}, {Title: "Second", Width: 54, Right: true},
		{Title: "Change", Width: 39, Right: true}, {Title: "Spread", Width: 37, Right: true}, {Title: "Placement", Width: 48, Right: true}, {Title: "Verdict", Width: 92},
	}, rows, func(i int) bool { return c.Differences[i].Verdict() == visit.Exceeds })
	d.Small("Mean ± SD over cycles. Spread is the difference that nine in ten pairs of cycles stay below when nothing has changed. " + placement +
		" Neither allows for variation from day to day, and a marked change need not matter clinically.")
}
