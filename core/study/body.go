package study

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// The distances between the joint centres of the subject at size 1, mm.
const (
	ThighLength = 410
	ShankLength = 400
)

// The rest of the skeleton at size 1, mm.
const (
	stature        = 1730
	legLength      = 890
	interASIS      = 243
	kneeWidth      = 102
	ankleWidth     = 68
	markerDiameter = 14
	toeHeight      = 42 // of the toe marker above the sole
)

// The ankle centre and the heel marker from the toe marker, along the axes of
// a flat left foot: up, left, back.
var (
	ankleFromToe = r3.Vec{X: 33, Z: 135}
	heelFromToe  = r3.Vec{Y: 4, Z: 200}
	// footRaise is the slope of the line from the toe marker to the ankle centre.
	footRaise = math.Atan2(ankleFromToe.X, ankleFromToe.Z)
)

// bone indexes a skeleton. The legs and arms are the left ones; see on.
type bone int

const (
	pelvis bone = iota
	trunk
	thigh
	shank
	sole // at the toe marker; up, left and back when the foot is flat
	upperArm
	forearm

	limbBones = forearm - thigh + 1
	boneCount = forearm + limbBones + 1
)

func (b bone) on(side trial.Side) bone {
	if b >= thigh && side == trial.Right {
		return b + limbBones
	}
	return b
}

// skeleton holds every bone's pose at one instant.
type skeleton [boneCount]geom.Pose

// body is one simulated subject.
type body struct {
	size    float64
	torsion float64
	hip     r3.Vec // the left hip centre in the pelvis frame
}

// newBody puts the hip where Davis's (1991) regression expects it.
func newBody(size, torsion float64) *body {
	const theta, beta = 0.5, 0.314
	b := &body{size: size, torsion: torsion}
	c, a := 0.115*legLength*size-15.3, b.asisToTrochanter()+markerDiameter/2
	b.hip = r3.Vec{
		X: c*math.Cos(theta)*math.Sin(beta) - a*math.Cos(beta),
		Y: interASIS*size/2 - c*math.Sin(theta),
		Z: -c*math.Cos(theta)*math.Cos(beta) - a*math.Sin(beta),
	}
	return b
}

func (b *body) asisToTrochanter() float64 { return 0.1288*legLength*b.size - 48.56 }

// scaled returns a left-side point of the size 1 body on this body's side.
func (b *body) scaled(p r3.Vec, side trial.Side) r3.Vec {
	return r3.Scale(b.size, mirrored(p, side))
}

func mirrored(p r3.Vec, side trial.Side) r3.Vec {
	if side == trial.Right {
		p.Y = -p.Y
	}
	return p
}

func yxz(a, b, c float64) geom.Mat { return geom.Ry(a).Mul(geom.Rx(b)).Mul(geom.Rz(c)) }

// skeleton poses the body about root, which lies between the hips and has X
// forward and Z up.
func (b *body) skeleton(p *posture, root geom.Pose) (sk skeleton) {
	hips := root.R.Mul(yxz(p.tilt, p.obliquity, -p.rotation))
	leaning := hips.Mul(geom.Ry(p.lean))
	sk[pelvis] = geom.Pose{R: leaning, T: r3.Sub(root.T, leaning.Apply(r3.Vec{X: b.hip.X, Z: b.hip.Z}))}
	sk[trunk] = geom.Pose{R: root.R.Mul(yxz(3*geom.Degree, -0.3*p.obliquity, 0.6*p.rotation)), T: root.T}
	below := func(from r3.Vec, r geom.Mat, length float64) geom.Pose {
		return geom.Pose{R: r, T: geom.Along(from, -length*b.size, r.Z)}
	}
	for i, side := range trial.Sides {
		leg, s := &p.legs[i], side.Sign()
		hip := geom.Along(root.T, s*b.hip.Y, hips.Y)
		femur := below(hip, hips.Mul(yxz(-leg.hip[0], -s*leg.hip[1], -s*leg.hip[2])), ThighLength)
		tibia := below(femur.T, femur.R.Mul(yxz(leg.knee[0], -s*leg.knee[1], -s*leg.knee[2])), ShankLength)
		foot := tibia.R.Mul(yxz(footRaise-math.Pi/2-leg.ankle[0], -s*leg.ankle[1], s*leg.inversion)).Mul(geom.Ry(-footRaise))
		sk[thigh.on(side)], sk[shank.on(side)] = femur, tibia
		sk[sole.on(side)] = geom.Pose{R: foot, T: r3.Sub(tibia.T, foot.Apply(b.scaled(ankleFromToe, side)))}

		shoulder := sk[trunk].Apply(b.scaled(r3.Vec{X: -10, Y: 175, Z: 500}, side))
		arm := below(shoulder, sk[trunk].R.Mul(yxz(-leg.arm, s*8*geom.Degree, 0)), 290)
		sk[upperArm.on(side)] = arm
		sk[forearm.on(side)] = below(arm.T, arm.R.Mul(geom.Ry(-25*geom.Degree-0.6*leg.arm)), 250)
	}
	return sk
}

