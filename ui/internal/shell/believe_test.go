package shell

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/plots"
	"solidgait/viewer"
)

func shortWalk(t *testing.T) *user {
	sim, err := study.Walk(study.WalkOptions{Frames: 150})
	if err != nil {
		t.Fatal(err)
	}
	return newUser(t).start(save(t, t.TempDir(), "walk.c3d", sim.Trial))
}

func chartOf(g *plots.Grid, a model.Angle) *report.Chart {
	all := g.Plots()
	return all[slices.IndexFunc(all, func(p plots.Plot) bool { return p.Quantity == a.Quantity() })].Chart
}

func TestCompareSaysWhatToBelieve(t *testing.T) {
	u := shortWalk(t)
	u.keys("Ctrl+3")
	s, tab := u.Session, u.tabs.Compare
	advice := s.Result().Advice()
	equal(t, "compared", fmt.Sprint(s.Comparison.Names()), fmt.Sprint(advice.Estimators))
	equal(t, "advice", tab.Advice.Text(), advice.Why)
	ink := report.EstimatorInk(s.Comparison.Ghost().Estimator.Name())
	equal(t, "the ghost's colour", u.scene.Viewport.Scene().Palette.Ghost, appearance.Series(ink).On(appearance.IsDark()))

	// The estimator for teaching must not widen the range of the two sound ones.
	tab.SetEstimators([]string{"direct", "go-sss", "pctu"})
	u.settle()
	want := analysis.Differ(s.Comparison.Solution("direct").Angles, s.Comparison.Solution("go-sss").Angles).RMS[trial.Left.Index()][model.KneeFlexion]
	if got := chartOf(tab.Grid, model.KneeFlexion).Note; !strings.HasPrefix(got, fmt.Sprintf("%.1f° apart", want/geom.Degree)) {
		t.Errorf("the note is %q for a difference of %.2f°", got, want/geom.Degree)
	}
	u.reads("(for teaching)")

	tab.SetEstimators([]string{"direct", "go-shs"})
	u.settle()
	if reasons := chartOf(tab.Grid, model.KneeAdduction).FaintReasons(); len(reasons) != 1 || !strings.HasPrefix(reasons[0], "Faint (Hinge knee): ") {
		t.Errorf("a hinge's adduction is explained by %q", reasons)
	}
}

func TestOnlyEstimatorsNamesAreReworded(t *testing.T) {
	got := report.InWords(note.Each(note.WorthKnowing, "solid gives no pose for a solid, unlike svd or go-sss in mid-stance."))[0].Text
	equal(t, "note", got, "“Solidified markers” gives no pose for a solid, unlike “Least squares” or “Ball joints” in mid-stance.")
}

func TestUncertaintyFollowsTheChoiceAndTheResult(t *testing.T) {
	u := shortWalk(t)
	width := func() float64 {
		band := chartOf(u.tabs.Angles.Grid, model.HipRotation).Bands[0]
		return band.High[70] - band.Low[70]
	}
	u.choose("Show a 90% band")
	equal(t, "note", strings.HasPrefix(chartOf(u.tabs.Angles.Grid, model.HipRotation).Note, "placement only"), true)
	u.reads("average over people")
	at5 := width()
	u.choose("Markers placed with an SD of 10")
	if !(at5 > 0 && math.Abs(width()-2*at5) < 1e-6) {
		t.Errorf("the band is %g° wide at 5 mm and %g° at 10 mm", at5, width())
	}

	u.Session.Editor.Edit("", func(r *analysis.Review) { r.Estimator = "svd" })
	u.settle()
	banded, _ := u.Session.Uncertainty.Banded()
	equal(t, "the bands' estimator", banded.Solution.Estimator.Name(), "svd")

	path := filepath.Join(t.TempDir(), "angles.csv")
	u.choose("Angles (CSV")
	u.enter(path)
	equal(t, "half-widths are exported", strings.Contains(read(t, path), "l_knee_flexion_pm"), true)
}

func TestDraggingAMarkerMovesCurvesAndNotTheTrial(t *testing.T) {
	u := shortWalk(t)
	s, view, before := u.Session, u.scene.Viewport, u.angles()
	u.Choose(func(c *controller.Choices) { c.Follow = false })
	u.scene.Look(viewer.Side)
	u.tap("What if")
	u.reads("The trial is not changed.")
	at, _ := view.Locate(s.Trial().Marker("RKNE").Pos[s.Player.Frame()])
	camera := view.Camera()
	view.MouseDown(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: at}, Button: desktop.MouseButtonPrimary})
	for dx := float32(10); dx <= 40; dx += 10 {
		view.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: at.AddXY(dx, 0)}, Dragged: fyne.NewDelta(10, 0)})
	}
	view.DragEnd()
	u.settle()
	move, _ := s.WhatIf.Solved()
	equal(t, "the last move is solved", move, s.WhatIf.Asked())
	equal(t, "the camera", view.Camera(), camera)
	if mm := geom.Norm(move.By); move.Marker != "RKNE" || mm < 8 || mm > 12 || move.By.X < 0.8*mm {
		t.Errorf("40 points forward moved %+v", move)
	}
	equal(t, "knee curves", len(chartOf(u.tabs.Angles.Grid, model.KneeFlexion).Series), 3)
	u.reads("Moving RKNE by")

	u.keys("Escape")
	equal(t, "knee curves after Esc", len(chartOf(u.tabs.Angles.Grid, model.KneeFlexion).Series), 2)
	equal(t, "unsaved", s.Current().Unsaved(), false)
	equal(t, "angles", u.angles() == before, true)
}
