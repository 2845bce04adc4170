package cli_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"solidgait/internal/recordings"
)

// markerTable writes a trial as CSV with each position moved and each label renamed.
func markerTable(t *testing.T, trial string, rename func(string) string, move func(p [3]float64) [3]float64) string {
	t.Helper()
	from := sheetOf(t, "convert", trial, "-")
	lines := make([]string, len(from))
	for row := range from {
		lines[row] = from[row][0] + "," + from[row][1]
	}
	for _, heading := range from[0] {
		label, ok := strings.CutSuffix(heading, "_x")
		if !ok {
			continue
		}
		lines[0] += fmt.Sprintf(",%[1]s_x,%[1]s_y,%[1]s_z", rename(label))
		for row := range len(from) - 1 {
			p := move(from.point(row, label))
			lines[row+1] += fmt.Sprintf(",%.9f,%.9f,%.9f", p[0], p[1], p[2])
		}
	}
	return writeText(t, filepath.Join(t.TempDir(), "table.csv"), strings.Join(lines, "\n")+"\n")
}

func sameLabel(label string) string    { return label }
func unmoved(p [3]float64) [3]float64  { return p }
func yUp(p [3]float64) [3]float64      { return [3]float64{p[0], p[2], -p[1]} }
func inMetres(p [3]float64) [3]float64 { return [3]float64{p[0] / 1000, p[1] / 1000, p[2] / 1000} }

// sameAngles compares the 18 columns of two angle tables.
func sameAngles(t *testing.T, name string, got, want sheet) {
	t.Helper()
	for row := range len(want) - 1 {
		for _, column := range want[0][2:20] {
			if a, b := got.number(row, column), want.number(row, column); math.IsNaN(a) != math.IsNaN(b) || math.Abs(a-b) > 0.01 {
				t.Errorf("%s: %s is %g in row %d, want %g", name, column, a, row, b)
				return
			}
		}
	}
}

func TestOverridesReachOnlyAStaticTrialThatIsStoredAlike(t *testing.T) {
	walk, static := demoFiles(t)
	table := func(trial string, move func([3]float64) [3]float64) string {
		return markerTable(t, trial, sameLabel, move)
	}
	// A TRC file that states millimetres and holds centimetres.
	misstated := func(trial string) string {
		path := filepath.Join(t.TempDir(), "cm.trc")
		call(t, 0, "convert", table(trial, func(p [3]float64) [3]float64 { return [3]float64{p[0] / 10, p[1] / 10, p[2] / 10} }), path, "--units", "mm")
		return path
	}
	plain := table(static, unmoved)
	want := sheetOf(t, "angles", table(walk, unmoved), "--static", plain)
	for name, args := range map[string][]string{
		"walk Y up":      {table(walk, yUp), "--up", "y", "--static", plain},
		"both Y up":      {table(walk, yUp), "--up", "y", "--static", table(static, yUp)},
		"walk in metres": {table(walk, inMetres), "--units", "m", "--static", plain},
		"both misstated": {misstated(walk), "--units", "cm", "--static", misstated(static)},
	} {
		sameAngles(t, name, sheetOf(t, append([]string{"angles"}, args...)...), want)
	}
}

func TestAFreeClustersPoseCarriesTheStaticFilesCoordinates(t *testing.T) {
	_, static := demoFiles(t)
	poses := sheetOf(t, "poses", markerTable(t, static, sameLabel, unmoved), "--static", markerTable(t, static, sameLabel, yUp),
		"--segment", "pelvis=LASI,RASI,LPSI,RPSI", "--estimator", "svd")
	for column, want := range map[string]float64{"r11": 1, "r23": -1, "r32": 1} { // undoes yUp
		if got := poses.number(0, column); !(math.Abs(got-want) < 0.01) {
			t.Errorf("%s is %g, want %g", column, got, want)
		}
	}
}

