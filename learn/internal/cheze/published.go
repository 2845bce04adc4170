package cheze

import (
	"math"

	experiment "solidgait/core/study/cheze"
)

// publishedFindings returns the figures in the paper's text. It calls methods c and d
// extremely similar, but gives no ratio: that one is NaN.
func publishedFindings() experiment.Findings {
	return experiment.Findings{
		Gain:       experiment.Error{Rotation: 0.25, Translation: 0.20},
		Growth:     experiment.Error{Rotation: math.Sqrt2, Translation: math.Sqrt2},
		Solidified: experiment.Error{Rotation: math.NaN(), Translation: math.NaN()},
		WinsOfA:    [2]float64{2, 0},
	}
}
