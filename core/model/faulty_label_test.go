package model_test

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
)

func TestALongSwapIsNoReasonToDoubtALabel(t *testing.T) {
	sim := simulate(t, study.WalkOptions{Frames: 300})
	other := map[string]string{"LF02": "RF02", "RF02": "LF02"}
	swapped := moved(sim.Trial, func(label string, f int, p r3.Vec) r3.Vec {
		if twin, ok := other[label]; ok && f >= 100 && f < 225 {
			return sim.Trial.Marker(twin).Pos[f]
		}
		return p
	})
	rig := build(t, swapped, model.Options{}).Rig
	if thigh := rig.Segments[rig.Find(model.Thigh, trial.Left)]; !thigh.Tracks("LF02") {
		t.Error("LF02 does not track the thigh, so its swap can be neither found nor repaired")
	}
}
