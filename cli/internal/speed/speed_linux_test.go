package speed

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"syscall"
	"testing"
	"time"

	"solidgait/core/format"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/series"
	"solidgait/internal/trialtest"
)

var (
	released = flag.String("released", "", "the program of release 1.0.0")
	present  = flag.String("present", "", "the program to set against it")
)

var usualWalks = []string{"btk/pig/PiG_Motion-FlatFoot-Full.c3d", "biomechzoo/HC002D/Straight/HC002D06.c3d"}

// cost is that of one run, in the order of units.
type cost [3]float64

var units = [len(cost{})]string{"ms", "cpu-ms", "peak-MB"}

func must(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func measure(b *testing.B, program string, args []string) cost {
	// Linux counts this process's peak into its child's, unless it is reset.
	debug.FreeOSMemory()
	must(b, os.WriteFile("/proc/self/clear_refs", []byte("5"), 0))
	cmd, start := exec.CommandContext(b.Context(), program, args...), time.Now()
	if err := cmd.Run(); err != nil {
		b.Fatalf("%s: %v", cmd, err)
	}
	wall, state := time.Since(start), cmd.ProcessState
	usage, _ := state.SysUsage().(*syscall.Rusage)
	return cost{1e3 * wall.Seconds(), 1e3 * (state.UserTime() + state.SystemTime()).Seconds(), float64(usage.Maxrss) * 1024 / 1e6}
}

// compare runs the two programs in turn, and reports the present one's medians
// and their shares of the release's.
func compare(b *testing.B, runs int, args func() []string) {
	var costs [2][]cost
	for range runs * b.N {
		for i, program := range []string{*released, *present} {
			costs[i] = append(costs[i], measure(b, program, args()))
		}
	}
	b.ReportMetric(0, "ns/op")
	for k, unit := range units {
		median := func(of []cost) float64 {
			return series.QuantileOf(len(of), 0.5, func(i int) float64 { return of[i][k] })
		}
		b.ReportMetric(median(costs[1]), unit)
		b.ReportMetric(median(costs[1])/median(costs[0]), unit+"/1.0.0")
	}
}

func command(args ...string) func() []string { return func() []string { return slices.Clone(args) } }

// longWalk repeats a hundred strides on a treadmill, with Plug-in Gait's 16 markers.
func longWalk(b *testing.B, frames int) *trial.Trial {
	const strideFrames = 108
	short := trialtest.Simulate(b, study.WalkOptions{Frames: 100 * strideFrames, Treadmill: true, Noise: 0.3}).Trial
	long := short.Clone()
	long.Frames, long.Markers, long.Outputs, long.Events = frames, nil, nil, nil
	for _, side := range trial.Sides {
		for _, site := range []string{"ASI", "PSI", "THI", "KNE", "TIB", "ANK", "HEE", "TOE"} {
			m := short.Marker(side.Letter() + site)
			long.Markers = append(long.Markers, trial.Marker{Label: m.Label, Pos: slices.Repeat(m.Pos, frames/short.Frames+1)[:frames]})
		}
	}
	return long
}

func BenchmarkAgainstRelease(b *testing.B) {
	if *released == "" || *present == "" {
		b.Skip("make speed gives it the two programs")
	}
	b.Run("start", func(b *testing.B) { compare(b, 21, command("--version")) })
	for _, walk := range usualWalks {
		b.Run("angles-"+filepath.Base(walk), func(b *testing.B) { compare(b, 21, command("angles", recordings.Path(b, walk))) })
	}
	b.Run("batch-of-40", func(b *testing.B) {
		folder := b.TempDir()
		for i := range 40 {
			data, err := os.ReadFile(recordings.Path(b, usualWalks[i%len(usualWalks)]))
			must(b, err)
			must(b, os.WriteFile(filepath.Join(folder, fmt.Sprintf("walk%d.c3d", i)), data, 0o600))
		}
		syscall.Sync()
		compare(b, 3, func() []string { return []string{"batch", folder, "-o", b.TempDir()} })
	})
	b.Run("angles-300000-frames", func(b *testing.B) {
		path := filepath.Join(b.TempDir(), "long.c3d")
		must(b, format.Save(path, longWalk(b, 300000), format.SaveOptions{}))
		compare(b, 1, command("angles", path))
	})
}
