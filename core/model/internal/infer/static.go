package infer

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

const (
	staticSamples = 9
	congruent     = 20 // mm by which a length of the pelvis may differ between standing and walking
	shifted       = 30 // mm by which a marker may sit otherwise in the two trials
	unmatched     = 9  // the cost of a walking marker that the static trial lacks
)

// standing is a static trial. Each point's at is its place in the laboratory, in mm.
type standing struct {
	*cloud
	pelvis geom.Pose
	facing geom.Mat
}

// readStatic finds the walk's markers in the static trial by their places
// alone, and adds to the legs those that only it has.
func (b *body) readStatic(t *trial.Trial, legs [2]*leg) (only []*point, err error) {
	st := &standing{cloud: sample(t, scatter(everyFrame(t), staticSamples))}
	for _, p := range st.points {
		p.at, p.Walk, p.Static = geom.Mean(p.path), Absent, p.id
	}
	st.drop("It is part of a computed segment's axes.", func(p *point) bool {
		const beside = 15 // mm
		return p.drawn && slices.ContainsFunc(st.points, func(q *point) bool { return !q.drawn && geom.Distance(p.at, q.at) < beside })
	})
	if !st.findPelvis(b, legs) {
		return nil, &Doubt{Role: ASIS, Reason: "no markers of the static trial " + t.Name + " form the walk's pelvis, so it may be another person's"}
	}
	st.matchNearPelvis(b)
	for _, l := range legs {
		st.match(l)
	}
	only = those(st.all, func(p *point) bool { return p.Walk == Absent || !slices.Contains(st.points, p) })
	st.dropComputed()
	for _, p := range only {
		p.Walk, p.Static = Absent, p.id
		if slices.Contains(st.points, p) {
			st.carry(p, legs, len(b.all))
		}
	}
	return those(only, func(p *point) bool { return p.Walk == Absent }), nil
}

// expect returns where a point of the leg would stand, were the leg as in mid-stance.
func (st *standing) expect(l *leg, p *point) r3.Vec {
	at := r3.Scale(l.size, p.at)
	at.Y *= l.side.Sign()
	return r3.Add(st.pelvis.Apply(l.pelvis.hipCentre(l.side)), st.facing.Apply(at))
}

// findPelvis takes the upright triangle of the walk's pelvis under which the legs fit best.
func (st *standing) findPelvis(b *body, legs [2]*leg) bool {
	const mostTilted = 25 * geom.Degree // from its posture in the walk
	corners := []*point{b.pelvis.front[0], b.pelvis.front[1], b.pelvis.rears[0].pair[0]}
	shape := perPoint(corners, b.inPelvis)
	up := geom.Mean(perSample(b.cloud, func(s int) r3.Vec { return b.pelvis.poses[s].R.ApplyT(r3.Vec{Z: 1}) }))
	apart := func(from *point, i, j int) []*point {
		return those(st.points, func(p *point) bool {
			return math.Abs(geom.Distance(p.at, from.at)-geom.Distance(shape[i], shape[j])) < congruent
		})
	}
	best, lowest := *st, math.Inf(1)
	for _, left := range st.points {
		for _, right := range apart(left, 0, 1) {
			for _, back := range apart(left, 0, 2) {
				if math.Abs(geom.Distance(back.at, right.at)-geom.Distance(shape[1], shape[2])) > congruent {
					continue
				}
				fit, err := geom.Fit(shape, []r3.Vec{left.at, right.at, back.at}, geom.FitOptions{})
				if err != nil || !(geom.Between(fit.R.Apply(up), r3.Vec{Z: 1}) < mostTilted) {
					continue
				}
				try := standing{st.cloud, geom.Pose{R: fit.R, T: fit.T}, facing(fit.R.X)}
				if cost := try.misfit(legs) + 4*fit.RMS; cost < lowest {
					best, lowest = try, cost
				}
			}
		}
	}
	*st = best
	return !math.IsInf(lowest, 1)
}

