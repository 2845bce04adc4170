package chain

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/internal/posture"
	"solidgait/core/multibody/internal/joint"
)

// guess places the bodies from this frame alone: with useRough at their rough
// poses where they have them, and otherwise by their markers.
func (s *Solver) guess(p *plan, useRough bool) bool {
	var fixed Set
	for _, step := range p.steps[:p.count] {
		i, n := step.body, &s.nodes[step.body]
		s.clearPoints()
		switch {
		case step.by == byPair:
			s.guessPair(i, fixed)
			fixed |= 1 << n.Parent
		case useRough && s.frame < len(n.Rough) && !n.Rough[s.frame].IsGap():
			s.rough[i] = n.Rough[s.frame].Mul(n.Frame.Inverse())
		case step.by == byJoint:
			s.guessAcross(i, step.other, fixed)
		default:
			s.addMarkers(i)
			s.addJoints(i, fixed)
			if n.sparse && fixed.Has(n.Parent) { // a point on the joint's axis stands for the prior
				axis := s.rough[n.Parent].Mul(n.Mount).Apply(r3.Scale(posture.RollLever, n.Roll.Axis))
				s.local, s.lab = append(s.local, r3.Scale(posture.RollLever, n.Roll.Across)), append(s.lab, axis)
			}
			s.rough[i], _ = n.fit(s.local, s.lab)
		}
		fixed |= 1 << i
		if s.rough[i].IsGap() {
			return false
		}
	}
	for _, i := range s.order {
		n, r := &s.nodes[i], s.rough[i].R
		if n.parent == nil {
			r.Z = r3.Scale(n.handedness, r.Z)
			n.state = joint.Turned(r)
			n.state.Shift = s.rough[i].T
		} else {
			n.state = n.Joint.Near(s.rough[n.Parent].R.Mul(n.Mount.R).TMul(r))
		}
		n.place()
	}
	return true
}

// sweep returns the pose of the body in its parent's frame at which miss is
// least, over the whole travel of a joint of one freedom, in ever finer steps.
func (n *node) sweep(miss func(child geom.Pose) float64) geom.Pose {
	best, least, centre := geom.GapPose(), math.Inf(1), -45*geom.Degree
	for _, step := range [...]float64{15 * geom.Degree, geom.Degree} {
		from := centre
		for k := -8.0; k <= 8; k++ {
			state := n.Joint.Near(geom.Rz(from + k*step))
			child := n.Mount.Mul(state.Pose())
			if m := miss(child); m < least {
				best, least, centre = child, m, from+k*step
			}
		}
	}
	return best
}

// guessAcross turns body i on its joint with the fixed other, to its known points.
func (s *Solver) guessAcross(i, other int, fixed Set) {
	s.addMarkers(i)
	s.addJoints(i, fixed&^(1<<other))
	place := func(child geom.Pose) geom.Pose {
		if other > i {
			child = child.Inverse()
		}
		return s.rough[other].Mul(child)
	}
	s.rough[i] = place(s.nodes[max(i, other)].sweep(func(child geom.Pose) (sum float64) {
		pose := place(child)
		for k, point := range s.local {
			sum += r3.Norm2(r3.Sub(pose.Apply(point), s.lab[k]))
		}
		return sum
	}))
}

// guessPair fits body i and its parent as one, at the flexion that suits them best.
func (s *Solver) guessPair(i int, fixed Set) {
	n := &s.nodes[i]
	fit := func(child geom.Pose) (geom.Pose, float64) {
		s.clearPoints()
		s.addMarkers(n.Parent)
		s.addJoints(n.Parent, fixed)
		for k, point := range s.local {
			s.local[k] = child.Local(point)
		}
		s.addMarkers(i)
		s.addJoints(i, fixed)
		return n.fit(s.local, s.lab)
	}
	child := n.sweep(func(child geom.Pose) float64 {
		_, rms := fit(child)
		return rms
	})
	s.rough[i], _ = fit(child)
	s.rough[n.Parent] = s.rough[i].Mul(child.Inverse())
}

// fit returns the body's pose from known points, or a gap, and their residual.
func (n *node) fit(local, lab []r3.Vec) (geom.Pose, float64) {
	var options geom.FitOptions
	if n.Mirrored {
		options.Handedness = geom.Mirror
	}
	fit, _ := geom.Fit(local, lab, options) // an error gives a gap
	return geom.Pose{R: fit.R, T: fit.T}, fit.RMS
}
