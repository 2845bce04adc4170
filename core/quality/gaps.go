package quality

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

const (
	// enteringShare is the least share of the markers that is missing in the
	// first frame of a trial that begins before the subject is in view. It is
	// more than one foot's markers.
	enteringShare = 0.25
	// enteringPause is the longest time, in seconds, from one marker coming into
	// view to the next: about the stance of a foot that waits outside.
	enteringPause = 0.7
)

// Gaps returns a finding for every stretch in which a skin marker of the rig is
// missing. Frames before the subject is in view, and after, are not gaps: see [InView].
func Gaps(rig *model.Rig) []Finding {
	var each []Finding
	var paths [][]r3.Vec
	for _, s := range rig.Segments {
		for _, p := range s.Points {
			if !p.Computed && !slices.ContainsFunc(each, func(f Finding) bool { return f.Markers[0] == p.Label }) {
				each = append(each, Finding{Level: Gap, Kind: Missing, Segment: s.Name, Markers: []string{p.Label}})
				paths = append(paths, p.Pos)
			}
		}
	}
	view := inView(paths, rig.Frames, rig.Rate)
	var findings []Finding
	for m, gap := range each {
		for _, span := range trial.Spans(rig.Frames, func(f int) bool { return geom.IsGap(paths[m][f]) }) {
			if !span.Overlaps(view) {
				continue
			}
			if span.First == 0 {
				span.First = view.First
			}
			if span.Last == rig.Frames-1 {
				span.Last = view.Last
			}
			gap.Span = span
			findings = append(findings, gap)
		}
	}
	return findings
}

// InView returns the frames from when the subject has come into the cameras'
// view until they begin to leave it. Markers do so one after another; one that
// appears long after the rest, or is alone in missing at an end of the trial,
// does not shorten the span. A trial that shows nothing is in view throughout.
func InView(t *trial.Trial) trial.Span {
	var paths [][]r3.Vec
	for _, m := range t.Markers {
		if !m.Virtual {
			paths = append(paths, m.Pos)
		}
	}
	return inView(paths, t.Frames, t.Rate)
}

func inView(paths [][]r3.Vec, frames int, rate float64) trial.Span {
	seen, most := make([]int, frames), 0
	for f := range seen {
		for _, path := range paths {
			if !geom.IsGap(path[f]) {
				seen[f]++
			}
		}
		most = max(most, seen[f])
	}
	halfSeen := trial.Spans(frames, func(f int) bool { return 2*seen[f] > most })
	if len(halfSeen) == 0 {
		return trial.Span{Last: frames - 1}
	}
	middle := trial.Span{First: halfSeen[0].First, Last: halfSeen[len(halfSeen)-1].Last}
	var before, after []int // the frames that each marker misses at either end
	for _, path := range paths {
		runs := trial.Spans(frames, func(f int) bool { return !geom.IsGap(path[f]) })
		length := 0
		for _, run := range runs {
			length += run.Len()
		}
		if 4*length > middle.Len() { // not a stray reflection
			before, after = append(before, runs[0].First), append(after, frames-1-runs[len(runs)-1].Last)
		}
	}
	view := trial.Span{First: entry(before, middle.First, rate), Last: frames - 1 - entry(after, frames-1-middle.Last, rate)}
	if view.Len() < 1 { // never seen whole
		return middle
	}
	return view
}

// entry returns the frame by which the subject has entered, given the frame in
// which each marker is first seen and the first that shows half of them.
func entry(firstSeen []int, half int, rate float64) int {
	late := slices.DeleteFunc(slices.Clone(firstSeen), func(f int) bool { return f == 0 })
	if float64(len(late)) < max(2, enteringShare*float64(len(firstSeen))) {
		return half
	}
	slices.Sort(late)
	entered := half
	for _, f := range late {
		if float64(f-entered) <= enteringPause*rate {
			entered = max(entered, f)
		}
	}
	return entered
}
