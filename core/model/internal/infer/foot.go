package infer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

const (
	footRigid = 0.02  // hip heights of spread between two markers of a foot and ankle
	footLimit = 13    // the greatest cost of a heel, ankle and forefoot together
	shortHeel = 0.022 // hip heights: the least from the heel forward to the ankle
	staticOff = 1.5   // the cost of preferring a marker that is taken off for walking
)

// Where the lateral malleolus and the forefoot lie from the heel, along the
// line from heel to forefoot.
var (
	footReach  = usual{0.22, 0.035, 0.04}
	footPitch  = usual{0, 16 * geom.Degree, 8 * geom.Degree} // toes down is common
	ankleAhead = usual{0.064, 0.02, 0.025}
	ankleOut   = usual{0.04, 0.018, 0.016}
	ankleUp    = usual{0.04, 0.017, 0.028}
)

// A few sets put the toe marker on the midfoot, and raise the heel's to match.
var (
	midfootReach = usual{0.135, 0.015, 0.015}
	midfootUp    = usual{0.005, 0.015, 0.015}
)

const midfootCost = 2 * margin

// stance is a choice of heel, lateral ankle and forefoot markers.
type stance struct {
	heel, ankle, fore *point
	cost              float64
}

// along returns axes whose X runs from one place to another, with Y level.
func along(from, to r3.Vec) geom.Mat {
	x := geom.Unit(r3.Sub(to, from))
	y := geom.Unit(r3.Cross(r3.Vec{Z: 1}, x))
	return geom.Mat{X: x, Y: y, Z: r3.Cross(x, y)}
}

func (p *point) offCost() float64 {
	if p.Walk == Absent {
		return staticOff
	}
	return 0
}

// low returns the points that could be on the foot or ankle.
func (l *leg) low() []*point {
	const top = 0.2 // hip heights above the lowest: a toe-walker's ankle
	_, lowest := least(l.foot.points, func(p *point) float64 { return p.at.Z })
	return those(l.points, func(p *point) bool { return within(p.at.Z-lowest, -top/6, top) })
}

// stances lists every believable choice, with a heel if there is any such.
func (l *leg) stances() (all []stance) {
	const mostTurned = 65 * geom.Degree // of the foot from the way of walking
	low := l.low()
	loose := perPoint(low, l.looseCost)
	var heelless []stance
	for _, rear := range low {
		for _, fore := range low {
			line := r3.Sub(fore.at, rear.at)
			if !(line.X > math.Cos(mostTurned)*geom.Norm(level(line))) || !(l.spread(rear, fore) < footRigid) {
				continue
			}
			all = append(all, l.withHeel(rear, fore, low, loose)...)
			cost := heellessCost(line) + l.outerCost(rear)
			if cost < footLimit/2 && !l.hasBehind(rear, low) {
				heelless = append(heelless, stance{nil, rear, fore, cost})
			}
		}
	}
	if all == nil {
		return heelless
	}
	return all
}

// hasBehind reports whether a marker lies behind p as a heel does behind an ankle.
func (l *leg) hasBehind(p *point, low []*point) bool {
	return slices.ContainsFunc(low, func(q *point) bool { return q.at.X < p.at.X-shortHeel && q.at.Z < p.at.Z+footRigid })
}

// looseCost judges how well a point keeps its distance to the upper shank, as
// an ankle marker does and one on the foot does not.
func (l *leg) looseCost(p *point) float64 {
	const slip = 0.004 // hip heights
	upper := those(l.points, func(q *point) bool { return within(q.at.Z-p.at.Z, 0.17, 0.55) })
	_, spread := least(upper, func(q *point) float64 { return l.spread(p, q) })
	cost := min(square(spread/slip), 3*margin) + l.outerCost(p)
	if l.under(p, 0.06) {
		return cost + margin // as a marker on the side of the heel is
	}
	return cost
}

