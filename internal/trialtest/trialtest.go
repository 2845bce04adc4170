// Package trialtest gives tests their trials, and fails them where it cannot.
package trialtest

import (
	"testing"

	"solidgait/core/format"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// Open reads a trial with the default options.
func Open(tb testing.TB, path string) *trial.Trial {
	tb.Helper()
	t, err := format.Open(path, format.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

// Simulate returns a simulated walk.
func Simulate(tb testing.TB, o study.WalkOptions) *study.Simulation {
	tb.Helper()
	sim, err := study.Walk(o)
	if err != nil {
		tb.Fatal(err)
	}
	return sim
}
