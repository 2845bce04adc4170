package survey

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model/internal/infer"
	"solidgait/core/model/internal/labels"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

var legSegments = []infer.Segment{infer.Thigh, infer.Shank, infer.Foot}

// segmentOf is the segment that a label's site lies on.
var segmentOf = map[labels.Site]infer.Segment{
	labels.Pelvis: infer.Pelvis, labels.Crest: infer.Pelvis, labels.Sacrum: infer.Pelvis, labels.ASIS: infer.Pelvis, labels.PSIS: infer.Pelvis,
	labels.Thigh: infer.Thigh, labels.Patella: infer.Thigh, labels.Trochanter: infer.Thigh,
	labels.Shank: infer.Shank, labels.ShankLandmark: infer.Shank,
	labels.Foot: infer.Foot, labels.FootLandmark: infer.Foot, labels.Heel: infer.Foot,
	labels.Toe: infer.Foot, labels.Metatarsal: infer.Foot, labels.Hallux: infer.Foot,
}

// placeRiders puts each marker on the segment that it rides on, and questions
// one that is said to be on another.
func (s *scene) placeRiders() {
	for _, p := range s.where(func(p *spot) bool { return p.Segment == infer.NoSegment }) {
		if segment := segmentOf[p.meaning.Site]; segment == infer.Pelvis {
			p.Claim = Claim{Segment: segment}
		} else if p.meaning.Side != trial.NoSide {
			p.Claim = Claim{Segment: segment, Side: p.meaning.Side}
		}
	}
	said := s.where(func(p *spot) bool { return p.Segment != infer.NoSegment })
	unsaid := s.where(func(p *spot) bool { return p.Segment == infer.NoSegment })
	fits := list.Times(len(said), func(i int) bool { return s.bearsOut(said[i]) }) // before any is moved
	for i, p := range said {
		switch {
		case strings.HasPrefix(string(p.Role), "kad_"):
			p.loose = true
		case p.Role == infer.Sacrum && len(s.rear()) == 2 && apart(p.at, centre(s.rear())) < samePoint:
			p.loose, p.evidence = true, "It lies midway between the PSIS, so it is a computed point."
		case !fits[i]:
			s.misfit(p)
		case p.evidence == "" && !s.repeats(p):
			p.evidence = "Its label puts it on the " + string(p.Segment) + ", and it " + s.rides() + " there."
		}
	}
	for _, p := range unsaid {
		s.adopt(p)
	}
	s.checkClusterSides()
	for _, p := range s.where(func(p *spot) bool { return p.meaning.Site == labels.Patella && !p.listed && p.Segment == infer.Thigh }) {
		if len(s.members(infer.Thigh, p.Side)) > 3 {
			p.loose, p.evidence = true, "It is on the patella, which slides as the knee bends, so it does not track the thigh."
		}
	}
}

func (s *scene) rides() string {
	if s.moving {
		return "rides"
	}
	return "lies"
}

// repeats bars a point that lies on another marker or midway between the PSIS.
func (s *scene) repeats(p *spot) bool {
	others := [][]r3.Vec{centre(s.rear())}
	for _, q := range s.members(p.Segment, p.Side) {
		if q != p && q.evidence != "" {
			others = append(others, q.at)
		}
	}
	if !slices.ContainsFunc(others, func(at []r3.Vec) bool { return apart(p.at, at) < samePoint }) {
		return false
	}
	p.bar("It coincides with another point, so it is a computed one.")
	return true
}

// bearsOut reports whether a marker sits and moves as its claim says, or
// nothing shows otherwise.
func (s *scene) bearsOut(p *spot) bool {
	const nearer = 1.5 // than to its own leg, from which a marker is on the other
	switch p.Role {
	case infer.ASIS, infer.PSIS, infer.Knee, infer.KneeMedial, infer.Ankle, infer.AnkleMedial:
		return true // check has judged these
	}
	if p.Segment == infer.Pelvis {
		return s.onPelvis(p, true) && (s.pelvis != nil || !(s.offCluster(p, p.Segment, p.Side, leastWander) > onOneBone*s.shank))
	}
	off := s.offBone(p, p.Segment, p.Side, true)
	if math.IsNaN(off) {
		return !(s.offCluster(p, p.Segment, p.Side, leastWander) > onOneBone*s.shank)
	}
	return !math.IsInf(off, 1) && !(off > nearer*s.offBone(p, p.Segment, -p.Side, true) && p.Segment != infer.Foot && !s.moving)
}

