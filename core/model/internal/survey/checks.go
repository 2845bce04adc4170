package survey

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model/internal/infer"
	"solidgait/core/trial"
)

const (
	// rigid and onOneBone are how far the distance may wander between two markers
	// side by side, and between any two of a segment.
	rigid, onOneBone = 0.04, 0.1
	// crossed is how far a left marker may lie to the right of its fellow.
	crossed = 0.08
)

// check doubts each role that the geometry contradicts. A comparison with a
// missing marker is NaN, and raises no doubt.
func (s *scene) check() {
	s.checkPelvis()
	s.checkSides()
	for _, side := range trial.Sides {
		s.checkLeg(side)
		s.checkPair(side, knee)
		s.checkPair(side, ankle)
		s.checkFoot(side)
	}
}

func (s *scene) checkPelvis() {
	const (
		narrowest, widest  = 0.3, 1.3  // between the ASIS
		shallowest, askew  = 0.28, 0.3 // the rear point behind and beside their middle, in widths
		leastAboveTheKnees = 0.2       // a cosine
	)
	if s.pelvis == nil {
		return
	}
	front, rear := s.playing(infer.ASIS, trial.Left), s.rear()
	back := s.inPelvis(centre(rear))
	var legs []*spot
	for _, side := range trial.Sides {
		legs = append(legs, s.members(infer.Thigh, side)...)
	}
	below := centre(legs)
	upright := median(len(below), func(f int) float64 { return r3.Dot(s.pelvis[f].R.Z, geom.Unit(r3.Sub(s.pelvis[f].T, below[f]))) })
	switch other := s.playing(infer.ASIS, trial.Right); {
	case s.width < narrowest*s.shank || s.width > widest*s.shank || leastWander(front.at, other.at) > onOneBone*s.shank:
		s.doubt(front, "does not keep a pelvis's width from %s", other.label)
	case -back.X < shallowest*s.width || math.Abs(back.Y) > askew*s.width || leastWander(front.at, rear[0].at) > onOneBone*s.shank:
		s.doubt(rear[0], "does not lie behind %s and %s", front.label, other.label)
	case upright < leastAboveTheKnees:
		s.doubt(front, "turns the pelvis upside down, as it would if left and right, or front and back, were exchanged")
	case len(rear) == 2 && s.outwards(rear[0].Side, rear[0].at, rear[1].at) < 0:
		s.doubt(rear[0], "lies on the wrong side of %s", rear[1].label)
	}
}

// checkSides doubts a landmark or a cluster that lies beyond its fellow of the other leg.
func (s *scene) checkSides() {
	if s.pelvis == nil {
		return
	}
	for _, role := range []infer.Role{infer.Knee, infer.Ankle, infer.Heel, infer.Toe} {
		left, right := s.playing(role, trial.Left), s.playing(role, trial.Right)
		if left != nil && right != nil && s.outwards(trial.Left, left.at, right.at) < -crossed*s.shank {
			s.doubt(left, "lies to the right of %s, so the sides seem exchanged", right.label)
		}
	}
	for _, side := range trial.Sides {
		if p := s.playing(infer.Knee, side); p != nil && s.playing(infer.Knee, -side) == nil && side.Sign()*s.inPelvis(p.at).Y < -crossed*s.shank {
			s.doubt(p, "lies on the %s side of the body", -side)
		}
	}
}

func (s *scene) checkLeg(side trial.Side) {
	const shortest, longest = 0.7, 1.4 // the thigh over the shank
	middle, low, top := s.playing(infer.Knee, side), s.playing(infer.Ankle, side), s.hip(side)
	if middle == nil {
		return
	}
	if wander(top, middle.at) > onOneBone*s.shank {
		s.doubt(middle, "does not keep its distance from the hip")
	}
	if low == nil {
		return
	}
	thigh, shank := apart(top, middle.at), apart(middle.at, low.at)
	switch {
	case thigh < shortest*shank || thigh > longest*shank:
		s.doubt(middle, "lies %.0f mm from the hip and %.0f mm from %s, which is not where a knee is", thigh, shank, low.label)
	case wander(middle.at, low.at) > onOneBone*s.shank:
		s.doubt(low, "does not keep its distance from %s", middle.label)
	case s.pelvis != nil && s.playing(infer.KneeMedial, side) == nil && s.inside(side, top, middle.at, low.at):
		s.doubt(middle, "lies on the inner side of the knee")
	case !middle.doubtful && thigh > 0:
		middle.evidence += fmt.Sprintf(" It lies %.0f mm from the hip and %.0f mm from the ankle.", thigh, shank)
	}
}

