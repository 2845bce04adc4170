package analysis

import (
	"math"
	"slices"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// sameCalibration is the change within which a static trial reproduces a stored
// calibration. The right static trials of the reference walks come within 0.004°.
const sameCalibration = 0.01 * geom.Degree

// storedCalibration is what a laboratory's software left in a walk: its virtual
// markers, or its offsets.
type storedCalibration struct {
	walk    *trial.Trial
	options model.Options

	built   bool
	without *model.Model // the walk with no static trial; nil if it needs one
}

// changedBy returns the most that a static trial would move a joint angle or a
// stored offset, or NaN if the walk stores no calibration that the static
// trial has a say in.
func (s *storedCalibration) changedBy(static *trial.Trial) float64 {
	if !s.built {
		s.without, _ = model.Build(s.walk, s.options)
		s.built = true
	}
	if s.without == nil || s.without.Set == nil || s.without.Set.Frames != model.PlugInGait {
		return math.NaN()
	}
	offsets, virtual := storedOffsets(s.without.Subject), s.without.Source == model.VirtualMarkers
	if !virtual && offsets == nil {
		return math.NaN()
	}
	options := s.options
	options.Static = static
	with, err := model.Build(s.walk, options)
	if err != nil {
		return math.Pi
	}
	change, recalibrated := 0.0, false
	for i, v := range with.Subject {
		if v.Measure < model.ThighRotation || v.Origin != model.Calibrated {
			continue
		}
		if slices.Contains(offsets, i) {
			change = max(change, math.Abs(v.Number-s.without.Subject[i].Number))
		}
		recalibrated = recalibrated || virtual || slices.Contains(offsets, i)
	}
	if virtual {
		change, _, _ = Differ(with.Rig.DirectAngles(), s.without.Rig.DirectAngles()).Worst()
	}
	if !recalibrated && change <= sameCalibration {
		return math.NaN()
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
