package model

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// Rig is a calibrated model laid over one trial: all that an estimator needs,
// whatever the marker set. It is not changed once built.
type Rig struct {
	Frames int
	Rate   float64

	// Segments run pelvis, left thigh, shank, foot, then the right leg, less
	// those that the trial lacks. Free clusters keep the user's order.
	Segments []*Segment
	Legs     [2]Leg // by trial.Side.Index

	// Sacrum is the rear point of the pelvis per frame, or nil.
	Sacrum []r3.Vec
	// Progression has X along the walk and Z up. Pelvis angles and foot
	// progression are measured from it.
	Progression geom.Mat
	// DoubleCalibrated says that Point.Flexed and Leg.KneeFlexion are set.
	DoubleCalibrated bool
}

// Leg holds what joins the segments of one side.
type Leg struct {
	Hip r3.Vec // the hip centre in the pelvis frame
	// Twist turns the shank frame about its Z into the torsioned tibia that
	// carries the ankle axis: −s·TibialTorsion.
	Twist float64
	// KneeFlexion is the knee's flexion in the standing and the flexed static trial.
	KneeFlexion [2]float64
	// StandingKnee is the shank's attitude in the thigh in the static trial, and
	// StandingAnkle the foot's in the shank, as geom.Mat.YXZ gives them; nil without one.
	StandingKnee, StandingAnkle *[3]float64
	// Heel and Toe are the foot's ends per frame, for gait events; nil if unknown.
	Heel, Toe []r3.Vec

	twists []float64 // Twist as Vicon's virtual markers give it, frame by frame
}

// Part is the kind of a segment.
type Part uint8

// The parts, from proximal to distal.
const (
	Pelvis Part = iota
	Thigh
	Shank
	Foot
	Free // a cluster with no anatomy
)

// String returns the part's name in lower case.
func (p Part) String() string { return [...]string{"pelvis", "thigh", "shank", "foot", "cluster"}[p] }

// Segment is a body segment with its tracking points.
//
// Its anatomical frame follows Plug-in Gait's axes for every marker set. Y
// points to the subject's left on both sides.
//
//	part    origin           X         Z
//	pelvis  mid-ASIS         forward   up
//	thigh   knee centre      forward   to the hip centre
//	shank   ankle centre     forward   to the knee centre (the untorsioned tibia)
//	foot    toe              up        from toe to heel
//
// With all angles zero the thigh and shank frames are parallel to the pelvis
// frame, and the foot frame is shank·Rz(Twist)·Ry(−90°).
type Segment struct {
	Name string // "pelvis", "l_thigh", or a free cluster's own
	Part Part
	Side trial.Side

	// Points are the skin markers in the marker set's order, followed by the
	// proximal joint centre where they are fewer than three or nearly on a
	// line, or the set asks for it.
	Points []Point
	// Calibrated says that the points' reference shape comes from a static
	// trial, and not from the trial itself.
	Calibrated bool
	// Direct is the frame by the marker set's own construction, per frame.
	Direct []geom.Pose

	// Proximal is the proximal joint centre in the segment's frame; the distal
	// one of thigh and shank is the origin. For the pelvis it is the sacrum,
	// and for a free cluster the centroid.
	Proximal r3.Vec
	// Width is the distance between the ASIS, or across the knee (thigh), the
	// ankle (shank) or the forefoot, in mm. It is for drawing.
	Width float64
	// ISB says that the set reports this frame with X forward, Y proximal and
	// Z to the right; see Reported.
	ISB bool

	twist float64 // an ISB shank is reported as the torsioned tibia
}

// Point is one tracking point of a segment.
type Point struct {
	Label    string   // as the trial has it; for a joint centre "LHJC", "LKJC" or "LAJC"
	Computed bool     // a joint centre, not a skin marker
	Pos      []r3.Vec // per frame, NaN for a gap
	Local    r3.Vec   // the rigid reference shape, in the segment's frame; never a gap
	Flexed   r3.Vec   // Local as the flexed static trial gives it

	// Role is what the marker stands for on its Side; empty if it only tracks.
	Role Role
	Side trial.Side
}

// Title returns the segment's name for people: "Pelvis", "L thigh".
func (s *Segment) Title() string {
	switch s.Part {
	case Free:
		return s.Name
	case Pelvis:
		return "Pelvis"
	}
	return s.Side.Letter() + " " + s.Part.String()
}

// Tracks reports whether a marker is among the segment's points.
func (s *Segment) Tracks(label string) bool {
	return slices.ContainsFunc(s.Points, func(p Point) bool { return strings.EqualFold(p.Label, label) })
}

// Reported returns a pose of the segment with the axes that its marker set
// reports and draws: unchanged for Plug-in Gait, renamed for ISB frames.
func (s *Segment) Reported(p geom.Pose) geom.Pose {
	if !s.ISB {
		return p
	}
	p.R = p.R.Mul(geom.Rz(s.twist))
	forward, up := p.R.X, p.R.Z
	if s.Part == Foot {
		forward, up = r3.Scale(-1, p.R.Z), p.R.X
	}
	p.R = geom.Mat{X: forward, Y: up, Z: r3.Scale(-1, p.R.Y)}
	return p
}

// Find returns the index in Segments of a part on a side, or −1. The side of
// the pelvis is ignored.
func (r *Rig) Find(part Part, side trial.Side) int {
	for i, s := range r.Segments {
		if s.Part == part && (part == Pelvis || s.Side == side) {
			return i
		}
	}
	return -1
}

// SegmentName returns the name that tables use for a part on a side.
func SegmentName(part Part, side trial.Side) string {
	if part == Pelvis {
		return part.String()
	}
	return prose.Sided(side, part.String())
}