// offBone returns a marker's distance from the line of a segment's joints: +Inf
// if it does not ride on that segment, and NaN if the joints are not there to
// tell. A marker that is said to be on the segment may lie a little past its ends.
func (s *scene) offBone(p *spot, segment infer.Segment, side trial.Side, said bool) float64 {
	const (
		reach, footReach     = 0.5, 0.75 // from the line, and from the ankle
		kneeLine, ankleLine  = 0.06, 0.9 // where the shank's own markers start and end
		aboveHip, pastTheEnd = -0.05, 0.15
	)
	slack, moves := 0.0, wander
	if said { // a fault in some frames is for the fault detector, and no reason to doubt the label
		slack, moves = pastTheEnd, leastWander
	}
	top, bottom := s.path(side, infer.Knee), s.path(side, infer.Ankle)
	down, off := along(p.at, top, bottom)
	var within bool
	switch segment {
	case infer.Thigh:
		onShank := down > kneeLine+slack
		top, bottom = s.hip(side), top
		down, off = along(p.at, top, bottom)
		within = down > aboveHip-slack && down < 1+pastTheEnd && off < reach*s.shank && !onShank
	case infer.Shank:
		within = down > kneeLine-slack && down < ankleLine+slack/2 && off < reach*s.shank
	default:
		top, off = bottom, apart(p.at, bottom)
		within = !(down < ankleLine-slack) && off < footReach*s.shank
	}
	switch {
	case math.IsNaN(off):
		return off
	case !within || max(moves(p.at, top), moves(p.at, bottom)) > onOneBone*s.shank:
		return math.Inf(1)
	}
	return off
}

// offCluster returns how far a marker's distance wanders from the others of a
// segment, or from the nearer half of them; NaN if there are none.
func (s *scene) offCluster(p *spot, segment infer.Segment, side trial.Side, moves func(a, b []r3.Vec) float64) float64 {
	others := slices.DeleteFunc(s.members(segment, side), func(q *spot) bool { return q == p })
	wanders := sorted(len(others), func(i int) float64 { return moves(p.at, others[i].at) })
	return series.Quantile(wanders[:(len(wanders)+1)/2], 1)
}

// onPelvis reports whether a marker rides on the pelvis. One that is not said
// to must lie on its surface, below the lumbar spine.
func (s *scene) onPelvis(p *spot, said bool) bool {
	const (
		reach, lowest, highest = 2.2, -0.4, 0.1 // in widths
		firm                   = rigid / 2
	)
	place, back := s.inPelvis(p.at), s.inPelvis(centre(s.rear()))
	left, right := s.path(trial.Left, infer.ASIS), s.path(trial.Right, infer.ASIS)
	if said {
		return !(max(leastWander(p.at, left), leastWander(p.at, right)) > onOneBone*s.shank || geom.Norm(place) > reach*s.width)
	}
	moves := max(wander(p.at, left), wander(p.at, right))
	outside := place.X < back.X+samePoint || math.Abs(place.Y) > s.width/2
	return moves < firm*s.shank && outside && geom.Norm(place) < reach*s.width && place.Z > lowest*s.width && place.Z < highest*s.width
}

// ridden returns the segment of a leg that a marker rides on, if any.
func (s *scene) ridden(p *spot) (c Claim) {
	nearest := math.Inf(1)
	for _, side := range trial.Sides {
		for _, segment := range legSegments {
			off := s.offBone(p, segment, side, false)
			if math.IsNaN(off) && s.moving && len(s.members(segment, side)) > 2 && s.offCluster(p, segment, side, wander) < rigid*s.shank/2 {
				off = apart(p.at, centre(s.members(segment, side)))
			}
			if off < nearest && off < s.shank {
				c, nearest = Claim{Segment: segment, Side: side}, off
			}
		}
	}
	return c
}

