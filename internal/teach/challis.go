package teach

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/study/challis"
)

// Spoil returns the cube with the laboratory noise of its first marker
// multiplied by a factor.
func Spoil(c *challis.Cube, factor float64) *challis.Cube {
	spoilt := *c
	for k := range spoilt.Readings {
		r := &spoilt.Readings[k]
		at := geom.Rotation(r.Helical).Apply(c.Points[0])
		r.Lab[0] = geom.Along(at, factor, r3.Sub(r.Lab[0], at))
	}
	return &spoilt
}

// InverseVariance returns the weight that Challis's eq. 29 calls for on a marker spoilt
// by a factor, the others weighing 1. Half of a sound marker's variance is
// that of its place in the cube's frame, which spoiling leaves alone.
func InverseVariance(factor float64) float64 { return 2 / (1 + factor*factor) }

// FitWeighted is Reading.Fit with this weight, ω², on the first marker and 1 on the rest.
func FitWeighted(r *challis.Reading, markers int, weight float64) geom.Pose {
	weights := slices.Repeat([]float64{1}, markers)
	weights[0] = weight
	fit, _ := geom.FitRigid(r.Local[:markers], r.Lab[:markers], weights)
	return fit
}

// WeightedError returns the root mean square rotation error of FitWeighted.
func WeightedError(c *challis.Cube, markers int, weight float64) float64 {
	sum := 0.0
	for k := range c.Readings {
		r := &c.Readings[k]
		e := r.Error(FitWeighted(r, markers, weight).R)
		sum += e * e
	}
	return math.Sqrt(sum / challis.Attitudes)
}
