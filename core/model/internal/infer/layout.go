// Package infer finds the segment, side and role of each marker from geometry
// and movement alone. Labels only name the markers in its answer.
//
// Lengths are millimetres and Z is up.
package infer

import (
	"errors"
	"strings"

	"solidgait/core/trial"
)

// Segment is the part of the body on which a marker rides.
type Segment string

// The segments. Their values are the names of model.Part.
const (
	NoSegment Segment = "" // the upper body, or a fixed, stray or computed point
	Pelvis    Segment = "pelvis"
	Thigh     Segment = "thigh"
	Shank     Segment = "shank"
	Foot      Segment = "foot"
)

// Role is what a marker stands for.
type Role string

// The roles. Their values are those of model.Role.
const (
	NoRole      Role = "" // the marker only tracks its segment, if it has one
	ASIS        Role = "asis"
	PSIS        Role = "psis"
	Sacrum      Role = "sacrum"
	ThighWand   Role = "thigh_wand" // only a marker on the outer side of the thigh
	Knee        Role = "knee"
	KneeMedial  Role = "knee_medial"
	ShankWand   Role = "shank_wand" // only a marker on the outer side of the shank
	Ankle       Role = "ankle"
	AnkleMedial Role = "ankle_medial"
	Heel        Role = "heel"
	Toe         Role = "toe"
	Metatarsal1 Role = "metatarsal_1"
	Metatarsal5 Role = "metatarsal_5"
)

// title returns the role's name for people.
func (r Role) title() string {
	switch r {
	case ASIS, PSIS:
		return strings.ToUpper(string(r))
	case Knee, Ankle:
		return "lateral " + string(r)
	case KneeMedial:
		return "medial knee"
	case AnkleMedial:
		return "medial ankle"
	case Metatarsal1:
		return "first metatarsal"
	case Metatarsal5:
		return "fifth metatarsal"
	}
	return strings.ReplaceAll(string(r), "_", " ")
}

// Absent is the index of a marker in a trial that lacks it.
const Absent = -1

// Marker is what was found about one marker.
type Marker struct {
	// Walk and Static index the trials' Markers, or are Absent. The two trials
	// may call one marker by different labels, or two markers by the same.
	Walk, Static int
	Label        string // in the walk, or else in the static trial

	Segment  Segment
	Side     trial.Side // NoSide for the sacrum and for markers that only track the pelvis
	Role     Role
	Evidence string // a sentence
	Doubtful bool
}

// Layout lists every marker of the walk in its order, and then those that only
// the static trial has.
type Layout struct {
	Markers []Marker
}

// Find returns the marker that plays a role on a side, or nil.
func (l Layout) Find(role Role, side trial.Side) *Marker {
	for i := range l.Markers {
		if m := &l.Markers[i]; m.Role == role && (m.Side == side || role == Sacrum) {
			return m
		}
	}
	return nil
}

// ErrNoWalk means that the markers do not move as those of two walking legs do.
var ErrNoWalk = errors.New("its markers do not move like two walking legs")

// Doubt is the error for a role that geometry and movement do not settle.
type Doubt struct {
	Role   Role
	Side   trial.Side
	Reason string // a clause
}

func (d *Doubt) Error() string {
	return "the " + strings.TrimSpace(d.Side.String()+" "+d.Role.title()) + " marker is in doubt: " + d.Reason
}
