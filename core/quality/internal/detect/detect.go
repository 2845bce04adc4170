// Package detect finds swapped, frozen, slipped and spiking skin markers.
//
// It has two kinds of evidence. In time, a marker cannot jump. In space, it
// keeps its lengths to its neighbours, within what soft tissue and the joints
// allow. The checks run from the plainest fault to the faintest, and each undoes
// or blanks what it finds in a working copy, so that no other marker is blamed
// for it. Their tolerances are all in tolerances.go.
//
// The rig's computed joint centres are never read: they may or may not follow
// a fault. Lengths are millimetres.
package detect

import (
	"cmp"
	"slices"

	"solidgait/core/model"
	"solidgait/core/trial"
)

// Kind says what is wrong with the markers of a Fault.
type Kind uint8

// The kinds of fault.
const (
	Swapped   Kind = iota
	Frozen         // without Sizes, and without Markers if all are frozen
	Displaced      // a slip or a spike
	Jumped         // the marker is displaced on one side of Span, and nothing says which
)

// Fault is a run of frames in which markers are not where their labels say.
type Fault struct {
	Kind    Kind
	Segment string   // of the first marker
	Markers []string // one, or for a swap pairs to exchange in order
	Span    trial.Span
	Sizes   []float64 // per frame of Span

	marker int // the index of a displaced marker
}

// Faults returns the faults of the rig's skin markers.
func Faults(rig *model.Rig) []Fault {
	if rig.Frames == 0 || !(rig.Rate > 0) {
		return nil
	}
	b := newBody(rig)
	faults := append(swaps(b), frozenFrames(b)...)
	learnLengths(b)
	findJumps(b)
	faults = append(faults, closedSlips(b)...)
	// The thighs are measured from the hips, so the pelvis is cleared first.
	for _, pelvis := range []bool{true, false} {
		faults = append(faults, openSlips(b, pelvis)...)
		faults = append(faults, drifts(b, pelvis)...)
	}
	return joined(append(faults, movedSinceStatic(b)...))
}

// joined makes one fault of the displacements of a marker that touch in time.
func joined(faults []Fault) (out []Fault) {
	slices.SortStableFunc(faults, func(a, b Fault) int {
		if a.Kind != Displaced || b.Kind != Displaced {
			return cmp.Compare(a.Kind, b.Kind)
		}
		return cmp.Or(a.marker-b.marker, a.Span.First-b.Span.First)
	})
	for _, f := range faults {
		last := len(out) - 1
		if last >= 0 && f.Kind == Displaced && out[last].Kind == Displaced && out[last].marker == f.marker && out[last].Span.Last+1 == f.Span.First {
			out[last].Span.Last, out[last].Sizes = f.Span.Last, append(out[last].Sizes, f.Sizes...)
		} else {
			out = append(out, f)
		}
	}
	return out
}
