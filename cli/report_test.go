package cli_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"solidgait/cli"
	"solidgait/core/format"
	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
)

// visit writes a simulated walk and its static trial into a folder "clinic".
func visit(t *testing.T) (folder string, sim *study.Simulation) {
	t.Helper()
	sim, err := study.Walk(study.WalkOptions{Frames: 300})
	folder = filepath.Join(t.TempDir(), "clinic")
	if err == nil {
		err = os.Mkdir(folder, 0o777)
	}
	for name, tr := range map[string]*trial.Trial{"walk.c3d": sim.Trial, "static.c3d": sim.Static} {
		if err == nil {
			err = format.Save(filepath.Join(folder, name), tr, format.SaveOptions{})
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return folder, sim
}

// exits runs a command and checks its status and a phrase on standard error.
func exits(t *testing.T, status int, phrase string, args ...string) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if got := cli.Run(t.Context(), args, &stdout, &stderr, nil); got != status || !strings.Contains(stderr.String(), phrase) {
		t.Errorf("%q: status %d and %q, want %d and %q", args, got, stderr.String(), status, phrase)
	}
}

func TestReportOfAFolder(t *testing.T) {
	folder, _ := visit(t)
	pdf := filepath.Join(folder, "visit.pdf")
	exits(t, 0, "walk.c3d: It is calibrated by static.c3d", "report", folder, "--pair-statics", "-o", pdf)
	if file, err := os.ReadFile(pdf); err != nil || !bytes.HasPrefix(file, []byte("%PDF")) {
		t.Errorf("no PDF: %v", err)
	}
	exits(t, 1, "--force", "report", folder, "-o", pdf)
}

func TestReportRefusesWithoutWriting(t *testing.T) {
	folder, _ := visit(t)
	pdf, walk := filepath.Join(folder, "x.pdf"), filepath.Join(folder, "walk.c3d")
	exits(t, 2, "FILE", "report", "-o", pdf)
	exits(t, 2, "output", "report", walk)
	exits(t, 2, "must end in .pdf", "report", walk, "-o", walk, "--force")
	exits(t, 2, "--speed needs --bands", "report", walk, "-o", pdf, "--speed", "fast")
	exits(t, 1, "absent.gcd", "report", walk, "-o", pdf, "--bands", "absent.gcd")
	exits(t, 1, "absent.c3d", "report", walk, "absent.c3d", "-o", pdf)
	exits(t, 1, "holds no trials", "report", t.TempDir(), "-o", pdf)
	if _, err := os.Stat(pdf); err == nil {
		t.Error("a failed report left a file")
	}
}

func TestNormsGiveTheSimulatedTruth(t *testing.T) {
	folder, sim := visit(t)
	csv := filepath.Join(t.TempDir(), "bands.csv")
	exits(t, 0, "static.c3d: The subject stands still", "norms", folder, "-o", csv)
	bands, err := gait.ReadBands(csv, "")
	if err != nil {
		t.Fatal(err)
	}
	peak := 0.0
	for _, v := range sim.Truth.Angles.Of(trial.Left, model.KneeFlexion) {
		peak = max(peak, v)
	}
	got := 0.0
	for _, v := range bands.Angles[model.KneeFlexion].Mean {
		got = max(got, v)
	}
	if math.Abs(got-peak) > 0.2*geom.Degree || !bands.Simulated || !strings.HasPrefix(bands.Source, "clinic, estimator direct") {
		t.Errorf("knee peaks at %v, want %v; simulated %v; source %q", got, peak, bands.Simulated, bands.Source)
	}
	exits(t, 1, "inputs are never replaced", "norms", folder, "-o", filepath.Join(folder, "static.c3d"), "--force")

	recorded := recordings.Path(t, "biomechzoo/HC002D/Straight/HC002D06.c3d")
	exits(t, 0, "not shown against this real trial", "report", recorded, "--bands", csv, "-o", "-")
	exits(t, 1, "simulated and real trials cannot share", "norms", folder, recorded)
}

func TestNormsCarryOnPastABadFile(t *testing.T) {
	folder, _ := visit(t)
	if err := os.WriteFile(filepath.Join(folder, "cut.c3d"), []byte("cut"), 0o600); err != nil {
		t.Fatal(err)
	}
	csv := filepath.Join(t.TempDir(), "bands.csv")
	exits(t, 1, "cut.c3d", "norms", folder, "-o", csv)
	if _, err := gait.ReadBands(csv, ""); err != nil {
		t.Error(err)
	}
	exits(t, 1, "at least 2 cycles", "norms", filepath.Join(folder, "static.c3d"))
}
