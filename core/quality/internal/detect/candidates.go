package detect

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// candidates returns the exchanges worth trying: pairs seen to change places,
// and the pair or the whole segments that mend a frame whose links do not fit.
func candidates(b *body, watched links) (all []exchange) {
	sides := sideSwaps(b)
	crossing := list.Map(sides, watched.changedBy)
	for f, next := 0, 0; f < b.Frames; f++ {
		if e := flipped(b.markers, f); e != nil {
			all = append(all, e)
			for _, p := range e {
				all = append(all, exchange{p})
			}
		}
		worst := watched.worst(f)
		switch {
		case worst == nil:
			next = 0
		case f >= next:
			next = f + b.lasting(suspectEvery)
			if e := bestPair(b.markers, watched, worst, f); e != nil {
				all = append(all, e)
			}
			for i, e := range sides {
				if crossing[i].favour(e, f) > 0 {
					all = append(all, e)
				}
			}
		}
	}
	return all
}

// flipped returns the pairs that change places on the way to a frame.
func flipped(markers []*point, f int) (e exchange) {
	for _, p := range markers {
		if f == 0 || !(r3.Norm2(p.step(f)) > closestMarkers*closestMarkers) || e.partner(p) != p {
			continue
		}
		best, nearest := p, math.Inf(1)
		for _, q := range markers {
			if r3.Dot(p.to(q, f-1), p.to(q, f)) >= 0 {
				continue // the line between them has not turned round
			}
			d := r3.Norm2(r3.Sub(p.Pos[f], q.Pos[f-1])) + r3.Norm2(r3.Sub(q.Pos[f], p.Pos[f-1]))
			if d < nearest && e.partner(q) == q && pairOf(p, q).flips(f) {
				best, nearest = q, d
			}
		}
		if best != p {
			e = append(e, pairOf(p, best))
		}
	}
	return e
}

// worst returns the most strained link in a frame, or nil if none is suspect.
func (all links) worst(f int) (worst *length) {
	most := float64(suspectStrain)
	for _, l := range all {
		if strain := math.Abs(l.strain(f)); strain > most {
			worst, most = l, strain
		}
	}
	return worst
}

// bestPair returns the exchange of one end of a link that fits a frame best, or nil.
func bestPair(markers []*point, all links, l *length, f int) (best exchange) {
	most := 0.0
	for i, p := range l.points {
		for _, q := range markers {
			if q == p || math.Abs(l.strainOf(q.distance(l.points[1-i], f), f)) > suspectStrain {
				continue
			}
			e := exchange{pairOf(p, q)}
			links := all.changedBy(e)
			recorded := links.misfit(nil, f, math.Inf(1))
			if gain := recorded - suspectRelief*links.misfit(e, f, recorded); gain > most {
				best, most = e, gain
			}
		}
	}
	return best
}

// twins returns each left marker paired with its like on the right.
func twins(markers []*point) (all []pair) {
	for _, p := range markers {
		for _, q := range markers {
			byRole := p.Role != "" && p.Role == q.Role && p.Side == trial.Left && q.Side == trial.Right
			if byRole || p.Role == "" && p.segment.Part == q.segment.Part && leftOf(p.Label, q.Label) {
				all = append(all, pair{p, q})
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
			b, isRight := cut(right, word[1])
			if isLeft && isRight && a == b {
				return true
			}
		}
	}
	return false
}

// sideSwaps returns the exchanges of runs of segments with the other side, and
// of the feet with their ankles.
func sideSwaps(b *body) (all []exchange) {
	twins := twins(b.markers)
	add := func(in func(left *point) bool) {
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
			add(func(m *point) bool { return top <= m.segment.Part && m.segment.Part <= bottom })
		}
	}
	left := b.legs[trial.Left.Index()]
	add(func(m *point) bool { return m == left.ankle || slices.Contains(left.foot, m) })
	return all
}
