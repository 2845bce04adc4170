package challis

import "gonum.org/v1/gonum/spatial/r3"

// publishedTable1 returns the paper's relative leave-one-out errors in the
// order of experiment.Specimen, and their mean as printed.
func publishedTable1() (landmarks []r3.Vec, mean r3.Vec) {
	return []r3.Vec{
		{X: 0.016, Y: 0.004, Z: 0.008}, {X: 0.072, Y: 0.022, Z: 0.052}, {X: 0.028, Y: 0.010, Z: 0.010},
		{X: 0.009, Y: 0.008, Z: 0.009}, {X: 0.025, Y: 0.003, Z: 0.000}, {X: 0.015, Y: 0.007, Z: 0.009},
	}, r3.Vec{X: 0.027, Y: 0.009, Z: 0.015}
}
