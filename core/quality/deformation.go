package quality

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/parallel"
)

// DefaultThreshold is the distance in mm from a solid position that ordinary
// walking seldom passes.
const DefaultThreshold = 20.0

// Deformations holds a rig's segments, in the order of Rig.Segments.
type Deformations []SegmentDeformation

// SegmentDeformation is how far one segment's points lie from the solid of
// Chèze et al. (1995), placed by a fit that one bad marker cannot drag.
// Distances are mm, and NaN where they are not known.
type SegmentDeformation struct {
	Segment *model.Segment
	// Solid has the shape, Chèze's own positions and the frames left out of the
	// mean shape. Its marker indices are those of Segment.Points.
	Solid *pose.Solid
	// Poses carry Solid.Shape to where the points are measured against it, per
	// frame. Solid.Poses would not do: they pin one vertex, and so pass that
	// marker's error on to all the others.
	Poses []geom.Pose
	// Err says why the segment cannot be solidified. Solid is then nil and
	// every distance NaN.
	Err error

	Distance [][]float64 // from the solid position, by point and frame
	Worst    []float64   // the greatest Distance in each frame
	RMS, Max float64     // over all points and frames
}

// Deform solidifies every segment and measures its points against the solid.
// It fails only if ctx ends.
func Deform(ctx context.Context, rig *model.Rig, opt pose.SolidOptions) (Deformations, error) {
	return DeformDespite(ctx, rig, opt, nil)
}

// DeformDespite is Deform where faults are known. Their markers have no say in
// placing a solid that three other points can place.
func DeformDespite(ctx context.Context, rig *model.Rig, opt pose.SolidOptions, faults []Finding) (Deformations, error) {
	all := make(Deformations, len(rig.Segments))
	parallel.Each(len(all), func(i int) {
		s := rig.Segments[i]
		points := make([][]r3.Vec, len(s.Points))
		for j, p := range s.Points {
			points[j] = p.Pos
		}
		all[i].Segment = s
		all[i].Solid, all[i].Err = pose.SolidifyContext(ctx, points, opt)
		if all[i].Err == nil {
			all[i].place(ctx, rig, spoiltPoints(rig, s, faults, 0))
		}
		if ctx.Err() == nil {
			all[i].measure(rig.Frames)
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return all, nil
}

func (d *SegmentDeformation) measure(frames int) {
	unknown := func() []float64 { return slices.Repeat([]float64{math.NaN()}, frames) }
	d.Worst, d.Max = unknown(), math.NaN()
	sum, n := 0.0, 0.0
	for j, p := range d.Segment.Points {
		d.Distance = append(d.Distance, unknown())
		if d.Err != nil {
			continue
		}
		for f := range d.Poses {
			distance := geom.Distance(p.Pos[f], d.Place(j, f))
			if math.IsNaN(distance) {
				continue
			}
			d.Distance[j][f], sum, n = distance, sum+distance*distance, n+1
			if !(d.Worst[f] >= distance) {
				d.Worst[f] = distance
			}
			if !(d.Max >= distance) {
				d.Max = distance
			}
		}
	}
	d.RMS = math.Sqrt(sum / n)
}

// Place returns a point's solid position in a frame, or a gap.
func (d *SegmentDeformation) Place(point, frame int) r3.Vec {
	if frame < 0 || frame >= len(d.Poses) {
		return geom.Gap()
	}
	return d.Poses[frame].Apply(d.Solid.Shape[point])
}

// Findings returns, for each point of each segment, the stretches in which it
// lies more than threshold mm from its solid position. It costs one pass over
// the distances, so it can follow a slider.
func (all Deformations) Findings(threshold float64) []Finding {
	var findings []Finding
	for _, d := range all {
		for j, distance := range d.Distance {
			for _, span := range trial.Spans(len(distance), func(f int) bool { return distance[f] > threshold }) {
				findings = append(findings, d.finding(j, span))
			}
		}
	}
	return findings
}

func (d *SegmentDeformation) finding(point int, span trial.Span) Finding {
	sizes := slices.Clip(d.Distance[point][span.First : span.Last+1])
	return Finding{
		Level: Deformed, Kind: Deformation, Segment: d.Segment.Name, Markers: []string{d.Segment.Points[point].Label},
		Span: span, Size: slices.Max(sizes), Sizes: sizes,
	}
}
