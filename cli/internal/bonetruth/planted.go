package bonetruth

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/pose"
)

// An estimator that erases adduction scores well on healthy knees and is
// useless. So a pathology is planted, and the share that survives is measured.

const (
	plantedSize = 10 * geom.Degree
	// The thrust is a bell over flexion, with this centre and standard deviation.
	thrustAt, thrustWidth = 15 * geom.Degree, 7 * geom.Degree
)

// The courses that a planted angle takes.
const (
	thrust       = iota
	pulse        // over the second quarter of the trial
	proportional // to flexion from standing
	courses
)

// Kept is the surviving share of a planted angle: of varus and of rotation, by course.
type Kept [2][courses]float64

// course returns the planted angle per frame.
func (r *recording) course(kind, standing int) []float64 {
	bend := func(flexion float64) float64 { return flexion - r.knee[standing][0] }
	most := math.Abs(bend(r.knee[r.least(func(a float64) float64 { return -math.Abs(bend(a)) })][0]))
	angles := make([]float64, len(r.knee))
	for i, f := range r.whole {
		switch flexion, phase := r.knee[f][0], 4*(float64(i)+0.5)/float64(len(r.whole))-1; {
		case kind == thrust:
			z := (flexion - thrustAt) / thrustWidth
			angles[f] = plantedSize * math.Exp(-z*z/2)
		case kind == proportional:
			angles[f] = plantedSize * bend(flexion) / most
		case phase > 0 && phase < 1:
			angles[f] = plantedSize * math.Pow(math.Sin(math.Pi*phase), 2)
		}
	}
	return angles
}

// kept turns the tibia with its skin about its knee centre, after calibration,
// and regresses the change in the estimate on the planted angle.
func (r *recording) kept(ctx context.Context, e pose.Estimator, standing int) (kept Kept) {
	before, _ := r.estimate(ctx, e, r.rig(standing, standing)) // no angles make NaN
	for axis := range kept {
		for kind := range courses {
			rig, angles := r.rig(standing, standing), r.course(kind, standing)
			shank := rig.Segments[1]
			for i := range shank.Points {
				shank.Points[i].Pos = slices.Clone(shank.Points[i].Pos)
			}
			for _, f := range r.whole {
				tibia := r.bones[1].poses[f]
				about := [2]r3.Vec{geom.Unit(r3.Cross(r.bones[0].poses[f].R.Y, tibia.R.Z)), tibia.R.Z}[axis]
				turn, centre := geom.Rotation(r3.Scale(angles[f], about)), tibia.Apply(shank.Proximal)
				for _, p := range shank.Points {
					p.Pos[f] = r3.Add(centre, turn.Apply(r3.Sub(p.Pos[f], centre)))
				}
			}
			after, _ := r.estimate(ctx, e, rig)
			var product, squares float64
			for _, f := range r.whole {
				if change := geom.Wrap(after.knee[f][1+axis] - before.knee[f][1+axis]); !math.IsNaN(change) {
					product, squares = product+change*angles[f], squares+angles[f]*angles[f]
				}
			}
			kept[axis][kind] = product / squares
		}
	}
	return kept
}
