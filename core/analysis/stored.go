package analysis

import (
	"math"
	"slices"

	"solidgait/core/model"
	"solidgait/core/trial"
)

// storedCalibration is what a laboratory's software left in a walk: its virtual
// markers, or its offsets.
type storedCalibration struct {
	walk    *trial.Trial
	options model.Options

	built   bool
	without *model.Model // the walk with no static trial; nil if it needs one
}

// changedBy returns the most that a static trial would move a joint angle or a
// stored offset, or NaN if the walk stores no calibration.
func (s *storedCalibration) changedBy(static *trial.Trial) float64 {
	if !s.built {
		s.without, _ = model.Build(s.walk, s.options)
		s.built = true
	}
	if s.without == nil || s.without.Set == nil || s.without.Set.Frames != model.PlugInGait {
		return math.NaN()
	}
	offsets := storedOffsets(s.without.Subject)
	if s.without.Source != model.VirtualMarkers && offsets == nil {
		return math.NaN()
	}
	options := s.options
	options.Static = static
	with, err := model.Build(s.walk, options)
	if err != nil {
		return math.Pi
	}
	if s.without.Source == model.VirtualMarkers {
		size, _, _ := Differ(with.Rig.DirectAngles(), s.without.Rig.DirectAngles()).Worst()
		return size
	}
	change := 0.0
	for _, i := range offsets {
		change = max(change, math.Abs(with.Subject[i].Number-s.without.Subject[i].Number))
	}
	return change
}

// storedOffsets returns the indices of the offsets that a laboratory's software
// stored. Zeros count only
// beside the foot's offsets, which show that a static trial was run.
func storedOffsets(values []model.Value) (indices []int) {
	stored := func(v model.Value) bool {
		return v.Measure >= model.ThighRotation && (v.Origin == model.StoredInTrial || v.Origin == model.SubjectFile)
	}
	calibrated := slices.ContainsFunc(values, func(v model.Value) bool { return stored(v) && v.Measure == model.StaticPlantFlex })
	for i, v := range values {
		if stored(v) && (calibrated || v.Number != 0) {
			indices = append(indices, i)
		}
	}
	return indices
}
