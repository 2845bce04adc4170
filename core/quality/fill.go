package quality

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

const (
	longestSpline = 0.25 // s; over a longer stretch a spline invents the movement
	splineKnots   = 5    // frames looked at on each side
)

// splineFill returns the samples of span on a cubic spline through the
// marker's samples on both sides of it.
func splineFill(pos []r3.Vec, span trial.Span, rate float64) ([]r3.Vec, error) {
	if seconds := float64(span.Len()) / rate; seconds > longestSpline {
		return nil, fmt.Errorf("%.2f s is too long for a spline, which fills at most %g s", seconds, longestSpline)
	}
	var at, x, y, z []float64
	for i := max(0, span.First-splineKnots); i <= min(len(pos)-1, span.Last+splineKnots); i++ {
		if p := pos[i]; !span.Contains(i) && !geom.IsGap(p) {
			at, x, y, z = append(at, float64(i)), append(x, p.X), append(y, p.Y), append(z, p.Z)
		}
	}
	if len(at) < 4 || at[0] > float64(span.First) || at[len(at)-1] < float64(span.Last) {
		return nil, errors.New("a spline needs the marker in four frames close by, some before and some after")
	}
	var curves [3]interp.NotAKnotCubic
	for axis, values := range [][]float64{x, y, z} {
		if err := curves[axis].Fit(at, values); err != nil {
			return nil, err
		}
	}
	samples := make([]r3.Vec, span.Len())
	for i := range samples {
		f := float64(span.First + i)
		samples[i] = r3.Vec{X: curves[0].Predict(f), Y: curves[1].Predict(f), Z: curves[2].Predict(f)}
	}
	return samples, nil
}

// rigidFill returns the samples of span that keep the marker's place among the
// donors. That place is taken in the nearest frames before and after, and
// blended, so the fill joins the recording at both ends.
func rigidFill(pos []r3.Vec, donors [][]r3.Vec, span trial.Span) ([]r3.Vec, error) {
	if len(donors) < 3 {
		return nil, errors.New("a rigid-body fill needs at least three donor markers")
	}
	from, to := make([]r3.Vec, len(donors)), make([]r3.Vec, len(donors))
	carry := func(anchor, frame int) r3.Vec {
		for i, d := range donors {
			from[i], to[i] = d[anchor], d[frame]
		}
		move, _ := geom.FitRigid(from, to, nil) // a gap on failure
		return move.Apply(pos[anchor])
	}
	nearest := func(start, step int) int {
		for i := start; i >= 0 && i < len(pos); i += step {
			if !geom.IsGap(pos[i]) && !geom.IsGap(carry(i, i)) {
				return i
			}
		}
		return -1
	}
	before, after := nearest(span.First-1, -1), nearest(span.Last+1, 1)
	switch {
	case before < 0 && after < 0:
		return nil, errors.New("the marker is never seen with three donors outside these frames")
	case before < 0:
		before = after
	case after < 0:
		after = before
	}
	samples := make([]r3.Vec, span.Len())
	for i := range samples {
		f := span.First + i
		p := carry(before, f)
		if after != before {
			p = geom.Lerp(p, carry(after, f), float64(f-before)/float64(after-before))
		}
		if geom.IsGap(p) {
			return nil, errors.New("in some of these frames fewer than three donors are seen, or they lie on one line")
		}
		samples[i] = p
	}
	return samples, nil
}
