package analysis

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/memory"
)

// Solidified returns Reviewed with the skin markers of each segment's solid at
// their solid positions, and sentences on what was replaced. A gap stays a
// gap, and in a frame where the solid has no pose its markers are gaps too.
func (r *Result) Solidified() (*trial.Trial, []string, error) {
	if r.Problem != nil {
		return nil, nil, r.Err()
	}
	if !r.withSolids {
		return nil, nil, fmt.Errorf("%s was analysed without its deformation, so it has no solids", r.Trial.Name)
	}
	release, err := memory.ClaimMore(working("solidifying", r.Trial), positionsBytes(min(3*len(r.Deformations), len(r.Trial.Markers)), r.Trial))
	if err != nil {
		return nil, nil, err
	}
	defer release()
	t := r.reviewed()
	var notes []string
	var failure error
	owner := map[*trial.Marker]string{}
	for _, d := range r.Deformations {
		if d.Err != nil {
			failure = fmt.Errorf("%s of %s cannot be solidified: %w", d.Segment.Name, t.Name, d.Err)
			if len(r.Review.Segments) > 0 {
				return nil, nil, failure
			}
			notes = append(notes, failure.Error()+".")
			continue
		}
		var names []string
		for _, i := range d.Solid.Markers {
			point := d.Segment.Points[i]
			if point.Computed {
				names = append(names, point.Label+" (a joint centre, not written)")
				continue
			}
			m := t.Marker(point.Label)
			if other, taken := owner[m]; taken {
				return nil, nil, fmt.Errorf("%s is in the solids of both %s and %s, and cannot lie in two places", m.Label, other, d.Segment.Name)
			}
			owner[m], names = d.Segment.Name, append(names, m.Label)
			m.Pos = keepGaps(d.Solid.Positions[i], point.Pos)
		}
		kept := 0
		for _, retained := range d.Solid.Retained {
			if retained {
				kept++
			}
		}
		notes = append(notes, fmt.Sprintf("%s: solid of %s, shaped by %d of %d whole frames.",
			d.Segment.Name, strings.Join(names, ", "), kept, kept+len(d.Solid.Eliminated)))
		notes = append(notes, passedOver(d.Segment, d.Solid)...)
	}
	if len(owner) == 0 {
		return nil, nil, failure
	}
	return underOwnLabels(t, r.read), notes, nil
}

// passedOver tells when the paper's rule alone would have chosen other markers.
func passedOver(segment *model.Segment, solid *pose.Solid) []string {
	const rounding = 1e-6 // radians
	steadiest := solid.Triangles[0]
	for _, t := range solid.Triangles {
		if t.Excluded != "" && 2*t.Whole >= solid.Triangles[0].Whole && t.Score+rounding < steadiest.Score {
			steadiest = t
		}
	}
	if steadiest.Excluded == "" {
		return nil
	}
	var names []string
	for _, i := range steadiest.Markers {
		names = append(names, segment.Points[i].Label)
	}
	return []string{fmt.Sprintf("%s: the triangle %s deforms less, but is %s and was passed over.",
		segment.Name, strings.Join(names, ", "), steadiest.Excluded)}
}

func keepGaps(solid, measured []r3.Vec) []r3.Vec {
	out := slices.Clone(solid)
	for f, p := range measured {
		if geom.IsGap(p) {
			out[f] = p
		}
	}
	return out
}
