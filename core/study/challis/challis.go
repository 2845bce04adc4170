// Package challis repeats the experiments of Challis (1995), "A procedure for
// determining rigid body transformation parameters", J Biomech 28:733.
//
// The paper does not give its 36 points; here they are spread evenly at random
// through the cube. Each of an attitude's three helical angles is drawn evenly
// from ±180°. Lengths are millimetres and angles radians.
//
// It is for the window's lessons and the study command, not for analysing trials.
package challis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"solidgait/core/geom"
	"solidgait/core/study/internal/random"
)

// The paper's design.
const (
	FewestMarkers = 3
	MostMarkers   = 36
	Attitudes     = 100
)

// Options shapes the cube experiment.
type Options struct {
	Seed  uint64
	Side  float64 // of the cube
	Noise float64 // standard deviation of each coordinate, in both frames
}

// Paper returns the paper's own settings.
func Paper(seed uint64) Options { return Options{Seed: seed, Side: 500, Noise: 1.5} }

// Cube is a marked cube measured in each of its attitudes.
type Cube struct {
	Points   [MostMarkers]r3.Vec // the true places, about the cube's centre
	Readings [Attitudes]Reading
}

// Reading is the cube in one attitude.
type Reading struct {
	Helical    r3.Vec              // the true attitude, as helical angles
	Local, Lab [MostMarkers]r3.Vec // as measured in the cube's frame and in the laboratory
}

// NewCube draws the points, the attitudes and the noise.
func NewCube(o Options) *Cube {
	c, draw := &Cube{}, random.New(o.Seed, 0)
	for i := range c.Points {
		c.Points[i] = r3.Vec{X: draw.Within(o.Side / 2), Y: draw.Within(o.Side / 2), Z: draw.Within(o.Side / 2)}
	}
	for k := range c.Readings {
		r := &c.Readings[k]
		r.Helical = r3.Vec{X: draw.Within(math.Pi), Y: draw.Within(math.Pi), Z: draw.Within(math.Pi)}
		attitude := geom.Rotation(r.Helical)
		for i, p := range c.Points {
			r.Local[i], r.Lab[i] = r3.Add(p, draw.Gaussian(o.Noise)), r3.Add(attitude.Apply(p), draw.Gaussian(o.Noise))
		}
	}
	return c
}

// Fit returns the transform found from the first markers, or a gap if they fix
// none. With geom.Unguarded it may be a reflection.
func (r *Reading) Fit(markers int, hand geom.Handedness) geom.Pose {
	fit, _ := geom.Fit(r.Local[:markers], r.Lab[:markers], geom.FitOptions{Handedness: hand})
	return geom.Pose{R: fit.R, T: fit.T}
}

// Error returns the angle between an estimated attitude and the true one.
func (r *Reading) Error(estimate geom.Mat) float64 {
	return geom.Norm(geom.Rotation(r.Helical).TMul(estimate).Helical())
}

// relative is one attitude's term of eq. 33, averaged over its three angles.
func (r *Reading) relative(estimate geom.Mat) float64 {
	h := estimate.Helical()
	// Past a half turn Helical names the same attitude from the far side.
	if other := geom.Along(h, -2*math.Pi, geom.Unit(h)); geom.Distance(other, r.Helical) < geom.Distance(h, r.Helical) {
		h = other
	}
	return (math.Abs(1-h.X/r.Helical.X) + math.Abs(1-h.Y/r.Helical.Y) + math.Abs(1-h.Z/r.Helical.Z)) / 3
}

// Accuracy is the outcome of all the attitudes with one number of markers.
type Accuracy struct {
	Markers int
	// Relative is the paper's measure, eq. 33. It divides by angles that can
	// lie near zero, so it swings widely from seed to seed.
	Relative float64
	Median   float64 // rotation error
	Mirrored float64 // the share of fits that are reflections without eq. 24's guard
}

// Accuracy returns the points of the paper's Fig. 2, from 3 markers to 36.
func (c *Cube) Accuracy() []Accuracy {
	var curve []Accuracy
	var errors [Attitudes]float64
	for n := FewestMarkers; n <= MostMarkers; n++ {
		a := Accuracy{Markers: n}
		for k := range c.Readings {
			r := &c.Readings[k]
			estimate := r.Fit(n, geom.Proper).R
			errors[k] = r.Error(estimate)
			a.Relative += r.relative(estimate) / Attitudes
			if r.Fit(n, geom.Unguarded).R.Det() < 0 {
				a.Mirrored += 1.0 / Attitudes
			}
		}
		slices.Sort(errors[:])
		a.Median = stat.Mean(errors[Attitudes/2-1:Attitudes/2+1], nil)
		curve = append(curve, a)
	}
	return curve
}
