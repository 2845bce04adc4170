package analysis_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, path string) *analysis.Recording {
	t.Helper()
	rec, err := analysis.Open(path, analysis.OpenOptions{})
	must(t, err)
	return rec
}

func run(t testing.TB, rec *analysis.Recording, review analysis.Review) *analysis.Result {
	t.Helper()
	res, err := rec.Run(t.Context(), review)
	must(t, err)
	must(t, res.Err())
	return res
}

// save writes a simulation's walk and static trial into a folder.
func save(t testing.TB, folder string, sim *study.Simulation) (walk, static string) {
	t.Helper()
	walk, static = filepath.Join(folder, "walk.c3d"), filepath.Join(folder, "static.c3d")
	must(t, os.MkdirAll(folder, 0o777))
	must(t, errors.Join(format.Save(walk, sim.Trial, format.SaveOptions{}), format.Save(static, sim.Static, format.SaveOptions{})))
	return walk, static
}

// tables returns every number that a result gives.
func tables(t testing.TB, res *analysis.Result) string {
	t.Helper()
	var out bytes.Buffer
	for _, write := range []func(io.Writer) error{res.WriteAngles, res.WritePoses, res.WriteFlags} {
		must(t, write(&out))
	}
	fmt.Fprint(&out, res.Events, res.Walk.Cycles, *res.Summary)
	return out.String()
}

func worstDegrees(a, b *model.Angles) float64 {
	size, _, _ := analysis.Differ(a, b).Worst()
	return size / geom.Degree
}

func TestPerSegmentEstimatorsReturnTheTruthOfARigidWalk(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 120, TibialTorsion: -0.3})
	for _, calibrated := range []bool{true, false} {
		rec := analysis.Simulated(sim)
		if !calibrated {
			rec = &analysis.Recording{Trial: sim.Trial}
		}
		res := run(t, rec, analysis.Review{})
		solutions, err := res.SolveEach(t.Context(), analysis.EstimatorNames(), nil)
		must(t, err)
		if len(solutions) != 16 {
			t.Fatalf("%d estimators", len(solutions))
		}
		for _, s := range solutions {
			name := s.Estimator.Name()
			if strings.HasPrefix(name, "go-") && name != "go-sss" || name == "soft-knee" {
				continue // their joints do not allow this walk
			}
			if d := worstDegrees(s.Angles, sim.Truth.Angles); s.Err != nil || !(d < 1e-6) {
				t.Errorf("%s, static trial %v: %g° from the truth, %v", name, calibrated, d, s.Err)
			}
		}
	}
}

func TestRepairingASwapRestoresTheAnglesAndTheCycle(t *testing.T) {
	swap := study.Fault{Kind: study.Swap, Marker: "LHEE", Other: "LANK", Span: trial.Span{First: 211, Last: 222}}
	sim := trialtest.Simulate(t, study.WalkOptions{Faults: []study.Fault{swap}})
	res := run(t, &analysis.Recording{Trial: sim.Trial}, analysis.Review{})
	finding := res.Findings[0]
	if finding.Kind != quality.Swap || finding.Span != swap.Span {
		t.Fatalf("the worst finding is %s", finding.Sentence(1))
	}
	leftOut := func(r *analysis.Result) (n int) {
		for _, c := range r.Walk.Cycles {
			if c.LeftOut != "" {
				n++
			}
		}
		return n
	}
	if next, ok := res.NextFlag(400, 1); !ok || next.Span.First != 211 || leftOut(res) != 1 {
		t.Errorf("next flag %+v, %d cycles left out", next.Span, leftOut(res))
	}

	review := res.Review.Clone()
	review.Judge(finding, analysis.Dismissed)
	dismissed, err := res.Revise(t.Context(), review)
	must(t, err)
	if leftOut(dismissed) != 0 || leftOut(res) != 1 {
		t.Error("dismissing must restore the cycle, and only in the new result")
	}

	repair, _ := finding.Suggest(res.Rig)
	repaired, err := res.Revise(t.Context(), analysis.Review{Repairs: []quality.Repair{repair}})
	must(t, err)
	if d := worstDegrees(repaired.Solution.Angles, sim.Truth.Angles); !(d < 1e-6) || len(repaired.Findings) > 0 || !repaired.Repaired.Has("LHEE", 215) {
		t.Errorf("after the repair: %g° from the truth, %d findings", d, len(repaired.Findings))
	}
}

