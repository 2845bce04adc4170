package shell

import (
	"slices"
	"strings"
	"testing"

	"solidgait/core/geom"
	"solidgait/ui/internal/controller"
)

func TestATrialOpensWhereTheSubjectIsInView(t *testing.T) {
	walk := simulation().Trial.Clone()
	for _, m := range walk.Markers[3:] {
		for f := range 40 {
			m.Pos[f] = geom.Gap()
		}
	}
	u := newUser(t).start(save(t, t.TempDir(), "late.c3d", walk))
	equal(t, "the first frame shown", u.Session.Player.Frame(), 40)
}

func TestAKeptPairingSurvivesACrash(t *testing.T) {
	folder := t.TempDir()
	save(t, folder, "static.c3d", simulation().Static)
	save(t, folder, "walk.c3d", simulation().Trial)
	u := newUser(t).start(folder)
	u.tap("Keep")

	u.Session.Shutdown()
	d := launch(t, u.app, u.drafts).start(folder).Session.Current()
	equal(t, "proposed again", d.Proposed(), false)
	equal(t, "unsaved", d.Unsaved(), true)
	equal(t, "paired", strings.HasSuffix(d.Review().Static, "static.c3d"), true)
}

func TestDetectedEventsComeWithTheirBias(t *testing.T) {
	const caution = "Events detected from the markers are usually within"
	walk := simulation().Trial.Clone()
	walk.Events = nil
	u := newUser(t).start()
	u.keys("Ctrl+2")
	equal(t, "a caution on stored events", strings.Contains(u.words(), caution), false)
	u.start(save(t, t.TempDir(), "bare.c3d", walk)).reads(caution)
}

func TestTheSidebarNamesTheModelInFull(t *testing.T) {
	u := newUser(t).start()
	u.reads("Model " + u.Session.Result().Model.Set.Title)
}

func TestLowPlotsShareTheirColumnsAxis(t *testing.T) {
	u := newUser(t).start()
	u.Choose(func(c *controller.Choices) { c.Pelvis = true })
	u.settle()
	grid := u.tabs.Angles.Grid
	var middles []float32
	for _, plot := range []int{2, 5, 8, 11, 12} { // the last column
		middles = append(middles, grid.Locate(plot, 0).Y)
	}
	pitches := make([]float32, 4)
	for i := range pitches {
		pitches[i] = middles[i+1] - middles[i]
	}
	// The legend takes no row of its own, and the numbers take nothing from the last plot.
	if least := (grid.Size().Height-10)/5 - 2; slices.Min(pitches) < least || slices.Max(pitches) > slices.Min(pitches)+1 {
		t.Errorf("the rows are %v apart, want %v alike", pitches, least)
	}
}
