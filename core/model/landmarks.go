package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
	"solidgait/internal/series"
)

// landmarkLeg builds the anatomical frames of a calibration trial from its
// landmarks, or what stands in for them: joint centres midway between epicondyles
// and between malleoli (Wu 2002). The shank is the torsioned tibia. It returns
// why the leg stops short of the foot.
func landmarkLeg(b *binding, side trial.Side, flat bool) (poses [Free][]geom.Pose, err error) {
	s, needs := side.Sign(), segmentNeeds[Landmarks]
	if lack := b.missing(side, needs[Thigh]...); lack != nil {
		return poses, lacks(b, lack)
	}
	knee := midPath(b.knee(side), b.path(RoleKneeMedial, side))
	poses[Thigh] = pointFrames(knee, b.path(roleHipCentre, side), b.knee(side), s)

	if lack := b.missing(side, needs[Shank]...); lack != nil {
		return poses, lacks(b, lack[:1]) // the medial marker is optional
	}
	ankle := b.path(RoleAnkle, side)
	poses[Shank] = pointFrames(midPath(ankle, b.path(RoleAnkleMedial, side)), knee, ankle, s)

	heel, toe := b.path(RoleHeel, side), b.toe(side)
	if heel == nil || toe == nil {
		return poses, lacks(b, b.missing(side, RoleHeel, RoleToe))
	}
	first, fifth := b.path(RoleMetatarsal1, side), b.path(RoleMetatarsal5, side)
	poses[Foot] = list.Times(len(heel), func(f int) geom.Pose {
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
	var pelvis *Segment
	if c.noPelvis = ref.whyNoPelvis(); c.noPelvis == nil {
		var err error
		if pelvis, err = c.addCluster(Pelvis, trial.NoSide, &body{b: c.walk}, &body{b: ref, poses: pelvisFrames(ref), proximal: ref.sacrum()}, nil); err != nil {
			c.noPelvis = cmp.Or(c.walk.whyNoPelvis(), err)
		}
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
	first, err := c.completeLandmarks(side)
	if err != nil {
		return Pelvis, err
	}
	flat, flatFrames := c.levelFoot(side)
	poses, short := landmarkLeg(ref, side, flat)
	for f := range min(len(flatFrames), len(poses[Foot])) {
		if !flatFrames[f] {
			poses[Foot][f] = geom.GapPose()
		}
	}
	var flexed [Free][]geom.Pose
	if c.flexed != nil {
		flexed, _ = landmarkLeg(c.flexed, side, false)
	}
	if shank := poses[Shank]; shank != nil {
		c.untwistShank(side, poses[Thigh], shank, flexed[Shank])
	}
	c.measureFlexion(side, &poses, &flexed)

	walk := &body{b: c.walk, left: c.walk.leftward(side)}
	if pelvis != nil && first == Thigh {
		walk.proximal = carried(pelvis.Direct, leg.Hip)
	}
	reached = first - 1
	for part := first; part <= Foot && poses[part] != nil; part++ {
		calibrated := landmarkBody(ref, &poses, part, side, leg.Twist)
		if part == Shank && first == Shank && len(c.walk.tracked(Shank, side)) < 3 { // the knee's marker completes it
			walk.proximal, calibrated.proximal = c.walk.knee(side), ref.knee(side)
		}
		seg, err := c.addCluster(part, side, walk, calibrated, landmarkBody(c.flexed, &flexed, part, side, leg.Twist))
		if err != nil && part == Thigh && pelvis == nil {
			err = thighNeedsPelvis(c.noPelvis)
		}
		if err != nil {
			return reached, err
		}
		if part == Shank {
			seg.twist = leg.Twist
		}
		reached, walk = part, &body{b: c.walk, proximal: origins(seg.Direct), left: jointAxes(seg.Direct, seg.twist)}
	}
	return reached, short
}

// landmarkBody returns a part of a leg in a calibration trial, or nil if there is none.
func landmarkBody(b *binding, poses *[Free][]geom.Pose, part Part, side trial.Side, twist float64) *body {
	switch {
	case b == nil || poses[part] == nil:
		return nil
	case part == Thigh:
		return &body{b, poses[part], b.path(roleHipCentre, side), b.leftward(side)}
	case part == Shank:
		twist = 0
	}
	return &body{b, poses[part], origins(poses[part-1]), jointAxes(poses[part-1], twist)}
}

// jointAxes returns the axis of the joint at a bone's lower end.
func jointAxes(poses []geom.Pose, twist float64) []r3.Vec {
	axis := geom.Rz(twist).Y
	return list.Times(len(poses), func(f int) r3.Vec { return poses[f].R.Apply(axis) })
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
// calibrated points. walk gives what the segment above does in the trial.
func (c *calibration) addCluster(part Part, side trial.Side, walk, ref, flexed *body) (*Segment, error) {
	seg, uncalibrated := c.newSegment(part, side, walk, ref, flexed)
	points := c.hinged(seg, walk, ref)
	if len(points) < 3 {
		return nil, fmt.Errorf("fewer than three points of the %s are in both %s and the calibration", part, c.walk.trial.Name)
	}
	seg.ISB = true
	fit := func(points []Point) []geom.Pose {
		return follow(c.rig.Frames, locals(points), list.Times(len(points), func(i int) []r3.Vec { return points[i].Pos }))
	}
	if seg.Direct = fit(points); !anyPose(seg.Direct) {
		return nil, fmt.Errorf("no frame shows three points of the %s", part)
	}
	if c.placeLate(seg, uncalibrated) && !slices.ContainsFunc(points, func(p Point) bool { return p.Computed }) {
		points = seg.Points
		seg.Direct = fit(points)
	}
	lined := blankOnALine(seg, points)
	if part == Foot {
		c.bridgeFoot(seg, walk.left, c.blankOverturned(seg, walk.left))
	} else if lined != nil {
		c.tell(note.New(note.WorthKnowing, "The markers of the %s that are seen in %s lie on one line, so the direct estimator leaves its angles blank there.",
			strings.TrimSpace(side.String()+" "+part.String()), prose.Frames(c.walk.trial.FirstFrame, lined...)).On(Columns(side, part)...))
	}
	c.rig.Segments = append(c.rig.Segments, seg)
	return seg, nil
}
