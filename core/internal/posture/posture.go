// Package posture gives the estimators what a subject's joints are calibrated
// on, and the prior on the roll of a foot that follows from it.
package posture

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
)

// Samples is the number of frames that stand for a trial without a static one.
// The mean of an angle that varies by 5° is then known within 1°.
const Samples = 32

// nearlyStraight is how much further than at its straightest a knee may bend in a
// frame that stands for standing. Beyond it a misplaced thigh marker turns
// flexion into adduction.
const nearlyStraight = 15 * geom.Degree

// Calibration returns poses of a shank in its thigh, or of a foot in its shank:
// the one of the static trial. Without that they are the marker set's own from all
// over the trial, and for a knee those in which it is nearly straight. They are
// kept in room, so that playback need not allocate.
func Calibration(room *[Samples]geom.Pose, rig *model.Rig, s *model.Segment) []geom.Pose {
	leg, poses := &rig.Legs[s.Side.Index()], room[:0]
	angles := leg.StandingKnee
	if s.Part == model.Foot {
		angles = leg.StandingAnkle
	}
	if angles != nil {
		r := geom.Ry(angles[0]).Mul(geom.Rx(angles[1])).Mul(geom.Rz(angles[2]))
		return append(poses, geom.Pose{R: r, T: r3.Scale(-1, r.Apply(s.Proximal))})
	}
	above := rig.Find(s.Part-1, s.Side)
	if above < 0 {
		return nil
	}
	upper := rig.Segments[above].Direct
	whole := func(f int) bool { return !upper[f].IsGap() && !s.Direct[f].IsGap() }
	var frames [Samples]int
	for _, f := range Spread(frames[:], min(len(upper), len(s.Direct)), whole) {
		poses = append(poses, upper[f].Inverse().Mul(s.Direct[f]))
	}
	if s.Part == model.Foot {
		return poses
	}
	flexion := func(p geom.Pose) float64 { return math.Atan2(p.R.Z.X, p.R.Z.Z) }
	least := math.Inf(1)
	for _, p := range poses {
		least = min(least, flexion(p))
	}
	return slices.DeleteFunc(poses, func(p geom.Pose) bool { return flexion(p) > least+nearlyStraight })
}

// Spread cuts a trial into as many stretches as room is long, and returns in it one
// usable frame from each that has any. The place in the stretch moves on by the
// golden ratio, so that the frames do not keep step with the strides.
func Spread(room []int, frames int, usable func(frame int) bool) []int {
	count, taken := len(room), room[:0]
	for i := range count {
		from, length := i*frames/count, (i+1)*frames/count-i*frames/count
		_, place := math.Modf(float64(i) * math.Phi)
		for k := range length {
			if f := from + (int(place*float64(length))+k)%length; usable(f) {
				taken = append(taken, f)
				break
			}
		}
	}
	return taken
}
