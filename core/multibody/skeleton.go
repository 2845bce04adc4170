package multibody

import (
	"errors"
	"fmt"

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
	pelvis := k.add(rig, rig.Find(model.Pelvis, trial.NoSide), w)
	for _, side := range trial.Sides {
		parent, first := pelvis, len(k.bodies)
		for part, m := range []jointModel{ball, joints[Knee], joints[Ankle]} {
			body := k.add(rig, rig.Find(model.Thigh+model.Part(part), side), w)
			if body >= 0 && parent >= 0 {
				k.join(rig, parent, body, m)
			}
			parent = body
		}
		for i := first; i < len(k.bodies); i++ {
			k.bodies[i].Limb = chain.Set(1<<len(k.bodies) - 1<<first)
		}
	}
	normalise(k.bodies)
	return k
}

var errNoLength = errors.New("its joint centres are unknown or do not lie along it")

// add makes a body of a segment and returns its index, or −1.
func (k *skeleton) add(rig *model.Rig, segment int, w *weights) int {
	if segment < 0 {
		return -1
	}
	s, body := rig.Segments[segment], len(k.bodies)
	coordinates, ok := naturalSegment(rig, s)
	if !ok {
		k.refused[segment] = fmt.Errorf("%s: %w", s.Title(), errNoLength)
		return -1
	}
	frame := distalFrame(s).Inverse()
	b := chain.Body{Parent: -1, Mirrored: frame.R.Det() < 0, Limb: 1 << body, Frame: frame, Rough: s.Direct, Rolls: s.Part == model.Foot}
	for _, p := range s.Points {
		if p.Computed {
			continue
		}
		if weight := w.of(p.Label); weight > 0 {
			b.Markers = append(b.Markers, chain.Marker{Local: frame.Apply(p.Local), Pos: p.Pos, Weight: weight})
		}
	}
	k.bodies, k.links, k.refused[segment] = append(k.bodies, b), append(k.links, link{segment: segment, natural: coordinates}), nil
	return body
}

// join connects a body to its parent, unless the rig does not say where.
func (k *skeleton) join(rig *model.Rig, parent, body int, m jointModel) {
	b, l := &k.bodies[body], &k.links[body]
	s := rig.Segments[l.segment]
	mount := proximalFrame(rig, s)
	if mount.IsGap() {
		return
	}
	b.Parent, b.Joint, b.Mount = parent, m.Model, k.bodies[parent].Frame.Mul(mount)
	l.model, l.constraints = m, m.constraints(&bone{&k.links[parent].natural, mount}, &bone{&l.natural, distalFrame(s)})
	if s.Part != model.Thigh {
		l.displaces, l.joint = true, Joint(s.Part-model.Shank)
	}
	if m.mechanism != nil {
		l.outOfRange = fmt.Sprintf("the %s leaves its mechanism's range, %s", l.joint, m.mechanism.rangeText())
	}
}
