package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// mostCycles bounds the cycles of a side that are drawn one by one. Means
// always take them all.
const mostCycles = 30

// signal is a value per frame of one side of one trial.
type signal struct {
	of     *analysis.Result
	side   trial.Side
	frames []float64
	scale  float64 // to the chart's unit
	// cycle returns the signal over a cycle, and whether that enters its mean.
	cycle func(gait.Cycle) (gait.Curve, bool)
}

func angleSignal(r *analysis.Result, angles *model.Angles, side trial.Side, a model.Angle) signal {
	return signal{r, side, angles.Of(side, a), 1 / geom.Degree, func(c gait.Cycle) (gait.Curve, bool) {
		return c.Angle(angles, a), c.Counts(a)
	}}
}

func plainSignal(r *analysis.Result, side trial.Side, frames []float64, scale float64) signal {
	return signal{r, side, frames, scale, func(c gait.Cycle) (gait.Curve, bool) { return c.Normalise(frames), c.LeftOut == "" }}
}

func scaled(values []float64, scale float64) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = v * scale
	}
	return out
}

// cycles returns the signal over the cycles that enter its mean, and the rest.
func (s signal) cycles() (counted, apart []gait.Curve) {
	for _, c := range s.of.Walk.Side(s.side) {
		if curve, counts := s.cycle(c); counts && !slices.ContainsFunc(curve[:], math.IsNaN) {
			counted = append(counted, curve)
		} else {
			apart = append(apart, curve)
		}
	}
	return counted, apart
}

// add draws a signal in the view's mode, in the given look. It returns the
// cycles that it counted, and as series those that it left out and did not draw.
func (p *Plots) add(c *Chart, s signal, look Series, withSD bool) (counted int, apart []Series) {
	if !slices.ContainsFunc(s.frames, finite) {
		return 0, nil
	}
	if p.view.Mode == OverTime {
		if look.X, look.Y = p.times, scaled(s.frames, s.scale); s.of != p.result {
			look.X = timesOf(s.of.Trial, p.result.Trial.Start)
		}
		c.Series = append(c.Series, look)
		return 0, nil
	}
	in, out := s.cycles()
	if p.view.Mode == AllCycles {
		if len(in) > 3 && look.Width == 0 {
			look.Width = 0.7
		}
		c.Series = append(c.Series, cycleSeries(in, s.scale, look)...)
	} else if spread := gait.Average(in); spread.N > 0 {
		look.Y = scaled(spread.Mean[:], s.scale)
		if c.Series = append(c.Series, look); withSD && spread.N > 1 {
			band := bandOf(&spread, s.scale, look.Name+" ± SD", look.Ink)
			band.Unlisted = true
			c.Bands = append(c.Bands, band)
		}
	}
	return len(in), cycleSeries(out, s.scale, Series{Name: look.Name + " (not in mean)", Ink: look.Ink, Dash: Dotted, Width: 0.8, Faint: true})
}

