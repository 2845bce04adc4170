package analysis

import (
	"fmt"
	"strconv"
	"strings"

	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
)

// framesInID finds the frames in a quality.Finding.ID, between its markers and any segment.
var framesInID = lazy.MustCompile(`^(.*?:)(-?\d+)-(-?\d+)(:.*)?$`)

// findingID is a quality.Finding.ID taken apart.
type findingID struct {
	before string
	span   trial.Span
	after  string
}

func parseID(id string) (findingID, bool) {
	m := framesInID().FindStringSubmatch(id)
	if m == nil {
		return findingID{}, false
	}
	first, errFirst := strconv.Atoi(m[2])
	last, errLast := strconv.Atoi(m[3])
	return findingID{m[1], trial.Span{First: first, Last: last}, m[4]}, errFirst == nil && errLast == nil
}

func (id findingID) String() string {
	return fmt.Sprintf("%s%d-%d%s", id.before, id.span.First, id.span.Last, id.after)
}

// earlierDismissals returns the IDs under which a deformed stretch was dismissed
// when its ends lay elsewhere, as under another threshold or release. They are
// of the same marker and segment, and together cover half of its frames or more.
func (r Review) earlierDismissals(f quality.Finding) (ids []string) {
	if f.Kind != quality.Deformation || f.Recurs() || len(f.Markers) != 1 {
		return nil
	}
	before, covered := f.Kind.String()+":"+f.Markers[0]+":", 0
	var frames []bool
	for id, v := range r.Verdicts {
		if v != Dismissed || !strings.HasPrefix(id, before) {
			continue
		}
		earlier, ok := parseID(id)
		if !ok || earlier.after != ":"+f.Segment || !earlier.span.Overlaps(f.Span) {
			continue
		}
		if ids = append(ids, id); frames == nil {
			frames = make([]bool, f.Span.Len())
		}
		for frame := max(earlier.span.First, f.Span.First); frame <= min(earlier.span.Last, f.Span.Last); frame++ {
			if !frames[frame-f.Span.First] {
				frames[frame-f.Span.First], covered = true, covered+1
			}
		}
	}
	if 2*covered < f.Span.Len() {
		return nil
	}
	return ids
}
