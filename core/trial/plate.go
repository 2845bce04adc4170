package trial

import "gonum.org/v1/gonum/spatial/r3"

// Plate is what a file says of one force plate. It may be incomplete.
type Plate struct {
	Type    int       // as in the C3D User Guide
	Corners [4]r3.Vec // mm, Z up, in the file's order
	Origin  r3.Vec    // mm, in the plate's own axes and with the file's signs
	// Channels are indices into Analog.Channels; a file may name some that it lacks.
	Channels []int
	// Matrix turns the channels of types 4 and 5 into six, column by column.
	Matrix []float64
	// Length is the size in mm of the length within its moments and centres of pressure.
	Length float64
}
