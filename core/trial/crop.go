package trial

import (
	"math"
	"slices"
)

// Crop returns the frames of a span, which must lie within the trial, under
// their own numbers and times. It shares their samples, and keeps the events
// that fall on them.
func (t *Trial) Crop(span Span) *Trial {
	c := t.Clone()
	c.Frames, c.FirstFrame, c.Start = span.Len(), t.FirstFrame+span.First, t.Time(span.First)
	for i := range c.Markers {
		m := &c.Markers[i]
		m.Pos, m.Residuals.Words = Within(m.Pos, span), Within(m.Residuals.Words, span)
	}
	for i := range c.Outputs {
		c.Outputs[i].Values = Within(c.Outputs[i].Values, span)
	}
	sample := func(frame int) int { return int(math.Round(float64(frame) * t.Analog.Rate / t.Rate)) }
	c.Analog.Channels = slices.Clone(t.Analog.Channels)
	for i := range c.Analog.Channels {
		channel := &c.Analog.Channels[i]
		channel.Samples = Within(channel.Samples, Span{sample(span.First), sample(span.Last+1) - 1})
	}
	c.Events = slices.DeleteFunc(c.Events, func(e Event) bool { return !span.Contains(t.Index(e.Time)) })
	return c
}

// Within returns those values, one per frame, that lie in a span.
func Within[T any](values []T, span Span) []T {
	end := min(max(span.Last+1, 0), len(values))
	return values[min(max(span.First, 0), end):end:end]
}
