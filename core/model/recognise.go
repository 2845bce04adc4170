package model

import "solidgait/core/trial"

// Recognise returns the built-in set that fits the labels of a trial and its
// static trial (which may be nil) best, or nil if none finds a pelvis marker
// in either and a leg marker in the trial.
func Recognise(t, static *trial.Trial) *MarkerSet {
	var best *MarkerSet
	bestScore := 0
	walk, standing := bind(nil, t), bind(nil, static)
	for _, name := range MarkerSetNames() {
		set, err := BuiltInMarkerSet(name)
		if err != nil {
			continue
		}
		if score := walk.under(set).score(standing.under(set)); score > bestScore {
			best, bestScore = set, score
		}
	}
	return best
}

// score counts the markers that the set uses, and values above any count each
// segment that it can build.
func (b *binding) score(static *binding) int {
	const perSegment = 100
	if static == nil {
		static = b
	}
	pelvis, legs, segments := len(b.tracked(Pelvis, trial.NoSide)), 0, 0
	calibrated := len(static.tracked(Pelvis, trial.NoSide)) > 0 // a walk can do without a pelvis
	for _, side := range trial.Sides {
		for part := Thigh; part <= Shank; part++ {
			n := len(b.tracked(part, side))
			legs += n
			needs := segmentNeeds[b.set.Frames][part]
			if b.set.Frames == PlugInGait && b.missing(side, needs...) == nil ||
				b.set.Frames == Landmarks && n >= 2 && (static == b && n >= 3 || static.missing(side, needs...) == nil) {
				segments++
			}
		}
		legs += len(b.tracked(Foot, side))
	}
	if pelvis == 0 && !calibrated || legs == 0 {
		return 0
	}
	return perSegment*segments + pelvis + legs
}

// segmentNeeds are the roles without which a segment has no frame. Landmark
// sets need them in the static trial, and for the foot also binding.toe.
var segmentNeeds = map[Construction][Free][]Role{
	PlugInGait: {Thigh: {RoleThighWand, RoleKnee}, Shank: {RoleShankWand, RoleAnkle}, Foot: {RoleToe}},
	Landmarks:  {Thigh: {RoleKnee, RoleKneeMedial}, Shank: {RoleAnkle, RoleAnkleMedial}, Foot: {RoleHeel}},
}
