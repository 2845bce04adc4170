package chain

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/multibody/internal/joint"
)

// plan lists the bodies that the visible markers fix, in an order in which
// each can be located from its markers and the bodies before it. Counting
// equations would not do: a thigh with one marker between two ball joints has
// enough of them, and two solutions.
type plan struct {
	fixed Set
	// doubtful bodies lean on more than three known points of their own, so
	// whether they are well fixed depends on the pose.
	doubtful Set
	steps    [MaxBodies]planStep
	count    int
}

type planStep struct {
	body, other int
	by          rule
}

type rule uint8

const (
	byPoints rule = iota // three points off one line: markers, and joints with fixed bodies
	byJoint              // a joint of one freedom with the fixed other, and a point off its axis
	byPair               // with the other across a joint of one freedom, and four points between them
)

// offLine is how far, in mm, a point must lie from an axis to fix the turn about it.
const offLine = 5

func (p *plan) add(step planStep, doubtful bool) {
	p.steps[p.count] = step
	p.count++
	bodies := Set(1) << step.body
	if step.by == byPair {
		bodies |= 1 << step.other
	}
	p.fixed |= bodies
	if doubtful {
		p.doubtful |= bodies
	}
}

// survey makes the plan for the visible markers, leaving out the barred bodies.
func (s *Solver) survey(barred Set) (p plan) {
	for s.fixByPoints(&p, barred) || s.fixByJoint(&p, barred) {
	}
	return p
}

func (s *Solver) fixByPoints(p *plan, barred Set) bool {
	for i := range s.nodes {
		if (p.fixed | barred).Has(i) {
			continue
		}
		s.clearPoints()
		s.addMarkers(i)
		alone := broad(s.local)
		if s.addJoints(i, p.fixed); alone || broad(s.local) {
			p.add(planStep{body: i}, !alone && (s.loose || p.doubtful&s.nodes[i].Limb != 0))
			return true
		}
	}
	return false
}

func (s *Solver) fixByJoint(p *plan, barred Set) bool {
	for i := range s.nodes {
		n := &s.nodes[i]
		if n.freedom != 1 || barred.Has(i) || barred.Has(n.Parent) {
			continue
		}
		// The joint's own centre is on its axis, so it is no point here.
		others := p.fixed &^ (1<<i | 1<<n.Parent)
		near, nearTurns := s.offAxis(n.Parent, others, n.Mount)
		far, farTurns := s.offAxis(i, others, geom.Pose{R: geom.Identity()})
		switch parent, child := p.fixed.Has(n.Parent), p.fixed.Has(i); {
		case parent && !child && farTurns:
			p.add(planStep{i, n.Parent, byJoint}, true)
		case child && !parent && nearTurns:
			p.add(planStep{n.Parent, i, byJoint}, true)
		case !parent && !child && nearTurns && farTurns && near+far >= 4:
			p.add(planStep{i, n.Parent, byPair}, true)
		default:
			continue
		}
		return true
	}
	return false
}

// offAxis counts a body's known points, and reports whether one is well off
// the flexion axis of a joint frame.
func (s *Solver) offAxis(i int, fixed Set, frame geom.Pose) (count int, off bool) {
	s.clearPoints()
	s.addMarkers(i)
	s.addJoints(i, fixed)
	for _, point := range s.local {
		p := frame.Local(point)
		off = off || p.X*p.X+p.Y*p.Y > 25*offLine*offLine
	}
	return len(s.local), off
}

// broad reports whether points span more than a line.
func broad(points []r3.Vec) bool {
	var from, axis r3.Vec
	for i, a := range points {
		for _, b := range points[:i] {
			if d := r3.Sub(b, a); r3.Norm2(d) > r3.Norm2(axis) {
				from, axis = a, d
			}
		}
	}
	for _, p := range points {
		if r3.Norm2(r3.Cross(r3.Sub(p, from), axis)) > offLine*offLine*r3.Norm2(axis) {
			return true
		}
	}
	return false
}

func (s *Solver) clearPoints() { s.local, s.lab = s.local[:0], s.lab[:0] }

func (s *Solver) addMarkers(i int) {
	for k, m := range s.nodes[i].Markers {
		if s.nodes[i].seen[k] {
			s.local, s.lab = append(s.local, m.Local), append(s.lab, m.Pos[s.frame])
		}
	}
}

// addJoints adds the centres of body i's joints with fixed bodies. Their
// places in the laboratory have a meaning only during guess.
func (s *Solver) addJoints(i int, fixed Set) {
	if n := &s.nodes[i]; fixed.Has(n.Parent) {
		s.local, s.lab = append(s.local, r3.Vec{}), append(s.lab, s.rough[n.Parent].Apply(n.Mount.T))
	}
	for j := range s.nodes {
		if child := &s.nodes[j]; child.Parent == i && fixed.Has(j) {
			s.local, s.lab = append(s.local, child.Mount.T), append(s.lab, s.rough[j].T)
		}
	}
}

// guess places the bodies from this frame's markers alone.
func (s *Solver) guess(p *plan) bool {
	var fixed Set
	for _, step := range p.steps[:p.count] {
		i, n := step.body, &s.nodes[step.body]
		s.clearPoints()
		switch {
		case step.by == byJoint && step.other == n.Parent:
			s.rough[i] = s.rough[n.Parent].Mul(n.Mount)
		case step.by == byJoint:
			s.rough[i] = s.rough[step.other].Mul(s.nodes[step.other].Mount.Inverse())
		case step.by == byPair:
			s.guessPair(i, fixed)
			fixed |= 1 << n.Parent
		default:
			s.addMarkers(i)
			s.addJoints(i, fixed)
			s.rough[i], _ = n.fit(s.local, s.lab)
		}
		if fixed |= 1 << i; s.rough[i].IsGap() {
			return false
		}
	}
	for _, i := range s.order {
		n, r := &s.nodes[i], s.rough[i].R
		if n.up == nil {
			r.Z = r3.Scale(n.hand, r.Z)
			n.state = joint.Turned(r)
			n.state.Shift = s.rough[i].T
		} else {
			n.state = n.Joint.Near(s.rough[n.Parent].R.Mul(n.Mount.R).TMul(r))
		}
		n.place()
	}
	return true
}

// guessPair fits body i and its parent as one, at the best of a row of flexions.
func (s *Solver) guessPair(i int, fixed Set) {
	n := &s.nodes[i]
	s.rough[i] = geom.GapPose()
	least := 1e300
	for swing := -150.0; swing <= 60; swing += 15 {
		state := n.Joint.Near(geom.Rz(swing * geom.Degree))
		parent := n.Mount.Mul(state.Pose()).Inverse()
		s.clearPoints()
		s.addMarkers(n.Parent)
		s.addJoints(n.Parent, fixed)
		for k, point := range s.local {
			s.local[k] = parent.Apply(point)
		}
		s.addMarkers(i)
		s.addJoints(i, fixed)
		if pose, rms := n.fit(s.local, s.lab); rms < least {
			least, s.rough[i], s.rough[n.Parent] = rms, pose, pose.Mul(parent)
		}
	}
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