// cycleSeries returns a series for each curve, or for an even choice of them.
// Only the first is listed in the legend.
func cycleSeries(curves []gait.Curve, scale float64, look Series) []Series {
	series := make([]Series, min(len(curves), mostCycles))
	for i := range series {
		k := i * len(curves) / len(series)
		series[i] = look
		if series[i].Y = scaled(curves[k][:], scale); i > 0 {
			series[i].Name, series[i].Unlisted = fmt.Sprintf("%s %d", look.Name, k+1), true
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

func angleAxis(a model.Angle) Axis {
	positive, negative := a.Directions()
	return Axis{Unit: "deg", Positive: positive, Negative: negative, MinSpan: 16}
}

func sideTitle(side trial.Side) string { return sentence(side.String()) }

// sentence returns text with its first letter, if plain, in upper case.
func sentence(text string) string {
	if text == "" || text[0] < 'a' || text[0] > 'z' {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// named returns the look of one side of a curve that is not told by colour.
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

// Angle returns the chart of one angle, with all that the view asks for.
func (p *Plots) Angle(a model.Angle) *Chart {
	r, c := p.result, p.blank(a.Title(), angleAxis(a))
	if r.Problem != nil {
		return c
	}
	p.warn(c, p.notes, p.view.Mode != OverTime, a)
	p.addNormal(c, a)
	var apart []Series
	var counts []string
	for _, side := range p.sides() {
		look := Series{Name: sideTitle(side)}
		if len(p.view.Others) > 0 {
			look = p.named(p.names[0], side, 0)
		}
		look.Ink, look.Dash = SideLook(side)
		n, out := p.add(c, angleSignal(r, r.Solution.Angles, side, a), look, true)
		apart = append(apart, out...)
		if all := len(r.Walk.Side(side)); n < all {
			counts = append(counts, fmt.Sprintf("%s %d of %d", side.Letter(), n, all))
		} else {
			counts = append(counts, fmt.Sprintf("%s %d", side.Letter(), n))
		}
	}
	apart = append(apart, p.addOthers(c, a)...)
	if p.view.Mode != OverTime && r.Walk.Err == nil {
		c.note("%s", strings.Join(counts, ", "))
	}
	if p.view.Vicon && r.Stored != nil {
		p.addReference(c, a, "Vicon", r.Stored)
	}
	if p.view.Truth && r.Truth != nil {
		p.addReference(c, a, "Truth", r.Truth.Angles)
	}
	c.addApart(apart)
	p.shade(c, func(f flag, side trial.Side) bool { return f.affected.Has(side, a) })
	return c
}

func trialTitle(t *trial.Trial) string {
	if t.Simulated && !strings.Contains(strings.ToLower(t.Name), "simulated") {
		return t.Name + " (simulated)"
	}
	return t.Name
}

// addNormal draws the band, or its mean where the source gives no SD.
func (p *Plots) addNormal(c *Chart, a model.Angle) {
	if p.view.Mode == OverTime || p.view.Bands == nil || p.view.Bands.Angles[a].N == 0 {
		return
	}
	name, normal := "Normal", &p.view.Bands.Angles[a]
	if p.view.Bands.Simulated {
		name = "Simulated normal"
	}
	if finite(normal.SD[0]) {
		c.Bands = append(c.Bands, bandOf(normal, 1/geom.Degree, name+" ± 1 SD", InkNormal))
	} else {
		c.Series = append(c.Series, Series{Name: name + " mean", Y: scaled(normal.Mean[:], 1/geom.Degree), Ink: InkNormal, Faint: true})
	}
}

func (p *Plots) addOthers(c *Chart, a model.Angle) (apart []Series) {
	for i, o := range p.view.Others {
		for _, side := range p.sides() {
			n, out := p.add(c, angleSignal(o, o.Solution.Angles, side, a), p.named(p.names[i+1], side, trialInk(i)), len(p.view.Others) == 1)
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

// addReference overlays angles from elsewhere, thin so that ours show through,
// and notes their largest difference from ours.
func (p *Plots) addReference(c *Chart, a model.Angle, name string, angles *model.Angles) {
	largest := -1.0
	for _, side := range p.sides() {
		look := p.named(name, side, InkText)
		look.Dash, look.Width = Dotted, 0.75
		p.add(c, angleSignal(p.result, angles, side, a), look, false)
		theirs := angles.Of(side, a)
		for f, ours := range p.result.Solution.Angles.Of(side, a) {
			if d := math.Abs(geom.Wrap(ours - theirs[f])); d > largest {
				largest = d
			}
		}
	}
	if largest >= 0 {
		c.note("%s Δ %.2f°", name, largest/geom.Degree)
	}
}

// Scores returns the Movement Analysis Profile: each variable's distance from
// the view's bands as bars, then the Gait Profile Score.
func (p *Plots) Scores() *Chart {
	c := &Chart{Title: "Gait Profile Score", Y: Axis{Label: "RMS from normal", Unit: "deg", MinSpan: 10}, Legend: true, empty: "No normal bands"}
	if p.result.Trial.Simulated {
		c.note("simulated")
	}
	if p.view.Bands == nil || p.result.Problem != nil {
		return c
	}
	c.empty = "No whole gait cycle"
	p.warn(c, p.notes, true, gait.ScoredAngles()...)
	c.Categories = []string{"Pel tilt", "Pel obl", "Pel rot", "Hip flex", "Hip add", "Hip rot", "Knee flex", "Ank dors", "Foot prog", "GPS"}
	scores := p.view.Bands.Score(p.result.Summary)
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
