package model

import (
	"math"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/parallel"
)

// Angles returns the angles for segment poses given per segment, in the order
// of Segments, and per frame. A segment without poses (nil) or a gap blanks
// only the angles that need it. Those measured from the laboratory are unwrapped over time.
func (r *Rig) Angles(poses [][]geom.Pose) *Angles { return r.angles(poses, false) }

// DirectAngles returns the angles of the marker set's own construction.
func (r *Rig) DirectAngles() *Angles {
	poses := make([][]geom.Pose, len(r.Segments))
	for i, s := range r.Segments {
		poses[i] = s.Direct
	}
	return r.angles(poses, true)
}

func (r *Rig) angles(poses [][]geom.Pose, direct bool) *Angles {
	var out Angles
	parallel.Each(len(trial.Sides), func(i int) {
		side := trial.Sides[i]
		curves, leg := &out[side.Index()], &r.Legs[side.Index()]
		for a := range curves {
			curves[a] = make([]float64, r.Frames)
		}
		var tracks [Free][]geom.Pose
		for part := range Free {
			if i := r.Find(part, side); i >= 0 {
				tracks[part] = poses[i]
			}
		}
		twist := geom.Rz(leg.Twist)
		for f := range r.Frames {
			if direct && leg.twists != nil {
				twist = geom.Rz(leg.twists[f])
			}
			for a, value := range legAngles(side.Sign(), r.Progression, twist, framesAt(&tracks, f)) {
				curves[a][f] = value
			}
		}
		// No joint nears half a turn, and one mislabelled frame must not add a whole turn to the rest.
		for _, curve := range curves[JointAngles:] {
			geom.Unwrap(curve)
		}
	})
	return &out
}

func framesAt(tracks *[Free][]geom.Pose, f int) (frames [Free]geom.Mat) {
	for part, track := range tracks {
		if track == nil || track[f].R.IsGap() {
			frames[part] = geom.GapPose().R
		} else {
			frames[part] = track[f].R
		}
	}
	return frames
}

// legAngles takes each child frame as Ry(a)·Rx(b)·Rz(c) in its parent and
// applies Vicon's signs. These are Wagner's eq. 1 to 18 with atan2 in place of
// the arcsine, which folds over at 90°.
func legAngles(s float64, progression, twist geom.Mat, frame [Free]geom.Mat) (v [AllAngles]float64) {
	a, b, c := frame[Pelvis].TMul(frame[Thigh]).YXZ()
	v[HipFlexion], v[HipAdduction], v[HipRotation] = -a, -s*b, -s*c
	a, b, c = frame[Thigh].TMul(frame[Shank]).YXZ()
	v[KneeFlexion], v[KneeAdduction], v[KneeRotation] = a, -s*b, -s*c
	a, b, c = frame[Shank].Mul(twist).TMul(frame[Foot]).YXZ()
	v[AnkleDorsiflexion], v[AnkleAdduction], v[FootRotation] = geom.Wrap(-a-math.Pi/2), -s*c, -s*b

	a, b, c = progression.TMul(frame[Pelvis]).YXZ()
	v[PelvisTilt], v[PelvisObliquity], v[PelvisRotation] = a, s*b, -s*c
	_, b, _ = progression.TMul(frame[Foot]).YXZ()
	v[FootProgression] = -s * b
	return v
}
