package analysis

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis/internal/placement"
	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/model"
)

// whatIfFrames is how many frames stand for a trial while a marker is dragged.
const whatIfFrames = 48

// WhatIf gives a result's angles as they would be had one marker been placed
// elsewhere, fast enough to follow a drag. Several goroutines may use it.
type WhatIf struct {
	result *Result
	study  *placement.Study
}

// WhatIf prepares to move markers under the result's estimator.
func (r *Result) WhatIf(ctx context.Context) (*WhatIf, error) {
	if err := r.hasAngles(); err != nil {
		return nil, err
	}
	study, err := r.placementStudy(ctx, whatIfFrames)
	if err != nil {
		return nil, r.cannotMove(err)
	}
	return &WhatIf{r, study}, nil
}

func (w *WhatIf) marker(label string) *placement.Marker {
	i := slices.IndexFunc(w.study.Markers, func(m *placement.Marker) bool { return strings.EqualFold(m.Label, label) })
	if i < 0 {
		return nil
	}
	return w.study.Markers[i]
}

// Segment returns the index in Rig.Segments of the segment along whose axes a
// marker moves, or −1 if the model does not use that marker.
func (w *WhatIf) Segment(label string) int {
	m := w.marker(label)
	if m == nil {
		return -1
	}
	return w.result.Rig.Find(m.Part, m.Side)
}

// Curves returns the angles with a marker moved, in the static trials and the
// moving one, by some mm along the axes of its segment's Direct pose.
func (w *WhatIf) Curves(ctx context.Context, label string, by r3.Vec) (curve.Set, error) {
	m := w.marker(label)
	if m == nil {
		return nil, fmt.Errorf("the model of %s uses no skin marker called %s", w.result.Trial.Name, label)
	}
	if !(geom.Norm(by) <= mostPlacement) {
		return nil, fmt.Errorf("%s can be moved by %g mm at most", label, mostPlacement)
	}
	change, err := w.study.Change(ctx, placement.Move{Marker: m, By: by})
	if err != nil {
		return nil, err
	}
	curves := w.result.Solution.CurvesOf(model.JointAngleFamily, model.SegmentAngleFamily)
	for i, c := range curves {
		angle, _ := model.AngleOf(c.Quantity)
		moved := change.Of(c.Side, angle)
		floats.Add(moved, c.Values)
		curves[i].Values, curves[i].Band, curves[i].BandKind = moved, nil, 0
	}
	return curves, nil
}
