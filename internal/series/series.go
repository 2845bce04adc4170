// Package series sums up values in which NaN marks a gap. Each result is NaN
// where there are no values.
package series

import (
	"math"
)

// Mean returns the mean of at(0) to at(n−1), without the gaps.
func Mean(n int, at func(int) float64) float64 {
	sum, count := 0.0, 0.0
	for i := range n {
		if v := at(i); !math.IsNaN(v) {
			sum, count = sum+v, count+1
		}
	}
	return sum / count
}

// RMS returns the root mean square of at(0) to at(n−1), without the gaps.
func RMS(n int, at func(int) float64) float64 {
	return math.Sqrt(Mean(n, func(i int) float64 {
		v := at(i)
		return v * v
	}))
}

// Quantile returns the value nearest a share of the way through sorted, which
// has no gaps.
func Quantile(sorted []float64, share float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	return sorted[rank(len(sorted), share)]
}

func rank(n int, share float64) int { return int(share*float64(n-1) + 0.5) }

// QuantileOf is Quantile of at(0) to at(n−1), without the gaps.
func QuantileOf(n int, share float64, at func(int) float64) float64 {
	values := make([]float64, 0, max(n, 0))
	for i := range n {
		if v := at(i); !math.IsNaN(v) {
			values = append(values, v)
		}
	}
	return Select(values, share)
}
