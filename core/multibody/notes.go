package multibody

import (
	"strings"

	"solidgait/core/model"
	"solidgait/core/note"
)

// notes returns what a reader of the curves should know about this fit.
func (r *recorder) notes() []note.Note {
	var notes []note.Note
	if r.rig.DoubleCalibrated {
		notes = append(notes, note.New(note.WorthKnowing, "Global optimisation keeps the markers' standing places; the flexed static trial is not used."))
	}
	var titles, curves []string
	most := 0
	for i, l := range r.links {
		if s := r.rig.Segments[l.segment]; r.jointDependent[i] > 0 {
			titles, curves, most = append(titles, s.Title()), append(curves, model.Columns(s.Side, s.Part)...), max(most, r.jointDependent[i])
		}
	}
	if titles != nil {
		notes = append(notes, note.New(note.WorthKnowing, "%s: too few markers in up to %d of %d frames, where the joint models fill in.",
			strings.Join(titles, ", "), most, r.rig.Frames).On(curves...))
	}
	return notes
}
