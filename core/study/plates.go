package study

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/internal/typetwo"
	"solidgait/core/trial"
)

const (
	gravity    = 9810 // mm/s²
	plateRate  = 1000 // Hz, or the nearest multiple of the frame rate
	floorSteps = 4    // that have a plate, over ground
)

// A plate's half length and width at size 1, mm, and the point of the sole that it is centred under.
var (
	halfPlate = r3.Vec{X: 250, Y: 200}
	halfBelt  = r3.Vec{X: 900, Y: 250}
	midSole   = r3.Vec{Z: 70}
)

// aim is where the reactions point, from the centre of mass along the trunk's
// level axes, in mm: so far back that a step brakes as much as it propels.
var aim = r3.Vec{X: -56, Z: 300}

// masses gives each bone's share of body mass and its centre of mass in the
// bone's frame at size 1, after Dempster. The trunk
// carries the head, and the forearm the hand.
var masses = [forearm + 1]struct {
	share  float64
	centre r3.Vec
}{
	pelvis: {0.142, r3.Vec{X: -60, Z: -30}}, trunk: {0.436, r3.Vec{X: -15, Z: 390}},
	thigh: {0.1, r3.Vec{Z: 0.567 * ThighLength}}, shank: {0.0465, r3.Vec{Z: 0.567 * ShankLength}}, sole: {0.0145, r3.Vec{X: 33, Z: 40}},
	upperArm: {0.028, r3.Vec{Z: 164}}, forearm: {0.022, r3.Vec{Z: 80}},
}

func (b *body) mass() float64 { return math.Round(68 * b.size * b.size) }

func (b *body) centreOfMass(sk *skeleton) (centre r3.Vec) {
	for i, at := range sk {
		if bone(i) > forearm {
			i -= int(limbBones)
		}
		centre = geom.Along(centre, masses[i].share, at.Apply(r3.Scale(b.size, masses[i].centre)))
	}
	return centre
}

// footing is where the body's mass and its soles are in one frame.
type footing struct {
	centre, aim r3.Vec
	soles       [2]geom.Pose
}

func (b *body) footing(sk *skeleton) footing {
	centre, ahead := b.centreOfMass(sk), sk[trunk].R.X
	return footing{centre, geom.Along(centre, b.size, geom.Rz(math.Atan2(ahead.Y, ahead.X)).Apply(aim)), [2]geom.Pose{sk[sole], sk[sole.on(trial.Right)]}}
}

// plate is a simulated force plate, level with the floor.
type plate struct {
	place geom.Pose // with X along its length and Z up
	half  r3.Vec
}

// under returns the plate that lies under a sole, along it.
func (b *body) under(sole geom.Pose) plate {
	return plate{geom.Pose{R: geom.Rz(math.Atan2(-sole.R.Z.Y, -sole.R.Z.X)), T: onFloor(sole.Apply(r3.Scale(b.size, midSole)))}, r3.Scale(b.size, halfPlate)}
}

func onFloor(p r3.Vec) r3.Vec { return r3.Vec{X: p.X, Y: p.Y} }

// addWalkPlates lays a plate under each of the first steps, or a belt under each foot.
func (l *laboratory) addWalkPlates(t *trial.Trial, frames []footing) {
	if len(frames) < 3 {
		return
	}
	var plates []plate
	for step := range floorSteps {
		side, middle := trial.Sides[step%2], t.Index(firstStrike+(float64(step)+footOff)*strideTime/2)
		switch {
		case l.Treadmill && step < 2 && l.Turning == 0:
			way, half := geom.Rz(l.Heading), r3.Scale(l.Size, halfBelt)
			plates = append(plates, plate{geom.Pose{R: way, T: way.Apply(r3.Vec{Y: side.Sign() * half.Y})}, half})
		case !l.Treadmill && middle < len(frames):
			plates = append(plates, l.body.under(frames[middle].soles[side.Index()]))
		}
	}
	recordPlates(t, plates, func(i int, time float64) (force, at r3.Vec) {
		phase := (time - firstStrike) / strideTime
		if own := phase - float64(i)/2; !l.Treadmill && (own < 0 || own > footOff) {
			return force, at
		}
		return l.reaction(frames, time*l.Rate, phase, i%2)
	})
}

