package cli_test

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"solidgait/cli"
	"solidgait/core/format"
	"solidgait/core/study"
	"solidgait/internal/memory"
)

func TestInterruptedCommandsKeepTheEarlierFile(t *testing.T) {
	walk, _ := demoFiles(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct{ line, file string }{
		{"convert WALK OUT --force", "a.c3d"}, {"convert WALK OUT --force", "a.trc"}, {"convert WALK -", "a.csv"},
		{"solidify WALK -o OUT --force", "a.c3d"}, {"angles WALK -o OUT --force", "a.csv"},
		{"demo -o FOLDER --force", "demo-walk.c3d"}, {"study cheze -o FOLDER --force", "tables.csv"},
		{"snapshot WALK -o OUT --force", "a.png"}, {"norms WALK -o OUT --force", "a.csv"}, {"report WALK -o OUT --force", "a.pdf"},
	} {
		folder := t.TempDir()
		out := writeText(t, filepath.Join(folder, c.file), "earlier")
		args := strings.Fields(c.line)
		for i, arg := range args {
			args[i] = strings.NewReplacer("WALK", walk, "OUT", out, "FOLDER", folder).Replace(arg)
		}
		var stderr bytes.Buffer
		status := cli.Run(ctx, args, io.Discard, &stderr, nil)
		left, _ := os.ReadDir(folder)
		if status != 1 || !strings.Contains(stderr.String(), "interrupted") || len(left) != 1 || readText(t, out) != "earlier" {
			t.Errorf("%s to %s: status %d, %d files: %s", c.line, c.file, status, len(left), &stderr)
		}
	}
}

func TestBatchGoesOnPastATrialTooLargeForMemory(t *testing.T) {
	walk, _ := demoFiles(t)
	folder, out := filepath.Dir(walk), t.TempDir()
	sim, err := study.Walk(study.WalkOptions{Frames: 5000, Treadmill: true})
	if err != nil {
		t.Fatal(err)
	}
	if err := format.Save(filepath.Join(folder, "a-long.c3d"), sim.Trial, format.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	for _, room := range []int64{9e6, 14e6} { // too little to read it, and to analyse it
		restore := memory.Pretend(room)
		_, stderr := call(t, 1, "batch", folder, "-o", out, "--pair-statics", "--jobs", "2")
		restore()
		rows := parseSheet(t, readText(t, filepath.Join(out, "summary.csv")))
		if len(rows) != 4 || rows[1][1] != "failed" || !strings.Contains(rows[1][2], "a-long.c3d") ||
			!strings.Contains(rows[1][2], "of memory") || !strings.Contains(stderr, "2 done, 1 failed") {
			t.Errorf("with %d bytes: %s", room, stderr)
		}
	}
	defer memory.Pretend(25e6)()
	call(t, 0, "batch", folder, "-o", out, "--pair-statics", "--jobs", "2")
}

func TestListThatNamesNoTrialIsAnError(t *testing.T) {
	list, out := writeText(t, filepath.Join(t.TempDir(), "list.txt"), "\n  \r\n"), filepath.Join(t.TempDir(), "out")
	if _, stderr := call(t, 1, "batch", "--list", list, "-o", out); !strings.Contains(stderr, "list.txt names no trial") {
		t.Errorf("got %s", stderr)
	}
}