func (b *body) inPelvis(p *point) r3.Vec {
	return geom.Mean(perSample(b.cloud, func(s int) r3.Vec { return b.pelvis.poses[s].Local(p.path[s]) }))
}

// misfit returns the mean distance in mm from the legs' markers to the nearest standing ones.
func (st *standing) misfit(legs [2]*leg) float64 {
	const far = 200 // mm
	sum, n := 0.0, 0.0
	for _, l := range legs {
		for _, p := range l.points {
			_, d := st.nearest(st.expect(l, p))
			sum, n = sum+min(d, far), n+1
		}
	}
	return sum / n
}

func (st *standing) nearest(at r3.Vec) (*point, float64) {
	return least(st.points, func(q *point) float64 {
		if q.Walk != Absent {
			return math.NaN()
		}
		return geom.Distance(q.at, at) + q.drawnCost()
	})
}

// drawnCost lets a skin marker win over computed axes that start on it.
func (p *point) drawnCost() float64 {
	if p.drawn {
		return 4
	}
	return 0
}

func join(walking, still *point) { walking.Static, still.Walk = still.id, walking.id }

func (st *standing) matchNearPelvis(b *body) {
	for _, p := range b.points {
		if b.inPelvis(p).Z < -0.07*b.pelvis.height || !(b.link(p, b.pelvis.front[0]).spread < pelvisSpread) {
			continue
		}
		if q, d := st.nearest(st.pelvis.Apply(b.inPelvis(p))); d < shifted {
			join(p, q)
		}
	}
}

// pairing is the standing marker, or nil, for each of a leg's first few markers.
type pairing struct {
	with []*point
	cost float64
}

// match pairs a leg's markers from the hip down, keeping the best few
// pairings at each step. What is rigid in the walk must be as long in standing.
func (st *standing) match(l *leg) {
	const kept = 40
	const hands = -0.3 // hip heights: the lowest that they hang
	order := those(l.points, func(p *point) bool {
		return p.Static == Absent && !p.suspect && (p.at.Z < hands || l.spread(p, l.hip) < limbRigid*0.7)
	})
	slices.SortFunc(order, func(p, q *point) int { return cmp.Compare(q.at.Z, p.at.Z) })
	own := those(st.points, func(q *point) bool {
		const across = -0.06 // hip heights over the midline
		return l.side.Sign()*st.facing.ApplyT(r3.Sub(q.at, st.pelvis.T)).Y > across*l.size
	})
	beam := []pairing{{}}
	for i, p := range order {
		links := perPoint(order[:i], func(o *point) link { return l.link(o, p) })
		var next []pairing
		for _, so := range beam {
			next = append(next, pairing{append(slices.Clone(so.with), nil), so.cost + unmatched})
			expected, slack := st.predict(l, order[:i], so.with, links, p)
			for _, q := range own {
				cost := square(geom.Distance(q.at, expected)/slack) + q.drawnCost() + p.lesserCost()
				if cost > unmatched || q.Walk != Absent || slices.Contains(so.with, q) {
					continue
				}
				next = append(next, pairing{append(slices.Clone(so.with), q), so.cost + cost + strain(so.with, links, q)})
			}
		}
		slices.SortStableFunc(next, func(a, b pairing) int { return cmp.Compare(a.cost, b.cost) })
		beam = next[:min(len(next), kept)]
	}
	for i, q := range beam[0].with {
		if q != nil {
			join(order[i], q)
		}
	}
}

// predict returns where p should stand, from the nearest marker above it that
// is paired and rigid to it, and by how many mm that may be out.
func (st *standing) predict(l *leg, above, with []*point, links []link, p *point) (at r3.Vec, slack float64) {
	const turned = 0.25 // radians by which a segment may stand otherwise than in mid-stance
	at = st.expect(l, p)
	reach, shift := l.size*geom.Norm(p.at), r3.Vec{}
	for i, q := range with {
		if q != nil && links[i].length < reach && links[i].spread < limbRigid*l.size {
			reach, shift = links[i].length, r3.Sub(q.at, st.expect(l, above[i]))
		}
	}
	return r3.Add(at, shift), 12 + turned*reach
}

