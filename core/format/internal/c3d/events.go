package c3d

import (
	"math"
	"slices"

	"solidgait/core/format/internal/label"
	"solidgait/core/format/internal/raw"
)

// readEvents gathers the EVENT group and the header's older list.
func (d *decoder) readEvents() {
	d.readEventGroup()
	// Some programs other than Vicon's keep plain seconds in a group EVENTS.
	labels := d.texts("EVENTS:LABELS")
	if times := d.numbers("EVENTS:TIMES"); len(times) == len(labels) {
		for i, time := range times {
			d.addEvent(raw.Event{Event: label.Event(labels[i], "", time)})
		}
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
			d.addEvent(raw.Event{Event: e})
		}
	}
}

func (d *decoder) readEventGroup() {
	labels, contexts := d.texts("EVENT:LABELS"), d.texts("EVENT:CONTEXTS")
	descriptions, subjects := d.texts("EVENT:DESCRIPTIONS"), d.texts("EVENT:SUBJECTS")
	times := d.numbers("EVENT:TIMES") // pairs of minutes and seconds
	count := 0
	for _, used := range d.parts("EVENT:USED") {
		count += max(unsigned(at(used.Numbers, 0, 0)), 0)
	}
	if d.index("EVENT:USED") < 0 {
		count = max(len(labels), len(times)/2)
	}
	paired := len(times) != count // some writers leave out the minutes
	stored := len(times)
	if paired {
		stored /= 2
	}
	if stored < count {
		d.file.Warn("The EVENT group declares %d events but has times for %d.", count, stored)
	}
	for i := range min(count, stored) {
		time := times[i]
		if paired {
			time = 60*times[2*i] + times[2*i+1]
		}
		e := label.Event(at(labels, i, ""), at(contexts, i, ""), time)
		e.Description = at(descriptions, i, "")
		d.addEvent(raw.Event{Event: e, Subject: at(subjects, i, "")})
	}
}

func (d *decoder) addEvent(e raw.Event) {
	if math.Abs(e.Time) < 1e9 {
		d.file.Events = append(d.file.Events, e)
	}
}
