package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// carryThighLandmarks finds the knee's axis from the way that it bends, or the
// hip centre without a pelvis, as points that the thigh's markers carry.
func (c *calibration) carryThighLandmarks(side trial.Side) error {
	const trochanterDepth = 0.22 // from the marker to the hip centre, in thigh lengths
	ref, s, r := c.reference(), side.Sign(), c.radius(KneeWidth, side)
	carrier := c.thighCarrier(side)
	standing, walking := carrier(ref), carrier(c.walk)
	if !anyPose(standing) || !anyPose(walking) {
		if c.noPelvis != nil {
			return fmt.Errorf("%w, and without the pelvis a thigh needs three markers or one on the trochanter", c.noPelvis)
		}
		return errors.New("no frame shows the thigh's markers together")
	}
	knee, below := meanLocal(standing, ref.knee(side), nil), sampledLocal(walking, c.walk.belowKnee(side, carried(walking, meanLocal(standing, ref.knee(side), nil))))
	// top lies inset outside the hip centre.
	top, inset := meanLocal(standing, ref.path(roleHipCentre, side), nil), 0.0
	if geom.IsGap(top) {
		top = meanLocal(standing, ref.path(RoleTrochanter, side), nil)
		inset = trochanterDepth * geom.Distance(top, knee)
		if geom.IsGap(top) {
			top, inset = c.straightLeg(side, standing, knee), r
		} else {
			c.tell(note.New(note.WorthKnowing, "Without a pelvis, the %s hip centre is assumed to lie level with the trochanter; "+
				"knee flexion and adduction may be offset by a few degrees.", side).On(KneeFlexion.Column(side), KneeAdduction.Column(side)))
		}
	}
	if geom.IsGap(top) {
		return fmt.Errorf("%w, and without it the thigh's long axis needs a marker on the trochanter or the ankle", c.noPelvis)
	}
	left := geom.Unit(r3.Scale(s, r3.Sub(knee, meanLocal(standing, ref.path(RoleKneeMedial, side), nil))))
	measured := !geom.IsGap(left)
	if !measured {
		if left = bendingAxis(s, r, inset, top, knee, below); geom.IsGap(left) {
			left = c.unbentAxis(side, standing, r3.Sub(top, knee))
		} else {
			ankle := meanLocal(walking, c.walk.path(RoleAnkle, side), nil)
			c.tellBendingAxis(side, math.Asin(r3.Dot(left, geom.Unit(r3.Sub(ankle, knee)))))
		}
	}
	if geom.IsGap(left) {
		return errors.New("no medial marker, wand or bending shows the knee's axis")
	}
	for _, b := range c.calibrating() {
		poses := carrier(b)
		if poses != nil && !measured {
			b.assume(RoleKneeMedial, side, carried(poses, geom.Along(knee, -2*s*r, left)))
		}
		if poses != nil && inset > 0 {
			b.assume(roleHipCentre, side, carried(poses, geom.Along(top, -s*inset, left)))
		}
	}
	return nil
}

// thighCarrier returns a function that gives some frame fixed in the thigh, in
// any of the trials; nil where the trial has too few markers.
func (c *calibration) thighCarrier(side trial.Side) func(*binding) []geom.Pose {
	ref := c.reference()
	markers := slices.DeleteFunc(c.walk.tracked(Thigh, side), func(t tracked) bool { return ref.find(t.key, t.side) == nil })
	hip := func(b *binding) []r3.Vec {
		if ref.path(roleHipCentre, side) == nil || b.missingPelvis() != nil {
			return nil
		}
		return carried(pelvisFrames(b), c.rig.Legs[side.Index()].Hip)
	}
	paths := func(b *binding, withHip bool) (all [][]r3.Vec) {
		for _, t := range markers {
			if m := b.find(t.key, t.side); m != nil {
				all = append(all, m.Pos)
			}
		}
		if centre := hip(b); withHip && centre != nil {
			all = append(all, centre)
		}
		return all
	}
	withHip := len(markers) < 3 || breadth(rigidShape(paths(ref, false))) < slenderCluster
	shape := rigidShape(paths(ref, withHip))
	return func(b *binding) []geom.Pose {
		moving, left := paths(b, withHip), b.leftward(side)
		switch {
		case len(moving) != len(shape) || len(shape) < 2:
			return nil
		case breadth(shape) >= onALine:
			return follow(b.trial.Frames, shape, moving)
		case left == nil || hip(b) == nil && b.path(RoleTrochanter, side) == nil:
			return nil
		}
		i, j := farthestApart(shape)
		return list.Times(len(left), func(f int) geom.Pose {
			return whole(geom.Frame(r3.Sub(moving[i][f], moving[j][f]), left[f]), moving[j][f])
		})
	}
}

