package multibody

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/pose"
)

// SubtalarAxis is the foot's axis of the universal ankle, as clinicians give it.
// Both angles are in radians, and zero for the foot's long axis.
type SubtalarAxis struct {
	Inclination float64 // of its forward end above the sole
	Deviation   float64 // of that end towards the medial side, seen from above
}

// SubtalarSetter is an estimator whose ankle may turn about a subtalar axis.
type SubtalarSetter interface {
	WithSubtalar(SubtalarAxis) pose.Estimator
}

// WithSubtalar implements SubtalarSetter.
func (e Estimator) WithSubtalar(axis SubtalarAxis) pose.Estimator {
	e.Subtalar = &axis
	return e
}

// Check refuses an axis so near the vertical or the ankle's own that the joint
// could not invert. A nil axis is the default, and passes.
func (a *SubtalarAxis) Check() error {
	const steepest, widest = 75 * geom.Degree, 60 * geom.Degree
	if a == nil || a.Inclination >= 0 && a.Inclination <= steepest && math.Abs(a.Deviation) <= widest {
		return nil
	}
	return fmt.Errorf("the subtalar axis needs an inclination of 0° to 75° and a deviation of -60° to 60°, not %.4g° and %.4g°",
		a.Inclination/geom.Degree, a.Deviation/geom.Degree)
}

// direction returns the axis in the foot's bone frame; for nil, that of Delp (1990).
func (a *SubtalarAxis) direction() r3.Vec {
	if a == nil {
		return geom.Unit(r3.Vec{X: 0.781, Y: 0.600, Z: -0.120})
	}
	return geom.Ry(a.Deviation).Mul(geom.Rz(a.Inclination)).X
}
