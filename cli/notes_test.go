package cli_test

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

func TestAWarningComesFirstAndEstimatesTakeOneLine(t *testing.T) {
	sim := patient(t, study.WalkOptions{Misplaced: "LTHI", MisplacedBy: r3.Vec{X: 55}})
	walk := saveAt(t, unprocessed(sim.Trial, ""), t.TempDir(), "walk.c3d")
	const warning = "Warning: The left knee bends about an axis"
	_, errs := call(t, 0, "angles", walk)
	lines := strings.Split(strings.TrimSpace(errs), "\n")
	estimates := slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return !strings.Contains(line, "Estimated") })
	if !strings.HasPrefix(errs, "walk.c3d: "+warning) || len(estimates) != 1 || estimates[0] != lines[len(lines)-1] {
		t.Errorf("standard error: %s", errs)
	}
	out := t.TempDir()
	call(t, 0, "batch", walk, "-o", out)
	if message := summaryOf(t, out).cell(0, "message"); !strings.HasPrefix(message, warning) || summaryOf(t, out).cell(0, "warnings") != "1" {
		t.Errorf("summary: %s", message)
	}
}

func TestSubjectValuesOfSmallChildrenAndInOtherUnits(t *testing.T) {
	sim, folder := patient(t, study.WalkOptions{}), t.TempDir()
	walk := saveAt(t, unprocessed(sim.Trial, ""), folder, "walk.c3d")
	if _, errs := call(t, 0, "angles", walk, "--set", "LAsisTrocanterDistance=-3.5", "--set", "Height=1.76"); strings.Contains(errs, "implausible") {
		t.Error(errs)
	}
	stored := func(name string, height, perMillimetre float64) string {
		tr := unprocessed(sim.Trial, "")
		tr.Values.Entries = []trial.Value{{Name: "Height", Number: height}}
		for name, mm := range map[string]float64{"LegLength": 900, "KneeWidth": 104, "AnkleWidth": 68, "AsisTrocanterDistance": 60} {
			tr.Values.Entries = append(tr.Values.Entries, trial.Value{Name: "L" + name, Number: mm * perMillimetre}, trial.Value{Name: "R" + name, Number: mm * perMillimetre})
		}
		return saveAt(t, tr, folder, name)
	}
	want := sheetOf(t, "angles", stored("mm.c3d", 1760, 1))
	for _, file := range []string{stored("height.c3d", 1.76, 1), stored("cm.c3d", 176, 0.1), stored("m.c3d", 1.76, 0.001)} {
		if info, _ := call(t, 0, "info", file); !strings.Contains(info, "Height 1760 mm") || !strings.Contains(info, "LLegLength 900 mm") {
			t.Errorf("%s: %s", filepath.Base(file), info)
		}
		out, errs := call(t, 0, "angles", file)
		if d := parseSheet(t, out).number(50, "l_knee_flexion") - want.number(50, "l_knee_flexion"); !(math.Abs(d) < 0.001) ||
			strings.Contains(errs, "converted") == strings.HasSuffix(file, "height.c3d") {
			t.Errorf("%s: knee flexion is %g° off; %s", filepath.Base(file), d, errs)
		}
	}
}

func TestAWalkOutAndBackRunsAlongItsAxis(t *testing.T) {
	sim := patient(t, study.WalkOptions{})
	// From start to end the walk runs across its axis, or against its first half.
	for _, back := range []r3.Vec{{Y: 400}, {Y: 900}, {X: -1000, Y: 400}} {
		walk := saveAt(t, outAndBack(unprocessed(sim.Trial, ""), back), t.TempDir(), "walk.c3d")
		out, errs := call(t, 0, "angles", walk)
		off := parseSheet(t, out).number(50, "l_pelvis_rotation") - sim.Truth.Angles.Of(trial.Left, model.PelvisRotation)[50]/geom.Degree
		if strings.Contains(errs, "off the laboratory's axes") || !strings.Contains(errs, "The subject turns") || !(math.Abs(off) < 3) {
			t.Errorf("back by %v: pelvis rotation is %.0f° off; %s", back, off, errs)
		}
	}
}

