package model

import (
	"fmt"
	"math"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// Measure is a quantity that describes the subject or the placing of markers.
type Measure uint8

// The measures. From LegLength on, each side has its own. From ThighRotation
// on, they are angles that a static trial can calibrate.
const (
	Bodymass Measure = iota
	Height
	MarkerDiameter
	InterAsisDistance
	LegLength
	AsisTrocanterDistance
	KneeWidth
	AnkleWidth
	SoleDelta
	FootFlat
	ThighRotation
	ShankRotation
	TibialTorsion
	AnkleAbAdd
	StaticPlantFlex
	StaticRotOff

	measureCount
)

// measures gives the name that Vicon uses and, in the unit shown, the range
// outside which a value is questioned: wide enough for a toddler and a very
// large adult.
var measures = [measureCount]struct {
	name, title, unit string
	low, high         float64
}{
	{"Bodymass", "Body mass", "kg", 5, 300},
	{"Height", "Height", "mm", 600, 2400},
	{"MarkerDiameter", "Marker diameter", "mm", 3, 40},
	{"InterAsisDistance", "ASIS distance", "mm", 90, 480},
	{"LegLength", "Leg length", "mm", 280, 1300},
	{"AsisTrocanterDistance", "ASIS to trochanter", "mm", -15, 200},
	{"KneeWidth", "Knee width", "mm", 40, 200},
	{"AnkleWidth", "Ankle width", "mm", 25, 130},
	{"SoleDelta", "Sole delta", "mm", -30, 100},
	{"FootFlat", "Foot level in standing", "", 0, 1},
	{"ThighRotation", "Thigh rotation", "°", -80, 80},
	{"ShankRotation", "Shank rotation", "°", -89, 89},
	{"TibialTorsion", "Tibial torsion", "°", -70, 40},
	{"AnkleAbAdd", "Ankle ab/adduction", "°", -30, 30},
	{"StaticPlantFlex", "Static plantar flexion", "°", -30, 45},
	{"StaticRotOff", "Static rotation offset", "°", -30, 30},
}

// Title returns the measure's name for people.
func (m Measure) Title() string { return measures[m].title }

// Unit returns the unit in which people read and enter it: "mm", "°", "kg" or "".
func (m Measure) Unit() string { return measures[m].unit }

// Name returns the name that C3D files and the command line use: "LLegLength".
func (m Measure) Name(side trial.Side) string {
	if !m.sided() {
		return measures[m].name
	}
	return side.Letter() + measures[m].name
}

func (m Measure) sided() bool   { return m >= LegLength }
func (m Measure) isAngle() bool { return m >= ThighRotation }

// isSize reports whether the measure is a mass or a length on the body. Vicon
// stores zero for one that nobody entered.
func (m Measure) isSize() bool { return m <= AnkleWidth }

// sides returns the sides on which the measure exists.
func (m Measure) sides() []trial.Side {
	if m.sided() {
		return trial.Sides[:]
	}
	return []trial.Side{trial.NoSide}
}

// ParseMeasure returns the measure and side that a name stands for. It ignores
// letter case and spaces, and takes "Left" and "Right" for "L" and "R".
func ParseMeasure(name string) (Measure, trial.Side, bool) {
	name = strings.Replace(fold(name), "TROCHANTER", "TROCANTER", 1)
	for m := range measureCount {
		cut := len(name) - len(measures[m].name)
		if cut < 0 || !strings.EqualFold(name[cut:], measures[m].name) {
			continue
		}
		prefix := name[:cut]
		for _, side := range m.sides() {
			if prefix == side.Letter() || strings.EqualFold(prefix, side.String()) {
				return m, side, true
			}
		}
	}
	return 0, trial.NoSide, false
}

// CheckEntry reports why a value, in mm or degrees, cannot be entered under a name.
func CheckEntry(name string, number float64) error {
	m, _, ok := ParseMeasure(name)
	switch {
	case !ok:
		var names []string
		for m := range measureCount {
			names = append(names, m.Name(trial.Left))
		}
		return fmt.Errorf("no subject value is called %q; the names are %s, with R for L on the right", name, strings.Join(names, ", "))
	case math.IsNaN(number) || math.IsInf(number, 0):
		return fmt.Errorf("%s must be a finite number", name)
	case m == FootFlat && number != 0 && number != 1:
		return fmt.Errorf("%s must be 0 or 1, not %g", name, number)
	case m == AsisTrocanterDistance: // Davis's own rule makes it negative for legs under 377 mm
	case m.isSize() && (number < 0 || number == 0 && m != MarkerDiameter && m != InterAsisDistance):
		return fmt.Errorf("%s must be above zero, not %g", name, number)
	}
	return nil
}

// Origin is where a subject value came from.
type Origin uint8

// The origins.
const (
	Unknown        Origin = iota // there is no value
	Entered                      // typed by the user
	SubjectFile                  // a .vsk or .mp file
	StoredInTrial                // the trial's own parameters
	StoredInStatic               // the static trial's parameters
	Calibrated                   // computed from markers, as the model prescribes
	Estimated                    // a stand-in for a missing measure
	Default                      // the model's own default
)

// String returns a short phrase for people.
func (o Origin) String() string {
	return [...]string{
		"not known", "entered", "subject file", "stored in the trial", "stored in the static trial",
		"calibrated", "estimated", "default",
	}[o]
}

// Value is one subject value with its provenance.
type Value struct {
	Measure Measure
	Side    trial.Side
	Number  float64 // mm, radians or kg; NaN if Origin is Unknown
	Origin  Origin
	Detail  string // the file or the rule that gave it
	Doubt   string // why the value is implausible, or ""
}

// Name returns the value's name: "LLegLength".
func (v Value) Name() string { return v.Measure.Name(v.Side) }

// Shown returns the number in the measure's Unit.
func (v Value) Shown() float64 {
	if v.Measure.isAngle() {
		return v.Number / geom.Degree
	}
	return v.Number
}

// String returns the name, number and unit: "LLegLength 880 mm".
func (v Value) String() string {
	if v.Measure.isAngle() {
		return fmt.Sprintf("%s %.1f°", v.Name(), v.Shown())
	}
	return strings.TrimSpace(fmt.Sprintf("%s %.4g %s", v.Name(), v.Number, v.Measure.Unit()))
}
