package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/note"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
	"solidgait/internal/list"
)

// EstimatorTitle returns an estimator's name in plain words. Any other name comes back as it is.
func EstimatorTitle(name string) string {
	for _, e := range analysis.Estimators() {
		if e.Name() == name {
			return pose.TraitsOf(e).Title
		}
	}
	return name
}

// codeLike matches where a sentence may name an estimator: its first word, if
// in lower case, words with a hyphen, and abbreviations. Elsewhere "solid" and "direct" are plain English.
var codeLike = lazy.MustCompile(`^[a-z]+(-[a-z]+)? |\b[a-z]+-[a-z]+\b|\b(svd|pct[ua]) `)

// InWords returns notes with the estimators' names replaced by their titles.
func InWords(notes []note.Note) []note.Note {
	return list.Map(notes, func(n note.Note) note.Note {
		n.Text = codeLike().ReplaceAllStringFunc(n.Text, func(found string) string {
			name := strings.TrimSpace(found)
			if title := EstimatorTitle(name); title != name {
				return "“" + title + "”" + found[len(name):]
			}
			return found
		})
		return n
	})
}

// EstimatorNotesInWords is EstimatorNotes under the estimators' titles.
func EstimatorNotesInWords(solutions []*analysis.Solution) []note.Note {
	const mostNamed = 3
	return InWords(estimatorNotes(solutions, func(names []string) string {
		if len(names) > mostNamed {
			return fmt.Sprintf("%s and %d other estimators", EstimatorTitle(names[0]), len(names)-1)
		}
		return strings.Join(list.Map(names, EstimatorTitle), "; ")
	}))
}

// estimatorName returns what the view calls an estimator.
func (p *Plots) estimatorName(name string) string {
	if p.view.InWords {
		return EstimatorTitle(name)
	}
	return name
}

// AddDisagreement shades the range of the sound estimators on a chart from
// ByEstimator, and states its RMS width beside the title. It returns that width
// in the quantity's unit, the wider side's; NaN if fewer than two are sound.
func (p *Plots) AddDisagreement(c *Chart, q *curve.Quantity, solutions []*analysis.Solution) float64 {
	var widths []float64
	for _, side := range p.sides() {
		d := analysis.Disagree(solutions, q, side)
		if width := p.shownRMS(p.withoutFaults(d.Range)); finite(width) {
			widths = append(widths, width)
			p.addRange(c, side, d.Sound)
		}
	}
	if widths == nil {
		if len(c.doubts) > 0 {
			c.noteFirst(standingWords[c.doubts[0].standing])
		}
		return math.NaN()
	}
	c.noteFirst(withUnit(slices.Max(widths), q.Unit) + " apart")
	return slices.Max(widths)
}

// withoutFaults returns a curve with gaps in the frames of marker faults, where
// estimators differ for a reason that is told already. The means leave those cycles out anyway.
func (p *Plots) withoutFaults(s curve.Curve) curve.Curve {
	if p.view.Mode != OverTime {
		return s
	}
	s.Values = slices.Clone(s.Values)
	for _, f := range p.flags {
		for i := f.span.First; f.level == Fault && i <= f.span.Last && i < len(s.Values); i++ {
			s.Values[i] = math.NaN()
		}
	}
	return s
}

// shownRMS returns a curve's RMS in its unit, over the trial or over the mean cycle as the view has it.
func (p *Plots) shownRMS(s curve.Curve) float64 {
	if p.view.Mode != OverTime && s.Known() {
		in, _ := p.result.Walk.Cut(s)
		if len(in) == 0 {
			return math.NaN()
		}
		spread := gait.Average(in)
		s.Values = spread.Mean[:]
	}
	return s.RMS() / s.Unit.Size
}

// addRange shades from the lowest to the highest of the named estimators' series.
func (p *Plots) addRange(c *Chart, side trial.Side, names []string) {
	if p.view.Mode == AllCycles {
		return
	}
	names = list.Map(names, func(name string) string { return p.named(p.estimatorName(name), side, 0).Name })
	band := Band{Name: "Range of the sound estimators", Ink: InkMuted}
	for _, s := range c.Series {
		if !slices.Contains(names, s.Name) {
			continue
		}
		if band.Low == nil {
			band.X, band.Low, band.High = s.X, slices.Clone(s.Y), slices.Clone(s.Y)
		}
		for i, v := range s.Y {
			if !finite(band.Low[i]) {
				band.Low[i], band.High[i] = v, v
			} else if finite(v) {
				band.Low[i], band.High[i] = min(band.Low[i], v), max(band.High[i], v)
			}
		}
	}
	c.Bands = append(c.Bands, band)
}

func withUnit(value float64, unit curve.Unit) string {
	return fmt.Sprintf("%.1f%s", value, strings.Replace(" "+unit.Symbol, " deg", "°", 1))
}

// noteFirst puts words beside the title, where they are the last to give way.
func (c *Chart) noteFirst(words string) {
	c.Note = strings.TrimSuffix(words+noteSeparator+c.Note, noteSeparator)
}
