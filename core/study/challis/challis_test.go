package challis_test

import (
	"fmt"
	"math"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/pose"
	"solidgait/core/study/challis"
)

func TestErrorFallsWithTheNumberOfMarkers(t *testing.T) {
	const seeds = 30
	var median, mirrored [challis.MostMarkers + 1]float64
	for seed := range uint64(seeds) {
		for _, a := range challis.NewCube(challis.Paper(seed)).Accuracy() {
			median[a.Markers] += a.Median / seeds
			mirrored[a.Markers] += a.Mirrored / seeds
		}
	}
	for n := 5; n <= challis.MostMarkers; n++ {
		if gain := median[n-1] - median[n]; gain > median[3]-median[4] || median[n] > median[(n+1)/2] {
			t.Errorf("%d markers give %g, which breaks the fall of %.4f", n, median[n], median)
		}
	}
	// To first order each component has the variance 2σ² / ((n − 1)·2·side²/12),
	// and the median of a χ with three degrees of freedom is 1.538.
	if want := 1.538 * math.Sqrt(2*1.5*1.5/(35*2*500*500/12.0)); math.Abs(median[36]/want-1) > 0.05 {
		t.Errorf("36 markers give %g, want %g", median[36], want)
	}
	if mirrored[3] < 0.3 || mirrored[3] > 0.6 || mirrored[12] != 0 {
		t.Errorf("without the guard %.2f of fits to 3 markers are mirrored, and %.2f of those to 12", mirrored[3], mirrored[12])
	}
}

func TestWithoutNoiseBothMeasuresAreZero(t *testing.T) {
	for _, a := range challis.NewCube(challis.Options{Seed: 4, Side: 500}).Accuracy() {
		if !(a.Relative < 1e-9 && a.Median < 1e-9) {
			t.Errorf("got %+v", a)
		}
	}
}

func TestOnlyAMirrorFitScalesARightBoneToALeft(t *testing.T) {
	bone, _ := challis.Subject{Scale: 1.2, Left: true}.Bone()
	mirror, err := pose.ScaleLandmarks(challis.Specimen(), bone, geom.Mirror)
	if err != nil {
		t.Fatal(err)
	}
	proper, _ := pose.ScaleLandmarks(challis.Specimen(), bone, geom.Proper)
	if math.Abs(mirror.Transform.Scale-1.2) > 1e-9 || mirror.MeanError > 1e-6 || proper.MeanError < 10 {
		t.Errorf("mirrored: scale %g, error %g; unmirrored: error %g", mirror.Transform.Scale, mirror.MeanError, proper.MeanError)
	}
}

func ExampleCube_Accuracy() {
	curve := challis.NewCube(challis.Paper(1)).Accuracy()
	last := curve[len(curve)-1]
	fmt.Printf("%d markers: %.1f°\n", last.Markers, last.Median/geom.Degree)
	// Output: 36 markers: 0.2°
}