// rigidShape returns the mean shape of points that move together; nil if no frame shows them all.
func rigidShape(paths [][]r3.Vec) []r3.Vec {
	for f := 0; len(paths) > 0 && f < len(paths[0]); f++ {
		shape := list.Times(len(paths), func(i int) r3.Vec { return paths[i][f] })
		if slices.ContainsFunc(shape, geom.IsGap) {
			continue
		}
		if poses := follow(len(paths[0]), shape, paths); anyPose(poses) {
			return list.Times(len(paths), func(i int) r3.Vec { return meanLocal(poses, paths[i], nil) })
		}
		return shape
	}
	return nil
}

// belowKnee returns the ankle marker, else the shank's marker that is farthest from the knee, else nil.
func (b *binding) belowKnee(side trial.Side, knee []r3.Vec) (farthest []r3.Vec) {
	if ankle := b.path(RoleAnkle, side); ankle != nil {
		return ankle
	}
	for _, m := range b.tracking(Shank, side) {
		if !(span(m.Pos, knee) <= span(farthest, knee)) {
			farthest = m.Pos
		}
	}
	return farthest
}

// sampledLocal returns a point's places in a moving frame, without the gaps.
func sampledLocal(poses []geom.Pose, path []r3.Vec) []r3.Vec {
	return slices.DeleteFunc(list.Times(min(len(poses), len(path)), func(f int) r3.Vec { return poses[f].Local(path[f]) }), geom.IsGap)
}

// straightLeg returns the point of the thigh's carrier that continues the line
// from ankle to knee: in the static trial, or where the knee is straightest.
func (c *calibration) straightLeg(side trial.Side, poses []geom.Pose, knee r3.Vec) r3.Vec {
	ref := c.reference()
	ankles, posture := sampledLocal(poses, ref.path(RoleAnkle, side)), "in the static trial"
	if !c.referenceStands() {
		markers := ref.tracking(Thigh, side)
		middle := geom.Mean(list.Times(len(markers), func(i int) r3.Vec { return meanLocal(poses, markers[i].Pos, nil) }))
		forwards := extending(ankles, middle)
		ankles = highest(ankles, func(p r3.Vec) float64 { return r3.Dot(p, forwards) })
		posture = "where it is most extended"
	}
	if len(ankles) > 0 {
		c.tell(note.New(note.WorthKnowing, "Without a pelvis or a trochanter, the %s knee is assumed straight %s. "+
			"Its flexion and adduction are measured from that posture, so a contracture does not show.", side, posture).
			On(KneeFlexion.Column(side), KneeAdduction.Column(side)))
	}
	return r3.Sub(r3.Scale(2, knee), geom.Mean(ankles))
}

// extending returns the way that a point of the shank moves as the knee
// straightens, which takes it away from a point of the thigh.
func extending(below []r3.Vec, onThigh r3.Vec) r3.Vec {
	reach := func(p r3.Vec) float64 { return geom.Distance(p, onThigh) }
	return r3.Sub(geom.Mean(highest(below, reach)), geom.Mean(highest(below, func(p r3.Vec) float64 { return -reach(p) })))
}

// highest returns the tenth of the points that score highest.
func highest(points []r3.Vec, score func(r3.Vec) float64) []r3.Vec {
	limit := quantile(0.9, len(points), func(i int) float64 { return score(points[i]) })
	return slices.DeleteFunc(slices.Clone(points), func(p r3.Vec) bool { return score(p) < limit })
}

