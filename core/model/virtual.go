package model

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// virtual returns one of Vicon's virtual markers, or nil. A bone's O is its
// origin, P lies up its long axis and L to the subject's left.
func (b *binding) virtual(side trial.Side, name string) []r3.Vec {
	if m := b.folded[side.Letter()+name]; m != nil {
		return m.Pos
	}
	return nil
}

// pointFrames returns the frames with Z from origin to top and Y towards side,
// or away from it if sign is negative; nil if a trajectory is nil.
func pointFrames(origin, top, side []r3.Vec, sign float64) []geom.Pose {
	if origin == nil || top == nil || side == nil {
		return nil
	}
	return list.Times(len(origin), func(f int) geom.Pose { return bone(sign, top[f], origin[f], side[f]) })
}

func (b *binding) virtualBone(side trial.Side, name string) []geom.Pose {
	return pointFrames(b.virtual(side, name+"O"), b.virtual(side, name+"P"), b.virtual(side, name+"L"), 1)
}

// recentred moves a frame's origin, in place, to the mean place of a point, if
// that is ever seen. Vicon's pelvis is centred between the hips and its foot
// beside the toe, where the skin markers' frames are not.
func recentred(poses []geom.Pose, point []r3.Vec) []geom.Pose {
	if local := meanLocal(poses, point, leastDeformed(poses, [][]r3.Vec{point})); !geom.IsGap(local) {
		for f, p := range poses {
			poses[f].T = p.Apply(local)
		}
	}
	return poses
}

// hasVirtual reports whether the trial has a virtual thigh, and whether its
// virtual markers also reach the pelvis and every foot that its skin markers do.
func (b *binding) hasVirtual() (some, all bool) {
	has := func(side trial.Side, names ...string) bool {
		for _, name := range names {
			if b.virtual(side, name) == nil {
				return false
			}
		}
		return true
	}
	all = has(trial.NoSide, "PELO", "PELP", "PELL") || b.missingPelvis() != nil
	for _, side := range trial.Sides {
		some = some || has(side, "FEO", "FEP")
		skin := b.missing(side, RoleThighWand, RoleKnee, RoleShankWand, RoleAnkle, RoleToe) == nil
		all = all && (!skin || has(side, "FEO", "FEP", "TIO", "FOO", "FOP", "FOL"))
	}
	return some, some && all
}

// virtualLeg builds a leg from virtual markers by Wagner's eq. 19 to 39,
// mended in three ways: each frame is made orthogonal and right-handed, and
// the knee takes the untorsioned tibia. twists turns that into the torsioned
// one, frame by frame.
func (c *calibration) virtualLeg(side trial.Side) (poses [Free][]geom.Pose, twists []float64) {
	b, s := c.walk, side.Sign()
	knee, ankle := b.virtual(side, "FEO"), b.virtual(side, "TIO")
	if poses[Thigh] = b.virtualBone(side, "FE"); poses[Thigh] == nil {
		poses[Thigh] = pointFrames(knee, b.virtual(side, "FEP"), b.path(RoleKnee, side), s)
	}
	poses[Foot] = recentred(b.virtualBone(side, "FO"), b.path(RoleToe, side))
	poses[Shank] = pointFrames(ankle, knee, b.virtual(side, "TIL"), 1)
	torsioned := pointFrames(ankle, knee, b.path(RoleAnkle, side), s)

	stored := -s * c.subject.get(TibialTorsion, side)
	switch {
	case poses[Shank] != nil && torsioned != nil:
		return poses, list.Times(len(ankle), func(f int) float64 {
			turn := poses[Shank][f].R.TMul(torsioned[f].R)
			return math.Atan2(turn.X.Y, turn.X.X)
		})
	case poses[Shank] != nil && math.IsNaN(stored):
		c.inform("The %s ankle angles need %s or %s.", side, b.set.wanted(RoleAnkle, side), TibialTorsion.Name(side))
	case torsioned != nil:
		if math.IsNaN(stored) {
			stored = 0
			c.tell(note.New(note.WorthKnowing, "Neither %sTIL nor %s is stored, so the tibia is taken to have no torsion.",
				side.Letter(), TibialTorsion.Name(side)).On(KneeRotation.Column(side)).WithRemedy(note.EnterSubjectValues, ""))
		}
		untwist := geom.Pose{R: geom.Rz(-stored)}
		poses[Shank] = list.Times(len(ankle), func(f int) geom.Pose { return torsioned[f].Mul(untwist) })
	}
	return poses, list.Times(b.trial.Frames, func(int) float64 { return stored })
}

// fromVirtual builds the rig from Vicon's virtual markers.
func (c *calibration) fromVirtual() {
	b := c.walk
	pelvis := recentred(b.virtualBone(trial.NoSide, "PEL"), midPath(b.path(RoleASIS, trial.Left), b.path(RoleASIS, trial.Right)))
	c.addSegment(Pelvis, trial.NoSide, &body{b: b, poses: pelvis, proximal: b.sacrum()}, nil, nil)
	for _, side := range trial.Sides {
		poses, twists := c.virtualLeg(side)
		hip := b.virtual(side, "FEP")
		centres := [Free][]r3.Vec{Thigh: hip, Shank: b.virtual(side, "FEO"), Foot: b.virtual(side, "TIO")}
		for part := Thigh; part <= Foot; part++ {
			if poses[part] == nil || centres[part] == nil {
				c.inform("No %s %s: its virtual markers are missing.", side, part)
				continue
			}
			c.addSegment(part, side, &body{b: b, poses: poses[part], proximal: centres[part]}, nil, nil)
		}
		leg := &c.rig.Legs[side.Index()]
		leg.twists = twists
		leg.Twist = quantile(0.5, len(twists), func(f int) float64 { return twists[f] })
		leg.Hip = meanLocal(pelvis, hip, nil)
	}
}
