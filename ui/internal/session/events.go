package session

import (
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/trial"
)

// EventEditor finds and edits the foot strikes and foot offs of the trial on show.
type EventEditor struct {
	*notifier
	trials *trialList
	player *Player
	editor *Editor
}

// All returns the current trial's events, with the edits that still await their result.
func (v *EventEditor) All() []trial.Event {
	switch d := v.trials.current; {
	case d == nil || d.Result == nil:
		return nil
	case d.events != nil:
		return d.events
	default:
		return d.Result.Events
	}
}

// At returns the index in All of the event nearest a frame, no more
// than reach frames away, or −1. Unless side is NoSide it looks on that side only.
func (v *EventEditor) At(frame, reach int, side trial.Side) int {
	found := -1
	for i, e := range v.All() {
		away := v.trials.Trial().Index(e.Time) - frame
		away = max(away, -away)
		if away <= reach && (side == trial.NoSide || e.Side == side) {
			found, reach = i, away
		}
	}
	return found
}

// Next moves the cursor to the next event, or with −1 to the one before.
func (v *EventEditor) Next(direction int) {
	t, nearest := v.trials.Trial(), 0
	for _, e := range v.All() {
		frame := t.Index(e.Time)
		if ahead := (frame - v.player.Frame()) * direction; ahead > 0 && frame == v.player.clamp(frame) && (nearest == 0 || ahead < nearest) {
			nearest = ahead
		}
	}
	v.player.Scrub(v.player.Frame() + nearest*direction)
}

// Add places a foot strike or a foot off.
func (v *EventEditor) Add(kind trial.EventKind, side trial.Side, frame int) {
	if v.trials.Result() == nil {
		return
	}
	if i := v.At(frame, 0, side); i >= 0 && v.All()[i].Kind == kind {
		return
	}
	added := trial.Event{Kind: kind, Side: side, Time: v.trials.Trial().Time(v.player.clamp(frame)), Origin: trial.Edited}
	v.setEvents("Add "+side.String()+" "+kind.String(), append(slices.Clone(v.All()), added))
}

// Move puts one of All on another frame, and the cursor with it.
func (v *EventEditor) Move(i, frame int) {
	events := slices.Clone(v.All())
	if i < 0 || i >= len(events) {
		return
	}
	v.player.Scrub(frame)
	if v.trials.Trial().Index(events[i].Time) != v.player.Frame() {
		events[i].Time, events[i].Origin = v.trials.Trial().Time(v.player.Frame()), trial.Edited
		v.setEvents("Move event", events)
	}
}

// Delete removes one of All.
func (v *EventEditor) Delete(i int) {
	if events := v.All(); i >= 0 && i < len(events) {
		v.setEvents("Delete event", slices.Delete(slices.Clone(events), i, i+1))
	}
}

func (v *EventEditor) setEvents(title string, events []trial.Event) {
	whole := v.trials.Result().WholeEvents(events)
	v.editor.Edit(title, func(r *analysis.Review) { r.SetEvents(whole) })
	v.trials.current.events = events
	v.OnNotice("Done: " + title + ".")
}
