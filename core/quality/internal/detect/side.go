package detect

import (
	"math"
	"slices"

	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// wrongPart takes a span in which a marker differs from its usual place, by a
// typical size. If that parts the trial in two, the usual place may be the wrong
// one. The part that the evidence speaks against is displaced; without evidence
// only the change is reported. It also returns whether the span was spared.
func wrongPart(b *body, m *point, span trial.Span, typical float64, size func(f int) float64) (faults []Fault, spared bool) {
	first, last := 0, b.Frames-1
	for first < span.First && !m.seen(first) {
		first++
	}
	for last > span.Last && !m.seen(last) {
		last--
	}
	atStart, atEnd := span.First <= first+b.lasting(endMargin), span.Last >= last-b.lasting(endMargin)
	if atStart == atEnd || span.Len() < b.lasting(leastPart) {
		return b.displaced(m, span, size), false
	}
	rest, change := trial.Span{First: first, Last: span.First - 1}, trial.Span{First: span.First - 1, Last: span.First}
	if atStart {
		rest, change = trial.Span{First: span.Last + 1, Last: last}, trial.Span{First: span.Last, Last: span.Last + 1}
	}
	against := oddsAgainst(m, span) - oddsAgainst(m, rest) + brevity*math.Log(float64(rest.Len())/float64(span.Len()))
	switch {
	case against >= decisive:
		return b.displaced(m, span, size), false
	case against <= -decisive:
		return b.displaced(m, rest, constant(typical)), true
	case typical < leastUndecided:
		return nil, true
	}
	b.blank(m, span)
	return []Fault{{Kind: Jumped, Segment: m.segment.Name, Markers: []string{m.Label}, Span: change, Sizes: []float64{typical, typical}}}, true
}

// oddsAgainst returns the log odds against a marker being in place over a span:
// its lengths lie far from their standards, or vary as if it had come off.
func oddsAgainst(m *point, span trial.Span) (sum float64) {
	for _, l := range m.lengths {
		values := sample(span, manySamples, func(f int) float64 { return l.at(f) - l.expected(f) + l.usual })
		standard, scatter := l.standard()
		off := (series.Select(values, 0.5) - standard) / scatter
		if !math.IsNaN(off) {
			sum += (scatterTails + 1.0) / 2 * math.Log1p(off*off/scatterTails)
		}
		spread := (series.Select(values, 1-looseTail) - series.Select(values, looseTail)) / l.floor
		if spread > looseSpread {
			sum += spread - looseSpread
		}
	}
	return sum
}

// standard returns what a length should be by evidence other than its own, and
// how well: the static trial or, for a distance, the other side of the body.
func (l *length) standard() (value, scatter float64) {
	if !math.IsNaN(l.static) || l.measure != distance {
		return l.static, staticScatter * l.floor / limbFloor
	}
	p, q := l.points[0].mirror, l.points[1].mirror
	if p == nil || q == nil || l.joins(p, q) {
		return math.NaN(), 0
	}
	twin := list.Find(p.lengths, func(t *length) bool { return t.joins(p, q) })
	switch {
	case twin == nil:
		return math.NaN(), 0
	case slices.ContainsFunc(l.points, func(m *point) bool { return m.Role == model.RoleThighWand || m.Role == model.RoleShankWand }):
		return twin.usual, wandScatter
	}
	return twin.usual, mirrorScatter * l.floor / limbFloor
}

// joins reports whether the length is the distance between two points.
func (l *length) joins(p, q *point) bool {
	return l.measure == distance && (l.points[0] == p && l.points[1] == q || l.points[0] == q && l.points[1] == p)
}
