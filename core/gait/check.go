package gait

import (
	"fmt"
	"math"
	"slices"

	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

const (
	leastShift = 0.06 // s, of all the events together; beyond any seen in the public walks
	shiftShare = 0.05 // of a stride, if that is more
	sameStrike = 0.05 // s: a strike marked twice this closely moves no result
)

// Agreement is what the markers say of a trial's events.
type Agreement struct {
	// Doubts are whole sentences; there are none if the events fit.
	Doubts []string
	// Contradicted says that most of the events are wrong, and that the markers
	// give cycles of their own.
	Contradicted bool
}

// Check compares foot strikes and foot offs with the movement of the feet. It
// finds events that are shifted in time, have their sides or their kinds
// exchanged, or belong to another walk; single events out of place; and two
// strikes of one foot in a row. start is the time of the first frame.
func Check(rig *model.Rig, start float64, events []trial.Event) Agreement {
	placed := func(e trial.Event) bool {
		return e.Kind != trial.OtherEvent && (e.Origin == trial.Stored || e.Origin == trial.Edited)
	}
	if !slices.ContainsFunc(events, func(e trial.Event) bool { return e.Kind != trial.OtherEvent }) {
		return Agreement{}
	}
	w, steps := newWitness(newCutter(rig, start))
	if !steps {
		return Agreement{}
	}
	name := "stored"
	if slices.ContainsFunc(events, func(e trial.Event) bool { return e.Origin == trial.Edited }) {
		name = "edited"
	}
	events = inTimeOrder(slices.DeleteFunc(withSides(events, w.detected), func(e trial.Event) bool {
		return e.Kind == trial.OtherEvent || e.Side == trial.NoSide || math.IsNaN(e.Time)
	}))
	if !slices.ContainsFunc(events, placed) {
		return Agreement{}
	}
	asIs := w.fit(events, reading{})
	if len(asIs.strays) >= 2 && len(asIs.strays) > len(asIs.lags) {
		return Agreement{[]string{w.explain(sampled(events), name, asIs)}, w.walk(w.detected).Err == nil}
	}
	if near := w.centred(events, reading{}); near.holds() && w.isShifted(near) {
		return Agreement{Doubts: []string{shiftSentence(name, near.shift, "")}}
	}
	return Agreement{Doubts: slices.Concat(w.straySentence(asIs.strays), w.inARow(events))}
}

// isShifted reports whether a fit's shift is more than the detector's error.
// That error moves strikes and offs apart, as in running and on tiptoe, whereas
// a crop moves them together.
func (w *witness) isShifted(f fit) bool {
	least := max(leastShift, shiftShare*w.stride)
	if len(f.kinds[0]) == 0 || len(f.kinds[1]) == 0 {
		return math.Abs(f.shift) > least+leastShift/3
	}
	strikes, offs := f.shift+median(f.kinds[0]), f.shift+median(f.kinds[1])
	return math.Abs(strikes+offs)/2 > least && strikes*offs > 0
}

// explain says what became of events that the markers contradict.
func (w *witness) explain(events []trial.Event, name string, asIs fit) string {
	shifts := w.shifts(events)
	best := 0.0
	for _, f := range shifts {
		best = max(best, f.score(w.slack))
	}
	exchanged := func(r reading) bool {
		f := w.centred(events, r)
		return f.holds() && !w.isShifted(f) && f.score(w.slack) >= rivalShare*best
	}
	sides := exchanged(reading{sides: true})
	switch {
	case exchanged(reading{kinds: true}):
		return fmt.Sprintf("Foot strikes and foot offs seem exchanged in the %s events.", name)
	case sides && len(shifts) > 0:
		return fmt.Sprintf("Left and right seem exchanged in the %s events, or else the events lie a whole step, about %s, from those that the markers give.",
			name, seconds(shifts[0].shift))
	case sides:
		return fmt.Sprintf("Left and right seem exchanged in the %s events: each fits the other foot.", name)
	case len(shifts) > 0:
		shift := shifts[0].shift
		other := slices.IndexFunc(shifts, func(f fit) bool { return f.shift*shift < 0 && math.Abs(f.shift) < 2*math.Abs(shift) })
		if other >= 0 {
			return shiftSentence(name, shift, fmt.Sprintf(" (or, a stride away, %s them)", beforeOrAfter(shifts[other].shift)))
		}
		return shiftSentence(name, shift, "")
	}
	return fmt.Sprintf("The %s events do not fit the movement: %d of %d fall where the foot neither lands nor leaves the floor. "+
		"They may be those of another trial or another subject.", name, len(asIs.strays), len(asIs.strays)+len(asIs.lags))
}

func shiftSentence(name string, shift float64, otherwise string) string {
	return fmt.Sprintf("The %s events lie about %s those that the markers give%s. "+
		"The trial may have been cropped without moving them, or they may be another trial's.", name, beforeOrAfter(shift), otherwise)
}

func beforeOrAfter(shift float64) string {
	if shift < 0 {
		return seconds(shift) + " before"
	}
	return seconds(shift) + " after"
}

// seconds words the size of a shift, which is known to about a twentieth of a second.
func seconds(shift float64) string { return fmt.Sprintf("%.1f s", math.Abs(shift)) }

func (w *witness) straySentence(strays []trial.Event) []string {
	var each []string
	for _, e := range strays {
		words := fmt.Sprintf("the %s %s at %.2f s", e.Side, e.Kind, e.Time)
		if lag := w.lag(e, w.stride/2); !math.IsNaN(lag) {
			words += fmt.Sprintf(" (about %s theirs)", beforeOrAfter(lag))
		}
		each = append(each, words)
	}
	if len(each) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("The markers do not bear out %s.", prose.Few(each))}
}

// inARow tells of two strikes of one foot with none of the other between them.
// Laboratories often mark a single side, or a cycle of each side apart, so a
// whole stride counts only where the other foot is marked before and after it.
func (w *witness) inARow(events []trial.Event) []string {
	strikes := slices.DeleteFunc(w.footEvents(events), func(e trial.Event) bool { return e.Kind != trial.FootStrike })
	var each []string
	for i := 1; i < len(strikes); i++ {
		a, b := strikes[i-1], strikes[i]
		if a.Side != b.Side || b.Time-a.Time < sameStrike || a.Origin == trial.Detected && b.Origin == trial.Detected {
			continue
		}
		other := func(e trial.Event) bool { return e.Side != a.Side }
		if b.Time-a.Time < w.stride/2 || slices.ContainsFunc(strikes[:i], other) && slices.ContainsFunc(strikes[i:], other) {
			each = append(each, fmt.Sprintf("the %s at %.2f and %.2f s", a.Side, a.Time, b.Time))
		}
	}
	if len(each) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("One foot strikes twice in a row, with no strike of the other between: %s. A strike is missing, doubled or on the wrong side.",
		prose.Few(each))}
}
