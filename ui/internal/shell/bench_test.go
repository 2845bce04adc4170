package shell

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"
	"weak"

	"solidgait/core/analysis"
	"solidgait/core/trial"
)

func heap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / 1e6
}

// churn opens trials one after another while playing, switches between the last
// two and between the tabs, and closes the older. It calls after for each.
func churn(u *user, count int, after func(opened int)) {
	walk, now := walkFile(u.tb), time.Now()
	for i := range count {
		path := filepath.Join(filepath.Dir(walk), fmt.Sprintf("walk%03d.c3d", i))
		if err := os.Link(walk, path); err != nil {
			u.tb.Fatal(err)
		}
		u.start(path)
		u.keys(fmt.Sprint("Ctrl+", i%4+1), "Prior")
		for range 5 {
			now = now.Add(time.Second / 60)
			u.Session.Player.Tick(now)
		}
		if len(u.Session.Documents()) > 1 {
			u.keys("Ctrl+W")
		}
		if !u.Session.Player.Playing() || len(u.Session.Documents()) != 1 {
			u.tb.Fatalf("after trial %d, playing is %v with %d open", i, u.Session.Player.Playing(), len(u.Session.Documents()))
		}
		after(i + 1)
	}
}

func TestClosedTrialsAreLetGo(t *testing.T) {
	u := newUser(t)
	var trials []weak.Pointer[trial.Trial]
	churn(u, 5, func(opened int) {
		trials = append(trials, weak.Make(u.Session.Trial()))
		if opened == 2 {
			u.keys("Ctrl+E", "Ctrl+T", "Ctrl+I", "Escape")
		}
	})
	u.keys("Ctrl+W")
	runtime.GC()
	for i, p := range trials {
		if p.Value() != nil {
			t.Errorf("trial %d is still in memory", i)
		}
	}
}

// BenchmarkChurn reports the live heap after 20, 100 and 200 trials.
func BenchmarkChurn(b *testing.B) {
	for b.Loop() {
		live := map[int]float64{}
		churn(newUser(b), 200, func(opened int) {
			if opened == 20 || opened%100 == 0 {
				live[opened] = heap()
				b.ReportMetric(live[opened], fmt.Sprint("MB-after-", opened))
			}
		})
		b.ReportMetric(live[200]/live[20], "growth")
	}
}

// BenchmarkOpen runs from asking for a walk to its nine plots on show.
func BenchmarkOpen(b *testing.B) {
	u, walk := newUser(b), walkFile(b)
	for b.Loop() {
		u.start(walk)
		b.StopTimer()
		u.keys("Ctrl+W")
		b.StartTimer()
	}
}

// BenchmarkScrub moves the cursor through a walk, and through one of ten minutes.
func BenchmarkScrub(b *testing.B) {
	for _, repeats := range []int{1, 100} {
		long := simulation().Trial.Clone()
		long.Frames, long.Outputs, long.Events = long.Frames*repeats, nil, nil
		for i, m := range long.Markers {
			long.Markers[i].Pos = slices.Repeat(m.Pos, repeats)
		}
		u := newUser(b)
		u.Start([]string{save(b, b.TempDir(), "long.c3d", long)}, analysis.OpenOptions{})
		u.settle()
		b.Run(fmt.Sprint(long.Frames, "-frames"), func(b *testing.B) {
			for b.Loop() {
				u.Session.Player.Scrub((u.Session.Player.Frame() + 37*repeats) % long.Frames)
			}
		})
		b.Run(fmt.Sprint(long.Frames, "-frames-zoom"), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				u.Session.Player.SetView(0, long.Frames/(1+i%2))
			}
		})
	}
}