func TestReviseEqualsRun(t *testing.T) {
	rec := analysis.Demo()
	res, review := run(t, rec, analysis.Review{}), analysis.Review{}
	for i, change := range []func(){
		func() { review.Threshold = 2 }, func() { review.Estimator = "solid" }, func() { review.Retain = 0.5 },
		func() { review.Cutoff = 6 }, func() { review.SetEvents(res.Events[2:]) }, func() { review.Estimator = "go-sss" },
		func() { review.Weights = map[string]float64{"LKNE": 9} }, func() { must(t, review.Enter("LKneeWidth", 120)) },
	} {
		before := tables(t, res)
		change()
		var err error
		res, err = res.Revise(t.Context(), review)
		must(t, err)
		if after := tables(t, res); after == before || after != tables(t, run(t, rec, review)) {
			t.Errorf("change %d had no effect, or another than a fresh run has", i)
		}
	}
}

func TestUnitsAndVerticalAxisLeaveTheAnglesAlone(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 150})
	var review analysis.Review
	for _, v := range sim.Trial.Values.Entries {
		if m, _, ok := model.ParseMeasure(v.Name); ok {
			must(t, review.Enter(v.Name, model.Value{Measure: m, Number: v.Number}.Shown()))
		}
	}
	for _, space := range []trial.Space{{Unit: trial.Metres, Up: trial.ZUp}, {Unit: trial.Millimetres, Up: trial.YUp}, {Unit: trial.Centimetres, Up: trial.XUp}} {
		walk, path := sim.Trial.Clone(), filepath.Join(t.TempDir(), "walk.trc")
		walk.Space = space
		must(t, format.Save(path, walk, format.SaveOptions{}))
		res := run(t, open(t, path), review)
		if d := worstDegrees(res.Solution.Angles, sim.Truth.Angles); !(d < 0.01) || res.Trial.Space.Up != space.Up {
			t.Errorf("%+v: %g° from the truth, read as %+v", space, d, res.Trial.Space)
		}
	}
}

// github.com/opensim-org/opensim-core/issues/2058
func TestReport42ResidualCountsVisibleMarkersOnly(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 20, Noise: 2, Faults: []study.Fault{{Kind: study.Gap, Marker: "LF01", Span: trial.Span{First: 5, Last: 5}}}})
	res := run(t, analysis.Simulated(sim), analysis.Review{Settings: analysis.Settings{Solving: analysis.Solving{Estimator: "svd"}}})
	thigh := res.Rig.Find(model.Thigh, trial.Left)
	track, points := res.Solution.Estimate.Tracks[thigh], res.Rig.Segments[thigh].Points
	sum := 0.0
	for _, p := range points[1:] {
		sum += math.Pow(geom.Distance(track.Poses[5].Apply(p.Local), p.Pos[5]), 2)
	}
	if want := math.Sqrt(sum / float64(len(points)-1)); math.Abs(track.RMS[5]-want) > 1e-9 {
		t.Errorf("got %g mm, want %g", track.RMS[5], want)
	}
}

func TestCutLabelsAreToldApartByTheirDescriptions(t *testing.T) {
	cut := run(t, open(t, recordings.Path(t, "btk/others/Gait.c3d")), analysis.Review{})
	if peak := slices.Max(slices.DeleteFunc(slices.Clone(cut.Solution.Angles.Of(trial.Left, model.KneeFlexion)), math.IsNaN)); peak < 50*geom.Degree {
		t.Errorf("peak knee flexion is %.0f°: the medial markers were missed", peak/geom.Degree)
	}
	solid, _, err := cut.Solidified()
	must(t, err)
	if !slices.EqualFunc(solid.Markers, cut.Recording.Trial.Markers, func(a, b trial.Marker) bool { return a.Label == b.Label }) {
		t.Error("the solidified trial has other labels than the file")
	}
}

func TestDepartureFromStoredAnglesIsTold(t *testing.T) {
	for file, want := range map[string]bool{"btk/c3d.org/sample09/PlugInC3D.c3d": true, "kineticstoolkit/gait.c3d": false} {
		notes := strings.Join(run(t, open(t, recordings.Path(t, file)), analysis.Review{}).Notes(), " ")
		if strings.Contains(notes, "differ from those that the file stores") != want {
			t.Errorf("%s: %q", file, notes)
		}
	}
}

