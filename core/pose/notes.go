package pose

import (
	"slices"
	"strings"

	"solidgait/core/model"
	"solidgait/core/note"
)

// segmentNotes gathers phrases on segments, so that one sentence serves all the
// segments of which the same is said.
type segmentNotes []segmentNote

type segmentNote struct {
	phrase         string
	titles, curves []string
}

func (s *segmentNotes) add(phrase string, segment *model.Segment) {
	if phrase == "" {
		return
	}
	i := slices.IndexFunc(*s, func(n segmentNote) bool { return n.phrase == phrase })
	if i < 0 {
		i = len(*s)
		*s = append(*s, segmentNote{phrase: phrase})
	}
	n := &(*s)[i]
	n.titles, n.curves = append(n.titles, segment.Title()), append(n.curves, model.Columns(segment.Side, segment.Part)...)
}

// notes returns all that is said as one note, or none.
func (s segmentNotes) notes(weight note.Weight) []note.Note {
	if len(s) == 0 {
		return nil
	}
	sentences := each(s, func(n segmentNote) string { return strings.Join(n.titles, ", ") + ": " + n.phrase + "." })
	curves := slices.Concat(each(s, func(n segmentNote) []string { return n.curves })...)
	return []note.Note{note.New(weight, "%s", strings.Join(sentences, " ")).On(curves...)}
}
