package model

import (
	"slices"

	"solidgait/core/curve"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// The two families of angles: the 18, and those measured from the laboratory.
var (
	JointAngleFamily   = &curve.Family{Title: "Joint angles", Table: "angles", Quantities: quantities[:JointAngles]}
	SegmentAngleFamily = &curve.Family{Title: "Pelvis angles and foot progression", Table: "angles", Quantities: quantities[JointAngles:]}
)

// otherNames holds each angle's name in GCD files and in Plug-in Gait's outputs.
var otherNames = [AllAngles][]string{
	HipFlexion:        {"HipFlexExt", "HipAnglesX"},
	HipAdduction:      {"HipAbAdduct", "HipAnglesY"},
	HipRotation:       {"HipRotation", "HipAnglesZ"},
	KneeFlexion:       {"KneeFlexExt", "KneeAnglesX"},
	KneeAdduction:     {"KneeValgVar", "KneeAnglesY"},
	KneeRotation:      {"KneeRotation", "KneeAnglesZ"},
	AnkleDorsiflexion: {"DorsiPlanFlex", "AnkleAnglesX"},
	AnkleAdduction:    {"FootAbAdduct", "AnkleAnglesY"},
	FootRotation:      {"FootRotation", "AnkleAnglesZ"},
	PelvisTilt:        {"PelvicTilt", "PelvisAnglesX"},
	PelvisObliquity:   {"PelvicObliquity", "PelvisAnglesY"},
	PelvisRotation:    {"PelvicRotation", "PelvisAnglesZ"},
	FootProgression:   {"FootProgression", "FootProgressAnglesZ"},
}

var quantities = list.Times(int(AllAngles), func(i int) *curve.Quantity {
	a := Angle(i)
	q := &curve.Quantity{
		Name: a.String(), Title: a.Title(), Unit: curve.Degrees, LeastSpan: 16, FromProgression: a >= JointAngles, OtherNames: otherNames[a],
	}
	q.Positive, q.Negative = a.Directions()
	return q
})

// Quantity returns the angle as curves know it.
func (a Angle) Quantity() *curve.Quantity { return quantities[a] }

// AngleOf returns the angle that a quantity is, if it is one.
func AngleOf(q *curve.Quantity) (Angle, bool) {
	i := slices.Index(quantities, q)
	return Angle(max(i, 0)), i >= 0
}

// Segments returns the names of the segments that the angle depends on.
func (a Angle) Segments(side trial.Side) []string {
	parent, child := a.Parts()
	return []string{SegmentName(parent, side), SegmentName(child, side)}
}

// Curve returns one angle as a curve, which shares its values.
func (a *Angles) Curve(side trial.Side, angle Angle) curve.Curve {
	return curve.Curve{Quantity: angle.Quantity(), Side: side, Segments: angle.Segments(side), Values: a.Of(side, angle)}
}

// Curves returns every angle as a curve; none if a is nil.
func (a *Angles) Curves() curve.Set {
	if a == nil {
		return nil
	}
	var set curve.Set
	for _, side := range trial.Sides {
		for angle := range AllAngles {
			set = append(set, a.Curve(side, angle))
		}
	}
	return set
}
