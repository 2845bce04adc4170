package model

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// offsetFit calibrates Plug-in Gait's six offsets of one leg, from the static
// trial or, without one, from the trial itself where nothing else gives them.
type offsetFit struct {
	pigLeg
	c      *calibration
	b      *binding
	frames int
	thigh  []geom.Pose
	tibia  []geom.Pose // torsioned
}

func (c *calibration) fitOffsets(leg pigLeg) {
	o := offsetFit{pigLeg: leg, c: c, b: c.reference()}
	o.frames = o.b.trial.Frames
	if !c.referenceStands() {
		c.recoverOffsets(leg.side)
	}
	if o.fitThigh(); o.thigh != nil {
		if o.fitShank(); o.tibia != nil {
			o.fitFoot()
		}
	}
	if tilt := leg.value(AnkleAbAdd); tilt != 0 && !math.IsNaN(tilt) && !leg.has(TibialTorsion, leg.side) {
		c.tell(note.New(note.MayBeWrong, "%s is not stored, although the ankle was calibrated with a medial marker. It is taken as 0°, "+
			"so knee rotation may be off by the whole torsion.", TibialTorsion.Name(leg.side)).
			On(Columns(leg.side, Shank)...).WithRemedy(note.ChooseStatic, "Give the static trial, or enter the torsion."))
	}
	o.defaults(ThighRotation, ShankRotation, TibialTorsion, AnkleAbAdd, FootFlat)
}

func (o *offsetFit) defaults(measures ...Measure) {
	for _, m := range measures {
		o.offer(m, o.side, 0, Default, "")
	}
}

// put records an offset averaged over the frames. What a static trial gives
// replaces a stored value, as it does in Vicon's software, but not an entered one.
func (o *offsetFit) put(m Measure, at func(f int) float64) {
	number, v := series.Mean(o.frames, at), o.at(m, o.side)
	switch {
	case math.IsNaN(number):
	case !o.c.referenceStands():
		o.offer(m, o.side, number, Estimated, "from the moving markers, for want of a static trial")
	case o.c.static == nil:
		o.offer(m, o.side, number, Calibrated, "from "+o.b.trial.Name)
	case v.Origin != Entered:
		if v.Origin != Unknown && v.Number != 0 && math.Abs(v.Number-number) > geom.Degree {
			o.c.replaced = append(o.c.replaced, fmt.Sprintf("%s (now %.1f°)", v, number/geom.Degree))
		}
		v.Number, v.Origin, v.Detail = number, Calibrated, "from "+o.b.trial.Name
	}
}

// wandAngle returns how far a wand lies behind a bone's frontal plane.
func wandAngle(s float64, bone geom.Pose, wand r3.Vec) float64 {
	v := bone.Local(wand)
	return math.Atan2(-v.X, s*v.Y)
}

// ankleTilt returns how far the lateral malleolus lies below the ankle centre.
func ankleTilt(s float64, tibia geom.Pose, ankle r3.Vec) float64 {
	v := tibia.Local(ankle)
	return math.Atan2(-v.Z, s*v.Y)
}

// torsion returns the turn of the ankle's axis against the knee's; external is negative.
func torsion(s float64, thigh, tibia geom.Mat) float64 {
	return math.Atan2(-s*r3.Dot(thigh.Y, tibia.X), r3.Dot(thigh.Y, tibia.Y))
}

func (o *offsetFit) fitThigh() {
	b, side, s, r := o.b, o.side, o.side.Sign(), o.radius(KneeWidth)
	if b.missingPelvis() != nil || b.missing(side, RoleThighWand, RoleKnee) != nil {
		return
	}
	hip := carried(pelvisFrames(b), o.hip)
	wand, knee := b.path(RoleThighWand, side), b.knee(side)
	device, medial := b.deviceKnee(side), b.path(RoleKneeMedial, side)
	switch {
	case device != nil:
		axis := b.path(RoleKADAxis, side)
		o.thigh = list.Times(o.frames, func(f int) geom.Pose {
			return bone(s, hip[f], chord(r, device[f], hip[f], axis[f], 0), device[f])
		})
	case medial != nil:
		o.thigh = list.Times(o.frames, func(f int) geom.Pose { return bone(s, hip[f], toward(knee[f], medial[f], r), knee[f]) })
	default:
		o.defaults(ThighRotation)
		o.thigh = list.Times(o.frames, func(f int) geom.Pose { return o.pigLeg.thigh(hip[f], wand[f], knee[f]) })
		return
	}
	o.put(ThighRotation, func(f int) float64 { return wandAngle(s, o.thigh[f], wand[f]) })
}

