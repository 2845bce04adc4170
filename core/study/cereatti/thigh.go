package cereatti

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/study/internal/random"
	"solidgait/core/trial"
)

// Samples is the number of instants in the gait cycle, 0 to 100%.
const Samples = 101

// Marker is one of the twelve thigh markers, in the femur's frame.
type Marker struct {
	Name string
	// At is a stand-in: three irregular columns, spread so that the moments of
	// inertia are near those that the paper reports for its own cluster.
	At r3.Vec
	// Mean and SD are those of its artefact in the paper's Table 2.
	Mean, SD r3.Vec
}

// Markers returns the anterior, lateral and posterior columns, each from top
// to bottom. Two cells of the table were illegible: ATH2's SD in X is read as
// 7.3, and LTH3's mean in Y is a stand-in between its neighbours'.
func Markers() []Marker {
	v := func(x, y, z float64) r3.Vec { return r3.Vec{X: x, Y: y, Z: z} }
	return []Marker{
		{"ATH1", v(83, 326, 8), v(-1.7, 3.9, 0.2), v(10.0, 2.2, 4.5)},
		{"ATH2", v(77, 255, 3), v(-7.7, -0.8, -0.2), v(7.3, 2.0, 2.8)},
		{"ATH3", v(69, 188, 6), v(-3.0, 3.3, 0.1), v(5.4, 2.7, 2.5)},
		{"ATH4", v(58, 118, 1), v(2.3, 1.8, -3.0), v(5.1, 3.5, 3.5)},
		{"LTH1", v(6, 334, 69), v(-3.5, 4.8, -2.5), v(0.7, 1.9, 0.7)},
		{"LTH2", v(-4, 262, 66), v(-2.6, 5.0, -3.2), v(0.9, 1.3, 2.2)},
		{"LTH3", v(3, 190, 60), v(-2.8, 3.8, -3.7), v(0.8, 1.2, 2.2)},
		{"LTH4", v(-2, 122, 54), v(-1.4, 2.6, -2.6), v(1.7, 1.3, 1.6)},
		{"PTH1", v(-82, 322, 5), v(-6.7, -1.1, -2.7), v(2.6, 2.6, 1.5)},
		{"PTH2", v(-77, 258, 9), v(-5.6, -1.2, -3.4), v(1.4, 2.0, 1.8)},
		{"PTH3", v(-68, 184, 2), v(-1.6, -1.2, -3.8), v(1.2, 1.7, 2.3)},
		{"PTH4", v(-57, 116, 4), v(0.6, -3.5, -2.7), v(2.2, 2.4, 2.5)},
	}
}

// cycleFlexion is the input to the linkage: the simulated walk's knee flexion
// from one foot strike to the next.
var cycleFlexion = sync.OnceValue(func() []float64 {
	sim, err := study.Walk(study.WalkOptions{Frames: 130})
	if err != nil {
		panic(err) // the options are constant
	}
	knee, strike := sim.Truth.Angles.Of(trial.Left, model.KneeFlexion), sim.Trial.Events[0].Time
	flexion := make([]float64, Samples)
	for k := range flexion {
		frame, part := math.Modf((strike + sim.Truth.StrideTime*float64(k)/(Samples-1)) * sim.Trial.Rate)
		flexion[k] = (1-part)*knee[int(frame)] + part*knee[int(frame)+1]
	}
	return flexion
})

// artefact returns a marker's movement over the femur, with Table 2's mean and
// SD exactly. A share of each coordinate's variance follows knee flexion, with
// one sign per axis for all markers; the rest is three random harmonics.
func (m Marker) artefact(shared float64, signs r3.Vec, draw random.Source) []r3.Vec {
	common := standardised(cycleFlexion())
	curve := func(sign float64) []float64 {
		own := make([]float64, Samples)
		for harmonic := 1.0; harmonic <= 3; harmonic++ {
			a, b := draw.NormFloat64()/harmonic, draw.NormFloat64()/harmonic
			for k := range own {
				s, c := math.Sincos(2 * math.Pi * harmonic * float64(k) / (Samples - 1))
				own[k] += a*c + b*s
			}
		}
		own = standardised(own)
		for k := range own {
			own[k] = math.Copysign(math.Sqrt(shared), sign)*common[k] + math.Sqrt(1-shared)*own[k]
		}
		return standardised(own)
	}
	x, y, z := curve(signs.X), curve(signs.Y), curve(signs.Z)
	moves := make([]r3.Vec, Samples)
	for k := range moves {
		moves[k] = r3.Add(m.Mean, r3.Vec{X: m.SD.X * x[k], Y: m.SD.Y * y[k], Z: m.SD.Z * z[k]})
	}
	return moves
}

func standardised(curve []float64) []float64 {
	mean, sd := stat.MeanStdDev(curve, nil)
	scores := make([]float64, len(curve))
	for k, x := range curve {
		scores[k] = stat.StdScore(x, mean, sd)
	}
	return scores
}