// bendingAxis returns the knee's axis, to the left, as the normal of the plane in
// which a point of the shank swings: the axis of least adduction (Baker 1999).
// It lies square to the thigh, whose knee centre it moves, so it is found in a
// few rounds. It is a gap if the knee bends too little.
func bendingAxis(s, radius, inset float64, top, knee r3.Vec, below []r3.Vec) r3.Vec {
	const rounds = 6
	left := geom.Unit(r3.Cross(extending(below, top), r3.Sub(knee, top)))
	for range rounds {
		thigh := geom.Frame(r3.Sub(geom.Along(top, -s*inset, left), geom.Along(knee, -s*radius, left)), left)
		length := geom.Distance(geom.Mean(below), knee)
		off := swingPlane(list.Times(len(below), func(i int) r3.Vec { return r3.Scale(1/length, thigh.ApplyT(r3.Sub(below[i], knee))) }))
		left = thigh.Mul(geom.Rz(off)).Y
	}
	return left
}

// tellBendingAxis says that the knee's axis comes from the movement, and doubts
// it if the shank then swings at a slant to the thigh, as skin movement makes it.
func (c *calibration) tellBendingAxis(side trial.Side, slant float64) {
	const steepest = 10 * geom.Degree // beyond the varus or valgus of most knees
	n := note.New(note.WorthKnowing, "With no medial marker or lateral wand, the %s knee's axis is taken from the way it bends in this trial. "+
		"Hip rotation may be offset by 10° or more, and knee adduction is as small as it can be made.", side)
	if math.Abs(slant) > steepest {
		n.Weight, n.Text = note.MayBeWrong, n.Text+fmt.Sprintf(" The shank still slants by %.0f°, so the axis may be far off.", math.Abs(slant)/geom.Degree)
		n = n.WithRemedy(note.ChooseStatic, "Give a static trial with medial markers.")
	}
	c.tell(n.On(HipRotation.Column(side), KneeAdduction.Column(side), KneeRotation.Column(side)))
}

// unbentAxis is the last resort for the knee's axis: the body's own left, square to the thigh.
func (c *calibration) unbentAxis(side trial.Side, poses []geom.Pose, up r3.Vec) r3.Vec {
	left := c.reference().leftward(side)
	mean := geom.Mean(list.Times(len(left), func(f int) r3.Vec { return poses[f].R.ApplyT(left[f]) }))
	weight := note.MayBeWrong
	if c.standing {
		weight = note.WorthKnowing
	}
	if !geom.IsGap(mean) {
		c.tell(note.New(weight, "Nothing shows the %s knee's axis: it has no medial marker or lateral wand, and bends too little. "+
			"It is assumed to run across the body, so hip rotation has no true zero.", side).
			On(HipRotation.Column(side), KneeAdduction.Column(side), KneeRotation.Column(side)).
			WithRemedy(note.ChooseStatic, "Give a static trial with medial markers."))
	}
	return geom.Frame(up, mean).Y
}

// leftward returns the body's left per frame: along a pair of markers on the
// pelvis or the trochanters, else square to the way that the foot points on the
// whole; nil if the trial shows neither.
func (b *binding) leftward(side trial.Side) []r3.Vec {
	for _, role := range []Role{RoleASIS, RolePSIS, RoleTrochanter} {
		if left, right := b.path(role, trial.Left), b.path(role, trial.Right); left != nil && right != nil {
			return list.Times(len(left), func(f int) r3.Vec { return geom.Unit(r3.Sub(left[f], right[f])) })
		}
	}
	toe, ankle, knee := b.forefoot(side), b.path(RoleAnkle, side), b.knee(side)
	left := geom.Unit(geom.Mean(list.Times(min(len(toe), len(ankle), len(knee)), func(f int) r3.Vec {
		return level(r3.Cross(r3.Sub(knee[f], ankle[f]), r3.Sub(toe[f], ankle[f])))
	})))
	if math.IsNaN(left.X) {
		return nil
	}
	return slices.Repeat([]r3.Vec{left}, b.trial.Frames)
}
