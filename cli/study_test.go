package cli_test

import (
	"encoding/csv"
	"image/png"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"solidgait/internal/recordings"
)

// studyCell returns our value, its SD over seeds and the published value.
func studyCell(t *testing.T, stdout, table, row, column string) (ours float64, sd, published string) {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(stdout)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range lines {
		if l[0] == table && l[1] == row && l[2] == column {
			if ours, err = strconv.ParseFloat(l[4], 64); err != nil {
				t.Fatal(err)
			}
			return ours, l[5], l[6]
		}
	}
	t.Fatalf("no %s, %s, %s in\n%s", table, row, column, stdout)
	return
}

func TestStudyKeepsPublishedValuesApart(t *testing.T) {
	for name, want := range map[string][4]string{
		"cheze":    {"findings", "Relative error over absolute", "rotation", "1.4142"},
		"challis":  {"table1", "2 Lateral malleolus", "relative x", "0.0720"},
		"cereatti": {"table3", "PCTa 12", "medial SD", "6.1000"},
		"duprey":   {"table1", "PSS-SPS", "Knee rotation", "20.4400"},
	} {
		stdout, stderr := call(t, 0, "study", name)
		if !strings.Contains(stderr, "Stand-in: ") {
			t.Errorf("%s states no stand-in: %s", name, stderr)
		}
		if ours, _, published := studyCell(t, stdout, want[0], want[1], want[2]); published != want[3] || !(ours > 0) {
			t.Errorf("%s: ours %g and published %s, want %s", name, ours, published, want[3])
		}
	}
}

func TestStudyAveragesItsSeeds(t *testing.T) {
	cell := func(args ...string) (float64, string) {
		stdout, _ := call(t, 0, append([]string{"study", "cheze"}, args...)...)
		ours, sd, _ := studyCell(t, stdout, "fig5", "a: short side first", "absolute translation")
		return ours, sd
	}
	a, none := cell("--seed", "7")
	again, _ := cell("--seed", "7")
	b, _ := cell("--seed", "8")
	mean, sd := cell("--seed", "7", "--seeds", "2")
	if a != again || a == b || none != "" || sd == "" || mean-(a+b)/2 > 1e-4 || (a+b)/2-mean > 1e-4 {
		t.Errorf("seeds 7, 7 and 8 give %g, %g and %g; both give %g with SD %q", a, again, b, mean, sd)
	}
}

func TestStudyWritesFiguresAndReplacesThemOnlyByForce(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new", "figures")
	if stdout, _ := call(t, 0, "study", "challis", "-o", folder, "--markdown"); !strings.Contains(stdout, "[0.072]") {
		t.Errorf("no published value in %s", stdout)
	}
	figure := filepath.Join(folder, "fig2.png")
	data, _ := os.ReadFile(figure)
	if _, err := png.DecodeConfig(strings.NewReader(string(data))); err != nil {
		t.Fatal(err)
	}
	if err := os.Remove(figure); err != nil {
		t.Fatal(err)
	}
	_, stderr := call(t, 1, "study", "challis", "-o", folder)
	if _, err := os.Stat(figure); !strings.Contains(stderr, "tables.csv exists") || err == nil {
		t.Errorf("a second run said %q, or wrote its figure", stderr)
	}
	call(t, 0, "study", "challis", "-o", folder, "--force")
}

func TestStudyRunsDupreyOnARecording(t *testing.T) {
	stdout, stderr := call(t, 0, "study", "duprey", recordings.Path(t, "btk/others/FunctionalWalk.c3d"))
	if !strings.Contains(stderr, "leg's cycle in frames") || strings.Contains(stderr, "simulated") {
		t.Errorf("it said %s", stderr)
	}
	sliding, _, _ := studyCell(t, stdout, "table2", "SPS-SSS", "Knee anterior")
	pinned, _, _ := studyCell(t, stdout, "table2", "SHS-SSS", "Knee anterior")
	if sliding < 3 || sliding > 12 || pinned != 0 {
		t.Errorf("the knee slides %g mm as a mechanism and %g mm as a hinge; the paper has 6.72 and 0", sliding, pinned)
	}
}

func TestStudyRefusesWrongUsage(t *testing.T) {
	for want, args := range map[string][]string{
		"needs one of":     nil,
		`"wagner" is not`:  {"wagner"},
		"only duprey":      {"cheze", "walk.c3d"},
		"--seeds takes":    {"cheze", "--seeds", "0"},
		"take no seed":     {"duprey", "walk.c3d", "--seed", "2"},
		"invalid argument": {"cheze", "--seed", "-1"},
	} {
		if stdout, stderr := call(t, 2, append([]string{"study"}, args...)...); stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%q said %q, want %q", args, stderr, want)
		}
	}
}
