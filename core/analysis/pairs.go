package analysis

import (
	"math"

	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

// Pair is one row of Duprey's tables 1 and 2: the RMS difference between two
// answers, by trial.Side.Index. It is NaN where either has no value.
type Pair struct {
	Estimator, Reference string
	Angles               [2][model.AllAngles]float64 // radians
	Knee, Ankle          [2]pose.Displacement
}

// Pairs sets each solution against each one before it. Those that are nil or
// that failed are left out.
func (r *Result) Pairs(solutions []*Solution) []Pair {
	var pairs []Pair
	for i, reference := range solutions {
		if !reference.failed() {
			pairs = append(pairs, r.pairsWith(reference, solutions[i+1:])...)
		}
	}
	return pairs
}

func (r *Result) pairsWith(reference *Solution, others []*Solution) []Pair {
	var pairs []Pair
	for _, s := range others {
		if s.failed() {
			continue
		}
		p := s.Against(reference.Estimator.Name(), reference.Angles)
		for k, side := range trial.Sides {
			p.Knee[k] = differInDisplacement(r.Rig, s, reference, multibody.Knee, side)
			p.Ankle[k] = differInDisplacement(r.Rig, s, reference, multibody.Ankle, side)
		}
		pairs = append(pairs, p)
	}
	return pairs
}

func (s *Solution) failed() bool { return s == nil || s.Err != nil }

// Against sets a solution against other angles, such as the true ones, under their name.
func (s *Solution) Against(name string, angles *model.Angles) Pair {
	none := pose.Displacement{Lateral: math.NaN(), Anterior: math.NaN(), Proximal: math.NaN()}
	both := [2]pose.Displacement{none, none}
	return Pair{s.Estimator.Name(), name, Differ(s.Angles, angles).RMS, both, both}
}

// AveragePairs returns the mean of each column over the pairs that have a value in it.
func AveragePairs(pairs []Pair) Pair {
	var mean Pair
	sums := mean.cells()
	counts := make([]float64, len(sums))
	for _, p := range pairs {
		for i, v := range p.cells() {
			if !math.IsNaN(*v) {
				*sums[i] += *v
				counts[i]++
			}
		}
	}
	for i, sum := range sums {
		*sum /= counts[i]
	}
	return mean
}

func (p *Pair) cells() []*float64 {
	var cells []*float64
	for side := range p.Angles {
		for a := range p.Angles[side] {
			cells = append(cells, &p.Angles[side][a])
		}
		for _, d := range []*pose.Displacement{&p.Knee[side], &p.Ankle[side]} {
			cells = append(cells, &d.Lateral, &d.Anterior, &d.Proximal)
		}
	}
	return cells
}

// differInDisplacement returns the RMS difference between two solutions'
// displacements of a joint, as in Duprey's table 2; NaN unless both model it.
func differInDisplacement(rig *model.Rig, a, b *Solution, joint multibody.Joint, side trial.Side) (d pose.Displacement) {
	x, y := a.Displacement(rig, joint, side), b.Displacement(rig, joint, side)
	n := min(len(x), len(y))
	d.Lateral = series.RMS(n, func(f int) float64 { return x[f].Lateral - y[f].Lateral })
	d.Anterior = series.RMS(n, func(f int) float64 { return x[f].Anterior - y[f].Anterior })
	d.Proximal = series.RMS(n, func(f int) float64 { return x[f].Proximal - y[f].Proximal })
	return d
}
