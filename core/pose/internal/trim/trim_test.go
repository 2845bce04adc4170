package trim

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// naive is the procedure as the paper words it: at every step the mean of all
// that remain, then a look at each.
func naive(values []float64, dim, count int) []int {
	var remaining, order []int
	rounded := make([]float64, len(values))
	for i, v := range values {
		rounded[i] = math.Round(v / grid)
	}
	for i := range len(values) / dim {
		remaining = append(remaining, i)
	}
	mean := make([]float64, dim)
	for range count {
		for d := range mean {
			var sum int64
			for _, i := range remaining {
				sum += int64(rounded[i*dim+d])
			}
			mean[d] = float64(sum) / float64(len(remaining))
		}
		worst, most := 0, -1.0
		for at, i := range remaining {
			squared := 0.0
			for d, m := range mean {
				off := rounded[i*dim+d] - m
				squared += float64(off * off)
			}
			if squared > most {
				worst, most = at, squared
			}
		}
		order = append(order, remaining[worst])
		remaining = slices.Delete(remaining, worst, worst+1)
	}
	return order
}

// kinds gives the departures of two angles from their usual values, by frame.
var kinds = map[string]func(rng *rand.Rand, i, n int) (a, b float64){
	"noise": func(rng *rand.Rand, _, _ int) (a, b float64) { return rng.NormFloat64(), rng.NormFloat64() },
	"still": func(*rand.Rand, int, int) (a, b float64) { return 0, 0 },
	"rigid": func(rng *rand.Rand, _, _ int) (a, b float64) {
		return 1e-9 * rng.NormFloat64(), 1e-9 * rng.NormFloat64()
	},
	"ties": func(rng *rand.Rand, _, _ int) (a, b float64) { return float64(rng.IntN(5)), float64(rng.IntN(5)) },
	"periodic": func(_ *rand.Rand, i, _ int) (a, b float64) {
		return math.Sin(float64(i) * math.Pi / 50), math.Cos(float64(i) * math.Pi / 25)
	},
	"cycles": func(rng *rand.Rand, i, _ int) (a, b float64) {
		return math.Sin(float64(i)*math.Pi/50) + 1e-5*rng.Float64(), math.Cos(float64(i)*math.Pi/25) + 1e-5*rng.Float64()
	},
	"circle": func(_ *rand.Rand, i, _ int) (a, b float64) {
		return math.Cos(float64(i)), math.Cos(float64(i) + 2*math.Pi/3)
	},
	"slip": func(rng *rand.Rand, i, n int) (a, b float64) {
		return float64(10*i/(7*n)) + 1e-4*rng.NormFloat64(), 1e-4 * rng.NormFloat64()
	},
	"spikes": func(rng *rand.Rand, _, _ int) (a, b float64) {
		return math.Pow(rng.Float64(), 200) * 50, 0.01 * rng.NormFloat64()
	},
}

func samples(kind string, n, triangles int) []float64 {
	rng := rand.New(rand.NewPCG(uint64(n), 7))
	var values []float64
	for i := range n {
		for range triangles {
			a, b := kinds[kind](rng, i, n)
			values = append(values, 0.5+a/100, 1.25+b/100, math.Pi-1.75-(a+b)/100)
		}
	}
	return values
}

func TestOrderEqualsTheNaiveSearch(t *testing.T) {
	for kind := range kinds {
		for _, c := range []struct{ n, triangles, count int }{{1, 1, 0}, {2, 1, 1}, {11, 1, 3}, {500, 1, 499}, {3000, 1, 750}, {600, 4, 400}} {
			values := samples(kind, c.n, c.triangles)
			want := naive(values, 3*c.triangles, c.count)
			if got := Order(values, 3*c.triangles, c.count); !slices.Equal(got, want) {
				t.Errorf("%s, %+v: the orders differ", kind, c)
			}
		}
	}
}

// BenchmarkAgainstNaive checks a ten-minute trial, which takes the naive search seconds.
func BenchmarkAgainstNaive(b *testing.B) {
	values := samples("noise", 60000, 1)
	for b.Loop() {
		start := time.Now()
		want := naive(values, 3, 15000)
		slow := time.Since(start)
		if !slices.Equal(Order(slices.Clone(values), 3, 15000), want) {
			b.Fatal("the orders differ")
		}
		b.ReportMetric(float64(slow)/float64(time.Since(start)-slow), "x-faster")
	}
}
