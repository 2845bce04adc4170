// Package trial holds a motion-capture recording in memory.
//
// Positions are millimetres with Z up, whatever the file used, and NaN for a
// gap. A Trial is not changed once it has been read; work that alters markers
// makes a new one, which may share the untouched trajectories.
package trial

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// Trial is one recording of one subject.
type Trial struct {
	Name      string // the file's name without its folder, or a title
	Path      string // empty if it did not come from a file
	Format    string // for people: "C3D (DEC, integer)"
	Simulated bool

	Rate       float64 // frames per second
	Frames     int
	FirstFrame int     // the file's own number for index 0
	Start      float64 // seconds at index 0: (FirstFrame − 1)/Rate unless the file has its own clock

	Markers []Marker
	Outputs []Output
	Events  []Event // in time order
	Analog  Analog

	Subject    string      // the subject whose markers these are, if the file names one
	Subjects   []string    // every subject in the file
	Values     Values      // that subject's measures and offsets, as stored
	Parameters []Parameter // every parameter or header field, as stored

	Space    Space // how the file's coordinates relate to these
	Warnings []string
	Doubts   []string // those of Warnings which mean that the numbers may be wrong
}

// Marker is the trajectory of a physical or virtual point.
type Marker struct {
	Label   string // without the subject's prefix
	Virtual bool   // computed by a model, not seen by cameras
	Pos     []r3.Vec

	Description string
	Residuals   Residuals // empty unless the file has them
}

// Output is a model result that the file stores among its points: an angle,
// force, moment, power or scalar. It is not a position, so it is never scaled,
// turned or drawn.
type Output struct {
	Label  string
	Kind   string // the file's own class, such as "ANGLES"
	Unit   string
	Values []r3.Vec

	Description string
}

// Marker returns the first marker with this label that is ever seen, ignoring
// letter case; failing that one that is never seen; failing that nil.
func (t *Trial) Marker(label string) *Marker {
	var unseen *Marker
	for i := range t.Markers {
		if m := &t.Markers[i]; strings.EqualFold(m.Label, label) {
			if m.Seen() {
				return m
			}
			if unseen == nil {
				unseen = m
			}
		}
	}
	return unseen
}

// Output returns the model output with this label, ignoring letter case, or nil.
func (t *Trial) Output(label string) *Output {
	for i := range t.Outputs {
		if strings.EqualFold(t.Outputs[i].Label, label) {
			return &t.Outputs[i]
		}
	}
	return nil
}

// Time returns the time of a frame index in seconds.
func (t *Trial) Time(index int) float64 { return t.Start + float64(index)/t.Rate }

// Index returns the frame index nearest a time. It may lie outside the trial.
func (t *Trial) Index(seconds float64) int { return int(math.Round((seconds - t.Start) * t.Rate)) }

// Clone returns a copy whose lists may be changed. Trajectories stay shared:
// replace a marker's Pos rather than writing into it.
func (t *Trial) Clone() *Trial {
	c := *t
	c.Markers, c.Outputs = slices.Clone(t.Markers), slices.Clone(t.Outputs)
	c.Events, c.Parameters = slices.Clone(t.Events), slices.Clone(t.Parameters)
	c.Warnings, c.Doubts = slices.Clone(t.Warnings), slices.Clone(t.Doubts)
	return &c
}

// Seen reports whether the marker has a position in any frame.
func (m *Marker) Seen() bool {
	return slices.ContainsFunc(m.Pos, func(p r3.Vec) bool { return !geom.IsGap(p) })
}

// Gaps returns the stretches in which the marker is missing.
func (m *Marker) Gaps() []Span {
	return Spans(len(m.Pos), func(i int) bool { return geom.IsGap(m.Pos[i]) })
}
