package model

import (
	"maps"
	"slices"

	"solidgait/core/trial"
)

// Role is what a marker stands for in building the anatomical frames. Its
// value is its key in a marker set's file.
type Role string

// The roles. All but RoleSacrum exist on each side.
const (
	RoleASIS        Role = "asis"
	RolePSIS        Role = "psis"
	RoleSacrum      Role = "sacrum"
	RoleThighWand   Role = "thigh_wand"
	RoleKnee        Role = "knee"
	RoleKneeMedial  Role = "knee_medial"
	RoleShankWand   Role = "shank_wand"
	RoleAnkle       Role = "ankle"
	RoleAnkleMedial Role = "ankle_medial"
	RoleHeel        Role = "heel"
	RoleToe         Role = "toe"
	RoleMetatarsal1 Role = "metatarsal_1"
	RoleMetatarsal5 Role = "metatarsal_5"
	RoleKADAxis     Role = "kad_axis"
	RoleKADUpper    Role = "kad_upper"
	RoleKADLower    Role = "kad_lower"

	// RoleTrochanter stands in for the hip where there is no pelvis.
	RoleTrochanter Role = "trochanter"
	// The two ends of a wand that points forwards, as Codamotion's do.
	RoleThighWandFront Role = "thigh_wand_front"
	RoleThighWandBack  Role = "thigh_wand_back"
	RoleShankWandFront Role = "shank_wand_front"
	RoleShankWandBack  Role = "shank_wand_back"
)

var roleTitles = map[Role]string{
	RoleASIS: "ASIS", RolePSIS: "PSIS", RoleSacrum: "sacrum",
	RoleThighWand: "thigh wand", RoleKnee: "lateral knee", RoleKneeMedial: "medial knee",
	RoleShankWand: "shank wand", RoleAnkle: "lateral ankle", RoleAnkleMedial: "medial ankle",
	RoleHeel: "heel", RoleToe: "toe", RoleMetatarsal1: "first metatarsal head", RoleMetatarsal5: "fifth metatarsal head",
	RoleKADAxis: "KAD axis", RoleKADUpper: "KAD upper", RoleKADLower: "KAD lower",
	RoleTrochanter:     "trochanter",
	RoleThighWandFront: "front of the thigh wand", RoleThighWandBack: "back of the thigh wand",
	RoleShankWandFront: "front of the shank wand", RoleShankWandBack: "back of the shank wand",
}

// Title returns the role's name for people.
func (r Role) Title() string { return roleTitles[r] }

// Construction is the way a marker set builds its anatomical frames.
type Construction string

// The constructions.
const (
	// PlugInGait builds every frame anew from wands and lateral markers.
	PlugInGait Construction = "plug-in-gait"
	// Landmarks builds ISB frames once, from landmarks in the static trial,
	// and carries them with each segment's cluster (Cappozzo 1995).
	Landmarks Construction = "landmarks"
)

// Roles returns the roles that the construction can use: from pelvis to foot,
// and then those that few sets have.
func (c Construction) Roles() []Role {
	if c == Landmarks {
		return []Role{
			RoleASIS, RolePSIS, RoleSacrum, RoleKnee, RoleKneeMedial, RoleAnkle, RoleAnkleMedial,
			RoleHeel, RoleToe, RoleMetatarsal1, RoleMetatarsal5,
			RoleTrochanter, RoleThighWand, RoleShankWand, RoleThighWandFront, RoleThighWandBack, RoleShankWandFront, RoleShankWandBack,
		}
	}
	return []Role{
		RoleASIS, RolePSIS, RoleSacrum, RoleThighWand, RoleKnee, RoleShankWand, RoleAnkle, RoleHeel, RoleToe,
		RoleKneeMedial, RoleAnkleMedial, RoleKADAxis, RoleKADUpper, RoleKADLower,
	}
}

// roleParts gives the segment on which each role's marker lies.
var roleParts = map[Role]Part{
	RoleASIS: Pelvis, RolePSIS: Pelvis, RoleSacrum: Pelvis,
	RoleTrochanter: Thigh, RoleThighWand: Thigh, RoleThighWandFront: Thigh, RoleThighWandBack: Thigh,
	RoleKnee: Thigh, RoleKneeMedial: Thigh, RoleKADAxis: Thigh, RoleKADUpper: Thigh, RoleKADLower: Thigh,
	RoleShankWand: Shank, RoleShankWandFront: Shank, RoleShankWandBack: Shank, RoleAnkle: Shank, RoleAnkleMedial: Shank,
	RoleHeel: Foot, RoleToe: Foot, RoleMetatarsal1: Foot, RoleMetatarsal5: Foot,
}

// filled is a role on a side.
type filled struct {
	role Role
	side trial.Side
}

// everyRole lists each role on each side that it exists on, in a fixed order.
var everyRole = func() (all []filled) {
	for _, role := range slices.Sorted(maps.Keys(roleParts)) {
		if role == RoleSacrum {
			all = append(all, filled{role, trial.NoSide})
		} else {
			all = append(all, filled{role, trial.Left}, filled{role, trial.Right})
		}
	}
	return all
}()

// trackingRoles track a segment for which the set lists no markers.
var trackingRoles = [Free][]Role{
	Thigh: {RoleThighWand, RoleKnee, RoleTrochanter, RoleThighWandFront, RoleThighWandBack},
	Shank: {RoleShankWand, RoleAnkle, RoleShankWandFront, RoleShankWandBack},
	Foot:  {RoleHeel, RoleToe, RoleMetatarsal1, RoleMetatarsal5},
}

// segmentNeeds are the roles without which a segment has no frame. Landmark
// frames need them in the static trial, or something that stands in for them.
var segmentNeeds = map[Construction][Free][]Role{
	PlugInGait: {Thigh: {RoleThighWand, RoleKnee}, Shank: {RoleShankWand, RoleAnkle}, Foot: {RoleToe}},
	Landmarks:  {Thigh: {RoleKnee, RoleKneeMedial}, Shank: {RoleAnkle, RoleAnkleMedial}, Foot: {RoleHeel}},
}
