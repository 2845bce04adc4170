// Package cereatti repeats the simulation of Cereatti, Della Croce and Cappozzo
// (2006), "Reconstruction of skeletal movement using skin markers: comparative
// assessment of bone pose estimators", J NeuroEng Rehabil 3:7.
//
// The knee is a right one and the tibia is the laboratory. Unlike the rest of
// core, frames here are the paper's: X anterior, Y proximal, Z to the right.
// Lengths are millimetres and angles radians.
//
// The paper does not give its flexion curve, the linkage's place on the bones,
// the marker positions or the artefact curves; each stand-in is described where
// it is defined.
//
// It is for the window's lessons and the study command, not for analysing trials.
package cereatti

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// The four-bar linkage of the paper's Table 1, after Gill and O'Connor (1996).
const (
	aclLength     = 29.9
	pclLength     = 32.2
	femoralLink   = 12.7
	tibialLink    = 30.5
	linkageOffset = 10 * geom.Degree // α₀, about the femur's long axis
	tibiaOffset   = 15 * geom.Degree // θ₀, about the tibia's

	// straightLink is the femoral link's slope in extension, with the tibial
	// link level. It is a stand-in that leaves the ligaments crossed up to 139°.
	straightLink = -70 * geom.Degree
)

// Knee is the linkage at one flexion, in the tibia's frame. Both bones' origins
// lie where the middle of the femoral link is in extension.
type Knee struct {
	Femur    geom.Pose
	ACL, PCL [2]r3.Vec // the tibial end, then the femoral one
	Centre   r3.Vec    // of rotation: where the ligaments cross
}

// femoralEnds returns where the ACL and PCL meet the femur, in the linkage's
// plane with the ACL's tibial end at the origin. The first lies on two circles.
func femoralEnds(flexion float64) (acl, pcl r3.Vec) {
	link := geom.Rz(straightLink + flexion).Apply(r3.Vec{X: femoralLink})
	centre := r3.Sub(r3.Vec{X: -tibialLink}, link)
	d, k := geom.Norm(centre), geom.Unit(centre)
	along := (aclLength*aclLength - pclLength*pclLength + d*d) / (2 * d)
	acl = geom.Along(r3.Scale(along, k), math.Sqrt(aclLength*aclLength-along*along), r3.Vec{X: k.Y, Y: -k.X})
	return acl, r3.Add(acl, link)
}

// bend returns the knee with its linkage turned by flexion.
func bend(flexion float64) Knee {
	twist := geom.Ry(-tibiaOffset)
	plane := geom.Pose{R: twist, T: r3.Scale(-1, twist.Apply(geom.Mid(femoralEnds(0))))}
	acl, pcl := femoralEnds(flexion)
	back := r3.Vec{X: -tibialLink}
	toPCL := r3.Sub(pcl, back)
	crossing := r3.Scale(r3.Cross(back, toPCL).Z/r3.Cross(acl, toPCL).Z, acl)
	return Knee{
		Femur:  plane.Mul(geom.Pose{R: geom.Rz(flexion).Mul(geom.Ry(-linkageOffset)), T: geom.Mid(acl, pcl)}),
		ACL:    [2]r3.Vec{plane.T, plane.Apply(acl)},
		PCL:    [2]r3.Vec{plane.Apply(back), plane.Apply(pcl)},
		Centre: plane.Apply(crossing),
	}
}

// Component is one of Grood and Suntay's six, in the order of the paper's tables.
type Component uint8

// Three angles, then three translations of the tibia.
const (
	Flexion Component = iota
	Abduction
	Internal
	Anterior
	Proximal
	Medial

	// Components is a count, for use with range.
	Components
)

// String returns the component's name in lower case.
func (c Component) String() string {
	return [...]string{"flexion", "abduction", "internal", "anterior", "proximal", "medial"}[c]
}

// kinematics returns the components of the knee whose femur has this pose.
// Translations are projections on the femur's medio-lateral axis, the tibia's
// long axis and the floating axis between them (Grood and Suntay 1983).
func kinematics(femur geom.Pose) [Components]float64 {
	tibia := femur.Inverse()
	z, x, y := tibia.R.ZXY()
	floating := geom.Unit(r3.Cross(tibia.R.Y, r3.Vec{Z: 1}))
	return [...]float64{-z, -x, y, r3.Dot(tibia.T, floating), r3.Dot(tibia.T, tibia.R.Y), -tibia.T.Z}
}
