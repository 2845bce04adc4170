package gait

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/internal/series"
)

// Points is the number of values in a Curve.
const Points = 101

// Curve holds a value for each whole percent of the cycle, 0 to 100.
type Curve [Points]float64

// Normalise resamples a curve given per frame onto the cycle, linearly. A gap
// stays a gap.
func (c Cycle) Normalise(frames []float64) Curve { return resample(frames, c.Start, c.End) }

// Of returns a curve over the cycle, less any whole turns that the subject
// made earlier in the trial.
func (c Cycle) Of(whole curve.Curve) Curve {
	part := c.Normalise(whole.Values)
	part.holdEnds(whole.Held)
	level := series.Mean(Points, func(i int) float64 { return part[i] })
	if turns := level - geom.Wrap(level); whole.Unit.Turns && math.Abs(turns) > math.Pi {
		for i := range part {
			part[i] -= turns
		}
	}
	return part
}

// holdEnds fills a gap of no more than so many points at either end.
func (c *Curve) holdEnds(most int) {
	for range 2 {
		if first := slices.IndexFunc(c[:most+1], func(v float64) bool { return !math.IsNaN(v) }); first > 0 {
			copy(c[:first], slices.Repeat(c[first:first+1], first))
		}
		slices.Reverse(c[:])
	}
}

// Cut returns a curve over each cycle of its side that enters its mean, and
// over the rest: those that are left out or have a gap.
func (w Walk) Cut(whole curve.Curve) (counted, apart []Curve) {
	for _, c := range w.Side(whole.Side) {
		if part := c.Of(whole); c.Enters(whole.Quantity) && !slices.ContainsFunc(part[:], math.IsNaN) {
			counted = append(counted, part)
		} else {
			apart = append(apart, part)
		}
	}
	return counted, apart
}

func resample(values []float64, from, to float64) (out Curve) {
	for i := range out {
		out[i] = sample(values, min(from+(to-from)*float64(i)/(Points-1), to))
	}
	return out
}

// sample interpolates values at an index; outside them it is NaN.
func sample(values []float64, index float64) float64 {
	if !(index >= 0 && index <= float64(len(values)-1)) {
		return math.NaN()
	}
	a, b := values[int(index)], values[int(math.Ceil(index))]
	return a + (b-a)*(index-math.Floor(index))
}

// Stat is the mean and sample standard deviation of N values. The SD of one
// value is NaN, and so is the mean of none.
type Stat struct {
	Mean, SD float64
	N        int
}

// StatOf returns the Stat of those values that are not NaN.
func StatOf(values []float64) Stat { return statOf(known(values)) }

func statOf(values []float64) Stat {
	s := Stat{math.NaN(), math.NaN(), len(values)}
	switch {
	case s.N == 1:
		s.Mean = values[0]
	case s.N > 1:
		s.Mean, s.SD = stat.MeanStdDev(values, nil)
	}
	return s
}

func (s Stat) format(decimals int) string {
	if s.N == 0 {
		return "–"
	}
	text := strconv.FormatFloat(s.Mean, 'f', decimals, 64)
	if !math.IsNaN(s.SD) {
		text += " ± " + strconv.FormatFloat(s.SD, 'f', decimals, 64)
	}
	return text
}

// Spread is a Stat at every percent of the cycle. With N zero there is none.
type Spread struct {
	Mean, SD Curve
	N        int
}

// Average returns the spread of the curves that have no gap. One with a gap is
// left out whole, since the mean would jump where it drops out.
func Average(curves []Curve) Spread {
	var whole []*Curve
	for i := range curves {
		if !slices.ContainsFunc(curves[i][:], math.IsNaN) {
			whole = append(whole, &curves[i])
		}
	}
	spread, column := Spread{N: len(whole)}, make([]float64, len(whole))
	for i := range Points {
		for k, c := range whole {
			column[k] = c[i]
		}
		s := statOf(column)
		spread.Mean[i], spread.SD[i] = s.Mean, s.SD
	}
	return spread
}

// pool gathers cycles, to be averaged quantity by quantity.
type pool struct {
	cycles     int
	quantities []*curve.Quantity
	curves     map[*curve.Quantity][]Curve
	parameters [AllParameters][]float64
}

func (p *pool) add(c Cycle, curves curve.Set) {
	if c.LeftOut != "" {
		return
	}
	if p.cycles++; p.curves == nil {
		p.curves = map[*curve.Quantity][]Curve{}
	}
	for _, whole := range curves {
		if q := whole.Quantity; whole.Side == c.Side && c.Enters(q) {
			if p.curves[q] == nil {
				p.quantities = append(p.quantities, q)
			}
			p.curves[q] = append(p.curves[q], c.Of(whole))
		}
	}
	for i, value := range c.Parameters {
		p.parameters[i] = append(p.parameters[i], value)
	}
}
