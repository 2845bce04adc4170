// Package sandbox measures estimators against the truth of a simulated walk.
// Angles are radians.
//
// It is for the window's lessons and the study command, not for analysing trials.
package sandbox

import (
	"context"

	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

// Result is a walk with every estimator's answer.
type Result struct {
	*study.Simulation
	Rig     *model.Rig
	Answers []Answer // in the order of the estimators
}

// Answer is what one estimator made of the walk.
type Answer struct {
	Name     string
	Estimate *pose.Estimate // nil if Err is set
	Angles   *model.Angles  // all gaps if Err is set
	Err      error
}

// Run simulates a walk, calibrates it on its static trial and gives it to each
// estimator. One that fails says so in its Answer.
func Run(ctx context.Context, o study.WalkOptions, estimators []pose.Estimator) (*Result, error) {
	sim, err := study.Walk(o)
	if err != nil {
		return nil, err
	}
	m, err := model.Build(sim.Trial, model.Options{Static: sim.Static})
	if err != nil {
		return nil, err
	}
	r := &Result{Simulation: sim, Rig: m.Rig}
	for _, e := range estimators {
		a := Answer{Name: e.Name()}
		found := &pose.Estimate{Tracks: make([]pose.Track, len(m.Rig.Segments))}
		if a.Estimate, a.Err = e.Estimate(ctx, m.Rig); a.Err == nil {
			found = a.Estimate
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a.Angles = m.Rig.Angles(found.Poses())
		r.Answers = append(r.Answers, a)
	}
	return r, nil
}

// Error returns the root mean square error of one angle over the frames that
// have an estimate, or NaN if none has.
func (r *Result) Error(a Answer, side trial.Side, angle model.Angle) float64 {
	got, truth := a.Angles.Of(side, angle), r.Truth.Angles.Of(side, angle)
	return series.RMS(len(truth), func(f int) float64 { return got[f] - truth[f] })
}
