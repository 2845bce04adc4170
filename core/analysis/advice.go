package analysis

import (
	"math"
	"slices"

	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// Advice answers "which estimator should I believe?" for one result.
type Advice struct {
	// Estimators are the few worth comparing, by name: the result's own first.
	Estimators []string
	Best       string // the one that suits the markers, which is among them
	Why        string // one sentence that names it and says why
}

// Advice judges by the markers that the result's thighs and shanks carry. It is
// empty for a trial that cannot be modelled.
func (r *Result) Advice() Advice {
	if r.Problem != nil {
		return Advice{}
	}
	direct, svd, robust, soft := pose.Direct{}.Name(), pose.SVD{}.Name(), pose.Robust{}.Name(), pose.SoftKnee{}.Name()
	ball := multibody.Estimator{Set: multibody.SSS}.Name()
	var a Advice
	few := []string{direct, svd, soft, ball}
	switch knees, clusters := r.countKnees(); {
	case knees == 0:
		few = []string{svd, robust, pose.Solidified{}.Name()}
		a.Best, a.Why = svd, "Least squares suits these markers best, because it uses all of them and there is no knee to model."
	case clusters < knees:
		a.Best, a.Why = direct, "The marker set's own frames suit these markers best, because a thigh or shank has fewer than three skin markers, "+
			"so a fit has little more to go on."
	case r.Rig.DoubleCalibrated:
		a.Best, a.Why = svd, "Least squares suits these markers best, because the flexed static trial measures the skin movement that other estimators must guess."
	default:
		a.Best, a.Why = soft, "The soft knee suits these clusters best, because it removes skin movement that grows with knee flexion, "+
			"but it also hides a true varus that grows with flexion."
	}
	// Landmark sets build their frames by least squares, so the two would be one curve.
	own := r.Review.EstimatorName()
	if r.Model.Set != nil && r.Model.Set.Frames == model.Landmarks && !r.Rig.DoubleCalibrated && a.Best != direct {
		few = slices.DeleteFunc(few, func(name string) bool { return name == direct })
	}
	a.Estimators = append([]string{own}, slices.DeleteFunc(few, func(name string) bool { return name == own })...)
	return a
}

// countKnees counts the legs with a thigh and a shank, and those of them in which
// neither leans on a joint centre.
func (r *Result) countKnees() (knees, clusters int) {
	for _, side := range trial.Sides {
		thigh, shank := r.Rig.Find(model.Thigh, side), r.Rig.Find(model.Shank, side)
		if thigh < 0 || shank < 0 {
			continue
		}
		knees++
		points := slices.Concat(r.Rig.Segments[thigh].Points, r.Rig.Segments[shank].Points)
		if !slices.ContainsFunc(points, func(p model.Point) bool { return p.Computed }) {
			clusters++
		}
	}
	return knees, clusters
}

// Disagreement is how far the sound estimators differ on one curve. An estimator
// is sound there unless it is for teaching, or its curve is assumed or poorly determined.
type Disagreement struct {
	Sound []string // their names
	// Range is the highest less the lowest of them per frame, with its RMS and its
	// Largest. It is a gap in a frame that fewer than two of them have.
	Range curve.Curve
}

// Disagree compares the solutions' curves of one quantity and side. Those that
// are nil or that failed are left out.
func Disagree(solutions []*Solution, q *curve.Quantity, side trial.Side) Disagreement {
	d := Disagreement{Range: curve.Curve{Quantity: q, Side: side}}
	var sound curve.Set
	for _, s := range solutions {
		if s.failed() || pose.TraitsOf(s.Estimator).Family == pose.Teaching {
			continue
		}
		if c := s.Curve(q, side); c.Standing == curve.Measured && c.Known() {
			d.Sound, sound = append(d.Sound, s.Estimator.Name()), append(sound, c)
		}
	}
	for i, a := range sound {
		for _, b := range sound[:i] {
			difference := a.Minus(b)
			if d.Range.Values == nil {
				d.Range = difference
			}
			for f, v := range difference.Values {
				if widest := &d.Range.Values[f]; math.Abs(v) > *widest || math.IsNaN(*widest) {
					*widest = math.Abs(v)
				}
			}
		}
	}
	return d
}
