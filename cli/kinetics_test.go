package cli_test

import (
	"path/filepath"
	"strings"
	"testing"

	"solidgait/core/study"
	"solidgait/internal/trialtest"
)

func TestKineticsTable(t *testing.T) {
	walk, _ := demoFiles(t)
	out, _ := call(t, 0, "kinetics", walk)
	want := "frame,time"
	for _, side := range []string{"l_", "r_"} {
		for _, joint := range []string{"hip", "knee", "ankle"} {
			for _, name := range []string{"_moment_sagittal", "_moment_frontal", "_moment_transverse", "_power"} {
				want += "," + side + joint + name
			}
		}
	}
	if !strings.HasPrefix(out, want+",l_ground_reaction_forward,") || strings.Count(out, "\n") != 601 {
		t.Errorf("%.700s", out)
	}
	bare := saveAt(t, trialtest.Simulate(t, study.WalkOptions{Frames: 200}).Trial, t.TempDir(), "bare.c3d")
	exits(t, 1, "no force plate", "kinetics", bare)
	exits(t, 1, "no force plate", "events", bare, "--from", "plates")

	folder := t.TempDir()
	call(t, 0, "batch", walk, bare, "-o", folder)
	tables, _ := filepath.Glob(filepath.Join(folder, "*.kinetics.csv"))
	if len(tables) != 1 || readText(t, tables[0]) != out || !strings.Contains(readText(t, filepath.Join(folder, "summary.csv")), ",2,2,"+filepath.Base(tables[0])) {
		t.Errorf("batch wrote %q", tables)
	}
	if bands, _ := call(t, 0, "norms", walk); !strings.Contains(bands, ",ankle_power_mean,") {
		t.Error("norms lacks the kinetics")
	}
}

func TestEventsTable(t *testing.T) {
	walk, _ := demoFiles(t)
	for from, origin := range map[string]string{"auto": "stored", "stored": "stored", "plates": "plate", "markers": "detected"} {
		out, _ := call(t, 0, "events", walk, "--from", from)
		if rows := strings.Fields(out); rows[0] != "time,frame,side,kind,origin" || !strings.HasSuffix(rows[1], ",l,strike,"+origin) {
			t.Errorf("%s: %q", from, rows[:2])
		}
	}
	exits(t, 2, "--from must be", "events", walk, "--from", "video")
}