// strain is the cost of the lengths from q to the markers paired before it.
func strain(with []*point, links []link, q *point) float64 {
	const slip = 5 // mm between standing and walking
	sum, weights := 0.0, 1.0
	for i, o := range with {
		if o != nil && links[i].spread < 3*slip {
			w := 1 / (1 + square(links[i].spread/slip))
			sum += w * min(square((geom.Distance(o.at, q.at)-links[i].length)/(slip+2*links[i].spread)), unmatched)
			weights += w
		}
	}
	return 3 * sum / weights
}

// carry moves a static-only marker through the walk with its neighbours, and
// offers it to their leg.
func (st *standing) carry(p *point, legs [2]*leg, firstID int) {
	const near = 0.25 // hip heights
	place := func(q *point) r3.Vec { return st.all[q.Static].at }
	paired := func(l *leg) []*point {
		return those(l.points, func(q *point) bool { return q.Walk != Absent && q.Static != Absent })
	}
	l := legs[st.sideOf(p, legs).Index()]
	neighbours := paired(l)
	nearest, d := least(neighbours, func(q *point) float64 { return geom.Distance(place(q), p.at) })
	if !(d < near*l.size) {
		return
	}
	shape := append(perPoint(neighbours, place), st.pelvis.Apply(l.pelvis.hipCentre(l.side)))
	neighbours = append(neighbours, l.hip)
	weights := make([]float64, len(shape))
	for i, q := range neighbours {
		if w := 1 / square((50+geom.Distance(shape[i], p.at))*(1+square(l.link(q, nearest).spread/8))); w > 0 {
			weights[i] = w
		}
	}
	// A wand and a knee marker hardly show the leg's turn about its length, so
	// the knee is also taken to face as the body does.
	const arm = 100 // mm
	shape = append(shape, geom.Along(place(nearest), arm, st.facing.Y))
	weights = append(weights, 0)
	if nearest.at.Z > -0.75 {
		weights[len(weights)-1] = 0.5 / square(50+arm)
	}
	at := p.at
	p.id += firstID
	p.path = perSample(l.cloud, func(s int) r3.Vec {
		now := append(perPoint(neighbours, func(q *point) r3.Vec { return q.path[s] }), geom.Along(nearest.path[s], arm, l.heading[s].Y))
		pose, _ := geom.FitRigid(shape, now, weights) // a gap on failure
		return pose.Apply(at)
	})
	twin, d := least(l.points, func(q *point) float64 {
		if q.Static != Absent {
			return math.NaN()
		}
		return l.link(p, q).length
	})
	if d < shifted { // it was moved a little between the trials
		twin.Static, p.Walk = p.Static, twin.Walk
		return
	}
	l.admit(p)
}

// sideOf returns the leg whose paired markers lie nearer across the body at
// the point's height. Medial markers of the two legs may all but touch.
func (st *standing) sideOf(p *point, legs [2]*leg) trial.Side {
	var middle float64
	for _, l := range legs {
		sum, weights := 0.0, 0.0
		for _, q := range l.points {
			if q.Walk != Absent && q.Static != Absent {
				d := st.facing.ApplyT(r3.Sub(st.all[q.Static].at, p.at))
				w := 1 / square(square(50)+square(d.Z))
				sum, weights = sum+w*d.Y, weights+w
			}
		}
		middle += sum / weights
	}
	if middle < 0 {
		return trial.Left
	}
	return trial.Right
}

// reclaimStatic gives a landmark the standing marker that a computed point beside it took.
func (l *leg) reclaimStatic() {
	for _, p := range l.points {
		if p.Role == NoRole || p.Static != Absent {
			continue
		}
		taken := those(l.points, func(q *point) bool { return q.Segment == NoSegment && q.Walk != Absent && q.Static != Absent })
		if q, d := least(taken, func(q *point) float64 { return l.link(p, q).length }); d < shifted {
			p.Static, q.Static = q.Static, Absent
		}
	}
}
