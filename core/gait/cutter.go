package gait

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/model"
	"solidgait/core/trial"
)

const (
	shortestStride = 0.35 // s
	longestStride  = 8    // s
	longestStance  = 3    // s
)

// cutter holds what the feet did in a trial, and its gait events by side and
// kind, without doubles.
type cutter struct {
	rig     *model.Rig
	start   float64
	body    *body  // nil if the rig has nothing to measure the feet from
	way     r3.Vec // of a straight stride
	heels   [2][]r3.Vec
	reach   [2][]float64 // of the heels
	drop    [2]float64
	stances [2][]stance // by the markers alone

	strikes, offs [2][]trial.Event
	pauses        []trial.Span
	notes         []string
}

func newCutter(rig *model.Rig, start float64) cutter {
	c := cutter{rig: rig, start: start, body: newBody(rig), way: rig.Progression.X}
	if c.body != nil && c.body.backward {
		c.way = r3.Scale(-1, c.way)
	}
	for i, side := range trial.Sides {
		c.heels[i] = heelOf(rig, side)
		c.reach[i] = c.body.reach(c.heels[i])
		c.drop[i] = stepDrop(c.reach[i])
		c.stances[i] = stances(c.reach[i])
		if len(c.stances[i]) == 0 {
			c.stances[i] = stances(c.body.reach(rig.Legs[i].Toe))
		}
	}
	return c
}

// walk works on a copy of the cutter, which so serves for other events too.
func (c cutter) walk(events []trial.Event) Walk {
	for _, e := range c.footEvents(events) {
		c.add(e)
	}
	c.pauses = c.findPauses()
	var w Walk
	for _, side := range trial.Sides {
		w.Cycles = append(w.Cycles, c.cut(side)...)
	}
	leaveOutImplausible(w.Cycles)
	w.Notes = c.notes
	if len(w.Cycles) == 0 {
		w.Err, w.Standing = c.whyNone(), c.stands()
	}
	return w
}

// footEvents returns the strikes and offs that have a side and lie in the
// recording, in time order.
func (c *cutter) footEvents(events []trial.Event) []trial.Event {
	return inTimeOrder(slices.DeleteFunc(slices.Clone(events), func(e trial.Event) bool {
		f := (e.Time - c.start) * c.rig.Rate
		return e.Side == trial.NoSide || e.Kind == trial.OtherEvent || !(f >= -0.5 && f < float64(c.rig.Frames)-0.5)
	}))
}

// stands reports whether every foot that is seen stays in one place, or one
// does for longer than any stance of walking, as while the other leg is swung.
func (c *cutter) stands() bool {
	planted, moving := 0, 0
	for i, heel := range c.heels {
		switch {
		case staysPut(whileSeen(heel)), staysPut(whileSeen(c.rig.Legs[i].Toe)):
			planted++
		case len(whileSeen(heel)) > 0:
			moving++
		}
	}
	return planted > 0 && (moving == 0 || float64(c.rig.Frames)/c.rig.Rate > longestStance)
}

func (c *cutter) index(e trial.Event) float64 {
	f := (e.Time - c.start) * c.rig.Rate
	if whole := math.Round(f); math.Abs(f-whole) < 0.01 { // files hold times in single precision
		f = whole
	}
	return min(max(f, 0), float64(c.rig.Frames-1))
}

// add appends an event, or keeps the better one of a double: the user's over
// the file's over a plate's over a detected one, then the strike with the heel farther ahead.
func (c *cutter) add(e trial.Event) {
	list := &c.strikes[e.Side.Index()]
	if e.Kind == trial.FootOff {
		list = &c.offs[e.Side.Index()]
	}
	if len(*list) == 0 || !c.doubles((*list)[len(*list)-1], e) {
		*list = append(*list, e)
		return
	}
	kept := &(*list)[len(*list)-1]
	trust := [...]int{trial.Detected: 0, trial.FromPlate: 1, trial.Stored: 2, trial.Edited: 3}
	ahead := e.Kind == trial.FootStrike && c.ahead(e) > c.ahead(*kept)
	if trust[e.Origin] > trust[kept.Origin] || e.Origin == kept.Origin && ahead {
		*kept, e = e, *kept
	}
	if math.Abs(c.index(e)-c.index(*kept)) >= 1 {
		c.note("The %s %s at %.2f s doubles the one at %.2f s and is ignored.", e.Side, e.Kind, e.Time, kept.Time)
	}
}

