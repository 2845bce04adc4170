package analysis_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/note"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

// cycleWarning returns the warning on the cycles that holds some words.
func cycleWarning(res *analysis.Result, words string) (note.Note, bool) {
	for _, n := range note.Warnings(res.RankedNotes()) {
		if n.Cycles && strings.Contains(n.Text, words) {
			return n, true
		}
	}
	return note.Note{}, false
}

func withLateEvents(t *testing.T, by float64) *analysis.Result {
	sim := trialtest.Simulate(t, study.WalkOptions{})
	for i := range sim.Trial.Events {
		sim.Trial.Events[i].Time += by
	}
	walk, _ := save(t, t.TempDir(), sim)
	return run(t, open(t, walk), analysis.Review{})
}

func remedied(t *testing.T, res *analysis.Result, action note.Action) *analysis.Result {
	t.Helper()
	review, ok := res.Remedied(action)
	if !ok {
		t.Fatalf("%q is refused", action.Title())
	}
	next, err := res.Revise(t.Context(), review)
	must(t, err)
	return next
}

func TestEventsThatDoNotFitAreWarnedOfAndNeverErased(t *testing.T) {
	check := func(res *analysis.Result, detected bool, action note.Action) {
		t.Helper()
		if n, _ := cycleWarning(res, ""); n.Action != action || action != note.NoAction && n.Remedy == "" {
			t.Errorf("want %q, got %+v", action.Title(), n)
		}
		if speed := res.Summary[0].Parameters[gait.Speed].Mean; !(math.Abs(speed-1293.1/1.08) < 10) || res.Walk.Cycles[0].Detected != detected {
			t.Errorf("%v mm/s, first cycle %+v", speed, res.Walk.Cycles[0])
		}
		applied, err := res.Review.Apply(res.Raw)
		must(t, err)
		for _, saved := range []*trial.Trial{res.Trial, res.Reviewed(), applied} {
			if !slices.EqualFunc(saved.Events, res.Raw.Events, func(a, b trial.Event) bool { return a.Time == b.Time && a.Origin == b.Origin }) {
				t.Errorf("the stored events became %v", saved.Events)
			}
		}
	}
	check(withLateEvents(t, 0), false, note.NoAction)

	doubtful := withLateEvents(t, 0.1)
	check(doubtful, false, note.UseDetectedEvents)
	check(remedied(t, doubtful, note.UseDetectedEvents), true, note.NoAction)

	contradicted := withLateEvents(t, 0.2)
	check(contradicted, true, note.UseStoredEvents)
	insisted := remedied(t, contradicted, note.UseStoredEvents)
	check(insisted, false, note.UseDetectedEvents)
	check(remedied(t, insisted, note.UseDetectedEvents), true, note.NoAction)
}

func TestAnEditedEventIsChecked(t *testing.T) {
	res := withLateEvents(t, 0)
	events, review := slices.Clone(res.Events), res.Review.Clone()
	events[8].Time, events[8].Origin = events[8].Time+0.25, trial.Edited
	review.SetEvents(events)
	if n, _ := cycleWarning(run(t, res.Recording, review), "do not bear out"); n.Action != note.UseDetectedEvents {
		t.Errorf("got %+v", n)
	}
}

func TestHavingNoCycleIsAWarningUnlessStanding(t *testing.T) {
	short, static := save(t, t.TempDir(), trialtest.Simulate(t, study.WalkOptions{Frames: 80}))
	if _, ok := cycleWarning(run(t, open(t, short), analysis.Review{}), "two strikes of the same foot"); !ok {
		t.Error("a walk without a cycle has no warning")
	}
	if n, ok := cycleWarning(run(t, open(t, static), analysis.Review{}), ""); ok {
		t.Errorf("standing: %s", n)
	}
	remarked := analysis.Review{Remarks: []analysis.Remark{{First: 0, Last: 599, Text: "Held a rail"}}}
	if _, ok := cycleWarning(run(t, withLateEvents(t, 0).Recording, remarked), "Held a rail"); !ok {
		t.Error("a walk with every cycle left out has no warning")
	}
}
