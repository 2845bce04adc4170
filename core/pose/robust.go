package pose

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/internal/series"
)

// Robust is the least-squares fit less the markers that disagree with the
// rest, frame by frame: one of four or five, two of six, three of more. Where
// all agree it equals SVD.
//
// A marker is judged by how much the summed squared residual falls without it.
// Its own residual would mislead, as a small cluster follows a bad marker.
type Robust struct{}

const (
	leastScatter = 1.0 // mm per coordinate: no cluster is expected to be stiffer
	// A marker's weight fades from 1 to 0 between these multiples of the scatter.
	fullWeightTo, noWeightFrom = 3.0, 6.0
	scatterFrames              = 400 // that the usual scatter is taken from
	mostOutliers               = 3
)

// Name implements Estimator.
func (Robust) Name() string { return "svd-robust" }

// Description implements Estimator.
func (Robust) Description() string {
	return "The least-squares fit without any marker that disagrees with the rest of its cluster in that frame."
}

// Traits serves TraitsOf.
func (Robust) Traits() Traits { return Traits{Title: "Least squares, without stray markers"} }

// Estimate implements Estimator.
func (Robust) Estimate(ctx context.Context, rig *model.Rig) (*Estimate, error) {
	return eachSegment(ctx, rig, func(c *cluster) (method, error) {
		if len(c.Points) == 3 {
			m := leastSquares(nil)
			m.note = "three points cannot outvote one, so this is the plain least-squares fit"
			return m, nil
		}
		s := &robustFit{weights: make([]float64, len(c.Points)), usual: leastScatter, last: geom.GapPose().R}
		s.measureScatter(c)
		return method{fit: s.fit, weights: s.weights, finalNote: func() string { return s.note }}, nil
	})
}

// robustFit holds one segment's work space.
type robustFit struct {
	weights  []float64
	usual    float64  // the trial's scatter, mm per coordinate
	last     geom.Mat // the attitude in the frame before, or a gap
	outliers [mostOutliers]outlier
	note     string
}

type outlier struct {
	marker int
	gain   float64 // the fall in summed squares without it, mm²
}

// weighVisible gives weight 1 to the visible markers and counts them.
func (s *robustFit) weighVisible(measured []r3.Vec) (visible int) {
	for i, p := range measured {
		s.weights[i] = 0
		if !geom.IsGap(p) {
			s.weights[i] = 1
			visible++
		}
	}
	return visible
}

// squares returns the fit of the n markers that have weight, and their summed
// squared residual: NaN if they fix no pose.
func (s *robustFit) squares(reference, measured []r3.Vec, n int) (geom.Pose, float64, error) {
	fit, err := geom.Fit(reference, measured, geom.FitOptions{Weights: s.weights})
	return geom.Pose{R: fit.R, T: fit.T}, fit.RMS * fit.RMS * float64(n), err
}

// removeWorst takes the weight from the worst of n markers, in turn, and returns them
// with the scatter of the rest. sum is the summed squared residual of all n.
func (s *robustFit) removeWorst(reference, measured []r3.Vec, n int, sum float64) (outliers []outlier, scatter float64) {
	outliers = s.outliers[:0]
	for range min(n-3, max(1, n-4), mostOutliers) {
		worst, rest, least := -1, sum, math.Inf(1)
		for i, w := range s.weights {
			if w == 0 {
				continue
			}
			s.weights[i] = 0
			p, without, _ := s.squares(reference, measured, n-1) // NaN is never the least
			s.weights[i] = 1
			if cost := without + s.turnCost(p.R, n); cost < least {
				worst, rest, least = i, without, cost
			}
		}
		if worst < 0 {
			break
		}
		outliers = append(outliers, outlier{worst, sum - rest})
		s.weights[worst], sum, n = 0, rest, n-1
	}
	// The best-fitting markers understate the scatter, the more the fewer they are.
	freedom := float64(3*n - 6)
	return outliers, math.Sqrt(sum/freedom) * (1 + 2/freedom)
}

// turnCost is a cost, in mm², of turning away from the frame before. Of four
// markers, a bad one can keep its distance from two others, and the shape alone
// then points to the fourth as much; the steadier attitude decides. A turn of 5°
// counts as one marker's usual error, and the cost is bounded so that a clear
// answer from the shape stands.
func (s *robustFit) turnCost(attitude geom.Mat, n int) float64 {
	if n > 4 || s.last.IsGap() {
		return 0
	}
	turn := geom.Norm(s.last.TMul(attitude).Helical()) / (5 * geom.Degree)
	return 3 * s.usual * s.usual * min(turn*turn, 4)
}

// measureScatter sets usual to the median scatter of frames spread over the trial.
func (s *robustFit) measureScatter(c *cluster) {
	scatters := make([]float64, 0, scatterFrames)
	for i := range min(scatterFrames, c.frames) {
		c.load(i * c.frames / min(scatterFrames, c.frames))
		n := s.weighVisible(c.measured)
		_, sum, err := s.squares(c.reference, c.measured, n)
		if n > 3 && err == nil {
			_, scatter := s.removeWorst(c.reference, c.measured, n, sum)
			scatters = append(scatters, scatter)
		}
	}
	if len(scatters) > 0 {
		s.usual = max(leastScatter, series.Ranked(scatters, len(scatters)/2))
	}
}

func (s *robustFit) fit(reference, measured []r3.Vec) (geom.Pose, error) {
	n := s.weighVisible(measured)
	if n == 3 {
		s.note = "plain least squares in the frames that show only three points"
	}
	p, sum, err := s.squares(reference, measured, n)
	if math.Sqrt(sum/3) > fullWeightTo*s.usual {
		outliers, scatter := s.removeWorst(reference, measured, n, sum)
		// Two bad markers hide each other, so an outlier is as bad as any after it.
		gain := 0.0
		for _, outlier := range slices.Backward(outliers) {
			gain = max(gain, outlier.gain)
			excess := math.Sqrt(gain/3) / max(s.usual, scatter)
			fade := max(0, min(1, (noWeightFrom-excess)/(noWeightFrom-fullWeightTo)))
			s.weights[outlier.marker] = fade * fade
		}
		p, err = geom.FitRigid(reference, measured, s.weights)
	}
	s.last = p.R
	return p, err
}
