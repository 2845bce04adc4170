package multibody

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/internal/posture"
	"solidgait/core/model"
	"solidgait/core/multibody/internal/joint"
	"solidgait/internal/series"
)

// seat places a joint in one subject, so that the posture of calibration is one
// that the joint allows (Duprey 2010, section 2.4).
type seat struct {
	// The joint's proximal frame in the segment above, and its distal frame in the
	// segment's own. They coincide at the joint's neutral pose.
	upper, lower geom.Pose
	size         float64 // of a mechanism, over that of its geometry
}

// nominalSeat has the joint neutral where the marker set's angles are zero.
func nominalSeat(rig *model.Rig, s *model.Segment) seat {
	return seat{proximalFrame(rig, s), distalFrame(s), 1}
}

// pose returns the joint's pose for a segment's pose in the one above.
func (s *seat) pose(segment geom.Pose) geom.Pose { return s.upper.Inverse().Mul(segment).Mul(s.lower) }

// absorb moves the distal frame by the mean of what the joint cannot do of each
// posture, given the allowed pose that stands for it.
func (s *seat) absorb(postures []geom.Pose, allowed func(geom.Pose) geom.Pose) {
	var sum geom.Pose
	for _, p := range postures {
		p = s.pose(p)
		rest := p.Inverse().Mul(allowed(p))
		sum.R.Y, sum.R.Z, sum.T = r3.Add(sum.R.Y, rest.R.Y), r3.Add(sum.R.Z, rest.R.Z), r3.Add(sum.T, rest.T)
	}
	mean := geom.Pose{R: geom.Frame(sum.R.Z, sum.R.Y), T: r3.Scale(1/float64(len(postures)), sum.T)}
	if !mean.IsGap() {
		s.lower = s.lower.Mul(mean)
	}
}

// calibrated fits the model to the joint above a segment.
func (m jointModel) calibrated(rig *model.Rig, s *model.Segment) (jointModel, seat) {
	at := nominalSeat(rig, s)
	var room [posture.Samples]geom.Pose
	switch m.kind {
	case hinge: // θK1 and θK2 of eq. 5
		at.absorb(posture.Calibration(&room, rig, s), func(p geom.Pose) geom.Pose {
			return geom.Pose{R: geom.Rz(joint.ZXY.AngleZ(p.R)), T: p.T}
		})
	case universal:
		m.Model = joint.Universal{Axis: at.tilt(posture.Calibration(&room, rig, s), m.Model.(joint.Universal).Axis)}
	case parallel:
		at = m.mechanism.seat(rig, s)
		m.mechanism = m.mechanism.scaled(at.size)
		m.Model = m.mechanism.model()
	}
	return m, at
}

// tilt turns the distal frame until the foot's axis makes with Z the mean angle
// that it does in the postures, θA of eq. 4. It returns the axis in the new frame.
func (s *seat) tilt(postures []geom.Pose, axis r3.Vec) r3.Vec {
	if len(postures) == 0 {
		return axis
	}
	cosine := series.Mean(len(postures), func(i int) float64 { return s.pose(postures[i]).R.Apply(axis).Z })
	turn := geom.Rotation(r3.Scale(math.Asin(cosine)-math.Asin(axis.Z), geom.Unit(r3.Cross(axis, r3.Vec{Z: 1}))))
	s.lower.R = s.lower.R.Mul(turn.T())
	return turn.Apply(axis)
}

// referenceShank is the length, in mm, of the shank that the built-in geometries
// are taken to fit. Their sources give none; this is the one by which Dumas and
// Moissenet scale their ankle.
const referenceShank = 390.7

// extensionReserve is how far a knee's mechanism must be able to extend beyond the
// calibrated posture. For a knee that stands hyperextended the mechanism is turned
// to keep it, at most until its neutral pose is that posture.
const extensionReserve = 15 * geom.Degree

// seat sizes and places the mechanism at the joint above a segment. It does not allocate.
func (m *Mechanism) seat(rig *model.Rig, s *model.Segment) seat {
	at := nominalSeat(rig, s)
	if shank := rig.Find(model.Shank, s.Side); m.builtIn && shank >= 0 {
		at.size = cmp.Or(geom.Norm(rig.Segments[shank].Proximal)/referenceShank, 1)
	}
	var room [posture.Samples]geom.Pose
	postures := posture.Calibration(&room, rig, s)
	if m.joint == Knee {
		_, end := m.branch.Range()
		at.upper.R = at.upper.R.Mul(geom.Rz(max(0, at.hyperextension(postures)-max(0, end-extensionReserve))))
	}
	at.absorb(postures, func(p geom.Pose) geom.Pose {
		state := m.branch.Near(p.R)
		return geom.Pose{R: state.Rotation(), T: r3.Scale(at.size, state.Shift)}
	})
	return at
}

// hyperextension returns how far beyond straight the knee is at calibration, or zero.
func (s *seat) hyperextension(postures []geom.Pose) (most float64) {
	for _, p := range postures {
		most = max(most, joint.ZXY.AngleZ(s.pose(p).R))
	}
	return most
}
