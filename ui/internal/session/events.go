package session

import (
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/trial"
)

// Events returns the current trial's events, with the edits that still await their result.
func (s *Session) Events() []trial.Event {
	switch d := s.current; {
	case d == nil || d.Result == nil:
		return nil
	case d.events != nil:
		return d.events
	default:
		return d.Result.Events
	}
}

// EventAt returns the index in Events of the event nearest a frame, no more
// than reach frames away, or −1. Unless side is NoSide it looks on that side only.
func (s *Session) EventAt(frame, reach int, side trial.Side) int {
	found := -1
	for i, e := range s.Events() {
		away := s.Trial().Index(e.Time) - frame
		if away = max(away, -away); away <= reach && (side == trial.NoSide || e.Side == side) {
			found, reach = i, away
		}
	}
	return found
}

// NextEvent moves the cursor to the next event, or with −1 to the one before.
func (s *Session) NextEvent(direction int) {
	t, nearest := s.Trial(), 0
	for _, e := range s.Events() {
		frame := t.Index(e.Time)
		if ahead := (frame - s.Frame()) * direction; ahead > 0 && frame == s.clamp(frame) && (nearest == 0 || ahead < nearest) {
			nearest = ahead
		}
	}
	s.Scrub(s.Frame() + nearest*direction)
}

// AddEvent places a foot strike or a foot off.
func (s *Session) AddEvent(kind trial.EventKind, side trial.Side, frame int) {
	if s.Result() == nil {
		return
	}
	if i := s.EventAt(frame, 0, side); i >= 0 && s.Events()[i].Kind == kind {
		return
	}
	added := trial.Event{Kind: kind, Side: side, Time: s.Trial().Time(s.clamp(frame)), Origin: trial.Edited}
	s.setEvents("Add "+side.String()+" "+kind.String(), append(slices.Clone(s.Events()), added))
}

// MoveEvent puts one of Events on another frame, and the cursor with it.
func (s *Session) MoveEvent(i, frame int) {
	events := slices.Clone(s.Events())
	if i < 0 || i >= len(events) {
		return
	}
	s.Scrub(frame)
	if s.Trial().Index(events[i].Time) != s.Frame() {
		events[i].Time, events[i].Origin = s.Trial().Time(s.Frame()), trial.Edited
		s.setEvents("Move event", events)
	}
}

// DeleteEvent removes one of Events.
func (s *Session) DeleteEvent(i int) {
	if events := s.Events(); i >= 0 && i < len(events) {
		s.setEvents("Delete event", slices.Delete(slices.Clone(events), i, i+1))
	}
}

func (s *Session) setEvents(title string, events []trial.Event) {
	s.Edit(title, func(r *analysis.Review) { r.SetEvents(events) })
	s.current.events = events
	s.OnNotice("Done: " + title + ".")
}
