package model

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

// landmarkLeg builds the anatomical frames of a calibration trial from its
// landmarks: joint centres midway between epicondyles and between malleoli
// (Wu 2002). The shank is the torsioned tibia. It returns why the leg stops
// short of the foot.
func landmarkLeg(b *binding, side trial.Side, hipLocal r3.Vec, flat bool) (poses [Free][]geom.Pose, err error) {
	s, needs := side.Sign(), segmentNeeds[Landmarks]
	poses[Pelvis] = pelvisFrames(b)
	if lack := b.missing(side, needs[Thigh]...); lack != nil {
		return poses, lacks(b, lack)
	}
	knee := midPath(b.knee(side), b.path(RoleKneeMedial, side))
	poses[Thigh] = pointFrames(knee, carried(poses[Pelvis], hipLocal), b.knee(side), s)

	if lack := b.missing(side, needs[Shank]...); lack != nil {
		return poses, lacks(b, lack)
	}
	ankle := b.path(RoleAnkle, side)
	poses[Shank] = pointFrames(midPath(ankle, b.path(RoleAnkleMedial, side)), knee, ankle, s)

	heel, toe := b.path(RoleHeel, side), b.toe(side)
	if heel == nil || toe == nil {
		return poses, lacks(b, b.missing(side, RoleHeel, RoleToe))
	}
	first, fifth := b.path(RoleMetatarsal1, side), b.path(RoleMetatarsal5, side)
	poses[Foot] = perFrame(len(heel), func(f int) geom.Pose {
		back, left := r3.Sub(heel[f], toe[f]), poses[Shank][f].R.Y
		switch {
		case flat:
			back.Z = 0
			left = r3.Cross(back, r3.Vec{Z: 1})
		case first != nil && fifth != nil:
			left = r3.Scale(s, r3.Sub(fifth[f], first[f]))
		}
		return whole(geom.Frame(back, left), toe[f])
	})
	return poses, nil
}

// fromLandmarks calibrates each cluster against the landmarks and follows it
// through the trial by least squares.
func (c *calibration) fromLandmarks() error {
	ref := c.reference()
	if lack := ref.missingPelvis(); lack != nil {
		return lacks(ref, lack)
	}
	pelvis, err := c.addCluster(Pelvis, trial.NoSide, nil, &body{b: ref, poses: pelvisFrames(ref), proximal: ref.sacrum()}, nil)
	if err != nil && c.static == nil {
		return err
	}
	if err != nil {
		c.noPelvis = cmp.Or(c.walk.whyNoPelvis(), err)
	}
	for _, side := range trial.Sides {
		if reached, err := c.landmarkSide(side, pelvis); err != nil {
			if c.static == nil {
				err = fmt.Errorf("%w; this marker set takes its landmarks from a static trial", err)
			}
			c.stopped(side, reached+1, err)
		}
	}
	if !c.referenceStands() {
		c.tell(note.New(note.WorthKnowing, "The landmarks were calibrated on the moving markers, for want of a static trial.").
			WithRemedy(note.ChooseStatic, ""))
	}
	return nil
}

func (c *calibration) landmarkSide(side trial.Side, pelvis *Segment) (reached Part, err error) {
	ref, leg := c.reference(), &c.rig.Legs[side.Index()]
	if lack := ref.missing(side, segmentNeeds[Landmarks][Thigh]...); lack != nil {
		return Pelvis, lacks(ref, lack)
	}
	if leg.Hip, err = c.hipCentre(side); err != nil {
		return Pelvis, err
	}
	standing := c.referenceStands()
	if standing {
		c.subject.offer(FootFlat, side, 1, Default, "the foot stands level in the static trial")
	}
	poses, short := landmarkLeg(ref, side, leg.Hip, standing && c.subject.get(FootFlat, side) == 1)
	var flexed [Free][]geom.Pose
	if c.flexed != nil {
		flexed, _ = landmarkLeg(c.flexed, side, leg.Hip, false)
	}
	if shank := poses[Shank]; shank != nil {
		c.untwistShank(side, poses[Thigh], shank, flexed[Shank])
	}
	c.measureFlexion(side, &poses, &flexed)

	var centre []r3.Vec
	if pelvis != nil {
		centre = carried(pelvis.Direct, leg.Hip)
	}
	for part := Thigh; part <= Foot && poses[part] != nil; part++ {
		seg, err := c.addCluster(part, side, centre, legBody(ref, &poses, part, leg.Hip), legBody(c.flexed, &flexed, part, leg.Hip))
		if err != nil && part == Thigh && pelvis == nil {
			err = thighNeedsPelvis(c.noPelvis)
		}
		if err != nil {
			return reached, err
		}
		if part == Shank {
			seg.twist = leg.Twist
		}
		reached, centre = part, origins(seg.Direct)
	}
	return reached, short
}

// untwistShank turns torsioned tibias, in place, into the untorsioned ones
// that the knee's angles use.
func (c *calibration) untwistShank(side trial.Side, thigh, shank, flexed []geom.Pose) {
	s := side.Sign()
	if v := c.subject.at(TibialTorsion, side); v.Origin != Entered {
		v.Number = series.Mean(len(shank), func(f int) float64 { return torsion(s, thigh[f].R, shank[f].R) })
		v.Origin, v.Detail = Calibrated, "from "+c.reference().trial.Name
	}
	leg := &c.rig.Legs[side.Index()]
	leg.Twist = -s * c.subject.get(TibialTorsion, side)
	untwist := geom.Pose{R: geom.Rz(-leg.Twist)}
	for _, poses := range [][]geom.Pose{shank, flexed} {
		for f := range poses {
			poses[f] = poses[f].Mul(untwist)
		}
	}
}

// addCluster adds a segment whose direct pose is the least-squares fit of its
// calibrated points. centre is its proximal joint centre through the trial.
func (c *calibration) addCluster(part Part, side trial.Side, centre []r3.Vec, ref, flexed *body) (*Segment, error) {
	walk := &body{b: c.walk, proximal: centre}
	seg := c.newSegment(part, side, walk, ref, flexed)
	if len(seg.Points) < 3 {
		return nil, fmt.Errorf("fewer than three points of the %s are in both %s and the calibration", part, c.walk.trial.Name)
	}
	seg.ISB = true
	seg.Direct = follow(c.rig.Frames,
		perFrame(len(seg.Points), func(i int) r3.Vec { return seg.Points[i].Local }),
		perFrame(len(seg.Points), func(i int) []r3.Vec { return seg.Points[i].Pos }))
	if !anyPose(seg.Direct) {
		return nil, fmt.Errorf("no frame shows three points of the %s", part)
	}
	c.rig.Segments = append(c.rig.Segments, seg)
	return seg, nil
}
