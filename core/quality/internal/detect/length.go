package detect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/internal/parallel"
	"solidgait/internal/series"
)

// measure is the way in which a length is read from its points p.
type measure uint8

const (
	distance measure = iota // |p0 − p1|
	across                  // of p0 from the plane through p1 and p2 that holds the direction p3 − p4
	radial                  // of p0 from the line through p1 and p2, within that plane
)

func (m measure) of(p *[5]r3.Vec) float64 {
	arm := r3.Sub(p[0], p[1])
	if m == distance {
		return geom.Norm(arm)
	}
	axis := r3.Sub(p[2], p[1])
	direction := r3.Cross(r3.Sub(p[3], p[4]), axis)
	if m == radial {
		direction = r3.Cross(axis, direction)
	}
	return r3.Dot(arm, direction) / geom.Norm(direction)
}

// length is one that movement hardly changes, but a displaced marker does.
type length struct {
	measure measure
	points  []*point
	floor   float64 // the least tolerance
	static  float64 // its value in the static trial, or NaN
	// usual is the trial's median, NaN if never seen, and tolerance the
	// departure from it that ordinary movement reaches.
	usual, tolerance float64
	// The length varies with the postures of its leg, if any, by slopes, and
	// so by up to swing from the usual.
	postures []posture
	slopes   [terms]float64
	swing    float64
}

// at returns the length in a frame.
func (l *length) at(f int) float64 {
	if l.measure == distance {
		return l.points[0].distance(l.points[1], f)
	}
	return l.moved(f, nil, r3.Vec{})
}

// moved is at with one marker moved.
func (l *length) moved(f int, marker *point, by r3.Vec) float64 {
	var p [5]r3.Vec
	for i, m := range l.points {
		p[i] = m.Pos[f]
		if m == marker {
			p[i] = r3.Add(p[i], by)
		}
	}
	return l.measure.of(&p)
}

// expected returns the length for a frame's posture.
func (l *length) expected(f int) float64 {
	value := l.usual
	if l.postures != nil {
		for i, term := range &l.postures[f].terms {
			value += term * l.slopes[i]
		}
	}
	return value
}

// allowed returns the tolerance for a frame's posture.
func (l *length) allowed(f int) float64 {
	if l.postures == nil {
		return l.tolerance
	}
	if !l.postures[f].known {
		return math.Hypot(blindWidening*l.tolerance, blindSwing*l.swing)
	}
	return l.tolerance * l.postures[f].slack
}

// strainOf returns a value's departure from the expected in a frame, in tolerances.
func (l *length) strainOf(value float64, f int) float64 {
	return (value - l.expected(f)) / l.allowed(f)
}

func (l *length) strain(f int) float64 { return l.strainOf(l.at(f), f) }

// learn shares the lengths out among the cores.
func learn(lengths []*length, total int) {
	const each = 12 // lengths: enough to pay for waking a core
	shares := slices.Collect(slices.Chunk(lengths, each))
	parallel.Each(len(shares), func(i int) { learnInTurn(shares[i], total) })
}

// learnInTurn sets what is usual from the trial itself. The spread may widen a
// tolerance only so far, since a long fault widens the spread too.
func learnInTurn(lengths []*length, total int) {
	n := min(total, max(leastLearnt, total/manySamples))
	frames, values, scratch := make([]int, 0, n), make([]float64, 0, n), make([]float64, 0, n)
	for _, l := range lengths {
		frames, values = frames[:0], values[:0]
		for i := range n {
			f := (2*i + 1) * total / (2 * n)
			if value := l.at(f); !math.IsNaN(value) {
				frames, values = append(frames, f), append(values, value)
			}
		}
		scratch = append(scratch[:0], values...)
		l.usual, l.swing = series.Select(scratch, 0.5), 0
		middle := l.usual
		if l.postures != nil {
			l.regress(frames, values)
			for i, f := range frames {
				expected := l.expected(f)
				l.swing, scratch[i] = max(l.swing, math.Abs(expected-l.usual)), values[i]-expected
			}
			middle = series.Select(scratch, 0.5)
		}
		spread := 2 * min(series.Select(scratch, 1-spreadTail)-middle, middle-series.Select(scratch, spreadTail))
		l.tolerance = min(max(l.floor, spread), widestSpread*l.floor)
	}
}
