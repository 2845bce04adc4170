package chain

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/multibody/internal/joint"
)

// prior adds weight·excess² to the cost. The excess is by how much the sine
// axis·(R·normal), with R the joint's rotation, exceeds ±slack.
type prior struct {
	axis   r3.Vec  // in the joint's proximal frame
	normal r3.Vec  // in the body's
	weight float64 // mm²; zero for no prior
	slack  float64

	// At the state last measured.
	turned       r3.Vec // R·normal
	sine, excess float64
}

// setPrior gives a body the prior of the present frame.
func (s *Solver) setPrior(n *node) {
	switch {
	case n.sparse:
		n.prior = prior{axis: n.Roll.Axis, normal: n.Roll.Normal, weight: n.rollLever * n.rollLever}
		if !n.RollsAsRough {
			break
		}
		if axis := s.roughly(n, n.Roll.Across); !geom.IsGap(axis) {
			n.prior.axis = axis
		}
	case n.Tethered:
		n.prior = s.tether(n)
	default:
		n.prior.weight = 0
	}
}

const (
	// tetherSlack is the sine of 5°: more than a mechanism's sliding can mislead
	// the marker set's own knee flexion.
	tetherSlack = 0.08715574274765817
	// tetherWeight makes each further 5° cost as much as a marker 10 mm from its place.
	tetherWeight = (10 / (5 * geom.Degree)) * (10 / (5 * geom.Degree))
)

// tether returns the prior that keeps a parallel knee on one branch through time.
// Near extension the mechanism twists and slides so fast that a leg can fit two
// flexions about equally well, and the minimum would leap between them. The tether
// favours the one that the rough poses have, and leaves a fit near that as it is.
func (s *Solver) tether(n *node) prior {
	up := r3.Vec{Y: 1}
	rough := s.roughly(n, up)
	if geom.IsGap(rough) {
		return prior{}
	}
	return prior{axis: geom.Unit(r3.Vec{X: rough.Y, Y: -rough.X}), normal: up, weight: tetherWeight, slack: tetherSlack}
}

// roughly returns a direction of a body in its joint's proximal frame, as the rough
// poses have it; a gap without them.
func (s *Solver) roughly(n *node, direction r3.Vec) r3.Vec {
	parent := &s.nodes[n.Parent]
	if s.frame >= min(len(n.Rough), len(parent.Rough)) {
		return geom.Gap()
	}
	lab := apply(&n.Rough[s.frame].R, n.Frame.R.ApplyT(direction))
	return n.Mount.R.ApplyT(apply(&parent.Frame.R, parent.Rough[s.frame].R.ApplyT(lab)))
}

func (p *prior) measure(n *node) {
	p.turned = n.base.R.ApplyT(apply(&n.pose.R, p.normal))
	p.sine = r3.Dot(p.axis, p.turned)
	p.excess = math.Copysign(max(0, math.Abs(p.sine)-p.slack), p.sine)
}

// pulls reports whether the prior has a slope or a curvature.
func (p *prior) pulls() bool { return p.weight > 0 && math.Abs(p.sine) >= p.slack }

// rate is the sine's gradient: a small turn w of the joint changes it by
// rate·w + ½·axis·(w × (w × turned)).
func (p *prior) rate() r3.Vec { return r3.Cross(p.turned, p.axis) }

// project sets the slope of half the prior's cost in the joint's coordinates, and
// adds its second derivatives to the motion's curvature.
func (p *prior) project(m *joint.Motion, slope *joint.Six, count int, exact bool) {
	var rate, onAxis, onTurned joint.Six
	gradient := p.rate()
	for i := range count {
		w := m.Axis[i].Angular()
		rate[i], onAxis[i], onTurned[i] = r3.Dot(gradient, w), r3.Dot(p.axis, w), r3.Dot(p.turned, w)
		slope[i] = p.weight * p.excess * rate[i]
		for j := 0; j <= i; j++ {
			second := rate[i] * rate[j]
			if exact {
				second += p.excess * ((onAxis[i]*onTurned[j]+onAxis[j]*onTurned[i])/2 - p.sine*r3.Dot(w, m.Axis[j].Angular()))
			}
			m.Curvature[j][i] += p.weight * second
		}
	}
}

// steadied reports whether the prior on the body's roll is part of the present fit.
func (n *node) steadied() bool { return n.sparse && n.freedom > 1 && n.parent != nil }

// overturned reports whether a steadied foot is upside down, where the sine of its
// roll is zero again.
func (s *Solver) overturned() bool {
	for _, i := range s.order {
		if n := &s.nodes[i]; n.steadied() && r3.Dot(apply(&n.base.R, n.Roll.Axis), apply(&n.pose.R, n.Roll.Across)) < 0 {
			return true
		}
	}
	return false
}

// seesForefoot reports whether a visible marker lies ahead of a sparse foot's
// joint, which leaves only the roll to fix. A foot that has the markers to show its
// roll is not fitted on one of them.
func (n *node) seesForefoot() bool {
	for k, m := range n.Markers {
		if n.sparse && n.Roll.Slender && n.seen[k] && n.Roll.Follows(m.Local) && r3.Dot(m.Local, n.Roll.Along) < -offAxis {
			return true
		}
	}
	return false
}
