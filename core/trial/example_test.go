package trial_test

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// Indices count from 0, whatever number the file gives its first frame.
func ExampleMarker_Gaps() {
	walk := &trial.Trial{
		Rate: 100, Frames: 4, FirstFrame: 201, Start: 2,
		Markers: []trial.Marker{{Label: "LHEE", Pos: []r3.Vec{{Z: 40}, geom.Gap(), geom.Gap(), {X: 30, Z: 42}}}},
	}
	for _, gap := range walk.Marker("lhee").Gaps() {
		fmt.Printf("%d frames from frame %d, at %.2f s\n", gap.Len(), walk.FirstFrame+gap.First, walk.Time(gap.First))
	}
	// Output: 2 frames from frame 202, at 2.01 s
}
