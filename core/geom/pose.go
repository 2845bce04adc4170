package geom

import "gonum.org/v1/gonum/spatial/r3"

// Pose is a rigid transform from local to laboratory coordinates: R·x + T.
type Pose struct {
	R Mat
	T r3.Vec
}

// GapPose returns the missing pose.
func GapPose() Pose { return Pose{Mat{Gap(), Gap(), Gap()}, Gap()} }

// IsGap reports whether p holds a NaN.
func (p Pose) IsGap() bool { return IsGap(p.T) || p.R.IsGap() }

// Apply returns the laboratory position of a local point.
func (p Pose) Apply(local r3.Vec) r3.Vec { return r3.Add(p.R.Apply(local), p.T) }

// Local returns the local coordinates of a laboratory point.
func (p Pose) Local(lab r3.Vec) r3.Vec { return p.R.ApplyT(r3.Sub(lab, p.T)) }

// Mul returns the transform that applies q and then p.
func (p Pose) Mul(q Pose) Pose { return Pose{p.R.Mul(q.R), p.Apply(q.T)} }

// Inverse returns the transform that undoes p.
func (p Pose) Inverse() Pose { return Pose{p.R.T(), r3.Scale(-1, p.R.ApplyT(p.T))} }
