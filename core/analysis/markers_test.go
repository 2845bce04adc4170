package analysis_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

func TestEachLaboratorysWalkIsPairedWithItsOwnStaticTrial(t *testing.T) {
	files := []string{"padova/%s.c3d", "gait2392/%s.trc", "rajagopal/%s.trc", "opencap/%s.trc", "dorn-run/%s.trc", "auckland/%s.c3d", "qcmas/%s.c3d"}
	in := func(file, name string) *analysis.Recording {
		return open(t, recordings.Path(t, "laboratories/"+fmt.Sprintf(file, name)))
	}
	var statics []*analysis.Recording
	for _, file := range files {
		statics = append(statics, in(file, "static"))
	}
	for i, file := range files {
		if pairing := in(file, "walk").PairStatic(statics); pairing.Static != statics[i] {
			t.Errorf("%s: %v", file, pairing.Notes)
		}
	}
}

func TestInferIsAStoredSettingThatFindsTheStaticTrial(t *testing.T) {
	sim, folder := trialtest.Simulate(t, study.WalkOptions{Frames: 300}), t.TempDir()
	numbered := func(from *trial.Trial, name string) *analysis.Recording {
		out := from.Clone()
		out.Markers = nil
		for _, m := range from.Markers {
			if !m.Virtual {
				out.Markers = append(out.Markers, trial.Marker{Label: fmt.Sprintf("M%x", m.Label), Pos: m.Pos})
			}
		}
		must(t, format.Save(filepath.Join(folder, name), out, format.SaveOptions{}))
		return open(t, filepath.Join(folder, name))
	}
	walk, static := numbered(sim.Trial, "walk.c3d"), numbered(sim.Static, "static.c3d")
	review := walk.Review.Clone()
	review.MarkerSet = model.InferredSet
	must(t, walk.SaveReview(review))
	walk = open(t, walk.Path)
	if walk.Review.MarkerSet != model.InferredSet || walk.ProposeStatic([]*analysis.Recording{static}) != static {
		t.Fatalf("the marker set is %q, and its static trial: %v", walk.Review.MarkerSet, walk.PairStatic([]*analysis.Recording{static}).Notes)
	}
	review.Static = static.Path
	if d := worstDegrees(run(t, walk, review).Solution.Angles, sim.Truth.Angles); !(d < 0.1) {
		t.Errorf("%g° from the truth", d)
	}
}
