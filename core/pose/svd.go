package pose

import (
	"context"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
)

// SVD fits the reference shape to the visible points of each frame by least
// squares (Challis 1995). Any three that are not on a line will do.
type SVD struct{}

// Name implements Estimator.
func (SVD) Name() string { return "svd" }

// Description implements Estimator.
func (SVD) Description() string {
	return "The least-squares fit of the rigid reference shape to all visible markers (Challis 1995)."
}

// Traits serves TraitsOf.
func (SVD) Traits() Traits { return Traits{Title: "Least squares"} }

// Estimate implements Estimator.
func (SVD) Estimate(ctx context.Context, rig *model.Rig) (*Estimate, error) {
	return eachSegment(ctx, rig, func(*cluster) (method, error) { return leastSquares(nil), nil })
}

func leastSquares(weights []float64) method {
	return method{fit: func(reference, measured []r3.Vec) (geom.Pose, error) {
		return geom.FitRigid(reference, measured, weights)
	}}
}
