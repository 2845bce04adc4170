// Package raw is what every reader returns: a file's content in the file's own
// unit and axes, with all its subjects and its labels as they are written.
package raw

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/trial"
)

// Limits on what is read, far above real use.
const (
	MaxBytes  = 2 << 30
	MaxFrames = 2_000_000
	MaxPoints = 4096
	MinRate   = 0.01 // Hz
	MaxRate   = 1e6

	// MaxCoordinate keeps every later sum of squares finite.
	MaxCoordinate = 1e12
)

// File is the content of a recording.
type File struct {
	Format    string
	Simulated bool

	Rate       float64
	Frames     int
	FirstFrame int
	Start      float64

	Unit    string     // as written, or empty
	Up      trial.Axis // as stated, or empty
	UpKnown bool       // this program settled Up and wrote it down
	UsualUp trial.Axis // the format's habit, if it is not Z

	Points     []Point
	Events     []Event
	Analog     trial.Analog
	Subjects   []Subject // those that the file declares
	Parameters []trial.Parameter
	Warnings   []string
	Doubts     []string // those of Warnings which mean that the numbers may be wrong
}

// Point is a marker or a model output.
type Point struct {
	Label, Description string
	Kind, Unit         string // of a model output; Kind is empty if the file does not say
	Virtual            bool
	Pos                []r3.Vec
	Residuals          trial.Residuals // Step is in the file's unit
	NeverZero          bool            // the reader has seen that no sample is (0, 0, 0)
}

// Event is an event and whose it is, if the file says.
type Event struct {
	trial.Event
	Subject string
}

// Subject is a name and the prefix of its labels, which may be empty.
type Subject struct{ Name, Prefix string }

// Warn adds a warning.
func (f *File) Warn(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// Doubt adds a warning which means that the numbers may be wrong.
func (f *File) Doubt(format string, args ...any) {
	f.Warn(format, args...)
	f.Doubts = append(f.Doubts, f.Warnings[len(f.Warnings)-1])
}

// AddEvent adds an event, unless its time is missing or absurd.
func (f *File) AddEvent(e Event) {
	if math.Abs(e.Time) < 1e9 {
		f.Events = append(f.Events, e)
	}
}

// Field records a header field of a text file.
func (f *File) Field(name string, values ...string) {
	p := trial.Parameter{Group: HeaderGroup, Name: strings.Clone(name)}
	for _, v := range values {
		p.Strings = append(p.Strings, strings.Clone(v)) // or it would keep the whole text alive
	}
	f.Parameters = append(f.Parameters, p)
}

// HeaderGroup is the parameter group of a text file's header fields.
const HeaderGroup = "HEADER"

// ValidRate reports whether a number can be a frame rate in Hz.
func ValidRate(rate float64) bool { return rate >= MinRate && rate <= MaxRate }

// Unsupported is the error of a file that may be sound, but is not one to read.
type Unsupported string

func (u Unsupported) Error() string { return string(u) }

// CheckSize refuses counts beyond the limits.
func CheckSize(points, frames int) error {
	if points > MaxPoints {
		return Unsupported(fmt.Sprintf("it has %d points, and the limit is %d", points, MaxPoints))
	}
	if frames > MaxFrames {
		return Unsupported(fmt.Sprintf("it has more than the limit of %d frames", MaxFrames))
	}
	return nil
}
