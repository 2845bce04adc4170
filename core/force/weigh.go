package force

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

// mostSway is the range of a standing subject's load, between its lowest and
// highest tenth, as a share of their weight.
const mostSway = 0.1

// Weigh returns the body mass in kg that the plates of a standing trial bear.
// It reports false unless both feet stand wholly on plates, and the load is steady.
func Weigh(t *trial.Trial, rig *model.Rig) (mass float64, ok bool) {
	all, _ := Plates(t)
	feet, under := feetOf(rig), make([]bool, len(all))
	for _, ft := range feet {
		for end, overhang := range [2]float64{heelOverhang, 0} {
			carried := false
			for i, p := range all {
				beyond := series.QuantileOf(t.Frames, 0.5, func(f int) float64 {
					heel, tip := ft.sole(f)
					return p.outside([2]r3.Vec{heel, tip}[end])
				})
				if beyond <= overhang {
					carried, under[i] = true, true
				}
			}
			if !carried {
				return math.NaN(), false
			}
		}
	}
	weight := func(share float64) float64 {
		return series.QuantileOf(t.Frames, share, func(f int) (sum float64) {
			for i, p := range all {
				if under[i] {
					sum += p.At(f).Force.Z
				}
			}
			return sum
		})
	}
	usual := weight(0.5)
	return usual / gravity, usual > leastPeak/2 && weight(0.9)-weight(0.1) < mostSway*usual
}
