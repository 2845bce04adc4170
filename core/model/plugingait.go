package model

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// chord is Plug-in Gait's chord function. It returns the joint centre at
// distance r from marker, with a right angle there between marker and the
// upper joint centre, such that the wand, seen from the joint towards the
// upper centre, lies psi from the marker. It is a gap where no such point exists.
func chord(r float64, marker, upper, wand r3.Vec, psi float64) r3.Vec {
	toUpper, toWand := r3.Sub(upper, marker), r3.Sub(wand, marker)
	u := geom.Unit(toUpper)
	sinA := r / geom.Norm(toUpper)
	cosA := math.Sqrt(1 - sinA*sinA)
	along := r3.Dot(toWand, u)
	w := geom.Along(toWand, -along, u)
	across := geom.Norm(w)
	if !(across > 1e-6) {
		return geom.Gap()
	}
	w = r3.Scale(1/across, w)
	if psi != 0 {
		sin, cos := math.Sincos(psi)
		phi := -math.Atan2(cosA*sin, cos) - math.Asin((r-along*sinA)*sin/(across*math.Hypot(cos, cosA*sin)))
		w = geom.Along(r3.Scale(math.Cos(phi), w), math.Sin(phi), r3.Cross(u, w))
	}
	return geom.Along(geom.Along(marker, r*sinA, u), -r*cosA, w)
}

// toward returns the point r from one marker in the direction of another.
func toward(from, to r3.Vec, r float64) r3.Vec {
	return geom.Along(from, r, geom.Unit(r3.Sub(to, from)))
}

// bone returns the frame of a long bone from its joint centres and the
// lateral marker at its distal end.
func bone(s float64, proximal, distal, lateral r3.Vec) geom.Pose {
	return whole(geom.Frame(r3.Sub(proximal, distal), r3.Scale(s, r3.Sub(lateral, distal))), distal)
}

// pigLeg is one calibrated leg of Plug-in Gait.
type pigLeg struct {
	side trial.Side
	hip  r3.Vec
	*subject
}

func (l pigLeg) value(m Measure) float64 { return l.get(m, l.side) }

// radius returns the distance from a lateral marker to its joint centre.
func (l pigLeg) radius(width Measure) float64 { return (l.value(width) + l.value(MarkerDiameter)) / 2 }

func (l pigLeg) twist() float64 { return -l.side.Sign() * l.value(TibialTorsion) }

func (l pigLeg) thigh(hip, wand, knee r3.Vec) geom.Pose {
	s := l.side.Sign()
	return bone(s, hip, chord(l.radius(KneeWidth), knee, hip, wand, s*l.value(ThighRotation)), knee)
}

// tibia returns the torsioned tibia, whose Y carries the ankle's axis.
func (l pigLeg) tibia(knee, wand, ankle r3.Vec) geom.Pose {
	s, r := l.side.Sign(), l.radius(AnkleWidth)
	centre := chord(r, ankle, knee, wand, s*l.value(ShankRotation))
	if tilt := l.value(AnkleAbAdd); tilt != 0 {
		in, up := geom.Unit(r3.Sub(centre, ankle)), geom.Unit(r3.Sub(knee, centre))
		centre = geom.Along(geom.Along(ankle, r*math.Cos(tilt), in), r*math.Sin(tilt), up)
	}
	return bone(s, knee, centre, ankle)
}

// frames builds the leg below a pelvis, down to the given part. In walking the
// foot takes its second axis from the untorsioned tibia, although its offsets
// were measured against the torsioned one.
func (l pigLeg) frames(b *binding, pelvis []geom.Pose, last Part) (poses [Free][]geom.Pose) {
	n, side := b.trial.Frames, l.side
	poses[Pelvis] = pelvis
	thighWand, knee := b.path(RoleThighWand, side), b.knee(side)
	if last < Thigh || thighWand == nil || knee == nil {
		return poses
	}
	thigh := list.Times(n, func(f int) geom.Pose { return l.thigh(pelvis[f].Apply(l.hip), thighWand[f], knee[f]) })
	poses[Thigh] = thigh

	shankWand, ankle := b.path(RoleShankWand, side), b.path(RoleAnkle, side)
	if last < Shank || shankWand == nil || ankle == nil {
		return poses
	}
	untwist := geom.Pose{R: geom.Rz(-l.twist())}
	shank := list.Times(n, func(f int) geom.Pose { return l.tibia(thigh[f].T, shankWand[f], ankle[f]).Mul(untwist) })
	poses[Shank] = shank

	toe := b.path(RoleToe, side)
	if last < Foot || toe == nil {
		return poses
	}
	offset := geom.Ry(-l.value(StaticPlantFlex)).Mul(geom.Rx(-side.Sign() * l.value(StaticRotOff)))
	poses[Foot] = list.Times(n, func(f int) geom.Pose {
		return whole(geom.Frame(r3.Sub(shank[f].T, toe[f]), shank[f].R.Y).Mul(offset), toe[f])
	})
	return poses
}
