package detect

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// pair is two markers.
type pair [2]*point

// pairOf puts the lower index first.
func pairOf(a, b *point) pair {
	if a.index > b.index {
		return pair{b, a}
	}
	return pair{a, b}
}

// flips reports whether the markers change places between frames f−1 and f:
// the line between them turns round while its middle goes on undisturbed.
func (p pair) flips(f int) bool {
	a, b := p[0].Pos, p[1].Pos
	was, is := r3.Sub(a[f-1], b[f-1]), r3.Sub(a[f], b[f])
	if !(r3.Norm2(r3.Add(is, was)) < flipResidue*r3.Norm2(r3.Sub(is, was))) {
		return false
	}
	moved := func(f int) r3.Vec { return r3.Sub(geom.Mid(a[f], b[f]), geom.Mid(a[f-1], b[f-1])) }
	steady := func(g int) bool {
		return g >= 1 && g < len(a) && geom.Distance(moved(f), moved(g)) < geom.Norm(is)/flipDrift
	}
	return steady(f-1) || steady(f+1)
}

// glides reports whether a marker reaches a frame from the one before at much
// the velocity that it has just before or just after.
func (p *point) glides(f int) bool {
	return f > 1 && geom.Distance(p.step(f), p.step(f-1)) < closestMarkers || f+1 < len(p.Pos) && geom.Distance(p.step(f), p.step(f+1)) < closestMarkers
}

// exchange is a set of pairs that may have changed labels together.
type exchange []pair

// partner returns the marker whose samples m would take.
func (e exchange) partner(m *point) *point {
	for _, p := range e {
		switch m {
		case p[0]:
			return p[1]
		case p[1]:
			return p[0]
		}
	}
	return m
}

// distance returns a link's length in a frame with the exchange made.
func (e exchange) distance(l *length, f int) float64 {
	return e.partner(l.points[0]).distance(e.partner(l.points[1]), f)
}

// costs returns those of keeping and of changing the labels between frames f−1 and f.
func (e exchange) costs(f int) (keep, change float64) {
	for _, p := range e {
		was, is := p[1].to(p[0], f-1), p[1].to(p[0], f)
		gap := geom.IsGap(r3.Add(was, is))
		switch {
		case gap && !p[0].glides(f) && !p[1].glides(f):
			change += gapCost
		case p.flips(f):
			keep += absurdCost
		case geom.Distance(was, is) > geom.Norm(is)/joltRatio:
			change += joltCost
		default:
			change += absurdCost
		}
	}
	return keep, change
}

// links are the distances between skin markers by which labels are judged.
type links []*length

// newLinks takes the body's distances, and adds loose ones across each joint,
// which tell a whole segment from its twin on the other side.
func newLinks(b *body) (all links) {
	known := map[pair]bool{}
	add := func(m, q *point, floor, static float64) {
		p := pairOf(m, q)
		if m != q && p[1].segment != nil && !known[p] {
			known[p], all = true, append(all, &length{points: p[:], floor: floor, static: static})
		}
	}
	for _, l := range b.lengths {
		add(l.points[0], l.points[1], linkWidening*l.floor, l.static)
	}
	for _, leg := range b.legs {
		chain := [][]*point{b.pelvis, leg.thigh, leg.shank, leg.foot}
		for i, lower := range chain[1:] {
			for _, m := range chain[i][:min(upperLinks, len(chain[i]))] {
				for _, q := range lower[:min(lowerLinks, len(lower))] {
					add(m, q, jointFloor, math.NaN())
				}
			}
		}
	}
	return all
}

// changedBy returns the links that an exchange changes.
func (all links) changedBy(e exchange) links {
	return list.Keep(all, func(l *length) bool { return !l.joins(e.partner(l.points[0]), e.partner(l.points[1])) })
}

// penalty is zero for a strain within tolerance, and levels off at 2.
func penalty(strain float64) float64 {
	strain = math.Abs(strain)
	if strain < 1 {
		return 0
	}
	return 2 * (strain - 1) / (strain + 1)
}

// misfit returns how badly the links fit in a frame with an exchange made, or
// NaN if none is seen. Links that gaps hide count as the others do. It stops
// counting once past enough.
func (all links) misfit(e exchange, f int, enough float64) float64 {
	sum, n := 0.0, 0.0
	for _, l := range all {
		off := e.distance(l, f) - l.usual
		if math.IsNaN(off) {
			continue
		}
		sum, n = sum+penalty(off/l.tolerance), n+1
		if sum > enough {
			return sum
		}
	}
	return sum / n * float64(len(all))
}

// favour returns how much a frame speaks for an exchange, from −1 to 1.
func (all links) favour(e exchange, f int) float64 {
	recorded := all.misfit(nil, f, math.Inf(1))
	if math.IsNaN(recorded) {
		return 0
	}
	favour := recorded - swapRelief*all.misfit(e, f, (recorded+1)/swapRelief)
	if math.IsNaN(favour) { // hiding a marker among missing ones mends nothing
		return -1
	}
	return max(-1, min(1, favour))
}

// swappedSpans returns the spans in which an exchange should be made, and what
// that gains: the cheapest path through the two labellings, by Viterbi's method.
func swappedSpans(b *body, all links, e exchange) ([]trial.Span, float64) {
	links := all.changedBy(e)
	changed := make([][2]bool, b.Frames)
	var cost [2]float64
	recorded := 0.0
	for f := range b.Frames {
		if f > 0 {
			keep, change := e.costs(f)
			changed[f] = [2]bool{cost[1]+change < cost[0]+keep, cost[0]+change < cost[1]+keep}
			cost = [2]float64{min(cost[0]+keep, cost[1]+change), min(cost[1]+keep, cost[0]+change)}
			recorded += keep
		}
		cost[1] += (swappedCost - links.favour(e, f)) / b.Rate
	}
	state := 0
	if cost[1] < cost[0] {
		state = 1
	}
	gain := recorded - cost[state]
	swapped := make([]bool, b.Frames)
	for f := b.Frames - 1; f >= 0; f-- {
		swapped[f] = state == 1
		if changed[f][state] {
			state = 1 - state
		}
	}
	return trial.Spans(b.Frames, func(f int) bool { return swapped[f] }), gain
}