func TestLabelsMayStartWithTheSubjectAndAnUnderscore(t *testing.T) {
	walk, static := demoFiles(t)
	plain := markerTable(t, static, sameLabel, unmoved)
	want := sheetOf(t, "angles", markerTable(t, walk, sameLabel, unmoved), "--static", plain)
	named := markerTable(t, walk, func(label string) string { return "Subject_01_" + label }, unmoved)
	sameAngles(t, "one subject", sheetOf(t, "angles", named, "--static", plain), want)

	two := markerTable(t, walk, func(label string) string {
		if label == "LF01" {
			return "B_LASI"
		}
		return "A_" + label
	}, unmoved)
	call(t, 1, "angles", two)
}

func TestCopiesOfATrialWithCutLabelsGiveItsAngles(t *testing.T) {
	trial := recordings.Path(t, "btk/others/Gait.c3d")
	want := sheetOf(t, "angles", trial)
	for _, name := range []string{"a.c3d", "a.trc", "a.csv"} {
		for _, option := range []string{"--anonymise", "--force"} {
			path := filepath.Join(t.TempDir(), name)
			call(t, 0, "convert", trial, path, option)
			sameAngles(t, name+" "+option, sheetOf(t, "angles", path), want)
		}
	}
}

func TestSegmentNamesAreNotTakenForPeople(t *testing.T) {
	out, _ := call(t, 0, "convert", recordings.Path(t, "btk/c3d.org/sample02/pc_int.c3d"), "-", "--anonymise")
	if !strings.HasPrefix(out, "frame,time,RFT1_x,") {
		t.Errorf("got %.40s", out)
	}
}

func TestSolidifyTellsOfATriangleThatItPassesOver(t *testing.T) {
	text := "frame,time,A_x,A_y,A_z,B_x,B_y,B_z,C_x,C_y,C_z,D_x,D_y,D_z\n"
	for f := range 8 { // A, B and C are rigid, and nearly on a line
		text += fmt.Sprintf("%d,%g,10,0,0,110,2,0,210,0,0,100,%d,0\n", f+1, float64(f)/100, 90+f)
	}
	_, told := call(t, 0, "solidify", writeText(t, filepath.Join(t.TempDir(), "a.csv"), text), "--segment", "s=A,B,C,D")
	if !strings.Contains(told, "A, B, C deforms less, but is nearly collinear") {
		t.Errorf("got %s", told)
	}
}

func TestATableCutInItsFirstRowIsRefused(t *testing.T) {
	path := writeText(t, filepath.Join(t.TempDir(), "a.csv"), "frame,time,A_x,A_y,A_z,B_x,B_y,B_z\n1,0,10,20,3")
	if _, told := call(t, 1, "info", path); !strings.Contains(told, "without a whole frame") {
		t.Errorf("got %s", told)
	}
}

func TestOutputToAStream(t *testing.T) {
	walk, _ := demoFiles(t)
	want, _ := call(t, 0, "flags", walk)
	if got, _ := call(t, 0, "flags", walk, "-o", "/dev/stdout"); got != want {
		t.Errorf("got %.80s", got)
	}
	call(t, 0, "angles", walk, "-o", os.DevNull)
	call(t, 0, "solidify", walk, "-o", os.DevNull)
}

func TestAClusterMayStartWithAMarkerAtTheOrigin(t *testing.T) {
	path := writeText(t, filepath.Join(t.TempDir(), "a.csv"), `frame,time,A_x,A_y,A_z,B_x,B_y,B_z,C_x,C_y,C_z
1,0.00,0,0,0,100,0,0,0,400,0
2,0.05,200,0,0,300,0,0,200,400,0
3,0.10,0,0,0,500,0,0,400,400,0
4,0.15,600,0,0,700,0,0,600,400,0
`)
	poses := sheetOf(t, "poses", path, "--segment", "s=A,B,C", "--estimator", "svd")
	if got := []string{poses.cell(1, "tx"), poses.cell(2, "tx"), poses.cell(3, "tx")}; fmt.Sprint(got) != "[200.000000  600.000000]" {
		t.Errorf("got %q: only the origin in frame 3 is a hidden marker", got)
	}
}

func TestALargeClusterIsNotABodyInCentimetres(t *testing.T) {
	header, row := "frame,time", ""
	for i := range 16 { // four rings of four
		header += fmt.Sprintf(",M%[1]d_x,M%[1]d_y,M%[1]d_z", i)
		row += fmt.Sprintf(",%d,%d,%d", 200+30*(i%2), 200+30*(i/2%2), 5+50*(i/4))
	}
	path := writeText(t, filepath.Join(t.TempDir(), "a.csv"), header+"\n1,0"+row+"\n2,0.01"+row+"\n")
	if got := sheetOf(t, "convert", path, "-").number(0, "M0_x"); got != 200 {
		t.Errorf("got %g mm, want 200", got)
	}
}

