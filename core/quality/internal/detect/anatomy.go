package detect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// misnamed returns two markers that hold each other's labels throughout, or nil.
// What is usual in the trial cannot show that; anatomy or the static trial can.
func misnamed(b *body, links links) exchange {
	outOfShape := func(b *body) exchange { return outOfShape(b, links) }
	for _, rule := range []func(*body) exchange{pelvisReversed, wrongSide, outOfShape, outOfOrder, footReversed} {
		if e := rule(b); e != nil {
			return e
		}
	}
	return nil
}

// always reports whether a length is clearly positive in nearly every frame.
func always(span trial.Span, length func(f int) float64) bool {
	values := sample(span, manySamples, length)
	return len(values) >= min(span.Len(), anatomySamples) && series.Select(values, anatomyTail) > anatomyMargin
}

// farther reports whether p is always farther than q from the centre of some markers.
func farther(b *body, p, q *point, from ...*point) bool {
	return p != nil && q != nil && !slices.Contains(from, nil) && always(b.whole, func(f int) float64 {
		origin := centre(from, f)
		return geom.Distance(p.Pos[f], origin) - geom.Distance(q.Pos[f], origin)
	})
}

// outOfOrder checks the order of the markers down each leg.
func outOfOrder(b *body) exchange {
	for i, leg := range b.legs {
		thigh, shank := b.find(model.RoleThighWand, trial.Sides[i]), b.find(model.RoleShankWand, trial.Sides[i])
		for _, rule := range []struct {
			near, far *point
			from      []*point
		}{
			{thigh, leg.knee, b.pelvis}, {shank, leg.knee, leg.foot}, {leg.ankle, shank, leg.foot},
			{leg.ankle, leg.toe, []*point{leg.heel}}, {leg.ankle, leg.heel, []*point{leg.toe}},
		} {
			if farther(b, rule.near, rule.far, rule.from...) {
				return exchange{pairOf(rule.near, rule.far)}
			}
		}
	}
	return nil
}

// pointsBack reports whether a foot points against the line from one group of markers to another.
func pointsBack(b *body, l leg, from, to []*point) bool {
	return l.heel != nil && l.toe != nil && l.ankle != nil && series.Select(sample(b.whole, manySamples, func(f int) float64 {
		return r3.Dot(geom.Unit(l.heel.to(l.toe, f)), geom.Unit(r3.Sub(centre(to, f), centre(from, f))))
	}), backwardShare) < backwardCosine
}

// pelvisReversed looks for an ASIS behind a rear marker, as two sound feet see it.
func pelvisReversed(b *body) exchange {
	for _, asis := range b.front {
		for _, rear := range b.rear {
			agrees := func(l leg) bool {
				return pointsBack(b, l, []*point{rear}, []*point{asis}) && farther(b, l.toe, l.heel, l.ankle)
			}
			if agrees(b.legs[0]) && agrees(b.legs[1]) {
				return exchange{pairOf(asis, rear)}
			}
		}
	}
	return nil
}

// footReversed looks for a foot that points backwards, as the pelvis sees it.
func footReversed(b *body) exchange {
	for _, l := range b.legs {
		if pointsBack(b, l, b.rear, b.front) && !farther(b, l.toe, l.heel, l.ankle) {
			return exchange{pairOf(l.heel, l.toe)}
		}
	}
	return nil
}

// wrongSide checks that each left marker lies to the left of its twin. Left is
// found without the labels' sides, from the pelvis's front and the thighs below it.
func wrongSide(b *body) exchange {
	thighs := slices.Concat(b.legs[0].thigh, b.legs[1].thigh)
	for _, p := range twins(b.markers) {
		if always(b.whole, func(f int) float64 {
			back := centre(b.rear, f)
			right := r3.Cross(geom.Unit(r3.Sub(centre(b.front, f), back)), geom.Unit(r3.Sub(back, centre(thighs, f))))
			if geom.Norm(right) < uprightSine {
				return math.NaN()
			}
			return r3.Dot(p[1].to(p[0], f), right)
		}) {
			return exchange{pairOf(p[0], p[1])}
		}
	}
	return nil
}

// outOfShape looks for the exchange that gives segments their static shape back.
func outOfShape(b *body, all links) (best exchange) {
	all = list.Keep(all, func(l *length) bool { return !math.IsNaN(l.static) })
	misfit := func(links links, e exchange) (sum float64) {
		for _, l := range links {
			sum += penalty((median(b.whole, fewSamples, func(f int) float64 { return e.distance(l, f) }) - l.static) / l.floor)
		}
		return sum
	}
	most, tried := 1.0, map[*point]bool{}
	for _, l := range list.Keep(all, func(l *length) bool { return math.Abs(l.usual-l.static) > suspectStrain*l.floor }) {
		for _, p := range list.Keep(l.points, func(p *point) bool { return !tried[p] }) {
			tried[p] = true
			for _, q := range b.markers {
				e := exchange{pairOf(p, q)}
				links := all.changedBy(e)
				if gain := misfit(links, nil) - swapRelief*misfit(links, e); gain > most {
					best, most = e, gain
				}
			}
		}
	}
	return best
}
