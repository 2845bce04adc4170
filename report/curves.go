package report

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/floats"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// mostCycles bounds the cycles of a side that are drawn one by one. Means
// always take them all.
const mostCycles = 30

func scaled(values []float64, scale float64) []float64 {
	return floats.ScaleTo(make([]float64, len(values)), scale, values)
}

// add draws a curve of a result in the view's mode, styled as the template. It returns the
// cycles that it counted, and as series those that it left out and did not draw.
func (p *Plots) add(c *Chart, of *analysis.Result, s curve.Curve, template Series, withSD bool) (counted int, apart []Series) {
	if !s.Known() {
		return 0, nil
	}
	scale := 1 / s.Unit.Size
	if s.Standing != curve.Measured {
		template.Faint, c.doubts = true, append(c.doubts, doubt{template.Name, s.Why, s.Standing})
	}
	if p.view.Mode == OverTime {
		template.X, template.Y = p.times, scaled(s.Values, scale)
		if of != p.result {
			template.X = timesOf(of.Trial, p.result.Trial.Start)
		}
		c.Series = append(c.Series, template)
		return 0, nil
	}
	in, out := of.Walk.Cut(s)
	if p.view.Mode == AllCycles {
		if len(in) > 3 && template.Width == 0 {
			template.Width = 0.7
		}
		c.Series = append(c.Series, cycleSeries(in, scale, template)...)
	} else if spread := gait.Average(in); spread.N > 0 {
		template.Y = scaled(spread.Mean[:], scale)
		c.Series = append(c.Series, template)
		if withSD && spread.N > 1 {
			band := bandOf(&spread, scale, template.Name+" ± SD", template.Ink)
			band.Unlisted = true
			c.Bands = append(c.Bands, band)
		}
	}
	return len(in), cycleSeries(out, scale, Series{Name: template.Name + " (not in mean)", Ink: template.Ink, Dash: Dotted, Width: 0.8, Faint: true})
}

// cycleSeries returns a series for each curve, or for an even choice of them.
// Only the first is listed in the legend.
func cycleSeries(curves []gait.Curve, scale float64, template Series) []Series {
	series := make([]Series, min(len(curves), mostCycles))
	for i := range series {
		k := i * len(curves) / len(series)
		series[i] = template
		series[i].Y = scaled(curves[k][:], scale)
		if i > 0 {
			series[i].Name, series[i].Unlisted = fmt.Sprintf("%s %d", template.Name, k+1), true
		}
	}
	return series
}

func bandOf(s *gait.Spread, scale float64, name string, ink Ink) Band {
	b := Band{Name: name, Ink: ink, Low: make([]float64, gait.Points), High: make([]float64, gait.Points)}
	for i, mean := range s.Mean {
		b.Low[i], b.High[i] = (mean-s.SD[i])*scale, (mean+s.SD[i])*scale
	}
	return b
}

// addApart puts cycles that are left out behind the rest. A wild one does not
// widen the axis.
func (c *Chart) addApart(apart []Series) {
	if len(apart) == 0 {
		return
	}
	_, kept, filled := c.ranges()
	c.Series = append(apart, c.Series...)
	if _, all, _ := c.ranges(); filled {
		room := kept.padded(0.3)
		c.Y.Min, c.Y.Max = max(all.low, room.low), min(all.high, room.high)
	}
}

func axisOf(q *curve.Quantity) Axis {
	return Axis{Unit: q.Unit.Symbol, Positive: q.Positive, Negative: q.Negative, MinSpan: q.LeastSpan}
}

func sideTitle(side trial.Side) string { return sentence(side.String()) }

