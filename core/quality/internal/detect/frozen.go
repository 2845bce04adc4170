package detect

import (
	"math"
	"slices"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// frozenFrames finds the frames in which the whole body, a leg or a segment
// repeats the frame before. A body that really stops slows down first and
// gathers speed after, so only a stillness with an abrupt end is a fault.
func frozenFrames(b *body) (faults []Fault) {
	segments := list.Map(b.Segments, func(s *model.Segment) []*point { return b.members[s] })
	for _, group := range append([][]*point{b.markers, b.legs[0].markers(), b.legs[1].markers()}, segments...) {
		outside := func(m *point) bool { return !slices.Contains(group, m) }
		for _, span := range trial.Spans(b.Frames, func(f int) bool { return f > 0 && repeats(group, f) }) {
			if !slices.ContainsFunc(segments, func(s []*point) bool {
				return !slices.ContainsFunc(s, outside) && stopsDead(s, span, max(2, b.lasting(stopTime)))
			}) {
				continue
			}
			if span.First == 1 { // the first frame is as likely a copy as the last
				span.First = 0
			}
			fault := Fault{Kind: Frozen, Span: span}
			for _, m := range group {
				b.blank(m, span)
				if len(group) < len(b.markers) {
					fault.Segment, fault.Markers = group[0].segment.Name, append(fault.Markers, m.Label)
				}
			}
			faults = append(faults, fault)
		}
	}
	return faults
}

// repeats reports whether all that are seen of some markers, and at least two,
// are where they were in the frame before.
func repeats(markers []*point, f int) bool {
	held := 0
	for _, m := range markers {
		step := geom.Norm(m.step(f))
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
func stopsDead(markers []*point, still trial.Span, window int) bool {
	for _, m := range markers {
		for _, l := range m.lengths {
			stretch := func(f int) float64 { return math.Abs(l.at(f) - l.at(still.First)) }
			if l.points[1].segment != nil && series.Select(sample(still, fewSamples, stretch), behindShare) > leftBehind {
				return true
			}
		}
	}
	return abrupt(markers, still.Last, 1, window) || abrupt(markers, still.First-1, -1, window) && markers[0].segment.Part != model.Foot
}

// abrupt reports whether most of some markers move in their first step from a
// frame, forwards or backwards in time, and half at their full speed over a window.
func abrupt(markers []*point, from, direction, window int) bool {
	seen, moving, fast := 0, 0, 0
	for _, m := range markers {
		if !m.seen(from) || !m.seen(from+direction) {
			continue
		}
		f, n, path := from, 0, 0.0
		for ; n < window && m.seen(f+direction); f, n = f+direction, n+1 {
			path += geom.Distance(m.Pos[f], m.Pos[f+direction])
		}
		seen++
		step := geom.Distance(m.Pos[from], m.Pos[from+direction])
		if step > heldStep {
			moving++
		}
		if geom.Distance(m.Pos[from], m.Pos[f]) > leastTravel && step > abruptShare*path/float64(n) {
			fast++
		}
	}
	return 2*moving > seen && 2*fast >= seen
}
