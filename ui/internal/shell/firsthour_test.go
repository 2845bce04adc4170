package shell

import (
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/report"
	"solidgait/ui/internal/controller"
)

func TestTheWelcomeShowsOnceAndNeverOverGivenFiles(t *testing.T) {
	u := newUser(t)
	u.Greet([]string{"walk.c3d"})
	equal(t, "a welcome over given files", u.Dialog() != nil, false)
	u.Greet(nil)
	u.reads("simulated walk", "Four faults are planted", "Open a folder…", "Learn", "Take the short tour")
	equal(t, "the faults planted", len(study.DemoOptions().Faults), 4)

	again := launch(t, u.app, u.drafts)
	again.Greet(nil)
	equal(t, "a second welcome", again.Dialog() != nil, false)
	again.choose("Welcome")
	again.reads("Welcome to solidgait")
}

func TestTheTourLeadsToAPlantedFaultAndItsRepair(t *testing.T) {
	u := newUser(t)
	u.Start(nil, analysis.OpenOptions{})
	u.Greet(nil)
	u.tap("Take the short tour") // before the walk is simulated
	equal(t, "trials open", len(u.Session.Documents()), 1)
	for range 3 {
		u.tour.next.Tapped(nil)
	}
	u.settle()
	f, _ := u.Session.Selection.Finding()
	equal(t, "the finding selected", f.Kind, quality.Swap)
	u.tap("Swap back")
	equal(t, "repairs", len(u.Session.Current().Review().Repairs), 1)
	u.tap("Next")
	u.tap("Next")
	u.tap("Finish")
	equal(t, "the tour goes on", u.tour.Visible(), false)
}

func TestPartsFoldAwayAndAWarningStays(t *testing.T) {
	u := newUser(t).start()
	s, grid := u.Session, u.tabs.Angles.Grid
	u.Choose(func(c *controller.Choices) { c.Mode, c.Pelvis = report.MeanCycles, true })
	s.Editor.Edit("Keep one event", func(r *analysis.Review) { r.SetEvents(s.Events.All()[:1]) })
	u.settle()
	for _, key := range []string{"F6", "F7", "F8", "F9"} {
		before := grid.Size()
		u.keys(key)
		if after := grid.Size(); after.Width*after.Height <= before.Width*before.Height {
			t.Errorf("%s takes the plots from %v to %v", key, before, after)
		}
		equal(t, "a warning shows after "+key, strings.Contains(strings.ToLower(u.words()), "warning: "), true)
	}
	equal(t, "the plots' width", grid.Size().Width, u.root.Size().Width)

	u.keys("Ctrl+E")
	u.reads("Static trial")
	u.keys("Escape", "Escape")
	equal(t, "after Escape", u.Choices.FoldChoices, controller.FoldChoices{NoScene: true, NoTimeline: true, NoNotes: true})
	equal(t, "the 3D view shows", u.left.Visible(), false)
	again := launch(t, u.app, t.TempDir())
	equal(t, "the 3D view or the tracks show at the next start", again.left.Visible() || again.timeline.Tracks.Visible(), false)
	again.tap("3D view")
	equal(t, "the button unfolds the 3D view", again.left.Visible(), true)
}
