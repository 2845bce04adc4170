package gait

import (
	"errors"
	"math"
	"slices"

	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// ErrNoCycle is wrapped by the errors that say why there is nothing to average.
var ErrNoCycle = errors.New("no whole gait cycle")

// Cycle is one stride of one side, from a foot strike to the next.
type Cycle struct {
	Side       trial.Side
	Start, End float64 // frame indices, which may fall between frames
	Detected   bool    // it rests on at least one detected event
	Treadmill  bool    // the ground moved under the foot; the parameters allow for it
	SplitBelt  bool    // the other foot's belt ran at another speed; the step is from heel to heel at the strike
	// Turning says that the stride turns or strays from the rig's progression,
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

// Enters reports whether the cycle enters the mean of a quantity.
func (c Cycle) Enters(q *curve.Quantity) bool {
	return c.LeftOut == "" && (!q.FromProgression || !c.Turning)
}

// Walk is a trial cut into cycles.
type Walk struct {
	Cycles []Cycle  // left, then right, each in time order
	Notes  []string // sentences on events that were passed over
	Err    error    // why Cycles is empty, wrapping ErrNoCycle; otherwise nil
	// Standing says that there is no cycle because the subject does not walk.
	Standing bool
}

// NewWalk cuts a trial into cycles at its foot strikes. start is the time of
// the first frame. A doubled event counts once, and two strikes with more or
// less than one stride or a pause between them make no cycle. A stride far from
// the trial's others in time or length has LeftOut set.
func NewWalk(rig *model.Rig, start float64, events []trial.Event) Walk {
	return newCutter(rig, start).walk(events)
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

// DetectionCaution returns what a reader must know if a cycle that counts rests
// on events detected from the markers; otherwise "".
func (w Walk) DetectionCaution() (caution string) {
	for _, c := range w.Cycles {
		switch {
		case !c.Detected || c.LeftOut != "":
		case c.Treadmill:
			return "On a treadmill, strikes detected from the markers may be up to 50 ms early, which lengthens stance and double support."
		default:
			caution = "Events detected from the markers are usually within 20 ms of a force plate's, and 40 ms in pathological gait."
		}
	}
	return caution
}
