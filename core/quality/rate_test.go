package quality_test

import (
	"slices"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

func analyse(t *testing.T, walk *trial.Trial) *analysis.Result {
	t.Helper()
	res, err := analysis.Simulated(&study.Simulation{Trial: walk}).Run(t.Context(), analysis.Review{})
	if err == nil {
		err = res.Err()
	}
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func TestThinnedWalksAreNotFlagged(t *testing.T) {
	t.Parallel()
	walks := viconWalks(t)
	open := func(name string) *trial.Trial { return trialtest.Open(t, recordings.Path(t, name)) }
	// The wands of this walk shake by 30 mm at each foot strike.
	walks = append(walks, newWalk(t, open("laboratories/auckland/walk.c3d"), model.Options{Static: open("laboratories/auckland/static.c3d")}))
	for _, rate := range []float64{25, 30, 100.0 / 3, 50, 60} {
		worst := 0.0
		for _, w := range walks {
			for _, phase := range []float64{0, 0.5} {
				slow := w.thinned(t, rate, phase)
				found := quality.Faults(slow.rig)
				share := flaggedShare(found, slow.trial.Frames)
				if worst = max(worst, share); share > 2 {
					t.Errorf("%s at %.0f Hz: %v", w.trial.Name, rate, ids(found))
				}
			}
		}
		t.Logf("%.0f Hz: at most %.1f%% of a walk's frames", rate, worst)
	}
}

func TestThinnedWalksKeepTheirCycles(t *testing.T) {
	t.Parallel()
	for _, w := range eachWalkOnce(t) {
		whole := analyse(t, w.trial)
		for _, rate := range []float64{25, 30} {
			slow := analyse(t, w.thinned(t, rate, 0).trial)
			// Thinning may cut off the frame of the last foot strike.
			last := float64(slow.Trial.Frames-1) * w.trial.Rate / rate
			want := slices.DeleteFunc(slices.Clone(whole.Walk.Cycles), func(c gait.Cycle) bool { return c.LeftOut != "" || c.End > last })
			if got := slow.Summary[0].Cycles + slow.Summary[1].Cycles; got < len(want) {
				t.Errorf("%s at %g Hz: %d cycles of %d", w.trial.Name, rate, got, len(want))
			}
		}
	}
}

func TestSlowCamerasFindNoFaultInACleanWalk(t *testing.T) {
	for _, rate := range []float64{25, 30, 33} {
		options := study.DemoOptions()
		options.Rate, options.Frames, options.Faults = rate, int(6*rate), nil
		if found := quality.Faults(analyse(t, trialtest.Simulate(t, options).Trial).Rig); len(found) > 0 {
			t.Errorf("%g Hz: %v", rate, ids(found))
		}
	}
}
