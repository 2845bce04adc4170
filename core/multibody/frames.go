package multibody

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody/internal/joint"
	"solidgait/core/trial"
)

// Joint geometry is given in bone frames: at the joint centre, with X
// anterior, Y proximal and Z lateral. On the left they are left-handed, which
// is all that it takes to mirror a right limb's geometry.

// boneAxes returns the bone axes in a frame with X forward, Y left and Z up.
func boneAxes(side trial.Side) geom.Mat {
	return geom.Mat{X: r3.Vec{X: 1}, Y: r3.Vec{Z: 1}, Z: r3.Vec{Y: side.Sign()}}
}

// distalFrame returns the bone frame that a segment has at its proximal joint,
// in the segment's frame. The pelvis has no such joint and keeps its own.
func distalFrame(s *model.Segment) geom.Pose {
	switch s.Part {
	case model.Pelvis:
		return geom.Pose{R: geom.Identity()}
	case model.Foot:
		upright := geom.Mat{X: r3.Vec{Z: -1}, Y: r3.Vec{Y: 1}, Z: r3.Vec{X: 1}}
		return geom.Pose{R: upright.Mul(boneAxes(s.Side)), T: s.Proximal}
	}
	return geom.Pose{R: boneAxes(s.Side), T: s.Proximal}
}

// proximalFrame returns the other bone frame of that joint, in the frame of
// the segment above.
func proximalFrame(rig *model.Rig, s *model.Segment) geom.Pose {
	leg, axes := &rig.Legs[s.Side.Index()], boneAxes(s.Side)
	switch s.Part {
	case model.Thigh:
		return geom.Pose{R: axes, T: leg.Hip}
	case model.Foot:
		return geom.Pose{R: geom.Rz(leg.Twist).Mul(axes)}
	}
	return geom.Pose{R: axes}
}

func (j Joint) sequence() joint.Sequence {
	if j == Knee {
		return joint.ZXY
	}
	return joint.ZYX
}

// aboutZ converts a range of flexion to one of rotation about the bone
// frame's Z, or back. That rotation extends the knee and dorsiflexes the ankle.
func (j Joint) aboutZ(low, high float64) (float64, float64) {
	if j == Knee {
		return -high, -low
	}
	return low, high
}

// rotation returns the turn between the bone frames at the given angles.
func (j Joint) rotation(a JointAngles) geom.Mat {
	if j == Knee {
		return geom.Rz(-a.Flexion).Mul(geom.Rx(a.Adduction)).Mul(geom.Ry(a.Rotation))
	}
	// Plug-in Gait's second ankle angle is a turn about the foot's backward axis.
	return geom.Rz(a.Flexion).Mul(geom.Ry(a.Rotation)).Mul(geom.Rx(-a.Adduction))
}
