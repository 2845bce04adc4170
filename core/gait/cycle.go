package gait

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"solidgait/core/model"
	"solidgait/core/trial"
)

// ErrNoCycle is wrapped by the errors that say why there is nothing to average.
var ErrNoCycle = errors.New("no whole gait cycle")

const (
	shortestStride = 0.35 // s
	longestStride  = 8    // s
)

// Cycle is one stride of one side, from a foot strike to the next.
type Cycle struct {
	Side       trial.Side
	Start, End float64 // frame indices, which may fall between frames
	Detected   bool    // it rests on at least one detected event
	Treadmill  bool    // the ground moved under the foot; the parameters allow for it
	// Turning says that the stride does not run along the rig's progression,
	// so its pelvis angles and foot progression are not comparable with others.
	Turning    bool
	Parameters [AllParameters]float64 // NaN where an event or a marker is missing
	LeftOut    string                 // why it is left out of means; empty if it counts
}

// Span returns the frames that the cycle touches.
func (c Cycle) Span() trial.Span {
	return trial.Span{First: int(math.Floor(c.Start)), Last: int(math.Ceil(c.End))}
}

// Percent returns where a frame index lies in the cycle: 0 to 100 inside it.
func (c Cycle) Percent(index float64) float64 { return 100 * (index - c.Start) / (c.End - c.Start) }

// Index returns the frame index nearest a percentage of the cycle.
func (c Cycle) Index(percent float64) int {
	return int(math.Round(c.Start + percent/100*(c.End-c.Start)))
}

// Counts reports whether the cycle enters the mean of an angle.
func (c Cycle) Counts(a model.Angle) bool {
	return c.LeftOut == "" && (a < model.JointAngles || !c.Turning)
}

// Walk is a trial cut into cycles.
type Walk struct {
	Cycles []Cycle  // left, then right, each in time order
	Notes  []string // sentences on events that were passed over
	Err    error    // why Cycles is empty, wrapping ErrNoCycle; otherwise nil
}

// NewWalk cuts a trial into cycles at its foot strikes. start is the time of
// the first frame. A doubled event counts once, and two strikes with more or
// less than one stride between them make no cycle.
func NewWalk(rig *model.Rig, start float64, events []trial.Event) Walk {
	c := cutter{rig: rig, start: start}
	b := newBody(rig)
	for i, leg := range rig.Legs {
		c.reach[i] = b.reach(leg.Heel)
		c.drop[i] = stepDrop(c.reach[i])
	}
	for _, e := range inTimeOrder(slices.Clone(events)) {
		f := (e.Time - start) * rig.Rate
		if e.Side != trial.NoSide && e.Kind != trial.OtherEvent && f >= -0.5 && f < float64(rig.Frames)-0.5 {
			c.add(e)
		}
	}
	var w Walk
	for _, side := range trial.Sides {
		w.Cycles = append(w.Cycles, c.cut(side)...)
	}
	w.Notes = c.notes
	if len(w.Cycles) == 0 {
		w.Err = c.whyNone()
	}
	return w
}

// Exclusion is a reason to distrust some frames of one leg, or of both (NoSide).
type Exclusion struct {
	Span   trial.Span
	Side   trial.Side
	Reason string
}

// LeaveOut returns the walk with each cycle that an exclusion touches marked
// with the first such reason.
func (w Walk) LeaveOut(exclusions []Exclusion) Walk {
	w.Cycles = slices.Clone(w.Cycles)
	for _, side := range trial.Sides {
		own := w.Side(side)
		for _, x := range exclusions {
			if x.Side == -side {
				continue
			}
			i, _ := slices.BinarySearchFunc(own, x.Span.First, func(c Cycle, f int) int { return c.Span().Last - f })
			for ; i < len(own) && own[i].Span().Overlaps(x.Span); i++ {
				if own[i].LeftOut == "" {
					own[i].LeftOut = x.Reason
				}
			}
		}
	}
	return w
}

// Side returns the part of Cycles that belongs to one side.
func (w Walk) Side(side trial.Side) []Cycle {
	right := slices.IndexFunc(w.Cycles, func(c Cycle) bool { return c.Side == trial.Right })
	if right < 0 {
		right = len(w.Cycles)
	}
	if side == trial.Left {
		return w.Cycles[:right]
	}
	return w.Cycles[right:]
}

// cutter holds a trial's gait events by side and kind, without doubles.
type cutter struct {
	rig           *model.Rig
	start         float64
	reach         [2][]float64 // of the heels
	drop          [2]float64
	strikes, offs [2][]trial.Event
	notes         []string
}

func (c *cutter) index(e trial.Event) float64 {
	f := (e.Time - c.start) * c.rig.Rate
	if whole := math.Round(f); math.Abs(f-whole) < 0.01 { // files hold times in single precision
		f = whole
	}
	return min(max(f, 0), float64(c.rig.Frames-1))
}

// add appends an event, or keeps the better one of a double: the user's over
// the file's over a detected one, then the strike with the heel farther ahead.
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
	trust := [...]int{trial.Detected: 0, trial.Stored: 1, trial.Edited: 2}
	ahead := e.Kind == trial.FootStrike && c.heel(e) > c.heel(*kept)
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

func (c *cutter) heel(e trial.Event) float64 { return sample(c.reach[e.Side.Index()], c.index(e)) }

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
	const missing = "a strike between them is missing"
	duration, drop := s.to.Time-s.from.Time, c.drop[s.from.Side.Index()]
	reach := c.stretch(s.from, s.to)
	whole := len(reach) > 0 && !slices.ContainsFunc(reach, math.IsNaN)
	swings := len(peaks(reach, -1, drop, drop))
	switch {
	case swings > 1:
		return missing
	case duration > longestStride:
		return "they are too far apart"
	case whole && slices.Max(reach)-slices.Min(reach) > leastStep:
		if middle := (slices.Max(reach) + slices.Min(reach)) / 2; swings == 0 && min(reach[0], reach[len(reach)-1]) < middle {
			return "the foot does not make one stride between them"
		}
		if duration > 3*usual {
			return "the subject pauses between them"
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
		return fmt.Errorf("%w: the trial has no foot strikes, and finding them takes the pelvis and a foot", ErrNoCycle)
	case left+right == 0:
		return fmt.Errorf("%w: the trial has no foot strikes; if it is a walk, add them on the timeline", ErrNoCycle)
	case left < 2 && right < 2:
		return fmt.Errorf("%w: a cycle takes two strikes of the same foot, and the trial has %d left and %d right", ErrNoCycle, left, right)
	}
	return fmt.Errorf("%w: no two strikes of the same foot are one stride apart; check the events on the timeline", ErrNoCycle)
}
