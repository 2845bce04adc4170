// Package random draws the seeded numbers of the simulations.
package random

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// Source is one repeatable stream of numbers.
type Source struct{ *rand.Rand }

// New returns a stream of a seed. Each kind of draw takes its own stream, so
// that changing the amount of one leaves the others as they were.
func New(seed, stream uint64) Source { return Source{rand.New(rand.NewPCG(seed, stream))} }

// Gaussian returns a vector whose coordinates have this standard deviation.
func (s Source) Gaussian(sd float64) r3.Vec {
	return r3.Vec{X: sd * s.NormFloat64(), Y: sd * s.NormFloat64(), Z: sd * s.NormFloat64()}
}

// Direction returns a unit vector, every direction alike.
func (s Source) Direction() r3.Vec { return geom.Unit(s.Gaussian(1)) }

// Within returns a number from −limit to limit, all alike.
func (s Source) Within(limit float64) float64 { return limit * (2*s.Float64() - 1) }
