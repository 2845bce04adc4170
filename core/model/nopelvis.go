package model

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// A walk that never shows the pelvis still has knee and ankle angles, if its
// thighs carry clusters that a static trial ties to the hip centres.

var errPelvisHidden = errors.New("no frame shows the whole pelvis")

// whyNoPelvis returns nil if some frame shows the whole pelvis.
func (b *binding) whyNoPelvis() error {
	if lack := b.missingPelvis(); lack != nil {
		return lacks(b, lack)
	}
	if !anyPose(pelvisFrames(b)) {
		return errPelvisHidden
	}
	return nil
}

func thighNeedsPelvis(why error) error {
	return fmt.Errorf("%w, and without the pelvis a thigh needs three markers that the static trial has too", why)
}

// pelvisOnThigh returns the standing pelvis as a thigh's cluster carries it
// through the walk. Only its hip centre on that side has a meaning. It is nil
// if the thigh has too few markers.
func (c *calibration) pelvisOnThigh(side trial.Side, standing *body) *body {
	markers := c.walk.tracked(Thigh, side)
	var local []r3.Vec
	var paths [][]r3.Vec
	for i, place := range standing.shape(markers, false)[:len(markers)] {
		if !geom.IsGap(place) {
			local, paths = append(local, place), append(paths, markers[i].Pos)
		}
	}
	if poses := follow(c.rig.Frames, local, paths); anyPose(poses) {
		return &body{b: c.walk, poses: poses}
	}
	return nil
}
