package pose

import (
	"context"
	"math"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// KneeBand bounds the error that soft tissue gives one knee's angles.
type KneeBand struct {
	// HalfWidths hold 90% of the errors against real bone, averaged over people:
	// flexion, adduction and rotation per frame, in radians. They are nil for a
	// knee without angles, and NaN in a gap.
	HalfWidths [3][]float64
	// SimulatedHip says that the rule was fitted with a simulated hip centre.
	SimulatedHip bool
	// Borrowed says that the rule was fitted to another estimator, or to marker
	// clusters where this knee has none.
	Borrowed bool
}

// The rules give half-widths in degrees, from the flexion from standing in
// degrees or from the gap between the two bones' knee centres in mm. Each was
// fitted to cover 90% of the errors in the trials of docs/evidence/bone-truth.md.

func bendRule(bend float64) [3]float64 {
	h := 1.12 * (1 + math.Sqrt(math.Abs(bend)))
	return [3]float64{h, h, h}
}

func hipRule(bend float64) [3]float64 {
	return [3]float64{1.3 + 0.53*math.Sqrt(math.Abs(bend)), 5.5, 5.9}
}

func gapRule(gap float64) [3]float64 { return [3]float64{1.15 + 0.64*gap, 0.8 + 0.24*gap, 6.6} }

// KneeBands returns, by trial.Side.Index, the soft-tissue bands of an estimate
// that an estimator made of the rig. It fails only if ctx ends.
func KneeBands(ctx context.Context, rig *model.Rig, estimator Estimator, e *Estimate) (bands [2]KneeBand, err error) {
	plain := e // least squares, whose knee gap is free to show the skin's movement
	own := estimator.Name() == SVD{}.Name()
	if !own && e.softened[0].bend == nil && e.softened[1].bend == nil {
		if plain, err = (SVD{}).Estimate(ctx, rig); err != nil {
			plain = e
		}
	}
	for _, side := range trial.Sides {
		thigh, shank := rig.Find(model.Thigh, side), rig.Find(model.Shank, side)
		if thigh < 0 || shank < 0 || e.Tracks[thigh].Err != nil || e.Tracks[shank].Err != nil {
			continue
		}
		band, soft := &bands[side.Index()], e.softened[side.Index()]
		clusters := !leans(rig.Segments[thigh]) && !leans(rig.Segments[shank])
		band.SimulatedHip, band.Borrowed = soft.hip, !clusters || !own && soft.bend == nil
		var rule func(f int) [3]float64
		switch {
		case soft.hip:
			rule = func(f int) [3]float64 { return hipRule(soft.bend[f] / geom.Degree) }
		case soft.bend != nil:
			rule = func(f int) [3]float64 { return bendRule(soft.bend[f] / geom.Degree) }
		case clusters && plain.Tracks[thigh].Err == nil && plain.Tracks[shank].Err == nil:
			rule = byGap(rig.Segments[shank], plain.Tracks[thigh].Poses, plain.Tracks[shank].Poses)
		default: // a shank that hangs on the knee centre has no gap to go by
			rule = byBend(rig, side, e.Tracks[thigh].Poses, e.Tracks[shank].Poses)
		}
		band.tabulate(rig.Frames, rule)
	}
	return bands, ctx.Err()
}

func byGap(s *model.Segment, thigh, shank []geom.Pose) func(int) [3]float64 {
	return func(f int) [3]float64 { return gapRule(geom.Distance(thigh[f].T, shank[f].Apply(s.Proximal))) }
}

// byBend keeps the constant of gapRule for rotation, which flexion does not predict.
func byBend(rig *model.Rig, side trial.Side, thigh, shank []geom.Pose) func(int) [3]float64 {
	standing := standingKnee(rig, side, thigh, shank)[0]
	return func(f int) [3]float64 {
		h := bendRule(bendOf(&thigh[f], &shank[f], standing) / geom.Degree)
		h[2] = gapRule(0)[2]
		return h
	}
}

func (b *KneeBand) tabulate(frames int, rule func(f int) [3]float64) {
	for k := range b.HalfWidths {
		b.HalfWidths[k] = make([]float64, frames)
	}
	for f := range frames {
		h := rule(f)
		for k := range h {
			if b.HalfWidths[k][f] = h[k] * geom.Degree; math.IsNaN(h[0]) {
				b.HalfWidths[k][f] = math.NaN()
			}
		}
	}
}
