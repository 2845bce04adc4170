package survey

import (
	"cmp"
	"math"
	"slices"

	"solidgait/core/model/internal/infer"
	"solidgait/core/model/internal/labels"
	"solidgait/core/trial"
)

// joint is the knee or the ankle. Its sizes are shares of the shank's length.
type joint struct {
	name            string
	site            labels.Site
	segment         infer.Segment
	lateral, medial infer.Role

	// The distance between its two markers. A computed centre lies at half the usual one.
	narrowest, widest float64
	// How far the medial marker may lie above and below the lateral one.
	above, below float64
	// The least share of that distance that runs across the body: the ankle turns out.
	across float64
}

var (
	knee  = joint{"knee", labels.Knee, infer.Thigh, infer.Knee, infer.KneeMedial, 0.19, 0.48, 0.10, 0.10, 0.7}
	ankle = joint{"ankle", labels.Ankle, infer.Shank, infer.Ankle, infer.AnkleMedial, 0.135, 0.34, 0.11, 0.03, 0.55}
)

const (
	// sameSide is how far two markers on the outer side of a joint differ across the body.
	sameSide = 0.08
	// trochanterReach is how far down the thigh, as a share of it, the trochanter
	// may lie from the hip centre. Wands are put below the hand's swing.
	trochanterReach = 0.2
)

// atJoint returns the free markers whose labels name a joint itself.
func (s *scene) atJoint(side trial.Side, j joint) []*spot {
	return s.labelled(side, func(m labels.Meaning) bool {
		return m.Site == j.site && !m.Has(labels.Front|labels.Back|labels.Upper|labels.Lower|labels.Wand)
	})
}

// saying keeps the markers whose labels have an aspect; skin markers come first.
func saying(spots []*spot, aspect labels.Aspect) (found []*spot) {
	for _, virtual := range []bool{false, true} {
		for _, p := range spots {
			if p.meaning.Aspect&(labels.Lateral|labels.Medial) == aspect && p.virtual == virtual {
				found = append(found, p)
			}
		}
	}
	return found
}

// chooseLateral finds the marker on the outer side of a joint. A label that
// says "lateral" wins over one that names only the joint. Among those, the
// geometry decides: the outermost, and of two there the one nearer the joint.
func (s *scene) chooseLateral(side trial.Side, j joint) {
	claim, held, candidates := Claim{j.segment, side, j.lateral}, s.playing(j.lateral, side), s.atJoint(side, j)
	said, plain := saying(candidates, labels.Lateral), saying(candidates, 0)
	if held != nil {
		outside := func(p *spot) bool { return s.outwards(side, p.at, held.at) > sameSide*s.shank }
		if !slices.ContainsFunc(slices.Concat(said, plain), outside) {
			return
		}
		held.Claim, held.listed, held.evidence = Claim{}, false, "" // it is the medial marker or a computed centre
	}
	if said != nil {
		said[0].take(claim, "Its label names it.")
	}
	if said != nil || plain == nil {
		return
	}
	if len(plain) == 1 {
		plain[0].take(claim, "Its label names the %s.", j.name)
		return
	}
	outermost := least(plain, func(p *spot) float64 { return s.outwards(side, plain[0].at, p.at) })
	if outermost == nil {
		plain[0].Claim = claim
		s.doubt(plain[0], "cannot be told from %s without a pelvis or a foot", plain[1].label)
		return
	}
	outer := slices.DeleteFunc(plain, func(p *spot) bool { return s.outwards(side, outermost.at, p.at) > sameSide*s.shank })
	other := map[labels.Site]joint{labels.Knee: ankle, labels.Ankle: knee}[j.site]
	chosen := least(outer, func(p *spot) float64 { return -apart(p.at, s.near(side, other)) })
	cmp.Or(chosen, outermost).take(claim, "Of the markers named after the %s, it is the one on the outer side of the joint.", j.name)
}

// chooseMedial finds the marker on the inner side of a joint, whatever it is called.
func (s *scene) chooseMedial(side trial.Side, j joint) {
	claim, lateral := Claim{j.segment, side, j.medial}, s.playing(j.lateral, side)
	if said := saying(s.atJoint(side, j), labels.Medial); said != nil && s.playing(j.medial, side) == nil {
		said[0].take(claim, "Its label names it.")
	}
	if lateral == nil {
		return
	}
	if s.playing(j.medial, side) == nil {
		fitting := s.where(func(p *spot) bool {
			return p.free() && !p.listed && j.mayName(p.meaning, side) && s.liesMedial(p, lateral, j)
		})
		if p := least(fitting, func(p *spot) float64 { return apart(p.at, lateral.at) }); p != nil {
			p.take(claim, "It lies %.0f mm from %s, straight across the %s.", apart(p.at, lateral.at), lateral.label, j.name)
			s.remark(claim, "%s is taken for the %s medial %s marker, because it lies across the joint from %s.", p.label, side, j.name, lateral.label)
		}
	}
	for _, p := range s.atJoint(side, j) {
		if d := apart(p.at, lateral.at); d < samePoint || d < j.narrowest*s.shank && s.outwards(side, lateral.at, p.at) > j.across*d {
			p.bar("It lies inside the " + j.name + ", so it is a computed point.")
		} else if p.virtual {
			p.bar("It is a computed point, not a skin marker.")
		}
	}
}

