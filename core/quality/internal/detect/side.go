package detect

import (
	"math"
	"slices"

	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	staticScatter = 5   // mm between a length in a walk and in the static trial
	mirrorScatter = 6   // mm between a length on the left and on the right
	wandScatter   = 40  // mm; the same to a wand, which has no landmark
	decisive      = 2.5 // log odds that settle which side of a change is wrong
	brevity       = 0.7 // log odds against the shorter side, for each log of the ratio of lengths
	looseSpread   = 6   // least tolerances over which the lengths of an attached marker vary
)

// settle takes a span in which a marker differs from its usual place, by a
// typical size. If that parts the trial in two, the usual place may be the wrong
// one. The part that the evidence speaks against is condemned; without evidence
// only the change is reported. It returns whether the span itself was spared.
func (b *body) settle(m int, span trial.Span, typical float64, size func(f int) float64) bool {
	p := b.points[m]
	first, last := 0, b.frames-1
	for first < span.First && !p.seen(first) {
		first++
	}
	for last > span.Last && !p.seen(last) {
		last--
	}
	margin := b.lasting(0.1)
	atStart, atEnd := span.First <= first+margin, span.Last >= last-margin
	if atStart == atEnd || span.Len() < b.lasting(0.25) {
		b.condemn(m, span, size)
		return false
	}
	rest, change := trial.Span{First: first, Last: span.First - 1}, trial.Span{First: span.First - 1, Last: span.First}
	if atStart {
		rest, change = trial.Span{First: span.Last + 1, Last: last}, trial.Span{First: span.Last, Last: span.Last + 1}
	}
	against := b.implausibility(m, span) - b.implausibility(m, rest)
	against += brevity * math.Log(float64(rest.Len())/float64(span.Len())) // a fault is more often short than long
	switch {
	case against >= decisive:
		b.condemn(m, span, size)
		return false
	case against <= -decisive:
		b.condemn(m, rest, func(int) float64 { return typical })
	default:
		b.undecided = append(b.undecided, Fault{Kind: Jumped, Segment: p.segment.Name, Markers: []string{p.label}, Span: change, Sizes: []float64{typical, typical}})
		b.blank(m, span)
	}
	return true
}

// implausibility returns the log odds against a marker being in place over a
// span: its lengths lie far from their standards, or vary as if it had come off.
func (b *body) implausibility(m int, span trial.Span) float64 {
	sum := 0.0
	for _, w := range b.points[m].witnesses {
		lengths := sample(span, 32, func(f int) float64 { return b.read(w, f) - w.expected(f) + w.usual })
		standard, scatter := b.standard(w)
		if off := (series.Quantile(lengths, 0.5) - standard) / scatter; !math.IsNaN(off) {
			sum += 3 * math.Log1p(off*off/5) // Student's t with 5 degrees of freedom
		}
		if spread := (series.Quantile(lengths, 0.9) - series.Quantile(lengths, 0.1)) / w.floor; spread > looseSpread {
			sum += spread - looseSpread
		}
	}
	return sum
}

// standard returns what a witness should read by evidence other than its own,
// and how well: the static trial or, for a distance, the other side of the body.
func (b *body) standard(w *witness) (length, scatter float64) {
	if !math.IsNaN(w.calibrated) || w.measure != distance {
		return w.calibrated, staticScatter * w.floor / limbFloor
	}
	scatter = mirrorScatter * w.floor / limbFloor
	for _, m := range w.points {
		if role := b.points[m].role; role == model.RoleThighWand || role == model.RoleShankWand {
			scatter = wandScatter
		}
	}
	own, mirrored := pairOf(w.points[0], w.points[1]), pairOf(b.mirror(w.points[0]), b.mirror(w.points[1]))
	if mirrored[0] != none && mirrored != own {
		for _, twin := range b.points[mirrored[0]].witnesses {
			if twin.measure == distance && pairOf(twin.points[0], twin.points[1]) == mirrored {
				return twin.usual, scatter
			}
		}
	}
	return math.NaN(), scatter
}

// mirror returns the same landmark on the other side, or none.
func (b *body) mirror(m int) int {
	p := b.points[m]
	switch {
	case m >= b.markers:
		return b.legs[0].hip + b.legs[1].hip - m
	case p.role == model.RoleSacrum:
		return m
	case p.role == "":
		return none
	}
	return slices.IndexFunc(b.points, func(q *point) bool { return q.role == p.role && q.side != p.side })
}
