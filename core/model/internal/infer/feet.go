package infer

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

const (
	footTop      = 130 // mm above the lowest marker: an adult's ankle, or a toe-walker's heel
	footLength   = 330 // mm
	footSpread   = 10  // mm between two markers of one foot
	feetSpread   = 20  // mm between the feet, at least: steps of about 15 cm
	headingReach = 0.5 // seconds either side over which the direction is averaged: a stride
)

// foot is the lowest markers of one leg.
type foot struct {
	points []*point
	path   []r3.Vec  // of the lowest that is well seen
	lift   []float64 // mm off the floor
}

// body is a walk as it is understood so far.
type body struct {
	*cloud
	feet    [2]foot // left and right, once the pelvis is known
	floor   float64
	climbs  bool       // on stairs or a ramp
	heading []geom.Mat // per sample: forward, left and up
	pelvis  pelvis
}

// levelStairs takes the climb out of the heights, if there is one.
func (b *body) levelStairs() {
	const step = 150 // mm: more than a trunk rises and falls on the level
	means := perPoint(b.points, func(p *point) float64 { return geom.Mean(p.path).Z })
	rise := perSample(b.cloud, func(s int) float64 {
		above := make([]float64, len(means))
		for i, p := range b.points {
			above[i] = p.path[s].Z - means[i]
		}
		return quantile(above, 0.5)
	})
	b.climbs = quantile(rise, 0.95)-quantile(rise, 0.05) > step
	if !b.climbs {
		return
	}
	for _, p := range b.points {
		for s := range p.path {
			p.path[s].Z -= rise[s]
		}
	}
}

// findFeet finds the two lowest groups of markers that move against each other.
func (b *body) findFeet() error {
	lows := map[*point]float64{}
	for _, p := range b.points {
		lows[p] = p.height(0.1)
	}
	rest := b.points
	for i := range b.feet {
		var group []*point
		for len(group) < 2 {
			seed, low := least(rest, func(p *point) float64 { return lows[p] })
			if seed == nil || i > 0 && low > lows[b.feet[0].points[0]]+footTop {
				return fmt.Errorf("%w: there are not two feet, of two markers each, that pass one another", ErrNoWalk)
			}
			group = append([]*point{seed}, those(rest, func(p *point) bool {
				return p != seed && lows[p] < low+footTop && b.link(seed, p).spread < footSpread && b.link(seed, p).length < footLength
			})...)
			rest = those(rest, func(p *point) bool { return p != seed })
		}
		b.feet[i] = b.newFoot(group)
		rest = those(rest, func(p *point) bool { return !slices.Contains(group, p) && b.link(group[0], p).spread > feetSpread })
	}
	const lowestMarker = 25 // mm above the floor
	b.floor = min(lows[b.feet[0].points[0]], lows[b.feet[1].points[0]]) - lowestMarker
	return nil
}

func (b *body) newFoot(points []*point) foot {
	best, _ := least(points, func(p *point) float64 { return p.height(0.1) - 10*float64(p.seen) })
	f := foot{points: points, path: best.path, lift: perSample(b.cloud, func(int) float64 { return math.NaN() })}
	if b.climbs {
		const swingTime = 0.03 // seconds: a swinging foot's lift over its speed, which stands in for it on stairs
		f.lift = perSample(b.cloud, func(s int) float64 { return swingTime * geom.Norm(f.velocity(s)) })
		return f
	}
	for _, p := range points {
		low := p.height(0.1)
		for s, at := range p.path {
			if math.IsNaN(f.lift[s]) || at.Z-low < f.lift[s] {
				f.lift[s] = at.Z - low
			}
		}
	}
	return f
}

func (f foot) centre(s int) r3.Vec {
	return geom.Mean(perPoint(f.points, func(p *point) r3.Vec { return p.path[s] }))
}

func (f foot) seenShare(s int) float64 {
	return float64(len(those(f.points, func(p *point) bool { return !geom.IsGap(p.path[s]) }))) / float64(len(f.points))
}

func (f foot) velocity(s int) r3.Vec {
	return level(geom.Mean(perPoint(f.points, func(p *point) r3.Vec { return p.velocity[s] })))
}

// findHeading takes forward as the way in which the lifted foot passes the
// grounded one, which holds on a treadmill and round a bend.
func (b *body) findHeading() error {
	const clear = 10 // mm of lift that tell which foot swings
	passing := perSample(b.cloud, func(s int) r3.Vec {
		swings := math.Tanh((b.feet[0].lift[s] - b.feet[1].lift[s]) / clear)
		return r3.Scale(swings, r3.Sub(b.feet[0].velocity(s), b.feet[1].velocity(s)))
	})
	b.heading = perSample(b.cloud, func(s int) geom.Mat {
		var sum r3.Vec
		for k, v := range passing {
			if !geom.IsGap(v) {
				sum = geom.Along(sum, bell((b.times[k]-b.times[s])/headingReach), v)
			}
		}
		return facing(sum)
	})
	if b.heading[0].IsGap() {
		return fmt.Errorf("%w: the feet are never seen together", ErrNoWalk)
	}
	return nil
}

// facing returns the upright frame whose X lies along forward.
func facing(forward r3.Vec) geom.Mat {
	up := r3.Vec{Z: 1}
	return geom.Frame(up, r3.Cross(up, forward))
}

func bell(x float64) float64 { return math.Exp(-x * x / 2) }

// offset returns the mean of to − from, forward, left and up.
func (b *body) offset(from, to []r3.Vec) r3.Vec {
	return geom.Mean(perSample(b.cloud, func(s int) r3.Vec { return b.heading[s].ApplyT(r3.Sub(to[s], from[s])) }))
}
