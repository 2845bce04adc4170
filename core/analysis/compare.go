package analysis

import (
	"math"
	"slices"

	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// Difference sums up how two sets of angles differ, by trial.Side.Index and
// angle, over the frames that both have; NaN where there is none.
type Difference struct{ RMS, Largest [2][model.AllAngles]float64 }

// Differ compares two sets of angles of one trial.
func Differ(a, b *model.Angles) Difference {
	var d Difference
	for _, side := range trial.Sides {
		for angle := range model.AllAngles {
			difference := a.Curve(side, angle).Minus(b.Curve(side, angle))
			d.RMS[side.Index()][angle], d.Largest[side.Index()][angle] = difference.RMS(), difference.Largest()
		}
	}
	return d
}

// Worst returns the largest difference among the 18 joint angles and where it
// is; NaN if none could be compared.
func (d Difference) Worst() (size float64, side trial.Side, angle model.Angle) {
	size, side = math.NaN(), trial.Left
	for _, s := range trial.Sides {
		for a := range model.JointAngles {
			if v := d.Largest[s.Index()][a]; !math.IsNaN(v) && !(v <= size) {
				size, side, angle = v, s, a
			}
		}
	}
	return size, side, angle
}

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
	solutions = slices.DeleteFunc(slices.Clone(solutions), (*Solution).failed)
	curves := make([]curve.Set, len(solutions))
	for i, s := range solutions {
		curves[i] = append(s.Angles.Curves(), displacements(r, s)...)
	}
	for i, reference := range solutions {
		for k := i + 1; k < len(solutions); k++ {
			pairs = append(pairs, newPair(solutions[k].Estimator.Name(), reference.Estimator.Name(), curves[k], curves[i]))
		}
	}
	return pairs
}

func (s *Solution) failed() bool { return s == nil || s.Err != nil }

// Against sets a solution against other angles, such as the true ones, under their name.
func (s *Solution) Against(name string, angles *model.Angles) Pair {
	return newPair(s.Estimator.Name(), name, s.Angles.Curves(), angles.Curves())
}

func newPair(estimator, reference string, a, b curve.Set) Pair {
	p := Pair{Estimator: estimator, Reference: reference}
	cells := p.cells()
	for _, side := range trial.Sides {
		for _, q := range slices.Concat(model.JointAngleFamily.Quantities, model.SegmentAngleFamily.Quantities, DisplacementFamily.Quantities) {
			*cells[0], cells = a.Of(q, side).Minus(b.Of(q, side)).RMS(), cells[1:]
		}
	}
	return p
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
