package study

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// FaultKind is what a camera or a labeller did.
type FaultKind uint8

// The kinds of planted fault.
const (
	Swap  FaultKind = iota // two markers exchange labels
	Slip                   // a marker is displaced for a while
	Spike                  // a marker is displaced for one frame
	Gap                    // a marker is not seen
)

// String returns "swap", "slip", "spike" or "gap".
func (k FaultKind) String() string { return [...]string{"swap", "slip", "spike", "gap"}[k] }

// Fault is a fault planted in a simulated walk.
type Fault struct {
	Kind   FaultKind
	Marker string
	Other  string     // the second marker of a swap
	Span   trial.Span // frame indices
	Offset r3.Vec     // of a slip or spike, in the laboratory, mm
}

func (f Fault) plant(t *trial.Trial) error {
	marker, other := t.Marker(f.Marker), t.Marker(f.Other)
	switch {
	case f.Kind > Gap:
		return fmt.Errorf("there is no fault of kind %d", f.Kind)
	case marker == nil:
		return fmt.Errorf("the %s is on %q, which is not a simulated marker", f.Kind, f.Marker)
	case f.Kind == Swap && other == nil:
		return fmt.Errorf("the swap is with %q, which is not a simulated marker", f.Other)
	case f.Span.First < 0 || f.Span.Last >= t.Frames || f.Span.Len() < 1:
		return fmt.Errorf("the %s at indices %d to %d is not within the %d frames", f.Kind, f.Span.First, f.Span.Last, t.Frames)
	}
	for i := f.Span.First; i <= f.Span.Last; i++ {
		switch f.Kind {
		case Swap:
			marker.Pos[i], other.Pos[i] = other.Pos[i], marker.Pos[i]
		case Gap:
			marker.Pos[i] = geom.Gap()
		default:
			marker.Pos[i] = r3.Add(marker.Pos[i], f.Offset)
		}
	}
	return nil
}
