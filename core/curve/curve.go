// Package curve holds named quantities over time. Angles, joint displacements
// and whatever else is plotted are all curves, so that cycles, means, normal
// bands, plots and tables need know no family of them by name.
package curve

import (
	"math"
	"slices"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/internal/series"
)

// Unit is the unit in which people read a quantity.
type Unit struct {
	Symbol string
	Size   float64 // in the units of the values: radians, mm
	Turns  bool    // values a whole turn apart are the same
}

// The units of kinematics.
var (
	Degrees     = Unit{Symbol: "deg", Size: geom.Degree, Turns: true}
	Millimetres = Unit{Symbol: "mm", Size: 1}
)

// Quantity is what a curve shows, on either side.
type Quantity struct {
	Name  string // its column, less the side: "knee_flexion"
	Title string // for people: "Knee flexion"
	Unit  Unit
	// Positive and Negative are short words for its directions: "Flex", "Ext".
	Positive, Negative string
	// LeastSpan is the least height of its axis in Unit, so that noise does not look like a finding.
	LeastSpan float64
	// FromProgression says that it is measured from the direction of walking,
	// so that a turning cycle stays out of its mean.
	FromProgression bool
	// Held is how many percent may be missing at either end of a cycle that
	// still counts; they take the nearest value.
	Held int
	// OtherNames are its names in other programs' files of normal bands.
	OtherNames []string
}

// Column returns the table column of one side: "l_knee_flexion".
func (q *Quantity) Column(side trial.Side) string { return prose.Sided(side, q.Name) }

// Family is a group of quantities that are computed, tabulated and plotted
// together, three to a row.
type Family struct {
	Title      string // "Joint displacements"
	Table      string // the command whose table has its columns: "angles"
	Quantities []*Quantity
}

// Standing says how far the markers determine a curve.
type Standing uint8

// The standings.
const (
	Measured         Standing = iota
	Assumed                   // a model or a prior gives it, not the markers
	PoorlyDetermined          // the markers give it, but hardly
)

// Curve is one quantity on one side, per frame. It is not changed once made.
type Curve struct {
	*Quantity
	Side     trial.Side
	Segments []string  // the names of those that it depends on
	Values   []float64 // NaN for a gap; nil if it is never known
	Band     []float64 // the half-width of its uncertainty, or nil
	Standing Standing
	Why      string // one sentence on a standing other than Measured
}

// Column returns the curve's table column.
func (c Curve) Column() string { return c.Quantity.Column(c.Side) }

// Shown returns the value of a frame in the quantity's Unit.
func (c Curve) Shown(frame int) float64 {
	if frame >= len(c.Values) {
		return math.NaN()
	}
	return c.Values[frame] / c.Unit.Size
}

// Known reports whether the curve has a value in any frame.
func (c Curve) Known() bool {
	return slices.ContainsFunc(c.Values, func(v float64) bool { return !math.IsNaN(v) })
}

// Minus returns the difference from another curve of the same trial, which is
// not itself subject to turns or to the direction of walking.
func (c Curve) Minus(other Curve) Curve {
	q := *c.Quantity
	q.Unit.Turns, q.FromProgression = false, false
	difference := Curve{Quantity: &q, Side: c.Side, Segments: c.Segments, Standing: c.Standing, Why: c.Why}
	if other.Standing > c.Standing {
		difference.Standing, difference.Why = other.Standing, other.Why
	}
	frames := min(len(c.Values), len(other.Values))
	difference.Values = slices.Grow(difference.Values, frames)
	for f := range frames {
		d := c.Values[f] - other.Values[f]
		if c.Unit.Turns {
			d = geom.Wrap(d)
		}
		difference.Values = append(difference.Values, d)
	}
	return difference
}

// RMS returns the root mean square of the known values; NaN if there are none.
func (c Curve) RMS() float64 {
	return series.RMS(len(c.Values), func(f int) float64 { return c.Values[f] })
}

// Largest returns the greatest size of a value; NaN if there is none.
func (c Curve) Largest() float64 {
	largest := math.NaN()
	for _, v := range c.Values {
		if math.Abs(v) > largest || math.IsNaN(largest) {
			largest = math.Abs(v)
		}
	}
	return largest
}

// Set is some curves of one trial, in the order of its tables.
type Set []Curve

// Of returns a quantity's curve on one side; one without values if the set lacks it.
func (s Set) Of(q *Quantity, side trial.Side) Curve {
	for _, c := range s {
		if c.Name == q.Name && c.Side == side {
			return c
		}
	}
	return Curve{Quantity: q, Side: side}
}

// Has reports whether any curve of a family is known.
func (s Set) Has(f *Family) bool {
	return slices.ContainsFunc(s, func(c Curve) bool { return slices.Contains(f.Quantities, c.Quantity) && c.Known() })
}

// Whole returns every curve of the families, each family's left side before its
// right, with those that the set lacks as curves without values.
func (s Set) Whole(families ...*Family) Set {
	var whole Set
	for _, f := range families {
		for _, side := range trial.Sides {
			for _, q := range f.Quantities {
				whole = append(whole, s.Of(q, side))
			}
		}
	}
	return whole
}