// sentence returns text with its first letter, if plain, in upper case.
func sentence(text string) string {
	if text == "" || text[0] < 'a' || text[0] > 'z' {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// named returns the template for one side of a curve that is not told by colour.
func (p *Plots) named(name string, side trial.Side, ink Ink) Series {
	if p.view.Side != trial.NoSide {
		return Series{Name: name, Ink: ink}
	}
	_, dash := SideLook(side)
	return Series{Name: name + " " + side.Letter(), Ink: ink, Dash: dash}
}

// trialInk returns the ink of the i-th of View.Others.
func trialInk(i int) Ink {
	unlikeSides := [...]int{2, 1, 4, 9, 6, 3, 5, 8, 11, 12, 14}
	return Palette(unlikeSides[max(i, 0)%len(unlikeSides)])
}

// Angle is Curve for an angle.
func (p *Plots) Angle(a model.Angle) *Chart { return p.Curve(a.Quantity()) }

// Curve returns the chart of one quantity, with all that the view asks for.
func (p *Plots) Curve(q *curve.Quantity) *Chart {
	r, c := p.result, p.blank(q.Title, axisOf(q))
	if r.Problem != nil {
		return c
	}
	p.warn(c, p.notes, p.view.Mode != OverTime, q)
	p.explainEmpty(c, q)
	p.noteStanding(c, q)
	p.addNormal(c, q)
	var apart []Series
	var counts []string
	for _, side := range p.sides() {
		template := Series{Name: sideTitle(side)}
		if len(p.view.Others) > 0 {
			template = p.named(p.names[0], side, 0)
		}
		template.Ink, template.Dash = SideLook(side)
		banded := p.addUncertainty(c, r.Solution.Curve(q, side), template)
		n, out := p.add(c, r, r.Solution.Curve(q, side), template, !banded)
		apart = append(apart, out...)
		if all := len(r.Walk.Side(side)); n < all {
			counts = append(counts, fmt.Sprintf("%s %d of %d", side.Letter(), n, all))
		} else {
			counts = append(counts, fmt.Sprintf("%s %d", side.Letter(), n))
		}
	}
	apart = append(apart, p.addOthers(c, q)...)
	if p.view.Mode != OverTime && r.Walk.Err == nil {
		c.note("%s", strings.Join(counts, ", "))
	}
	p.noteBands(c, q)
	for _, reference := range p.references {
		p.addReference(c, q, reference)
	}
	c.addApart(apart)
	c.fixAxis(q, p.view)
	p.shade(c, func(f flag, side trial.Side) bool { return f.affected.Touches(r.Solution.Curve(q, side)) })
	return c
}

func trialTitle(t *trial.Trial) string {
	if t.Simulated && !strings.Contains(strings.ToLower(t.Name), "simulated") {
		return t.Name + " (simulated)"
	}
	return t.Name
}

// addNormal draws the band, or its mean where the source gives no SD.
func (p *Plots) addNormal(c *Chart, q *curve.Quantity) {
	if p.view.Mode == OverTime || p.view.Bands == nil || p.view.Bands.Of(q).N == 0 {
		return
	}
	name, normal := "Normal", p.view.Bands.Of(q)
	if p.view.Bands.Simulated {
		name = "Simulated normal"
	}
	if finite(normal.SD[0]) {
		c.Bands = append(c.Bands, bandOf(normal, 1/q.Unit.Size, name+" ± 1 SD", InkNormal))
	} else {
		c.Series = append(c.Series, Series{Name: name + " mean", Y: scaled(normal.Mean[:], 1/q.Unit.Size), Ink: InkNormal, Faint: true})
	}
}

func (p *Plots) addOthers(c *Chart, q *curve.Quantity) (apart []Series) {
	for i, o := range p.view.Others {
		for _, side := range p.sides() {
			n, out := p.add(c, o, o.Solution.Curve(q, side), p.named(p.names[i+1], side, trialInk(i)), len(p.view.Others) == 1)
			if n == 0 || p.view.Mode == AllCycles {
				apart = append(apart, out...)
			}
		}
		if p.view.Mode == OverTime {
			c.X.Max = max(c.X.Max, c.X.Min+float64(o.Trial.Frames-1)/o.Trial.Rate)
		} else {
			c.Marks = append(c.Marks, p.toeOffs(o, trialInk(i))...)
		}
	}
	return apart
}

// addReference overlays a curve from elsewhere, thin so that ours shows through,
// and notes its largest difference from ours.
func (p *Plots) addReference(c *Chart, q *curve.Quantity, from reference) {
	largest := -1.0
	for _, side := range p.sides() {
		template, theirs := p.named(from.name, side, InkText), from.curves.Of(q, side)
		template.Dash, template.Width = Dotted, 0.75
		p.add(c, p.result, theirs, template, false)
		if d := p.result.Solution.Curve(q, side).Minus(theirs).Largest(); d > largest {
			largest = d
		}
	}
	if largest >= 0 {
		c.note("%s Δ %.2f%s", from.name, largest/q.Unit.Size, strings.Replace(" "+q.Unit.Symbol, " deg", "°", 1))
	}
}

// Scores returns the Movement Analysis Profile: each variable's distance from
// the view's bands as bars, then the Gait Profile Score.
func (p *Plots) Scores() *Chart { return p.scoresOf(p.result.Summary, p.result.Trial.Simulated) }

func (p *Plots) scoresOf(summary *gait.Summary, simulated bool) *Chart {
	c := &Chart{Title: "Gait Profile Score", Y: Axis{Label: "RMS from normal", Unit: "deg", MinSpan: 10}, Legend: true, empty: "No normal bands"}
	if simulated {
		c.note("simulated")
	}
	if p.view.Bands == nil || summary == nil {
		return c
	}
	c.empty = "No whole gait cycle"
	for _, a := range gait.ScoredAngles() {
		p.warn(c, p.notes, true, a.Quantity())
	}
	c.Categories = []string{"Pel tilt", "Pel obl", "Pel rot", "Hip flex", "Hip add", "Hip rot", "Knee flex", "Ank dors", "Foot prog", "GPS"}
	scores := p.view.Bands.Score(summary)
	for _, side := range p.sides() {
		var values []float64
		for _, a := range gait.ScoredAngles() {
			values = append(values, scores.Variables[side.Index()][a])
		}
		ink, _ := SideLook(side)
		c.Series = append(c.Series, Series{
			Name: sideTitle(side), Kind: Bars, Ink: ink, Faint: side == trial.Right,
			Y: scaled(append(values, scores.Sides[side.Index()]), 1/geom.Degree),
		})
	}
	if finite(scores.Overall) {
		c.note("overall %.1f°", scores.Overall/geom.Degree)
	}
	return c
}
