package pose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/internal/posture"
	"solidgait/core/internal/precision"
	"solidgait/core/model"
)

// fitted is how one segment's track was found.
type fitted struct {
	*cluster
	used []int
	// sparse says that a prior holds the turn about the points' long axis.
	sparse bool
	// wanders says that the pose may stray from the least-squares one by more than noise explains.
	wanders bool
}

// judge lowers the standing of the angles that the points hardly determine. A
// least-squares attitude has the covariance σ²·I⁻¹, with I the inertia of the
// points and σ the noise that the residual shows.
func (e *Estimate) judge(rig *model.Rig, fits []fitted) {
	angles, turns := precision.New(rig), make([]r3.Vec, len(fits))
	attitude := func(segment, f int) geom.Mat {
		if e.Tracks[segment].Err != nil {
			return geom.GapPose().R
		}
		return e.Tracks[segment].Poses[f].R
	}
	posed := func(f int) bool {
		return slices.ContainsFunc(e.Tracks, func(t Track) bool { return t.Err == nil && !t.Poses[f].IsGap() })
	}
	for _, f := range posture.Spread(make([]int, precision.Frames), rig.Frames, posed) {
		angles.Begin(func(segment int) geom.Mat { return attitude(segment, f) })
		for i, fit := range fits {
			if attitude(i, f).IsGap() {
				continue
			}
			for _, turns[i] = range fit.errors(&e.Tracks[i], f) {
				angles.Add(turns)
			}
			turns[i] = r3.Vec{}
		}
	}
	angles.Judge(&e.Standings)
}

// errors returns the independent errors of a frame's attitude, in the laboratory.
func (fit fitted) errors(t *Track, f int) (turns [4]r3.Vec) {
	fit.load(f)
	masses, n := make([]float64, len(fit.Points)), 0.0
	for _, i := range fit.used {
		if !geom.IsGap(fit.measured[i]) {
			masses[i], n = 1, n+1
		}
	}
	in, err := PrincipalAxes(fit.reference, masses)
	if err != nil {
		return turns
	}
	axes, noise := t.Poses[f].R.Mul(in.R), max(precision.LeastNoise, t.RMS[f]*math.Sqrt(n/(3*n-6)))
	for k, axis := range [3]r3.Vec{axes.X, axes.Y, axes.Z} {
		if k > 0 || !fit.sparse {
			turns[k] = r3.Scale(noise/math.Sqrt(in.Moments[k]), axis)
		}
	}
	if best, err := geom.FitRigid(fit.reference, fit.measured, masses); fit.wanders && err == nil {
		turns[3] = t.Poses[f].R.Mul(best.R.T()).Helical()
	}
	return turns
}
