package cli_test

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format"
	"solidgait/core/geom"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

var plainLabels = regexp.MustCompile(`^[LR](ASI|PSI|THI|KNE|TIB|ANK|HEE|TOE)$`)

// unprocessed returns a trial as cameras give it: Plug-in Gait's skin markers,
// under a name or none, and nothing stored.
func unprocessed(tr *trial.Trial, name string) *trial.Trial {
	tr = tr.Clone()
	tr.Markers = slices.DeleteFunc(tr.Markers, func(m trial.Marker) bool { return !plainLabels.MatchString(m.Label) })
	tr.Outputs, tr.Parameters, tr.Values, tr.Simulated = nil, nil, trial.Values{}, false
	if tr.Subject, tr.Subjects = name, nil; name != "" {
		tr.Subjects = []string{name}
	}
	return tr
}

func saveAt(t *testing.T, tr *trial.Trial, path ...string) string {
	t.Helper()
	file := filepath.Join(path...)
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := format.Save(file, tr, format.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	return file
}

func patient(t *testing.T, o study.WalkOptions) *study.Simulation {
	t.Helper()
	o.Frames, o.Noise, o.SoftTissue = 260, 0.3, 6
	return trialtest.Simulate(t, o)
}

// wandTurned returns a static trial with the left thigh wand turned about the
// line from hip to knee marker, which keeps its distance from the knee marker.
func wandTurned(static *trial.Trial, angle float64) *trial.Trial {
	static = static.Clone()
	wand, knee, hip := static.Marker("LTHI"), static.Marker("LKNE").Pos, static.Marker("LFEP").Pos
	wand.Pos = slices.Clone(wand.Pos)
	for f, p := range wand.Pos {
		wand.Pos[f] = r3.Add(knee[f], r3.Rotate(r3.Sub(p, knee[f]), angle, r3.Sub(hip[f], knee[f])))
	}
	return static
}

// pairedWith runs a batch on one walk and returns its static trial's name and its message.
func pairedWith(t *testing.T, walk string) (static, message string) {
	t.Helper()
	out := t.TempDir()
	call(t, 0, "batch", walk, "-o", out, "--pair-statics")
	summary := summaryOf(t, out)
	if static = summary.cell(0, "static"); static != "" {
		static = filepath.Base(static)
	}
	return static, summary.cell(0, "message")
}

func TestAStaticTrialIsPairedOnlyOnPositiveEvidence(t *testing.T) {
	own := patient(t, study.WalkOptions{Seed: 1})
	alike := patient(t, study.WalkOptions{Seed: 2, Size: 1.02})
	moved := patient(t, study.WalkOptions{Seed: 2, Misplaced: "LTIB", MisplacedBy: r3.Vec{Z: 30}})
	for name, c := range map[string]struct {
		walkName, staticName, folder string
		static                       *trial.Trial
		paired                       bool
	}{
		"its own, nameless, next door":       {"", "", "static", own.Static, true},
		"its own, nameless, beside it":       {"", "", "walks", own.Static, true},
		"its own, with the name spelt apart": {"Test Family", "test-family", "static", own.Static, true},
		"a stranger of nearly its size":      {"", "", "static", alike.Static, false},
		"a stranger, anonymous like it":      {"Anonymous", "Anonymous", "static", alike.Static, false},
		"a stranger with a turned wand":      {"", "", "static", wandTurned(own.Static, 40*geom.Degree), false},
		"a twin under another name":          {"Testfamily", "Otherfamily", "walks", own.Static, false},
		"the same person at another visit":   {"Testfamily", "Testfamily", "visit2", moved.Static, false},
	} {
		root := t.TempDir()
		walk := saveAt(t, unprocessed(own.Trial, c.walkName), root, "walks", "walk.c3d")
		static := saveAt(t, unprocessed(c.static, c.staticName), root, c.folder, "standing.c3d")
		got, message := pairedWith(t, walk)
		if (got != "") != c.paired || strings.Contains(message, "so none is used") == c.paired {
			t.Errorf("%s: paired with %q; %s", name, got, message)
		}
		_, errs := call(t, 0, "angles", walk, "--static", static)
		if strings.HasPrefix(errs, "walk.c3d: Warning: ") == c.paired || strings.Contains(errs, "another subject's") == c.paired {
			t.Errorf("%s, given by hand: %s", name, errs)
		}
	}
}

func TestNamesInFrontOfLabelsKeepPeopleApart(t *testing.T) {
	sim, folder := patient(t, study.WalkOptions{}), t.TempDir()
	prefixed := func(tr *trial.Trial, prefix string) *trial.Trial {
		tr = unprocessed(tr, "")
		for i := range tr.Markers {
			tr.Markers[i].Label = prefix + tr.Markers[i].Label
		}
		return tr
	}
	walk := saveAt(t, prefixed(sim.Trial, "Testfamily_"), folder, "walk.trc")
	saveAt(t, prefixed(sim.Static, "Otherfamily_"), folder, "a.trc")
	if got, message := pairedWith(t, walk); got != "" || !strings.Contains(message, "it names another subject") {
		t.Errorf("paired with %q; %s", got, message)
	}
	saveAt(t, prefixed(sim.Static, "Testfamily_"), folder, "b.trc")
	if got, message := pairedWith(t, walk); got != "b.trc" || strings.Contains(message, "a choice") {
		t.Errorf("paired with %q; %s", got, message)
	}
}

// heelLowered returns a static trial in which the markers keep their distances
// but the left heel is 12 mm lower, which tilts the foot's offset by about 4°.
func heelLowered(static *trial.Trial) *trial.Trial {
	static = static.Clone()
	heel := static.Marker("LHEE")
	heel.Pos = slices.Clone(heel.Pos)
	for f := range heel.Pos {
		heel.Pos[f].Z -= 12
	}
	return static
}

func TestAProposalKeepsTheStoredCalibration(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 200})
	folder := t.TempDir()
	walk := saveAt(t, sim.Trial, folder, "walk.c3d")
	saveAt(t, heelLowered(sim.Static), folder, "a.c3d")
	if got, message := pairedWith(t, walk); got != "" || !strings.Contains(message, "the stored one stays") {
		t.Errorf("alone: paired with %q; %s", got, message)
	}
	saveAt(t, sim.Static, folder, "b.c3d")
	if got, message := pairedWith(t, walk); got != "b.c3d" || !strings.Contains(message, "There was a choice") || !strings.Contains(message, "a.c3d") {
		t.Errorf("of two: paired with %q; %s", got, message)
	}
}

