package quality

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"solidgait/core/model"
	"solidgait/core/trial"
)

// A distance departs from the pattern if it passes departingFactor times what is
// usual at that moment of the stride, plus departingMargin. The factor allows
// for strides that differ, and the margin (mm) for the cameras' noise. Both are
// judgements, not measurements.
const departingFactor, departingMargin = 1.5, 2.0

// Sifting says how to turn distances into findings.
type Sifting struct {
	Threshold float64   // mm
	Faults    []Finding // silence the deformation that they cause; other levels are ignored
	Smear     int       // frames by which a filter spreads a fault either way
	Strides   []Stride  // each side's in time order; without any, nothing recurs
	// Apart, if set, picks stretches that stay findings of their own though they recur.
	Apart func(Finding) bool
}

// Sift is Findings made few. It leaves out what a fault explains, and gathers
// the stretches that return with each stride into one finding per segment.
// What departs from that pattern stays a finding per marker and stretch.
func (all Deformations) Sift(rig *model.Rig, s Sifting) []Finding {
	var findings []Finding
	for i := range all {
		d := &all[i]
		if !(d.Max > s.Threshold) {
			continue
		}
		clock := newStrideClock(s.Strides, d.Segment.Side, rig.Frames)
		spoilt := spoiltPoints(rig, d.Segment, s.Faults, s.Smear)
		var parts []Finding
		for j := range d.Distance {
			distance := slices.Clone(d.Distance[j])
			for f := range distance {
				if spoilt.explains(d.Segment, j, f) {
					distance[f] = math.NaN()
				}
			}
			recurring, departing := splitStretches(distance, s.Threshold, clock)
			for _, span := range departing {
				findings = append(findings, d.finding(j, span))
			}
			for _, span := range recurring {
				if part := d.finding(j, span); s.Apart != nil && s.Apart(part) {
					findings = append(findings, part)
				} else {
					parts = append(parts, part)
				}
			}
		}
		if parts != nil {
			findings = append(findings, d.gather(parts, clock))
		}
	}
	return findings
}

// splitStretches divides the frames over the threshold into those that other
// strides repeat and those that depart from them. A departure takes with it the
// neighbouring frames that are not usually over the threshold.
func splitStretches(distance []float64, threshold float64, clock *strideClock) (recurring, departing []trial.Span) {
	over := trial.Spans(len(distance), func(f int) bool { return distance[f] > threshold })
	if clock == nil || len(over) == 0 {
		return nil, over
	}
	usual := clock.usual(distance)
	departs := make([]bool, len(distance))
	for _, span := range over {
		compared := false
		for f := span.First; f <= span.Last; f++ {
			compared = compared || !math.IsNaN(usual(f))
			departs[f] = distance[f] > departingFactor*usual(f)+departingMargin
		}
		for f := span.First; f <= span.Last; f++ {
			departs[f] = departs[f] || !compared || f > span.First && departs[f-1] && !(usual(f) > threshold)
		}
		for f := span.Last - 1; f >= span.First; f-- {
			departs[f] = departs[f] || departs[f+1] && !(usual(f) > threshold)
		}
	}
	return trial.Spans(len(distance), func(f int) bool { return distance[f] > threshold && !departs[f] }),
		trial.Spans(len(distance), func(f int) bool { return departs[f] })
}

// gather makes one finding of a segment's recurring stretches.
func (d *SegmentDeformation) gather(parts []Finding, clock *strideClock) Finding {
	Sort(parts)
	whole := Finding{Level: Deformed, Kind: Deformation, Segment: d.Segment.Name, Span: parts[0].Span, Size: parts[0].Size, Parts: parts}
	for _, part := range parts {
		whole.Span = trial.Span{First: min(whole.Span.First, part.Span.First), Last: max(whole.Span.Last, part.Span.Last)}
		if !slices.Contains(whole.Markers, part.Markers[0]) {
			whole.Markers = append(whole.Markers, part.Markers[0])
		}
	}
	whole.Sizes = slices.Repeat([]float64{math.NaN()}, whole.Span.Len())
	for _, part := range parts {
		sizes := whole.Sizes[part.Span.First-whole.Span.First:]
		for i, size := range part.Sizes {
			if !(sizes[i] >= size) {
				sizes[i] = size
			}
		}
	}
	name, side := d.Segment.Title(), ""
	if d.Segment.Side != clock.side {
		side = clock.side.String() + " "
	}
	if _, part, sided := strings.Cut(name, " "); sided && d.Segment.Side != trial.NoSide && d.Segment.Part != model.Free {
		name = [...]string{"Left ", "Right "}[d.Segment.Side.Index()] + part
	}
	whole.Text = fmt.Sprintf("%s: up to %.0f mm, %s", name, whole.Size, fmt.Sprintf(clock.moment(whole.Peak()), side))
	return whole
}
