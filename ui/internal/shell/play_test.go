package shell

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/panel"
	"solidgait/viewer"
)

func at(p fyne.Position) *fyne.PointEvent { return &fyne.PointEvent{Position: p} }

func (u *user) drag(from, to fyne.Position, modifier fyne.KeyModifier) {
	tracks := u.timeline.Tracks
	tracks.MouseDown(&desktop.MouseEvent{PointEvent: *at(from), Modifier: modifier})
	tracks.Dragged(&fyne.DragEvent{PointEvent: *at(to)})
	tracks.DragEnd()
	u.settle()
}

func TestDemoPlaysInRealTimeWithoutRedrawingCharts(t *testing.T) {
	u := newUser(t).start()
	s, grid := u.Session, u.tabs.Angles.Grid
	equal(t, "playing", s.Player.Playing(), true)
	equal(t, "plots", len(grid.Plots()), 9)
	u.reads("Simulated data", "Left", "Right")

	renders, rate, now := grid.Renders(), s.Trial().Rate, time.Now().Add(time.Hour)
	s.Player.Tick(now)
	s.Player.Seek(0)
	for i := range 60 {
		s.Player.Tick(now.Add(time.Duration(i+1) * time.Second / 60))
	}
	if got := float64(s.Player.Frame()); got < rate-1 || got > rate+1 {
		t.Errorf("a second of playback covers %v frames at %v Hz", got, rate)
	}
	u.choose("0.25×")
	before := s.Player.Frame()
	s.Player.Tick(now.Add(3 * time.Second))
	equal(t, "frames in two seconds at a quarter speed", s.Player.Frame()-before, int(rate/2))
	equal(t, "charts rendered by playback", grid.Renders()-renders, 0)

	u.keys("Space")
	u.reads(fmt.Sprint("Frame ", s.Trial().FirstFrame+s.Player.Frame()))
	if s.Player.Playing() || u.clock != nil {
		t.Error("the clock runs on after a pause")
	}
	u.keys("End", "Right", "Left", "Left")
	equal(t, "frame", s.Player.Frame(), s.Trial().Frames-3)
	u.keys("Ctrl+G")
	u.enter("0")
	u.reads("is not a frame")
	u.enter("42")
	equal(t, "frame", s.Player.Frame(), 42-s.Trial().FirstFrame)
}

func TestOneCursorAndOneSelection(t *testing.T) {
	u := newUser(t).start()
	s, tracks, grid := u.Session, u.timeline.Tracks, u.tabs.Angles.Grid

	u.drag(fyne.NewPos(tracks.X(10), 5), fyne.NewPos(tracks.X(150), 5), 0)
	equal(t, "frame after scrubbing", s.Player.Frame(), 150)
	equal(t, "playing after scrubbing", s.Player.Playing(), false)

	u.keys("2")
	place, _ := u.scene.Viewport.Locate(s.Trial().Marker("RTOE").Pos[150])
	u.scene.Viewport.Tapped(at(place))
	equal(t, "picked", s.Selection.Picked(), viewer.Selection{Segment: "r_foot", Marker: "RTOE"})
	equal(t, "row of the segments", u.sidebar.Segments.Selected(), s.Result().Rig.Find(model.Foot, trial.Right))

	u.Choose(func(c *controller.Choices) { c.Side = trial.Left })
	const kneeFlexion = 3
	grid.Tapped(at(grid.Locate(kneeFlexion, s.Trial().Time(100))))
	equal(t, "frame after a click in a plot", s.Player.Frame(), 100)
	equal(t, "selected by that click", s.Selection.Picked().Segment, "l_shank")
	grid.MouseMoved(&desktop.MouseEvent{PointEvent: *at(grid.Locate(kneeFlexion, s.Trial().Time(100)))})
	u.reads(fmt.Sprintf("%.1f°", s.Result().Solution.Angles.Of(trial.Left, model.KneeFlexion)[100]*180/math.Pi))
	grid.Tapped(at(grid.Locate(kneeFlexion, s.Trial().Time(100))))
	equal(t, "a double click enlarges", grid.Shrink(), true)

	u.keys("+", "+")
	if view := s.Player.View(); view.Len() != s.Trial().Frames/4 || !view.Contains(100) {
		t.Errorf("zoomed twice about frame 100, the view is %v", view)
	}
	u.keys("End")
	equal(t, "the view follows the cursor", s.Player.View().Last, s.Trial().Frames-1)
}