// stand returns the skeleton in a posture with its feet on the floor.
func (b *body) stand(p *posture) skeleton {
	root := geom.Pose{R: geom.Identity()}
	root.T.Z = toeHeight*b.size - b.skeleton(p, root)[sole].T.Z
	return b.skeleton(p, root)
}

// twist turns a shank frame into the torsioned tibia that carries the ankle axis.
func (b *body) twist(side trial.Side) float64 { return -side.Sign() * b.torsion }

// footOffsets returns Plug-in Gait's static plantar flexion and rotation
// offsets: the turn from the toe-to-ankle line to the toe-to-heel line, seen
// standing from the torsioned tibia. They are the same on both sides.
func (b *body) footOffsets() (plantarFlexion, rotation float64) {
	p := standing(0)
	sk := b.stand(&p)
	axis := sk[shank].R.Mul(geom.Rz(b.twist(trial.Left))).Y
	toAnkle := geom.Frame(sk[sole].R.Apply(ankleFromToe), axis)
	toHeel := geom.Frame(sk[sole].R.Apply(heelFromToe), axis)
	y, x, _ := toAnkle.TMul(toHeel).YXZ()
	return -y, -x
}

// bones returns the frames that a rig has for these skeletons, by segment name.
func (b *body) bones(frames int) (poses map[string][]geom.Pose, record func(f int, sk *skeleton)) {
	poses = map[string][]geom.Pose{}
	var tracks [boneCount][]geom.Pose
	var toFoot [2]geom.Mat
	plantarFlexion, rotation := b.footOffsets()
	for i, side := range trial.Sides {
		toFoot[i] = geom.Ry(footRaise - plantarFlexion).Mul(geom.Rx(-side.Sign() * rotation))
		for part, bone := range [model.Free]bone{pelvis, thigh, shank, sole} {
			tracks[bone.on(side)] = make([]geom.Pose, frames)
			poses[model.SegmentName(model.Part(part), side)] = tracks[bone.on(side)]
		}
	}
	return poses, func(f int, sk *skeleton) {
		for bone, track := range tracks {
			if track != nil {
				track[f] = sk[bone]
			}
		}
		for i, side := range trial.Sides {
			foot := &tracks[sole.on(side)][f]
			foot.R = foot.R.Mul(toFoot[i])
		}
	}
}

// values returns the subject's measures under their C3D PROCESSING names.
func (b *body) values() trial.Values {
	v := trial.Values{Source: "the simulation", Angles: trial.Radians}
	add := func(name string, number float64) {
		v.Entries = append(v.Entries, trial.Value{Name: name, Number: number})
	}
	add("Bodymass", b.mass())
	add("Height", stature*b.size)
	add("InterAsisDistance", interASIS*b.size)
	add("MarkerDiameter", markerDiameter)
	for _, side := range trial.Sides {
		l := side.Letter()
		add(l+"LegLength", legLength*b.size)
		add(l+"AsisTrocanterDistance", b.asisToTrochanter())
		add(l+"KneeWidth", kneeWidth*b.size)
		add(l+"AnkleWidth", ankleWidth*b.size)
		add(l+"TibialTorsion", b.torsion)
		add(l+"ThighRotation", 0)
		add(l+"ShankRotation", 0)
		add(l+"AnkleAbAdd", 0)
	}
	return v
}
