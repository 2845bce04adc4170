package cli_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"solidgait/cli"
	"solidgait/core/format"
	"solidgait/core/study"
	"solidgait/internal/recordings"
)

// archive makes folders that each hold a different walk.c3d.
func archive(t *testing.T, n int) (root string, walks []string) {
	t.Helper()
	root = t.TempDir()
	for i := range n {
		sim, err := study.Walk(study.WalkOptions{Frames: 40 + i})
		path := filepath.Join(root, fmt.Sprint("subject", i), "walk.c3d")
		if err != nil || os.Mkdir(filepath.Dir(path), 0o777) != nil || format.Save(path, sim.Trial, format.SaveOptions{}) != nil {
			t.Fatal("cannot make the archive", err)
		}
		walks = append(walks, path)
	}
	return root, walks
}

func summaryOf(t *testing.T, folder string) sheet {
	return parseSheet(t, readText(t, filepath.Join(folder, "summary.csv")))
}

func TestBatchCarriesOnPastABadFileAndKeepsNamesakesApart(t *testing.T) {
	root, walks := archive(t, 3)
	writeText(t, filepath.Join(root, "bad.c3d"), "no")
	out := filepath.Join(root, "results") // inside the archive, where a second run meets it
	for range 2 {
		call(t, 1, "batch", root, "-o", out)
	}
	summary := summaryOf(t, out)
	if len(summary) != 5 || strings.Join(summary[0][:3], ",") != "file,status,message" ||
		summary.cell(0, "status") != "failed" || !strings.Contains(summary.cell(0, "message"), "bad.c3d") {
		t.Fatalf("summary: %v", summary)
	}
	for i, walk := range walks {
		want, _ := call(t, 0, "angles", walk)
		if summary.cell(i+1, "status") != "ok" || readText(t, filepath.Join(out, summary.cell(i+1, "angles"))) != want {
			t.Errorf("%s: %v", walk, summary[i+2])
		}
	}
}

// interrupter cancels a run at its first line of progress.
type interrupter struct{ cancel func() }

func (i interrupter) Write(p []byte) (int, error) { i.cancel(); return len(p), nil }

func TestBatchResumesAndNeverMixesSettings(t *testing.T) {
	root, walks := archive(t, 5)
	out := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	if status := cli.Run(ctx, []string{"batch", root, "-o", out, "-j", "1"}, io.Discard, interrupter{cancel}, nil); status != 1 || len(summaryOf(t, out)) != 2 {
		t.Fatalf("interrupted: status %d, summary %v", status, summaryOf(t, out))
	}
	if _, errs := call(t, 0, "batch", root, "-o", out); strings.Count(errs, "done earlier") != 1 || len(summaryOf(t, out)) != 6 {
		t.Fatalf("resumed: %s", errs)
	}
	writeText(t, walks[0], readText(t, walks[4]))
	if _, errs := call(t, 0, "batch", root, "-o", out); strings.Count(errs, "done earlier") != 4 || summaryOf(t, out).cell(0, "frames") != "44" {
		t.Errorf("a changed trial was not done again: %s", errs)
	}
	if _, errs := call(t, 1, "batch", root, "-o", out, "--estimator", "svd"); !strings.Contains(errs, "--force") || summaryOf(t, out).cell(0, "estimator") != "direct" {
		t.Errorf("other settings: %s", errs)
	}
	call(t, 0, "batch", root, "-o", out, "--estimator", "svd", "--force")
	if got := summaryOf(t, out).cell(4, "estimator"); got != "svd" {
		t.Errorf("forced: %s", got)
	}
}

func TestBatchRunsShareAFolder(t *testing.T) {
	root, walks := archive(t, 8)
	out := filepath.Join(t.TempDir(), "new")
	var runs sync.WaitGroup
	for part := range 4 {
		list := writeText(t, filepath.Join(root, fmt.Sprint(part, ".txt")), "\ufeff"+strings.Join(walks[2*part:2*part+2], "\r\n"))
		runs.Go(func() {
			var errs bytes.Buffer
			if cli.Run(t.Context(), []string{"batch", "--list", list, "-o", out}, io.Discard, &errs, nil) != 0 {
				t.Error(errs.String())
			}
		})
	}
	runs.Wait()
	if got := len(summaryOf(t, out)) - 1; got != 8 {
		t.Errorf("the summary has %d of 8 trials", got)
	}
}

func TestBatchPairsStaticTrialsFromNeighbouringFolders(t *testing.T) {
	out := t.TempDir()
	call(t, 0, "batch", recordings.Path(t, "biomechzoo/HC002D/Turn"), recordings.Path(t, "c3dio/clusters/Walking_Hybrid_1_1.c3d"), "-o", out, "--pair-statics")
	for i, want := range []string{"HC002D02.c3d", "Standing_Hybrid_1.c3d"} {
		if got := filepath.Base(summaryOf(t, out).cell(i, "static")); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
