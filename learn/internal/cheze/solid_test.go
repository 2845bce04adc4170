package cheze

import (
	"testing"

	"solidgait/core/geom"
	experiment "solidgait/core/study/cheze"
)

// Deformation is worked out apart from the solidification that it explains.
func TestTheMostDeformedPositionGoesNext(t *testing.T) {
	for seed := range uint64(20) {
		for keep := experiment.Positions; keep > 3; keep-- {
			now, err := solidify(experiment.Paper(seed), 0, keep)
			if err != nil {
				t.Fatal(err)
			}
			next, _ := solidify(experiment.Paper(seed), 0, keep-1)
			sums, gone := now.Deformation(), next.Eliminated[len(next.Eliminated)-1]
			for k, sum := range sums {
				if now.Retained[k] && sum > sums[gone] {
					t.Fatalf("seed %d, keeping %d: position %d went before %d", seed, keep, gone, k)
				}
			}
		}
	}
}

func TestARigidThighGivesTheTrueFemurAndScrew(t *testing.T) {
	solid, err := solidify(experiment.Options{ShortSide: 125}, 0, 8)
	if err != nil {
		t.Fatal(err)
	}
	estimate, truth := solid.Screws(0, 7)
	_, _, corner := solid.Flat(4)
	misses := geom.Distance(solid.Femur()[4].T, solid.Truth[4].T) + geom.Distance(estimate.Point, truth.Point) + geom.Distance(corner, solid.Shape[solid.Markers[2]])
	if !(misses < 1e-6) {
		t.Errorf("the femur, the screw and the flat triangle miss by %g mm", misses)
	}
}
