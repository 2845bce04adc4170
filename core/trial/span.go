package trial

// Span is a run of frame indices, both ends included.
type Span struct{ First, Last int }

// Len returns the number of frames.
func (s Span) Len() int { return s.Last - s.First + 1 }

// Contains reports whether the index lies in s.
func (s Span) Contains(index int) bool { return s.First <= index && index <= s.Last }

// Overlaps reports whether s and o share a frame.
func (s Span) Overlaps(o Span) bool { return s.First <= o.Last && o.First <= s.Last }

// Spans returns the runs of indices below n for which in is true.
func Spans(n int, in func(index int) bool) []Span {
	var spans []Span
	for i := range n {
		if !in(i) {
			continue
		}
		if last := len(spans) - 1; last >= 0 && spans[last].Last == i-1 {
			spans[last].Last = i
		} else {
			spans = append(spans, Span{i, i})
		}
	}
	return spans
}
