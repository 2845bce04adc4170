package series

import (
	"math"
	"math/bits"
	"slices"
)

// Select returns what Quantile would once the values were sorted, in time
// proportional to their number. It reorders them.
func Select(values []float64, share float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	return Ranked(values, rank(len(values), share))
}

// Ranked returns the value that slices.Sort would put at index k, by Hoare's
// selection. It reorders the values.
func Ranked(values []float64, k int) float64 {
	const few = 6 // values, which are sooner sorted
	// Bad pivots use up the rounds, and what is left is then sorted.
	for rounds := 2 * bits.Len(uint(len(values))); rounds > 0 && len(values) > few; rounds-- {
		quarter := len(values) / 4
		a, b, c := values[quarter], values[2*quarter], values[3*quarter]
		pivot := max(min(a, b), min(max(a, b), c))
		below := partition(values, pivot)
		if k < below {
			values = values[:below]
			continue
		}
		if below == 0 { // the pivot is the least, and may have many equals
			if below = partition(values, math.Nextafter(pivot, math.Inf(1))); k < below {
				return pivot
			}
		}
		values, k = values[below:], k-below
	}
	slices.Sort(values)
	return values[k]
}

// partition moves the gaps and the values under a bound to the front, and
// counts them. It swaps at every step, which is cheaper than a branch that the
// processor cannot foresee.
func partition(values []float64, bound float64) (below int) {
	for i, v := range values {
		values[i], values[below] = values[below], v
		step := 1
		if v >= bound {
			step = 0
		}
		below += step
	}
	return below
}
