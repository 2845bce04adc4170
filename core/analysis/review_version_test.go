package analysis_test

import (
	"os"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

func TestWhatTheFirstReleaseCannotReadIsVersionTwo(t *testing.T) {
	walk, _ := save(t, t.TempDir(), trialtest.Simulate(t, study.WalkOptions{Frames: 50}))
	for name, change := range map[string]func(*analysis.Review){
		"soft-knee":     func(r *analysis.Review) { r.Estimator = "soft-knee" },
		"subtalar axis": func(r *analysis.Review) { r.Subtalar = &analysis.Subtalar{Inclination: 40, Deviation: 20} },
		"a plate event": func(r *analysis.Review) {
			r.SetEvents([]trial.Event{{Kind: trial.FootStrike, Side: trial.Left, Time: 0.1, Origin: trial.FromPlate}})
		},
	} {
		var review analysis.Review
		change(&review)
		must(t, open(t, walk).SaveReview(review))
		text, err := os.ReadFile(analysis.ReviewPath(walk))
		must(t, err)
		if !strings.Contains(string(text), `"version": 2`) || !open(t, walk).Review.Equal(review) {
			t.Errorf("%s: %s", name, text)
		}
	}
}
