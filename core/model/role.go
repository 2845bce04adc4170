package model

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
)

var roleTitles = map[Role]string{
	RoleASIS: "ASIS", RolePSIS: "PSIS", RoleSacrum: "sacrum",
	RoleThighWand: "thigh wand", RoleKnee: "lateral knee", RoleKneeMedial: "medial knee",
	RoleShankWand: "shank wand", RoleAnkle: "lateral ankle", RoleAnkleMedial: "medial ankle",
	RoleHeel: "heel", RoleToe: "toe", RoleMetatarsal1: "first metatarsal head", RoleMetatarsal5: "fifth metatarsal head",
	RoleKADAxis: "KAD axis", RoleKADUpper: "KAD upper", RoleKADLower: "KAD lower",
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

// Roles returns the roles that the construction can use, from pelvis to foot.
func (c Construction) Roles() []Role {
	if c == Landmarks {
		return []Role{
			RoleASIS, RolePSIS, RoleSacrum, RoleKnee, RoleKneeMedial, RoleAnkle, RoleAnkleMedial,
			RoleHeel, RoleToe, RoleMetatarsal1, RoleMetatarsal5,
		}
	}
	return []Role{
		RoleASIS, RolePSIS, RoleSacrum, RoleThighWand, RoleKnee, RoleShankWand, RoleAnkle, RoleHeel, RoleToe,
		RoleKneeMedial, RoleAnkleMedial, RoleKADAxis, RoleKADUpper, RoleKADLower,
	}
}

// trackingRoles track a segment for which the set lists no markers.
var trackingRoles = [Free][]Role{
	Thigh: {RoleThighWand, RoleKnee},
	Shank: {RoleShankWand, RoleAnkle},
	Foot:  {RoleHeel, RoleToe, RoleMetatarsal1, RoleMetatarsal5},
}
