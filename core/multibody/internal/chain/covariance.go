package chain

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/multibody/internal/joint"
)

const (
	// mostAttitudeError is the standard error of a body's attitude above which it is a guess.
	mostAttitudeError = 8 * geom.Degree
	// leastNoise is the standard deviation, in mm, that markers are taken to
	// have where the residuals show less.
	leastNoise = 3
)

// illDetermined returns the uncertain bodies whose attitude the markers hardly fix at
// the present pose. The covariance is the inverse of the Gauss-Newton matrix,
// summed over the columns of its factor. Joint-dependent bodies are judged at the noise
// that the residuals show, as a joint model that misfits misleads them most.
func (s *Solver) illDetermined(p *plan) (found Set) {
	s.release()
	cost := s.measure(false)
	if !s.eliminate(false, tinyDamping) {
		return p.uncertain
	}
	spare := 0
	for _, i := range s.order {
		n := &s.nodes[i]
		n.slope, spare = joint.Six{}, spare+3*n.sums.count-n.count
	}
	misfit := cost / float64(max(1, spare))
	var variance [MaxBodies]float64
	for _, i := range s.order {
		n := &s.nodes[i]
		for k := range n.count {
			n.slope[k] = 1 / math.Sqrt(n.invert[k])
			for _, j := range s.order {
				s.nodes[j].substitute()
				variance[j] += r3.Norm2(s.nodes[j].twist.Angular())
			}
			n.slope[k] = 0
		}
	}
	for i, v := range variance {
		noise := float64(leastNoise * leastNoise)
		if p.jointDependent.Has(i) {
			noise = max(noise, misfit)
		}
		if !(noise*v <= mostAttitudeError*mostAttitudeError) {
			found |= 1 << i
		}
	}
	return found & p.uncertain
}
