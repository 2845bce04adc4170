package report

import (
	"fmt"
	"slices"
	"strings"

	"solidgait/core/curve"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

// standingWords are those beside the title of a chart with such a curve.
var standingWords = map[curve.Standing]string{curve.Assumed: "assumed", curve.PoorlyDetermined: "poorly determined"}

// doubt is why one of a chart's curves is drawn faint.
type doubt struct {
	name, why string
	standing  curve.Standing
}

// FaintReasons says why some of the chart's curves are faint: a line for each
// reason, which names the curves that it holds for.
func (c *Chart) FaintReasons() []string { return faintReasons(c.doubts, "; ") }

// plainCaption is all that stands below a saved chart and is no warning.
func (c *Chart) plainCaption() string {
	return strings.TrimSpace(c.Caption + " " + strings.Join(c.FaintReasons(), " "))
}

func faintReasons(doubts []doubt, between string) (lines []string) {
	const mostNamed = 6
	for i, d := range doubts {
		same := func(other doubt) bool { return other.why == d.why }
		if slices.IndexFunc(doubts, same) < i {
			continue
		}
		names := slices.Compact(list.Map(list.Keep(doubts, same), func(d doubt) string { return d.name }))
		if len(names) > mostNamed {
			names = []string{prose.Count(len(names), "curve")}
		}
		lines = append(lines, fmt.Sprintf("Faint (%s): %s", strings.Join(names, between), d.why))
	}
	return lines
}

// faintCurves says which of a result's curves are faint and why, for below a page of them.
func (p *Plots) faintCurves(quantities []*curve.Quantity) string {
	var doubts []doubt
	for _, q := range quantities {
		for _, side := range p.sides() {
			if s := p.result.Solution.Curve(q, side); s.Standing != curve.Measured && s.Known() {
				doubts = append(doubts, doubt{side.String() + " " + strings.ToLower(q.Title), s.Why, s.Standing})
			}
		}
	}
	return strings.Join(faintReasons(doubts, ", "), " ")
}

// noteStanding says beside the title that a curve of the result is not measured.
func (p *Plots) noteStanding(c *Chart, q *curve.Quantity) {
	lowest := curve.Measured
	for _, side := range p.sides() {
		if s := p.result.Solution.Curve(q, side); s.Known() {
			lowest = max(lowest, s.Standing)
		}
	}
	if lowest != curve.Measured {
		c.note("%s", standingWords[lowest])
	}
}
