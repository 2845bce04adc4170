package chain

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/internal/posture"
	"solidgait/core/internal/spread"
)

// plan lists the bodies that the visible markers fix, in an order in which
// each can be located from its markers and the bodies before it. Counting
// equations would not do: a thigh with one marker between two ball joints has
// enough of them, and two solutions.
type plan struct {
	fixed Set
	// Whether these are well fixed depends on the pose. Joint-dependent bodies lack
	// points and rely on what a joint allows; uncertain ones are those, and the
	// ones that count on the centre of a mechanism without a ligament.
	jointDependent, uncertain Set
	steps                     [MaxBodies]planStep
	count                     int
}

type planStep struct {
	body, other int
	by          rule
}

type rule uint8

const (
	byPoints rule = iota // three points off one line: markers, and joints with fixed bodies; or two and Body.Roll
	byJoint              // a joint of one freedom with the fixed other, and a point off its axis
	byPair               // with the other across a joint of one freedom; see fixPair
)

// How far, in mm, a point must lie from the line through two others, and from
// a joint's nominal axis, to say anything of the turn about it.
const (
	offLine = 5
	offAxis = 25
)

func (p *plan) add(step planStep, uncertain bool) {
	p.steps[p.count] = step
	p.count++
	bodies := Set(1) << step.body
	if step.by == byPair {
		bodies |= 1 << step.other
	}
	p.fixed |= bodies
	if step.by != byPoints {
		p.jointDependent |= bodies
	}
	if uncertain {
		p.uncertain |= bodies
	}
}

// makePlan makes the plan for the visible markers, leaving out the excluded bodies.
func (s *Solver) makePlan(excluded Set) (p plan) {
	for s.fixByPoints(&p, excluded) || s.fixByJoint(&p, excluded) {
	}
	return p
}

func (s *Solver) fixByPoints(p *plan, excluded Set) bool {
	for i := range s.nodes {
		if (p.fixed | excluded).Has(i) {
			continue
		}
		s.clearPoints()
		s.addMarkers(i)
		alone := spanPlane(s.local)
		s.addJoints(i, p.fixed)
		if n := &s.nodes[i]; alone || spanPlane(s.local) || p.fixed.Has(n.Parent) && n.seesForefoot() {
			p.add(planStep{body: i}, !alone && s.centreless.Has(i))
			return true
		}
	}
	return false
}

func (s *Solver) fixByJoint(p *plan, excluded Set) bool {
	for i := range s.nodes {
		n := &s.nodes[i]
		if n.freedom != 1 || excluded.Has(i) || excluded.Has(n.Parent) {
			continue
		}
		// The joint's own centre is on its axis, so it is no point here.
		others := p.fixed &^ (1<<i | 1<<n.Parent)
		near := s.aboutAxis(n.Parent, others, n.Mount)
		far := s.aboutAxis(i, others, geom.Pose{R: geom.Identity()})
		switch parent, child := p.fixed.Has(n.Parent), p.fixed.Has(i); {
		case parent && !child && far.off > 0:
			p.add(planStep{i, n.Parent, byJoint}, true)
		case child && !parent && near.off > 0:
			p.add(planStep{n.Parent, i, byJoint}, true)
		case !parent && !child && s.fixPair(n, near, far, p.fixed):
			p.add(planStep{i, n.Parent, byPair}, true)
		default:
			continue
		}
		return true
	}
	return false
}

// axisCount counts a body's known points on and off a joint's flexion axis.
type axisCount struct{ on, off int }

func (s *Solver) aboutAxis(i int, fixed Set, frame geom.Pose) (c axisCount) {
	s.clearPoints()
	s.addMarkers(i)
	s.addJoints(i, fixed)
	for _, point := range s.local {
		if p := frame.Local(point); p.X*p.X+p.Y*p.Y > offAxis*offAxis {
			c.off++
		} else {
			c.on++
		}
	}
	return c
}

// fixPair reports whether the points on either side of n's joint fix both
// bodies. Four points down one side of a leg fit its mirror image, flexed the
// other way, nearly as well; so of four, one must lie on the axis, where it
// serves both bodies, and one be the joint above or on a foot.
func (s *Solver) fixPair(n *node, near, far axisCount, fixed Set) bool {
	on, all := near.on+far.on, near.on+far.on+near.off+far.off
	anchored := n.Foot || fixed.Has(s.nodes[n.Parent].Parent)
	return near.off > 0 && far.off > 0 && (all > 4 || all == 4 && on > 0 && anchored)
}

// findSparse marks the bodies whose roll the visible markers leave to the prior.
func (s *Solver) findSparse() {
	for i := range s.nodes {
		s.clearPoints()
		s.addMarkers(i)
		n := &s.nodes[i]
		n.sparse = n.Roll != nil && !posture.ShowRoll(s.local)
		if !n.sparse {
			continue
		}
		s.local, n.rollLever = append(s.local, r3.Vec{}), n.Roll.Lever
		if n.freedom > 2 && !spanPlane(s.local) { // not even the joint's centre can give the roll
			n.rollLever = posture.RollLever
		}
	}
}

// spanPlane reports whether points span more than a line.
func spanPlane(points []r3.Vec) bool { return spread.Wider(points, offLine) }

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
