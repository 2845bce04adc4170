package pose

import (
	"strings"

	"solidgait/core/model"
	"solidgait/core/note"
)

// segmentNotes gathers phrases on segments, so that one note serves all the
// segments of which the same is said.
type segmentNotes struct {
	phrases []string
	about   map[string][]*model.Segment
}

func (s *segmentNotes) add(phrase string, segment *model.Segment) {
	if phrase == "" {
		return
	}
	if s.about == nil {
		s.about = map[string][]*model.Segment{}
	}
	if s.about[phrase] == nil {
		s.phrases = append(s.phrases, phrase)
	}
	s.about[phrase] = append(s.about[phrase], segment)
}

func (s *segmentNotes) notes(weight note.Weight) []note.Note {
	var notes []note.Note
	for _, phrase := range s.phrases {
		var titles, curves []string
		for _, segment := range s.about[phrase] {
			titles, curves = append(titles, segment.Title()), append(curves, model.Columns(segment.Side, segment.Part)...)
		}
		notes = append(notes, note.New(weight, "%s: %s.", strings.Join(titles, ", "), phrase).On(curves...))
	}
	return notes
}
