package detect

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// suspects returns the exchanges worth trying: pairs seen to change places,
// and the pair or the whole segments that mend a frame whose links do not fit.
func (l *labeller) suspects() []exchange {
	var all []exchange
	sides := l.sideSwaps()
	for f, next := 0, 0; f < l.frames; f++ {
		if e := l.flipped(f); len(e) > 0 {
			all = append(all, e)
			for _, p := range e {
				all = append(all, exchange{p})
			}
		}
		worst := l.worstLink(f)
		switch {
		case worst == nil:
			next = 0
		case f >= next:
			next = f + l.lasting(0.1)
			if p, ok := l.bestPair(worst, f); ok {
				all = append(all, exchange{p})
			}
			for _, e := range sides {
				if l.favour(l.touching(e), e, f) > 0 {
					all = append(all, e)
				}
			}
		}
	}
	return all
}

// flipped returns the pairs that change places on the way to a frame.
func (l *labeller) flipped(f int) (e exchange) {
	if f == 0 {
		return nil
	}
	const least = 20 * 20 // mm²; markers are never closer
	for a, p := range l.points[:l.markers] {
		moved := r3.Norm2(r3.Sub(p.pos[f], p.pos[f-1]))
		if !(moved > least) || e.partner(a) != a {
			continue
		}
		best, nearest := none, math.Inf(1)
		for b, q := range l.points[:l.markers] {
			d := r3.Norm2(r3.Sub(p.pos[f], q.pos[f-1])) + r3.Norm2(r3.Sub(q.pos[f], p.pos[f-1]))
			if b != a && d < nearest && e.partner(b) == b && l.flips(pairOf(a, b), f) {
				best, nearest = b, d
			}
		}
		if best != none {
			e = append(e, pairOf(a, best))
		}
	}
	return e
}

func (l *labeller) worstLink(f int) (worst *witness) {
	most := 2.0
	for _, w := range l.links {
		if strain := math.Abs(l.strainIn(w, f)); strain > most {
			worst, most = w, strain
		}
	}
	return worst
}

// bestPair returns the exchange of one end of a link that fits a frame best.
func (l *labeller) bestPair(w *witness, f int) (best pair, ok bool) {
	most := 0.0
	for i, a := range w.points {
		for b, q := range l.points[:l.markers] {
			if b == a || math.Abs(w.strain(geom.Distance(q.pos[f], l.points[w.points[1-i]].pos[f]), f)) > 2 {
				continue
			}
			e := exchange{pairOf(a, b)}
			links := l.touching(e)
			recorded := l.misfit(links, nil, f, math.Inf(1))
			if gain := recorded - 2*l.misfit(links, e, f, recorded); gain > most {
				best, most = e[0], gain
			}
		}
	}
	return best, most > 0
}

// twins returns the markers paired with their like on the other side.
func (l *labeller) twins() (all exchange) {
	for a, p := range l.points[:l.markers] {
		for b, q := range l.points[:l.markers] {
			byRole := p.role != "" && p.role == q.role && p.side == trial.Left && q.side == trial.Right
			if byRole || p.role == "" && p.segment.Part == q.segment.Part && leftOf(p.label, q.label) {
				all = append(all, pair{a, b})
			}
		}
	}
	return all
}

// leftOf reports whether two labels differ only in an L for an R.
func leftOf(left, right string) bool {
	left, right = strings.ToUpper(left), strings.ToUpper(right)
	for _, word := range [][2]string{{"L", "R"}, {"LEFT", "RIGHT"}} {
		for _, cut := range []func(string, string) (string, bool){strings.CutPrefix, strings.CutSuffix} {
			a, isLeft := cut(left, word[0])
			if b, isRight := cut(right, word[1]); isLeft && isRight && a == b {
				return true
			}
		}
	}
	return false
}

// sideSwaps returns the exchanges of runs of segments with the other side, and
// of the feet with their ankles.
func (l *labeller) sideSwaps() (all []exchange) {
	twins := l.twins()
	add := func(in func(m int) bool) {
		var e exchange
		for _, p := range twins {
			if in(p[0]) {
				e = append(e, pairOf(p[0], p[1]))
			}
		}
		if len(e) > 1 {
			all = append(all, e)
		}
	}
	for top := range model.Free {
		for bottom := top; bottom < model.Free; bottom++ {
			add(func(m int) bool { part := l.points[m].segment.Part; return top <= part && part <= bottom })
		}
	}
	left := l.legs[trial.Left.Index()]
	add(func(m int) bool { return m == left.ankle || slices.Contains(left.foot, m) })
	return all
}
