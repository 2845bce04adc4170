package detect

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// misnamed returns two markers that hold each other's labels throughout. What
// is usual in the trial cannot show that; anatomy or the reference shape can.
func (l *labeller) misnamed() (pair, bool) {
	for _, find := range []func() (pair, bool){l.outOfOrder, l.wrongSide, l.outOfShape} {
		if p, found := find(); found {
			return p, true
		}
	}
	return pair{}, false
}

// always reports whether a length is clearly positive in nearly every frame.
func (l *labeller) always(length func(f int) float64) bool {
	const clearly = 15 // mm
	return quantile(sample(l.whole(), 32, length), 0.1) > clearly
}

func (l *labeller) centre(markers []int, f int) r3.Vec {
	var sum r3.Vec
	for _, m := range markers {
		sum = r3.Add(sum, l.points[m].pos[f])
	}
	return r3.Scale(1/float64(len(markers)), sum)
}

// outOfOrder checks the order of the markers down each leg.
func (l *labeller) outOfOrder() (pair, bool) {
	type rule struct {
		near, far int
		from      []int
	}
	for _, leg := range l.legs {
		var rules []rule
		if len(leg.thigh) == 2 && len(leg.shank) == 2 && leg.knee != none && leg.ankle != none {
			thigh, shank := leg.thigh[0]+leg.thigh[1]-leg.knee, leg.shank[0]+leg.shank[1]-leg.ankle
			rules = []rule{{thigh, leg.knee, l.pelvis}, {shank, leg.knee, leg.foot}, {leg.ankle, shank, leg.foot}}
		}
		if leg.ankle != none && leg.knee != none && len(leg.foot) == 2 {
			rules = append(rules, rule{leg.heel, leg.toe, []int{leg.ankle}}, rule{leg.ankle, leg.toe, []int{leg.heel}}, rule{leg.ankle, leg.heel, []int{leg.knee}})
		}
		for _, r := range rules {
			if l.always(func(f int) float64 {
				from := l.centre(r.from, f)
				return geom.Distance(l.points[r.near].pos[f], from) - geom.Distance(l.points[r.far].pos[f], from)
			}) {
				return pairOf(r.near, r.far), true
			}
		}
	}
	return pair{}, false
}

// wrongSide checks that each left marker lies to the left of its twin. Left is
// found without the labels' sides, from the pelvis's front and the thighs below it.
func (l *labeller) wrongSide() (pair, bool) {
	var front, rear, thighs []int
	for _, m := range l.pelvis { // the origin lies between the ASIS
		if l.points[m].local.X > -40 {
			front = append(front, m)
		} else {
			rear = append(rear, m)
		}
	}
	for _, leg := range l.legs {
		thighs = append(thighs, leg.thigh...)
	}
	for _, p := range l.twins() {
		if l.always(func(f int) float64 {
			back := l.centre(rear, f)
			right := geom.Unit(r3.Cross(r3.Sub(l.centre(thighs, f), back), r3.Sub(l.centre(front, f), back)))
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
			length := quantile(sample(l.whole(), 16, func(f int) float64 { return geom.Distance(a[f], b[f]) }), 0.5)
			sum += math.Log(max(1, math.Abs(length-w.calibrated)/w.floor))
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
