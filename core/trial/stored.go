package trial

// Parameter is a C3D parameter, or a header field of a text file.
type Parameter struct {
	Group, Name string
	Description string
	Numbers     []float64
	Strings     []string

	// How a C3D file stores it. The zero values let a writer choose.
	GroupDescription string
	Width            int   // bytes per element: 1 or 2 for integers, 4 for floats, −1 for text
	Dimensions       []int // fastest first
	Locked           bool
}

// Residuals are the camera system's account of a point in each frame, in C3D's
// packing: the cameras that saw it in the high byte, and its error in the low.
type Residuals struct {
	Step  float64 // mm per unit of the low byte
	Words []uint16
}

// Analog holds the channels sampled beside the markers.
type Analog struct {
	Rate     float64 // samples per second
	Channels []Channel
}

// Channel is one analog signal.
type Channel struct {
	Label, Unit string
	Samples     []float32 // in Unit: offset and scales are applied
}

// AngleUnit is the unit of the angles among a subject's stored values.
type AngleUnit uint8

// The units of stored angles.
const (
	UnknownAngleUnit AngleUnit = iota // C3D files use either and say neither
	Radians
	Degrees
)

// Values are a subject's measures and offsets under the names that their
// source gives them. Lengths are mm.
type Values struct {
	Source  string // the name of the file
	Angles  AngleUnit
	Entries []Value
}

// Value is one named number.
type Value struct {
	Name   string
	Number float64
}
