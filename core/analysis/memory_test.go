package analysis

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"solidgait/core/format"
	"solidgait/core/study"
	"solidgait/internal/memory"
)

func longWalkFile(t *testing.T, name string, frames int) string {
	t.Helper()
	sim, err := study.Walk(study.WalkOptions{Frames: frames, Treadmill: true, Noise: 0.3})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), name)
	if err := format.Save(path, sim.Trial, format.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	return path
}

func heapInUse() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// An estimate must cover what the work keeps, and not be so far above it that
// a trial which fits is refused.
func TestMemoryEstimatesHold(t *testing.T) {
	holds := func(what string, estimate int64, work func() (any, error)) {
		before := heapInUse()
		made, err := work()
		if kept := heapInUse() - before; err != nil || estimate < kept || estimate > kept*3/2 {
			t.Errorf("%s keeps %d bytes and is estimated at %d: %v", what, kept, estimate, err)
		}
		runtime.KeepAlive(made)
	}
	path := longWalkFile(t, "long.c3d", 3000)
	var rec *Recording
	holds("reading", format.Footprint(path), func() (made any, err error) {
		rec, err = Open(path, OpenOptions{})
		return rec, err
	})
	filtered, global := rec.Review, rec.Review
	filtered.Cutoff, global.Estimator = 6, "go-sss"
	for name, review := range map[string]Review{"direct": rec.Review, "filtered": filtered, "global": global} {
		holds(name, review.runBytes(rec.Trial, true), func() (any, error) { return rec.Run(t.Context(), review) })
	}
	holds("without deformation", rec.Review.runBytes(rec.Trial, false), func() (any, error) { return rec.RunWithoutDeformation(t.Context(), rec.Review) })
	runtime.KeepAlive(rec)
}

func TestTrialTooLargeForMemoryFailsByName(t *testing.T) {
	path := longWalkFile(t, "long.c3d", 9000)
	rec, err := Open(path, OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	res, err := rec.Run(t.Context(), rec.Review)
	if err != nil {
		t.Fatal(err)
	}
	defer memory.Pretend(1e6)()
	_, reading := Open(path, OpenOptions{})
	_, running := rec.Run(t.Context(), rec.Review)
	_, solving := res.SolveEach(t.Context(), []string{"svd", "go-sss"}, nil)
	for _, err := range []error{reading, running, solving} {
		if !memory.IsShort(err) || !strings.Contains(err.Error(), "long.c3d") {
			t.Errorf("got %v", err)
		}
	}
}

func TestLeftoverOfAKilledRunIsNoTrial(t *testing.T) {
	path := longWalkFile(t, "walk.trc", 50)
	leftover := filepath.Join(filepath.Dir(path), ".solidgait-ABCDEFGHIJKL.tmp")
	if err := os.Link(path, leftover); err != nil {
		t.Fatal(err)
	}
	if files, _ := FindTrials([]string{filepath.Dir(path)}); slices.Contains(files, leftover) {
		t.Error("it is found in its folder")
	}
	if _, err := Open(leftover, OpenOptions{}); err == nil {
		t.Error("it opens")
	}
}
