package analysis

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"

	"solidgait/core/analysis/internal/table"
	"solidgait/core/curve"
	"solidgait/core/force"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
)

// findContacts runs the part of kinetics that events need too. The rig may be nil.
func (r *Result) findContacts() {
	plates, unused := force.Plates(r.Raw)
	contacts, doubts := force.Contacts(r.Raw, plates, r.Rig)
	r.Plates, r.judged, r.plateNotes = plates, contacts, slices.Concat(unused, doubts)
}

// value returns a subject value that has no side.
func (r *Result) value(m model.Measure) model.Value {
	if i := slices.IndexFunc(r.Subject, func(v model.Value) bool { return v.Measure == m }); i >= 0 {
		return r.Subject[i]
	}
	return model.Value{Measure: m, Number: math.NaN()}
}

// findMass takes the body mass from the subject values or, where there are
// plates to use it on, from the static trial's plates.
func (r *Result) findMass(opt model.Options) {
	r.Mass = r.value(model.Bodymass)
	if r.Mass.Origin != model.Unknown || len(r.Plates) == 0 || r.Static == nil {
		return
	}
	opt.Flexed = nil
	standing, err := model.Build(r.Static, opt)
	if err != nil {
		return
	}
	if kg, ok := force.Weigh(r.Static, standing.Rig); ok {
		r.Mass = model.Value{Measure: model.Bodymass, Number: kg, Origin: model.Calibrated, Detail: "weighed on the force plates of " + r.Static.Name}
	}
}

var (
	errNoPlates = errors.New("it has no force plate that can be read")
	errNoMass   = errors.New("the body mass is not known; enter Bodymass, or choose a static trial in which the subject stands on a force plate")
)

// KineticsErr returns why the result has no kinetics, naming the trial, or nil.
func (r *Result) KineticsErr() error {
	why := r.hasAngles()
	switch {
	case why != nil:
		return why
	case len(r.Plates) == 0:
		why = errNoPlates
	case !(r.Mass.Number > 0):
		why = errNoMass
	default:
		return nil
	}
	return fmt.Errorf("%s has no kinetics: %w", r.Trial.Name, why)
}

// CleanContacts counts those of a side, or with trial.NoSide of both.
func (r *Result) CleanContacts(side trial.Side) (n int) {
	for _, c := range r.Contacts {
		if c.Clean && c.Side != -side {
			n++
		}
	}
	return n
}

// kinetics returns the computation of a family of kinetics. All four share one.
func kinetics(f *curve.Family) family {
	return family{f, func(_ *Result, s *Solution) curve.Set {
		if all := s.kinetics(); all != nil {
			return all.Whole(f)
		}
		return nil
	}}
}

func (r *Result) kineticsOf(s *Solution) func() curve.Set {
	return sync.OnceValue(func() curve.Set {
		if s.Err != nil || r.Model.Set == nil || len(r.Plates) == 0 || !(r.Mass.Number > 0) {
			return nil
		}
		return force.Kinetics(r.movement(s.Estimate.Poses()))
	})
}

func (r *Result) movement(poses [][]geom.Pose) force.Movement {
	return force.Movement{
		Trial: r.Trial, Rig: r.Rig, Poses: poses, Contacts: r.Contacts, Events: r.Events,
		Mass: r.Mass.Number, MarkerDiameter: r.value(model.MarkerDiameter).Number,
	}
}

// StoredCurves returns the angles and kinetics that Vicon's software wrote into
// the trial, for comparison only.
func (r *Result) StoredCurves() curve.Set {
	if r.Rig == nil {
		return r.Stored.Curves()
	}
	return append(r.Stored.Curves(), force.Stored(r.movement(nil))...)
}

// WithKinetics returns a copy of the result for whatever shows its kinetics: its
// notes include those that take computing them.
func (r *Result) WithKinetics() *Result {
	with := *r
	with.withKinetics = true
	return &with
}

// kineticNotes returns the notes on plates, contacts and body mass.
func (r *Result) kineticNotes() []note.Note {
	if r.Problem != nil || r.Model.Set == nil || len(r.Plates) == 0 {
		return r.plateNotes
	}
	notes := slices.Concat(r.plateNotes, force.ContactNotes(r.Contacts), r.unmatchedContacts())
	if !r.eventFit.Contradicted {
		notes = append(notes, force.EventNotes(r.Contacts, r.Events)...)
	}
	tell := func(n note.Note) []note.Note { return append(notes, n.On(force.Columns(trial.NoSide)...)) }
	switch {
	case r.Walk.Standing:
		return r.plateNotes
	case r.CleanContacts(trial.NoSide) == 0:
		return tell(note.New(note.WorthKnowing, "No step has a clean contact with a force plate, so no stance has kinetics."))
	case !(r.Mass.Number > 0):
		return tell(note.New(note.WorthKnowing, "There are no kinetics, because the body mass is not known.").
			WithRemedy(note.EnterSubjectValues, "Enter it, or choose a static trial in which the subject stands on a force plate."))
	case r.Mass.Origin == model.Calibrated:
		notes = tell(note.New(note.ForTheRecord, "The body mass of %.1f kg was %s.", r.Mass.Number, r.Mass.Detail))
	}
	if r.withKinetics {
		notes = append(notes, force.NoiseNotes(r.Solution.CurvesOf(force.MomentFamily), r.Trial.Rate)...)
	}
	return append(notes, force.MassNotes(r.Contacts, r.Mass.Number)...)
}

// ontoKinetics makes each warning on a leg's joint angles touch that leg's
// kinetics too, which rest on the same frames.
func (r *Result) ontoKinetics(notes []note.Note) []note.Note {
	for i, n := range notes {
		for _, side := range trial.Sides {
			onLeg := func(q *curve.Quantity) bool { return n.Touches(q.Column(side), false) }
			if len(r.Plates) > 0 && n.Weight == note.MayBeWrong && slices.ContainsFunc(model.JointAngleFamily.Quantities, onLeg) {
				notes[i] = notes[i].On(force.Columns(side)...)
			}
		}
	}
	return notes
}

// WriteKinetics writes the joint moments and powers, the ground reactions and
// the joint forces per frame as CSV, per kilogram of body mass.
func (r *Result) WriteKinetics(w io.Writer) error {
	if err := r.KineticsErr(); err != nil {
		return err
	}
	return table.Curves(w, r.Trial, force.Tabulated(r.Solution.CurvesOf(force.Families()...)))
}
