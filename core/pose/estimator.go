// Package pose estimates where each segment is in each frame. It holds the
// Estimator interface and the estimators that treat one segment at a time.
//
// Lengths are millimetres and angles radians; a pose that is not known is a gap.
package pose

import (
	"cmp"
	"context"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
)

// Estimator finds the anatomical frame of every segment of a rig.
type Estimator interface {
	// Name is the word that selects it: "svd", "go-sss".
	Name() string
	// Description is one sentence on the method and its source.
	Description() string
	// Estimate fails only if it is cancelled or can treat no segment at all;
	// a segment that it cannot treat says why in its Track.
	Estimate(ctx context.Context, rig *model.Rig) (*Estimate, error)
}

// Traits are what callers need to know of an estimator besides its answer. An
// estimator states its own with a method Traits() Traits.
type Traits struct {
	Direct bool // its poses are Segment.Direct, the marker set's own construction
	Global bool // it fits all segments at once, under models of the joints

	Title  string // in plain words, for a list of estimators; its Name if it states none
	Family Family
}

// TraitsOf returns an estimator's traits; those of a plain per-segment fit if it states none.
func TraitsOf(e Estimator) Traits {
	var t Traits
	if stated, ok := e.(interface{ Traits() Traits }); ok {
		t = stated.Traits()
	}
	switch {
	case t.Direct:
		t.Family = Construction
	case t.Global:
		t.Family = JointModels
	}
	t.Title, t.Family = cmp.Or(t.Title, e.Name()), cmp.Or(t.Family, SegmentFits)
	return t
}

// Estimate is an estimator's answer. It is not changed once made.
type Estimate struct {
	Tracks []Track  // in the order of Rig.Segments
	Notes  []string // sentences that the user should see beside the curves
	// RankedNotes are the same with their weights. An estimator may set Notes
	// alone; they then count as worth knowing.
	RankedNotes []note.Note
	// DoubleCalibrated says, by trial.Side.Index, that the reference shapes of
	// thigh and shank followed knee flexion.
	DoubleCalibrated [2]bool
	// Standings say how far the markers determine each angle.
	Standings Standings

	softened [2]softened // by SoftKnee
}

// Tell adds notes to both Notes and RankedNotes, while the estimate is being made.
func (e *Estimate) Tell(notes ...note.Note) {
	e.Notes, e.RankedNotes = append(e.Notes, note.Sentences(notes)...), append(e.RankedNotes, notes...)
}

// Track is the movement of one segment.
type Track struct {
	Poses []geom.Pose // per frame; nil if Err is set
	// RMS is the distance in mm between the points that the estimator used and
	// their fitted places, per frame, over the visible ones only; NaN for a gap.
	RMS []float64
	// Err says why the estimator cannot work on this segment.
	Err error
	// Failures lists the frames that had the markers but no trustworthy
	// answer. Their poses are gaps.
	Failures []Failure
	// Displacement is that of the segment's proximal joint per frame, where
	// the estimator models joints; otherwise nil.
	Displacement []Displacement
}

// Failure marks one frame of a track.
type Failure struct {
	Frame  int    // index
	Reason string // a phrase: "did not converge"
}

// Displacement is the distal bone's origin relative to the proximal bone's,
// along the joint's axes (Wu 2002), in mm.
type Displacement struct{ Lateral, Anterior, Proximal float64 }

// Poses returns the poses per segment, as Rig.Angles takes them.
func (e *Estimate) Poses() [][]geom.Pose {
	return each(e.Tracks, func(t Track) []geom.Pose { return t.Poses })
}
