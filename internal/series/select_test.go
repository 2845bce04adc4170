package series

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSelectionAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	odd := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, 1}
	for name, value := range map[string]func(i int) float64{
		"random":   func(int) float64 { return random.NormFloat64() },
		"rising":   func(i int) float64 { return float64(i) },
		"periodic": func(i int) float64 { return math.Sin(float64(i) / 5) },
		"constant": func(int) float64 { return 3 },
		"ties":     func(int) float64 { return float64(random.IntN(4)) },
		"odd":      func(int) float64 { return odd[random.IntN(len(odd))] },
	} {
		for n := range 150 {
			values := make([]float64, n)
			for i := range values {
				values[i] = value(i)
			}
			sorted := slices.Sorted(slices.Values(values))
			for _, share := range []float64{0.5, 0, 1, 0.1, random.Float64()} {
				if got, want := Select(values, share), Quantile(sorted, share); cmp.Compare(got, want) != 0 {
					t.Fatalf("%s, %d values, share %g: got %g, want %g", name, n, share, got, want)
				}
			}
		}
	}
}
