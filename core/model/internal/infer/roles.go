package infer

import (
	"cmp"
	"fmt"

	"solidgait/core/trial"
)

// Roles finds the markers of the pelvis and legs in a walk. The static trial,
// which may be nil, adds the markers that are taken off for walking.
//
// The error is ErrNoWalk, wrapped, or a *Doubt. With a *Doubt the layout holds
// what was found, to be shown and not to be used. Without an error only a
// marker of the foot can be doubtful, and its evidence says how much that matters.
func Roles(walk, static *trial.Trial) (Layout, error) {
	frames := walkingFrames(walk)
	if len(frames) < leastSamples {
		return Layout{}, fmt.Errorf("%w: too few frames show movement", ErrNoWalk)
	}
	b := &body{cloud: sample(walk, frames)}
	b.dropComputed()
	b.dropFixed()
	b.findLooseTips()
	b.levelStairs()
	if err := b.findFeet(); err != nil {
		return Layout{}, err
	}
	if err := b.findHeading(); err != nil {
		return Layout{}, err
	}
	only, err := b.findRoles(static)
	var layout Layout
	for _, p := range b.all {
		p.Evidence = cmp.Or(p.Evidence, "It does not move with the pelvis or a leg.")
		layout.Markers = append(layout.Markers, p.Marker)
	}
	for _, p := range only {
		if p.Role == NoRole {
			p.Evidence = cmp.Or(p.Evidence, "It is no landmark of the legs, and was not found in the walk.")
		} else {
			p.Evidence += " Only the static trial has it."
		}
		layout.Markers = append(layout.Markers, p.Marker)
	}
	return layout, err
}

// findRoles returns the markers that only the static trial has, and the first doubt.
func (b *body) findRoles(static *trial.Trial) (only []*point, err error) {
	if err := b.findPelvis(); err != nil {
		return nil, err
	}
	legs := b.findLegs()
	if static != nil {
		if only, err = b.readStatic(static, legs); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(legs[0].findLateral(), legs[1].findLateral()); err != nil {
		return only, err
	}
	if err := cmp.Or(checkSymmetry(legs), checkAnkles(legs)); err != nil {
		return only, err
	}
	findForefeet(legs)
	for _, l := range legs {
		if err := cmp.Or(l.findMedial(), l.checkHinge()); err != nil {
			return only, err
		}
		l.findTracking()
		l.reclaimStatic()
	}
	b.findPelvisTracking()
	return only, nil
}

func (l *leg) findLateral() error {
	if err := l.findAnkle(); err != nil {
		return err
	}
	return l.findKnee()
}