// doubles reports whether b repeats a: it follows at once, or it is a second
// strike with no forward swing of the foot between them.
func (c *cutter) doubles(a, b trial.Event) bool {
	if b.Time-a.Time < shortestStride {
		return true
	}
	reach := c.stretch(a, b)
	return a.Kind == trial.FootStrike && len(reach) > 0 && !slices.ContainsFunc(reach, math.IsNaN) &&
		reach[len(reach)-1]-slices.Min(reach) < leastSwing && reach[0] > reach[len(reach)-1]+c.drop[a.Side.Index()]
}

func (c *cutter) ahead(e trial.Event) float64 { return sample(c.reach[e.Side.Index()], c.index(e)) }

// stretch returns the heel's reach from one event to another, or nil.
func (c *cutter) stretch(a, b trial.Event) []float64 {
	reach := c.reach[a.Side.Index()]
	if reach == nil {
		return nil
	}
	return reach[int(c.index(a)) : int(c.index(b))+1]
}

func (c *cutter) note(format string, args ...any) {
	c.notes = append(c.notes, fmt.Sprintf(format, args...))
}

func (c *cutter) cut(side trial.Side) []Cycle {
	strikes := c.strikes[side.Index()]
	usual := c.usualStride()
	var cycles []Cycle
	for i := 1; i < len(strikes); i++ {
		s := stride{from: strikes[i-1], to: strikes[i]}
		s.offs = between(c.offs[side.Index()], s.from.Time, s.to.Time)
		s.otherOffs = between(c.offs[(-side).Index()], s.from.Time, s.to.Time)
		s.otherStrikes = between(c.strikes[(-side).Index()], s.from.Time, s.to.Time)
		if why := c.fault(s, usual); why != "" {
			c.note("The %s foot strikes at %.2f and %.2f s make no cycle: %s.", side, s.from.Time, s.to.Time, why)
			continue
		}
		cycles = append(cycles, c.measure(s))
	}
	return cycles
}

// stride is a candidate cycle with the events inside it.
type stride struct {
	from, to                      trial.Event
	offs, otherOffs, otherStrikes []trial.Event
}

// usualStride returns the lower median of the times between strikes, or NaN.
func (c *cutter) usualStride() float64 {
	var times []float64
	for _, strikes := range c.strikes {
		for i := 1; i < len(strikes); i++ {
			times = append(times, strikes[i].Time-strikes[i-1].Time)
		}
	}
	if len(times) == 0 {
		return math.NaN()
	}
	slices.Sort(times)
	return times[(len(times)-1)/2]
}

// fault says why a stride is not one cycle, or returns "". The heel's path
// decides where it is seen throughout; otherwise the events and the clock do.
func (c *cutter) fault(s stride, usual float64) string {
	const missing, pause = "a strike between them is missing", "the subject pauses between them"
	duration, drop := s.to.Time-s.from.Time, c.drop[s.from.Side.Index()]
	reach := c.stretch(s.from, s.to)
	whole := len(reach) > 0 && !slices.ContainsFunc(reach, math.IsNaN)
	swings := len(peaks(reach, -1, drop, drop))
	switch heel := c.heels[s.from.Side.Index()]; {
	case heel != nil && staysPut(heel[int(c.index(s.from)):int(c.index(s.to))+1]):
		return "the foot does not move between them"
	case swings > 1:
		return missing
	case c.paused(s):
		return pause
	case duration > longestStride:
		return "they are too far apart"
	case whole && slices.Max(reach)-slices.Min(reach) > leastStep:
		if middle := (slices.Max(reach) + slices.Min(reach)) / 2; swings == 0 && min(reach[0], reach[len(reach)-1]) < middle {
			return "the foot does not make one stride between them"
		}
		if duration > 3*usual {
			return pause
		}
	case len(s.offs) > 1, len(s.otherStrikes) > 1, duration > 1.6*usual:
		return missing
	case duration < 0.6*usual:
		return "they are too close together"
	}
	return ""
}

func (c *cutter) whyNone() error {
	left, right := len(c.strikes[0]), len(c.strikes[1])
	switch {
	case left+right == 0 && c.reach[0] == nil && c.reach[1] == nil:
		return fmt.Errorf("%w: the trial has no foot strikes, and finding them takes the pelvis and a foot, or a shank and its foot", ErrNoCycle)
	case left+right == 0:
		return fmt.Errorf("%w: the trial has no foot strikes; if it is a walk, add them on the timeline", ErrNoCycle)
	case left < 2 && right < 2:
		return fmt.Errorf("%w: a cycle takes two strikes of the same foot, and the trial has %d left and %d right", ErrNoCycle, left, right)
	}
	return fmt.Errorf("%w: no two strikes of the same foot are one stride apart; check the events on the timeline", ErrNoCycle)
}
