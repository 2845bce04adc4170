package model

import (
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// measureStanding records the knee and the ankle in the static trial, if there is one.
func (c *calibration) measureStanding(side trial.Side, standing *[Free][]geom.Pose) {
	if leg := &c.rig.Legs[side.Index()]; c.static != nil {
		leg.StandingKnee, leg.StandingAnkle = meanAttitude(standing[Thigh], standing[Shank]), meanAttitude(standing[Shank], standing[Foot])
	}
}

// meanAttitude returns the mean YXZ angles of one bone in another, or nil if no
// frame shows both.
func meanAttitude(upper, lower []geom.Pose) *[3]float64 {
	joint := list.Times(min(len(upper), len(lower)), func(f int) geom.Pose { return upper[f].Inverse().Mul(lower[f]) })
	if !anyPose(joint) {
		return nil
	}
	angles := list.Times(len(joint), func(f int) (a [3]float64) { a[0], a[1], a[2] = joint[f].R.YXZ(); return a })
	var mean [3]float64
	for k := range mean {
		mean[k] = series.Mean(len(angles), func(f int) float64 { return angles[f][k] })
	}
	return &mean
}
