package cli_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAnglesWithUncertainty(t *testing.T) {
	walk, static := demoFiles(t)
	args := []string{"angles", walk, "--static", static, "--estimator", "soft-knee"}
	plain := sheetOf(t, args...)
	out, said := call(t, 0, append(args, "--uncertainty")...)
	banded, alone := parseSheet(t, out), sheetOf(t, append(args, "--uncertainty", "--placement", "0")...)
	want := slices.Clone(plain[0])
	for _, column := range plain[0][2:] {
		want = append(want, column+"_pm")
	}
	if !slices.Equal(banded[0], want) || !slices.Equal(banded[9][:len(plain[9])], plain[9]) {
		t.Errorf("the columns are %q, or the angles changed", banded[0])
	}
	soft, both := alone.number(8, "l_knee_flexion_pm"), banded.number(8, "l_knee_flexion_pm")
	if !(soft > 1 && both > soft && both < 15) || alone.number(8, "l_hip_flexion_pm") != 0 || !(banded.number(8, "l_hip_flexion_pm") > 1) {
		t.Errorf("the knee has ±%g° from soft tissue and ±%g° in all; the hip has ±%s°", soft, both, banded.cell(8, "l_hip_flexion_pm"))
	}
	if !strings.Contains(said, "placement only") || !strings.Contains(said, "average over people") {
		t.Errorf("it says %q", said)
	}
	exits(t, 2, "needs --uncertainty", "angles", walk, "--placement", "3")
	exits(t, 2, "between 0 and 50 mm", "angles", walk, "--uncertainty", "--placement", "NaN")
	exits(t, 2, "needs a CSV table", "angles", walk, "--uncertainty", "-o", filepath.Join(t.TempDir(), "a.mot"))
}

func TestBatchWithUncertaintyDoesNotResumeARunWithout(t *testing.T) {
	walk, _ := demoFiles(t)
	folder := t.TempDir()
	call(t, 0, "batch", walk, "-o", folder)
	exits(t, 1, "other settings", "batch", walk, "-o", folder, "--uncertainty")
	call(t, 0, "batch", walk, "-o", folder, "--uncertainty", "--force")
	table := readText(t, filepath.Join(folder, summaryOf(t, folder).cell(0, "angles")))
	if !strings.Contains(table, "r_foot_progression_pm") {
		t.Error("the angles have no half-widths")
	}
}
