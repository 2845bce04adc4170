package c3d

import (
	"cmp"
	"math"
	"slices"

	"solidgait/core/format/internal/label"
	"solidgait/core/format/internal/raw"
	"solidgait/core/trial"
)

// readEvents gathers the EVENT group and the header's older list.
func (d *decoder) readEvents() {
	if d.index("EVENT:USED") < 0 && d.index("EVENTS:TIMES") >= 0 {
		d.readEventGroup("EVENTS") // as Dexterit-E spells it
	} else {
		d.readEventGroup("EVENT")
	}
	count := d.wordAt(atEventCount)
	if count > maxHeaderEvents {
		return
	}
	grouped := d.file.Events
	for i := range count {
		e := label.Event(cleanText(d.block[atEventLabels+4*i:][:4]), "", d.floatAt(atEventTimes+4*i))
		repeats := func(g raw.Event) bool {
			return math.Abs(g.Time-e.Time) < 0.5/d.file.Rate && (e.Side == 0 || g.Side == e.Side && g.Kind == e.Kind)
		}
		if !slices.ContainsFunc(grouped, repeats) {
			d.file.AddEvent(raw.Event{Event: e})
		}
	}
}

func (d *decoder) readEventGroup(group string) {
	labels, contexts := d.texts(group+":LABELS"), d.texts(group+":CONTEXTS")
	descriptions, subjects := d.texts(group+":DESCRIPTIONS"), d.texts(group+":SUBJECTS")
	times := d.numbers(group + ":TIMES") // pairs of minutes and seconds
	count := 0
	for _, used := range d.parts(group + ":USED") {
		count += max(unsigned(at(used.Numbers, 0, 0)), 0)
	}
	if d.index(group+":USED") < 0 {
		count = max(len(labels), len(times)/2)
	}
	paired := len(times) != count // some writers leave out the minutes
	stored := len(times)
	if paired {
		stored /= 2
	}
	if stored < count {
		d.file.Doubt("The EVENT group declares %d events but has times for %d.", count, stored)
	}
	for i := range min(count, stored) {
		time := times[i]
		if paired {
			time = 60*times[2*i] + times[2*i+1]
		}
		e := label.Event(at(labels, i, ""), at(contexts, i, ""), time)
		e.Description = at(descriptions, i, "")
		d.file.AddEvent(raw.Event{Event: e, Subject: at(subjects, i, "")})
	}
}

// eventLabels are Vicon's words. Its icons are numbered in the same order.
var eventLabels = [...]string{trial.OtherEvent: "Event", trial.FootStrike: "Foot Strike", trial.FootOff: "Foot Off"}

// wording returns the event's own label and context where they still say what
// it is, and otherwise Vicon's.
func wording(e trial.Event) (name, context string) {
	context = [...]string{"Right", "General", "Left"}[e.Side+1]
	if e.Context != "" && label.Event("", e.Context, 0).Side == e.Side {
		context = e.Context
	}
	named := label.Event(e.Label, "", 0).Side
	if e.Label != "" && label.Event(e.Label, context, 0).Kind == e.Kind && (named == trial.NoSide || named == e.Side) {
		return e.Label, context
	}
	return eventLabels[e.Kind], context
}

// describeEvents writes all events to the EVENT group. A dimension ends at 255,
// so the rest go on in USED2, TIMES2 and so on, which other programs pass over.
func (e *encoder) describeEvents() {
	events := e.t.Events
	if len(events) == 0 && e.index("EVENT:USED") < 0 && e.index("EVENT:TIMES") < 0 && e.index("EVENTS:TIMES") < 0 {
		return
	}
	shift := float64(e.first-1)/e.t.Rate - e.t.Start // C3D's clock is tied to its frame numbers
	var labels, contexts, descriptions []string
	var times, icons []float64
	for _, event := range events {
		name, context := wording(event)
		if event.Origin != trial.Stored {
			event.Description = cmp.Or(event.Description, event.Origin.String()+" in solidgait")
		}
		labels, contexts, descriptions = append(labels, name), append(contexts, context), append(descriptions, event.Description)
		minutes := math.Trunc((event.Time + shift) / 60)
		times, icons = append(times, minutes, event.Time+shift-60*minutes), append(icons, float64(event.Kind))
	}
	var used []trial.Parameter
	for _, part := range chunks(events, maxDimension) {
		used = append(used, trial.Parameter{Width: wordType, Numbers: []float64{float64(len(part))}})
	}
	e.set("EVENT:USED", used...)
	e.setTexts("EVENT:CONTEXTS", contexts)
	e.setTexts("EVENT:LABELS", labels)
	e.setTexts("EVENT:DESCRIPTIONS", descriptions)
	e.setTexts("EVENT:SUBJECTS", slices.Repeat([]string{e.t.Subject}, len(events)))
	e.setNumbers("EVENT:TIMES", floatType, 2, times)
	e.setNumbers("EVENT:ICON_IDS", wordType, 1, icons)
	e.setNumbers("EVENT:GENERIC_FLAGS", byteType, 1, make([]float64, len(events)))
	if e.index("EVENT_CONTEXT:LABELS") < 0 {
		e.setWords("EVENT_CONTEXT:USED", 3)
		e.setTexts("EVENT_CONTEXT:LABELS", []string{"Left", "Right", "General"})
		e.setTexts("EVENT_CONTEXT:DESCRIPTIONS", make([]string, 3))
		e.setWords("EVENT_CONTEXT:ICON_IDS", 0, 0, 0)
		e.setNumbers("EVENT_CONTEXT:COLOURS", wordType, 3, []float64{192, 0, 0, 0, 192, 0, 0, 0, 192})
	}
}
