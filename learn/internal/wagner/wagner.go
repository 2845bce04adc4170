// Package wagner works the 18-angle formulas (Wagner, "Estimation of lower
// limb joint angles") by the letter on a leg posed at will, beside the angles
// that solidgait reports for the same leg.
//
// Angles are radians, in Vicon's signs; lengths are millimetres and Z is up.
package wagner

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// Where the hips are, mm.
const (
	halfHips  = 80
	hipHeight = 900
)

// Leg is a posture to measure.
type Leg struct {
	Side    trial.Side
	Angles  [model.JointAngles]float64
	Torsion float64 // tibial torsion; external is negative
}

// Frames are the segment frames of a posed leg, as model.Segment defines them.
type Frames struct {
	Pelvis, Thigh, Shank, Foot geom.Pose
	// Torsioned is the shank frame turned until Y lies along the ankle axis.
	// It is the frame that the formulas build from the ankle marker.
	Torsioned geom.Pose
}

// Proximal returns a segment's upper joint centre in its own frame, and zero
// for the pelvis.
func Proximal(part model.Part) r3.Vec {
	return [model.Free]r3.Vec{{}, {Z: study.ThighLength}, {Z: study.ShankLength}, {X: 33, Z: 135}}[part]
}

// Frames poses the leg under a level pelvis.
func (l Leg) Frames() Frames {
	s, a := l.Side.Sign(), l.Angles
	turn := func(parent geom.Mat, y, x, z float64) geom.Mat {
		return parent.Mul(geom.Ry(y)).Mul(geom.Rx(-s * x)).Mul(geom.Rz(-s * z))
	}
	var f Frames
	f.Pelvis = geom.Pose{R: geom.Identity(), T: r3.Vec{X: 45, Z: hipHeight + 95}}
	f.Thigh.R = turn(f.Pelvis.R, -a[model.HipFlexion], a[model.HipAdduction], a[model.HipRotation])
	f.Thigh.T = geom.Along(r3.Vec{Y: s * halfHips, Z: hipHeight}, -study.ThighLength, f.Thigh.R.Z)
	f.Shank.R = turn(f.Thigh.R, a[model.KneeFlexion], a[model.KneeAdduction], a[model.KneeRotation])
	f.Shank.T = geom.Along(f.Thigh.T, -study.ShankLength, f.Shank.R.Z)
	f.Torsioned = geom.Pose{R: f.Shank.R.Mul(geom.Rz(-s * l.Torsion)), T: f.Shank.T}
	f.Foot.R = turn(f.Torsioned.R, -math.Pi/2-a[model.AnkleDorsiflexion], a[model.FootRotation], a[model.AnkleAdduction])
	f.Foot.T = r3.Sub(f.Shank.T, f.Foot.R.Apply(Proximal(model.Foot)))
	return f
}

// Axis is one axis of a segment, as the formulas name it.
type Axis struct {
	Name      string // "z thigh"
	Direction r3.Vec
}

// Formula is one of eq. 1 to 18 with its numbers filled in:
// Literal = Sign·arcsin(Dot / Cosine).
type Formula struct {
	Equation      int
	Child, Parent Axis
	Sign          float64
	Dot           float64 // Child·Parent
	// Middle is the angle whose cosine divides the dot product. It is the
	// formula's own angle where nothing does, and Cosine is then 1.
	Middle model.Angle
	Cosine float64

	Literal  float64 // by the letter
	Reported float64 // by solidgait: atan2, and the untorsioned tibia at the knee
}

// Measure returns the leg's nine angles, indexed by model.Angle.
func (l Leg) Measure() [model.JointAngles]Formula {
	f := l.Frames()
	formulas, reported := f.formulas(l.Side), l.report(f)
	for a := range model.JointAngles {
		formulas[a].Reported = reported.Of(l.Side, a)[0]
	}
	return formulas
}

// formulas works one side's nine out, all but what solidgait reports.
func (f Frames) formulas(side trial.Side) (formulas [model.JointAngles]Formula) {
	s := side.Sign()
	axes := func(segment string, m geom.Mat) (x, y, z Axis) {
		name := func(axis rune) string { return fmt.Sprintf("%c %s", axis, segment) }
		return Axis{name('x'), m.X}, Axis{name('y'), m.Y}, Axis{name('z'), m.Z}
	}
	pelvisX, pelvisY, _ := axes("pelvis", f.Pelvis.R)
	thighX, thighY, thighZ := axes("thigh", f.Thigh.R)
	shankX, shankY, shankZ := axes("shank", f.Torsioned.R)
	// Eq. 34 to 39 call the foot's long axis x, and z = y × x points up.
	footX, _, footZ := axes("foot", geom.Mat{X: f.Foot.R.Z, Y: f.Foot.R.Y, Z: f.Foot.R.X})

	formulas = [...]Formula{
		{Child: thighZ, Parent: pelvisX, Sign: -1, Middle: model.HipAdduction},
		{Child: thighZ, Parent: pelvisY, Sign: s, Middle: model.HipAdduction},
		{Child: thighX, Parent: pelvisY, Sign: -s, Middle: model.HipAdduction},
		{Child: shankZ, Parent: thighX, Sign: 1, Middle: model.KneeAdduction},
		{Child: shankZ, Parent: thighY, Sign: s, Middle: model.KneeAdduction},
		{Child: shankX, Parent: thighY, Sign: -s, Middle: model.KneeAdduction},
		{Child: footX, Parent: shankZ, Sign: -1, Middle: model.FootRotation},
		{Child: footZ, Parent: shankY, Sign: -s, Middle: model.FootRotation},
		{Child: footX, Parent: shankY, Sign: s, Middle: model.FootRotation},
	}
	for a := range model.JointAngles {
		q := &formulas[a]
		q.Equation = 6*int(a/3) + 3*side.Index() + int(a%3) + 1
		q.Dot, q.Cosine = r3.Dot(q.Child.Direction, q.Parent.Direction), 1
		if middle := &formulas[q.Middle]; q.Middle != a {
			q.Cosine = math.Cos(asin(r3.Dot(middle.Child.Direction, middle.Parent.Direction)))
		}
		q.Literal = q.Sign * asin(q.Dot/q.Cosine)
	}
	return formulas
}

// report passes the frames through the code that measures every real trial.
func (l Leg) report(f Frames) *model.Angles {
	rig := model.Rig{Frames: 1, Progression: geom.Identity()}
	rig.Legs[l.Side.Index()].Twist = -l.Side.Sign() * l.Torsion
	for part := range model.Free {
		rig.Segments = append(rig.Segments, &model.Segment{Part: part, Side: l.Side})
	}
	return rig.Angles([][]geom.Pose{{f.Pelvis}, {f.Thigh}, {f.Shank}, {f.Foot}})
}

func asin(x float64) float64 { return math.Asin(max(-1, min(1, x))) }
