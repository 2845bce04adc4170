package force

import (
	"math"
	"slices"

	"solidgait/core/trial"
)

const (
	// applied is the vertical force in N above which Plug-in Gait applies a plate.
	applied = 10
	// longestTail is the time in s beyond a contact for which that may hold, so
	// that a plate's resting load does not follow the foot into its swing.
	longestTail = 0.05
	// longestSwing is the time in s from a foot off to a strike beyond which a
	// stance may have been missed. Only sureSwing beside each then counts.
	longestSwing = 1.0
	sureSwing    = 0.25
)

// support says what one foot stands on.
type support struct {
	known  []bool        // per frame: in the air, or on a clean contact
	plates []plateFrames // in time order
}

type plateFrames struct {
	*Plate
	trial.Span
}

// supportOf takes swing from the events, and from the clean contacts where they say otherwise.
func supportOf(t *trial.Trial, side trial.Side, contacts []Contact, events []trial.Event) support {
	s := support{known: make([]bool, t.Frames)}
	mark := func(from, to float64, known bool) {
		const rounding = 0.01 // frames: files hold times in single precision
		first, last := math.Ceil((from-t.Start)*t.Rate-rounding), math.Floor((to-t.Start)*t.Rate+rounding)
		for f := max(first, 0); f <= min(last, float64(t.Frames-1)); f++ {
			s.known[int(f)] = known
		}
	}
	own := footEvents(side, contacts, events)
	for i, e := range own {
		switch {
		case e.Kind == trial.FootStrike && (i == 0 || e.Time-own[i-1].Time > longestSwing):
			mark(e.Time-sureSwing, e.Time, true)
		case e.Kind == trial.FootStrike && own[i-1].Kind == trial.FootOff:
			mark(own[i-1].Time, e.Time, true)
		case e.Kind == trial.FootOff && (i == len(own)-1 || own[i+1].Time-e.Time > longestSwing):
			mark(e.Time, e.Time+sureSwing, true)
		}
	}
	for _, c := range contacts {
		if c.Side == side && c.Clean {
			mark(c.Start, c.End, true)
			s.plates = append(s.plates, c.appliedFrames(int(longestTail*t.Rate)))
		}
	}
	for _, c := range contacts {
		if c.Side == side && !c.Clean && !slices.ContainsFunc(s.plates, func(p plateFrames) bool { return p.Overlaps(c.Frames) }) {
			mark(c.Start, c.End, false)
		}
	}
	return s
}

// footEvents returns one side's strikes and offs in time order, with those of
// its clean contacts in place of any in or beside them.
func footEvents(side trial.Side, contacts []Contact, events []trial.Event) (own []trial.Event) {
	stances := stancesOf(contacts, side)
	for _, e := range events {
		for len(stances) > 0 && stances[0].End+sureSwing/2 < e.Time {
			stances = stances[1:]
		}
		if e.Side == side && e.Kind != trial.OtherEvent && (len(stances) == 0 || e.Time < stances[0].Start-sureSwing/2) {
			own = append(own, e)
		}
	}
	own = append(own, slices.DeleteFunc(Events(contacts), func(e trial.Event) bool { return e.Side != side })...)
	slices.SortStableFunc(own, byTime)
	return own
}

func (c Contact) appliedFrames(tail int) plateFrames {
	p, span := c.Plate, c.Frames
	for span.First > max(c.Frames.First-tail, 0) && p.At(span.First-1).Force.Z > applied {
		span.First--
	}
	for span.Last < min(c.Frames.Last+tail, p.frames-1) && p.At(span.Last+1).Force.Z > applied {
		span.Last++
	}
	return plateFrames{p, span}
}

// reactions appends those that act at a frame. Frames are asked for in order.
func (s *support) reactions(frame int, to []Reaction) []Reaction {
	for len(s.plates) > 0 && s.plates[0].Last < frame {
		s.plates = s.plates[1:]
	}
	for _, p := range s.plates {
		if p.First > frame {
			break
		}
		if p.Contains(frame) {
			to = append(to, p.At(frame))
		}
	}
	return to
}
