package model

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// checkPosture questions joints held where no joint can be, which is what
// mislabelled sides or a mirrored laboratory make of the model.
func (c *calibration) checkPosture() {
	const limit = 75 * geom.Degree
	rig := c.rig
	for _, side := range trial.Sides {
		for part := Thigh; part <= Shank; part++ {
			parent, child := rig.Find(part-1, side), rig.Find(part, side)
			if parent < 0 || child < 0 {
				continue
			}
			above, below := rig.Segments[parent].Direct, rig.Segments[child].Direct
			skew := quantile(0.5, rig.Frames, func(f int) float64 { return geom.Between(above[f].R.Y, below[f].R.Y) })
			if skew > limit {
				c.note("The %s %s is turned %.0f° against the %s for most of the trial, which is implausible: check its markers' labels.",
					side, part, skew/geom.Degree, part-1)
			} else if part == Shank {
				c.checkKneeAxis(side, above, below)
			}
		}
	}
	pelvis := rig.Segments[rig.Find(Pelvis, trial.NoSide)].Direct
	if quantile(0.5, rig.Frames, func(f int) float64 { return pelvis[f].R.Z.Z }) < 0.2 {
		c.note("The pelvis is not upright for most of the trial: check the vertical axis, and that left and right are not exchanged.")
	}
}

// checkKneeAxis questions a thigh frame in which the shank swings well out of
// the sagittal plane. Flexion is then read as adduction, and every curve of
// that leg is wrong though each looks like gait.
func (c *calibration) checkKneeAxis(side trial.Side, thigh, shank []geom.Pose) {
	const (
		limit = 24 * geom.Degree // routine clinical trials reach about 20°
		swing = 10 * geom.Degree // the least SD of the shank's direction that shows an axis
	)
	along := perFrame(len(thigh), func(f int) r3.Vec { return thigh[f].R.ApplyT(shank[f].R.Z) })
	if line, variance := principalLine(along); variance > swing*swing {
		if off := math.Atan(line.Y / line.X); math.Abs(off) > limit {
			c.note("The %s knee bends about an axis %.0f° from the model's, so flexion leaks into adduction and hip rotation is off. "+
				"Check the thigh marker's place, %s, or give a static trial with medial markers.",
				side, math.Abs(off)/geom.Degree, ThighRotation.Name(side))
		}
	}
}

// principalLine returns the direction in the XY plane along which the points
// spread most, and by how much their variance along it exceeds that across it.
func principalLine(points []r3.Vec) (line r3.Vec, excess float64) {
	var xx, xy, yy, n float64
	centre := geom.Mean(points)
	for _, p := range points {
		if d := r3.Sub(p, centre); !geom.IsGap(d) {
			xx, xy, yy, n = xx+d.X*d.X, xy+d.X*d.Y, yy+d.Y*d.Y, n+1
		}
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	return r3.Vec{X: cos, Y: sin}, math.Hypot(2*xy, xx-yy) / n
}
