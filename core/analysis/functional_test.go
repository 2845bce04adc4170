package analysis_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/study"
	"solidgait/internal/trialtest"
)

func TestReviewTakesTheLowestVersionThatHoldsIt(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "visit")
	must(t, os.Mkdir(folder, 0o777))
	walk, static := save(t, folder, trialtest.Simulate(t, study.WalkOptions{Frames: 50}))
	var file struct {
		Version  int
		Inputs   map[string]string
		Settings struct{ Functional []string }
	}
	for i, m := range []analysis.Modelling{
		{Static: static, Hip: model.Hara, MarkerSet: "plug-in-gait"}, {KneeAxis: model.MarkersAxis}, {KneeAxis: model.BakerAxis}, {Functional: []string{static}},
	} {
		var review analysis.Review
		review.Modelling = m
		must(t, open(t, walk).SaveReview(review))
		text, err := os.ReadFile(analysis.ReviewPath(walk))
		must(t, err)
		must(t, json.Unmarshal(text, &file))
		if want := 1 + i/2; file.Version != want || want == 1 && strings.Contains(string(text), "knee_axis") {
			t.Errorf("want version %d: %s", want, text)
		}
		if m.Functional != nil && m.Functional[0] != static {
			t.Errorf("saving changed the caller's path to %s", m.Functional[0])
		}
	}
	stored := "./" + filepath.Base(static)
	if !slices.Equal(file.Settings.Functional, []string{stored}) || file.Inputs[stored] == "" {
		t.Errorf("the functional trial is stored as %+v", file)
	}

	must(t, os.Rename(folder, folder+"2"))
	walk = filepath.Join(folder+"2", filepath.Base(walk))
	if got := open(t, walk).Review.Files(); !slices.Equal(got, []string{filepath.Join(folder+"2", stored)}) {
		t.Errorf("after a move the inputs are %v", got)
	}
}

func TestBakersCorrectionIsARemedy(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 200, HingeKnee: true, Misplaced: "LTHI", MisplacedBy: r3.Vec{X: -30}})
	walk, static := save(t, t.TempDir(), sim)
	var review analysis.Review
	review.Static = static
	res := run(t, open(t, walk), review)
	offered := func(res *analysis.Result) bool {
		return slices.ContainsFunc(res.Model.RankedNotes, func(n note.Note) bool { return n.Action == note.UseBakerAxis && n.Weight == note.MayBeWrong })
	}
	if !offered(res) || worstDegrees(res.Solution.Angles, sim.Truth.Angles) < 10 {
		t.Fatalf("notes: %q", res.Model.Notes)
	}
	review = remedied(t, res, note.UseBakerAxis).Review
	for _, review.Estimator = range []string{"direct", "svd", "go-sss"} {
		res = run(t, res.Recording, review)
		if worst := worstDegrees(res.Solution.Angles, sim.Truth.Angles); offered(res) || worst > 0.5 {
			t.Errorf("%s is %.2f° out: %q", review.Estimator, worst, res.Model.Notes)
		}
	}
}
