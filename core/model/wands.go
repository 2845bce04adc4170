package model

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model/internal/infer"
	"solidgait/core/model/internal/survey"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// How far a marker may lie round its segment and still be a wand. Plug-in
// Gait's own labels are believed up to wandAtTheFront: public recordings have
// wands at up to 46° and front markers from 70°. Others are believed while
// the knee bends within farOffAxis of the wand's axis.
const (
	wandAtTheFront = 55 * geom.Degree
	wandCalibrated = 75 * geom.Degree // with a medial marker to measure its offset
	shankWandAhead = 30 * geom.Degree // of the knee's axis
	shankWandBack  = 65 * geom.Degree // torsion puts it behind
)

// wandPlaces is where the wands of one leg lie, in radians behind the frontal
// plane; NaN where the trial does not show it.
type wandPlaces struct {
	thigh   float64 // from the knee's plane of bending, or else from the pelvis
	bending bool    // the knee showed that plane
	shank   float64 // from the same plane
}

// wandPlaces measures the wands with usual proportions, before any calibration.
func (b *binding) wandPlaces(side trial.Side) wandPlaces {
	const (
		samples     = 100
		kneeRadius  = 0.14 // of the thigh's length
		ankleRadius = 0.10
	)
	places := wandPlaces{thigh: math.NaN(), shank: math.NaN()}
	knee, ankle := b.knee(side), b.path(RoleAnkle, side)
	thighWand, shankWand := b.path(RoleThighWand, side), b.path(RoleShankWand, side)
	if knee == nil || b.missingPelvis() != nil {
		return places
	}
	s, step := side.Sign(), max(1, b.trial.Frames/samples)|1
	n, pelvis := (b.trial.Frames+step-1)/step, pelvisFrames(b)
	hip := survey.BellHip(side, span(b.path(RoleASIS, trial.Left), b.path(RoleASIS, trial.Right)))
	// thighs has the knee's axis in the plane of the hip, the knee marker and a point.
	thighs := func(point func(f int) r3.Vec) []geom.Pose {
		return list.Times(n, func(i int) geom.Pose {
			f := i * step
			top := pelvis[f].Apply(hip)
			return bone(s, top, chord(kneeRadius*geom.Distance(top, knee[f]), knee[f], top, point(f), 0), knee[f])
		})
	}
	outwards := func(i int, frames []geom.Pose, f int) r3.Vec {
		return geom.Along(knee[f], s*usualMarkerDiameter, frames[i].R.Y)
	}
	frames := thighs(func(f int) r3.Vec { return outwards(f, pelvis, f) })
	if thighWand != nil {
		// Start with a frame that the wand carries, turned to where the pelvis says.
		turn := quantile(0.5, n, func(i int) float64 { return wandAngle(s, frames[i], thighWand[i*step]) })
		frames = list.Times(n, func(i int) geom.Pose {
			f := frames[i]
			f.R = f.R.Mul(geom.Rz(s * (wandAngle(s, f, thighWand[i*step]) - turn)))
			return f
		})
	}
	if ankle != nil {
		off := swingPlane(list.Times(n, func(i int) r3.Vec { return geom.Unit(frames[i].R.ApplyT(r3.Sub(ankle[i*step], knee[i*step]))) }))
		if places.bending = !math.IsNaN(off); places.bending {
			for i := range frames {
				frames[i].R = frames[i].R.Mul(geom.Rz(off))
			}
			turned := frames
			frames = thighs(func(f int) r3.Vec { return outwards(f/step, turned, f) })
		}
	}
	if thighWand != nil {
		places.thigh = quantile(0.5, n, func(i int) float64 { return wandAngle(s, frames[i], thighWand[i*step]) })
	}
	if ankle != nil && shankWand != nil {
		places.shank = quantile(0.5, n, func(i int) float64 {
			f, top := i*step, frames[i].T
			centre := geom.Along(ankle[f], -s*ankleRadius*geom.Distance(top, ankle[f]), frames[i].R.Y)
			return wandAngle(s, bone(s, top, centre, ankle[f]), shankWand[f])
		})
	}
	return places
}

