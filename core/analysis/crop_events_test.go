package analysis_test

import (
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

func TestEditingACroppedTrialKeepsTheEventsOutsideIt(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 400})
	own := trial.Event{Label: "Stumble", Time: 0.05, Origin: trial.Edited}
	for _, before := range [][]trial.Event{nil, append(sim.Trial.Clone().Events, own)} {
		var review analysis.Review
		if before != nil {
			review.SetEvents(before)
		}
		review.SetCrop(&analysis.Crop{First: 100, Last: 300})
		cropped := run(t, analysis.Simulated(sim), review)
		review.SetEvents(cropped.WholeEvents(cropped.Events[1:])) // the first one on show is deleted
		review.SetCrop(nil)
		want := max(len(before), len(sim.Trial.Events)) - 1
		if got := run(t, analysis.Simulated(sim), review).Events; len(got) != want {
			t.Errorf("%d events are left, want %d", len(got), want)
		}
	}
}
