package force

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// The families, each from hip to ankle. Joint moments and forces are those that
// the proximal segment exerts on the distal one, in the distal one's axes.
var (
	MomentFamily = &curve.Family{Title: "Joint moments", Table: "kinetics", Quantities: []*curve.Quantity{
		moment("Hip", 0, "extensor", "Ext", "Flex", "HipFlexExtMoment"),
		moment("Hip", 1, "abductor", "Abd", "Add", "HipAbAdductMoment"),
		moment("Hip", 2, "rotator", "Ext", "Int", "HipRotationMoment"),
		moment("Knee", 0, "extensor", "Ext", "Flex", "KneeFlexExtMoment"),
		moment("Knee", 1, "abductor", "Abd", "Add", "KneeValgVarMoment"),
		moment("Knee", 2, "rotator", "Ext", "Int", "KneeRotationMoment"),
		moment("Ankle", 0, "plantarflexor", "Plan", "Dors", "DorsiPlanFlexMoment"),
		moment("Ankle", 1, "evertor", "Ev", "Inv", "FootAbAdductMoment"),
		moment("Ankle", 2, "rotator", "Ext", "Int", "FootRotationMoment"),
	}}
	PowerFamily  = &curve.Family{Title: "Joint powers", Table: "kinetics", Quantities: []*curve.Quantity{power("Hip"), power("Knee"), power("Ankle")}}
	GroundFamily = &curve.Family{Title: "Ground reactions", Table: "kinetics", Quantities: []*curve.Quantity{
		ground("forward", "Fwd", "Back"), ground("medial", "Med", "Lat"), ground("vertical", "Up", "Down"),
	}}
	ForceFamily = &curve.Family{Title: "Joint forces", Table: "kinetics", Quantities: slices.Concat(
		forces("Hip", "Ant", "Post", "Left", "Right", "Tens", "Comp"),
		forces("Knee", "Ant", "Post", "Left", "Right", "Tens", "Comp"),
		forces("Ankle", "Comp", "Tens", "Left", "Right", "Ant", "Post"),
	)}
)

// Families returns the four families of kinetics.
func Families() []*curve.Family {
	return []*curve.Family{MomentFamily, PowerFamily, GroundFamily, ForceFamily}
}

var (
	momentUnit = curve.Unit{Symbol: "N·m/kg", Size: 1}
	powerUnit  = curve.Unit{Symbol: "W/kg", Size: 1}
	forceUnit  = curve.Unit{Symbol: "N/kg", Size: 1}
)

// held is the percent of a cycle that differentiation loses at the end of a
// trial, or before a strike off the plates.
const held = 5

func moment(joint string, plane int, action, positive, negative, inGCD string) *curve.Quantity {
	return &curve.Quantity{
		Name: strings.ToLower(joint) + "_moment_" + [3]string{"sagittal", "frontal", "transverse"}[plane], Title: joint + " " + action + " moment",
		Unit: momentUnit, Positive: positive, Negative: negative, LeastSpan: 0.4, Held: held, OtherNames: []string{inGCD, joint + "Moment" + "XYZ"[plane:plane+1]},
	}
}

func power(joint string) *curve.Quantity {
	return &curve.Quantity{
		Name: strings.ToLower(joint) + "_power", Title: joint + " power",
		Unit: powerUnit, Positive: "Gen", Negative: "Abs", LeastSpan: 1, Held: held, OtherNames: []string{joint + "PowerZ"},
	}
}

func ground(way, positive, negative string) *curve.Quantity {
	return &curve.Quantity{
		Name: "ground_reaction_" + way, Title: "Ground reaction, " + way,
		Unit: forceUnit, Positive: positive, Negative: negative, LeastSpan: 2, Held: held, FromProgression: way != "vertical",
	}
}

// forces takes the positive and the negative word of each axis in turn.
func forces(joint string, words ...string) (quantities []*curve.Quantity) {
	for i, axis := range []string{"X", "Y", "Z"} {
		quantities = append(quantities, &curve.Quantity{
			Name: strings.ToLower(joint + "_force_" + axis), Title: joint + " force " + axis,
			Unit: forceUnit, Positive: words[2*i], Negative: words[2*i+1], LeastSpan: 2, Held: held,
		})
	}
	return quantities
}

// Columns returns the table columns of a side's kinetics, or with trial.NoSide of both.
func Columns(side trial.Side) (columns []string) {
	for _, c := range Tabulated(nil) {
		if c.Side != -side {
			columns = append(columns, c.Column())
		}
	}
	return columns
}

// Tabulated returns every curve of kinetics in the order of their table: by
// side and joint the moments and the power, then the ground reactions, then the
// joint forces. Those that the set lacks have no values.
func Tabulated(set curve.Set) (ordered curve.Set) {
	for _, side := range trial.Sides {
		for joint, power := range PowerFamily.Quantities {
			for _, q := range MomentFamily.Quantities[3*joint:][:3] {
				ordered = append(ordered, set.Of(q, side))
			}
			ordered = append(ordered, set.Of(power, side))
		}
	}
	return append(ordered, set.Whole(GroundFamily, ForceFamily)...)
}

// curves is one side's curves while they are filled in.
type curves struct {
	side                            trial.Side
	set                             curve.Set
	moments, powers, ground, forces curve.Set // parts of set
}

func newCurves(side trial.Side, frames int) *curves {
	c := &curves{side: side}
	for _, f := range Families() {
		for i, q := range f.Quantities {
			var segments []string
			for part := model.Part(3 * i / len(f.Quantities)); part <= model.Foot && f != GroundFamily; part++ {
				segments = append(segments, model.SegmentName(part, side))
			}
			c.set = append(c.set, curve.Curve{Quantity: q, Side: side, Segments: segments, Values: slices.Repeat([]float64{math.NaN()}, frames)})
		}
	}
	c.moments, c.powers, c.ground, c.forces = c.set[:9], c.set[9:12], c.set[12:15], c.set[15:]
	return c
}

func put(three curve.Set, frame int, v r3.Vec) {
	// Adding zero turns −0 into 0.
	three[0].Values[frame], three[1].Values[frame], three[2].Values[frame] = v.X+0, v.Y+0, v.Z+0
}

// setGround takes a force along the walk, to its left and up.
func (c *curves) setGround(frame int, force r3.Vec) {
	force.Y *= -c.side.Sign()
	put(c.ground, frame, force)
}

// setJoint takes the joints counted from the hip.
func (c *curves) setJoint(frame, joint int, force, moment r3.Vec, power float64) {
	put(c.forces[3*joint:], frame, force)
	put(c.moments[3*joint:], frame, moment)
	c.powers[joint].Values[frame] = power
}
