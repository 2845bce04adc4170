package model

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// Landmark frames need a hip centre and both sides of the knee and of the ankle.
// What a sparse set lacks is put in its place here, in the calibration trials,
// and a note on the curves says what that assumes.

// roleHipCentre is a landmark that never has a marker.
const roleHipCentre Role = "hip_centre"

// calibrating returns the trials in which landmarks are needed.
func (c *calibration) calibrating() []*binding {
	if c.flexed != nil {
		return []*binding{c.static, c.flexed}
	}
	return []*binding{c.reference()}
}

// radius returns the distance from a lateral marker to its joint centre.
func (c *calibration) radius(width Measure, side trial.Side) float64 {
	return pigLeg{side: side, subject: c.subject}.radius(width)
}

// completeLandmarks returns the first part of the leg that can be built.
func (c *calibration) completeLandmarks(side trial.Side) (first Part, err error) {
	first = Thigh
	if err = c.completeThigh(side); err != nil {
		if !c.standInForThigh(side) {
			return first, err
		}
		first = Shank
		c.tell(note.New(note.WorthKnowing, "No %s hip or knee angles: %v.", side, err).On(Columns(side, Thigh)...))
	}
	c.completeAnkle(side, first)
	c.completeFoot(side)
	return first, nil
}

func (c *calibration) completeThigh(side trial.Side) (err error) {
	ref := c.reference()
	if ref.knee(side) == nil {
		return lacks(ref, ref.missing(side, RoleKnee))
	}
	if ref.whyNoPelvis() != nil {
		return c.carryThighLandmarks(side)
	}
	leg := &c.rig.Legs[side.Index()]
	if leg.Hip, err = c.hipCentre(side); err != nil {
		return err
	}
	for _, b := range c.calibrating() {
		b.assume(roleHipCentre, side, carried(pelvisFrames(b), leg.Hip))
	}
	if ref.path(RoleKneeMedial, side) != nil || c.fromWands(side, Thigh) {
		return nil
	}
	return c.carryThighLandmarks(side)
}

// longBone names the landmarks of the thigh or the shank.
type longBone struct {
	lateral, medial, wand, front, back Role
	width                              Measure
}

var longBones = [Free]longBone{
	Thigh: {RoleKnee, RoleKneeMedial, RoleThighWand, RoleThighWandFront, RoleThighWandBack, KneeWidth},
	Shank: {RoleAnkle, RoleAnkleMedial, RoleShankWand, RoleShankWandFront, RoleShankWandBack, AnkleWidth},
}

// top returns the joint centre at the upper end of the thigh or the shank.
func (b *binding) top(part Part, side trial.Side) []r3.Vec {
	if part == Thigh {
		return b.path(roleHipCentre, side)
	}
	return midPath(b.knee(side), b.path(RoleKneeMedial, side))
}

// placeMedial puts a joint's medial landmark by the chord, in the plane of the
// joint above, the lateral marker and the point that outside gives for a frame.
func (c *calibration) placeMedial(b *binding, part Part, side trial.Side, outside func(f int, top, lateral r3.Vec) r3.Vec) {
	bone := longBones[part]
	top, lateral, r := b.top(part, side), b.path(bone.lateral, side), c.radius(bone.width, side)
	if top == nil || lateral == nil {
		return
	}
	b.assume(bone.medial, side, list.Times(len(top), func(f int) r3.Vec {
		centre := chord(r, lateral[f], top[f], outside(f, top[f], lateral[f]), 0)
		return r3.Sub(r3.Scale(2, centre), lateral[f])
	}))
}

// fromWands takes the axis of the knee or the ankle from wands, if there are
// any. A lateral wand lies in the plane of the axis (Davis 1991). A wand with two
// markers points forwards, square to it (Coda cx1 User Guide, Gait Analysis II).
func (c *calibration) fromWands(side trial.Side, part Part) bool {
	bone := longBones[part]
	for _, b := range c.calibrating() {
		wand, front, back := b.path(bone.wand, side), b.path(bone.front, side), b.path(bone.back, side)
		switch {
		case front != nil && back != nil:
			c.placeMedial(b, part, side, func(f int, top, lateral r3.Vec) r3.Vec {
				return geom.Along(lateral, side.Sign(), r3.Cross(r3.Sub(top, lateral), r3.Sub(front[f], back[f])))
			})
		case wand != nil:
			c.placeMedial(b, part, side, func(f int, _, _ r3.Vec) r3.Vec { return wand[f] })
		}
	}
	return c.reference().path(bone.medial, side) != nil
}

