package opensim

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// coordinate is one column, per frame, in the unit of a .mot file; NaN is a gap.
type coordinate struct {
	name   string
	values []float64
}

// body is a movement to be put on a skeleton.
type body struct {
	skeleton
	Movement
}

func (b body) pose(part model.Part, side trial.Side, frame int) geom.Pose {
	if i := b.Rig.Find(part, side); i >= 0 && b.Poses[i] != nil && !b.Poses[i][frame].IsGap() {
		return b.Poses[i][frame]
	}
	return geom.GapPose()
}

// pelvis returns the model's pelvis, placed so that its markers lie on the
// subject's once it is scaled to the distance between the ASIS.
func (b body) pelvis(frame int) geom.Pose {
	p := b.pose(model.Pelvis, trial.NoSide, frame)
	if p.IsGap() {
		return p
	}
	scale := b.Rig.Segments[b.Rig.Find(model.Pelvis, trial.NoSide)].Width / math.Abs(2*b.asis.Y)
	p.R = p.R.Mul(geom.Ry(-b.neutralTilt()))
	p.T = geom.Along(p.T, -scale, p.R.Apply(r3.Vec{X: b.asis.X, Z: b.asis.Z}))
	return p
}

// columns returns a coordinate for each name, from the values of each frame.
func (b body) columns(names []string, at func(frame int) []float64) []coordinate {
	columns := list.Map(names, func(name string) coordinate { return coordinate{name, make([]float64, b.Rig.Frames)} })
	for f := range b.Rig.Frames {
		for i, v := range at(f) {
			columns[i].values[f] = v
		}
	}
	return columns
}

// angles is columns for values in radians, which it gives unwrapped in degrees.
func (b body) angles(names []string, at func(frame int) []float64) []coordinate {
	columns := b.columns(names, at)
	for _, c := range columns {
		geom.Unwrap(c.values)
		for f := range c.values {
			c.values[f] /= geom.Degree
		}
	}
	return columns
}

// coordinates returns all that the marker set can measure, in the model's order.
func (b body) coordinates() []coordinate {
	all := b.angles([]string{"pelvis_tilt", "pelvis_list", "pelvis_rotation"}, func(f int) []float64 {
		forwards, list, rotation := b.Rig.Progression.TMul(b.pelvis(f).R).YXZ()
		return []float64{-forwards, list, rotation}
	})
	all = append(all, b.columns([]string{"pelvis_tx", "pelvis_ty", "pelvis_tz"}, func(f int) []float64 {
		metres := r3.Scale(0.001, b.Rig.Progression.T().Apply(b.pelvis(f).T))
		return []float64{metres.X, metres.Z, -metres.Y}
	})...)
	return append(append(all, b.leg(trial.Right)...), b.leg(trial.Left)...)
}

// leg gives the hinges of knee and ankle their clinical angles. The subtalar
// angle is left out: most marker sets cannot tell it from the tibia's rotation.
func (b body) leg(side trial.Side) []coordinate {
	s, end := side.Sign(), "_"+strings.ToLower(side.Letter())
	knee, ankle := b.Angles.Of(side, model.KneeFlexion), b.Angles.Of(side, model.AnkleDorsiflexion)
	names := []string{"hip_flexion" + end, "hip_adduction" + end, "hip_rotation" + end, "knee_angle" + end, "ankle_angle" + end}
	all := b.angles(names, func(f int) []float64 {
		pitch, roll, yaw := b.pelvis(f).R.TMul(b.pose(model.Thigh, side, f).R).YXZ()
		return []float64{-pitch, -s * roll, -s * yaw, b.kneeSign * knee[f], ankle[f]}
	})
	if b.patella { // OpenSim keeps a coupled coordinate in radians, whatever inDegrees says
		all = append(all, coordinate{"knee_angle" + end + "_beta", knee})
	}
	return all
}
