package pivot

import (
	"math"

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

// adduction fills in that angle as a right knee has it, with the thigh turned about Z.
func (k Knee) adduction(angles []float64, turn float64) []float64 {
	left := geom.Rz(turn).Y
	for f, along := range k {
		angles[f] = -math.Asin(max(-1, min(r3.Dot(left, along), 1)))
	}
	return angles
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
	flexion, adduction := make([]float64, len(k)), k.adduction(make([]float64, len(k)), 0)
	for f, along := range k {
		flexion[f] = math.Atan2(along.X, along.Z)
	}
	correlation := math.Abs(stat.Correlation(flexion, adduction, nil))
	return CrossTalk{extent(adduction), correlation}
}

func extent(values []float64) float64 {
	return series.Select(values, 0.99) - series.Select(values, 0.01)
}

// Baker returns the turn of the thigh about its Z that leaves the least
// variance in adduction (Baker et al. 1999), within a quarter turn either way.
func (k Knee) Baker() float64 { return k.BakerBeyond(0) }

// BakerBeyond is Baker where only a turn of some size matters. It returns zero
// as soon as the search can no longer reach that size.
func (k Knee) BakerBeyond(size float64) float64 {
	const steps, finest = 9, 0.005 * geom.Degree
	best, angles := 0.0, make([]float64, len(k))
	for step := math.Pi / 2 / steps; step > finest; step /= steps / 2 {
		around, least := best, math.Inf(1)
		for i := -steps; i <= steps; i++ {
			turn := around + float64(i)*step
			if v := stat.Variance(k.adduction(angles, turn), nil); v < least && math.Abs(turn) < math.Pi/2 {
				best, least = turn, v
			}
		}
		if math.Abs(best)+steps*step/(steps/2-1) < size { // the sum of all finer steps
			return 0
		}
	}
	return best
}