// mayName reports whether a label leaves open that its marker is on the joint.
func (j joint) mayName(m labels.Meaning, side trial.Side) bool {
	medialBone := m.Has(labels.Medial) && (m.Site == labels.Thigh || m.Site == labels.Shank || m.Site == labels.Leg)
	return m.Side != -side && (m.Site == labels.Unknown || m.Site == j.site || medialBone)
}

func (s *scene) liesMedial(p, lateral *spot, j joint) bool {
	d := apart(p.at, lateral.at)
	if !(d > j.narrowest*s.shank && d < j.widest*s.shank && s.outwards(lateral.Side, lateral.at, p.at) > j.across*d) {
		return false
	}
	rise := median(s.frames, func(f int) float64 { return p.at[f].Z - lateral.at[f].Z }) / s.shank
	return rise < j.above && rise > -j.below && wander(p.at, lateral.at) < rigid*s.shank
}

// chooseTrochanter finds the marker beside the hip, whether it is called after
// the trochanter, the hip or the thigh.
func (s *scene) chooseTrochanter(side trial.Side) {
	if p := s.playing(Trochanter, side); p != nil {
		if !s.besideHip(p, side, labels.Trochanter) {
			p.Role = infer.NoRole
		}
		for _, hip := range s.where(func(q *spot) bool {
			return q != p && !q.listed && q.free() && q.meaning.Site == labels.Hip && q.meaning.Side == side
		}) {
			s.besideHip(hip, side, labels.Hip) // which bars a computed centre
		}
		return
	}
	for _, site := range []labels.Site{labels.Trochanter, labels.Hip, labels.Thigh} {
		for _, p := range s.where(func(p *spot) bool { return p.meaning.Site == site && p.meaning.Side == side }) {
			held := p.listed && (s.trust == Keep || p.Role != infer.ThighWand) || !p.listed && !p.free()
			if held || site == labels.Thigh && (p.meaning.Number != 0 || p.meaning.Aspect != 0) || !s.besideHip(p, side, site) {
				continue
			}
			p.take(Claim{infer.Thigh, side, Trochanter}, "It lies beside the hip, a thigh's length from the knee.")
			return
		}
	}
}

func (s *scene) besideHip(p *spot, side trial.Side, site labels.Site) bool {
	const (
		shortest, longest = 0.8, 1.35 // from trochanter to knee
		above, outside    = 0.12, 0.4 // above the hip centre in thighs; from the midline in pelvis widths
	)
	low := s.path(side, infer.Knee)
	if s.pelvis == nil {
		length := apart(p.at, low) / s.shank
		return length > shortest && length < longest || low == nil && site == labels.Trochanter
	}
	place := s.inPelvis(p.at)
	down := (BellHip(side, s.width).Z - place.Z) / s.shank
	if low != nil {
		down, _ = along(p.at, s.hip(side), low)
	}
	if down > -above && down < trochanterReach && math.Abs(place.Y) < outside*s.width+samePoint && site == labels.Hip {
		p.bar("It lies inside the hip, so it is a computed point.")
		return false
	}
	return down > -above && down < trochanterReach && side.Sign()*place.Y > outside*s.width
}

// chooseWands finds the marker of each thigh and shank that may be a wand: the
// one so called, else the one named after the segment and nothing more, else
// the only one. Whether it is lined up as a wand is for the model to say.
func (s *scene) chooseWands() {
	if s.trust == Obey {
		return
	}
	for _, side := range trial.Sides {
		for segment, role := range map[infer.Segment]infer.Role{infer.Thigh: infer.ThighWand, infer.Shank: infer.ShankWand} {
			riders := slices.DeleteFunc(s.members(segment, side), func(p *spot) bool {
				return !p.free() || p.meaning.Site > labels.Shank || p.meaning.Has(labels.Front|labels.Back|labels.Medial)
			})
			if s.playing(role, side) != nil || slices.ContainsFunc(riders, func(p *spot) bool { return p.listed && s.trust != Keep }) {
				continue
			}
			if p := onlyWand(riders); p != nil && !p.listed {
				p.Role = role
			}
		}
	}
}

func onlyWand(riders []*spot) *spot {
	for _, test := range []func(labels.Meaning) bool{
		func(m labels.Meaning) bool { return m.Has(labels.Wand) },
		func(m labels.Meaning) bool {
			return m.Site != labels.Unknown && m.Number == 0 && !m.Has(labels.Upper|labels.Lower)
		},
		func(labels.Meaning) bool { return true },
	} {
		if found := slices.DeleteFunc(slices.Clone(riders), func(p *spot) bool { return !test(p.meaning) }); len(found) == 1 {
			return found[0]
		}
	}
	return nil
}
