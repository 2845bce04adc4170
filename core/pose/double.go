package pose

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
)

const (
	leastFlexionRange = 15 * geom.Degree // between the two static trials
	// mostExtrapolation is how far the reference shape is extrapolated beyond either
	// static trial, as a share of the flexion between them.
	mostExtrapolation = 0.25
)

var (
	errNoFlexion  = errors.New("double calibration needs the knee's flexion, and the other segment is missing")
	errOneSegment = errors.New("thigh and shank cannot both be tracked")
)

// doubleCalibrate makes the reference shapes of each thigh and shank follow
// knee flexion, linearly from the standing static trial to the flexed one. It
// leaves a note for each leg where it cannot.
func (e *Estimate) doubleCalibrate(ctx context.Context, rig *model.Rig, clusters []*cluster) {
	for _, side := range trial.Sides {
		var pair []*cluster
		for _, part := range []model.Part{model.Thigh, model.Shank} {
			if i := rig.Find(part, side); i >= 0 && clusters[i] != nil {
				pair = append(pair, clusters[i])
			}
		}
		if pair == nil {
			continue
		}
		decline := func(why error) {
			e.Tell(note.New(note.WorthKnowing, "%s knee: calibrated on the standing trial alone, as %v.", side.Letter(), why))
		}
		ends := rig.Legs[side.Index()].KneeFlexion
		if err := suitsDoubleCalibration(pair, ends); err != nil {
			decline(err)
			continue
		}
		blend := make([]float64, rig.Frames)
		for f := range blend {
			if ctx.Err() != nil {
				return
			}
			blend[f] = kneeBlend(pair[0], pair[1], f, ends)
		}
		if !slices.ContainsFunc(blend, func(b float64) bool { return !math.IsNaN(b) }) {
			decline(errOneSegment)
			continue
		}
		pair[0].blend, pair[1].blend = blend, blend
		e.DoubleCalibrated[side.Index()] = true
	}
}

func suitsDoubleCalibration(pair []*cluster, ends [2]float64) error {
	if len(pair) < 2 {
		return errOneSegment
	}
	for _, c := range pair {
		if i := slices.IndexFunc(c.Points, func(p model.Point) bool { return !finite(p.Flexed) }); i >= 0 {
			return fmt.Errorf("the flexed trial lacks %s", c.Points[i].Label)
		}
	}
	if !(math.Abs(ends[1]-ends[0]) >= leastFlexionRange) {
		return fmt.Errorf("the two static trials are less than %.0f° of flexion apart", leastFlexionRange/geom.Degree)
	}
	return nil
}

// kneeBlend returns where a frame lies between the two calibrations, or NaN.
// The flexion that picks the shapes is itself estimated from them by least
// squares, so the secant method finds the blend that reproduces itself. The
// flexed static trial then gives back exactly its own flexion.
func kneeBlend(thigh, shank *cluster, f int, ends [2]float64) float64 {
	thigh.load(f)
	shank.load(f)
	defer thigh.flex(0)
	defer shank.flex(0)
	limit := func(blend float64) float64 { return max(-mostExtrapolation, min(1+mostExtrapolation, blend)) }
	miss := func(blend float64) float64 {
		thigh.flex(blend)
		shank.flex(blend)
		upper, _ := geom.FitRigid(thigh.reference, thigh.measured, nil) // an error is a gap, hence NaN
		lower, _ := geom.FitRigid(shank.reference, shank.measured, nil)
		flexion, _, _ := upper.R.TMul(lower.R).YXZ()
		middle := (ends[0] + ends[1]) / 2
		return limit(0.5+geom.Wrap(flexion-middle)/(ends[1]-ends[0])) - blend
	}
	before, missBefore := 0.0, miss(0)
	blend := missBefore
	for range 20 {
		m := miss(blend)
		if !(math.Abs(m) > 1e-11) {
			break
		}
		step := m
		if slope := (m - missBefore) / (blend - before); slope < -0.1 {
			step = -m / slope
		}
		before, missBefore, blend = blend, m, limit(blend+step)
	}
	return blend
}