func TestKeysGoThroughTheFlags(t *testing.T) {
	u := newUser(t).start()
	var peaks []int
	for _, f := range u.Session.Result().Findings {
		peaks = append(peaks, f.Peak())
	}
	slices.Sort(peaks)
	peaks = slices.Compact(peaks)
	u.keys("End")
	for _, peak := range peaks {
		u.keys("N")
		equal(t, "next flag", u.Session.Player.Frame(), peak)
	}
	u.keys("P")
	equal(t, "previous flag", u.Session.Player.Frame(), peaks[len(peaks)-2])

	swap := u.showSwap()
	equal(t, "frame", u.Session.Player.Frame(), swap.Peak())
	equal(t, "marker", u.Session.Selection.Picked().Marker, swap.Markers[0])
	u.reads("It affects the left", "ankle angles")
}

func TestKeysWorkWhileAControlHasTheFocus(t *testing.T) {
	u := newUser(t).start()
	c, seen := u.Window.Window.Canvas(), map[fyne.Focusable]bool{}
	for c.FocusNext(); !seen[c.Focused()]; c.FocusNext() {
		seen[c.Focused()] = true
		u.Session.Player.Scrub(5)
		u.keys("Home")
		if u.Session.Player.Frame() != 0 {
			t.Errorf("%T keeps the keys to itself", c.Focused())
		}
	}
	for _, wanted := range []fyne.Focusable{u.sidebar.Trials, u.scene.Viewport, u.tabs.Angles.Grid, u.timeline.Play} {
		if !seen[wanted] {
			t.Errorf("Tab never reaches %T", wanted)
		}
	}
}

func TestEventsAreAddedMovedAndDeleted(t *testing.T) {
	u := newUser(t).start()
	s, tracks := u.Session, u.timeline.Tracks
	before := slices.Clone(s.Events.All())
	from := s.Trial().Index(before[2].Time)
	place := tracks.EventPlace(2)
	u.drag(place, fyne.NewPos(tracks.X(float64(from+4)), place.Y), 0)
	u.keys(".")
	equal(t, "frame of the event", s.Trial().Index(s.Result().Events[2].Time), from+5)
	equal(t, "its origin", s.Result().Events[2].Origin, trial.Edited)
	u.keys("Delete")
	equal(t, "events", len(s.Result().Events), len(before)-1)
	u.keys("Home", "R")
	equal(t, "added", s.Result().Events[0], trial.Event{Kind: trial.FootStrike, Side: trial.Right, Time: s.Trial().Start, Origin: trial.Edited})
	u.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
	if !slices.Equal(s.Events.All(), before) {
		t.Errorf("after undoing, the events are %v", s.Events.All())
	}
}

func TestCompareFillsInAndGhostsTheSecond(t *testing.T) {
	u := newUser(t).start()
	s, tab := u.Session, u.tabs.Compare
	u.tabs.Choose(panel.CompareTab)
	u.reads("No answer yet from 3 estimators.")
	u.settle()
	var names []string
	for _, series := range tab.Grid.Plots()[0].Chart.Series {
		names = append(names, series.Name)
	}
	equal(t, "curves", fmt.Sprint(names), "[The marker set's own frames Least squares Soft knee Ball joints Truth]")
	equal(t, "ghost", s.Comparison.Ghost().Estimator.Name(), "svd")

	tab.SetEstimators([]string{"go-sss", "go-pss"})
	u.Choose(func(c *controller.Choices) { c.CompareView = panel.RotationTable })
	u.settle()
	rms := analysis.Differ(s.Comparison.Solution("go-pss").Angles, s.Comparison.Solution("go-sss").Angles).RMS[0][model.AnkleAdduction]
	u.reads("From: Ball joints", "Ankle with ligaments", fmt.Sprintf("%.2f", rms*180/math.Pi), "Di Gregorio")
	for view, words := range map[string]string{panel.DisplacementTable: "table 2", panel.ResidualTable: "R shank", panel.ErrorTable: "From: truth"} {
		u.Choose(func(c *controller.Choices) { c.CompareView = view })
		u.settle()
		u.reads(words)
	}
	u.keys("Ctrl+1")
	if s.Comparison.Ghost() != nil {
		t.Error("the ghost stays when the comparison is left")
	}
}

func TestChoicesAreRemembered(t *testing.T) {
	u := newUser(t).start()
	u.choose("Light")
	u.choose("Trails")
	u.keys("C", "Ctrl+B")
	u.split.SetOffset(0.3)
	u.keys("Ctrl+Q")

	again := launch(t, u.app, u.drafts).start()
	equal(t, "dark", appearance.IsDark(), false)
	equal(t, "cycles", again.tabs.Angles.Modes[1].On, true)
	equal(t, "sidebar", again.sidebar.Visible(), false)
	equal(t, "split", again.split.Offset, 0.3)
	equal(t, "trails", again.scene.Shot().Display.Layers.Has(viewer.Trails), true)
}
