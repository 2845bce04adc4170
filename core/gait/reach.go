package gait

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	smoothWindow  = 0.04 // s
	longestBridge = 0.25 // s: the sacrum moves evenly enough to span a gap this long
)

// heelOf returns a side's heel or, where the heel marker was taken off for
// walking, its ankle centre; failing both, nil.
func heelOf(rig *model.Rig, side trial.Side) []r3.Vec {
	heel, shank := rig.Legs[side.Index()].Heel, rig.Find(model.Shank, side)
	if shank < 0 || rig.Segments[shank].Direct == nil || (&trial.Marker{Pos: heel}).Seen() {
		return heel
	}
	ankle := make([]r3.Vec, rig.Frames)
	for f, pose := range rig.Segments[shank].Direct {
		ankle[f] = pose.T
	}
	return ankle
}

// bridged returns the points with straight lines across short gaps.
func bridged(points []r3.Vec, longest int) []r3.Vec {
	out := slices.Clone(points)
	for _, gap := range trial.Spans(len(points), func(f int) bool { return geom.IsGap(points[f]) }) {
		if gap.First == 0 || gap.Last == len(points)-1 || gap.Len() > longest {
			continue
		}
		from, step := points[gap.First-1], r3.Sub(points[gap.Last+1], points[gap.First-1])
		for k := range gap.Len() {
			out[gap.First+k] = geom.Along(from, float64(k+1)/float64(gap.Len()+1), step)
		}
	}
	return out
}

// reach returns how far a point is ahead of the sacrum per frame, rid of
// spikes and lightly smoothed, or nil if either is unknown.
func (b *body) reach(point []r3.Vec) []float64 {
	if b == nil || point == nil {
		return nil
	}
	point = bridged(point, int(smoothWindow*b.rate))
	raw := make([]float64, len(point))
	for f, p := range point {
		raw[f] = r3.Dot(r3.Sub(p, b.sacrum[f]), b.forward[f])
	}
	half := max(1, int(math.Round(smoothWindow*b.rate/2)))
	return sliding(sliding(raw, half, median), half, mean)
}

// sliding applies a statistic to centred windows, which shrink at gaps and ends.
func sliding(values []float64, half int, statistic func([]float64) float64) []float64 {
	out, window := slices.Clone(values), make([]float64, 0, 2*half+1)
	for _, run := range seen(values) {
		for f := run.First; f <= run.Last; f++ {
			h := min(half, f-run.First, run.Last-f)
			out[f] = statistic(append(window[:0], values[f-h:f+h+1]...))
		}
	}
	return out
}

func seen(values []float64) []trial.Span {
	return trial.Spans(len(values), func(f int) bool { return !math.IsNaN(values[f]) })
}

// known returns a copy of values without the NaNs.
func known(values []float64) []float64 { return slices.DeleteFunc(slices.Clone(values), math.IsNaN) }

// median reorders values. The median of none is NaN.
func median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	return (series.Ranked(values, len(values)/2) + series.Ranked(values, (len(values)-1)/2)) / 2
}

func mean(values []float64) float64 { return floats.Sum(values) / float64(len(values)) }

// peaks returns the maxima of sign·values that stand at least drop above the
// troughs between them. Beside a gap or an end, where the trough may be out of
// sight, edgeDrop is enough.
func peaks(values []float64, sign, drop, edgeDrop float64) []int {
	var found []int
	for _, run := range seen(values) {
		at := func(f int) float64 { return sign * values[f] }
		top, low, rising := run.First, at(run.First), true
		before := low // the lowest value on the way to top
		for f := run.First; f <= run.Last; f++ {
			low = min(low, at(f))
			switch {
			case rising && at(f) > at(top), !rising && at(f) > low+drop:
				top, before, rising = f, low, true
			case rising && at(f) < at(top)-drop:
				if at(top)-before >= edgeDrop {
					found = append(found, top)
				}
				low, rising = at(f), false
			}
		}
		if rising && at(top)-before >= drop && at(top)-at(run.Last) >= edgeDrop {
			found = append(found, top)
		}
	}
	return found
}
