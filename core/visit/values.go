package visit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/trial"
)

// Feature is a number read from a curve over one cycle. Stance ends at that cycle's own foot off.
type Feature uint8

// The features.
const (
	AtContact Feature = iota
	StanceMax
	StanceMin
	SwingMax
	SwingMin
	Range
	CycleMean
	StanceMean

	// AllFeatures is a count, for use with range.
	AllFeatures
)

// String returns words such as "maximum in stance".
func (f Feature) String() string {
	return [...]string{
		"at initial contact", "maximum in stance", "minimum in stance", "maximum in swing", "minimum in swing", "range", "mean", "mean in stance",
	}[f]
}

// read returns the feature of one cycle and, for a peak, its percent of the cycle.
func (f Feature) read(t *Trace) (value, percent float64) {
	values, first := t.Values[:], 0
	if f != AtContact && f != Range && f != CycleMean {
		off := t.Cycle.Parameters[gait.Stance]
		if !(off > 0 && off < 100) {
			return math.NaN(), math.NaN()
		}
		if values = values[:int(off)+1]; f == SwingMax || f == SwingMin {
			values, first = t.Values[len(values):], len(values)
		}
	}
	switch f {
	case AtContact:
		return values[0], math.NaN()
	case Range:
		return floats.Max(values) - floats.Min(values), math.NaN()
	case StanceMax, SwingMax:
		return floats.Max(values), float64(first + floats.MaxIdx(values))
	case StanceMin, SwingMin:
		return floats.Min(values), float64(first + floats.MinIdx(values))
	}
	return stat.Mean(values, nil), math.NaN()
}

// Value is a feature over the cycles that count: read from each, then averaged.
type Value struct {
	gait.Stat           // in the quantity's Unit, as people read it
	Percent   gait.Stat // when a peak falls in the cycle; N is zero for the other features
}

// Value returns a feature of the curve.
func (c *Curve) Value(f Feature) Value {
	var values, percents []float64
	for i := range c.Traces {
		if t := &c.Traces[i]; t.Counts {
			value, percent := f.read(t)
			values, percents = append(values, value/c.Unit.Size), append(percents, percent)
		}
	}
	return Value{gait.StatOf(values), gait.StatOf(percents)}
}

// KeyValue is a value that clinicians quote.
type KeyValue struct {
	Quantity *curve.Quantity
	Feature  Feature
	Sides    [2]Value // by trial.Side.Index
}

// Title returns words such as "Knee flexion, maximum in swing".
func (k KeyValue) Title() string { return k.Quantity.Title + ", " + k.Feature.String() }

// KeyParameters returns the distances and times that a report gives: all but the phases in seconds.
func KeyParameters() []gait.Parameter {
	return []gait.Parameter{
		gait.Speed, gait.Cadence, gait.StrideLength, gait.StepLength, gait.StrideTime, gait.StepTime, gait.Stance, gait.SingleSupport, gait.DoubleSupport,
	}
}

// quoted follows the usual reading of a gait report, from the pelvis down.
var quoted = []struct {
	quantity string
	features []Feature
}{
	{"pelvis_tilt", []Feature{CycleMean, Range}},
	{"pelvis_obliquity", []Feature{Range}},
	{"pelvis_rotation", []Feature{CycleMean}},
	{"hip_flexion", []Feature{AtContact, StanceMin, SwingMax, Range}},
	{"hip_adduction", []Feature{StanceMax}},
	{"hip_rotation", []Feature{StanceMean}},
	{"knee_flexion", []Feature{AtContact, StanceMin, SwingMax, Range}},
	{"ankle_dorsiflexion", []Feature{AtContact, StanceMax, SwingMax, SwingMin, Range}},
	{"foot_progression", []Feature{StanceMean}},
	{"hip_moment_sagittal", []Feature{StanceMax}},
	{"hip_moment_frontal", []Feature{StanceMax}},
	{"knee_moment_sagittal", []Feature{StanceMax}},
	{"knee_moment_frontal", []Feature{StanceMax}},
	{"ankle_moment_sagittal", []Feature{StanceMax}},
	{"ankle_power", []Feature{StanceMax}},
	{"ground_reaction_vertical", []Feature{StanceMax}},
}

// KeyValues returns those that either side has. Curve.Value gives any other.
func (p *Pool) KeyValues() (values []KeyValue) {
	for _, row := range quoted {
		for _, f := range row.features {
			if q := analysis.QuantityNamed(row.quantity); q != nil {
				values = append(values, KeyValue{q, f, [2]Value{p.Curve(q, trial.Left).Value(f), p.Curve(q, trial.Right).Value(f)}})
			}
		}
	}
	return slices.DeleteFunc(values, func(k KeyValue) bool { return k.Sides[0].N+k.Sides[1].N == 0 })
}
