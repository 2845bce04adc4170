package cheze

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/pose"
	"solidgait/core/study/internal/cluster"
)

// Method is one of the four of the paper's Table 1.
type Method uint8

// The methods.
const (
	A Method = iota // axes on the markers, the first from marker 2 to 3
	B               // axes on the markers, the first from marker 2 to 1
	C               // least squares
	D               // solidification

	// Methods is a count, for use with range.
	Methods
)

// String returns the method's letter.
func (m Method) String() string { return string(rune('a' + m)) }

// Estimate returns the bone's pose in each position.
func (b *Bone) Estimate(m Method) []geom.Pose {
	roles := []int{0, 1, 2}
	estimators := [Methods]pose.Estimator{
		pose.Geometric{Points: roles, Short: true}, pose.Geometric{Points: roles}, pose.SVD{}, pose.Solidified{},
	}
	return cluster.Follow(estimators[m], b.Local, b.Measured)
}

// steps returns the movement from each position to the next, as eq. 1 has it.
func steps(poses []geom.Pose) (moves [Positions - 1]geom.Pose) {
	for k := range moves {
		moves[k] = poses[k+1].Mul(poses[k].Inverse())
	}
	return moves
}

// steps for method c fits one image straight to the next (eq. 2), with no
// reference shape.
func (b *Bone) steps(m Method) (moves [Positions - 1]geom.Pose) {
	if m != C {
		return steps(b.Estimate(m))
	}
	for k := range moves {
		moves[k], _ = geom.FitRigid(b.At(k), b.At(k+1), nil)
	}
	return moves
}

// Error is the size of the difference between two movements (eq. 6).
type Error struct {
	Rotation    float64 // a Frobenius norm: 0.0247 for one degree
	Translation float64 // it grows with the distance from the laboratory's origin
}

func (e *Error) add(share float64, o Error) {
	e.Rotation += share * o.Rotation
	e.Translation += share * o.Translation
}

func between(a, b geom.Pose) Error {
	squares := r3.Norm2(r3.Sub(a.R.X, b.R.X)) + r3.Norm2(r3.Sub(a.R.Y, b.R.Y)) + r3.Norm2(r3.Sub(a.R.Z, b.R.Z))
	return Error{math.Sqrt(squares), geom.Distance(a.T, b.T)}
}

// Errors are mean errors per method: of the thigh's movement, and of the
// shank's relative to the thigh.
type Errors struct{ Absolute, Relative [Methods]Error }

// Result is the outcome of the experiment.
type Result struct {
	Runs [Runs]Errors // Figs. 3 and 4
	Mean Errors       // Fig. 5
}

// Run measures the ten perturbed movements by the four methods.
func Run(o Options) *Result {
	r := &Result{}
	for run := range r.Runs {
		swing, e := NewSwing(o, run), &r.Runs[run]
		trueThigh, trueShank := steps(swing.Thigh.Truth), steps(swing.Shank.Truth)
		for m := range Methods {
			thigh, shank := swing.Thigh.steps(m), swing.Shank.steps(m)
			for k := range thigh {
				const share = 1.0 / (Positions - 1)
				e.Absolute[m].add(share, between(trueThigh[k], thigh[k]))
				e.Relative[m].add(share, between(trueThigh[k].Inverse().Mul(trueShank[k]), thigh[k].Inverse().Mul(shank[k])))
			}
			r.Mean.Absolute[m].add(1.0/Runs, e.Absolute[m])
			r.Mean.Relative[m].add(1.0/Runs, e.Relative[m])
		}
	}
	return r
}

// Findings are the ratios by which the paper states its results.
type Findings struct {
	// Gain is the share by which methods c and d, averaged, lower method a's
	// error, over absolute and relative movement.
	Gain Error
	// Growth is the relative movement's error over the thigh's, over all methods.
	Growth Error
	// Solidified is method d's error over method c's.
	Solidified Error
	// WinsOfA counts the runs in which method a's rotation error is not the
	// largest, for absolute and for relative movement.
	WinsOfA [2]float64
}

// Findings returns the ratios of this result. Without noise they are meaningless.
func (r *Result) Findings() Findings {
	var absolute, relative, fitted Error
	var both [Methods]Error
	for m := range Methods {
		absolute.add(1, r.Mean.Absolute[m])
		relative.add(1, r.Mean.Relative[m])
		both[m].add(1, r.Mean.Absolute[m])
		both[m].add(1, r.Mean.Relative[m])
	}
	fitted.add(0.5, both[C])
	fitted.add(0.5, both[D])
	ratio := func(a, b Error) Error { return Error{a.Rotation / b.Rotation, a.Translation / b.Translation} }
	f := Findings{Gain: Error{1, 1}, Growth: ratio(relative, absolute), Solidified: ratio(both[D], both[C])}
	f.Gain.add(-1, ratio(fitted, both[A]))
	for _, run := range r.Runs {
		for i, e := range [][Methods]Error{run.Absolute, run.Relative} {
			if e[A].Rotation < max(e[B].Rotation, e[C].Rotation, e[D].Rotation) {
				f.WinsOfA[i]++
			}
		}
	}
	return f
}
