package chain

import (
	"math"

	"solidgait/core/multibody/internal/joint"
)

const (
	// stepTolerance is the size in radians of an undamped Newton step that ends the
	// descent. The error that it leaves is of the order of its square,
	// times the ratio of the markers' weights.
	stepTolerance = 1e-5
	// longestStep is the longest step of one joint, in radians.
	longestStep = 0.5
	// leastDamping is the first Levenberg damping tried, in mm² per radian².
	leastDamping = 10
	mostDamping  = 1e14
	// traceDamping only keeps a Gauss-Newton matrix from being singular.
	tinyDamping = 1e-3
	maxSteps    = 200
)

// states is the position of a whole tree, by body.
type states [MaxBodies]joint.State

func (s *Solver) save(to *states) {
	for _, i := range s.order {
		to[i] = s.nodes[i].state
	}
}

func (s *Solver) restore(from *states) {
	for _, i := range s.order {
		s.nodes[i].state = from[i]
		s.nodes[i].place()
	}
}

func (s *Solver) measure(exact bool) (cost float64) {
	for _, i := range s.order {
		cost += s.nodes[i].measure(exact)
	}
	return cost
}

// descent is the end of a search for a minimum.
type descent struct {
	converged bool
	cost      float64
	travel    float64 // the sum of the steps' sizes
}

// descend goes from the placed bodies to a local minimum by Newton's method.
// It damps any step that would raise the cost.
func (s *Solver) descend() (d descent) {
	damping, rounding := 0.0, 0.0
	for _, i := range s.order {
		rounding += 1e-13 * s.nodes[i].sums.scatter
	}
	d.cost = s.measure(true)
	for step := range maxSteps {
		size, convex := s.chooseStep(damping, step >= 10)
		if size < s.stepTolerance && damping == 0 {
			// Where the cost is not convex, a step this small means a saddle.
			d.converged = s.advance(1) && convex
			return d
		}
		s.save(&s.undo)
		if !math.IsNaN(size) && s.advance(min(1, longestStep/size)) {
			cost := s.measure(true)
			if cost <= d.cost*(1+1e-12)+rounding {
				d.cost, d.travel = cost, d.travel+size
				damping /= 8
				if damping < leastDamping {
					damping = 0
				}
				continue
			}
		}
		s.restore(&s.undo)
		s.measure(true)
		damping = max(leastDamping, 8*damping)
		if damping > mostDamping {
			break
		}
	}
	return d
}

// direction turns the measured stages into a step and returns its size, or
// NaN if they have no minimum. A joint at the end of its range stays there if
// the step would take it beyond.
func (s *Solver) direction(exact bool, damping float64) float64 {
	for s.eliminate(exact, damping) {
		size, again := 0.0, false
		for _, i := range s.order {
			n := &s.nodes[i]
			size = max(size, n.substitute())
			if n.parent != nil && n.count == 1 && n.Joint.Limit(&n.state)*n.step[0] > 0 {
				n.held, again = true, true
			}
		}
		if !again {
			return math.Sqrt(size)
		}
		s.measure(exact)
	}
	return math.NaN()
}

// chooseStep finds a Newton step if the cost is convex. Otherwise it takes a
// Gauss-Newton step, which is the surer far from a minimum but creeps near a
// saddle; or, with shiftHessian, it damps the Hessian just enough to make it definite.
func (s *Solver) chooseStep(damping float64, shiftHessian bool) (size float64, convex bool) {
	again := func(exact bool, damping float64) float64 {
		s.measure(exact)
		return s.direction(exact, damping)
	}
	s.release()
	size = s.direction(true, damping)
	if math.IsNaN(size) && s.atLimit() != 0 {
		// With the joints held that need it, the cost may be convex in the rest.
		again(false, damping+tinyDamping)
		size = again(true, damping)
	}
	convex = !math.IsNaN(size)
	for shift := max(leastDamping, 4*damping); math.IsNaN(size) && shiftHessian && shift < mostDamping; shift *= 4 {
		size = again(true, shift)
	}
	if math.IsNaN(size) {
		size = again(false, damping+tinyDamping)
	}
	return size, convex
}

func (s *Solver) release() {
	for _, i := range s.order {
		s.nodes[i].held = false
	}
}

func (s *Solver) eliminate(exact bool, damping float64) bool {
	for k := len(s.order) - 1; k >= 0; k-- {
		if !s.nodes[s.order[k]].eliminate(exact, damping) {
			return false
		}
	}
	return true
}

// advance takes a share of the step.
func (s *Solver) advance(share float64) bool {
	for _, i := range s.order {
		n := &s.nodes[i]
		if share != 1 {
			n.step.Scale(share)
		}
		if !n.move() {
			return false
		}
	}
	return true
}
