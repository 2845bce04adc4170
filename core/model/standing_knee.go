package model

import (
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

// measureStandingKnee records the knee's mean angles in the static trial, if
// there is one and it shows both bones.
func (c *calibration) measureStandingKnee(side trial.Side, standing *[Free][]geom.Pose) {
	knees := perFrame(len(standing[Shank]), func(f int) geom.Pose { return standing[Thigh][f].Inverse().Mul(standing[Shank][f]) })
	if c.static == nil || !anyPose(knees) {
		return
	}
	angles := perFrame(len(knees), func(f int) (a [3]float64) { a[0], a[1], a[2] = knees[f].R.YXZ(); return a })
	var mean [3]float64
	for k := range mean {
		mean[k] = series.Mean(len(angles), func(f int) float64 { return angles[f][k] })
	}
	c.rig.Legs[side.Index()].StandingKnee = &mean
}
