package chain

import (
	"math"
	"math/bits"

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

// Outcome is a body's status with its circumstances.
type Outcome struct {
	Status         Status
	Cause          int  // for OutOfRange, the body whose joint it is
	JointDependent bool // for Solved: it has too few points of its own, and a joint's model fills in
}

// Solver fits the frames of one trial. It is quickest when they come in
// order, and does not allocate.
type Solver struct {
	nodes         []node
	centreless    Set     // the bodies at a joint that has no centre to speak of
	stepTolerance float64 // for these weights
	frame         int
	plan          plan // for the visible markers

	fitted   Set   // the bodies of the present fit
	order    []int // their indices, parents first
	outcomes [MaxBodies]Outcome

	// The latest solutions, the newest first; the first run of them are of
	// consecutive frames, up to lastFrame, and of the bodies fitted.
	past      [2]states
	run       int
	lastFrame int

	undo, best states
	rough      [MaxBodies]geom.Pose
	local, lab []r3.Vec
}

// New returns a solver for at most MaxBodies bodies.
func New(bodies []Body) *Solver {
	s := &Solver{nodes: make([]node, len(bodies)), order: make([]int, 0, len(bodies))}
	points, lightest, heaviest := 2*len(bodies), 1.0, 1.0
	for i, b := range bodies {
		n := &s.nodes[i]
		n.Body, n.handedness, n.seen = b, 1, make([]bool, len(b.Markers))
		if b.Mirrored {
			n.handedness = -1
		}
		if b.Joint != nil {
			n.freedom = b.Joint.Freedom()
		}
		if _, centreless := b.Joint.(*joint.Reduced); centreless {
			s.centreless |= 1<<i | 1<<b.Parent
		}
		points += len(b.Markers)
		for _, m := range b.Markers {
			lightest, heaviest = min(lightest, m.Weight), max(heaviest, m.Weight)
		}
	}
	s.stepTolerance = stepTolerance * max(1e-3, math.Sqrt(lightest/heaviest))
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
		if s.nodes[i].sums.count == 0 {
			s.outcomes[i].Status = Unseen
		}
	}
	if changed {
		s.findSparse()
		s.plan, s.run = s.makePlan(0), 0
	}
	for i := range s.nodes {
		s.setPrior(&s.nodes[i])
	}
	var excluded Set
	for p := s.plan; p.fixed != 0; p = s.makePlan(excluded) {
		failed := s.attempt(&p, excluded)
		if failed == 0 {
			s.mark(p.fixed, Outcome{Status: Solved})
			s.mark(p.jointDependent, Outcome{Status: Solved, JointDependent: true})
			s.past[1], s.run, s.lastFrame = s.past[0], s.run+1, frame
			s.save(&s.past[0])
			return
		}
		excluded, s.run = excluded|failed, 0
	}
}

// attempt fits the plan's bodies and returns those that must be left out.
func (s *Solver) attempt(p *plan, excluded Set) Set {
	converged, placed := s.search(p)
	if placed && p.uncertain != 0 {
		if weak := s.illDetermined(p); weak != 0 {
			return weak
		}
	}
	if !converged {
		failed := s.failingLimb(p.fixed, excluded)
		s.mark(failed, Outcome{Status: Diverged})
		return failed
	}
	if limited := s.atLimit(); limited != 0 {
		i := bits.TrailingZeros8(uint8(limited))
		s.mark(s.nodes[i].Limb&p.fixed, Outcome{Status: OutOfRange, Cause: i})
		return s.nodes[i].Limb
	}
	return 0
}

// failingLimb returns a limb without which the rest converges, or else all bodies.
func (s *Solver) failingLimb(bodies, excluded Set) Set {
	var tried Set
	for i := range s.nodes {
		limb := s.nodes[i].Limb & bodies
		if limb&^tried == 0 || limb == bodies || s.nodes[i].Parent < 0 {
			continue
		}
		tried |= limb
		if rest := s.makePlan(excluded | limb); rest.fixed != 0 {
			if converged, _ := s.search(&rest); converged {
				return limb
			}
		}
	}
	return bodies
}

// mostPredictionError is the distance in radians from the predicted pose beyond which the
// past may have led to another minimum than the markers would.
const mostPredictionError = 0.15

// search finds the minimum for the plan's bodies. It follows on from the frames
// before while they lead smoothly to a pose within the limits. Otherwise it starts
// afresh as well, from the rough poses and from the markers, and
// keeps the closest fit, with each limit reached counting as that fit's cost again.
func (s *Solver) search(p *plan) (converged, placed bool) {
	s.link(p.fixed)
	least := math.Inf(1)
	try := func() (travel float64) {
		d := s.descend()
		if score := d.cost * float64(1+bits.OnesCount8(uint8(s.atLimit()))); d.converged && score < least && !s.overturned() {
			least, converged = score, true
			s.save(&s.best)
		}
		placed = true
		return d.travel
	}
	if s.predict() && try() < mostPredictionError && converged && s.atLimit() == 0 {
		return true, true
	}
	s.run = 0
	if s.guess(p, true) {
		try()
	}
	if s.guess(p, false) {
		try()
	}
	if converged {
		s.restore(&s.best)
	}
	return converged, placed
}

func (s *Solver) atLimit() (bodies Set) {
	for _, i := range s.order {
		if n := &s.nodes[i]; n.parent != nil && n.Joint.Limit(&n.state) != 0 {
			bodies |= 1 << i
		}
	}
	return bodies
}

// link makes a tree, or several, of the bodies.
func (s *Solver) link(bodies Set) {
	if bodies == s.fitted {
		return
	}
	s.fitted, s.order, s.run = bodies, s.order[:0], 0
	for i := range s.nodes {
		n := &s.nodes[i]
		n.parent = nil
		if bodies.Has(n.Parent) {
			n.parent = &s.nodes[n.Parent]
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

// Steadied reports whether solved body i took its roll from the prior.
func (s *Solver) Steadied(i int) bool { return s.nodes[i].steadied() }

// Pose sets out to the pose of solved body i's Frame.
func (s *Solver) Pose(i int, out *geom.Pose) {
	n := &s.nodes[i]
	multiply(&out.R, &n.pose.R, &n.Frame.R)
	out.T = r3.Add(n.origin, r3.Add(n.pose.T, apply(&n.pose.R, n.Frame.T)))
}

// RMS returns the distance in mm of solved body i's visible markers from
// their fitted places, unweighted; NaN if it has none.
func (s *Solver) RMS(i int) float64 { return s.nodes[i].rms(s.frame) }

// Joint returns the state of solved body i's joint, or nil if its parent was
// not solved.
func (s *Solver) Joint(i int) *joint.State {
	if s.nodes[i].parent == nil {
		return nil
	}
	return &s.nodes[i].state
}
