package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"solidgait/core/format"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

// Settings say how a trial is read, modelled and judged. Every zero value is
// the default.
type Settings struct {
	Reading
	Modelling
	Solving
	// Threshold is the distance in mm from a marker's solid position at which a
	// frame is flagged as deformed.
	Threshold float64 `json:"threshold_mm,omitempty"`
}

// Reading overrides what a file states or what is inferred from it.
type Reading struct {
	Subject string     `json:"subject,omitempty"`
	Up      trial.Axis `json:"up,omitempty"`
	Unit    trial.Unit `json:"units,omitempty"`
}

// Modelling holds what the segment frames and their solids depend on.
type Modelling struct {
	Static      string `json:"static,omitempty"`        // path
	Flexed      string `json:"flexed_static,omitempty"` // path of a second static trial, for double calibration
	SubjectFile string `json:"subject_file,omitempty"`  // path of a .vsk or .mp file
	// Values are entered subject values, in mm and degrees, by model.Measure.Name.
	Values    map[string]float64 `json:"values,omitempty"`
	Source    model.Source       `json:"source,omitempty"`
	Hip       model.HipModel     `json:"hip,omitempty"`
	MarkerSet string             `json:"marker_set,omitempty"` // a built-in name, model.InferredSet or a path
	Segments  []model.Cluster    `json:"segments,omitempty"`

	Functional []string       `json:"functional,omitempty"` // paths of hip and knee movements
	KneeAxis   model.KneeAxis `json:"knee_axis,omitempty"`

	Cutoff       float64 `json:"low_pass_hz,omitempty"`   // of the marker filter; zero is off
	Retain       float64 `json:"retain,omitempty"`        // see pose.SolidOptions
	SolidMarkers int     `json:"solid_markers,omitempty"` // see pose.SolidOptions
}

// Solving chooses the estimator and sets up global optimisation.
type Solving struct {
	Estimator string             `json:"estimator,omitempty"`
	Knee      string             `json:"knee_geometry,omitempty"`  // a built-in name or a path
	Ankle     string             `json:"ankle_geometry,omitempty"` // a built-in name or a path
	Dropped   []string           `json:"dropped_ligaments,omitempty"`
	Weights   map[string]float64 `json:"weights,omitempty"`       // by marker label
	Subtalar  *Subtalar          `json:"subtalar_axis,omitempty"` // nil for Delp's
}

// Subtalar is the axis of the universal ankle, in degrees; see multibody.SubtalarAxis.
type Subtalar struct {
	Inclination float64 `json:"inclination_deg"`
	Deviation   float64 `json:"deviation_deg"`
}

// String returns "inclined 42° and deviated 23° medially".
func (s Subtalar) String() string {
	return fmt.Sprintf("inclined %g° and deviated %g° medially", s.Inclination, s.Deviation)
}

func (s *Subtalar) axis() *multibody.SubtalarAxis {
	if s == nil {
		return nil
	}
	return &multibody.SubtalarAxis{Inclination: s.Inclination * geom.Degree, Deviation: s.Deviation * geom.Degree}
}

// EstimatorName returns the chosen estimator, or the default.
func (s Solving) EstimatorName() string { return cmp.Or(s.Estimator, pose.Direct{}.Name()) }

// DeformedAt returns Threshold, or the default.
func (s Settings) DeformedAt() float64 { return cmp.Or(s.Threshold, quality.DefaultThreshold) }

func (r Reading) options() format.Options {
	return format.Options{Subject: r.Subject, Up: r.Up, Unit: r.Unit}
}

func (m Modelling) solid() pose.SolidOptions {
	return pose.SolidOptions{Retain: m.Retain, Markers: m.SolidMarkers}
}

// Enter records a subject value under its usual name, in place of any other
// spelling of it. NaN removes the entry.
func (m *Modelling) Enter(name string, number float64) error {
	measure, side, ok := model.ParseMeasure(name)
	if !ok || !math.IsNaN(number) {
		if err := model.CheckEntry(name, number); err != nil {
			return err
		}
	}
	values := map[string]float64{}
	for key, v := range m.Values {
		if other, otherSide, _ := model.ParseMeasure(key); other != measure || otherSide != side {
			values[key] = v
		}
	}
	if !math.IsNaN(number) {
		values[measure.Name(side)] = number
	}
	m.Values = values
	return nil
}

// Check reports the first setting that no trial could accept.
func (s Settings) Check() error {
	for _, name := range slices.Sorted(maps.Keys(s.Values)) {
		if err := model.CheckEntry(name, s.Values[name]); err != nil {
			return err
		}
	}
	for label, w := range s.Weights {
		if !isSize(w) {
			return fmt.Errorf("the weight of %s must be zero or more, not %g", label, w)
		}
	}
	switch {
	case !(s.Retain >= 0 && s.Retain <= 1):
		return errors.New("the retained share must lie between 0 and 100%")
	case s.SolidMarkers != 0 && s.SolidMarkers < 3:
		return errors.New("a solid needs at least three markers")
	case !isSize(s.Threshold):
		return errors.New("the deformation threshold must be above zero")
	case !isSize(s.Cutoff):
		return errors.New("the filter's cut-off must be above zero")
	}
	return errors.Join(
		s.Subtalar.axis().Check(),
		oneOf("vertical axis", s.Up, trial.Axes()),
		oneOf("unit", s.Unit, []trial.Unit{trial.Millimetres, trial.Centimetres, trial.Metres}),
		oneOf("source", s.Source, model.Sources()),
		oneOf("hip model", s.Hip, model.HipModels()),
		oneOf("knee axis", s.KneeAxis, model.KneeAxes()),
		oneOf("estimator", s.Estimator, EstimatorNames()),
	)
}

func isSize(v float64) bool { return v >= 0 && !math.IsInf(v, 0) }

func oneOf[T ~string](what string, got T, choices []T) error {
	if got == "" || slices.Contains(choices, got) {
		return nil
	}
	return fmt.Errorf("the %s %q is not one of %v", what, got, choices)
}

func (s Settings) clone() Settings {
	s.Values, s.Weights, s.Dropped = maps.Clone(s.Values), maps.Clone(s.Weights), slices.Clone(s.Dropped)
	s.Segments, s.Functional = slices.Clone(s.Segments), slices.Clone(s.Functional)
	if s.Subtalar != nil {
		axis := *s.Subtalar
		s.Subtalar = &axis
	}
	return s
}