// misfit deals with a marker that is not where it is said to be.
func (s *scene) misfit(p *spot) {
	actual := s.ridden(p)
	claimed := p.Role != infer.NoRole || p.listed && s.trust != Correct
	switch {
	case actual.Side == -p.Side && actual.Side != trial.NoSide && p.meaning.Site != labels.Unknown || claimed && actual.Segment != infer.NoSegment:
		s.doubt(p, "%s on the %s %s", s.rides(), actual.Side, actual.Segment)
	case claimed && s.moving:
		s.doubt(p, "does not move with the %s", p.Segment)
	case claimed:
		s.doubt(p, "does not lie on the %s", p.Segment)
	case actual.Segment != infer.NoSegment:
		p.take(actual, "It %s on the %s, whatever its label says.", s.rides(), actual.Segment)
	default:
		if (p.listed || p.meaning.Site != labels.Unknown) && !s.static {
			s.remark(p.Claim, "%s is left out, because it does not ride on the %s as its label says.", p.label, p.Segment)
		}
		p.bar("It does not ride on the " + string(p.Segment) + ", nor on another segment of the lower body.")
	}
}

// adopt places a marker whose label names no segment. Only movement shows that
// a marker rides on one, and a stray point is seldom in view throughout.
func (s *scene) adopt(p *spot) {
	const mostly = 0.7 // of the frames
	c := s.ridden(p)
	if c.Segment == infer.NoSegment && s.static && s.onPelvis(p, false) { // only a walk without the pelvis's landmarks takes it up
		c.Segment = infer.Pelvis
	}
	switch {
	case c.Segment == infer.NoSegment:
		p.bar("It " + s.rides() + " on no segment of the lower body.")
	case s.inView(p) < mostly:
		p.bar("Its label says nothing, and it is often out of view.")
	case p.meaning.Site == labels.Unknown && (s.processed && s.trust == Keep || s.computed(p, c)):
		p.bar("Its label says nothing, and it seems a computed point.")
	case c.Segment != infer.Pelvis && s.strays(p, c):
		p.bar("It comes near the " + string(c.Segment) + ", but does not stay with it.")
	case !s.moving && !s.static && p.meaning.Site == labels.Unknown:
		p.bar("Its label says nothing, and no movement shows what it rides on.")
	default:
		if p.Claim = c; !s.repeats(p) {
			p.take(c, "It %s on the %s.", s.rides(), c.Segment)
		}
	}
}

// computed reports whether a point lies at the hip centre, or keeps its distance
// from a marker far more exactly than the skin lets the markers do.
func (s *scene) computed(p *spot, c Claim) bool {
	const nearHip, exact, onSkin = 0.12, 0.01, 0.1 // a share of the shank, and mm
	roles := s.where(func(q *spot) bool { return q.Role != infer.NoRole && q.Side != -c.Side })
	return s.pelvis != nil && c.Segment == infer.Thigh && apart(p.at, s.hip(c.Side)) < nearHip*s.shank ||
		wander(s.path(trial.Left, infer.ASIS), s.path(trial.Right, infer.ASIS)) > onSkin &&
			slices.ContainsFunc(roles, func(q *spot) bool { return wander(p.at, q.at) < exact })
}

// strays reports whether a marker leaves most of the others of a segment at times, as a hand does.
func (s *scene) strays(p *spot, c Claim) bool {
	others := s.members(c.Segment, c.Side)
	return median(len(others), func(i int) float64 { return stray(p.at, others[i].at) }) > onOneBone*s.shank
}

// checkClusterSides doubts a whole cluster that lies beyond its fellow, where
// no joint marker has shown it.
func (s *scene) checkClusterSides() {
	for _, segment := range legSegments {
		left, right := s.members(segment, trial.Left), s.members(segment, trial.Right)
		if s.pelvis != nil && len(s.doubts) == 0 && s.outwards(trial.Left, centre(left), centre(right)) < -crossed*s.shank {
			s.doubt(left[0], "lies with its cluster to the right of %s, so the sides seem exchanged", right[0].label)
		}
	}
}
