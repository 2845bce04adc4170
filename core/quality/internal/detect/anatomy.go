package detect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

// misnamed returns two markers that hold each other's labels throughout. What
// is usual in the trial cannot show that; anatomy or the reference shape can.
func (l *labeller) misnamed() (pair, bool) {
	for _, find := range []func() (pair, bool){l.pelvisReversed, l.wrongSide, l.outOfShape, l.outOfOrder, l.footReversed} {
		if p, found := find(); found {
			return p, true
		}
	}
	return pair{}, false
}

// always reports whether a length is clearly positive in nearly every frame.
func (l *labeller) always(length func(f int) float64) bool {
	const clearly = 15 // mm
	lengths := sample(l.whole(), 32, length)
	return len(lengths) >= min(l.frames, 8) && series.Quantile(lengths, 0.1) > clearly
}

// outOfOrder checks the order of the markers down each leg.
func (l *labeller) outOfOrder() (pair, bool) {
	type rule struct {
		near, far int
		from      []int
	}
	for _, side := range trial.Sides {
		leg := l.legs[side.Index()]
		thigh, shank := l.find(model.RoleThighWand, side), l.find(model.RoleShankWand, side)
		rules := []rule{
			{thigh, leg.knee, l.pelvis}, {shank, leg.knee, leg.foot}, {leg.ankle, shank, leg.foot},
			{leg.ankle, leg.toe, []int{leg.heel}}, {leg.ankle, leg.heel, []int{leg.toe}},
		}
		for _, r := range rules {
			if r.near != none && r.far != none && !slices.Contains(r.from, none) && l.always(func(f int) float64 {
				from := l.centre(r.from, f)
				return geom.Distance(l.points[r.near].pos[f], from) - geom.Distance(l.points[r.far].pos[f], from)
			}) {
				return pairOf(r.near, r.far), true
			}
		}
	}
	return pair{}, false
}

func (b *body) pelvisEnds() (front, rear []int) {
	return b.pelvisMarkers(model.RoleASIS), b.pelvisMarkers(model.RolePSIS, model.RoleSacrum)
}

// footLine reports whether a foot points against the line from one group
// of markers to another, and whether its heel is nearer the ankle than its toe.
func (l *labeller) footLine(foot leg, from, to []int) (against, sound bool) {
	if foot.heel == none || foot.toe == none || foot.ankle == none {
		return false, false
	}
	heel, toe, ankle := l.points[foot.heel].pos, l.points[foot.toe].pos, l.points[foot.ankle].pos
	cosines := sample(l.whole(), 32, func(f int) float64 {
		return r3.Dot(geom.Unit(r3.Sub(toe[f], heel[f])), geom.Unit(r3.Sub(l.centre(to, f), l.centre(from, f))))
	})
	return series.Quantile(cosines, 0.7) < -0.3, l.always(func(f int) float64 { return geom.Distance(toe[f], ankle[f]) - geom.Distance(heel[f], ankle[f]) })
}

// pelvisReversed looks for an ASIS behind a rear marker, as two sound feet see it.
func (l *labeller) pelvisReversed() (pair, bool) {
	front, rear := l.pelvisEnds()
	for _, a := range front {
		for _, p := range rear {
			if !slices.ContainsFunc(l.legs[:], func(foot leg) bool {
				against, sound := l.footLine(foot, []int{p}, []int{a})
				return !against || !sound
			}) {
				return pairOf(a, p), true
			}
		}
	}
	return pair{}, false
}

// footReversed looks for a foot that points backwards, as the pelvis sees it.
func (l *labeller) footReversed() (pair, bool) {
	front, rear := l.pelvisEnds()
	for _, foot := range l.legs {
		if against, sound := l.footLine(foot, rear, front); against && !sound {
			return pairOf(foot.heel, foot.toe), true
		}
	}
	return pair{}, false
}

// wrongSide checks that each left marker lies to the left of its twin. Left is
// found without the labels' sides, from the pelvis's front and the thighs below it.
func (l *labeller) wrongSide() (pair, bool) {
	front, rear := l.pelvisEnds()
	var thighs []int
	for _, leg := range l.legs {
		thighs = append(thighs, leg.thigh...)
	}
	for _, p := range l.twins() {
		if l.always(func(f int) float64 {
			back := l.centre(rear, f)
			right := r3.Cross(geom.Unit(r3.Sub(l.centre(front, f), back)), geom.Unit(r3.Sub(back, l.centre(thighs, f))))
			if geom.Norm(right) < 0.5 { // seated or squatting, with the thighs ahead and not below
				return math.NaN()
			}
			return r3.Dot(r3.Sub(l.points[p[0]].pos[f], l.points[p[1]].pos[f]), right)
		}) {
			return pairOf(p[0], p[1]), true
		}
	}
	return pair{}, false
}

// outOfShape looks for the exchange that gives segments their reference shape back.
func (l *labeller) outOfShape() (best pair, found bool) {
	misfit := func(links []*witness, e exchange) (sum float64) {
		for _, w := range links {
			if math.IsNaN(w.calibrated) {
				continue
			}
			a, b := l.points[e.partner(w.points[0])].pos, l.points[e.partner(w.points[1])].pos
			length := series.Quantile(sample(l.whole(), 16, func(f int) float64 { return geom.Distance(a[f], b[f]) }), 0.5)
			sum += penalty((length - w.calibrated) / w.floor)
		}
		return sum
	}
	most, tried := 1.0, make([]bool, l.markers)
	for _, w := range l.links {
		if !(math.Abs(w.usual-w.calibrated) > 2*w.floor) {
			continue
		}
		for _, a := range w.points {
			for b := 0; b < l.markers && !tried[a]; b++ {
				e := exchange{pairOf(a, b)}
				links := l.touching(e)
				if gain := misfit(links, nil) - 3*misfit(links, e); gain > most {
					best, most, found = e[0], gain, true
				}
			}
			tried[a] = true
		}
	}
	return best, found
}
