package published

import (
	"math"

	"solidgait/core/study/cheze"
)

// Cheze returns the figures in the paper's text. It calls methods c and d
// extremely similar, but gives no ratio: that one is NaN.
func Cheze() cheze.Findings {
	return cheze.Findings{
		Gain:       cheze.Error{Rotation: 0.25, Translation: 0.20},
		Growth:     cheze.Error{Rotation: math.Sqrt2, Translation: math.Sqrt2},
		Solidified: cheze.Error{Rotation: math.NaN(), Translation: math.NaN()},
		WinsOfA:    [2]float64{2, 0},
	}
}
