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
	Text  string // the words of a note, or of a finding with Parts
	// Parts, unless nil, are the stretches of one segment's soft-tissue movement
	// that returns with each cycle. Span then runs from the first to the last,
	// Sizes is NaN between them, and the marker that moves most comes first.
	Parts []Finding
}

// Recurs reports whether the finding is movement that returns with each cycle.
func (f Finding) Recurs() bool { return len(f.Parts) > 0 }

// Stretches returns the runs of frames that the finding flags: its Parts, or itself.
func (f Finding) Stretches() []Finding {
	if f.Recurs() {
		return f.Parts
	}
	return []Finding{f}
}

// Peak returns the frame index of the greatest size, or the first without sizes.
func (f Finding) Peak() int { return f.Span.First + max(slices.Index(f.Sizes, f.Size), 0) }

// SizeAt returns the size at a frame index, or NaN where there is none.
func (f Finding) SizeAt(index int) float64 {
	if i := index - f.Span.First; i >= 0 && i < len(f.Sizes) {
		return f.Sizes[i]
	}
	return math.NaN()
}

// ID identifies the finding across runs, for keeping a user's verdict:
// "swap:LHEE+LANK:211-222", with frame indices, or "recurring:l_thigh".
func (f Finding) ID() string {
	if f.Recurs() {
		return "recurring:" + f.Segment
	}
	id := fmt.Sprintf("%s:%s:%d-%d", f.Kind, strings.Join(f.Markers, "+"), f.Span.First, f.Span.Last)
	if f.Kind == Deformation { // a marker may serve several segments
		id += ":" + f.Segment
	}
	return id
}

// Sentence describes the finding: "LHEE and LANK swapped, frames 212-223".
// The file's own number for index 0 is firstFrame.
func (f Finding) Sentence(firstFrame int) string {
	if f.Recurs() {
		return f.Text
	}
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

// Sort orders findings by severity: faults, gaps, then deformation, of which
// what recurs comes last; then the larger first, the longer, the earlier.
func Sort(findings []Finding) {
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(
			cmp.Compare(b.Level, a.Level),
			cmp.Compare(min(len(a.Parts), 1), min(len(b.Parts), 1)),
			cmp.Compare(b.Size, a.Size),
			cmp.Compare(b.Span.Len(), a.Span.Len()),
			cmp.Compare(a.Span.First, b.Span.First),
		)
	})
}