func (l *leg) withHeel(heel, fore *point, low []*point, loose []float64) (all []stance) {
	sole := along(heel.at, fore.at)
	reach := geom.Distance(heel.at, fore.at)
	line := footPitch.cost(math.Asin(sole.X.Z)) + heel.offCost() + fore.offCost()
	behind := 0.0 // how far another marker at its height lies behind the heel
	for _, p := range low {
		if at := sole.ApplyT(r3.Sub(p.at, heel.at)); math.Abs(at.Z) < 0.045 && p.Walk != Absent {
			behind = max(behind, -at.X)
		}
	}
	line += square(behind / 0.015)
	for i, ankle := range low {
		at := sole.ApplyT(r3.Sub(ankle.at, heel.at))
		cost := line + loose[i] + ankleAhead.cost(at.X) + ankleOut.cost(at.Y) +
			min(footReach.cost(reach)+ankleUp.cost(at.Z), midfootCost+midfootReach.cost(reach)+midfootUp.cost(at.Z))
		if cost < footLimit+2*ankle.offCost() && at.X > shortHeel && ankle.at.X > heel.at.X && ankle != fore && l.spread(ankle, heel) < footRigid {
			all = append(all, stance{heel, ankle, fore, cost})
		}
	}
	return all
}

// heellessCost judges the line from an ankle to the forefoot, which is shorter
// than that from a heel and slopes down.
func heellessCost(line r3.Vec) float64 {
	return usual{0.145, 0.025, 0.02}.cost(geom.Norm(line)) + usual{-0.045, 0.035, 0.015}.cost(line.Z)
}

// outerCost counts against a lateral landmark that has a marker just outside
// it, as a computed joint centre has, or that is taken off for walking.
func (l *leg) outerCost(p *point) float64 {
	covered := slices.ContainsFunc(l.points, func(q *point) bool {
		d := r3.Sub(q.at, p.at)
		return q.Walk != Absent && within(d.Y, 0.025, 0.09) && math.Abs(d.X) < 0.7*d.Y && math.Abs(d.Z) < 0.4*d.Y && l.spread(p, q) < kneeSlip
	})
	if covered || p.suspect {
		return 3*margin + 2*p.offCost()
	}
	return 2 * p.offCost()
}

// doubtFor records that another marker of the foot could play p's role.
func (p *point) doubtFor(rival *point) {
	if !p.Doubtful {
		p.Doubtful = true
		p.Evidence += " " + rival.Label + " fits nearly as well, and would turn the foot by a few degrees."
	}
}

// findAnkle finds the lateral ankle and the heel together, since each is known
// by where the other lies. It holds for a foot at any pitch.
func (l *leg) findAnkle() error {
	all := l.stances()
	if all == nil {
		return &Doubt{Ankle, l.side, "no marker lies where the outer ankle bone would, above and behind the forefoot"}
	}
	best := cheapest(all, func(s stance) float64 { return s.cost })
	l.heel, l.ankle, l.fore = best.heel, best.ankle, best.fore
	l.ankle.give(Shank, l.side, Ankle, "It is the outer marker above the rear of the foot, %.0f mm from the forefoot.", l.link(l.ankle, l.fore).length)
	l.sole = facing(r3.Vec{X: 1})
	if l.heel != nil {
		l.sole = along(l.heel.at, l.fore.at)
		l.heel.give(Foot, l.side, Heel, "It is at the back of the foot, %.0f mm from the ankle.", l.link(l.ankle, l.heel).length)
	}
	if l.heel != nil && best.cost > footLimit/2+2*l.ankle.offCost() {
		l.heel.Doubtful = true
		l.heel.Evidence += " That is an unusual place for a heel marker."
	}
	for _, s := range all {
		switch {
		case s.cost > best.cost+margin:
		case s.ankle != best.ankle:
			return l.torn(l.ankle, s.ankle)
		case s.heel != best.heel && s.heel.Walk != Absent && l.sole.ApplyT(r3.Sub(s.heel.at, l.heel.at)).X < footRigid:
			l.heel.doubtFor(s.heel)
		}
	}
	return nil
}