// reaction returns the force in N on one foot at a frame index, and where it
// acts. The two feet's vertical forces add up to the body's weight and its mass
// times the upward acceleration of its centre. Each points at a spot above that
// centre, as in real walking; the stride's own level
// accelerations are too rough to give a leg's moments.
func (l *laboratory) reaction(frames []footing, index, phase float64, leg int) (force, at r3.Vec) {
	f := min(int(index), len(frames)-2)
	between := func(of func(f int) r3.Vec) r3.Vec { return geom.Along(of(f), index-float64(f), r3.Sub(of(f+1), of(f))) }
	acceleration := between(func(f int) r3.Vec {
		f = min(max(f, 1), len(frames)-2)
		return r3.Scale(l.Rate*l.Rate, geom.Along(r3.Add(frames[f-1].centre, frames[f+1].centre), -2, frames[f].centre))
	})
	_, part := math.Modf(legPhase(phase, trial.Sides[leg]) + 2)
	at = onFloor(between(func(f int) r3.Vec { return frames[f].soles[leg].Apply(r3.Scale(l.Size, rolled(part/footOff))) }))
	way := r3.Sub(between(func(f int) r3.Vec { return frames[f].aim }), at)
	return r3.Scale(borne(part)*l.body.mass()*(gravity+acceleration.Z)/1000/way.Z, way), at
}

// borne returns the share of the load that a foot bears at a part of its cycle.
func borne(part float64) float64 {
	x := min(max(min(part, footOff-part)/(footOff-0.5), 0), 1)
	return (x + x*x*(3-2*x)) / 2
}

// rolled returns the centre of pressure in the sole's frame at a share of the stance.
func rolled(share float64) r3.Vec {
	const heel, toes = 170, -15 // mm behind the toe marker
	return r3.Vec{X: -toeHeight, Z: heel + (toes-heel)*min(share, 1)}
}

// addStandingPlate stands the subject on one plate.
func (l *laboratory) addStandingPlate(t *trial.Trial, sk *skeleton) {
	below := onFloor(l.body.centreOfMass(sk))
	p := plate{geom.Pose{R: geom.Identity(), T: below}, r3.Scale(l.Size, r3.Vec{X: 300, Y: 300})}
	recordPlates(t, []plate{p}, func(int, float64) (force, at r3.Vec) { return r3.Vec{Z: l.body.mass() * gravity / 1000}, below })
}

// recordPlates gives a trial the channels and C3D parameters of plates of type 2.
func recordPlates(t *trial.Trial, plates []plate, reaction func(plate int, time float64) (force, at r3.Vec)) {
	if len(plates) == 0 {
		return
	}
	each := max(1, int(math.Round(plateRate/t.Rate)))
	t.Analog.Rate = t.Rate * float64(each)
	var recorded []typetwo.Plate
	for i, p := range plates {
		var corners [4]r3.Vec
		for k, way := range [4]r3.Vec{{X: 1, Y: -1}, {X: -1, Y: -1}, {X: -1, Y: 1}, {X: 1, Y: 1}} {
			corners[k] = p.place.Apply(r3.Vec{X: way.X * p.half.X, Y: way.Y * p.half.Y})
		}
		recorded = append(recorded, typetwo.Plate{Corners: corners, Reaction: func(sample int) (force, moment r3.Vec) {
			force, at := reaction(i, float64(sample)/t.Analog.Rate)
			return force, r3.Cross(r3.Sub(at, p.place.T), force)
		}})
	}
	t.Parameters = typetwo.Record(&t.Analog, each*t.Frames, 1, recorded)
}
