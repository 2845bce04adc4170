package survey

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model/internal/infer"
	"solidgait/core/model/internal/labels"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// BellHip returns the hip centre in the pelvis frame by Bell 1990, which needs
// only the distance between the ASIS.
func BellHip(side trial.Side, width float64) r3.Vec {
	return r3.Scale(width, r3.Vec{X: -0.19, Y: side.Sign() * 0.36, Z: -0.30})
}

// labelled returns the free markers of one side whose labels pass the first of
// the tests that any passes.
func (s *scene) labelled(side trial.Side, tests ...func(labels.Meaning) bool) []*spot {
	for _, test := range tests {
		if found := s.where(func(p *spot) bool { return p.free() && !p.listed && p.meaning.Side == side && test(p.meaning) }); found != nil {
			return found
		}
	}
	return nil
}

// assign gives a role that is still open to the one marker whose label names
// it. Of several, one without a number or a further word is meant.
func (s *scene) assign(c Claim, candidates []*spot) {
	if candidates == nil || s.playing(c.Role, c.Side) != nil {
		return
	}
	vague := func(p *spot) float64 {
		return float64(min(p.meaning.Number, 1)) + float64(min(p.meaning.Aspect, 1))
	}
	chosen := least(candidates, vague)
	chosen.take(c, "Its label names it.")
	for _, p := range candidates {
		if p != chosen && vague(p) == vague(chosen) && apart(p.at, chosen.at) > samePoint {
			s.doubt(chosen, "has a label that means the same as %s", p.label)
		}
	}
}

func (s *scene) choosePelvis() {
	is := func(site labels.Site) func(labels.Meaning) bool {
		return func(m labels.Meaning) bool { return m.Site == site }
	}
	facing := func(aspect labels.Aspect) func(labels.Meaning) bool {
		return func(m labels.Meaning) bool { return (m.Site == labels.Pelvis || m.Site == labels.Hip) && m.Has(aspect) }
	}
	for _, side := range trial.Sides {
		s.assign(Claim{infer.Pelvis, side, infer.ASIS}, s.labelled(side, is(labels.ASIS), facing(labels.Front)))
		s.assign(Claim{infer.Pelvis, side, infer.PSIS}, s.labelled(side, is(labels.PSIS), facing(labels.Back)))
	}
	if s.playing(infer.Sacrum, trial.NoSide) != nil {
		return
	}
	// Of a plate's markers, the one nearest the midline stands for the sacrum.
	left, right := s.path(trial.Left, infer.ASIS), s.path(trial.Right, infer.ASIS)
	plate := s.labelled(trial.NoSide, is(labels.Sacrum), facing(labels.Back), is(labels.PSIS))
	if p := least(plate, func(p *spot) float64 { return math.Abs(apart(p.at, left) - apart(p.at, right)) }); p != nil {
		p.take(Claim{infer.Pelvis, trial.NoSide, infer.Sacrum}, "Its label names it.")
	}
}

// rear returns the markers at the back of the pelvis: both PSIS, else the sacrum.
func (s *scene) rear() []*spot {
	if both := s.where(func(p *spot) bool { return p.Role == infer.PSIS }); len(both) == 2 {
		return both
	}
	return s.where(func(p *spot) bool { return p.Role == infer.Sacrum })
}

// orient finds the subject's left, the pelvis and the subject's size.
func (s *scene) orient() {
	left, right, rear := s.path(trial.Left, infer.ASIS), s.path(trial.Right, infer.ASIS), centre(s.rear())
	s.width, s.shank = apart(left, right), usualShank
	if s.width > 0 {
		s.shank = shankPerPelvis * s.width
		s.left = list.Times(s.frames, func(f int) r3.Vec { return geom.Unit(r3.Sub(left[f], right[f])) })
	} else {
		s.leftByFeet()
	}
	if s.width > 0 && rear != nil {
		s.pelvis = list.Times(s.frames, func(f int) geom.Pose {
			origin := geom.Mid(left[f], right[f])
			return geom.Pose{R: geom.Frame(r3.Cross(r3.Sub(origin, rear[f]), s.left[f]), s.left[f]), T: origin}
		})
	}
	var lengths []float64
	for _, side := range trial.Sides {
		lengths = append(lengths, apart(s.near(side, knee), s.near(side, ankle)))
	}
	if lengths = slices.DeleteFunc(lengths, func(v float64) bool { return !(v > 0) }); len(lengths) > 0 {
		s.shank = slices.Min(lengths)
	}
}

// near returns the places of some marker that is said to be at a joint, or nil.
func (s *scene) near(side trial.Side, j joint) []r3.Vec {
	if at := s.path(side, j.lateral); at != nil {
		return at
	}
	// The lowest, since barArms needs the size that this gives.
	if p := least(s.atJoint(side, j), func(p *spot) float64 { return geom.Mean(p.at).Z }); p != nil {
		return p.at
	}
	return nil
}

// leftByFeet takes the subject's left from the way in which the feet point.
func (s *scene) leftByFeet() {
	s.left = make([]r3.Vec, s.frames)
	for _, side := range trial.Sides {
		front := s.where(func(p *spot) bool {
			return p.meaning.Side == side && (p.meaning.Site == labels.Toe || p.meaning.Site == labels.Metatarsal)
		})
		toe, top, bottom := centre(front), s.near(side, knee), s.near(side, ankle)
		for f := range min(len(toe), len(top), len(bottom)) {
			s.left[f] = r3.Add(s.left[f], r3.Cross(r3.Sub(top[f], bottom[f]), r3.Sub(toe[f], bottom[f])))
		}
	}
	for f, v := range s.left {
		s.left[f] = geom.Unit(v)
	}
}

// hip returns the places of the hip centre, else of the trochanter, else nil.
func (s *scene) hip(side trial.Side) []r3.Vec {
	if s.pelvis == nil {
		return s.path(side, Trochanter)
	}
	return list.Times(s.frames, func(f int) r3.Vec { return s.pelvis[f].Apply(BellHip(side, s.width)) })
}

// inPelvis returns the median place of a point in the pelvis frame.
func (s *scene) inPelvis(at []r3.Vec) r3.Vec {
	n := min(len(at), len(s.pelvis))
	local := list.Times(n, func(f int) r3.Vec { return s.pelvis[f].Local(at[f]) })
	return r3.Vec{
		X: median(n, func(f int) float64 { return local[f].X }),
		Y: median(n, func(f int) float64 { return local[f].Y }),
		Z: median(n, func(f int) float64 { return local[f].Z }),
	}
}

// barArms bars markers that are named as if on the lower leg and lie where the
// arms are: an elbow has epicondyles too.
func (s *scene) barArms() {
	const (
		elbows, hands, feet = -0.1, -0.6, -1.5 // heights in the pelvis frame
		besideThigh         = 0.55             // from the midline
	)
	low := s.where(func(p *spot) bool { return p.meaning.Site >= labels.Shank && p.meaning.Site <= labels.ShankLandmark })
	if !slices.ContainsFunc(low, func(p *spot) bool { return s.inPelvis(p.at).Z < feet*s.shank }) {
		return // the subject sits, or the pelvis is in doubt
	}
	for _, p := range low {
		place := r3.Scale(1/s.shank, s.inPelvis(p.at))
		if !p.listed && (place.Z > elbows || place.Z > hands && math.Abs(place.Y) > besideThigh) {
			p.bar("Its label could name a part of the leg, but it lies on the upper body.")
		}
	}
}
