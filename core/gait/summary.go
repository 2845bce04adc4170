package gait

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

// Points is the number of values in a Curve.
const Points = 101

// Curve holds a value for each whole percent of the cycle, 0 to 100.
type Curve [Points]float64

// Normalise resamples a curve given per frame onto the cycle, linearly. A gap
// stays a gap.
func (c Cycle) Normalise(frames []float64) Curve { return resample(frames, c.Start, c.End) }

// Angle returns an angle of the cycle's side over the cycle, less any whole
// turns that the subject made earlier in the trial.
func (c Cycle) Angle(angles *model.Angles, a model.Angle) Curve {
	curve := c.Normalise(angles.Of(c.Side, a))
	level := series.Mean(Points, func(i int) float64 { return curve[i] })
	if turns := level - geom.Wrap(level); math.Abs(turns) > math.Pi {
		for i := range curve {
			curve[i] -= turns
		}
	}
	return curve
}

func resample(values []float64, from, to float64) (curve Curve) {
	for i := range curve {
		curve[i] = sample(values, min(from+(to-from)*float64(i)/(Points-1), to))
	}
	return curve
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
		for k, curve := range whole {
			column[k] = curve[i]
		}
		s := statOf(column)
		spread.Mean[i], spread.SD[i] = s.Mean, s.SD
	}
	return spread
}

// Profile is the average of some cycles.
type Profile struct {
	Cycles     int
	Angles     [model.AllAngles]Spread
	Parameters [AllParameters]Stat
}

// Summary holds a trial's profile of each side, by trial.Side.Index.
type Summary [2]Profile

// Summarise averages the cycles that count.
func (w Walk) Summarise(angles *model.Angles) *Summary {
	var s Summary
	for _, side := range trial.Sides {
		var p pool
		for _, c := range w.Side(side) {
			p.add(c, angles)
		}
		s[side.Index()] = p.profile()
	}
	return &s
}

// pool gathers the cycles of a profile.
type pool struct {
	cycles     int
	curves     [model.AllAngles][]Curve
	parameters [AllParameters][]float64
}

func (p *pool) add(c Cycle, angles *model.Angles) {
	if c.LeftOut != "" {
		return
	}
	p.cycles++
	for a := range model.AllAngles {
		if c.Counts(a) {
			p.curves[a] = append(p.curves[a], c.Angle(angles, a))
		}
	}
	for i, value := range c.Parameters {
		p.parameters[i] = append(p.parameters[i], value)
	}
}

func (p *pool) profile() Profile {
	out := Profile{Cycles: p.cycles}
	for a, curves := range p.curves {
		out.Angles[a] = Average(curves)
	}
	for i, values := range p.parameters {
		out.Parameters[i] = statOf(known(values))
	}
	return out
}
