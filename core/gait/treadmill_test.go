package gait_test

import (
	"math"
	"testing"

	"solidgait/core/gait"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// The simulated stance is 60% of the cycle, and the coordinate method alone makes it 66.7%.
func TestDetectedStanceOverGroundAndOnABelt(t *testing.T) {
	for treadmill, most := range map[bool]float64{false: 1.5, true: 6.7} {
		_, rig := simulated(t, study.WalkOptions{Treadmill: treadmill})
		w := gait.NewWalk(rig, 0, gait.Detect(rig, 0))
		if stance := w.Side(trial.Right)[0].Parameters[gait.Stance]; !(math.Abs(stance-60) <= most) || w.DetectionCaution() == "" {
			t.Errorf("treadmill %t: stance %.1f%%", treadmill, stance)
		}
	}
}