// inside reports whether a knee marker lies well inside the line from hip centre
// to lateral ankle while the knee is straight. A lateral one lies outside it,
// and comes no farther in with 15° of valgus.
func (s *scene) inside(side trial.Side, top, middle, low []r3.Vec) bool {
	const straight, within = 0.15, 0.1
	return median(s.frames, func(f int) float64 {
		off := s.pelvis[f].R.ApplyT(r3.Sub(middle[f], geom.Mid(top[f], low[f])))
		if math.Abs(off.X) > straight*s.shank {
			return math.NaN()
		}
		return side.Sign() * off.Y
	}) < -within*s.shank
}

// checkPair doubts a medial marker that does not lie across the joint from the lateral one.
func (s *scene) checkPair(side trial.Side, j joint) {
	const slack, leastAcross = 1.3, 0.25 // a label is believed further than geometry alone
	lateral, medial := s.playing(j.lateral, side), s.playing(j.medial, side)
	if lateral == nil || medial == nil {
		return
	}
	width, across := apart(lateral.at, medial.at), s.outwards(side, lateral.at, medial.at)
	switch {
	case width < j.narrowest*s.shank/slack || width > j.widest*s.shank*slack || wander(lateral.at, medial.at) > onOneBone*s.shank:
		s.doubt(medial, "lies %.0f mm from %s, which is not the width of this %s", width, lateral.label, j.name)
	case across < leastAcross*width:
		s.doubt(medial, "does not lie on the inner side of %s", lateral.label)
	case across > 0 && medial.listed || medial.meaning.Site == j.site && medial.meaning.Aspect != 0:
		medial.evidence += fmt.Sprintf(" It lies %.0f mm from %s, on the inner side.", width, lateral.label)
	}
}

func (s *scene) checkFoot(side trial.Side) {
	const (
		slack     = 0.03 // of marker placement
		heelReach = 1.15 // from the ankle, over the forefoot's
		inside    = 0.05 // how far the lateral malleolus may seem inside the foot's long axis
	)
	low, heel, top := s.playing(infer.Ankle, side), s.playing(infer.Heel, side), s.path(side, infer.Knee)
	front := s.path(side, forefoot...)
	if low != nil && heel != nil {
		switch {
		case apart(heel.at, low.at) > heelReach*apart(front, low.at):
			s.doubt(heel, "lies farther from the ankle than the forefoot does")
		case apart(heel.at, top) < apart(low.at, top)-slack*s.shank:
			s.doubt(low, "lies below %s", heel.label)
		case s.playing(infer.AnkleMedial, side) == nil && s.beside(side, low.at, heel.at, s.path(side, infer.Toe)) < -inside*s.shank:
			s.doubt(low, "lies on the inner side of the foot")
		}
	}
	if heel == nil {
		return
	}
	if s.pelvis != nil && median(len(front), func(f int) float64 { return r3.Dot(geom.Unit(r3.Sub(front[f], heel.at[f])), s.pelvis[f].R.X) }) < -0.3 {
		s.doubt(heel, "lies in front of the forefoot")
	}
	outer, inner := s.playing(infer.Metatarsal5, side), s.playing(infer.Metatarsal1, side)
	if outer == nil || !(s.beside(side, outer.at, heel.at, s.path(side, infer.Metatarsal1, infer.Toe)) < -slack*s.shank) {
		return
	}
	if inner == nil || s.trust == Obey || low == nil && s.pelvis == nil {
		s.doubt(outer, "lies on the inner side of the foot")
		return
	}
	// Both are on the forefoot, and the rest of the leg has shown which side is its outer one.
	outer.take(Claim{infer.Foot, side, infer.Metatarsal1}, "It lies on the inner side of the forefoot, whatever its label says.")
	inner.take(Claim{infer.Foot, side, infer.Metatarsal5}, "It lies on the outer side of the forefoot, whatever its label says.")
	s.remark(outer.Claim, "%s and %s lie on each other's side of the foot in the %s, and are taken as they lie.", inner.label, outer.label, s.title())
}
