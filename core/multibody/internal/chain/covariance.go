package chain

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/internal/precision"
	"solidgait/core/multibody/internal/joint"
)

// Turns holds a small rotation vector for each body, in the laboratory.
type Turns [MaxBodies]r3.Vec

// factorCovariance prepares eachError at the present pose, and returns the noise
// in mm that the residuals show. It reports false if nothing fixes some coordinate.
func (s *Solver) factorCovariance() (noise float64, ok bool) {
	s.release()
	cost := s.measure(false)
	if !s.eliminate(false, tinyDamping) {
		return 0, false
	}
	spare := 0
	for _, i := range s.order {
		n := &s.nodes[i]
		n.slope, spare = joint.Six{}, spare+3*n.sums.count-n.count
		if n.steadied() {
			spare++
		}
	}
	return math.Sqrt(max(cost/float64(max(1, spare)), precision.LeastNoise*precision.LeastNoise)), true
}

// eachError calls add with each independent error of the fit, for so many mm of
// marker noise. The covariance is the inverse of the Gauss-Newton matrix, and
// these are the columns of its factor.
func (s *Solver) eachError(noise float64, add func(Turns)) {
	var turns Turns
	for _, i := range s.order {
		n := &s.nodes[i]
		for k := range n.count {
			n.slope[k] = noise / math.Sqrt(n.invert[k])
			for _, j := range s.order {
				s.nodes[j].substitute()
				turns[j] = s.nodes[j].twist.Angular()
			}
			n.slope[k] = 0
			add(turns)
		}
	}
}

// Errors calls add with each independent error of the last frame's solution, at
// the noise that its residuals show.
func (s *Solver) Errors(add func(Turns)) {
	if noise, ok := s.factorCovariance(); ok {
		s.eachError(noise, add)
	}
}

// illDetermined returns the uncertain bodies whose attitude the markers hardly fix at
// the present pose. Joint-dependent bodies are judged at the noise that the
// residuals show, as a joint model that misfits misleads them most.
func (s *Solver) illDetermined(p *plan) (found Set) {
	misfit, ok := s.factorCovariance()
	if !ok {
		return p.uncertain
	}
	var variance [MaxBodies]float64
	s.eachError(1, func(turns Turns) {
		for i, turn := range turns {
			variance[i] += r3.Norm2(turn)
		}
	})
	for i, v := range variance {
		noise := float64(precision.LeastNoise)
		if p.jointDependent.Has(i) {
			noise = misfit
		}
		if !(noise*math.Sqrt(v) <= precision.MostError) {
			found |= 1 << i
		}
	}
	return found & p.uncertain
}
