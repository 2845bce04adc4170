package cli_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"solidgait/cli"
	"solidgait/core/analysis"
	"solidgait/internal/recordings"
)

// call runs a command line and checks its exit status.
func call(t *testing.T, status int, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	if got := cli.Run(t.Context(), args, &out, &errs, nil); got != status {
		t.Fatalf("%q: status %d, want %d: %s", args, got, status, errs.String())
	}
	return out.String(), errs.String()
}

func demoFiles(t *testing.T) (walk, static string) {
	t.Helper()
	folder := t.TempDir()
	call(t, 0, "demo", "-o", folder)
	return filepath.Join(folder, "demo-walk.c3d"), filepath.Join(folder, "demo-static.c3d")
}

func writeText(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// sheet is a CSV table: a header, then rows of the same length.
type sheet [][]string

func parseSheet(t *testing.T, text string) sheet {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(rows) == 0 {
		t.Fatalf("not a table: %v", err)
	}
	return rows
}

func sheetOf(t *testing.T, args ...string) sheet {
	t.Helper()
	out, _ := call(t, 0, args...)
	return parseSheet(t, out)
}

func (s sheet) cell(row int, column string) string { return s[row+1][slices.Index(s[0], column)] }

func (s sheet) number(row int, column string) float64 {
	v, err := strconv.ParseFloat(s.cell(row, column), 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

func (s sheet) point(row int, label string) [3]float64 {
	return [3]float64{s.number(row, label+"_x"), s.number(row, label+"_y"), s.number(row, label+"_z")}
}

func distance(a, b [3]float64) float64 {
	return math.Hypot(math.Hypot(a[0]-b[0], a[1]-b[1]), a[2]-b[2])
}

func TestAnglesTableEqualsViconsColumns(t *testing.T) {
	path := recordings.Path(t, "btk/others/FunctionalWalk.c3d")
	got := sheetOf(t, "angles", path)
	names := strings.Fields("hip_flexion hip_adduction hip_rotation knee_flexion knee_adduction knee_rotation ankle_dorsiflexion ankle_adduction foot_rotation")
	rec, err := analysis.Open(path, analysis.OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for s, side := range []string{"l", "r"} {
		for i, name := range names {
			column := side + "_" + name
			if got[0][2+9*s+i] != column {
				t.Fatalf("column %d is %s, want %s", 2+9*s+i, got[0][2+9*s+i], column)
			}
			for f, v := range rec.Trial.Output(side + []string{"Hip", "Knee", "Ankle"}[i/3] + "Angles").Values {
				if want := []float64{v.X, v.Y, v.Z}[i%3]; !(math.Abs(got.number(f, column)-want) < 0.01) {
					t.Fatalf("%s, row %d: got %s, Vicon has %g", column, f, got.cell(f, column), want)
				}
			}
		}
	}
	if len(got) != 439 || got.cell(0, "frame") != "480" || math.Abs(got.number(0, "time")-479.0/120) > 1e-6 {
		t.Errorf("%d rows from frame %s at %s s", len(got)-1, got.cell(0, "frame"), got.cell(0, "time"))
	}
}

func TestPosesOfAFreeClusterCarryItsMarkersInTheFilesOwnAxes(t *testing.T) {
	path := recordings.Path(t, "bmc/walk.trc") // Y up
	markers := sheetOf(t, "convert", path, "-")
	labels := []string{"R.ASIS", "L.ASIS", "R.PSIS", "L.PSIS"}
	for _, estimator := range []string{"direct", "svd", "solid"} {
		poses := sheetOf(t, "poses", path, "--estimator", estimator, "--segment", "pelvis="+strings.Join(labels, ","))
		if math.Abs(poses.number(0, "r11")+poses.number(0, "r22")+poses.number(0, "r33")-3) > 1e-9 {
			t.Errorf("%s does not start at the identity: %v", estimator, poses[1])
		}
		for _, label := range labels {
			const row = 150
			var moved [3]float64
			for i, axis := range "xyz" {
				moved[i] = poses.number(row, "t"+string(axis))
				for j, v := range markers.point(0, label) {
					moved[i] += poses.number(row, "r"+strconv.Itoa(10*i+j+11)) * v
				}
			}
			if miss := distance(moved, markers.point(row, label)); !(miss < 10) {
				t.Errorf("%s carries %s to %.0f mm from its place", estimator, label, miss)
			}
		}
	}
}

func TestSolidifyMakesATriangleRigidAndLeavesTheRest(t *testing.T) {
	walk, _ := demoFiles(t)
	raw := sheetOf(t, "convert", walk, "-")
	for markers, want := range map[string]int{"3": 3, "all": 5} {
		solid := sheetOf(t, "solidify", walk, "--segment", "a=RF01,RF02,RF03,RF04,RF05", "--retain", "80%", "--solid-markers", markers)
		var changed []string
		for _, column := range raw[0] {
			if label, ok := strings.CutSuffix(column, "_x"); ok && distance(raw.point(7, label), solid.point(7, label)) > 0 {
				changed = append(changed, label)
			}
		}
		if len(changed) != want {
			t.Fatalf("changed %v, want %d", changed, want)
		}
		side := func(row int) float64 {
			return distance(solid.point(row, changed[0]), solid.point(row, changed[want-1]))
		}
		for row := range len(solid) - 1 {
			if math.Abs(side(row)-side(0)) > 1e-3 {
				t.Fatalf("a side changes by %g mm", side(row)-side(0))
			}
		}
	}
}

func TestFlagsNameTheDemosFaults(t *testing.T) {
	walk, static := demoFiles(t)
	flags := sheetOf(t, "flags", walk, "--static", static)
	if got := strings.Join(flags[0], ","); got != "frame,time,level,kind,segment,marker,size_mm" {
		t.Fatalf("header %s", got)
	}
	for _, want := range []string{"fault swap", "fault slip", "fault spike", "gap gap"} {
		if !slices.ContainsFunc(flags, func(row []string) bool { return row[2]+" "+row[3] == want && row[4] != "" && row[5] != "" }) {
			t.Errorf("no row with %s", want)
		}
	}
	if strict := sheetOf(t, "flags", walk, "--threshold", "1,5"); len(strict) < 2*len(flags) {
		t.Errorf("a lower threshold gives %d rows against %d", len(strict), len(flags))
	}
}

func TestCompareIsTheRMSOfTheAngleTables(t *testing.T) {
	walk, _ := demoFiles(t)
	a, b := sheetOf(t, "angles", walk, "--estimator", "go-sss"), sheetOf(t, "angles", walk, "--estimator", "GO-SPS")
	got := sheetOf(t, "compare", walk, "--estimators", "go-sss,go-sps")
	for _, column := range []string{"r_knee_rotation", "l_knee_anterior_mm"} {
		sum, n := 0.0, 0.0
		for row := range len(a) - 1 {
			if d := a.number(row, column) - b.number(row, column); !math.IsNaN(d) {
				sum, n = sum+d*d, n+1
			}
		}
		if want := math.Sqrt(sum / n); len(got) != 2 || !(math.Abs(got.number(0, column)-want) < 1e-4) || want < 1 {
			t.Errorf("%s: got %s, want %g", column, got.cell(0, column), want)
		}
	}
}

func TestScrewAngleIsThatBetweenThePoses(t *testing.T) {
	walk, _ := demoFiles(t)
	segment := []string{"--segment", "a=RT01,RT02,RT03", "--estimator", "solid"}
	poses := sheetOf(t, append([]string{"poses", walk}, segment...)...)
	got := sheetOf(t, append([]string{"screw", walk, "--from", "1", "--to", "31"}, segment...)...).number(0, "angle_deg")
	want := math.Acos((poses.number(30, "r11")+poses.number(30, "r22")+poses.number(30, "r33")-1)/2) * 180 / math.Pi
	if !(math.Abs(got-want) < 1e-4) {
		t.Errorf("got %g°, want %g°", got, want)
	}
}

func TestScaleMirrorsAndPredicts(t *testing.T) {
	folder := t.TempDir()
	source := writeText(t, filepath.Join(folder, "a.csv"), "name,x,y,z\nA,0,0,0\nB,100,0,0\nC,0,200,0\nD,0,0,50\n=E,10,20,30\n")
	target := writeText(t, filepath.Join(folder, "b.csv"), "Left tibia\r\nLandmark;X;Y;Z\r\na;0,5;0;0\r\nb;120,5;0;0\r\nc;0,5;240;0\r\nd;0,5;0;-60\r\n")
	got := sheetOf(t, "scale", source, target, "--mirror")
	if want := []string{"'=E", "12.500000", "24.000000", "-36.000000", ""}; !slices.Equal(got[5][:5], want) || got.number(0, "leave_one_out_error") > 1e-6 {
		t.Errorf("got %v", got)
	}
}

func TestInfo(t *testing.T) {
	out, _ := call(t, 0, "info", "--json", recordings.Path(t, "btk/pig/PiG_Motion-FlatFoot-Full.c3d"))
	var got struct {
		Rate           float64 `json:"rate_hz"`
		Frames, Points int
		First          int                `json:"first_frame"`
		Values         map[string]float64 `json:"subject_values"`
		Events         []struct{ Side string }
	}
	if err := json.Unmarshal([]byte(out), &got); err != nil {
		t.Fatal(err)
	}
	if got.Rate != 100 || got.Frames != 315 || got.First != 148 || got.Points != 193 || got.Values["LLegLength"] != 800 || len(got.Events) != 12 {
		t.Errorf("got %+v", got)
	}
	if out, _ := call(t, 0, "info", recordings.Path(t, "btk/others/1123x01EMG.c3d")); !strings.Contains(out, "no markers") {
		t.Errorf("a file without markers: %s", out)
	}
}

func TestEstimatesGoToStandardError(t *testing.T) {
	walk, _ := demoFiles(t)
	trc := filepath.Join(t.TempDir(), "walk.trc")
	call(t, 0, "convert", walk, trc)
	out, errs := call(t, 0, "angles", trc, "--source", "markers", "--set", "LLegLength=90")
	if !strings.HasPrefix(out, "frame,") || !strings.Contains(errs, "Estimated") || !strings.Contains(errs, "LLegLength 90 mm (entered) is implausible") {
		t.Errorf("standard error: %s", errs)
	}
}

func TestSavedReviewAppliesAndFlagsWinOverIt(t *testing.T) {
	walk, _ := demoFiles(t)
	direct, _ := call(t, 0, "angles", walk)
	svd, _ := call(t, 0, "angles", walk, "--estimator", "svd")
	rec, err := analysis.Open(walk, analysis.OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var review analysis.Review
	review.Estimator = "svd"
	if err := rec.SaveReview(review); err != nil {
		t.Fatal(err)
	}
	for flag, want := range map[string]string{"--force": svd, "--no-review": direct, "--estimator=direct": direct} {
		if got, _ := call(t, 0, "angles", walk, flag); got != want || svd == direct {
			t.Errorf("with %s the wrong estimator ran", flag)
		}
	}
	writeText(t, analysis.ReviewPath(walk), "{")
	if _, errs := call(t, 1, "angles", walk); !strings.Contains(errs, "--no-review") {
		t.Errorf("a damaged review: %s", errs)
	}
}

func TestFilesAreReplacedOnlyByForceAndInputsNever(t *testing.T) {
	walk, static := demoFiles(t)
	before := readText(t, walk) + readText(t, static)
	out := writeText(t, filepath.Join(t.TempDir(), "out.mot"), "earlier")
	link := filepath.Join(t.TempDir(), "link.c3d")
	if err := os.Link(walk, link); err != nil {
		t.Fatal(err)
	}
	call(t, 1, "angles", walk, "-o", out)
	call(t, 1, "angles", walk, "--marker-set", "clusters", "-o", out, "--force")
	call(t, 1, "solidify", walk, "-o", link, "--force")
	call(t, 1, "convert", walk, walk, "--force")
	call(t, 1, "poses", walk, "--static", static, "-o", static, "--force")
	call(t, 1, "demo", "-o", filepath.Dir(walk))
	if readText(t, out) != "earlier" || readText(t, walk)+readText(t, static) != before {
		t.Fatal("a file was changed")
	}
	call(t, 0, "angles", walk, "-o", out, "--force")
	if text := readText(t, out); !strings.Contains(text, "inDegrees=yes") || !strings.Contains(text, "time\tl_hip_flexion") {
		t.Errorf("not a motion table: %.200s", text)
	}
}

func TestExitStatusAndCause(t *testing.T) {
	walk, _ := demoFiles(t)
	text := writeText(t, filepath.Join(t.TempDir(), "letter.c3d"), "Dear colleague,\n")
	cut := writeText(t, filepath.Join(t.TempDir(), "cut.c3d"), readText(t, walk)[:700])
	for _, c := range []struct {
		status     int
		args, want string
	}{
		{2, "angels WALK", `did you mean "angles"`}, {2, "angles", "needs FILE"}, {2, "angles WALK --nope", "--nope"},
		{2, "angles WALK --estimator magic", "svd-robust"}, {2, "angles WALK --set LegLength=9", "LLegLength"},
		{2, "angles WALK --set LLegLength=long", "not a number"}, {2, "angles WALK --up w", "vertical axis"},
		{2, "poses WALK --segment a=A,B", "three"}, {2, "solidify WALK --retain 120", "100%"}, {2, "convert WALK x.doc", ".trc"},
		{2, "compare WALK --estimators svd", "two"}, {2, "demo", "output"}, {2, "batch -o x", "FILE"}, {2, "WALK", "no window"},
		{1, "angles TEXT", "letter.c3d"}, {1, "info CUT", "cut.c3d"}, {1, "angles absent.c3d", "absent.c3d"},
		{1, "angles WALK --static absent.c3d", "absent.c3d"}, {1, "poses WALK --segment a=LF01,LF02,NONE", "NONE"},
		{1, "angles WALK --estimator go-sps --drop-ligament XCL", "ACL"}, {1, "angles WALK --filter 80", "Hz"},
		{1, "screw WALK --from 1 --to 9999", "9999"},
	} {
		args := strings.Fields(c.args)
		for i, arg := range args {
			args[i] = strings.NewReplacer("WALK", walk, "TEXT", text, "CUT", cut).Replace(arg)
		}
		if out, errs := call(t, c.status, args...); out != "" || !strings.Contains(errs, c.want) {
			t.Errorf("%s: printed %q and %q, want %s", c.args, out, errs, c.want)
		}
	}
}

func TestWindowGetsFilesAndFlags(t *testing.T) {
	var paths []string
	var settings analysis.Settings
	status := cli.Run(t.Context(), []string{"a.c3d", "--segment", "s=A,B,C", "b.trc"}, os.Stdout, os.Stderr, func(p []string, opt analysis.OpenOptions) error {
		paths = p
		opt.Adjust(&settings)
		return nil
	})
	if status != 0 || !slices.Equal(paths, []string{"a.c3d", "b.trc"}) || len(settings.Segments) != 1 {
		t.Errorf("status %d, %v, %+v", status, paths, settings)
	}
}

func TestVersionAndCompletion(t *testing.T) {
	for args, want := range map[string]string{"--version": "solidgait version 1.", "completion bash": "__start_solidgait", "__complete angles --estimator go-p": "go-pps"} {
		if out, _ := call(t, 0, strings.Fields(args)...); !strings.Contains(out, want) {
			t.Errorf("%s: %.80s", args, out)
		}
	}
}
