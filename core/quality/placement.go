package quality

import (
	"context"
	"slices"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// leastPoints is the number of points that fix a pose.
const leastPoints = 3

// place sets Poses by the robust fit of the solid's shape, without the points
// that a fault spoils. Where that gives no pose, Chèze's stands.
func (d *SegmentDeformation) place(ctx context.Context, rig *model.Rig, spoilt spoiling) {
	cluster := &model.Segment{Name: d.Segment.Name, Part: model.Free}
	for j, p := range d.Segment.Points {
		if geom.IsGap(d.Solid.Shape[j]) {
			continue
		}
		point := model.Point{Label: p.Label, Pos: p.Pos, Local: d.Solid.Shape[j]}
		if spoilt[j] != nil {
			point.Pos = slices.Clone(p.Pos)
			for f := range point.Pos {
				if spoilt.has(j, f) && spoilt.outvoted(d.Segment, f) {
					point.Pos[f] = geom.Gap()
				}
			}
		}
		cluster.Points = append(cluster.Points, point)
	}
	d.Poses = d.Solid.Poses
	fitted, err := pose.Robust{}.Estimate(ctx, &model.Rig{Frames: rig.Frames, Rate: rig.Rate, Segments: []*model.Segment{cluster}})
	if err != nil || fitted.Tracks[0].Err != nil {
		return
	}
	d.Poses = fitted.Poses()[0]
	for f := range d.Poses {
		if d.Poses[f].IsGap() {
			d.Poses[f] = d.Solid.Poses[f]
		}
	}
}

// spoiling says by point and frame where a fault has moved a segment's points.
// A point that no fault touches has nil.
type spoiling [][]bool

// spoiltPoints finds the points that the faults move, and smear frames either side.
func spoiltPoints(rig *model.Rig, s *model.Segment, faults []Finding, smear int) spoiling {
	spoilt := make(spoiling, len(s.Points))
	for _, f := range faults {
		if f.Level != Fault || f.Kind == Jump { // a jump does not say which frames are wrong
			continue
		}
		for j, p := range s.Points {
			if !f.moves(rig, s, p) {
				continue
			}
			if spoilt[j] == nil {
				spoilt[j] = make([]bool, rig.Frames)
			}
			for frame := max(f.Span.First-smear, 0); frame <= min(f.Span.Last+smear, rig.Frames-1); frame++ {
				spoilt[j][frame] = true
			}
		}
	}
	return spoilt
}

// moves reports whether a fault moves a point of a segment. A joint centre is
// made from the markers of the segments above it.
func (f Finding) moves(rig *model.Rig, s *model.Segment, p model.Point) bool {
	if !p.Computed {
		return f.Kind == Frozen && len(f.Markers) == 0 ||
			slices.ContainsFunc(f.Markers, func(label string) bool { return strings.EqualFold(label, p.Label) })
	}
	return slices.ContainsFunc(rig.Segments, func(above *model.Segment) bool {
		return above.Part < s.Part && (above.Side == s.Side || above.Side == trial.NoSide) && slices.ContainsFunc(f.Markers, above.Tracks)
	})
}

func (s spoiling) has(point, frame int) bool { return s[point] != nil && s[point][frame] }

// outvoted reports whether the points that are sound in a frame can place the solid.
func (s spoiling) outvoted(segment *model.Segment, frame int) bool {
	sound := 0
	for j, p := range segment.Points {
		if !s.has(j, frame) && !geom.IsGap(p.Pos[frame]) {
			sound++
		}
	}
	return sound >= leastPoints
}

// explains reports whether a fault accounts for a point's distance in a frame:
// it moves that point, or drags the solid that the point is measured against.
func (s spoiling) explains(segment *model.Segment, point, frame int) bool {
	touched := slices.ContainsFunc(s, func(frames []bool) bool { return frames != nil && frames[frame] })
	return touched && (s.has(point, frame) || !s.outvoted(segment, frame))
}
