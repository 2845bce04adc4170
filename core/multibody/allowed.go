package multibody

import (
	"fmt"
	"math"

	"solidgait/core/geom"
	"solidgait/core/multibody/internal/joint"
	"solidgait/core/trial"
)

// Mechanism returns the parallel mechanism that the estimator uses at a joint,
// or nil if its set has another model there.
func (e Estimator) Mechanism(j Joint) (*Mechanism, error) {
	if e.Set.kind(j) != parallel {
		return nil, nil
	}
	if m := [...]*Mechanism{Knee: e.Knee, Ankle: e.Ankle}[j]; m != nil {
		return m.as(j)
	}
	return LoadMechanism(j, builtins[j][0])
}

// jointModel is what a set makes of one joint.
type jointModel struct {
	kind      kind
	mechanism *Mechanism // for parallel
	joint.Model
}

var ball = jointModel{kind: spherical, Model: joint.Ball{}}

func (e Estimator) jointModel(j Joint) (jointModel, error) {
	switch k := e.Set.kind(j); k {
	case spherical:
		return ball, nil
	case hinge:
		return jointModel{kind: k, Model: joint.Hinge{}}, nil
	case universal:
		return jointModel{kind: k, Model: joint.Universal{Axis: e.Subtalar.direction()}}, e.Subtalar.Check()
	case parallel:
		m, err := e.Mechanism(j)
		if err != nil {
			return jointModel{}, err
		}
		return jointModel{k, m, m.model()}, nil
	}
	return jointModel{}, fmt.Errorf("there is no %v at joint %d", e.Set, j)
}

// JointAngles are a joint's angles with the signs of model.Angle: knee flexion,
// adduction and rotation, or ankle dorsiflexion, adduction and foot rotation.
type JointAngles struct{ Flexion, Adduction, Rotation float64 }

// Allowed returns the pose that the estimator's model of a joint allows at the
// wished flexion. A spherical joint also keeps the other two angles and a
// universal one the adduction; a hinge sets them to zero and a mechanism, which
// is taken with all its ligaments, to its own. Flexion outside a mechanism's
// range is an error. This is the joint before it is calibrated to a subject.
//
// The pose J is the distal bone's in the proximal bone's, both at the joint
// centre with X forward, Y left and Z up. With Shift a translation, the frames
// of model.Segment are
//
//	shank = thigh·J·Shift(−Proximal)
//	foot  = shank·Rz(Twist)·J·Ry(−90°)·Shift(−Proximal)
func (e Estimator) Allowed(j Joint, side trial.Side, wish JointAngles) (geom.Pose, error) {
	m, err := e.jointModel(j)
	if err != nil {
		return geom.GapPose(), err
	}
	if sum := wish.Flexion + wish.Adduction + wish.Rotation; math.IsNaN(sum - sum) {
		return geom.GapPose(), nil
	}
	if m.mechanism != nil {
		const rounding = 1e-12
		if low, high := m.mechanism.Range(); wish.Flexion < low-rounding || wish.Flexion > high+rounding {
			return geom.GapPose(), fmt.Errorf("%.1f° is outside the %s mechanism's range, %s", wish.Flexion/geom.Degree, j, m.mechanism.rangeText())
		}
	}
	state, axes := m.Near(j.rotation(wish)), geom.Pose{R: boneAxes(side)}
	if u, ok := m.Model.(joint.Universal); ok {
		state = u.Inverted(j.rotation(wish))
	}
	return axes.Mul(state.Pose()).Mul(axes.Inverse()), nil
}
