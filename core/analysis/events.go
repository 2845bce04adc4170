package analysis

import (
	"fmt"
	"io"
	"slices"

	"solidgait/core/analysis/internal/table"
	"solidgait/core/force"
	"solidgait/core/gait"
	"solidgait/core/trial"
)

// EventSource chooses among a trial's events.
type EventSource string

// The sources of events.
const (
	UsedEvents   EventSource = "auto" // those at which the cycles are cut
	StoredEvents EventSource = "stored"
	PlateEvents  EventSource = "plates"
	MarkerEvents EventSource = "markers"
)

// EventSources lists the sources, the default first.
func EventSources() []EventSource {
	return []EventSource{UsedEvents, StoredEvents, PlateEvents, MarkerEvents}
}

// FootEvents returns the foot strikes and foot offs of one source, in time
// order. Only stored ones can be had from a trial that cannot be modelled.
func (r *Result) FootEvents(from EventSource) ([]trial.Event, error) {
	if err := oneOf("source of events", from, EventSources()); err != nil {
		return nil, err
	}
	events := r.Events
	switch {
	case from == StoredEvents:
		events = r.Raw.Events
	case r.Problem != nil && (from == PlateEvents || from == MarkerEvents || !slices.ContainsFunc(events, ofFoot)):
		return nil, r.Err()
	case from == PlateEvents && len(r.Plates) == 0:
		return nil, fmt.Errorf("%s: %w", r.Trial.Name, errNoPlates)
	case from == PlateEvents:
		events = force.Events(r.Contacts)
	case from == MarkerEvents:
		events = gait.Detect(r.Rig, r.Trial.Start)
	}
	return slices.DeleteFunc(slices.Clone(events), func(e trial.Event) bool { return !ofFoot(e) }), nil
}

// WriteEvents writes foot events of the trial as CSV, each with its nearest frame.
func (r *Result) WriteEvents(w io.Writer, events []trial.Event) error {
	return table.Events(w, r.Trial, events)
}
