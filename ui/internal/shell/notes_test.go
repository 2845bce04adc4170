package shell

import (
	"errors"
	"strings"
	"testing"
	"time"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/report"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/form"
)

func TestAWarningComesFirstMarksItsPlotsAndOffersItsRemedy(t *testing.T) {
	u := newUser(t).start(patient(t, "Testfirst"))
	s, grid := u.Session, u.tabs.Angles.Grid
	u.Choose(func(c *controller.Choices) { c.Mode = report.MeanCycles })
	room := grid.Size().Height
	s.Editor.Edit("Keep one event", func(r *analysis.Review) { r.SetEvents(s.Events.All()[:1]) })
	u.settle()
	u.reads("Warning: ", "warning · ")
	if lost := room - grid.Size().Height; lost > 60 {
		t.Errorf("the plots lose %g points to one warning", lost)
	}
	equal(t, "the plot over the cycle is marked", len(grid.Plots()[0].Chart.Warnings) > 0, true)

	u.tap("Use the markers' events")
	equal(t, "there are cycles", s.Result().Walk.Err, nil)
	u.keys("Ctrl+Z")
	equal(t, "the events after undo", len(s.Events.All()), 1)

	s.Overlays.Set(s.Current(), true)
	s.Show(s.Documents()[1])
	u.reads("Warning: walk1.c3d: ")
	equal(t, "another trial's remedy is offered", strings.Contains(u.words(), "Use the markers' events"), false)
}

func TestComparedEstimatorsWarnUnderTheirNames(t *testing.T) {
	sim, err := study.Walk(study.WalkOptions{Frames: 150})
	if err != nil {
		t.Fatal(err)
	}
	u := newUser(t).start(save(t, t.TempDir(), "walk.c3d", sim.Trial))
	u.Choose(func(c *controller.Choices) { c.Estimators = []string{"direct", "go-sss"} })
	u.keys("Ctrl+3")
	u.Session.Comparison.Solution("go-sss").Err = errors.New("planted")
	u.tabs.Compare.SetEstimators(u.Choices.Estimators)
	u.reads("Warning: “Ball joints” cannot work on this trial: planted.")
}

func TestCyclesLeftOutShowWithTheirReason(t *testing.T) {
	u := newUser(t).start(walkFile(t))
	u.Choose(func(c *controller.Choices) { c.Mode = report.MeanCycles })
	left := 0
	for _, c := range u.Session.Result().Walk.Cycles {
		if c.LeftOut != "" {
			left++
			equal(t, "the caption gives "+c.LeftOut, strings.Contains(u.tabs.Angles.Caption.Text(), strings.TrimSuffix(c.LeftOut, ".")), true)
		}
	}
	equal(t, "the planted swap leaves a cycle out", left > 0, true)
}

func TestPlaybackGoesRoundTheFramesThatShowTheSubject(t *testing.T) {
	walk := simulation().Trial.Clone()
	seen := trial.Span{First: 60, Last: walk.Frames - 81}
	for _, m := range walk.Markers {
		for f := range m.Pos {
			if !seen.Contains(f) {
				m.Pos[f] = geom.Gap()
			}
		}
	}
	s := newUser(t).start(save(t, t.TempDir(), "late.c3d", walk)).Session
	equal(t, "the first frame", s.Player.Frame(), seen.First)
	now := time.Now()
	for range 2 * walk.Frames / 7 {
		now = now.Add(time.Duration(7 / walk.Rate * float64(time.Second)))
		if s.Player.Tick(now); !seen.Contains(s.Player.Frame()) {
			t.Fatalf("playback shows the empty frame %d", s.Player.Frame())
		}
	}
}

func TestFormsShowTheVeryNumberThatWasTyped(t *testing.T) {
	u := newUser(t).start(walkFile(t))
	for _, c := range []struct{ key, field, text string }{
		{"Ctrl+T", "the weight of LKNE", "0.004"},
		{"Ctrl+T", "retained share", "57.125"},
		{"Ctrl+T", "low-pass cut-off", "6.0001"},
		{"Ctrl+E", "LKneeWidth", "101.125"},
		{"Ctrl+E", "LThighRotation", "-0.003"},
	} {
		u.keys(c.key)
		field := map[string]*form.Sheet{"Ctrl+T": u.settings, "Ctrl+E": u.subject}[c.key].Field(c.field)
		u.Window.Window.Canvas().Focus(field)
		u.enter(c.text)
		equal(t, c.field, field.Text, c.text)
	}
}
