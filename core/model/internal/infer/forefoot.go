package infer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// forefoot is where the markers of the forefoot lie from the heel.
var forefoot = [3]struct {
	role       Role
	ahead, out usual
	alone      float64 // the cost of its being the only one, which is rare but for the toe
	where      string
}{
	{Metatarsal1, usual{0.23, 0.022, 0.028}, usual{-0.044, 0.012, 0.012}, 5, "on the inner side"},
	{Toe, usual{0.225, 0.03, 0.05}, usual{0, 0.012, 0.012}, 0, "in the middle"},
	{Metatarsal5, usual{0.2, 0.022, 0.03}, usual{0.054, 0.013, 0.018}, 2.5, "on the outer side"},
}

// reading is a choice of forefoot markers, in the order of forefoot.
type reading struct {
	points [3]*point
	rivals [3]*point // others that fit nearly as well
	cost   float64
	sole   geom.Mat
}

// findForefeet turns each foot's axis about the heel until the forefoot's
// markers and the ankle best fit their usual places, and the two feet agree.
// A marker that other turns read otherwise, nearly as well, is doubtful.
func findForefeet(legs [2]*leg) {
	const unlike = 3 // the cost of each landmark that only one foot has
	all := [2][]reading{legs[0].readings(), legs[1].readings()}
	for i, l := range legs {
		both := slices.Clone(all[i])
		for k, r := range both {
			other := math.Inf(1)
			for _, o := range all[1-i] {
				other = min(other, o.cost+unlike*r.differences(o))
			}
			both[k].cost += other
		}
		l.giveForefoot(both)
	}
}

func (r reading) differences(o reading) (n float64) {
	for i, p := range r.points {
		if (p == nil) != (o.points[i] == nil) {
			n++
		}
	}
	return n
}

func (l *leg) readings() (all []reading) {
	const farthest = 24 // degrees
	if l.heel == nil {
		return []reading{{}}
	}
	free := those(l.low(), func(p *point) bool {
		return p.Role == NoRole && l.spread(p, l.heel) < footRigid && !l.under(p, 0.04)
	})
	for turn := -farthest; turn <= farthest; turn++ {
		all = append(all, l.readForefoot(free, l.sole.Mul(geom.Rz(float64(turn)*geom.Degree))))
	}
	return all
}

func (l *leg) giveForefoot(all []reading) {
	best := cheapest(all, func(r reading) float64 { return r.cost })
	if best.points == [3]*point{} {
		l.readLoneForefoot()
		return
	}
	l.sole = best.sole
	for i, p := range best.points {
		if p == nil {
			continue
		}
		p.give(Foot, l.side, forefoot[i].role, "It is %s of the forefoot, %.0f mm from the heel.", forefoot[i].where, l.link(p, l.heel).length)
		otherwise := func(r reading) bool {
			return r.cost < best.cost+2*margin && r.points[i] != p && slices.Contains(r.points[:], p)
		}
		if slices.ContainsFunc(all, otherwise) {
			p.doubtAcross()
		}
		if best.rivals[i] != nil && !slices.Contains(best.points[:], best.rivals[i]) {
			p.doubtFor(best.rivals[i])
		}
	}
	if first, toe := best.points[0], best.points[1]; first != nil && toe != nil && first.Doubtful {
		toe.doubtFor(first)
	}
	l.raiseFootLine()
}

// under reports whether a point lies beneath another, by up to some hip heights.
func (l *leg) under(p *point, by float64) bool {
	return slices.ContainsFunc(l.points, func(q *point) bool {
		d := r3.Sub(q.at, p.at)
		return q.Walk != Absent && !q.suspect && d.Z < by && geom.Norm(level(d)) < d.Z/2
	})
}

// lesserCost counts against a point that is computed or taken off for walking.
func (p *point) lesserCost() float64 {
	if p.carried {
		return margin + p.offCost()
	}
	return p.offCost()
}

func (p *point) doubtAcross() {
	p.Doubtful = true
	p.Evidence += " Its place across the foot is unsure, which may turn the foot by about 10°."
}

