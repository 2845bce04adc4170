package detect

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// touching returns the links that an exchange changes.
func (l *labeller) touching(e exchange) []*witness {
	var links []*witness
	for _, w := range l.links {
		if a, b := w.points[0], w.points[1]; pairOf(e.partner(a), e.partner(b)) != pairOf(a, b) {
			links = append(links, w)
		}
	}
	return links
}

// penalty is zero for a strain within tolerance, and levels off at 2.
func penalty(strain float64) float64 {
	if strain = math.Abs(strain); strain < 1 {
		return 0
	}
	return 2 * (strain - 1) / (strain + 1)
}

// misfit returns how badly the links fit in a frame with an exchange made, or
// NaN if none is seen. Links that gaps hide count as the others do. It stops
// counting once past enough.
func (l *labeller) misfit(links []*witness, e exchange, f int, enough float64) float64 {
	sum, n := 0.0, 0.0
	for _, w := range links {
		length := geom.Distance(l.points[e.partner(w.points[0])].pos[f], l.points[e.partner(w.points[1])].pos[f])
		if math.IsNaN(length + w.usual) {
			continue
		}
		if sum, n = sum+penalty((length-w.usual)/w.tolerance), n+1; sum > enough {
			return sum
		}
	}
	return sum / n * float64(len(links))
}

// favour returns how much a frame speaks for an exchange, from −1 to 1. An
// exchange must remove most of the misfit, or a slip would pass for a swap.
func (l *labeller) favour(links []*witness, e exchange, f int) float64 {
	const strictness = 3
	recorded := l.misfit(links, nil, f, math.Inf(1))
	if math.IsNaN(recorded) {
		return 0
	}
	favour := recorded - strictness*l.misfit(links, e, f, (recorded+1)/strictness)
	if math.IsNaN(favour) { // hiding a marker among missing ones mends nothing
		return -1
	}
	return max(-1, min(1, favour))
}

// flips reports whether two markers change places between frames f−1 and f:
// the line between them turns round while its middle goes on undisturbed.
func (l *labeller) flips(p pair, f int) bool {
	a, b := l.points[p[0]].pos, l.points[p[1]].pos
	was, is := r3.Sub(a[f-1], b[f-1]), r3.Sub(a[f], b[f])
	if !(r3.Norm2(r3.Add(is, was)) < 0.3*r3.Norm2(r3.Sub(is, was))) {
		return false
	}
	moved := func(f int) r3.Vec { return r3.Sub(geom.Mid(a[f], b[f]), geom.Mid(a[f-1], b[f-1])) }
	for _, g := range [2]int{f - 1, f + 1} {
		if g >= 1 && g < l.frames && geom.Distance(moved(f), moved(g)) < geom.Norm(is)/3 {
			return true
		}
	}
	return false
}

// Costs of a labelling, in seconds of full evidence from the links.
const (
	absurdCost  = 100   // to keep the labels of a pair that changes places, or change those of one that goes on smoothly
	changeCost  = 0.08  // to change them where the pair is jolted but does not plainly change places
	gapCost     = 0.004 // to change them across a gap
	swappedCost = 1e-4  // each second: of two equal labellings the recorded one wins
)

// decode returns the spans in which an exchange should be made, and what that
// gains: the cheapest path through the two labellings, by Viterbi's method.
func (l *labeller) decode(e exchange) ([]trial.Span, float64) {
	links := l.touching(e)
	changed := make([][2]bool, l.frames)
	var cost [2]float64
	recorded := 0.0
	for f := range l.frames {
		if f > 0 {
			keep, change := l.passage(e, f)
			changed[f] = [2]bool{cost[1]+change < cost[0]+keep, cost[0]+change < cost[1]+keep}
			cost = [2]float64{min(cost[0]+keep, cost[1]+change), min(cost[1]+keep, cost[0]+change)}
			recorded += keep
		}
		cost[1] += (swappedCost - l.favour(links, e, f)) / l.rate
	}
	state := 0
	if cost[1] < cost[0] {
		state = 1
	}
	gain := recorded - cost[state]
	swapped := make([]bool, l.frames)
	for f := l.frames - 1; f >= 0; f-- {
		if swapped[f] = state == 1; changed[f][state] {
			state = 1 - state
		}
	}
	return trial.Spans(l.frames, func(f int) bool { return swapped[f] }), gain
}

// passage returns the costs of keeping and of changing the labelling between
// frames f−1 and f.
func (l *labeller) passage(e exchange, f int) (keep, change float64) {
	for _, p := range e {
		a, b := l.points[p[0]], l.points[p[1]]
		was, is := r3.Sub(a.pos[f-1], b.pos[f-1]), r3.Sub(a.pos[f], b.pos[f])
		switch gap := geom.IsGap(r3.Add(was, is)); {
		case gap && (a.glides(f) || b.glides(f)):
			change += absurdCost
		case gap:
			change += gapCost
		case l.flips(p, f):
			keep += absurdCost
		case geom.Distance(was, is) > geom.Norm(is)/4:
			change += changeCost
		default:
			change += absurdCost
		}
	}
	return keep, change
}

// glides reports whether a marker reaches a frame from the one before at much
// the velocity that it has just before or just after.
func (p *point) glides(f int) bool {
	const jolt = 20 // mm; markers are never closer
	moved := func(f int) r3.Vec { return r3.Sub(p.pos[f], p.pos[f-1]) }
	return f > 1 && geom.Distance(moved(f), moved(f-1)) < jolt || f+1 < len(p.pos) && geom.Distance(moved(f), moved(f+1)) < jolt
}
