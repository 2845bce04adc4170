package published_test

import (
	"math"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/study/duprey"
	"solidgait/internal/published"
)

func TestThePublishedRowsHaveThePublishedAverage(t *testing.T) {
	for v := range duprey.Variables {
		mean, unit := 0.0, 1.0
		for _, p := range duprey.Pairs() {
			mean += published.Duprey(p, v) / 12
		}
		if v < duprey.Angles {
			unit = geom.Degree
		}
		if math.Abs(mean-published.DupreyAverage(v)) > 0.007*unit {
			t.Errorf("column %d averages %g, printed as %g", v, mean/unit, published.DupreyAverage(v)/unit)
		}
	}
}
