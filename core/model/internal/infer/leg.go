package infer

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// margin is the difference in cost, a sum of squared standard scores, that
// makes one candidate about three times as likely as another.
const margin = 2.2

// leg is the markers below one hip.
type leg struct {
	*body
	side   trial.Side
	foot   foot
	hip    *point
	size   float64 // mm from the floor to the hip centre
	points []*point
	weight []float64 // how near each sample is to mid-stance

	knee, ankle, heel, fore *point   // heel may be nil; fore is any marker of the forefoot
	sole                    geom.Mat // the foot's axes in mid-stance
	bend                    bend     // at the knee
	outward                 r3.Vec   // along the knee's axis
}

// findLegs shares out the markers below the pelvis and places them in mid-stance.
func (b *body) findLegs() (legs [2]*leg) {
	if b.offset(b.feet[1].path, b.feet[0].path).Y < 0 {
		b.feet[0], b.feet[1] = b.feet[1], b.feet[0]
	}
	for i, side := range trial.Sides {
		l := &leg{body: b, side: side, foot: b.feet[i], hip: &point{id: -1 - i, path: b.pelvis.hip(side)}}
		const toFoot = 0.975 // of the hip's height, from the hip to the foot's markers with the knee straight
		l.size = b.quantile(0.85, func(s int) float64 { return geom.Distance(l.hip.path[s], l.foot.centre(s)) }) / toFoot
		l.weighStance(b.feet[1-i])
		legs[i] = l
	}
	for _, p := range b.points {
		if p.Role != NoRole {
			continue
		}
		legs[b.sideOf(p).Index()].admit(p)
	}
	return legs
}

// admit adds a point to the leg if it is near enough in mid-stance.
func (l *leg) admit(p *point) {
	p.at = l.place(p.path)
	if geom.IsGap(p.at) {
		p.at = l.placeBySwinging(p.path)
	}
	if within(p.at.Z, -1.1, 0.08) && math.Abs(p.at.X) < 0.45 && math.Abs(p.at.Y) < 0.35 {
		l.points = append(l.points, p)
	}
}

// spread is that of the link between two points, in hip heights.
func (l *leg) spread(p, q *point) float64 { return l.link(p, q).spread / l.size }

// free returns the leg's points that have no role yet.
func (l *leg) free() []*point {
	return those(l.points, func(p *point) bool { return p.Role == NoRole })
}

// usual is where a landmark lies in the public walks, in hip heights or
// radians: its mean, and its standard deviations below and above that.
type usual struct{ mean, below, above float64 }

// cost returns the squared standard score of a value.
func (u usual) cost(v float64) float64 {
	if v < u.mean {
		return square((v - u.mean) / u.below)
	}
	return square((v - u.mean) / u.above)
}

// choose returns the free point of least cost if that is under the limit, and
// any other that costs little more.
func (l *leg) choose(limit float64, cost func(*point) float64) (best, rival *point) {
	best, lowest := least(l.free(), cost)
	if best == nil || lowest > limit+2*best.offCost() {
		return nil, nil
	}
	rival, next := least(those(l.free(), func(p *point) bool { return p != best }), cost)
	if next > lowest+margin {
		return best, nil
	}
	return best, rival
}

// torn is the doubt between two markers.
func (l *leg) torn(best, rival *point) *Doubt {
	best.Doubtful, rival.Doubtful = true, true
	return &Doubt{best.Role, l.side, best.Label + " and " + rival.Label + " fit about equally well"}
}

// sideOf goes by the foot that a marker follows; near the hips, where it
// follows neither, by its side of the midline.
func (b *body) sideOf(p *point) trial.Side {
	left := linkOf(p.path, b.feet[0].path).spread < linkOf(p.path, b.feet[1].path).spread
	out, high := b.offset(b.pelvis.front.mid(), p.path).Y, (p.height(0.5)-b.floor)/b.pelvis.height
	if high > 0.68 || high > 0.5 && math.Abs(out) > 0.25*b.pelvis.width {
		left = out > 0
	}
	if left {
		return trial.Left
	}
	return trial.Right
}

// weighStance favours the samples in which the foot is on the floor under the
// hip while the other swings.
func (l *leg) weighStance(other foot) {
	const ahead, lifted = 0.06, 0.02 // standard deviations, in hip heights
	l.weight = perSample(l.cloud, func(s int) float64 {
		forward := r3.Dot(l.heading[s].X, r3.Sub(l.foot.centre(s), l.hip.path[s]))
		passing := r3.Dot(l.heading[s].X, r3.Sub(l.foot.velocity(s), other.velocity(s)))
		w := bell(forward/l.size/ahead) * bell(l.foot.lift[s]/l.size/lifted)
		w *= math.Pow(l.foot.seenShare(s), 8) // the foot's markers are best compared in the same frames
		if math.IsNaN(w) || passing > 0 {
			return 0
		}
		return w
	})
}

// place returns a path's place in mid-stance, as point.at has it, or a gap if it is not seen then.
func (l *leg) place(path []r3.Vec) r3.Vec {
	const enough = 0.1 // share of the weight
	var sum r3.Vec
	seen, all := 0.0, 0.0
	for s, w := range l.weight {
		all += w
		if at := l.fromHip(s, path[s]); !geom.IsGap(at) {
			sum, seen = geom.Along(sum, w, at), seen+w
		}
	}
	if !(seen > enough*all) {
		return geom.Gap()
	}
	return r3.Scale(1/seen, sum)
}

func (l *leg) fromHip(s int, to r3.Vec) r3.Vec {
	at := r3.Scale(1/l.size, l.heading[s].ApplyT(r3.Sub(to, l.hip.path[s])))
	at.Y *= l.side.Sign()
	return at
}

// placeBySwinging places a marker that is hidden in mid-stance from the
// samples in which the leg is as straight, swung about the hip. That does not
// hold for the foot.
func (l *leg) placeBySwinging(path []r3.Vec) r3.Vec {
	const asStraight, lowest = 0.012, -0.85 // hip heights
	stance := l.place(perSample(l.cloud, l.foot.centre))
	at := geom.Mean(perSample(l.cloud, func(s int) r3.Vec {
		foot := l.fromHip(s, l.foot.centre(s))
		if math.Abs(geom.Norm(foot)-geom.Norm(stance)) > asStraight {
			return geom.Gap()
		}
		swing := r3.Scale(geom.Between(foot, stance), geom.Unit(r3.Cross(foot, stance)))
		return geom.Rotation(swing).Apply(l.fromHip(s, path[s]))
	}))
	if at.Z < lowest {
		return geom.Gap()
	}
	return at
}
