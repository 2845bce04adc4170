package gait

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	leastStep   = 50  // mm of reach: more than the sway of standing
	stepShare   = 0.3 // of the trial's range of reach
	edgeDrop    = 10  // mm
	leastSwing  = 25  // mm that the foot itself must travel
	swingWindow = 0.4 // s
	sameEvent   = 0.2 // s: two events of one kind and side this close are one
)

// Detect finds foot strikes and foot offs from the markers. The coordinate
// method of Zeni, Richards and Higginson (2008) finds each step: the heel
// farthest ahead of the sacrum, the toe farthest behind it. The foot's own
// speed and acceleration then time it, between frames; but not on a treadmill,
// where that gave worse stance times. start is the time of the first
// frame. Without a pelvis, the smoothed path of the knees stands in for
// the sacrum. The events are in time order and marked trial.Detected. Standing,
// squatting and swinging one leg give none.
func Detect(rig *model.Rig, start float64) []trial.Event { return detect(rig, start, false) }

func detect(rig *model.Rig, start float64, refineOnBelt bool) []trial.Event {
	b := newBody(rig)
	var events []trial.Event
	for _, side := range trial.Sides {
		strikes, planted := b.extremes(heelOf(rig, side), 1)
		if planted {
			return nil
		}
		offs, _ := b.extremes(rig.Legs[side.Index()].Toe, -1)
		if len(strikes)+len(offs) == 0 {
			continue
		}
		foot := newFootfall(b, rig, side)
		add := func(kind trial.EventKind, label string, frames []int, refine func(int, r3.Vec) float64) {
			for _, f := range frames {
				index, belt := float64(f), foot.beltAt(f)
				if refineOnBelt || belt == (r3.Vec{}) {
					index = refine(f, belt)
				}
				events = append(events, trial.Event{Kind: kind, Side: side, Label: label, Time: start + index/rig.Rate, Origin: trial.Detected})
			}
		}
		add(trial.FootStrike, "Foot Strike", strikes, foot.strike)
		add(trial.FootOff, "Foot Off", offs, foot.off)
	}
	return inTimeOrder(events)
}

// extremes returns the frames where a point of the foot is farthest ahead
// (sign 1) or behind (−1), and whether it stays in one place all through.
func (b *body) extremes(point []r3.Vec, sign float64) (frames []int, planted bool) {
	reach := b.reach(point)
	if len(known(reach)) < 3 {
		return nil, false
	}
	frames = slices.DeleteFunc(peaks(reach, sign, stepDrop(reach), edgeDrop), func(f int) bool {
		return !b.swings(point, f, -int(sign))
	})
	return frames, len(frames) == 0 && staysPut(point)
}

// stepDrop returns the change of reach that counts as a step.
func stepDrop(reach []float64) float64 { return max(leastStep, stepShare*extent(reach)) }

// extent returns the range of the middle 90% of the known values.
func extent(values []float64) float64 {
	v := known(values)
	if len(v) == 0 {
		return 0
	}
	return series.Ranked(v, len(v)-1-len(v)/20) - series.Ranked(v, len(v)/20)
}

// staysPut reports whether a point is seen in most frames, and in one place.
func staysPut(point []r3.Vec) bool {
	x, y := make([]float64, len(point)), make([]float64, len(point))
	for f, p := range point {
		x[f], y[f] = p.X, p.Y
	}
	return len(known(x)) > len(x)*3/4 && math.Hypot(extent(x), extent(y)) < leastStep
}

// swings reports whether the point moves forward just before (way −1) or after
// (+1) a frame. In a squat the reach changes but the foot does not move.
func (b *body) swings(point []r3.Vec, frame, way int) bool {
	for k := 1; k <= int(swingWindow*b.rate); k++ {
		f := frame + way*k
		if f < 0 || f >= len(point) {
			break
		}
		if float64(way)*r3.Dot(r3.Sub(point[f], point[frame]), b.forward[frame]) >= leastSwing {
			return true
		}
	}
	return false
}

// Events is EventsWith for a trial without force plates.
func Events(rig *model.Rig, start float64, stored []trial.Event) []trial.Event {
	return EventsWith(rig, start, stored, nil)
}

// EventsWith returns the events to use for a trial, in time order: all the
// stored ones, then those of force plates that are not stored, then detected
// ones for every other step. A stored event without a side takes that of the
// detected event beside it.
func EventsWith(rig *model.Rig, start float64, stored, plates []trial.Event) []trial.Event {
	detected := Detect(rig, start)
	return merge(merge(withSides(stored, detected), plates), detected)
}

func withSides(events, detected []trial.Event) []trial.Event {
	events = slices.Clone(events)
	for i, e := range events {
		if e.Side != trial.NoSide {
			continue
		}
		near := slices.Clone(between(detected, e.Time-sameEvent, e.Time+sameEvent))
		if near = slices.DeleteFunc(near, func(o trial.Event) bool { return o.Kind != e.Kind }); len(near) == 1 {
			events[i].Side = near[0].Side
		}
	}
	return events
}

// merge returns every existing event, and each added one that is not within the
// shortest stride of an existing event of its kind and side, in time order.
func merge(existing, added []trial.Event) []trial.Event {
	existing = inTimeOrder(slices.Clone(existing))
	out := slices.Clone(existing)
	for _, e := range added {
		if !slices.ContainsFunc(between(existing, e.Time-shortestStride, e.Time+shortestStride), func(o trial.Event) bool {
			return o.Kind == e.Kind && o.Side == e.Side
		}) {
			out = append(out, e)
		}
	}
	return inTimeOrder(out)
}

func inTimeOrder(events []trial.Event) []trial.Event {
	slices.SortStableFunc(events, func(a, b trial.Event) int { return cmp.Compare(a.Time, b.Time) })
	return events
}

// between returns the events of an ordered list from one time up to another.
func between(events []trial.Event, from, to float64) []trial.Event {
	index := func(t float64) int {
		i, _ := slices.BinarySearchFunc(events, t, func(e trial.Event, t float64) int { return cmp.Compare(e.Time, t) })
		return i
	}
	return events[index(from):index(to)]
}
