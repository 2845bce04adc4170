package series

import (
	"math"
	"testing"
)

func TestGapsAreLeftOut(t *testing.T) {
	values := []float64{1, math.NaN(), -7}
	at := func(i int) float64 { return values[i] }
	if mean, rms := Mean(3, at), RMS(3, at); mean != -3 || rms != 5 {
		t.Errorf("mean %v and RMS %v, want -3 and 5", mean, rms)
	}
	if !math.IsNaN(Mean(0, at)) || !math.IsNaN(RMS(0, at)) || !math.IsNaN(Quantile(nil, 0.5)) {
		t.Error("no values gave a number")
	}
}

func TestQuantileTakesTheNearestValue(t *testing.T) {
	for share, want := range map[float64]float64{0: 10, 0.1: 10, 0.2: 20, 0.5: 30, 1: 50} {
		if got := Quantile([]float64{10, 20, 30, 40, 50}, share); got != want {
			t.Errorf("at %v: got %v, want %v", share, got, want)
		}
	}
}