func TestEachWalkIsPairedWithItsOwnStaticTrial(t *testing.T) {
	files, problems := analysis.FindTrials([]string{recordings.Path(t, "biomechzoo"), recordings.Path(t, "c3dio"), recordings.Path(t, "c3d-parser"), recordings.Path(t, "btk")})
	must(t, errors.Join(problems...))
	var all []*analysis.Recording
	for _, file := range files {
		if rec, err := analysis.Open(file, analysis.OpenOptions{}); err == nil { // one is cut off
			all = append(all, rec)
		}
	}
	got := map[string]string{}
	for _, rec := range all {
		if static := rec.ProposeStatic(all); static != nil {
			got[rec.Trial.Name] = static.Trial.Name
		}
	}
	for walk, want := range map[string]string{
		"HC002D06.c3d": "HC002D02.c3d", "HC002D25.c3d": "HC002D02.c3d", "HC030A05.c3d": "HC030A01.c3d", "HC033A10.c3d": "HC033A01.c3d",
		"Walking_Hybrid_1_1.c3d": "Standing_Hybrid_1.c3d", "Walking_Hybrid_1_2.c3d": "Standing_Hybrid_1.c3d", "Walking_Hybrid_2.c3d": "Standing_Hybrid_2.c3d",
		"RCH.08.c3d": "RCH.01.c3d", "S4-AMGait03.c3d": "S4 AM Cal 01.c3d", "HC002D02.c3d": "",
		"Gait.c3d": "", "Gait.trc": "", "sample21.c3d": "", "PlugInC3D.c3d": "", "sub_labels.c3d": "",
		"PiG_Motion-FlatFoot-Full.c3d": "PiG_Calibration-FlatFoot-Full.c3d",
	} {
		if got[walk] != want {
			t.Errorf("%s: got %q, want %q", walk, got[walk], want)
		}
	}
}

// The walk's markers turn smoothly, so a pose turned by 12° in one frame is a jump.
func TestJumpsOfGlobalOptimisationAreNamed(t *testing.T) {
	res := run(t, open(t, recordings.Path(t, "btk/pig/PiG_Motion-FlatFoot-One.c3d")), analysis.Review{})
	s, err := res.Solve(t.Context(), "go-pps")
	must(t, err)
	if notes := analysis.JumpNotes(res, "go-pps", s.Estimate); notes != nil {
		t.Errorf("a smooth fit has the notes %v", notes)
	}
	thigh := s.Estimate.Tracks[res.Rig.Find(model.Thigh, trial.Right)].Poses
	for f := res.Rig.Frames / 2; f < res.Rig.Frames; f++ {
		thigh[f].R = thigh[f].R.Mul(geom.Rz(12 * geom.Degree))
	}
	want := fmt.Sprintf("in one step at frame %d,", res.Trial.FirstFrame+res.Rig.Frames/2)
	if notes := analysis.JumpNotes(res, "go-pps", s.Estimate); len(notes) != 1 || !strings.Contains(notes[0].Text, want) {
		t.Errorf("want %q in %v", want, notes)
	}
}

// github.com/pyCGM2/pyCGM2/issues/21
func TestReport34AnEnteredOffsetRecomputesAndKeepsTheOthers(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 100, TibialTorsion: -20 * geom.Degree})
	var review analysis.Review
	before := run(t, analysis.Simulated(sim), review)
	value := func(r *analysis.Result, name string) model.Value {
		return r.Subject[slices.IndexFunc(r.Subject, func(v model.Value) bool { return v.Name() == name })]
	}
	must(t, review.Enter("LThighRotation", 10))
	after, err := before.Revise(t.Context(), review)
	must(t, err)
	// The offset is, by definition, how far the wand lies behind the thigh's frontal plane.
	thigh := after.Solution.Estimate.Tracks[after.Rig.Find(model.Thigh, trial.Left)].Poses[50]
	wand := thigh.Local(sim.Trial.Marker("LTHI").Pos[50])
	if behind := math.Atan2(-wand.X, wand.Y) / geom.Degree; !(math.Abs(behind-10) < 1e-6) {
		t.Errorf("the wand lies %g° behind the frontal plane, want 10°", behind)
	}
	if v := value(after, "LThighRotation"); v.Origin != model.Entered || math.Abs(v.Shown()-10) > 1e-9 {
		t.Errorf("the thigh rotation is %v", v)
	}
	if v := value(after, "LTibialTorsion"); v.Origin == model.Entered || math.Abs(v.Shown()+20) > 1e-6 {
		t.Errorf("the torsion is %v, want the stored −20°", v)
	}
}
