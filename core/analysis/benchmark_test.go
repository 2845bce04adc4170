package analysis_test

import (
	"io"
	"math"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"solidgait/core/analysis"
	"solidgait/core/force"
	"solidgait/core/format"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

const usualWalk = "btk/others/FunctionalWalk.c3d"

func reportShare(b *testing.B, budget time.Duration) {
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(budget), "of-budget")
}

// BenchmarkOpenToCurves runs from the file to angles, findings and cycles, against 100 ms.
func BenchmarkOpenToCurves(b *testing.B) {
	path := recordings.Path(b, usualWalk)
	for b.Loop() {
		run(b, open(b, path), analysis.Review{})
	}
	reportShare(b, 100*time.Millisecond)
}

// BenchmarkOpenToAngles runs from the file to the angles' curves, as the angles
// command does, against 15 ms.
func BenchmarkOpenToAngles(b *testing.B) {
	for _, walk := range []string{"btk/pig/PiG_Motion-FlatFoot-Full.c3d", "biomechzoo/HC002D/Straight/HC002D06.c3d"} {
		b.Run(filepath.Base(walk), func(b *testing.B) {
			path := recordings.Path(b, walk)
			for b.Loop() {
				_, err := open(b, path).RunWithoutDeformation(b.Context(), analysis.Review{})
				must(b, err)
			}
			reportShare(b, 15*time.Millisecond)
		})
	}
}

// BenchmarkAllEstimators runs the 16 on every core, against a second.
func BenchmarkAllEstimators(b *testing.B) {
	res := run(b, open(b, recordings.Path(b, usualWalk)), analysis.Review{})
	for b.Loop() {
		_, err := res.SolveEach(b.Context(), analysis.EstimatorNames(), nil)
		must(b, err)
	}
	reportShare(b, time.Second)
}

type stage struct {
	name string
	work func(b *testing.B, res *analysis.Result) error
}

func stages() []stage {
	all := []stage{
		{"read", func(_ *testing.B, r *analysis.Result) error {
			_, err := format.Open(r.Recording.Path, format.Options{})
			return err
		}},
		{"filter", func(_ *testing.B, r *analysis.Result) error { _, err := quality.LowPass(r.Trial, 6); return err }},
		{"model", func(_ *testing.B, r *analysis.Result) error {
			_, err := model.Build(r.Trial, model.Options{Source: model.SkinMarkers})
			return err
		}},
		{"deformation", func(b *testing.B, r *analysis.Result) error {
			_, err := quality.Deform(b.Context(), r.Rig, pose.SolidOptions{})
			return err
		}},
		{"faults", func(_ *testing.B, r *analysis.Result) error { quality.Faults(r.Rig); return nil }},
		{"angles", func(_ *testing.B, r *analysis.Result) error { r.Rig.DirectAngles(); return nil }},
		{"events", func(_ *testing.B, r *analysis.Result) error { gait.Check(r.Rig, 0, r.Events); return nil }},
		{"kinetics", func(_ *testing.B, r *analysis.Result) error {
			contacts, _ := force.Contacts(r.Trial, r.Plates, r.Rig)
			force.Kinetics(force.Movement{Trial: r.Trial, Rig: r.Rig, Poses: r.Solution.Estimate.Poses(), Contacts: contacts, Events: r.Events, Mass: 68})
			return nil
		}},
		{"cycles", func(_ *testing.B, r *analysis.Result) error {
			gait.NewWalk(r.Rig, 0, gait.Detect(r.Rig, 0)).Summarise(r.Solution.Angles)
			return nil
		}},
		{"table", func(_ *testing.B, r *analysis.Result) error { return r.WriteAngles(io.Discard) }},
		{"pipeline", func(b *testing.B, r *analysis.Result) error {
			_, err := r.Recording.Run(b.Context(), r.Review)
			return err
		}},
	}
	for _, e := range analysis.Estimators() {
		all = append(all, stage{e.Name(), func(b *testing.B, r *analysis.Result) error { _, err := e.Estimate(b.Context(), r.Rig); return err }})
	}
	return all
}

// BenchmarkTenTimesTheFrames sets each stage on 60,000 frames of treadmill
// walking against 6,000, by the best of five runs.
func BenchmarkTenTimesTheFrames(b *testing.B) {
	var results [2]*analysis.Result
	for i, frames := range []int{6000, 60000} {
		walk, _ := save(b, b.TempDir(), trialtest.Simulate(b, study.WalkOptions{Frames: frames, Treadmill: true, Plates: true, Noise: 0.5, SoftTissue: 8, Variability: 0.02}))
		results[i] = run(b, open(b, walk), analysis.Review{})
	}
	for _, s := range stages() {
		b.Run(s.name, func(b *testing.B) {
			seconds, bytes := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{}
			for range 5 * b.N {
				for i, res := range results {
					var before, after runtime.MemStats
					runtime.GC()
					runtime.ReadMemStats(&before)
					start := time.Now()
					must(b, s.work(b, res))
					seconds[i] = min(seconds[i], time.Since(start).Seconds())
					runtime.ReadMemStats(&after)
					bytes[i] = float64(after.TotalAlloc - before.TotalAlloc)
				}
			}
			b.ReportMetric(1e9*seconds[1], "ns/op")
			b.ReportMetric(seconds[1]/seconds[0], "x-time")
			b.ReportMetric(bytes[1]/bytes[0], "x-memory")
		})
	}
}
