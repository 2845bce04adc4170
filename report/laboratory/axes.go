package laboratory

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/curve"
)

// Range is the lower and upper end of an axis, in its quantity's unit.
type Range struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

// Axes holds ranges by the name of a quantity: "knee_flexion". The usual
// clinical ones stand in for those that it lacks, so nil is the default.
type Axes map[string]Range

// usual leaves room round normal walking for the common deviations, such as crouch and equinus.
var usual = Axes{
	"pelvis_tilt": {-10, 40}, "pelvis_obliquity": {-20, 20}, "pelvis_rotation": {-30, 30},
	"hip_flexion": {-30, 70}, "hip_adduction": {-25, 25}, "hip_rotation": {-40, 40},
	"knee_flexion": {-15, 85}, "knee_adduction": {-30, 30}, "knee_rotation": {-40, 40},
	"ankle_dorsiflexion": {-40, 40}, "ankle_adduction": {-30, 30}, "foot_rotation": {-40, 40}, "foot_progression": {-40, 40},

	"hip_moment_sagittal": {-2, 2}, "hip_moment_frontal": {-1, 1.5}, "hip_moment_transverse": {-0.5, 0.5}, "hip_power": {-3, 3},
	"knee_moment_sagittal": {-1, 1.5}, "knee_moment_frontal": {-1, 1}, "knee_moment_transverse": {-0.5, 0.5}, "knee_power": {-3, 3},
	"ankle_moment_sagittal": {-0.5, 2}, "ankle_moment_frontal": {-0.5, 0.5}, "ankle_moment_transverse": {-0.5, 0.5}, "ankle_power": {-2, 6},
	"ground_reaction_forward": {-4, 4}, "ground_reaction_medial": {-2, 2}, "ground_reaction_vertical": {-1, 15},
}

// Of returns a quantity's range over the gait cycle, if it has a fixed one.
func (a Axes) Of(q *curve.Quantity) (Range, bool) {
	if r, own := a[q.Name]; own {
		return r, true
	}
	r, known := usual[q.Name]
	return r, known
}

// Check reports a range that cannot be drawn, or a name that no quantity has.
func (a Axes) Check() error {
	const narrowest, farthest = 1e-3, 1e6
	for _, name := range slices.Sorted(maps.Keys(a)) {
		if analysis.QuantityNamed(name) == nil {
			return fmt.Errorf("no curve is called %q, so it has no axis; names are columns without a side, such as knee_flexion", name)
		}
		if r := a[name]; !(r.Max-r.Min >= narrowest && max(math.Abs(r.Min), math.Abs(r.Max)) <= farthest) {
			return fmt.Errorf("the axis of %s must run from a lower to a higher value, not from %g to %g", name, r.Min, r.Max)
		}
	}
	return nil
}
