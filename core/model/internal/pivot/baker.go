package pivot

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"solidgait/core/geom"
	"solidgait/internal/series"
)

// Knee is the shank's long axis in the thigh's frame, frame by frame. The thigh
// has X forward, Y left and Z up.
type Knee []r3.Vec

// KneeOf takes the shank's poses in the thigh's frame.
func KneeOf(poses []geom.Pose) (k Knee) {
	for _, p := range poses {
		if !p.IsGap() {
			k = append(k, p.R.Z)
		}
	}
	return k
}

// angles returns flexion, and adduction as a right knee has it, with the thigh turned about Z.
func (k Knee) angles(turn float64) (flexion, adduction []float64) {
	thigh := geom.Rz(turn)
	flexion, adduction = make([]float64, len(k)), make([]float64, len(k))
	for f, along := range k {
		v := thigh.ApplyT(along)
		flexion[f], adduction[f] = math.Atan2(v.X, v.Z), -math.Asin(max(-1, min(v.Y, 1)))
	}
	return flexion, adduction
}

// Swing returns the RMS angle of the shank from its mean direction; NaN without frames.
func (k Knee) Swing() float64 {
	mean := geom.Mean(k)
	return series.RMS(len(k), func(f int) float64 { return geom.Between(k[f], mean) })
}

// CrossTalk says how far adduction follows flexion.
type CrossTalk struct {
	Adduction   float64 // its range, without the outer 1% at each end
	Correlation float64 // its size, without the sign
}

// CrossTalk is NaN throughout without frames.
func (k Knee) CrossTalk() CrossTalk {
	flexion, adduction := k.angles(0)
	correlation := math.Abs(stat.Correlation(flexion, adduction, nil))
	return CrossTalk{extent(adduction), correlation}
}

func extent(values []float64) float64 {
	slices.Sort(values)
	return series.Quantile(values, 0.99) - series.Quantile(values, 0.01)
}

// Baker returns the turn of the thigh about its Z that leaves the least
// variance in adduction (Baker et al. 1999), within a quarter turn either way.
func (k Knee) Baker() float64 {
	const steps, finest = 9, 0.005 * geom.Degree
	best := 0.0
	for step := math.Pi / 2 / steps; step > finest; step /= steps / 2 {
		around, least := best, math.Inf(1)
		for i := -steps; i <= steps; i++ {
			turn := around + float64(i)*step
			_, adduction := k.angles(turn)
			if v := stat.Variance(adduction, nil); v < least && math.Abs(turn) < math.Pi/2 {
				best, least = turn, v
			}
		}
	}
	return best
}
