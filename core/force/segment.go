package force

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/force/internal/spline"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

const (
	gravity = 9.81 // m/s²
	metre   = 1000 // mm
	// turnWindow is the time in s on either side of a frame over which Plug-in
	// Gait differentiates an attitude.
	turnWindow = 0.02
)

// builds gives each segment's share of body mass, its centre of mass as a share
// of the way to its proximal end, and its radius of gyration as a share of its
// length. The radii are Dempster's about the proximal end, which Plug-in Gait
// uses about the centre of mass.
var builds = [model.Free]struct{ mass, centre, radius float64 }{
	model.Thigh: {0.100, 0.567, 0.540},
	model.Shank: {0.0465, 0.567, 0.528},
	model.Foot:  {0.0145, 0.5, 0.690},
}

// segment is one segment's movement per frame, in metres and seconds.
type segment struct {
	poses        []geom.Pose
	joint        []r3.Vec // the proximal one
	centre       []r3.Vec // of mass
	acceleration []r3.Vec // of that
	length       []float64
	spin         []r3.Vec // angular velocity, in the laboratory's axes
}

// newSegment takes joint per frame in mm. A foot has a fixed length in mm,
// which runs forward from the ankle; the others end at their origins.
func newSegment(part model.Part, poses []geom.Pose, joint func(frame int) r3.Vec, footLength, rate float64) *segment {
	n := len(poses)
	s := &segment{poses: poses, spin: spins(poses, rate), joint: make([]r3.Vec, n), centre: make([]r3.Vec, n), length: make([]float64, n)}
	for f, p := range poses {
		s.joint[f] = r3.Scale(1.0/metre, joint(f))
		far := r3.Scale(1.0/metre, p.T)
		if part == model.Foot {
			far = geom.Along(s.joint[f], -footLength/metre, p.R.Z)
		}
		s.centre[f], s.length[f] = geom.Along(far, builds[part].centre, r3.Sub(s.joint[f], far)), geom.Distance(s.joint[f], far)
	}
	s.acceleration = gaps(n)
	for _, run := range trial.Spans(n, func(f int) bool { return !geom.IsGap(s.centre[f]) }) {
		for i, a := range spline.Acceleration(s.centre[run.First : run.Last+1]) {
			s.acceleration[run.First+i] = r3.Scale(rate*rate, a)
		}
	}
	return s
}

func gaps(n int) []r3.Vec { return slices.Repeat([]r3.Vec{geom.Gap()}, n) }

// window returns the frames on either side over which attitudes are differentiated.
func window(rate float64) int { return max(1, int(turnWindow*rate+1e-6)) }

// spins returns angular velocities. Plug-in Gait takes three elements of the
// turn between two frames as they are, and not its skew part.
func spins(poses []geom.Pose, rate float64) []r3.Vec {
	spin, h := gaps(len(poses)), window(rate)
	for f := h; f < len(poses)-h; f++ {
		q := poses[f-h].R.TMul(poses[f+h].R)
		spin[f] = poses[f].R.Apply(r3.Scale(rate/float64(2*h), r3.Vec{X: q.Y.Z, Y: q.Z.X, Z: q.X.Y}))
	}
	return spin
}

// load returns the force, and the moment about the laboratory's origin, that
// move the segment against gravity, per kilogram of body mass.
func (s *segment) load(part model.Part, f int, rate float64) (force, moment r3.Vec) {
	h, build := window(rate), builds[part]
	if f < h || f >= len(s.poses)-h {
		return geom.Gap(), geom.Gap()
	}
	r := s.poses[f].R
	spin, quickening := r.ApplyT(s.spin[f]), r.ApplyT(r3.Scale(rate/float64(2*h), r3.Sub(s.spin[f+h], s.spin[f-h])))
	radius := build.radius * s.length[f]
	// A segment has no inertia about its long axis.
	turning := r3.Scale(build.mass*radius*radius, r3.Add(level(quickening), r3.Cross(spin, level(spin))))
	force = r3.Scale(build.mass, r3.Add(s.acceleration[f], r3.Vec{Z: gravity}))
	return force, r3.Add(r.Apply(turning), r3.Cross(s.centre[f], force))
}
