package series

import "math"

// Bridge fills, in place, each run of values that are not known: between two
// known ones by blending them, and at either end with the nearest. It reports
// false, and changes nothing, if none is known.
func Bridge[T any](values []T, known func(T) bool, blend func(before, after T, share float64) T) bool {
	last := -1
	for i, v := range values {
		if !known(v) {
			continue
		}
		for k := last + 1; k < i; k++ {
			if values[k] = v; last >= 0 {
				values[k] = blend(values[last], v, float64(k-last)/float64(i-last))
			}
		}
		last = i
	}
	for k := last + 1; last >= 0 && k < len(values); k++ {
		values[k] = values[last]
	}
	return last >= 0
}

// BridgeNumbers is Bridge for NaN, by straight lines.
func BridgeNumbers(values []float64) bool {
	return Bridge(values, func(v float64) bool { return !math.IsNaN(v) },
		func(before, after, share float64) float64 { return before + share*(after-before) })
}
