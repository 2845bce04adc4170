package infer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// Lengths here are in hip heights.
const (
	limbRigid  = 0.022 // spread from a marker to each end of its segment
	limbRadius = 0.22  // from the bone, to the tip of a wand
	boneRadius = 0.028 // nearer than this to a joint centre is under the skin
	halfKnee   = 0.062 // from the lateral marker to the joint centre
	halfAnkle  = 0.045
)

// bone is the line between two joint centres in mid-stance.
type bone struct {
	segment  Segment
	wand     Role
	ends     [2]*point // what its markers keep their distance to
	from, to r3.Vec
	outward  r3.Vec
	shaft    float64 // the share of the way down at which its shaft starts
}

// locate returns how far down the bone a point is, as a share, and its offset
// from the bone: X forward and Y outward.
func (b bone) locate(p *point) (share float64, off r3.Vec) {
	at := geom.Frame(r3.Sub(b.from, b.to), b.outward).ApplyT(r3.Sub(p.at, b.from))
	return -at.Z / geom.Distance(b.from, b.to), level(at)
}

func (l *leg) bones() [2]bone {
	knee, ankle := geom.Along(l.knee.at, -halfKnee, l.outward), geom.Along(l.ankle.at, -halfAnkle, l.sole.Y)
	return [2]bone{
		{Thigh, ThighWand, [2]*point{l.hip, l.knee}, r3.Vec{}, knee, l.outward, 0.2},
		{Shank, ShankWand, [2]*point{l.knee, l.ankle}, knee, ankle, l.outward, 0.1},
	}
}

// findTracking gives the other markers to their segments, and finds the wands.
func (l *leg) findTracking() {
	bones := l.bones()
	for _, p := range l.free() {
		if p.Walk == Absent {
			continue
		}
		centres := []r3.Vec{bones[0].from, bones[1].from, bones[1].to}
		if slices.ContainsFunc(centres, func(c r3.Vec) bool { return geom.Distance(p.at, c) < 1.4*boneRadius }) {
			p.Evidence = "It lies inside a joint, so it is computed."
			continue
		}
		if segment := l.segmentOf(p, bones); segment != NoSegment {
			p.give(segment, l.side, NoRole, "It moves with the %s %s.", l.side, segment)
		}
	}
	for _, b := range bones {
		l.findWand(b)
	}
	for _, p := range l.free() {
		if p.carried {
			p.give(NoSegment, trial.NoSide, NoRole, "It is exactly rigid to a computed segment's axes.")
		}
	}
}

func (l *leg) segmentOf(p *point, bones [2]bone) Segment {
	const footRadius = 0.28 // from the ankle
	down, _ := bones[1].locate(p)
	toFoot := l.spread(p, l.fore)
	if geom.Distance(p.at, l.ankle.at) < footRadius && max(toFoot, l.spread(p, l.ankle)) < limbRigid &&
		(down > 0.97 || down > 0.8 && toFoot < l.spread(p, l.knee)) {
		return Foot
	}
	for _, b := range bones {
		share, off := b.locate(p)
		if within(share, -0.1, 1) && geom.Norm(off) < limbRadius && max(l.spread(p, b.ends[0]), l.spread(p, b.ends[1])) < limbRigid {
			return b.segment
		}
	}
	return NoSegment
}

// findWand takes the one marker on the outer side of a bone's shaft, or the
// one that stands well out from the others there. One of a cluster will not
// do, since nobody lined it up with the joint's axis.
func (l *leg) findWand(b bone) {
	const (
		outerSide = 60 * geom.Degree
		lined     = 45 * geom.Degree // from straight out
		standsOut = 0.025
		highest   = 0.2 // of the way down: above it are the trochanter and the fibula's head
	)
	reach := func(p *point) float64 { _, off := b.locate(p); return geom.Norm(off) }
	turn := func(p *point) float64 { _, off := b.locate(p); return math.Abs(math.Atan2(off.X, off.Y)) }
	outer := those(l.free(), func(p *point) bool {
		share, _ := b.locate(p)
		return p.Segment == b.segment && within(share, b.shaft, 0.92) && turn(p) < outerSide && reach(p) > 1.5*boneRadius
	})
	wand, _ := least(outer, func(p *point) float64 { return -reach(p) })
	if wand == nil || turn(wand) > lined {
		return
	}
	share, _ := b.locate(wand)
	if share > highest && !slices.ContainsFunc(outer, func(p *point) bool { return p != wand && reach(p) > reach(wand)-standsOut }) {
		wand.give(b.segment, l.side, b.wand, "It moves with the %s, and stands about %.0f mm out from the bone on the outer side.", b.segment, reach(wand)*l.size)
	}
}

// findPelvisTracking gives to the pelvis what is rigid to it, near it and not inside it.
func (b *body) findPelvisTracking() {
	const slip = 5 // mm of spread
	p := b.pelvis
	depth := p.rears[0].depth
	for _, q := range b.points {
		if q.Segment != NoSegment || q.carried || q.Evidence != "" {
			continue
		}
		at := b.inPelvis(q)
		inside := math.Hypot((at.X+depth/2)/(0.48*depth), at.Y/(0.55*p.width)) < 1 || math.Abs(at.X) < 0.1*depth && math.Abs(at.Y) < 0.1*p.width
		rigid := !slices.ContainsFunc(append(p.front[:], p.rears[0].pair[0]), func(o *point) bool { return !(b.link(q, o).spread < slip) })
		if rigid && !inside && math.Abs(at.Z) < 0.07*p.height && math.Abs(at.Y) < 0.9*p.width && within(at.X, -2.5*depth, 0.3*depth) {
			q.give(Pelvis, trial.NoSide, NoRole, "It moves with the pelvis.")
		}
	}
}
