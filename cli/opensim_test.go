package cli_test

import (
	"maps"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"solidgait/internal/recordings"
)

// motion is a .mot file's columns by name.
type motion map[string][]float64

func readMotion(t *testing.T, path string) motion {
	t.Helper()
	head, table, _ := strings.Cut(readText(t, path), "endheader")
	if !strings.Contains(head, "inDegrees=yes") {
		t.Errorf("%s does not say that it is in degrees", path)
	}
	lines := strings.Split(strings.TrimSpace(table), "\n")
	names, m := strings.Fields(lines[0]), motion{}
	for _, line := range lines[1:] {
		for i, cell := range strings.Fields(line) {
			v, err := strconv.ParseFloat(cell, 64)
			if err != nil || math.IsNaN(v) {
				t.Fatalf("OpenSim cannot play %q", cell)
			}
			m[names[i]] = append(m[names[i]], v)
		}
	}
	return m
}

func forOpenSim(t *testing.T, model string, args ...string) (m motion, stderr string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.mot")
	_, stderr = call(t, 0, append([]string{"angles", "-o", path, "--opensim", model}, args...)...)
	return readMotion(t, path), stderr
}

// shared returns a column of two motions at the times that both have.
func (m motion) shared(other motion, column string) (own, others []float64) {
	for i, time := range m["time"] {
		if k := slices.IndexFunc(other["time"], func(v float64) bool { return math.Abs(v-time) < 0.001 }); k >= 0 {
			own, others = append(own, m[column][i]), append(others, other[column][k])
		}
	}
	return own, others
}

// openSimLaboratories are the trials that come with OpenSim's own inverse kinematics.
var openSimLaboratories = []struct{ name, model string }{{"gait2392", "gait2392"}, {"opencap", "rajagopal"}, {"dorn-run", "rajagopal"}}

// agreement is what each trial must reach in a coordinate: the correlation, and
// the mean difference in degrees or metres. Each laboratory set its own neutral
// tilt, so hip flexion's difference is taken less the tilt's. OpenSim's knee is a
// hinge and its foot cannot turn, which moves their rotation into the hip; so
// list and hip rotation, at −1, are correlated over all trials only.
var agreement = map[string]struct{ r, offset float64 }{
	"hip_flexion": {0.98, 6}, "knee_angle": {0.98, 8}, "knee_angle_beta": {0.98, 0.14}, "ankle_angle": {0.85, 4},
	"pelvis_tx": {0.98, 0.03}, "pelvis_ty": {0.98, 0.03}, "pelvis_tz": {0.85, 0.03},
	"pelvis_tilt": {0.5, 12}, "pelvis_rotation": {0.5, 5},
	"pelvis_list": {-1, 5}, "hip_adduction": {0.5, 8}, "hip_rotation": {-1, 10},
}

func TestOpenSimCoordinatesFollowItsOwnInverseKinematics(t *testing.T) {
	span := func(v []float64) float64 { return slices.Max(v) - slices.Min(v) }
	ownSwings, theirSwings := motion{}, motion{}
	for _, lab := range openSimLaboratories {
		in := func(name string) string { return recordings.Path(t, "laboratories/"+lab.name+"/"+name) }
		got, _ := forOpenSim(t, lab.model, in("walk.trc"), "--static", in("static.trc"))
		want := readMotion(t, in("opensim.mot"))
		ourTilt, theirTilt := got.shared(want, "pelvis_tilt")
		explained := map[string]float64{"hip_flexion": stat.Mean(theirTilt, nil) - stat.Mean(ourTilt, nil)}
		for _, column := range slices.Sorted(maps.Keys(got)) {
			if column == "time" {
				continue
			} else if want[column] == nil {
				t.Fatalf("%s has no coordinate %s", lab.model, column)
			}
			kind := regexp.MustCompile(`_[lr](_|$)`).ReplaceAllString(column, "$1")
			ours, theirs := got.shared(want, column)
			r, own, their, ratio := stat.Correlation(ours, theirs, nil), stat.Mean(ours, nil), stat.Mean(theirs, nil), span(ours)/span(theirs)
			t.Logf("%-9s %-18s r %6.3f, offset %7.3f, range %.2f against OpenSim's %.2f", lab.name, column, r, own-their, span(ours), span(theirs))
			if sagittal := kind == "hip_flexion" || kind == "knee_angle" || kind == "ankle_angle"; sagittal && !(math.Abs(span(ours)-span(theirs)) <= 5) {
				t.Errorf("%s: the range of %s is more than 5° from OpenSim's", lab.name, column)
			}
			if limit := agreement[kind]; !(r >= limit.r && math.Abs(own-their-explained[kind]) <= limit.offset && ratio > 0.5 && ratio < 1.5) {
				t.Errorf("%s: %s is beyond %v", lab.name, column, limit)
			}
			for i := range ours {
				ownSwings[kind], theirSwings[kind] = append(ownSwings[kind], ours[i]-own), append(theirSwings[kind], theirs[i]-their)
			}
		}
	}
	for kind := range agreement {
		r := stat.Correlation(ownSwings[kind], theirSwings[kind], nil)
		if t.Logf("%s over all trials: r %.3f", kind, r); !(r > 0.3) {
			t.Errorf("%s has the wrong sign", kind)
		}
	}
}

