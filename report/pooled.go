package report

import (
	"fmt"
	"math"
	"strings"

	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/core/visit"
)

// ClinicalGrid returns the angles of the conventional page, three to a row:
// pelvis, hip, knee and ankle, with foot progression at the bottom right.
func ClinicalGrid() (quantities []*curve.Quantity) {
	grid := Grid()
	grid[3][2] = model.FootProgression
	for _, row := range grid {
		for _, a := range row {
			quantities = append(quantities, a.Quantity())
		}
	}
	return quantities
}

// PoolPlots builds the charts of a pool. Several goroutines may use it.
type PoolPlots struct {
	pool *visit.Pool
	// common serves what these charts share with a trial's. It has no result.
	common *Plots
}

// NewPoolPlots prepares a pool's charts. Of the view it takes the side, the bands and the axes.
func NewPoolPlots(pool *visit.Pool, v View) *PoolPlots {
	v.Mode, v.Bands = MeanCycles, v.Bands.For(pool.Simulated())
	return &PoolPlots{pool, &Plots{view: v, notes: pool.Notes()}}
}

func (p *PoolPlots) blank(q *curve.Quantity) *Chart {
	c := &Chart{Title: q.Title, Y: axisOf(q), X: Axis{Label: "Gait cycle", Unit: "%", Max: 100}, empty: "No cycle counts"}
	p.common.warn(c, p.common.notes, true, q)
	p.common.addNormal(c, q)
	return c
}

func toeOff(pool *visit.Pool, side trial.Side, look Series) []Mark {
	if stance := pool.Summary[side.Index()].Parameters[gait.Stance]; stance.N > 0 {
		return []Mark{{X: stance.Mean, Ink: look.Ink, Dash: look.Dash}}
	}
	return nil
}

// bySide returns a chart to which add has added each side in its own look.
func (p *PoolPlots) bySide(q *curve.Quantity, add func(*Chart, *visit.Curve, Series)) *Chart {
	c := p.blank(q)
	if p.pool.Simulated() {
		c.note("simulated")
	}
	var counts []string
	for _, side := range p.common.sides() {
		look, pooled := Series{Name: sideTitle(side)}, p.pool.Curve(q, side)
		look.Ink, look.Dash = SideLook(side)
		add(c, pooled, look)
		c.Marks, counts = append(c.Marks, toeOff(p.pool, side, look)...), append(counts, fmt.Sprint(side.Letter(), " ", pooled.N))
	}
	c.note("%s", strings.Join(counts, ", "))
	c.fixAxis(q, p.common.view)
	return c
}

func (c *Chart) addMean(pooled *visit.Curve, look Series, withSD bool) {
	if pooled.N == 0 {
		return
	}
	look.Y, look.Faint = scaled(pooled.Mean[:], 1/pooled.Unit.Size), look.Faint || pooled.Standing != curve.Measured
	c.Series = append(c.Series, look)
	if withSD && pooled.N > 1 {
		band := bandOf(&pooled.Spread, 1/pooled.Unit.Size, look.Name+" ± SD", look.Ink)
		band.Unlisted = true
		c.Bands = append(c.Bands, band)
	}
}

// Mean returns the mean ± SD of a quantity over the cycles that count.
func (p *PoolPlots) Mean(q *curve.Quantity) *Chart {
	return p.bySide(q, func(c *Chart, pooled *visit.Curve, look Series) { c.addMean(pooled, look, true) })
}

// Consistency returns every cycle of a quantity: the most representative one
// heavy, and those that are not in the mean dotted. See CycleAt.
func (p *PoolPlots) Consistency(q *curve.Quantity) *Chart {
	return p.bySide(q, func(c *Chart, pooled *visit.Curve, look Series) {
		typical, _ := p.pool.Representative(pooled.Side)
		listed := map[string]bool{}
		for _, t := range pooled.Traces {
			s := look
			s.Y, s.Width = scaled(t.Values[:], 1/q.Unit.Size), 0.55
			switch {
			case !t.Counts:
				s.Name, s.Dash, s.Width, s.Faint = s.Name+" (not in mean)", Dotted, 0.8, true
			case t.Cycle.Trial == typical.Trial && t.Cycle.Number == typical.Number:
				s.Name, s.Width = s.Name+", most representative", 1.3
			}
			if s.Unlisted = listed[s.Name]; s.Unlisted {
				s.Name += fmt.Sprintf(": %s, cycle %d", t.Cycle.Trial.Name, t.Cycle.Number)
			}
			c.Series, listed[s.Name] = append(c.Series, s), true
		}
	})
}

// CycleAt returns the cycle of Consistency that passes nearest a point, if that
// is within reach. y and reach are in the quantity's unit.
func (p *PoolPlots) CycleAt(q *curve.Quantity, percent, y, reach float64) (nearest visit.Cycle, found bool) {
	if !(percent >= 0 && percent <= 100) {
		return nearest, false
	}
	whole, part := math.Modf(percent)
	for _, side := range p.common.sides() {
		for _, t := range p.pool.Curve(q, side).Traces {
			a, b := t.Values[int(whole)], t.Values[int(math.Ceil(percent))]
			if d := math.Abs((a+(b-a)*part)/q.Unit.Size - y); d <= reach {
				nearest, found, reach = t.Cycle, true, d
			}
		}
	}
	return nearest, found
}

// Scores is Plots.Scores for the pooled means.
func (p *PoolPlots) Scores() *Chart { return p.common.scoresOf(p.pool.Summary, p.pool.Simulated()) }