// outAndBack appends the walk turned round and shifted.
func outAndBack(tr *trial.Trial, shift r3.Vec) *trial.Trial {
	n := tr.Frames
	for i := range tr.Markers {
		m := &tr.Markers[i]
		m.Pos = slices.Clone(m.Pos)
		for _, p := range m.Pos[:n] {
			m.Pos = append(m.Pos, r3.Vec{X: shift.X - p.X, Y: shift.Y - p.Y, Z: p.Z})
		}
		m.Residuals = trial.Residuals{}
	}
	tr.Frames, tr.Events = 2*n, nil
	return tr
}

func TestAWalkThatNeverShowsThePelvisHasKneeAndAnkleAngles(t *testing.T) {
	sim, folder := trialtest.Simulate(t, study.WalkOptions{Frames: 300}), t.TempDir()
	less := func(tr *trial.Trial, pattern string) *trial.Trial {
		tr = tr.Clone()
		gone := regexp.MustCompile("^(" + pattern + ")$")
		tr.Outputs, tr.Markers = nil, slices.DeleteFunc(tr.Markers, func(m trial.Marker) bool { return gone.MatchString(m.Label) })
		return tr
	}
	const pelvis, virtual = `[LR](ASI|PSI)|SACR|PEL[OALP]`, `PEL[OALP]|[LR](FE|TI|FO|TO)[OALP]|[LR][HKA]JC`
	static := saveAt(t, less(sim.Static, virtual), folder, "static.c3d")
	clusters := saveAt(t, less(sim.Trial, pelvis+"|"+virtual), folder, "clusters.c3d")
	for _, args := range [][]string{
		{clusters, "--static", static},
		{clusters, "--static", static, "--estimator", "svd"},
		{saveAt(t, less(sim.Trial, "LASI|"+virtual), folder, "one-asis.c3d"), "--static", static},
		{saveAt(t, less(sim.Trial, pelvis), folder, "virtual.c3d")},
	} {
		out, errs := call(t, 0, append([]string{"angles"}, args...)...)
		angles := parseSheet(t, out)
		if !strings.Contains(errs, "There are no hip or pelvis angles") || angles.cell(50, "l_hip_flexion") != "" || strings.Contains(errs, "Warning") {
			t.Errorf("%q: hip flexion %q; %s", args, angles.cell(50, "l_hip_flexion"), errs)
		}
		for a := model.KneeFlexion; a <= model.FootRotation; a++ {
			for f := 0; f < 300; f += 13 {
				if d := angles.number(f, a.Column(trial.Right)) - sim.Truth.Angles.Of(trial.Right, a)[f]/geom.Degree; !(math.Abs(d) < 0.01) {
					t.Fatalf("%q: %s is %g° from the truth in frame %d", args, a, d, f)
				}
			}
		}
	}
	call(t, 0, "compare", clusters, "--static", static, "--estimators", strings.Join(analysis.EstimatorNames(), ","))
	call(t, 0, "report", clusters, "--static", static, "-o", filepath.Join(folder, "r.pdf"))
	call(t, 0, "snapshot", clusters, "--static", static, "--frame", "50", "-o", filepath.Join(folder, "s.png"))

	wands := saveAt(t, less(sim.Trial, pelvis+"|"+virtual+`|[LR]F0\d`), folder, "wands.c3d")
	exits(t, 1, "without the pelvis a thigh needs three markers", "angles", wands, "--static", static)
}

func TestAFirstFrameBeyondAC3DHeaderIsTold(t *testing.T) {
	tr, folder := unprocessed(patient(t, study.WalkOptions{}).Trial, ""), t.TempDir()
	tr.FirstFrame, tr.Start, tr.Events = 70001, 700, nil
	exits(t, 0, "does not fit a C3D header", "convert", saveAt(t, tr, folder, "late.trc"), filepath.Join(folder, "late.c3d"))
}

func TestAnUndecidedJumpIsAWarning(t *testing.T) {
	slip := study.Fault{Kind: study.Slip, Marker: "LTHI", Span: trial.Span{First: 130, Last: 259}, Offset: r3.Vec{Z: 35}}
	walk := saveAt(t, unprocessed(patient(t, study.WalkOptions{Faults: []study.Fault{slip}}).Trial, ""), t.TempDir(), "walk.c3d")
	exits(t, 0, "Warning: LTHI moves on the skin at", "angles", walk)
}
