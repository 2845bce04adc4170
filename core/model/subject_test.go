package model_test

import (
	"math"
	"strings"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

func TestPrecedenceOfSubjectValues(t *testing.T) {
	sim := simulate(t, study.WalkOptions{Frames: 20})
	sim.Trial.Values.Entries = []trial.Value{{Name: "LKneeWidth", Number: 101}, {Name: "RKneeWidth", Number: 102},
		{Name: "LAnkleWidth", Number: 63}, {Name: "RAnkleWidth", Number: 0}}
	sim.Static.Values.Entries = []trial.Value{{Name: "LAnkleWidth", Number: 74}, {Name: "RAnkleWidth", Number: 75}}
	m := build(t, sim.Trial, model.Options{
		Static:  sim.Static,
		Entered: map[string]float64{"lkneewidth": 111, "LThighRotation": 7, "RStaticPlantFlex": 3},
		SubjectFile: trial.Values{Angles: trial.Degrees, Entries: []trial.Value{
			{Name: "LeftKneeWidth", Number: 121}, {Name: "RightKneeWidth", Number: 122}, {Name: "RTibialTorsion", Number: -1},
		}},
	})
	for name, want := range map[string]struct {
		shown  float64
		origin model.Origin
	}{
		"LKneeWidth": {111, model.Entered}, "RKneeWidth": {122, model.SubjectFile}, "LAnkleWidth": {63, model.StoredInTrial},
		"RAnkleWidth": {75, model.StoredInStatic}, "LThighRotation": {7, model.Entered}, "RTibialTorsion": {-1, model.SubjectFile},
		"RStaticPlantFlex": {3, model.Entered}, "LShankRotation": {0, model.Default},
	} {
		if got := value(m, name); math.Abs(got.Shown()-want.shown) > 1e-9 || got.Origin != want.origin {
			t.Errorf("got %v (%v), want %v", got, got.Origin, want)
		}
	}
}

func TestOffsetsStoredInDegrees(t *testing.T) {
	walk := trialtest.Open(t, recordings.Path(t, "btk/others/FunctionalWalk.c3d"))
	m := build(t, without(walk, virtualLabels), model.Options{})
	if got := value(m, "LStaticPlantFlex").Number / geom.Degree; math.Abs(got-12.71) > 0.01 {
		t.Errorf("got %g°, the file says 12.71", got)
	}
}

func TestMissingMeasuresAreEstimatedAloudOrRefusedByName(t *testing.T) {
	walk := simulate(t, study.WalkOptions{Frames: 150}).Trial
	walk.Values = trial.Values{}
	m := build(t, walk, model.Options{})
	for _, name := range []string{"LLegLength", "RKneeWidth", "LAnkleWidth", "RStaticPlantFlex", "MarkerDiameter"} {
		wantNote(t, m, "Estimated", name)
	}
	m = build(t, without(walk, "LHEE"), model.Options{})
	wantNote(t, m, "No left ankle angles", "LStaticPlantFlex", "LHEE")
	if !math.IsNaN(m.Rig.DirectAngles().Of(trial.Left, model.AnkleDorsiflexion)[0]) {
		t.Error("the ankle has an angle without its offsets")
	}
	wantNote(t, build(t, without(walk, "[LR]ANK"), model.Options{}), "Estimated", "one segment", "LLegLength")
	pig, _ := model.BuiltInMarkerSet("plug-in-gait")
	if _, err := model.Build(without(walk, "[LR]ANK"), model.Options{Set: pig}); err == nil || !strings.Contains(err.Error(), "LLegLength") {
		t.Errorf("without ankles: %v", err)
	}
}

func TestImplausibleValuesAreQuestionedAndImpossibleOnesRefused(t *testing.T) {
	walk := simulate(t, study.WalkOptions{Frames: 50}).Trial
	for name, number := range map[string]float64{"LLegLength": 90, "RLegLength": 600, "LKneeWidth": 10.5, "InterAsisDistance": 450} {
		wantNote(t, build(t, walk, model.Options{Entered: map[string]float64{name: number}}), name, "implausible")
	}
	for name, number := range map[string]float64{"LLegLength": -1, "RKneeWidth": 0, "LFootFlat": 2, "LegLength": 900, "Height": math.NaN()} {
		if _, err := model.Build(walk, model.Options{Entered: map[string]float64{name: number}}); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s=%g: %v", name, number, err)
		}
	}
}

func TestAnotherSubjectsStaticTrialIsQuestioned(t *testing.T) {
	walk, child := simulate(t, study.WalkOptions{Frames: 150}), simulate(t, study.WalkOptions{Frames: 10, Size: 0.8})
	wantNote(t, build(t, walk.Trial, model.Options{Static: child.Static}), "another subject")
	wantNote(t, build(t, walk.Trial, model.Options{Static: walk.Trial}), "moves in the static trial")
}

func TestFootFlatWithoutAStaticTrialSaysThatItDoesNothing(t *testing.T) {
	walk := simulate(t, study.WalkOptions{Frames: 150}).Trial
	wantNote(t, build(t, walk, model.Options{Entered: map[string]float64{"LFootFlat": 1}}), "LFootFlat", "not applied")
}
