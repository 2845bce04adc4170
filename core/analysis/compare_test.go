package analysis

import (
	"errors"
	"math"
	"testing"

	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

func TestPairsAndTheirAverage(t *testing.T) {
	// Each solution has one shank, and curves of two frames.
	solution := func(e pose.Estimator, first, second float64, knee []pose.Displacement) *Solution {
		var angles model.Angles
		for side := range angles {
			for a := range angles[side] {
				angles[side][a] = []float64{first, second}
			}
		}
		return &Solution{Estimator: e, Angles: &angles, Estimate: &pose.Estimate{Tracks: []pose.Track{{Displacement: knee}}}}
	}
	all := Estimators()
	r := &Result{Rig: &model.Rig{Segments: []*model.Segment{{Part: model.Shank, Side: trial.Left}}}}
	pairs := r.Pairs([]*Solution{
		solution(all[0], 0, 0, nil),
		nil,
		solution(all[1], 0.1, 0.7, []pose.Displacement{{Anterior: 1}, {Anterior: 1}}),
		{Err: errors.New("too few markers")},
		solution(all[2], 0.1, -0.1, []pose.Displacement{{Anterior: 4}, {Anterior: -2}}),
	})
	if len(pairs) != 3 || pairs[2].Estimator != all[2].Name() || pairs[2].Reference != all[1].Name() {
		t.Fatalf("pairs are %v", pairs)
	}
	mean := AveragePairs(pairs)
	for _, c := range [][2]float64{
		{pairs[0].Angles[1][model.KneeFlexion], 0.5},
		{mean.Angles[0][model.HipRotation], (0.5 + 0.1 + 0.8/math.Sqrt2) / 3},
		{mean.Knee[0].Anterior, 3},
	} {
		if !(math.Abs(c[0]-c[1]) < 1e-12) {
			t.Errorf("got %v, want %v", c[0], c[1])
		}
	}
	if !math.IsNaN(mean.Ankle[0].Lateral) {
		t.Errorf("an ankle that no estimator models differs by %v", mean.Ankle[0].Lateral)
	}
}
