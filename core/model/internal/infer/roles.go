package infer

import "solidgait/core/trial"

// Roles finds the markers of the pelvis and legs in a walk. The static trial,
// which may be nil, adds the markers that are taken off for walking.
//
// The error is ErrNoWalk, wrapped, or a *Doubt. With a *Doubt the layout holds
// what was found, to be shown and not to be used.
func Roles(walk, static *trial.Trial) (Layout, error) {
	return Layout{}, ErrNoWalk
}