// astray returns the wands of one leg that cannot serve as such, with where they lie.
func (d *draft) astray(side trial.Side) map[Role]float64 {
	ref := cmp.Or(d.static, d.walk)
	if d.walk.path(RoleThighWand, side) == nil && d.walk.path(RoleShankWand, side) == nil || ref.deviceKnee(side) != nil || d.walk.processed() {
		return nil
	}
	shown := d.walk
	if shown.missingPelvis() != nil {
		shown = ref
	}
	if shown.missingPelvis() != nil { // nothing shows where they lie
		return map[Role]float64{RoleThighWand: math.NaN(), RoleShankWand: math.NaN()}
	}
	places, wands := shown.wandPlaces(side), map[Role]float64{}
	limit := farOffAxis
	if ref.path(RoleKneeMedial, side) != nil {
		limit = wandCalibrated
	} else if d.set.vicons() || !places.bending {
		limit = wandAtTheFront
	}
	if math.Abs(places.thigh) > limit {
		wands[RoleThighWand] = places.thigh
	}
	// A laboratory that does not line up the thigh's marker does not line up the shank's.
	ahead, back := shankWandAhead, shankWandBack
	if ref.path(RoleAnkleMedial, side) != nil {
		ahead, back = wandCalibrated, wandCalibrated
	} else if len(wands) > 0 || d.walk.path(RoleThighWand, side) == nil {
		ahead, back = math.Inf(-1), math.Inf(-1)
	}
	if (!d.set.vicons() || len(wands) > 0) && (places.shank < -ahead || places.shank > back) {
		wands[RoleShankWand] = places.shank
	}
	return wands
}

func round(behind float64) (degrees float64, way string) {
	if behind < 0 {
		return -behind / geom.Degree, "in front of"
	}
	return behind / geom.Degree, "behind"
}

// checkWands lets a marker that is not lined up as a wand only track its segment.
func (d *draft) checkWands() {
	for _, side := range trial.Sides {
		wands := d.astray(side)
		for i := range d.found {
			m := &d.found[i]
			place, ok := wands[Role(m.Role)]
			if !ok || m.Side != side {
				continue
			}
			part := partOf(m.Segment)
			if len(d.set.listed(part, side)) == 0 { // it tracked by its role
				tracking := d.walk.tracked(part, side)
				d.set.Track(part, side, list.Times(len(tracking), func(i int) string { return tracking[i].key }))
			}
			d.set.Assign(Role(m.Role), side, "")
			if m.Role = infer.NoRole; math.IsNaN(place) {
				continue
			}
			degrees, way := round(place)
			m.Evidence += fmt.Sprintf(" It lies %.0f° %s the knee's axis, and is not taken for a wand.", degrees, way)
			if part == Thigh {
				d.notes = append(d.notes, note.New(note.WorthKnowing, "%s lies %.0f° %s the %s knee's axis, so it is no lateral wand and only tracks the thigh.",
					m.Label, degrees, way, side).On(HipRotation.Column(side)))
			}
		}
	}
}

// questionWands warns of a thigh wand, in a set that the user gave, that lies at the front or the back.
func (d *draft) questionWands() (notes []note.Note) {
	for _, side := range trial.Sides {
		if place := d.astray(side)[RoleThighWand]; math.Abs(place) > wandAtTheFront {
			degrees, way := round(place)
			notes = append(notes, note.New(note.MayBeWrong, "%s should be the %s thigh wand, but it lies %.0f° %s the knee's axis.",
				d.walk.marker(RoleThighWand, side).Label, side, degrees, way).On(from(Thigh, side)...).
				WithRemedy(note.AssignMarkers, "Let it only track the thigh, with landmark frames."))
		}
	}
	return notes
}
