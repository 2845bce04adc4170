package format

import (
	"solidgait/core/format/internal/c3d"
	"solidgait/core/trial"
)

// Plates returns the force plates that a trial's parameters describe.
func Plates(t *trial.Trial) []trial.Plate { return c3d.Plates(t) }