func TestPairingKeepsViconsAnglesOnRealWalks(t *testing.T) {
	for _, file := range []string{
		"c3d-parser/Sydney/dynamic/S4-AMGait03.c3d", "btk/pig/PiG_Motion-FlatFoot-Hole.c3d",
	} {
		walk, out := recordings.Path(t, file), t.TempDir()
		call(t, 0, "batch", walk, "-o", out, "--pair-statics")
		angles := parseSheet(t, readText(t, filepath.Join(out, summaryOf(t, out).cell(0, "angles"))))
		stored, worst, compared := trialtest.Open(t, walk), 0.0, 0
		for output, columns := range map[string][3]string{
			"LHipAngles":   {"l_hip_flexion", "l_hip_adduction", "l_hip_rotation"},
			"RKneeAngles":  {"r_knee_flexion", "r_knee_adduction", "r_knee_rotation"},
			"LAnkleAngles": {"l_ankle_dorsiflexion", "l_ankle_adduction", "l_foot_rotation"},
			"RAnkleAngles": {"r_ankle_dorsiflexion", "r_ankle_adduction", "r_foot_rotation"},
		} {
			for f, v := range stored.Output(output).Values {
				for k, want := range []float64{v.X, v.Y, v.Z} {
					if d := math.Abs(angles.number(f, columns[k]) - want); !math.IsNaN(d) {
						worst, compared = max(worst, d), compared+1
					}
				}
			}
		}
		if worst > 0.01 || compared < 1000 {
			t.Errorf("%s: %d values, up to %.3f° from Vicon's", file, compared, worst)
		}
	}
}

func TestAReportOnSeveralPeopleSaysSo(t *testing.T) {
	first, second := patient(t, study.WalkOptions{Seed: 1}), patient(t, study.WalkOptions{Seed: 2, Size: 0.8})
	for _, c := range []struct {
		names [2]string
		other *study.Simulation
		want  string
	}{
		{[2]string{"Testfamily", "Otherfamily"}, first, "Warning: These trials are of different people: Testfamily (a.c3d) and Otherfamily (b.c3d)."},
		{[2]string{"", ""}, second, "Warning: These trials may be of different people"},
		{[2]string{"Anonymous", "Anonymous"}, second, "Warning: These trials may be of different people"},
		{[2]string{"Testfamily", "Testfamily"}, second, ""}, // a child who has grown
		{[2]string{"", ""}, first, ""},
	} {
		root := t.TempDir()
		a, b := saveAt(t, unprocessed(first.Trial, c.names[0]), root, "1", "a.c3d"), saveAt(t, unprocessed(c.other.Trial, c.names[1]), root, "2", "b.c3d")
		_, errs := call(t, 0, "report", a, b, "-o", filepath.Join(root, "r.pdf"))
		if !strings.Contains(errs, c.want) || strings.Contains(errs, "different people") != (c.want != "") {
			t.Errorf("%q: want %q in %q", c.names, c.want, errs)
		}
	}
}
