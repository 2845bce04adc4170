package cli_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"solidgait/internal/recordings"
)

// renaming gives the listed markers new labels, with {S} for the side, and puts the others on the head.
func renaming(names map[string]string) func(string) string {
	return func(label string) string {
		if name, ok := names[label[1:]]; ok {
			return strings.ReplaceAll(name, "{S}", label[:1])
		}
		return fmt.Sprintf("Head_%x", label)
	}
}

func TestMarkersListsTheRolesAndWritesASetThatGivesTheSameAngles(t *testing.T) {
	walk, static := recordings.Path(t, "laboratories/opencap/walk.trc"), recordings.Path(t, "laboratories/opencap/static.trc")
	table := sheetOf(t, "markers", walk, "--static", static)
	for _, want := range []string{"r_knee,r_knee,r,thigh,knee,1,0", ",L_mknee,l,thigh,knee_medial,0,0", "L_thigh1,L_thigh3,l,thigh,,1,0", "R_HJC,,,,,0,0"} {
		if !slices.ContainsFunc(table, func(row []string) bool { return strings.Join(row[:7], ",") == want && row[7] != "" }) {
			t.Errorf("no row is %s", want)
		}
	}
	set := filepath.Join(t.TempDir(), "set.toml")
	call(t, 0, "markers", walk, "--static", static, "-o", set)
	sameAngles(t, "saved set", sheetOf(t, "angles", walk, "--static", static, "--marker-set", set), sheetOf(t, "angles", walk, "--static", static))
}

func TestARefusalNamesTheRoleAndTheMarkersCommand(t *testing.T) {
	walk, _ := demoFiles(t)
	exchanged := markerTable(t, walk, renaming(map[string]string{
		"ASI": "{S}_asis", "PSI": "{S}_psis", "THI": "{S}_knie", "KNE": "{S}_oberschenkel", "TIB": "{S}_wade", "ANK": "{S}_osg",
	}), unmoved)
	if _, told := call(t, 1, "angles", exchanged); !strings.Contains(told, "L_knie should be the left lateral knee") || !strings.Contains(told, "markers command") {
		t.Errorf("got %s", told)
	}
	if out, _ := call(t, 0, "markers", exchanged); !strings.Contains(out, "L_knie,,l,thigh,knee,1,1,") {
		t.Errorf("got %s", out)
	}
}

func TestNumberedMarkersNeedMarkerSetInfer(t *testing.T) {
	walk, static := recordings.Path(t, "laboratories/qcmas/walk.c3d"), recordings.Path(t, "laboratories/qcmas/static.c3d")
	hex := func(label string) string { return fmt.Sprintf("M%x", label) }
	numbered, standing := markerTable(t, walk, hex, unmoved), markerTable(t, static, hex, unmoved)
	if _, told := call(t, 1, "angles", numbered); !strings.Contains(told, "--marker-set infer") || !strings.Contains(told, "markers command") {
		t.Errorf("got %s", told)
	}
	if out, told := call(t, 0, "markers", numbered); !strings.Contains(out, hex("RKNE")+",,r,thigh,knee,") || !strings.Contains(told, "proposed") {
		t.Errorf("got %s", told)
	}
	sameAngles(t, "inferred", sheetOf(t, "angles", numbered, "--static", standing, "--marker-set", "infer"), sheetOf(t, "angles", walk, "--static", static))
}

func TestEveryEstimatorAndTheReportTakeSparseSets(t *testing.T) {
	walk, static := demoFiles(t)
	short := func(trial string, names map[string]string) string {
		path := markerTable(t, trial, renaming(names), unmoved)
		return writeText(t, path, strings.Join(strings.SplitAfterN(readText(t, path), "\n", 121)[:100], ""))
	}
	for column, names := range map[string]map[string]string{
		"l_hip_flexion":        {"ASI": "{S}_asis", "PSI": "{S}_psis", "KNE": "{S}_knee", "ANK": "{S}_ankle", "TOE": "{S}_toe"},
		"l_knee_flexion":       {"F01": "{S}th1", "F02": "{S}th2", "F03": "{S}th3", "KNE": "{S}_knee", "T01": "{S}sk1", "T02": "{S}sk2", "ANK": "{S}_ankle"},
		"l_ankle_dorsiflexion": {"T01": "{S}sk1", "T02": "{S}sk2", "T03": "{S}sk3", "ANK": "{S}_ankle", "HEE": "{S}_heel", "TOE": "{S}_toe"},
	} {
		args := []string{short(walk, names), "--static", short(static, names)}
		if angle := sheetOf(t, append([]string{"angles"}, args...)...).number(5, column); math.IsNaN(angle) {
			t.Errorf("there is no %s", column)
		}
		call(t, 0, append([]string{"compare"}, args...)...)
		call(t, 0, append([]string{"flags"}, args...)...)
		call(t, 0, append([]string{"report", "-o", filepath.Join(t.TempDir(), "a.pdf")}, args...)...)
		call(t, 0, append([]string{"snapshot", "--frame", "5", "-o", filepath.Join(t.TempDir(), "a.png")}, args...)...)
	}
}
