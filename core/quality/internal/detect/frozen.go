package detect

import (
	"math"
	"slices"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	heldStep    = 0.02 // mm a frame; a repeated sample differs by less, whatever its rounding
	leastTravel = 5    // mm within stopTime; a marker that goes less far may only be flickering
	stopTime    = 0.04 // s over which the speed beside a stop is taken
	abruptShare = 0.75 // of that speed; a steady acceleration gives at most a half
	leftBehind  = 100  // mm by which no distance across a joint changes
)

// frozen blanks and returns the frames in which the whole body, a leg or a
// segment repeats the frame before. A body that really stops slows down first
// and gathers speed after, so only a stillness with an abrupt end is a fault.
func (b *body) frozen() (faults []Fault) {
	all := make([]int, b.markers)
	for m := range all {
		all[m] = m
	}
	groups := [][]int{all}
	for _, l := range b.legs {
		groups = append(groups, slices.Concat(l.thigh, l.shank, l.foot))
	}
	for _, group := range append(groups, b.members...) {
		for _, span := range trial.Spans(b.frames, func(f int) bool { return f > 0 && b.repeats(group, f) }) {
			if !slices.ContainsFunc(b.members, func(segment []int) bool {
				return !slices.ContainsFunc(segment, func(m int) bool { return !slices.Contains(group, m) }) && b.stopsDead(segment, span)
			}) {
				continue
			}
			if span.First == 1 { // the first frame is as likely a copy as the last
				span.First = 0
			}
			fault := Fault{Kind: Frozen, Span: span}
			for _, m := range group {
				b.blank(m, span)
				if len(group) < b.markers {
					fault.Segment, fault.Markers = b.points[group[0]].segment.Name, append(fault.Markers, b.points[m].label)
				}
			}
			faults = append(faults, fault)
		}
	}
	return faults
}

// repeats reports whether all that are seen of some markers, and at least two,
// are where they were in the frame before.
func (b *body) repeats(markers []int, f int) bool {
	held := 0
	for _, m := range markers {
		step := geom.Distance(b.points[m].pos[f-1], b.points[m].pos[f])
		if step > heldStep {
			return false
		}
		if !math.IsNaN(step) {
			held++
		}
	}
	return held >= 2
}

// stopsDead reports whether a still segment leaves its rest abruptly, or comes to
// it so (as only a foot may), or is left behind by the next segment's markers.
func (b *body) stopsDead(markers []int, still trial.Span) bool {
	for _, m := range markers {
		for _, w := range b.points[m].witnesses {
			stretch := func(f int) float64 { return math.Abs(b.read(w, f) - b.read(w, still.First)) }
			if w.points[1] < b.markers && series.Quantile(sample(still, 16, stretch), 0.75) > leftBehind {
				return true
			}
		}
	}
	return b.abrupt(markers, still.Last, 1) || b.abrupt(markers, still.First-1, -1) && b.points[markers[0]].segment.Part != model.Foot
}

// abrupt reports whether most of some markers move, and half at full speed, in
// their first step from a frame, forwards or backwards in time.
func (b *body) abrupt(markers []int, from, direction int) bool {
	seen, moving, fast := 0, 0, 0
	for _, m := range markers {
		pos := b.points[m].pos
		var first, sum, n, travel float64
		for f := from + direction; f >= 0 && f < b.frames && n < float64(max(2, b.lasting(stopTime))); f += direction {
			step := geom.Distance(pos[f-direction], pos[f])
			if math.IsNaN(step) {
				break
			}
			if n == 0 {
				first = step
			}
			sum, n, travel = sum+step, n+1, geom.Distance(pos[from], pos[f])
		}
		if n > 0 {
			seen++
		}
		if first > heldStep {
			moving++
		}
		if travel > leastTravel && first > abruptShare*sum/n {
			fast++
		}
	}
	return 2*moving > seen && 2*fast >= seen
}
