package analysis

import (
	"math"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

// Difference sums up how two sets of angles differ, by trial.Side.Index and
// angle, over the frames that both have; NaN where there is none.
type Difference struct{ RMS, Largest [2][model.AllAngles]float64 }

// Differ compares two sets of angles of one trial.
func Differ(a, b *model.Angles) Difference {
	var d Difference
	for side := range a {
		for angle, x := range a[side] {
			y := b[side][angle]
			largest := math.NaN()
			d.RMS[side][angle] = series.RMS(len(x), func(f int) float64 {
				size := math.Abs(geom.Wrap(x[f] - y[f]))
				if size > largest || math.IsNaN(largest) {
					largest = size
				}
				return size
			})
			d.Largest[side][angle] = largest
		}
	}
	return d
}

// Worst returns the largest difference among the 18 joint angles and where it
// is; NaN if none could be compared.
func (d Difference) Worst() (size float64, side trial.Side, angle model.Angle) {
	size, side = math.NaN(), trial.Left
	for _, s := range trial.Sides {
		for a := range model.JointAngles {
			if v := d.Largest[s.Index()][a]; !math.IsNaN(v) && !(v <= size) {
				size, side, angle = v, s, a
			}
		}
	}
	return size, side, angle
}
