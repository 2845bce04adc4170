package quality

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/model"
)

// suggestedSpline is the longest stretch, in seconds, for which a spline is suggested.
const suggestedSpline = 0.1

// Suggest returns the repair that the finding calls for: a swap is undone; a
// gap, spike or slip is filled from the segment's other skin markers if three
// are seen, or else by spline if it is short; frozen frames, and a fault that
// cannot be filled, are excluded. There is none for deformation, a note, a gap
// that cannot be filled, or a jump, of which the user must choose a side.
func (f Finding) Suggest(rig *model.Rig) (Repair, bool) {
	r := Repair{Action: Unswap, Markers: f.Markers, First: f.Span.First, Last: f.Span.Last}
	switch f.Kind {
	case Swap:
		return r, true
	case Frozen:
		r.Action = Exclude
		return r, true
	case Spike, Slip, Missing:
		if fills := f.Fills(rig); len(fills) > 0 && (fills[0].Action == FillRigid || float64(f.Span.Len()) <= suggestedSpline*rig.Rate) {
			return fills[0], true
		}
		if r.Action = Exclude; f.Kind != Missing {
			return r, true
		}
	}
	return Repair{}, false
}

// Fills returns the ways in which the frames of a finding about one marker can
// be filled: by rigid body, by spline, both in that order, or neither.
func (f Finding) Fills(rig *model.Rig) []Repair {
	if len(f.Markers) != 1 || f.Kind == Jump || f.Span.First < 0 || f.Span.Last >= rig.Frames || f.Span.Len() < 1 {
		return nil
	}
	i := slices.IndexFunc(rig.Segments, func(s *model.Segment) bool { return s.Tracks(f.Markers[0]) })
	if i < 0 {
		return nil
	}
	rigid := Repair{Action: FillRigid, Markers: f.Markers, First: f.Span.First, Last: f.Span.Last}
	spline := rigid
	spline.Action = FillSpline
	var pos []r3.Vec
	var donors [][]r3.Vec
	for _, p := range rig.Segments[i].Points {
		switch {
		case p.Computed:
		case strings.EqualFold(p.Label, f.Markers[0]):
			pos = p.Pos
		default:
			rigid.Donors, donors = append(rigid.Donors, p.Label), append(donors, p.Pos)
		}
	}
	if pos == nil {
		return nil
	}
	var fills []Repair
	if _, err := rigidFill(pos, donors, f.Span); err == nil {
		fills = append(fills, rigid)
	}
	if _, err := splineFill(pos, f.Span, rig.Rate); err == nil {
		fills = append(fills, spline)
	}
	return fills
}
