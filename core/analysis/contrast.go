package analysis

import (
	"context"
	"fmt"
	"math"
	"strings"
	"sync"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

// Contrast is a trial before and after solidification, whichever estimator is chosen.
type Contrast struct {
	Raw, Solid *model.Angles // by the marker set's own construction, and by Chèze's method
	SolidPoses [][]geom.Pose // by segment and frame; the raw ones are model.Segment.Direct
}

func lazyContrast(rig *model.Rig, opt pose.SolidOptions) func() *Contrast {
	return sync.OnceValue(func() *Contrast {
		solid, err := pose.Solidified{}.WithSolid(opt).Estimate(context.Background(), rig)
		if err != nil {
			return nil
		}
		poses := solid.Poses()
		return &Contrast{Raw: rig.DirectAngles(), Solid: rig.Angles(poses), SolidPoses: poses}
	})
}

// Contrast returns the raw and the solidified answer, or nil if the trial has
// none. The first call computes it, at the cost of one estimator.
func (r *Result) Contrast() *Contrast {
	if r.contrast == nil {
		return nil
	}
	return r.contrast()
}

// Worth is the largest difference between a raw and a solidified joint angle.
type Worth struct {
	Size  float64 // radians
	Side  trial.Side
	Angle model.Angle
}

// Degrees words the size: "4.2°".
func (w Worth) Degrees() string { return fmt.Sprintf("%.1f°", w.Size/geom.Degree) }

// String returns "4.2° of left knee rotation".
func (w Worth) String() string {
	return fmt.Sprintf("%s of %s %s", w.Degrees(), w.Side, strings.ToLower(w.Angle.Quantity().Title))
}

// Worth returns how far raw and solidified angles part within a finding's
// frames, at the joints that it touches. It is not ok for a gap, or where
// there are no angles. It costs a Contrast.
func (r *Result) Worth(f quality.Finding) (worth Worth, ok bool) {
	if f.Level == quality.Gap || r.Model == nil || r.Model.Set == nil || r.Contrast() == nil {
		return worth, false
	}
	c, affected := r.Contrast(), f.Affects(r.Rig, false)
	for _, side := range trial.Sides {
		for angle := range model.JointAngles {
			raw, solid := c.Raw.Of(side, angle), c.Solid.Of(side, angle)
			if !affected.Has(side, angle) {
				continue
			}
			for _, part := range f.Stretches() {
				for frame := max(part.Span.First, 0); frame <= part.Span.Last && frame < min(len(raw), len(solid)); frame++ {
					if d := math.Abs(geom.Wrap(raw[frame] - solid[frame])); d > worth.Size || d == 0 && !ok {
						worth, ok = Worth{d, side, angle}, true
					}
				}
			}
		}
	}
	return worth, ok
}
