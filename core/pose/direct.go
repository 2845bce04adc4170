package pose

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/internal/posture"
	"solidgait/core/model"
	"solidgait/core/note"
)

// Direct takes each frame from the marker set's own construction, which for
// Plug-in Gait is Vicon's. Its poses are Segment.Direct itself.
type Direct struct{}

// Name implements Estimator.
func (Direct) Name() string { return "direct" }

// Description implements Estimator.
func (Direct) Description() string {
	return "The marker set's own construction of each frame, as in Plug-in Gait, with no fit."
}

// Traits serves TraitsOf.
func (Direct) Traits() Traits { return Traits{Direct: true, Title: "The marker set's own frames"} }

// Estimate implements Estimator.
func (Direct) Estimate(ctx context.Context, rig *model.Rig) (*Estimate, error) {
	e := &Estimate{Tracks: make([]Track, len(rig.Segments))}
	for i, s := range rig.Segments {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(s.Direct) != rig.Frames || rig.Frames == 0 {
			e.Tracks[i].Err = errors.New("the marker set has no construction of its own for this segment")
			continue
		}
		e.Tracks[i] = Track{Poses: s.Direct, RMS: directResiduals(s)}
		e.Standings.assumeTurn(s)
		switch {
		case s.Part != model.Foot:
		case !s.ISB:
			e.Standings.Lower(s.Side, model.AnkleAdduction, curve.Assumed, posture.PlugInGait)
		case posture.SkinMarkers(s) < 3:
			e.Standings.Lower(s.Side, model.AnkleAdduction, curve.Assumed, posture.Why(s))
		}
	}
	if rig.DoubleCalibrated {
		e.Tell(note.New(note.WorthKnowing, "The direct construction does not use the flexed static trial."))
	}
	return e.checked(ctx, rig)
}

// directResiduals takes any number of points: the frame did not come from them.
func directResiduals(s *model.Segment) []float64 {
	c := cluster{Segment: &model.Segment{}}
	for _, p := range s.Points {
		if len(p.Pos) == len(s.Direct) && !geom.IsGap(p.Local) {
			c.Points, c.reference = append(c.Points, p), append(c.reference, p.Local)
		}
	}
	c.measured = make([]r3.Vec, len(c.Points))
	rms, all := make([]float64, len(s.Direct)), &method{used: c.all()}
	for f, p := range s.Direct {
		c.load(f)
		rms[f] = c.rms(p, all)
	}
	return rms
}
