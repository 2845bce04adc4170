package multibody_test

import (
	"testing"
	"time"

	"solidgait/core/multibody"
	"solidgait/core/trial"
)

// BenchmarkLeg times the pelvis and one leg, with skin movement and noise. Its
// allocations are for a thousand frames. crosscheck/slsqp.py compares with SLSQP.
func BenchmarkLeg(b *testing.B) {
	for _, set := range multibody.Sets() {
		b.Run(set.String(), func(b *testing.B) {
			e := multibody.Estimator{Set: set}
			rig := disturb(walk{joints: e, frames: 1000, sides: []trial.Side{trial.Right}}.rig(b), 6)
			b.ReportAllocs()
			for b.Loop() {
				estimate(b, e, rig)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rig.Frames), "ns/frame")
		})
	}
}

// BenchmarkScaling reports what 60,000 frames of both legs cost against 6,000.
func BenchmarkScaling(b *testing.B) {
	e := multibody.Estimator{Set: multibody.PPS}
	short, long := disturb(walk{joints: e, frames: 6000}.rig(b), 6), disturb(walk{joints: e, frames: 60000}.rig(b), 6)
	var shortTime, longTime time.Duration
	for b.Loop() {
		start := time.Now()
		estimate(b, e, short)
		middle := time.Now()
		estimate(b, e, long)
		shortTime, longTime = shortTime+middle.Sub(start), longTime+time.Since(middle)
	}
	b.ReportMetric(float64(longTime)/float64(shortTime), "x-time/10x-frames")
}
