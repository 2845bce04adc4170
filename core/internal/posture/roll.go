package posture

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/internal/spread"
	"solidgait/core/model"
	"solidgait/core/trial"
)

const (
	// skinError is how far a skin marker is expected to lie from its place, in mm.
	skinError = 10
	// RollLever weighs the prior against a marker, in mm: a roll of 10° costs as
	// much as a marker skinError from its place.
	RollLever = skinError / (10 * geom.Degree)
	// fullDeformation is the change in the distances between a segment's markers, in
	// mm, from which they are taken to have all of skinError. Camera noise alone gives about this.
	fullDeformation = 0.5
)

// PlugInGait says why that model's ankle adduction is assumed.
const PlugInGait = "Plug-in Gait takes the foot's roll from the shank, so this curve does not show true inversion or eversion."

// Why says why a foot's ankle adduction is assumed.
func Why(foot *model.Segment) string {
	if SkinMarkers(foot) == 1 {
		return PlugInGait
	}
	return "The foot's markers lie too near one line to show its roll, which is taken from the shank, so this curve does not show true inversion or eversion."
}

// Roll is the prior on a foot whose markers cannot show its roll: the ankle's
// axis stays in the plane that it spans at calibration with the line from the toe
// to the ankle centre. The sine of the roll is the axis's component along Normal.
// Dorsiflexion and turning the toes in or out leave that at zero.
type Roll struct {
	Axis r3.Vec // the ankle's axis, in the shank's frame
	// In the foot's frame: the line, the direction across it in that plane and
	// on the side of Axis, and the plane's normal. All have unit length.
	Along, Across, Normal r3.Vec
	// Lever is RollLever, and less on a leg whose markers prove nearly rigid: there
	// the ankle centre can be believed, however near it lies to the foot's markers.
	Lever float64
	// Slender says that the foot's skin markers cannot show its roll even if all are seen.
	Slender bool
}

// RollOf calibrates the prior for a foot. One with a single skin marker gets the
// axis of the untorsioned tibia, as in Plug-in Gait. It reports false if the foot
// has no shank or no ankle centre.
func RollOf(rig *model.Rig, foot *model.Segment) (Roll, bool) {
	if foot.Part != model.Foot || rig.Find(model.Shank, foot.Side) < 0 {
		return Roll{}, false
	}
	axis := r3.Vec{Y: 1}
	if SkinMarkers(foot) > 1 {
		axis = geom.Rz(rig.Legs[foot.Side.Index()].Twist).Y
	}
	var across r3.Vec
	for _, p := range Calibration(new([Samples]geom.Pose), rig, foot) {
		across = r3.Add(across, p.R.ApplyT(axis))
	}
	if across == (r3.Vec{}) {
		across.Y = 1
	}
	plane := geom.Frame(foot.Proximal, across)
	lever := RollLever * min(1, deformation(rig, foot.Side)/fullDeformation)
	var skin []r3.Vec
	for _, p := range foot.Points {
		if !p.Computed {
			skin = append(skin, p.Local)
		}
	}
	return Roll{Axis: axis, Along: plane.Z, Across: plane.Y, Normal: plane.X, Lever: lever, Slender: !ShowRoll(skin)}, !plane.IsGap()
}

// leastBreadth is how far, in mm, a marker must lie from the line of the others to
// show a foot's roll: nearer, 5 mm of skin movement is 10°. Markers along the
// midline stay within it, and one on a metatarsal head does not.
const leastBreadth = 30

// ShowRoll reports whether markers at these places on a foot can show its roll.
func ShowRoll(places []r3.Vec) bool { return spread.Wider(places, leastBreadth) }

// deformation returns by how much, in the median frame, the distance between two
// skin markers of one of a leg's segments differs most from the calibrated one. It
// is +Inf if no segment shows two.
func deformation(rig *model.Rig, side trial.Side) float64 {
	worst := func(f int) float64 {
		most := math.Inf(-1)
		for _, s := range rig.Segments {
			for i := 1; i < len(s.Points) && s.Side == side; i++ {
				a, b := &s.Points[i-1], &s.Points[i]
				if a.Computed || b.Computed || f >= min(len(a.Pos), len(b.Pos)) {
					continue
				}
				if change := math.Abs(geom.Distance(a.Pos[f], b.Pos[f]) - geom.Distance(a.Local, b.Local)); change > most {
					most = change
				}
			}
		}
		return most
	}
	changes := make([]float64, 0, Samples)
	for _, f := range Spread(make([]int, Samples), rig.Frames, func(f int) bool { return worst(f) >= 0 }) {
		changes = append(changes, worst(f))
	}
	if len(changes) == 0 {
		return math.Inf(1)
	}
	slices.Sort(changes)
	return changes[len(changes)/2]
}

// SkinMarkers counts a segment's points that are not computed.
func SkinMarkers(s *model.Segment) (n int) {
	for _, p := range s.Points {
		if !p.Computed {
			n++
		}
	}
	return n
}

// leastAlong is the cosine of the widest angle, 45°, between the line to the toe
// and a line of points that can stand for it.
const leastAlong = 0.7071

// Follows reports whether a line in the foot's frame runs along the foot, so that
// two points on it leave only the roll open.
func (r *Roll) Follows(line r3.Vec) bool {
	along := r3.Dot(line, r.Along)
	return along*along > leastAlong*leastAlong*r3.Norm2(line)
}
