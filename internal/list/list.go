// Package list holds the operations on slices that package slices lacks. Each
// leaves its input alone, and returns nil where there is nothing to return.
package list

import "slices"

// Map returns what f gives for each element, in order.
func Map[T, U any](all []T, f func(T) U) []U {
	out := slices.Grow([]U(nil), len(all))
	for _, v := range all {
		out = append(out, f(v))
	}
	return out
}

// Keep returns the elements that pass a test, in order.
func Keep[T any](all []T, test func(T) bool) (kept []T) {
	for _, v := range all {
		if test(v) {
			kept = append(kept, v)
		}
	}
	return kept
}

// Find returns the first element that passes a test, or nil.
func Find[T any](all []*T, test func(*T) bool) *T {
	if i := slices.IndexFunc(all, test); i >= 0 {
		return all[i]
	}
	return nil
}

// Times returns what at gives for each index below n, such as a value per frame.
func Times[T any](n int, at func(i int) T) []T {
	out := make([]T, n)
	for i := range out {
		out[i] = at(i)
	}
	return out
}
