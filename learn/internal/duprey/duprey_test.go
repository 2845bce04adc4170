package duprey

import (
	"fmt"
	"math"
	"testing"

	"solidgait/core/geom"
	experiment "solidgait/core/study/duprey"
)

func TestThePublishedRowsHaveThePublishedAverage(t *testing.T) {
	for v := range experiment.Variables {
		mean, unit := 0.0, 1.0
		for _, p := range experiment.Pairs() {
			mean += publishedDifference(p, v) / 12
		}
		if v < experiment.Angles {
			unit = geom.Degree
		}
		if math.Abs(mean-publishedAverage(v)) > 0.007*unit {
			t.Errorf("column %d averages %g, printed as %g", v, mean/unit, publishedAverage(v)/unit)
		}
	}
}

// Feikes's knee, aligned, turns the tibia 16.1° inwards at 60° of flexion.
func Example_bend() {
	knee, _ := bend(60 * geom.Degree)
	fmt.Printf("%.0f° inwards, on %d condyles and %d ligaments\n", knee.Rotation/geom.Degree, len(knee.Spheres), len(knee.Ligaments))
	// Output: 16° inwards, on 2 condyles and 3 ligaments
}