// The thigh's own markers and OpenSim disagree on left hip rotation in both walks.
// They agree once OpenSim's hinges are allowed for, so no sign is wrong.
func TestOpenSimsHipRotationHoldsWhatItsHingesCannotTurn(t *testing.T) {
	in := func(name string) string { return recordings.Path(t, "laboratories/"+name) }
	hinged, _ := forOpenSim(t, "rajagopal", in("opencap/walk.trc"), "--static", in("opencap/static.trc"), "--estimator", "go-shs")
	ours, theirs := hinged.shared(readMotion(t, in("opencap/opensim.mot")), "hip_rotation_l")
	withHinge := stat.Correlation(ours, theirs, nil)

	table, leg := sheetOf(t, "angles", in("gait2392/walk.trc"), "--static", in("gait2392/static.trc")), motion{}
	for row := range len(table) - 1 {
		leg["time"] = append(leg["time"], table.number(row, "time"))
		turn := table.number(row, "l_hip_rotation") + table.number(row, "l_knee_rotation") + table.number(row, "l_foot_rotation")
		leg["hip_rotation_l"] = append(leg["hip_rotation_l"], turn)
	}
	ours, theirs = leg.shared(readMotion(t, in("gait2392/opensim.mot")), "hip_rotation_l")
	wholeLeg := stat.Correlation(ours, theirs, nil)
	if t.Logf("r %.2f with a hinged knee, %.2f for the whole leg", withHinge, wholeLeg); !(min(withHinge, wholeLeg) > 0.7) {
		t.Fail()
	}
}

func TestOpenSimFileIsTheSameInAnyDirection(t *testing.T) {
	walk, _ := demoFiles(t)
	want, _ := forOpenSim(t, "rajagopal", markerTable(t, walk, sameLabel, unmoved))
	for name, move := range map[string]func([3]float64) [3]float64{
		"Y up":     yUp,
		"along -X": func(p [3]float64) [3]float64 { return [3]float64{-p[0], -p[1], p[2]} },
		"along Y":  func(p [3]float64) [3]float64 { return [3]float64{-p[1], p[0], p[2]} },
	} {
		got, stderr := forOpenSim(t, "rajagopal", markerTable(t, walk, sameLabel, move))
		for column := range want {
			if !slices.EqualFunc(got[column], want[column], func(a, b float64) bool { return math.Abs(a-b) < 1e-3 }) {
				t.Errorf("%s: %s differs", name, column)
			}
		}
		if strings.Contains(stderr, "turned by") == (name == "Y up") {
			t.Errorf("%s: %s", name, stderr)
		}
	}
	x, y := want["pelvis_tx"], want["pelvis_ty"]
	if x[len(x)-1]-x[0] < 1 || slices.Min(y) < 0.7 || slices.Max(y) > 1.1 || want["subtalar_angle_r"] != nil {
		t.Errorf("the pelvis goes from %g to %g m at a height of %g m", x[0], x[len(x)-1], y[0])
	}
}

func TestOpenSimFileHasNoGaps(t *testing.T) {
	walk, _ := demoFiles(t)
	table := sheetOf(t, "convert", walk, "-")
	var lines []string
	for i, row := range table {
		if i > 20 && i <= 40 {
			clear(row[2:])
		}
		lines = append(lines, strings.Join(row, ","))
	}
	text := strings.ReplaceAll(strings.Join(lines, "\n"), "RTOE", "other")
	got, stderr := forOpenSim(t, "gait2392", writeText(t, filepath.Join(t.TempDir(), "a.csv"), text), "--source", "markers")
	if len(got["time"]) != len(table)-1-20 || got["ankle_angle_r"] != nil ||
		!strings.Contains(stderr, "across gaps") || !strings.Contains(stderr, "does not give ankle_angle_r") {
		t.Errorf("%d rows of %d: %s", len(got["time"]), len(table)-1, stderr)
	}
}

func TestOpenSimUsage(t *testing.T) {
	call(t, 2, "angles", "absent.c3d", "--opensim", "gait2392")
	call(t, 2, "angles", "absent.c3d", "--opensim", "gait2392", "-o", "a.csv")
	call(t, 2, "angles", "absent.c3d", "--opensim", "arm26", "-o", "a.mot")
}

func TestQualisysWithZDownNeedsNoWord(t *testing.T) {
	if _, stderr := call(t, 0, "convert", recordings.Path(t, "qualisys-tsv/stand_3D.tsv"), "-"); stderr != "" {
		t.Error(stderr)
	}
}
