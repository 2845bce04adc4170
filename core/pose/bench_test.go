package pose

import (
	"fmt"
	"testing"
	"time"

	"solidgait/core/model"
)

// reportScaling times work on 6,000 and on 60,000 frames of n noisy markers.
func reportScaling(b *testing.B, n int, work func(*model.Rig)) {
	shape := limbShape(seeded(1), n)
	var rigs [2]*model.Rig
	for i, frames := range []int{6000, 60000} {
		rigs[i] = rigOf(shape, carry(seeded(1), shape, tumble(frames), 2))
	}
	best := [2]time.Duration{time.Hour, time.Hour}
	for b.Loop() {
		for i, rig := range rigs {
			start := time.Now()
			work(rig)
			best[i] = min(best[i], time.Since(start))
		}
	}
	b.ReportMetric(float64(best[1].Nanoseconds())/60000, "ns/frame")
	b.ReportMetric(float64(best[1])/float64(best[0]), "x/10x-frames")
}

func BenchmarkEstimate(b *testing.B) {
	for _, e := range PerSegment()[1:] {
		b.Run(e.Name(), func(b *testing.B) {
			reportScaling(b, 7, func(rig *model.Rig) { estimate(b, e, rig) })
		})
	}
}

func BenchmarkSolidify(b *testing.B) {
	for _, n := range []int{3, 7, 35} {
		b.Run(fmt.Sprint(n, "-markers"), func(b *testing.B) {
			reportScaling(b, n, func(rig *model.Rig) {
				solidify(b, (&cluster{Segment: rig.Segments[0]}).trajectories(), SolidOptions{})
			})
		})
	}
}
