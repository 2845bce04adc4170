package pose

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
)

// Weighted is the least-squares fit with each marker weighted by the inverse
// of its variance in the cluster (Challis 1995, eq. 29 to 32).
type Weighted struct{}

const (
	// cameraVariance, in mm², is added to every marker's variance, so that none
	// is trusted beyond what cameras can measure.
	cameraVariance = 0.25
	weightingRuns  = 5
)

// Name implements Estimator.
func (Weighted) Name() string { return "svd-weighted" }

// Description implements Estimator.
func (Weighted) Description() string {
	return "The least-squares fit with less weight on markers that move more within their cluster (Challis 1995)."
}

// Traits serves TraitsOf.
func (Weighted) Traits() Traits { return Traits{Title: "Least squares, favouring steady markers"} }

// Estimate implements Estimator.
func (Weighted) Estimate(ctx context.Context, rig *model.Rig) (*Estimate, error) {
	return eachSegment(ctx, rig, func(c *cluster) (method, error) {
		weights := slices.Repeat([]float64{1}, len(c.Points))
		for range weightingRuns {
			if err := c.reweigh(ctx, weights); err != nil {
				return method{}, err
			}
		}
		m := leastSquares(weights)
		inUse := func(i int) float64 { return cmp.Or(weights[i], math.Inf(1)) } // a marker never seen has 0
		lightest := slices.MinFunc(c.all(), func(i, j int) int { return cmp.Compare(inUse(i), inUse(j)) })
		if share := weights[lightest] / slices.Max(weights); share < 0.5 {
			m.note = fmt.Sprintf("%s weighs least, %.2g of the most", c.Points[lightest].Label, share)
		}
		return m, nil
	})
}

// reweigh sets each weight from the marker's residuals under the present ones.
// A fit follows its heavy and outlying markers, which hides their error, so
// the residuals are divided by the degrees of freedom that the fit leaves the
// marker. Without that the weight would collapse onto a few markers.
func (c *cluster) reweigh(ctx context.Context, weights []float64) error {
	squares, counts := make([]float64, len(weights)), make([]float64, len(weights))
	for f := range c.frames {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.load(f)
		p, err := geom.FitRigid(c.reference, c.measured, weights)
		if err != nil {
			continue
		}
		for i, at := range c.measured {
			if !geom.IsGap(at) {
				squares[i] += r3.Norm2(r3.Sub(p.Apply(c.reference[i]), at))
				counts[i]++
			}
		}
	}
	if slices.Max(counts) == 0 {
		return nil // no frame has a pose, as the fit itself will say
	}
	total := 0.0
	for i := range weights {
		if counts[i] == 0 {
			weights[i] = 0
		}
		total += weights[i]
	}
	in, err := PrincipalAxes(c.local, weights)
	if err != nil {
		return err
	}
	for i, w := range weights {
		if w == 0 {
			continue
		}
		r := in.Local(c.local[i])
		x, y, z := r.X*r.X, r.Y*r.Y, r.Z*r.Z
		leverage := w * (3/total + (y+z)/in.Moments[0] + (z+x)/in.Moments[1] + (x+y)/in.Moments[2])
		weights[i] = 1 / (cameraVariance + squares[i]/counts[i]/max(3-leverage, 1e-3))
	}
	return nil
}
