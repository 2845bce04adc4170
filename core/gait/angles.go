package gait

import (
	"solidgait/core/model"
	"solidgait/core/trial"
)

// This file holds the views of curves that are indexed by model.Angle.

// Angle is Of for an angle of the cycle's side.
func (c Cycle) Angle(angles *model.Angles, a model.Angle) Curve { return c.Of(angles.Curve(c.Side, a)) }

// Counts is Enters for an angle.
func (c Cycle) Counts(a model.Angle) bool { return c.Enters(a.Quantity()) }

// Add is AddCurves for the angles alone.
func (n *Norms) Add(w Walk, angles *model.Angles, simulated bool) (int, error) {
	return n.AddCurves(w, angles.Curves(), simulated)
}

// Profile is the average of some cycles.
type Profile struct {
	Cycles     int
	Angles     [model.AllAngles]Spread
	Parameters [AllParameters]Stat
}

// Summary holds a trial's profile of each side, by trial.Side.Index.
type Summary [2]Profile

// Summarise averages the cycles that count.
func (w Walk) Summarise(angles *model.Angles) *Summary {
	var s Summary
	curves := angles.Curves()
	for _, side := range trial.Sides {
		var p pool
		for _, c := range w.Side(side) {
			p.add(c, curves)
		}
		s[side.Index()] = p.profile()
	}
	return &s
}

func (p *pool) profile() Profile {
	out := Profile{Cycles: p.cycles}
	for a := range model.AllAngles {
		out.Angles[a] = Average(p.curves[a.Quantity()])
	}
	for i, values := range p.parameters {
		out.Parameters[i] = statOf(known(values))
	}
	return out
}
