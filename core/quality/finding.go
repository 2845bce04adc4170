package quality

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// Finding is one thing wrong over a run of frames.
type Finding struct {
	Level Level
	Kind  Kind
	// Segment is the name of the segment that the first marker belongs to. It
	// may be empty where there are no Markers.
	Segment string
	// Markers are the labels concerned: one, or for a swap one or more pairs
	// (A, B, then C, D). A note or frozen frames may have any number; with
	// none and no Segment, the finding concerns every marker.
	Markers []string
	Span    trial.Span
	// Size is the greatest distance, in mm, of a marker from where it should
	// be. It is zero for a gap, a note or frozen frames.
	Size float64
	// Sizes is that distance for each frame of Span; nil for a gap, a note or frozen frames.
	Sizes []float64
	Text  string // the words of a note
}

// SizeAt returns the size at a frame index, or NaN where there is none.
func (f Finding) SizeAt(index int) float64 {
	if i := index - f.Span.First; i >= 0 && i < len(f.Sizes) {
		return f.Sizes[i]
	}
	return math.NaN()
}

// ID identifies the finding across runs, for keeping a user's verdict:
// "swap:LHEE+LANK:211-222", with frame indices.
func (f Finding) ID() string {
	id := fmt.Sprintf("%s:%s:%d-%d", f.Kind, strings.Join(f.Markers, "+"), f.Span.First, f.Span.Last)
	if f.Kind == Deformation { // a marker may serve several segments
		id += ":" + f.Segment
	}
	return id
}

// Sentence describes the finding: "LHEE and LANK swapped, frames 212-223".
// The file's own number for index 0 is firstFrame.
func (f Finding) Sentence(firstFrame int) string {
	what := prose.List(f.Markers)
	switch f.Kind {
	case Deformation:
		what += fmt.Sprintf(" up to %.0f mm from its solid position", f.Size)
	case Swap:
		what = pairs(f.Markers) + " swapped"
	case Slip:
		what += fmt.Sprintf(" slipped by %.0f mm", f.Size)
	case Spike:
		what += fmt.Sprintf(" spikes by %.0f mm", f.Size)
	case Frozen:
		what = cmp.Or(what, "All markers") + " frozen"
	case Jump:
		return fmt.Sprintf("%s jumps by %.0f mm, %s; unclear if wrong before or after", what, f.Size, prose.Frames(firstFrame, f.Span))
	case Missing:
		what += " missing"
	default:
		if what != "" {
			what += ": "
		}
		what += cmp.Or(f.Text, "Note")
	}
	return what + ", " + prose.Frames(firstFrame, f.Span)
}

func pairs(labels []string) string {
	var each []string
	for pair := range slices.Chunk(labels, 2) {
		each = append(each, prose.List(pair))
	}
	return strings.Join(each, ", ")
}

// Sort orders findings by severity: faults, gaps, then deformation; within a
// level the larger first, then the longer, then the earlier.
func Sort(findings []Finding) {
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(
			cmp.Compare(b.Level, a.Level),
			cmp.Compare(b.Size, a.Size),
			cmp.Compare(b.Span.Len(), a.Span.Len()),
			cmp.Compare(a.Span.First, b.Span.First),
		)
	})
}