func (l *leg) readForefoot(free []*point, sole geom.Mat) reading {
	const found = 7                           // the cost up to which a marker is taken for a landmark
	const bareFoot, longestShoe = 0.275, 1.25 // hip heights to the front marker, and a multiple of that
	_, back := least(free, func(p *point) float64 { return -geom.Distance(p.at, l.heel.at) })
	stretch := min(max(-back/bareFoot, 1), longestShoe)
	from := func(p *point) r3.Vec {
		at := sole.ApplyT(r3.Sub(p.at, l.heel.at))
		at.X /= stretch
		return at
	}
	r := reading{sole: sole, cost: usual{0.042, 0.009, 0.013}.cost(from(l.ankle).Y)}
	front := those(free, func(p *point) bool { return from(p).X > 0.17 })
	_, lowest := least(front, func(p *point) float64 { return from(p).Z })
	for _, p := range front {
		outside := max(-0.055-from(p).Y, from(p).Y-0.085, 0) // of the foot's outline
		r.cost += min(square(outside/0.012), found)
	}
	n, alone := 0, 0.0
	for _, i := range []int{1, 2, 0} { // the first metatarsal is judged by the others
		mark := forefoot[i]
		costOf := func(p *point) float64 {
			if slices.Contains(r.points[:], p) || p.suspect && mark.role != Toe {
				return math.NaN()
			}
			at, beyond := from(p), 0.0
			if toe := r.points[1]; toe != nil && i != 1 {
				beyond = max(at.X-from(toe).X-0.015, 0) // as a marker on the big toe is
			}
			if fifth := r.points[2]; fifth != nil {
				beyond = max(beyond, at.X-from(fifth).X-0.055)
			}
			return square(beyond/0.01) + mark.ahead.cost(at.X) + mark.out.cost(at.Y) + usual{0.015, 0.04, 0.015}.cost(at.Z-min(lowest, 0)) + p.lesserCost()
		}
		p, cost := least(free, costOf)
		if cost > found {
			continue
		}
		r.points[i], r.cost, n, alone = p, r.cost+cost-found, n+1, mark.alone
		if rival, next := least(free, costOf); next < cost+margin && rival.Walk != Absent {
			r.rivals[i] = rival
		}
	}
	if n == 1 {
		r.cost += alone
	}
	if n == 2 && r.points[2] == nil {
		r.cost += forefoot[0].alone // no set in use marks the first metatarsal and not the fifth
	}
	return r
}

// readLoneForefoot names a forefoot marker from the ankle alone.
func (l *leg) readLoneForefoot() {
	const outside = 0.012 // hip heights beyond the lateral ankle: a toe marker seldom is
	l.fore, _ = least(those(l.free(), func(p *point) bool {
		return p == l.fore || math.Abs(p.at.X-l.fore.at.X) < 0.03 && p.at.Z < l.ankle.at.Z
	}),
		func(p *point) float64 { return l.spread(p, l.ankle) })
	role := Toe
	if l.fore.at.Y > l.ankle.at.Y+outside {
		role = Metatarsal5
	}
	l.fore.give(Foot, l.side, role, "It is on the forefoot, %.0f mm from the ankle.", l.link(l.fore, l.ankle).length)
	l.fore.doubtAcross()
}

// raiseFootLine handles sets whose toe marker is on the midfoot, as CGM2's is
// (Leboeuf 2019). They show it by a second heel marker, level with that one.
func (l *leg) raiseFootLine() {
	from := func(p *point) r3.Vec { return l.sole.ApplyT(r3.Sub(p.at, l.heel.at)) }
	for _, heel := range l.free() {
		h := from(heel)
		if heel.Walk == Absent || math.Hypot(h.X, h.Y) > 0.025 || !within(h.Z, 0.015, 0.05) {
			continue
		}
		toe, cost := least(l.free(), func(p *point) float64 {
			at := from(p)
			return usual{0.14, 0.02, 0.02}.cost(at.X) + square(at.Y/0.012) + square((at.Z-h.Z)/0.008) + p.lesserCost()
		})
		if cost > 5 {
			continue
		}
		for _, p := range l.points {
			if p.Role == Heel || p.Role == Toe {
				p.Role, p.Doubtful = NoRole, false
			}
		}
		l.heel, l.fore = heel, toe
		heel.give(Foot, l.side, Heel, "It is the upper of two heel markers, level with a marker on the midfoot.")
		toe.give(Foot, l.side, Toe, "It is in the middle of the midfoot, level with the upper of two heel markers.")
		return
	}
}
