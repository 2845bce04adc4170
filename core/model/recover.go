package model

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

const fromVirtualRule = "from the virtual markers that Vicon stored"

// recoverSizes works back from a processed trial's joint centres to the sizes
// that made them, where the file does not store those.
func (c *calibration) recoverSizes(side trial.Side) {
	b, s := c.walk, c.subject
	if c.set.Frames != PlugInGait || b.missingPelvis() != nil {
		return
	}
	d := s.get(MarkerDiameter, side)
	s.offer(KneeWidth, side, 2*span(b.virtual(side, "FEO"), b.path(RoleKnee, side))-d, Estimated, fromVirtualRule)
	s.offer(AnkleWidth, side, 2*span(b.virtual(side, "TIO"), b.path(RoleAnkle, side))-d, Estimated, fromVirtualRule)
	centre := b.virtual(side, "FEP")
	if s.has(LegLength, side) || centre == nil {
		return
	}
	// Davis's regression, solved for its three inputs.
	pelvis := pelvisFrames(b)
	hip := meanLocal(pelvis, centre, leastDeformed(pelvis, [][]r3.Vec{centre}))
	sin, cos := math.Sincos(davisBeta)
	reach := (hip.X*sin - hip.Z*cos) / math.Cos(davisTheta)
	s.offer(LegLength, side, (reach+15.3)/0.115, Estimated, fromVirtualRule)
	s.offer(AsisTrocanterDistance, side, -hip.X*cos-hip.Z*sin-d/2, Estimated, fromVirtualRule)
	s.offer(InterAsisDistance, side, 2*(side.Sign()*hip.Y+reach*math.Sin(davisTheta)), Estimated, fromVirtualRule)
}

// recoverOffsets does the same for the six offsets.
func (c *calibration) recoverOffsets(side trial.Side) {
	b, s := c.walk, side.Sign()
	offer := func(m Measure, frames int, at func(f int) float64) {
		if c.subject.has(m, side) {
			return
		}
		if number := quantile(0.5, frames, at); math.Abs(number) < 0.005*geom.Degree {
			c.subject.offer(m, side, 0, Default, "")
		} else {
			c.subject.offer(m, side, number, Estimated, fromVirtualRule)
		}
	}
	knee, centre, ankle := b.virtual(side, "FEO"), b.virtual(side, "TIO"), b.path(RoleAnkle, side)
	thigh, foot := b.virtualBone(side, "FE"), b.virtualBone(side, "FO")
	tibia, shank := pointFrames(centre, knee, ankle, s), pointFrames(centre, knee, b.virtual(side, "TIL"), 1)
	thighWand, shankWand := b.path(RoleThighWand, side), b.path(RoleShankWand, side)

	offer(ThighRotation, min(len(thigh), len(thighWand)), func(f int) float64 { return wandAngle(s, thigh[f], thighWand[f]) })
	// Both shank offsets act on the chord's tibia, before its ankle is tilted.
	square := list.Times(len(tibia), func(f int) geom.Pose {
		out := r3.Sub(ankle[f], centre[f])
		return bone(s, knee[f], chord(geom.Norm(out), ankle[f], knee[f], r3.Add(ankle[f], out), 0), ankle[f])
	})
	offer(ShankRotation, min(len(square), len(shankWand)), func(f int) float64 { return wandAngle(s, square[f], shankWand[f]) })
	offer(AnkleAbAdd, len(square), func(f int) float64 { return ankleTilt(s, geom.Pose{R: square[f].R, T: centre[f]}, ankle[f]) })
	offer(TibialTorsion, min(len(tibia), len(shank)), func(f int) float64 { return torsion(s, shank[f].R, tibia[f].R) })
	toe := b.path(RoleToe, side) // the foot's stored origin lies beside it
	turn := func(f int) (a, b float64) {
		a, b, _ = geom.Frame(r3.Sub(centre[f], toe[f]), shank[f].R.Y).TMul(foot[f].R).YXZ()
		return -a, -s * b
	}
	offer(StaticPlantFlex, min(len(foot), len(shank), len(toe)), func(f int) float64 { a, _ := turn(f); return a })
	offer(StaticRotOff, min(len(foot), len(shank), len(toe)), func(f int) float64 { _, b := turn(f); return b })
}
