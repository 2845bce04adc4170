package teach_test

import (
	"fmt"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/study/challis"
	"solidgait/core/study/cheze"
	"solidgait/internal/teach"
)

// Deformation is worked out apart from the solidification that it explains.
func TestTheMostDeformedPositionGoesNext(t *testing.T) {
	for seed := range uint64(20) {
		for keep := cheze.Positions; keep > 3; keep-- {
			now, err := teach.Solidify(cheze.Paper(seed), 0, keep)
			if err != nil {
				t.Fatal(err)
			}
			next, _ := teach.Solidify(cheze.Paper(seed), 0, keep-1)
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
	solid, err := teach.Solidify(cheze.Options{ShortSide: 125}, 0, 8)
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

func TestInverseVarianceIsTheBestWeight(t *testing.T) {
	best, errors := teach.InverseVariance(5), map[float64]float64{}
	for seed := range uint64(30) {
		cube := teach.Spoil(challis.NewCube(challis.Paper(seed)), 5)
		for _, weight := range []float64{0, best / 3, best, 3 * best, 1} {
			errors[weight] += teach.WeightedError(cube, 5, weight)
		}
	}
	for weight, sum := range errors {
		if sum < errors[best] {
			t.Errorf("a weight of %.3f beats %.3f: %v", weight, best, errors)
		}
	}
}

// Feikes's knee, aligned, turns the tibia 16.1° inwards at 60° of flexion.
func ExampleBend() {
	knee, _ := teach.Bend(60 * geom.Degree)
	fmt.Printf("%.0f° inwards, on %d condyles and %d ligaments\n", knee.Rotation/geom.Degree, len(knee.Spheres), len(knee.Ligaments))
	// Output: 16° inwards, on 2 condyles and 3 ligaments
}
