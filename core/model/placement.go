package model

// Part returns the segment on which a marker in this role sits.
func (r Role) Part() Part {
	switch r {
	case RoleASIS, RolePSIS, RoleSacrum:
		return Pelvis
	case RoleShankWand, RoleShankWandFront, RoleShankWandBack, RoleAnkle, RoleAnkleMedial:
		return Shank
	case RoleHeel, RoleToe, RoleMetatarsal1, RoleMetatarsal5:
		return Foot
	}
	return Thigh
}

// FollowsMarkers reports whether the value was worked out from where the skin
// markers sit, and so would change if one were placed elsewhere.
func (v Value) FollowsMarkers() bool {
	switch {
	case v.Measure == MarkerDiameter || v.Measure == FootFlat || v.Detail == fromVirtualRule:
		return false
	case v.Origin == Default:
		return v.Measure == AsisTrocanterDistance // from the leg's length
	}
	return v.Origin == Calibrated || v.Origin == Estimated
}
