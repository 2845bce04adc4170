package multibody

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
)

// notes returns what a reader of the curves should know about this fit.
func (r *recorder) notes() []note.Note {
	var notes []note.Note
	if r.rig.DoubleCalibrated {
		notes = append(notes, note.New(note.WorthKnowing, "Global optimisation keeps the markers' standing places; the flexed static trial is not used."))
	}
	for i, l := range r.links {
		s := r.rig.Segments[l.segment]
		if r.jointDependent[i] > 0 {
			notes = append(notes, note.New(note.WorthKnowing, "%s has too few markers in %d of %d frames; there its pose depends more than usual on the joint models.",
				s.Title(), r.jointDependent[i], r.rig.Frames).On(model.Columns(s.Side, s.Part)...))
		}
		if s.Part == model.Foot && l.model.kind == spherical && len(r.bodies[i].Markers) == 2 && r.fixed.Has(i) {
			a, b := r.bodies[i].Markers[0].Local, r.bodies[i].Markers[1].Local
			notes = append(notes, note.New(note.MayBeWrong, "Do not rely on %s ankle adduction: with a spherical ankle and two foot markers it hangs on the ankle centre, only %.0f mm from their line.",
				s.Side, geom.Norm(r3.Cross(a, b))/geom.Distance(a, b)).On(model.AnkleAdduction.Column(s.Side)))
		}
	}
	return notes
}
