package quality

import (
	"math"
	"slices"

	"solidgait/core/trial"
)

// Stride is one gait cycle, from a foot strike to the next.
type Stride struct {
	Side       trial.Side
	Start, End float64 // frame indices
	Stance     float64 // the share before the foot leaves the ground; NaN if unknown
}

const (
	// momentsPerStride is the number of parts that a stride is compared in. A
	// part is set against itself and its two neighbours in the other strides,
	// which allows 5 to 10% of a stride for events that are early or late.
	momentsPerStride = 20
	nearbyStrides    = 5   // either way, that say what is usual
	usualStance      = 0.6 // of a stride, in adult walking
)

// strideClock tells how far each frame is through the strides of one side.
type strideClock struct {
	side   trial.Side
	phase  []float64 // per frame, in strides; it rises, from 0 or more
	stance float64
}

// newStrideClock counts the strides of a side, or else of the other. Before,
// between and after them it runs on at their pace. It is nil without strides.
func newStrideClock(all []Stride, side trial.Side, frames int) *strideClock {
	if len(all) == 0 || frames == 0 {
		return nil
	}
	if !slices.ContainsFunc(all, func(s Stride) bool { return s.Side == side }) {
		side = all[0].Side
	}
	strides := slices.DeleteFunc(slices.Clone(all), func(s Stride) bool { return s.Side != side })
	c := &strideClock{side: side, phase: make([]float64, frames), stance: usualStance}
	if i := slices.IndexFunc(strides, func(s Stride) bool { return s.Stance > 0 && s.Stance < 1 }); i >= 0 {
		c.stance = strides[i].Stance
	}
	through := func(s Stride, frame float64) float64 { return (frame - s.Start) / (s.End - s.Start) }
	k, count := 0, math.Ceil(max(-through(strides[0], 0), 0))
	for f := range c.phase {
		for k+1 < len(strides) && float64(f) >= strides[k+1].Start {
			count += math.Ceil(through(strides[k], strides[k+1].Start) - 1e-9)
			k++
		}
		c.phase[f] = count + through(strides[k], float64(f))
	}
	return c
}

// usual returns a function that gives, for a frame, the median over the other
// strides of the greatest value at about that moment; NaN if none shows it.
func (c *strideClock) usual(values []float64) func(frame int) float64 {
	moment := func(frame int) int { return int(c.phase[frame] * momentsPerStride) }
	greatest := slices.Repeat([]float64{math.Inf(-1)}, moment(len(values)-1)+2)
	for f, v := range values {
		if !math.IsNaN(v) {
			greatest[moment(f)] = max(greatest[moment(f)], v)
		}
	}
	usual := make([]float64, len(greatest))
	var others []float64
	for m := range usual {
		others = others[:0]
		for k := -nearbyStrides; k <= nearbyStrides; k++ {
			if at := m + k*momentsPerStride; k != 0 && at >= 0 && at < len(greatest)-1 && !math.IsInf(greatest[at], -1) {
				others = append(others, slices.Max(greatest[max(at-1, 0):at+2]))
			}
		}
		usual[m] = math.NaN()
		if n := len(others); n > 0 {
			slices.Sort(others)
			usual[m] = (others[(n-1)/2] + others[n/2]) / 2
		}
	}
	return func(frame int) float64 { return usual[moment(frame)] }
}

// moment words a frame's place in its stride, with %s before the noun for a
// side. The limits are percentages of a stride whose foot leaves at 60.
func (c *strideClock) moment(frame int) string {
	_, share := math.Modf(c.phase[frame])
	percent := 60 * share / c.stance
	if share > c.stance {
		percent = 60 + 40*(share-c.stance)/(1-c.stance)
	}
	switch {
	case percent < 10 || percent >= 97:
		return "at each %sfoot strike"
	case percent < 45:
		return "in each %sstance"
	case percent < 65:
		return "at each %spush-off"
	case percent < 87:
		return "in each %sswing"
	}
	return "before each %sfoot strike"
}
