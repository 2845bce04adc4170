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
				c.checkCrossTalk(side)
			}
		}
	}
	c.checkPelvicTilt()
	top := rig.Segments[0] // the pelvis, or without one a thigh
	if quantile(0.5, rig.Frames, func(f int) float64 { return top.Direct[f].R.Z.Z }) < 0.2 {
		c.tell(note.New(note.MayBeWrong, "The %s is not upright for most of the trial.", top.Part).On(allColumns...).
			WithRemedy(note.OpenSettings, "Check the vertical axis, and that left and right are not exchanged."))
	}
}

// checkPelvicTilt questions a pelvis that leans far back over upright thighs, as
// it does when its front markers are put on the belly.
func (c *calibration) checkPelvicTilt() {
	const back, upright = 15 * geom.Degree, 25 * geom.Degree // standing pelvises lean forwards by about 10°
	rig := c.rig
	if len(rig.Segments) < 2 || rig.Segments[0].Part != Pelvis || rig.Segments[1].Part != Thigh {
		return
	}
	pelvis, thigh := rig.Segments[0].Direct, rig.Segments[1].Direct
	tilt := quantile(0.5, rig.Frames, func(f int) float64 { return math.Asin(pelvis[f].R.X.Z) })
	if lean := quantile(0.5, rig.Frames, func(f int) float64 { return math.Acos(thigh[f].R.Z.Z) }); tilt > back && lean < upright {
		n := note.New(note.MayBeWrong, "The pelvis leans back by %.0f° for most of the trial. If its front markers lie too high, hip flexion is too low by as much.", tilt/geom.Degree)
		for _, side := range trial.Sides {
			n = n.On(PelvisTilt.Column(side), HipFlexion.Column(side))
		}
		c.tell(n.WithRemedy(note.NoAction, "Check where the pelvis markers were put."))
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

// swingPlane returns the turn about Z from X to the plane in which a direction
// swings, within a quarter turn; NaN if it swings too little to show one.
func swingPlane(directions []r3.Vec) float64 {
	line, variance := principalLine(directions)
	if !(variance > leastKneeSwing*leastKneeSwing) {
		return math.NaN()
	}
	return math.Atan(line.Y / line.X)
}
