package model

import (
	"slices"
	"strings"

	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// Angle names a joint or segment angle of one side, in Vicon's order and signs.
type Angle uint8

// The first nine are the joint angles; on two sides they make the 18.
const (
	HipFlexion Angle = iota
	HipAdduction
	HipRotation
	KneeFlexion
	KneeAdduction
	KneeRotation
	AnkleDorsiflexion
	AnkleAdduction
	FootRotation
	PelvisTilt
	PelvisObliquity
	PelvisRotation
	FootProgression

	// JointAngles and AllAngles are counts, for use with range.
	JointAngles = PelvisTilt
	AllAngles   = FootProgression + 1
)

var angleWords = [AllAngles]struct{ title, positive, negative string }{
	{"Hip flexion", "Flex", "Ext"},
	{"Hip adduction", "Add", "Abd"},
	{"Hip rotation", "Int", "Ext"},
	{"Knee flexion", "Flex", "Ext"},
	{"Knee adduction", "Var", "Val"},
	{"Knee rotation", "Int", "Ext"},
	{"Ankle dorsiflexion", "Dors", "Plan"},
	{"Ankle adduction", "Ev", "Inv"}, // Vicon's guide says inversion, but its number rises as the outer border lifts
	{"Foot rotation", "Int", "Ext"},
	{"Pelvis tilt", "Ant", "Post"},
	{"Pelvis obliquity", "Up", "Down"},
	{"Pelvis rotation", "Int", "Ext"},
	{"Foot progression", "Int", "Ext"},
}

// Title returns the name for people: "Hip flexion".
func (a Angle) Title() string { return angleWords[a].title }

// String returns the name for tables: "hip_flexion".
func (a Angle) String() string { return strings.ReplaceAll(strings.ToLower(a.Title()), " ", "_") }

// Column returns the table column of one side: "l_hip_flexion".
func (a Angle) Column(side trial.Side) string {
	return prose.Sided(side, a.String())
}

// Directions returns short words for positive and negative values.
func (a Angle) Directions() (positive, negative string) {
	return angleWords[a].positive, angleWords[a].negative
}

// Parts returns the segments that the angle depends on; they are the same one
// for an angle measured from the laboratory.
func (a Angle) Parts() (parent, child Part) {
	switch {
	case a < JointAngles:
		return Part(a / 3), Part(a/3 + 1)
	case a == FootProgression:
		return Foot, Foot
	}
	return Pelvis, Pelvis
}

// Columns returns the table columns of the angles that depend on any of the
// parts of one side, or with trial.NoSide of both.
func Columns(side trial.Side, parts ...Part) []string {
	var columns []string
	for _, s := range trial.Sides {
		for a := range AllAngles {
			parent, child := a.Parts()
			if s != -side && (slices.Contains(parts, parent) || slices.Contains(parts, child)) {
				columns = append(columns, a.Column(s))
			}
		}
	}
	return columns
}

// allColumns are those of every angle.
var allColumns = Columns(trial.NoSide, Pelvis, Thigh, Shank, Foot)

// Angles holds every angle of both sides per frame, in radians, NaN for a gap.
type Angles [2][AllAngles][]float64

// Of returns one curve.
func (a *Angles) Of(side trial.Side, angle Angle) []float64 { return a[side.Index()][angle] }
