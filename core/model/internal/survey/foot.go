package survey

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model/internal/infer"
	"solidgait/core/model/internal/labels"
	"solidgait/core/trial"
)

const onTheToes = " It is on the toes, which bend, so it does not track the foot."

var forefoot = []infer.Role{infer.Toe, infer.Metatarsal1, infer.Metatarsal5}

// chooseFoot gives out the roles of the foot that labels name.
func (s *scene) chooseFoot(side trial.Side) {
	is := func(site labels.Site, numbers ...int) func(labels.Meaning) bool {
		return func(m labels.Meaning) bool {
			return m.Site == site && !m.Has(labels.Lateral|labels.Medial) && slices.Contains(numbers, m.Number)
		}
	}
	give := func(role infer.Role, tests ...func(labels.Meaning) bool) {
		// Markers that share a name, as those of a plate on the heel do, are left to completeFoot.
		found := s.labelled(side, tests...)
		if plain := slices.DeleteFunc(slices.Clone(found), func(p *spot) bool { return p.meaning.Aspect != 0 }); len(plain) == 1 || len(found) == 1 {
			s.assign(Claim{infer.Foot, side, role}, found)
		}
	}
	give(infer.Heel, is(labels.Heel, 0))
	give(infer.Metatarsal1, is(labels.Metatarsal, 1))
	give(infer.Metatarsal5, is(labels.Metatarsal, 5))
	give(infer.Toe, is(labels.Metatarsal, 2), is(labels.Toe, 0), is(labels.Metatarsal, 3))
	for _, p := range s.labelled(side, func(m labels.Meaning) bool { return m.Site == labels.Device }) {
		role, known := map[int]infer.Role{0: "kad_axis", 1: "kad_upper", 2: "kad_lower"}[p.meaning.Number]
		if known {
			s.assign(Claim{infer.Thigh, side, role}, []*spot{p})
		}
	}
}

// beside returns how far a point lies to the outer side of the line from one
// point of the foot forwards to another.
func (s *scene) beside(side trial.Side, p, from, to []r3.Vec) float64 {
	return median(min(len(p), len(from), len(to)), func(f int) float64 {
		left := geom.Unit(r3.Cross(r3.Vec{Z: 1}, r3.Sub(to[f], from[f])))
		return side.Sign() * r3.Dot(r3.Sub(p[f], from[f]), left)
	})
}

// completeFoot finds the heel and the forefoot among markers whose labels say
// only that they are on the foot, and frees those on the toes from tracking it.
func (s *scene) completeFoot(side trial.Side) {
	low := s.path(side, infer.Ankle)
	onFoot := s.members(infer.Foot, side)
	farthest := least(onFoot, func(p *spot) float64 { return -apart(p.at, low) })
	if farthest != nil {
		s.chooseEnds(side, onFoot, low, farthest)
	}
	s.widenForefoot(side)
	s.loosenToes(side, onFoot)
}

func (s *scene) chooseEnds(side trial.Side, onFoot []*spot, low []r3.Vec, farthest *spot) {
	const (
		shortest = 0.22 // from ankle to forefoot
		band     = 0.72 // of that distance, from which a marker is on the forefoot
		wide     = 0.11 // between the outer metatarsal heads
	)
	if apart(farthest.at, low) < shortest*s.shank {
		return
	}
	free := slices.DeleteFunc(slices.Clone(onFoot), func(p *spot) bool { return !p.free() })
	heel := least(free, func(p *spot) float64 { return -apart(p.at, farthest.at) })
	if heel != nil && s.playing(infer.Heel, side) == nil && apart(heel.at, farthest.at) > apart(low, farthest.at) {
		heel.take(Claim{infer.Foot, side, infer.Heel}, "It is the rearmost marker of the foot, behind the ankle.")
	}
	back := s.path(side, infer.Heel, infer.Ankle)
	front := slices.DeleteFunc(free, func(p *spot) bool { return !p.free() || apart(p.at, back) < band*apart(farthest.at, back) })
	if len(front) == 0 || s.path(side, forefoot...) != nil {
		return
	}
	outwards := func(p *spot) float64 { return s.beside(side, p.at, back, farthest.at) }
	inner, outer := least(front, outwards), least(front, func(p *spot) float64 { return -outwards(p) })
	switch only := farthest; {
	case inner != nil && outwards(outer)-outwards(inner) > wide*s.shank:
		inner.take(Claim{infer.Foot, side, infer.Metatarsal1}, "It is the innermost marker of the forefoot.")
		outer.take(Claim{infer.Foot, side, infer.Metatarsal5}, "It is the outermost marker of the forefoot.")
	case only.meaning.Has(labels.Lateral) || only.meaning.Site == labels.Metatarsal && only.meaning.Number == 0:
		only.take(Claim{infer.Foot, side, infer.Metatarsal5}, "It is the foremost marker of the foot, and is taken to be on its outer side.")
	default:
		only.take(Claim{infer.Foot, side, infer.Toe}, "It is the foremost marker of the foot.")
	}
}

// widenForefoot takes a "second" metatarsal marker that lies a foot's width
// from the first for the fifth.
func (s *scene) widenForefoot(side trial.Side) {
	const wide = 0.16 // the second head lies about 0.07 from the first
	toe, first := s.playing(infer.Toe, side), s.path(side, infer.Metatarsal1)
	if toe != nil && !toe.listed && s.playing(infer.Metatarsal5, side) == nil && s.beside(side, toe.at, s.path(side, infer.Heel), first) > wide*s.shank {
		toe.take(Claim{infer.Foot, side, infer.Metatarsal5}, "It lies a foot's width from the first metatarsal, on the outer side.")
	}
}

// loosenToes keeps markers on the toes, which bend against the foot, from tracking it.
func (s *scene) loosenToes(side trial.Side, onFoot []*spot) {
	const ahead = 0.06 // of the first metatarsal head
	heel := s.path(side, infer.Heel)
	ball := apart(s.path(side, infer.Metatarsal1), heel)
	for _, p := range onFoot {
		onToes := p.meaning.Site == labels.Hallux || apart(p.at, heel) > ball+ahead*s.shank
		if onToes && (len(onFoot) > 3 || p.free()) {
			p.loose, p.evidence = true, p.evidence+onTheToes
		}
	}
}