func (o *offsetFit) fitShank() {
	b, side, s, r := o.b, o.side, o.side.Sign(), o.radius(AnkleWidth)
	wand, ankle, medial := b.path(RoleShankWand, side), b.path(RoleAnkle, side), b.path(RoleAnkleMedial, side)
	if wand == nil || ankle == nil {
		return
	}
	switch {
	case medial != nil:
		o.tibia = list.Times(o.frames, func(f int) geom.Pose {
			return bone(s, o.thigh[f].T, toward(ankle[f], medial[f], r), ankle[f])
		})
		o.put(TibialTorsion, func(f int) float64 { return torsion(s, o.thigh[f].R, o.tibia[f].R) })
	case b.deviceKnee(side) != nil:
		o.defaults(TibialTorsion)
		// The device's axis is the knee's, and lies the torsion from the ankle's.
		axis := b.path(RoleKADAxis, side)
		o.tibia = list.Times(o.frames, func(f int) geom.Pose {
			return bone(s, o.thigh[f].T, chord(r, ankle[f], o.thigh[f].T, axis[f], s*o.value(TibialTorsion)), ankle[f])
		})
	default:
		o.defaults(ShankRotation, AnkleAbAdd)
		o.tibia = list.Times(o.frames, func(f int) geom.Pose { return o.pigLeg.tibia(o.thigh[f].T, wand[f], ankle[f]) })
		return
	}
	o.put(ShankRotation, func(f int) float64 { return wandAngle(s, o.tibia[f], wand[f]) })
	o.put(AnkleAbAdd, func(f int) float64 { return ankleTilt(s, o.tibia[f], ankle[f]) })
}

// footOffsets returns the turn from the line of toe and ankle centre to the
// foot's long axis in one frame.
func (o *offsetFit) footOffsets(f int, heel, toe r3.Vec, flat bool) (plantarFlexion, rotation float64) {
	if flat {
		heel.Z = toe.Z + o.value(SoleDelta)
	}
	y := o.tibia[f].R.Y
	a, b, _ := geom.Frame(r3.Sub(o.tibia[f].T, toe), y).TMul(geom.Frame(r3.Sub(heel, toe), y)).YXZ()
	return -a, -o.side.Sign() * b
}

func (o *offsetFit) fitFoot() {
	heel, toe := o.b.path(RoleHeel, o.side), o.b.path(RoleToe, o.side)
	if heel == nil || toe == nil {
		return
	}
	plantarFlexion := func(flat bool) func(int) float64 {
		return func(f int) float64 { a, _ := o.footOffsets(f, heel[f], toe[f], flat); return a }
	}
	canBeFlat := o.c.referenceStands()
	stored := o.at(StaticPlantFlex, o.side)
	free := series.Mean(o.frames, plantarFlexion(false))
	if canBeFlat && stored.Origin > Entered {
		// Files rarely say whether foot-flat was on, but their offset shows it.
		flatMiss := math.Abs(series.Mean(o.frames, plantarFlexion(true)) - stored.Number)
		if flatMiss < 0.5*geom.Degree && flatMiss < math.Abs(free-stored.Number) {
			o.offer(FootFlat, o.side, 1, Calibrated, "it reproduces the stored foot offset")
		}
	}
	flat := o.value(FootFlat) == 1
	if flat && !canBeFlat && (stored.Origin == Unknown || o.at(FootFlat, o.side).Origin == Entered) {
		o.c.tell(note.New(note.WorthKnowing, "%s needs a static trial and is not applied.", FootFlat.Name(o.side)).
			On(Columns(o.side, Foot)...).WithRemedy(note.ChooseStatic, ""))
	}
	flat = flat && canBeFlat
	o.put(StaticPlantFlex, plantarFlexion(flat))
	o.put(StaticRotOff, func(f int) float64 { _, b := o.footOffsets(f, heel[f], toe[f], flat); return b })
	if stored.Origin < Calibrated && math.Abs(stored.Number-free) > 25*geom.Degree {
		stored.Doubt = fmt.Sprintf("the heel and toe markers suggest about %.0f°", free/geom.Degree)
	}
}

// plugInGaitLeg calibrates one leg. It returns how far down the leg can be
// built, and why no farther.
func (c *calibration) plugInGaitLeg(side trial.Side) (leg pigLeg, last Part, err error) {
	leg = pigLeg{side: side, subject: c.subject}
	needs := segmentNeeds[PlugInGait]
	if lack := c.walk.missing(side, needs[Thigh]...); lack != nil {
		return leg, Pelvis, lacks(c.walk, lack)
	}
	if leg.hip, err = c.hipCentre(side); err != nil {
		return leg, Pelvis, err
	}
	if !leg.has(KneeWidth, side) {
		return leg, Pelvis, needValue(KneeWidth, side, "a medial knee marker or the leg's length")
	}
	c.fitOffsets(leg)
	if lack := c.walk.missing(side, needs[Shank]...); lack != nil {
		return leg, Thigh, lacks(c.walk, lack)
	}
	if lack := c.walk.missing(side, needs[Foot]...); lack != nil {
		return leg, Shank, lacks(c.walk, lack)
	}
	for _, m := range []Measure{StaticPlantFlex, StaticRotOff} {
		if !leg.has(m, side) {
			b := c.reference()
			return leg, Shank, needValue(m, side, b.set.wanted(RoleHeel, side)+" and the rest of that leg's markers in "+b.trial.Name)
		}
	}
	return leg, Foot, nil
}
