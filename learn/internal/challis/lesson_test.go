package challis

import (
	"testing"

	experiment "solidgait/core/study/challis"
)

func TestInverseVarianceIsTheBestWeight(t *testing.T) {
	best, errors := inverseVariance(5), map[float64]float64{}
	for seed := range uint64(30) {
		cube := withNoisyMarker(experiment.NewCube(experiment.Paper(seed)), 5)
		for _, weight := range []float64{0, best / 3, best, 3 * best, 1} {
			errors[weight] += weightedError(cube, 5, weight)
		}
	}
	for weight, sum := range errors {
		if sum < errors[best] {
			t.Errorf("a weight of %.3f beats %.3f: %v", weight, best, errors)
		}
	}
}
