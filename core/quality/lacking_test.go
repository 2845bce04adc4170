package quality_test

import (
	"slices"
	"testing"

	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

// Whichever marker a laboratory does without, a swap of two others is found.
// A foot of heel and metatarsal heads, with no toe marker, is such a case.
func TestFaultsAreFoundWhateverMarkerIsLacking(t *testing.T) {
	for file, inView := range map[string]int{"bmc/walk.trc": 100, "btk/trc/Gait.trc": 300} {
		swap := quality.Repair{Action: quality.Unswap, Markers: []string{"L.ASIS", "R.ASIS"}, First: inView, Last: inView + 5}
		whole, _, err := quality.Apply(trialtest.Open(t, recordings.Path(t, file)), swap)
		if err != nil {
			t.Fatal(err)
		}
		built := 0
		for i, lacking := range whole.Markers {
			walk := whole.Clone()
			walk.Markers = slices.Delete(walk.Markers, i, i+1)
			m, err := model.Build(walk, model.Options{})
			if err != nil || m.Rig.Find(model.Pelvis, 0) < 0 {
				continue // it was a marker of the pelvis
			}
			built++
			if !slices.ContainsFunc(quality.Faults(m.Rig), func(f quality.Finding) bool { return f.Span.Overlaps(swap.Span()) }) {
				t.Errorf("%s without %s: the swap is not found", file, lacking.Label)
			}
		}
		if built < len(whole.Markers)-4 {
			t.Errorf("%s: only %d of %d trials could be modelled", file, built, len(whole.Markers))
		}
	}
}
