// Package detect finds swapped, slipped and spiking skin markers.
//
// It has two kinds of evidence. In time, a marker cannot jump. In space, it
// keeps its place among its neighbours, within what soft tissue and the joints
// allow. Faults are taken from the plainest to the faintest, and each is undone
// or blanked in a working copy so that it cannot cast blame on another marker:
// swaps, then displacements with a jump at both ends, at one end, and at neither.
//
// The rig's computed joint centres are never read: they may or may not follow
// a fault. Lengths are millimetres.
package detect

import (
	"slices"

	"solidgait/core/model"
	"solidgait/core/trial"
)

// Kind says what is wrong with the markers of a Fault.
type Kind uint8

// The kinds of fault.
const (
	Displaced Kind = iota // a slip or a spike
	Swapped
	Frozen // without Sizes, and without Markers if all are frozen
	Jumped // the marker is displaced on one side of Span, and nothing says which
)

// Fault is a run of frames in which markers are not where their labels say.
type Fault struct {
	Kind    Kind
	Segment string   // of the first marker
	Markers []string // one, or for a swap pairs to exchange in order
	Span    trial.Span
	Sizes   []float64 // per frame of Span
}

// Faults returns the faults of the rig's skin markers.
func Faults(rig *model.Rig) []Fault {
	if rig.Frames == 0 || !(rig.Rate > 0) {
		return nil
	}
	b := newBody(rig)
	swaps := b.unswap()
	frozen := b.frozen()
	b.reshape()
	b.placeHips()
	b.callOffsets()
	b.strikePostures()
	b.learn(b.witnesses)
	lone := b.closedSlips(b.jumps())
	// The hips witness for the thighs, so the pelvis is cleared first.
	for _, pelvis := range []bool{true, false} {
		b.refresh()
		b.openSlips(lone, pelvis)
		b.refresh()
		b.drifts(pelvis)
	}
	b.refresh()
	b.misplaced()
	return slices.Concat(swaps, frozen, b.slips(), b.undecided)
}
