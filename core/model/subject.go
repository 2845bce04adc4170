package model

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// subject holds the values known so far. Measures without a side use index 0.
type subject [measureCount][2]Value

func newSubject() *subject {
	var s subject
	for m := range measureCount {
		for _, side := range m.sides() {
			*s.at(m, side) = Value{Measure: m, Side: side, Number: math.NaN()}
		}
	}
	return &s
}

func (s *subject) at(m Measure, side trial.Side) *Value {
	if !m.sided() {
		return &s[m][0]
	}
	return &s[m][side.Index()]
}

func (s *subject) get(m Measure, side trial.Side) float64 { return s.at(m, side).Number }
func (s *subject) has(m Measure, side trial.Side) bool    { return s.at(m, side).Origin != Unknown }

// offer sets a value that is not yet known. NaN is no offer.
func (s *subject) offer(m Measure, side trial.Side, number float64, origin Origin, detail string) {
	if v := s.at(m, side); v.Origin == Unknown && !math.IsNaN(number) && !math.IsInf(number, 0) {
		v.Number, v.Origin, v.Detail = number, origin, detail
	}
}

// values lists every measure, left before right.
func (s *subject) values() []Value {
	var out []Value
	for m := range measureCount {
		for _, side := range m.sides() {
			out = append(out, *s.at(m, side))
		}
	}
	return out
}

// gather collects what was entered or stored, in order of precedence.
func gather(t *trial.Trial, opt Options) (*subject, error) {
	s := newSubject()
	for _, name := range slices.Sorted(maps.Keys(opt.Entered)) {
		number := opt.Entered[name]
		if err := CheckEntry(name, number); err != nil {
			return nil, err
		}
		m, side, _ := ParseMeasure(name)
		detail := ""
		if m.isAngle() {
			number *= geom.Degree
		} else if m == Height {
			number, detail = heightInMillimetres(number, "")
		}
		// As in Vicon's software, zero asks for these two to be worked out.
		if number != 0 || m != InterAsisDistance && m != AsisTrocanterDistance {
			s.offer(m, side, number, Entered, detail)
		}
	}
	s.take(opt.SubjectFile, SubjectFile)
	s.take(t.Values, StoredInTrial)
	if opt.Static != nil {
		s.take(opt.Static.Values, StoredInStatic)
	}
	return s, nil
}

// take offers the values of one source.
func (s *subject) take(values trial.Values, origin Origin) {
	stored := storedIn(values, origin)
	degrees := values.Angles == trial.Degrees || values.Angles == trial.UnknownAngleUnit && stored.inDegrees()
	unit := stored.lengthUnit()
	for _, v := range stored.values() {
		switch {
		case v.Measure.isAngle() && degrees:
			v.Number *= geom.Degree
		case v.Measure == Height:
			v.Number, v.Detail = heightInMillimetres(v.Number, v.Detail)
		case v.Measure.Unit() == "mm" && unit != trial.Millimetres && (v.Measure != MarkerDiameter || v.Number < measures[MarkerDiameter].low):
			v.Number, v.Detail = v.Number*unit.Millimetres(), givenIn(unit, v.Detail)
		}
		s.offer(v.Measure, v.Side, v.Number, origin, v.Detail)
	}
}

// storedIn returns the values that a source has set, in its own units.
func storedIn(values trial.Values, origin Origin) *subject {
	stored := newSubject()
	for _, entry := range values.Entries {
		m, side, ok := ParseMeasure(entry.Name)
		unset := m.isSize() && entry.Number == 0
		// Some laboratories keep other things under the name FootFlat.
		if ok && !unset && (m != FootFlat || entry.Number == 0 || entry.Number == 1) {
			stored.offer(m, side, entry.Number, origin, values.Source)
		}
	}
	stored.forgetUncalibratedFeet()
	return stored
}

// forgetUncalibratedFeet drops foot offsets that are both exactly zero, as they
// are until a static trial has been run.
func (s *subject) forgetUncalibratedFeet() {
	for _, side := range trial.Sides {
		if s.get(StaticPlantFlex, side) == 0 && s.get(StaticRotOff, side) == 0 {
			s.at(StaticPlantFlex, side).Number, s.at(StaticRotOff, side).Number = math.NaN(), math.NaN()
		}
	}
}

// inDegrees tells the unit of a C3D file's offsets, which is radians in most
// files and degrees in some old ones: read as radians, one would be absurd.
func (s *subject) inDegrees() bool {
	return slices.ContainsFunc(s.values(), func(v Value) bool {
		limit := math.Pi / 2
		if v.Measure >= AnkleAbAdd {
			limit = math.Pi / 3
		}
		return v.Measure.isAngle() && math.Abs(v.Number) > limit
	})
}

// question marks the values that lie outside any human range.
func (s *subject) question() {
	for _, v := range s.values() {
		if m := measures[v.Measure]; v.Shown() < m.low || v.Shown() > m.high {
			s.at(v.Measure, v.Side).Doubt = fmt.Sprintf("values from %g to %g %s are expected", m.low, m.high, m.unit)
		}
	}
}

// notes tells the user of every doubt, and in one note of every estimate.
func (s *subject) notes() []note.Note {
	var notes []note.Note
	var rules, converted []string
	estimates := map[string][]string{}
	for _, v := range s.values() {
		switch {
		case v.Doubt == "":
		case v.Measure == Bodymass || v.Measure == Height:
			notes = append(notes, note.New(note.WorthKnowing, "%s (%s) is implausible: %s. No angle depends on it.", v, v.Origin, v.Doubt))
		default:
			notes = append(notes, note.New(note.MayBeWrong, "%s (%s) is implausible: %s.", v, v.Origin, v.Doubt).
				On(v.columns()...).WithRemedy(note.EnterSubjectValues, "Check it before trusting the angles."))
		}
		if v.wasConverted() && v.Measure != Height {
			converted = append(converted, v.String())
		}
		if v.Origin == Estimated {
			if estimates[v.Detail] == nil {
				rules = append(rules, v.Detail)
			}
			estimates[v.Detail] = append(estimates[v.Detail], v.String())
		}
	}
	if converted != nil {
		notes = append(notes, note.New(note.WorthKnowing, "Some values were not in millimetres and are converted: %s.", prose.List(converted)).
			WithRemedy(note.EnterSubjectValues, ""))
	}
	if rules == nil {
		return notes
	}
	for i, rule := range rules {
		rules[i] = fmt.Sprintf("Estimated %s: %s.", rule, prose.List(estimates[rule]))
	}
	return append(notes, note.Note{Weight: note.ForTheRecord, Text: strings.Join(rules, " "), Action: note.EnterSubjectValues})
}

// columns returns the angles that a value moves.
func (v Value) columns() []string {
	switch v.Measure {
	case LegLength: // both hip centres take the mean of the two
		return Columns(trial.NoSide, Thigh, Shank, Foot)
	case AnkleWidth, ShankRotation, TibialTorsion, AnkleAbAdd:
		return Columns(v.Side, Shank, Foot)
	case SoleDelta, FootFlat, StaticPlantFlex, StaticRotOff:
		return Columns(v.Side, Foot)
	}
	return Columns(v.Side, Thigh, Shank, Foot)
}
