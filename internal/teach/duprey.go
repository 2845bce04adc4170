package teach

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// Knee is a right knee's parallel mechanism with the tibia upright and the
// knee centre of the straight leg at the origin.
type Knee struct {
	Thigh, Shank geom.Pose // the frames of model.Segment
	multibody.Shapes
	Rotation float64 // of the tibia, internal positive
}

// Bend returns the mechanism at a flexion within its range.
func Bend(flexion float64) (Knee, error) {
	estimator, top := multibody.Estimator{Set: multibody.SPS}, r3.Vec{Z: study.ShankLength}
	joint, err := estimator.Allowed(multibody.Knee, trial.Right, multibody.JointAngles{Flexion: flexion})
	if err != nil {
		return Knee{}, err
	}
	mechanism, err := estimator.Mechanism(multibody.Knee)
	if err != nil {
		return Knee{}, err
	}
	k := Knee{Thigh: joint.Inverse(), Shank: geom.Pose{R: geom.Identity(), T: r3.Scale(-1, top)}}
	rig := &model.Rig{Segments: []*model.Segment{{Part: model.Shank, Side: trial.Right, Proximal: top}}}
	k.Shapes = mechanism.Place(rig, trial.Right, k.Thigh, k.Shank)
	_, _, k.Rotation = joint.R.YXZ()
	return k, nil
}
