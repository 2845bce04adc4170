package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

// fromSkin runs the whole model on the skin markers.
func (c *calibration) fromSkin() error {
	if err := c.checkStatics(); err != nil {
		return err
	}
	c.measure()
	build := c.fromPlugInGait
	if c.set.Frames == Landmarks {
		build = c.fromLandmarks
	}
	if err := build(); err != nil {
		return err
	}
	if c.hip == c.set.hip && c.noPelvis == nil {
		c.tell(note.New(note.ForTheRecord, "The hip centres follow the regression of %s, as this marker set's protocol does.", c.hip.author()))
	}
	c.subject.question()
	c.notes = append(c.subject.notes(), c.notes...)
	if c.replaced != nil {
		c.inform("The static trial gives other offsets than those stored, and replaces them: %s.", prose.List(c.replaced))
	}
	if c.untied != nil {
		c.tell(note.New(note.ForTheRecord,
			"The static trial does not show all of %s; the trial's least deformed frames give the reference shape.", prose.List(c.untied)))
	}
	return c.checkDoubleCalibration()
}

func (c *calibration) fromPlugInGait() error {
	hidden := c.walk.whyNoPelvis()
	if hidden != nil && c.static == nil {
		return hidden
	}
	var pelvis [3]*body // in the trial, the static trial and the flexed one
	for i, b := range []*binding{c.walk, c.static, c.flexed} {
		if b != nil && (i > 0 || hidden == nil) {
			pelvis[i] = &body{b: b, poses: pelvisFrames(b), proximal: b.sacrum()}
		}
	}
	if c.noPelvis = hidden; hidden == nil {
		c.addSegment(Pelvis, trial.NoSide, pelvis[0], pelvis[1], nil)
	}
	for _, side := range trial.Sides {
		leg, last, err := c.plugInGaitLeg(side)
		if hidden != nil && last > Pelvis {
			if pelvis[0] = c.pelvisOnThigh(side, pelvis[1]); pelvis[0] == nil {
				last, err = Pelvis, thighNeedsPelvis(hidden)
			}
		}
		if err != nil {
			c.stopped(side, last+1, err)
		}
		if last == Pelvis {
			continue
		}
		c.rig.Legs[side.Index()] = Leg{Hip: leg.hip, Twist: leg.twist()}
		var poses [3][Free][]geom.Pose
		for i, p := range pelvis {
			if p != nil {
				poses[i] = leg.frames(p.b, p.poses, last)
			}
		}
		c.measureFlexion(side, &poses[1], &poses[2])
		for part := Thigh; part <= last; part++ {
			walk := legBody(c.walk, &poses[0], part, leg.hip)
			if walk == nil {
				c.stopped(side, part, fmt.Errorf("no frame shows the markers of the %s in a shape that the subject values allow", part))
				break
			}
			c.addSegment(part, side, walk, legBody(c.static, &poses[1], part, leg.hip), legBody(c.flexed, &poses[2], part, leg.hip))
		}
	}
	if c.standing {
		c.inform("This static trial is modelled as a walk is. Vicon's output for a static trial differs: " +
			"its knee uses the torsioned tibia, and its foot the heel marker.")
	}
	return nil
}

// checkStatics refuses a calibration trial that cannot serve, and questions
// one that looks like another subject's or like a walk.
func (c *calibration) checkStatics() error {
	for _, b := range []*binding{c.static, c.flexed} {
		if b == nil {
			continue
		}
		lack := b.missingPelvis()
		if lack != nil && (c.set.Frames == PlugInGait || c.walk.missingPelvis() == nil) {
			return lacks(b, lack)
		}
		if lack == nil && !anyPose(pelvisFrames(b)) {
			return fmt.Errorf("no frame of the static trial %s shows the whole pelvis", b.trial.Name)
		}
		if !Standing(b.trial) {
			c.tell(note.New(note.MayBeWrong, "The subject moves in the static trial %s, so its calibration is unreliable.", b.trial.Name).
				On(allColumns...).WithRemedy(note.ChooseStatic, "Choose a trial in which the subject stands still."))
		}
	}
	if c.static == nil {
		return nil
	}
	for _, side := range trial.Sides {
		if c.set.Frames == PlugInGait && c.hasLeg(side) {
			if lack := c.static.missing(side, RoleThighWand, RoleKnee, RoleShankWand, RoleAnkle, RoleHeel, RoleToe); lack != nil {
				c.tell(note.New(note.MayBeWrong, "The %s leg is not wholly calibrated: %v.", side, lacks(c.static, lack)).
					On(Columns(side, Thigh, Shank, Foot)...).WithRemedy(note.ChooseStatic, "Choose a static trial that shows every marker."))
			}
		}
	}
	if likeness := c.walk.likeness(c.static); likeness.Differs() {
		c.tell(note.New(note.MayBeWrong, "The markers do not sit as they do in %s: %s. It may be another subject's "+
			"static trial, or markers were moved.", c.static.trial.Name, likeness).
			On(allColumns...).WithRemedy(note.ChooseStatic, "Choose the static trial that was recorded with this walk."))
	}
	return nil
}

func (c *calibration) checkDoubleCalibration() error {
	if c.flexed == nil {
		return nil
	}
	const leastBend = 15 * geom.Degree
	for _, side := range trial.Sides {
		flexion := c.rig.Legs[side.Index()].KneeFlexion
		bend := flexion[1] - flexion[0]
		switch {
		case c.rig.Find(Shank, side) < 0:
		case math.IsNaN(bend):
			return fmt.Errorf("double calibration needs the %s thigh and shank, with their landmarks, in both static trials", side)
		case bend < leastBend:
			return fmt.Errorf("the %s knee bends only %.0f° more in %s than in %s; double calibration needs 15°",
				side, bend/geom.Degree, c.flexed.trial.Name, c.static.trial.Name)
		}
	}
	c.rig.DoubleCalibrated = true
	return nil
}

// finish completes a rig whose segments are in place.
func (c *calibration) finish() error {
	rig := c.rig
	if !slices.ContainsFunc(rig.Segments, func(s *Segment) bool { return s.Part == Thigh || s.Part == Foot }) {
		return cmp.Or(c.refusal, c.noPelvis, errors.New("no frame shows a whole thigh"))
	}
	c.setSizes()
	top := rig.Segments[0]
	body := top.Direct
	if top.Part != Pelvis {
		c.tell(note.New(note.WorthKnowing, "There are no hip or pelvis angles, as %v. The knee and ankle angles do without them.",
			cmp.Or(c.noPelvis, errPelvisHidden)).On(Columns(trial.NoSide, Pelvis)...))
		body = list.Times(rig.Frames, func(f int) geom.Pose { return top.Direct[f].Mul(geom.Pose{R: geom.Identity(), T: top.Proximal}) })
	} else if rig.Sacrum = c.walk.sacrum(); rig.Sacrum == nil {
		rig.Sacrum = carried(top.Direct, top.Proximal)
	}
	for _, side := range trial.Sides {
		leg := &rig.Legs[side.Index()]
		leg.Heel, leg.Toe = c.walk.path(RoleHeel, side), c.walk.toe(side)
		if foot := rig.Find(Foot, side); foot >= 0 && c.set.Frames == Landmarks {
			leg.standInForEnds(rig.Segments[foot])
		}
	}
	c.setProgression(body)
	c.checkPosture()
	return nil
}
