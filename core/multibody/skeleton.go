package multibody

import (
	"errors"
	"fmt"

	"solidgait/core/geom"
	"solidgait/core/internal/posture"
	"solidgait/core/model"
	"solidgait/core/multibody/internal/chain"
	"solidgait/core/multibody/internal/natural"
	"solidgait/core/trial"
)

// skeleton is a rig's segments as the solver's bodies, pelvis first.
type skeleton struct {
	bodies  []chain.Body
	links   []link  // by body
	refused []error // by segment of the rig: why it is no body
}

// link constraints a body to its segment.
type link struct {
	segment int // index in the rig
	natural natural.Segment

	// The joint with the parent, if the body has one.
	model       jointModel
	constraints natural.Joint
	joint       Joint  // unless it is the hip
	outOfRange  string // the reason of a Failure
	displaces   bool   // it is a knee or an ankle
}

func newSkeleton(rig *model.Rig, joints [2]jointModel, w *weights) *skeleton {
	k := &skeleton{refused: make([]error, len(rig.Segments))}
	for i, s := range rig.Segments {
		k.refused[i] = fmt.Errorf("%s is not part of a leg: global optimisation needs a marker set with joints, not free clusters", s.Title())
	}
	pelvis := k.add(rig, rig.Find(model.Pelvis, trial.NoSide), -1, ball, w)
	for _, side := range trial.Sides {
		parent, first := pelvis, len(k.bodies)
		for part, m := range []jointModel{ball, joints[Knee], joints[Ankle]} {
			parent = k.add(rig, rig.Find(model.Thigh+model.Part(part), side), parent, m, w)
		}
		for i := first; i < len(k.bodies); i++ {
			k.bodies[i].Limb = chain.Set(1<<len(k.bodies) - 1<<first)
		}
	}
	normalise(k.bodies)
	return k
}

var errNoLength = errors.New("its joint centres are unknown or do not lie along it")

// add makes a body of a segment and returns its index, or −1. It is joined to
// its parent, if it has one and the rig says where.
func (k *skeleton) add(rig *model.Rig, segment, parent int, m jointModel, w *weights) int {
	if segment < 0 {
		return -1
	}
	s, body := rig.Segments[segment], len(k.bodies)
	coordinates, ok := naturalSegment(rig, s)
	if !ok {
		k.refused[segment] = fmt.Errorf("%s: %w", s.Title(), errNoLength)
		return -1
	}
	joined := parent >= 0 && !proximalFrame(rig, s).IsGap()
	if !joined {
		m = ball
	}
	m, seat := m.calibrated(rig, s)
	frame := seat.lower.Inverse()
	b := chain.Body{Parent: -1, Mirrored: frame.R.Det() < 0, Limb: 1 << body, Frame: frame, Rough: s.Direct, Foot: s.Part == model.Foot}
	for _, p := range s.Points {
		if p.Computed {
			continue
		}
		if weight := w.of(p.Label); weight > 0 {
			b.Markers = append(b.Markers, chain.Marker{Local: frame.Apply(p.Local), Pos: p.Pos, Weight: weight})
		}
	}
	k.bodies, k.links, k.refused[segment] = append(k.bodies, b), append(k.links, link{segment: segment, natural: coordinates}), nil
	if joined {
		k.join(rig, parent, body, m, seat)
	}
	return body
}

// rollStiffness returns how many times narrower than usual an ankle needs the prior
// on the foot's roll; zero for no prior.
func (m *jointModel) rollStiffness() float64 {
	switch {
	case m.Freedom() == 1: // it leaves no roll to hold
		return 0
	case m.kind == universal:
		// It rolls as it turns, so every error in the shank's rotation rolls the foot.
		// With 1 or 2 the roll spans over 25° on some reference walks.
		return 3
	}
	return 1
}

// join connects a body to its parent.
func (k *skeleton) join(rig *model.Rig, parent, body int, m jointModel, seat seat) {
	b, l := &k.bodies[body], &k.links[body]
	s := rig.Segments[l.segment]
	b.Parent, b.Joint, b.Mount = parent, m.Model, k.bodies[parent].Frame.Mul(seat.upper)
	l.model, l.constraints = m, m.constraints(&bone{&k.links[parent].natural, seat.upper}, &bone{&l.natural, seat.lower})
	b.Tethered = s.Part == model.Shank && m.kind == parallel && m.Freedom() == 1
	if roll, ok := posture.RollOf(rig, s); ok {
		r := b.Frame.R
		roll.Slender = roll.Slender || len(b.Markers) < 3 // a weight of zero takes a marker away
		roll.Along, roll.Across, roll.Normal = r.Apply(roll.Along), r.Apply(roll.Across), r.Apply(roll.Normal)
		roll.Axis, roll.Lever = seat.upper.R.ApplyT(roll.Axis), roll.Lever*m.rollStiffness()
		b.Roll, b.RollsAsRough = &roll, posture.SkinMarkers(s) == 1
	}
	if s.Part != model.Thigh {
		l.displaces, l.joint = true, Joint(s.Part-model.Shank)
	}
	if m.mechanism != nil {
		l.outOfRange = fmt.Sprintf("the %s leaves its mechanism's range, %s", l.joint, m.mechanism.rangeText())
	}
}

// inView reports whether a frame shows most of the markers.
func (k *skeleton) inView(frame int) bool {
	seen, all := 0, 0
	for _, b := range k.bodies {
		for _, m := range b.Markers {
			if all++; !geom.IsGap(m.Pos[frame]) {
				seen++
			}
		}
	}
	return 2*seen > all
}
