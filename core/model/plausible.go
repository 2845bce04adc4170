package model

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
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
				c.tell(note.New(note.MayBeWrong, "The %s %s is turned %.0f° against the %s for most of the trial, which is implausible.",
					side, part, skew/geom.Degree, part-1).On(Columns(side, part, Shank, Foot)...).
					WithRemedy(note.AssignMarkers, "Check its markers' labels."))
			} else if part == Shank {
				c.checkKneeAxis(side, above, below)
			}
		}
	}
	top := rig.Segments[0] // the pelvis, or without one a thigh
	if quantile(0.5, rig.Frames, func(f int) float64 { return top.Direct[f].R.Z.Z }) < 0.2 {
		c.tell(note.New(note.MayBeWrong, "The %s is not upright for most of the trial.", top.Part).On(allColumns...).
			WithRemedy(note.OpenSettings, "Check the vertical axis, and that left and right are not exchanged."))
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
			c.tell(note.New(note.MayBeWrong, "The %s knee bends about an axis %.0f° from the model's, so flexion leaks into adduction and hip rotation is off.",
				side, math.Abs(off)/geom.Degree).
				On(HipRotation.Column(side), KneeFlexion.Column(side), KneeAdduction.Column(side), KneeRotation.Column(side)).
				WithRemedy(note.ChooseStatic, "Check the thigh marker's place and "+ThighRotation.Name(side)+", or give a static trial with medial markers."))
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
