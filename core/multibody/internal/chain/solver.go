package chain

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/multibody/internal/joint"
)

// Status is what became of a body in one frame.
type Status uint8

// Only a solved body has a pose.
const (
	Solved       Status = iota
	Unseen              // none of its markers is visible
	Undetermined        // the visible markers do not fix it
	Diverged            // no minimum was found
	OutOfRange          // a joint of its limb is at the end of its range
)

// Outcome is a body's status, and for OutOfRange the body whose joint it is.
type Outcome struct {
	Status Status
	Cause  int
}

// Solver fits the frames of one trial. It is quickest when they come in
// order, and does not allocate.
type Solver struct {
	nodes []node
	loose bool // some joint has no centre to speak of
	frame int
	plan  plan // for the visible markers

	fitted   Set   // the bodies of the present fit
	order    []int // their indices, parents first
	outcomes [MaxBodies]Outcome

	// The latest solutions, the newest first; the first run of them are of
	// consecutive frames, up to lastFrame, and of the bodies fitted.
	past      [2]states
	run       int
	lastFrame int

	undo, warm states
	rough      [MaxBodies]geom.Pose
	local, lab []r3.Vec
}

// New returns a solver for at most MaxBodies bodies.
func New(bodies []Body) *Solver {
	s := &Solver{nodes: make([]node, len(bodies)), order: make([]int, 0, len(bodies))}
	points := 2 * len(bodies)
	for i, b := range bodies {
		n := &s.nodes[i]
		n.Body, n.hand, n.seen = b, 1, make([]bool, len(b.Markers))
		if b.Mirrored {
			n.hand = -1
		}
		if b.Joint != nil {
			n.freedom = b.Joint.Freedom()
		}
		if _, loose := b.Joint.(*joint.Loose); loose {
			s.loose = true
		}
		points += len(b.Markers)
	}
	s.local, s.lab = make([]r3.Vec, 0, points), make([]r3.Vec, 0, points)
	return s
}

// Solve fits one frame. Bodies that cannot be trusted are left out, and the
// others fitted again without them.
func (s *Solver) Solve(frame int) {
	s.frame = frame
	changed := false
	for i := range s.nodes {
		changed = s.nodes[i].observe(frame) || changed
		s.outcomes[i] = Outcome{Status: Undetermined}
		if s.nodes[i].cloud.count == 0 {
			s.outcomes[i].Status = Unseen
		}
	}
	if changed {
		s.plan, s.run = s.survey(0), 0
	}
	var barred Set
	for p := s.plan; p.fixed != 0; p = s.survey(barred) {
		failed := s.attempt(&p, barred)
		if failed == 0 {
			s.mark(p.fixed, Outcome{Status: Solved})
			s.past[1], s.run, s.lastFrame = s.past[0], s.run+1, frame
			s.save(&s.past[0])
			return
		}
		barred, s.run = barred|failed, 0
	}
}

// attempt fits the plan's bodies and returns those that must be left out.
func (s *Solver) attempt(p *plan, barred Set) Set {
	converged, placed := s.search(p)
	if placed && p.doubtful != 0 {
		if weak := s.unsteady(p.doubtful); weak != 0 {
			return weak
		}
	}
	if !converged {
		failed := s.blame(p.fixed, barred)
		s.mark(failed, Outcome{Status: Diverged})
		return failed
	}
	for _, i := range s.order {
		if n := &s.nodes[i]; n.up != nil && n.Joint.Limit(&n.state) != 0 {
			s.mark(n.Limb&p.fixed, Outcome{OutOfRange, i})
			return n.Limb
		}
	}
	return 0
}

// blame returns a limb without which the rest converges, or else all bodies.
func (s *Solver) blame(bodies, barred Set) Set {
	var tried Set
	for i := range s.nodes {
		limb := s.nodes[i].Limb & bodies
		if limb&^tried == 0 || limb == bodies || s.nodes[i].Parent < 0 {
			continue
		}
		tried |= limb
		if rest := s.survey(barred | limb); rest.fixed != 0 {
			if converged, _ := s.search(&rest); converged {
				return limb
			}
		}
	}
	return bodies
}

// leap is the distance in radians from the predicted pose beyond which the
// past may have led into another valley than the markers would.
const leap = 0.15

// search finds the minimum for the plan's bodies, from the frames before if
// they lead there smoothly, and otherwise also from a fresh guess.
func (s *Solver) search(p *plan) (converged, placed bool) {
	s.link(p.fixed)
	var warm descent
	if s.predict() {
		if warm = s.descend(); warm.converged && warm.travel < leap {
			return true, true
		}
		s.save(&s.warm)
	}
	s.run = 0
	var fresh descent
	if placed = s.guess(p); placed {
		fresh = s.descend()
	}
	if warm.converged && (!fresh.converged || warm.cost < fresh.cost) {
		s.restore(&s.warm)
		return true, true
	}
	return fresh.converged, placed
}

// link makes a tree, or several, of the bodies.
func (s *Solver) link(bodies Set) {
	if bodies == s.fitted {
		return
	}
	s.fitted, s.order, s.run = bodies, s.order[:0], 0
	for i := range s.nodes {
		n := &s.nodes[i]
		if n.up = nil; bodies.Has(n.Parent) {
			n.up = &s.nodes[n.Parent]
		}
		if bodies.Has(i) {
			s.order = append(s.order, i)
		}
	}
}

// predict places the bodies by carrying on the movement of the last frames.
func (s *Solver) predict() bool {
	if s.run == 0 || s.frame != s.lastFrame+1 {
		return false
	}
	for _, i := range s.order {
		n := &s.nodes[i]
		n.state, n.step = s.past[0][i], joint.Six{}
		if s.run > 1 {
			n.state.Extrapolate(&s.past[1][i])
		}
	}
	return s.advance(1)
}

func (s *Solver) mark(bodies Set, outcome Outcome) {
	for i := range s.nodes {
		if bodies.Has(i) {
			s.outcomes[i] = outcome
		}
	}
}

// Outcome returns what became of body i in the last frame solved.
func (s *Solver) Outcome(i int) Outcome { return s.outcomes[i] }

// Pose sets out to the pose of a frame that solved body i carries.
func (s *Solver) Pose(i int, frame, out *geom.Pose) {
	n := &s.nodes[i]
	multiply(&out.R, &n.pose.R, &frame.R)
	out.T = r3.Add(n.origin, r3.Add(n.pose.T, apply(&n.pose.R, frame.T)))
}

// RMS returns the distance in mm of solved body i's visible markers from
// their fitted places, unweighted; NaN if it has none.
func (s *Solver) RMS(i int) float64 { return s.nodes[i].rms(s.frame) }

// Joint returns the state of solved body i's joint, or nil if its parent was
// not solved.
func (s *Solver) Joint(i int) *joint.State {
	if s.nodes[i].up == nil {
		return nil
	}
	return &s.nodes[i].state
}
