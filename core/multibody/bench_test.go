package multibody_test

import (
	"testing"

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