func TestAStaticTrialsWarningsAreTold(t *testing.T) {
	walk, static := demoFiles(t)
	whole := readText(t, static)
	writeText(t, static, whole[:len(whole)-5000])
	if _, told := call(t, 0, "angles", walk, "--static", static); !strings.Contains(told, "demo-static.c3d: The file is cut off") {
		t.Errorf("got %s", told)
	}
}

func TestAnglesComeWithAWordOfTheFaultsInThem(t *testing.T) {
	walk, static := demoFiles(t)
	if _, told := call(t, 0, "angles", walk, "--static", static); !strings.Contains(told, " swapped, frames ") {
		t.Errorf("got %s", told)
	}
	if _, told := call(t, 0, "angles", static); strings.Contains(told, "Fault") {
		t.Errorf("got %s", told)
	}
}

func TestAFastRigidClusterHasOnlyItsPlantedFault(t *testing.T) {
	text := "frame,time,A_x,A_y,A_z,B_x,B_y,B_z,C_x,C_y,C_z,D_x,D_y,D_z"
	for f := range 100 {
		text += fmt.Sprintf("\n%d,%g", f+1, float64(f)/100)
		sin, cos := math.Sincos(0.8 * math.Sin(float64(f)/4))
		for m, p := range [][3]float64{{330, 400, 380}, {450, 470, 400}, {400, 310, 470}, {480, 380, 300}} {
			if f == 56 && m == 3 {
				p[2] -= 40
			}
			text += fmt.Sprintf(",%f,%f,%f", cos*p[0]-sin*p[1], sin*p[0]+cos*p[1], p[2])
		}
	}
	var got []string
	for _, row := range sheetOf(t, "flags", writeText(t, filepath.Join(t.TempDir(), "a.csv"), text+"\n"), "--segment", "s=A,B,C,D") {
		if row[2] == "fault" {
			got = append(got, row[0]+" "+row[5])
		}
	}
	if fmt.Sprint(got) != "[57 D]" {
		t.Errorf("got %q", got)
	}
}

func TestASubjectFilesOtherValuesExplainItsCommas(t *testing.T) {
	walk, _ := demoFiles(t)
	file := func(text string) string { return writeText(t, filepath.Join(t.TempDir(), "a.mp"), text) }
	want := sheetOf(t, "angles", walk, "--set", "LKneeWidth=101.5", "--set", "LAsisTrocanterDistance=46.752")
	sameAngles(t, "commas", sheetOf(t, "angles", walk, "--subject-file", file("$LKneeWidth = 101,5\n$LAsisTrocanterDistance = 46,752\n")), want)
	call(t, 1, "angles", walk, "--subject-file", file("$LKneeWidth = 101.5\n$LLegLength = 1,020\n"))
}

func TestTimesRoundedToHundredthsGiveTheRate(t *testing.T) {
	for _, rate := range []float64{25, 60, 100, 120, 240} {
		text := "frame,time,A_x,A_y,A_z\n"
		for f := range 200 {
			text += fmt.Sprintf("%d,%.2f,1,2,3\n", f+1, float64(f)/rate)
		}
		table := sheetOf(t, "convert", writeText(t, filepath.Join(t.TempDir(), "a.csv"), text), "-")
		if got := table.number(199, "time"); math.Abs(got-199/rate) > 1e-6 {
			t.Errorf("%g Hz: the last time is %g", rate, got)
		}
	}
}

func TestBatchSparesATrialNamedLikeItsSummary(t *testing.T) {
	const text = "frame,time,A_x,A_y,A_z\n1,0,1,2,3\n"
	path := writeText(t, filepath.Join(t.TempDir(), "summary.csv"), text)
	call(t, 1, "batch", path, "-o", filepath.Dir(path), "--force")
	if readText(t, path) != text {
		t.Error("the trial was replaced")
	}
}
