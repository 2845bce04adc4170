package infer

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

const (
	kneeLimit   = 9     // the greatest cost of a lateral knee marker
	medialLimit = 7     // and of a medial marker
	kneeSlip    = 0.009 // hip heights: the usual spread of its links to hip and ankle
)

var (
	kneeShare = usual{0.505, 0.025, 0.022} // of the way from the hip to the ankle
	kneeOut   = usual{0.04, 0.028, 0.05}   // from the line between them
)

// findKnee takes the outer marker, about halfway down, that keeps its distance
// to both hip and ankle: only a point on the knee's axis does.
func (l *leg) findKnee() error {
	cost := func(p *point) float64 {
		above, below := l.spread(p, l.hip)/kneeSlip, l.spread(p, l.ankle)/kneeSlip
		out := facing(l.bendAt(p).way).ApplyT(geom.Along(p.at, -0.5, l.ankle.at)).Y
		onShank := max(above-below, 0) // as the head of the fibula is
		return kneeShare.cost(l.shareOf(p)) + kneeOut.cost(out) + square(above) + square(below) + square(onShank) + l.outerCost(p)
	}
	worn, lowest := least(those(l.free(), func(p *point) bool { return p.Walk != Absent }), cost)
	best, rival := l.choose(kneeLimit, func(p *point) float64 {
		const beside = 0.025 // hip heights
		if p.Walk == Absent && lowest < kneeLimit && math.Abs(p.at.Z-worn.at.Z) < beside {
			return math.NaN() // the arm of a knee alignment device
		}
		return cost(p)
	})
	if best == nil {
		return &Doubt{Knee, l.side, "no marker on the outer side of the leg keeps its distance to both hip and ankle; if it is taken off for walking, give the static trial"}
	}
	l.knee, l.bend = best, l.bendAt(best)
	// The bend's direction is noisy, and the way of walking ignores a turned hip.
	l.outward = facing(r3.Add(l.bend.way, r3.Vec{X: 1})).Y
	best.give(Thigh, l.side, Knee, "It is on the outer side, and stays %.0f mm from the hip and %.0f mm from the ankle as the knee bends.",
		l.link(best, l.hip).length, l.link(best, l.ankle).length)
	if rival != nil {
		return l.torn(best, rival)
	}
	return nil
}

// bend is how a leg folds at a point.
type bend struct {
	least, most float64 // about its angle, forwards
	way         r3.Vec  // the level direction in which the point moves as the leg folds, in the axes of point.at
}

func (l *leg) bendAt(p *point) bend {
	folds := perSample(l.cloud, func(s int) r3.Vec {
		thigh, shank := r3.Sub(p.path[s], l.hip.path[s]), r3.Sub(l.ankle.path[s], p.path[s])
		return l.heading[s].ApplyT(r3.Sub(geom.Unit(thigh), geom.Unit(shank)))
	})
	forward := perSample(l.cloud, func(s int) float64 { return folds[s].X })
	b := bend{least: quantile(forward, 0.05), most: quantile(forward, 0.95)}
	mean := geom.Mean(folds)
	for _, fold := range folds {
		if fold.X > mean.X {
			b.way = r3.Add(b.way, r3.Sub(fold, mean))
		}
	}
	b.way = geom.Unit(r3.Vec{X: b.way.X, Y: l.side.Sign() * b.way.Y})
	return b
}

// shareOf returns the thigh's share of the leg, were p the knee.
func (l *leg) shareOf(p *point) float64 {
	thigh := l.link(p, l.hip).length
	return thigh / (thigh + l.link(p, l.ankle).length)
}

// opposite is where a medial marker lies from the lateral one.
type opposite struct {
	role      Role
	segment   Segment
	narrowest float64 // hip heights; a computed joint centre lies nearer

	width, ahead, up usual
}

var (
	acrossKnee  = opposite{KneeMedial, Thigh, 0.085, usual{0.125, 0.025, 0.032}, usual{0, 0.03, 0.03}, usual{-0.008, 0.02, 0.017}}
	acrossAnkle = opposite{AnkleMedial, Shank, 0.062, usual{0.095, 0.016, 0.02}, usual{0.012, 0.022, 0.02}, usual{0.012, 0.012, 0.016}}
)

// findMedial finds the markers across the knee and the ankle, if there are any.
func (l *leg) findMedial() error {
	shank := r3.Sub(l.knee.at, l.ankle.at)
	err := l.findOpposite(l.ankle, acrossAnkle, geom.Frame(shank, r3.Add(l.sole.Y, r3.Scale(0.5, l.outward))))
	if err != nil {
		return err
	}
	return l.findOpposite(l.knee, acrossKnee, geom.Frame(r3.Scale(-1, l.ankle.at), l.outward))
}

func (l *leg) findOpposite(lateral *point, o opposite, axes geom.Mat) error {
	best, rival := l.choose(medialLimit, func(p *point) float64 {
		at := axes.ApplyT(r3.Sub(p.at, lateral.at))
		if p.suspect || at.Y > 0 || geom.Norm(at) < o.narrowest {
			return math.NaN()
		}
		slip := square(l.spread(p, lateral) / kneeSlip)
		if p.Walk == Absent {
			slip = 2 * staticOff // its path is only a guess
		}
		return o.width.cost(geom.Norm(at)) + o.ahead.cost(at.X) + o.up.cost(at.Z) + slip
	})
	if best == nil {
		return nil
	}
	best.give(o.segment, l.side, o.role, "It lies across the joint from the lateral marker, %.0f mm away.", l.link(best, lateral).length)
	if rival != nil {
		return l.torn(best, rival)
	}
	return nil
}
