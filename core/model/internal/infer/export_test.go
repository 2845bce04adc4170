package infer

import "gonum.org/v1/gonum/spatial/r3"

// Apart returns the usual distance between two markers. The tests lie outside
// the package because they simulate walks, and the model imports it.
func Apart(a, b []r3.Vec) float64 { return linkOf(a, b).length }
