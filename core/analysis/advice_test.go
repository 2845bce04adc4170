package analysis_test

import (
	"math"
	"slices"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

func TestAdviceFollowsTheMarkers(t *testing.T) {
	var wands, free analysis.Review
	wands.MarkerSet, wands.Estimator = "plug-in-gait", "pctu"
	free.Segments = []model.Cluster{{Name: "thigh", Markers: []string{"LF01", "LF02", "LF03", "LF04"}}}
	rec := analysis.Simulated(softWalk(t))
	for _, c := range []struct {
		res  *analysis.Result
		best string
		few  []string
	}{
		{run(t, rec, analysis.Review{}), "soft-knee", []string{"direct", "svd", "soft-knee", "go-sss"}},
		{run(t, rec, wands), "direct", []string{"pctu", "direct", "svd", "soft-knee", "go-sss"}},
		{run(t, rec, free), "svd", []string{"direct", "svd", "svd-robust", "solid"}},
		{clustersAlone(t, "svd"), "soft-knee", []string{"svd", "soft-knee", "go-sss"}},
	} {
		if got := c.res.Advice(); got.Best != c.best || !slices.Equal(got.Estimators, c.few) || got.Why == "" {
			t.Errorf("got %+v, want %s among %v", got, c.best, c.few)
		}
	}
}

func TestEveryEstimatorHasATitleOfItsOwn(t *testing.T) {
	seen := map[string]bool{}
	for _, e := range analysis.Estimators() {
		traits := pose.TraitsOf(e)
		if seen[traits.Title] || traits.Title == e.Name() || traits.Family.String() == "" || (traits.Family == pose.Teaching) != (e.Name()[:3] == "pct") {
			t.Errorf("%s has %+v", e.Name(), traits)
		}
		seen[traits.Title] = true
	}
}

func TestOnlySoundEstimatorsDisagree(t *testing.T) {
	res := run(t, analysis.Simulated(softWalk(t)), analysis.Review{})
	solutions, err := res.SolveEach(t.Context(), []string{"direct", "svd", "soft-knee", "pctu"}, nil)
	must(t, err)
	got := analysis.Disagree(append(solutions, nil), model.KneeFlexion.Quantity(), trial.Left)
	if !slices.Equal(got.Sound, []string{"direct", "svd", "soft-knee"}) || len(got.Range.Values) != res.Trial.Frames {
		t.Fatalf("the sound ones are %v, over %d frames", got.Sound, len(got.Range.Values))
	}
	for f, spread := range got.Range.Values {
		var values []float64
		for _, s := range solutions[:3] {
			values = append(values, s.Angles.Of(trial.Left, model.KneeFlexion)[f])
		}
		if want := slices.Max(values) - slices.Min(values); !(math.Abs(spread-want) < 1e-12) {
			t.Fatalf("frame %d: %g, want %g", f, spread, want)
		}
	}
	if roll := analysis.Disagree(solutions[:1], model.AnkleAdduction.Quantity(), trial.Left); roll.Sound != nil || roll.Range.Known() {
		t.Errorf("Plug-in Gait's assumed roll counts as sound: %v", roll.Sound)
	}
}