func (c *calibration) completeAnkle(side trial.Side, first Part) {
	ref := c.reference()
	if ref.path(RoleAnkle, side) == nil && c.referenceStands() && len(c.walk.tracked(Shank, side)) > 1 {
		knee, hip, centre := ref.knee(side), ref.top(Thigh, side), ref.top(Shank, side)
		ref.assume(RoleAnkle, side, list.Times(len(knee), func(f int) r3.Vec {
			out := geom.Unit(r3.Sub(knee[f], centre[f]))
			return geom.Along(r3.Sub(r3.Scale(2, centre[f]), hip[f]), c.radius(AnkleWidth, side), out)
		}))
		c.tell(note.New(note.WorthKnowing, "No marker shows the %s ankle, so the leg is assumed straight in the static trial; "+
			"the knee's angles are measured from that posture.", side).On(Columns(side, Shank)...))
	}
	if ref.path(RoleAnkle, side) == nil || ref.path(RoleAnkleMedial, side) != nil || c.fromWands(side, Shank) {
		return
	}
	for _, b := range c.calibrating() {
		knee, medial := b.knee(side), b.path(RoleKneeMedial, side)
		c.placeMedial(b, Shank, side, func(f int, _, lateral r3.Vec) r3.Vec { return r3.Add(lateral, r3.Sub(knee[f], medial[f])) })
	}
	if first == Thigh {
		c.tell(note.New(note.WorthKnowing, "With no medial marker or wand, the %s ankle's axis is assumed parallel to the knee's, "+
			"so foot rotation includes any tibial torsion.", side).On(KneeRotation.Column(side), FootRotation.Column(side), AnkleAdduction.Column(side)))
	}
}

// standInForThigh gives a shank with a foot, and with no thigh above it, the
// landmarks of a straight leg. It reports whether the markers allow that.
func (c *calibration) standInForThigh(side trial.Side) bool {
	ref := c.reference()
	ankle, medial, knee := ref.path(RoleAnkle, side), ref.path(RoleAnkleMedial, side), ref.knee(side)
	toe, back := ref.forefoot(side), ref.path(RoleHeel, side)
	if ankle == nil || toe == nil || knee == nil && !c.referenceStands() || len(c.walk.tracked(Shank, side)) < 2 || !c.subject.has(KneeWidth, side) {
		return false
	}
	if back == nil {
		back = ankle
	}
	s, r, n := side.Sign(), c.radius(KneeWidth, side), len(ankle)
	if knee == nil {
		up := r3.Vec{Z: shankPerLeg * c.subject.get(LegLength, side)}
		knee = list.Times(n, func(f int) r3.Vec { return r3.Add(ankle[f], up) })
		r = c.radius(AnkleWidth, side)
		ref.assume(RoleKnee, side, knee)
		c.tell(note.New(note.WorthKnowing, "No marker shows the %s knee, so the shank is assumed upright in the static trial; "+
			"the ankle's angles are measured from that posture.", side).On(Columns(side, Shank)...))
	}
	if ref.path(RoleKneeMedial, side) == nil {
		ref.assume(RoleKneeMedial, side, list.Times(n, func(f int) r3.Vec {
			out := r3.Scale(s, r3.Cross(r3.Sub(knee[f], ankle[f]), r3.Sub(toe[f], back[f])))
			if medial != nil {
				out = r3.Sub(ankle[f], medial[f])
			}
			return geom.Along(knee[f], -2*r, geom.Unit(out))
		}))
		if medial == nil {
			c.tell(note.New(note.WorthKnowing, "With no medial marker, the %s ankle's axis is assumed square to the foot, so foot rotation has no true zero.", side).
				On(FootRotation.Column(side), AnkleAdduction.Column(side)))
		}
	}
	centre := ref.top(Shank, side)
	ref.assume(roleHipCentre, side, list.Times(n, func(f int) r3.Vec { return r3.Add(centre[f], r3.Sub(knee[f], ankle[f])) }))
	return true
}
