package model

import (
	"solidgait/core/model/internal/labels"
	"solidgait/core/trial"
)

// Recognise returns the marker set that the labels of a trial and its static
// trial (which may be nil) give, or nil if they name too little of the lower
// body. That is a built-in set, with any further markers that ride on its
// segments, or one read from the labels. Build refuses it where the geometry
// contradicts it; Assign says why.
func Recognise(t, static *trial.Trial) *MarkerSet {
	if a, _ := recognise(bindBoth(t, static)); a != nil { // a doubt comes with the set
		return a.Set
	}
	return nil
}

// bindBoth indexes the labels of a trial and its static trial, under no set.
func bindBoth(t, static *trial.Trial) (walk, standing *binding) {
	if standing = bind(nil, static); standing != nil {
		standing.calibrates = true
	}
	return bind(nil, t), standing
}

// convention returns the built-in set that the labels follow, or nil.
func convention(walk, static *binding) (*MarkerSet, error) {
	sets, err := builtInSets()
	if err != nil {
		return nil, err
	}
	var best builtIn
	most := 0
	for _, set := range sets {
		n := set.found(walk, static)
		moreExact := n > 0 && n == most && best.general() && !best.vicons() && !set.general() && !set.vicons()
		if (n > most || moreExact) && set.whole(n, walk) {
			best, most = set, n
		}
	}
	if most == 0 || !best.explains(walk) {
		return nil, nil //nolint:nilnil // labels need follow no convention
	}
	return best.MarkerSet, nil
}

// found counts the set's markers that either trial has.
func (s builtIn) found(trials ...*binding) (n int) {
	seen := make([]bool, s.count)
	for _, b := range trials {
		if b == nil {
			continue
		}
		for folded := range b.folded {
			if i, ok := s.markers[folded]; ok && !seen[i] {
				seen[i], n = true, n+1
			}
		}
	}
	return n
}

// whole reports whether enough of a protocol's markers are there, on one leg at
// least, for its labels to have the protocol's meanings.
func (s builtIn) whole(found int, walk *binding) bool {
	const share = 0.65 // medial markers and some of a cluster are often left off
	if s.general() || s.vicons() {
		return true
	}
	b, legs := walk.under(s.MarkerSet), 0
	for _, side := range trial.Sides {
		if len(b.tracked(Thigh, side)) == 0 {
			continue
		}
		legs++
		for _, wand := range []Role{RoleThighWand, RoleThighWandFront} {
			if s.label(wand, side) != "" && b.marker(wand, side) == nil {
				return false
			}
		}
	}
	return legs > 0 && float64(2*found) >= share*float64(legs*s.count)
}

// explains reports whether the set names most of the markers whose labels put
// them on the lower body. A whole leg of Plug-in Gait may have any others.
func (s builtIn) explains(walk *binding) bool {
	const share = 0.75
	b := walk.under(s.MarkerSet)
	for _, side := range trial.Sides {
		if s.vicons() && b.missing(side, RoleThighWand, RoleKnee, RoleShankWand, RoleAnkle) == nil {
			return true
		}
	}
	claims, others := b.claims(), 0
	for i := range walk.trial.Markers {
		m := &walk.trial.Markers[i]
		if _, named := claims[m]; named || m.Virtual || !m.Seen() {
			continue
		}
		if meaning := labels.Read(b.name(m)); meaning.Site != labels.Unknown && meaning.Site != labels.UpperBody && !meaning.Has(labels.Computed) {
			others++
		}
	}
	return float64(len(claims)) >= share*float64(len(claims)+others)
}
