package gait

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// Parameter names a distance or time of a cycle.
type Parameter uint8

// The parameters, with their units inside core.
const (
	Speed         Parameter = iota // mm/s: stride length over stride time
	Cadence                        // steps/s
	StrideLength                   // mm, heel to the same heel
	StepLength                     // mm from the other heel's strike to this one's, along the stride
	StrideTime                     // s
	StepTime                       // s from the other foot's strike to this one's
	StanceTime                     // s from strike to foot off
	SingleTime                     // s with the other foot in the air
	DoubleTime                     // s with both feet down, both periods together
	Stance                         // % of the cycle; also where toe-off falls
	SingleSupport                  // % of the cycle
	DoubleSupport                  // % of the cycle

	// AllParameters is a count, for use with range.
	AllParameters
)

var parameterWords = [AllParameters]struct {
	title, unit string
	scale       float64
	decimals    int
}{
	{"Speed", "m/s", 1e-3, 2},
	{"Cadence", "steps/min", 60, 0},
	{"Stride length", "m", 1e-3, 2},
	{"Step length", "m", 1e-3, 2},
	{"Stride time", "s", 1, 2},
	{"Step time", "s", 1, 2},
	{"Stance time", "s", 1, 2},
	{"Single support time", "s", 1, 2},
	{"Double support time", "s", 1, 2},
	{"Stance", "%", 1, 1},
	{"Single support", "%", 1, 1},
	{"Double support", "%", 1, 1},
}

// Title returns the name for people: "Stride length".
func (p Parameter) Title() string { return parameterWords[p].title }

// String returns the name for tables: "stride_length".
func (p Parameter) String() string { return strings.ReplaceAll(strings.ToLower(p.Title()), " ", "_") }

// Unit returns the unit of Display: "m/s", "steps/min", "m", "s" or "%".
func (p Parameter) Unit() string { return parameterWords[p].unit }

// Display converts a value to Unit.
func (p Parameter) Display(value float64) float64 { return value * parameterWords[p].scale }

// Format words a statistic in Unit: "1.32 ± 0.04", "1.32" or "–".
func (p Parameter) Format(s Stat) string {
	return Stat{p.Display(s.Mean), p.Display(s.SD), s.N}.format(parameterWords[p].decimals)
}

const (
	strayAngle = 20 * geom.Degree
	pelvisTurn = 20 * geom.Degree
	footTurn   = 30 * geom.Degree
)

func (c *cutter) measure(s stride) Cycle {
	side := s.from.Side
	cycle := Cycle{Side: side, Start: c.index(s.from), End: c.index(s.to)}
	cycle.Detected = slices.ContainsFunc(
		slices.Concat([]trial.Event{s.from, s.to}, s.offs, s.otherOffs, s.otherStrikes),
		func(e trial.Event) bool { return e.Origin == trial.Detected })
	since := func(events []trial.Event) float64 {
		if len(events) != 1 {
			return math.NaN()
		}
		return (c.index(events[0]) - cycle.Start) / c.rig.Rate
	}
	off, otherOff, otherStrike := since(s.offs), since(s.otherOffs), since(s.otherStrikes)
	duration := (cycle.End - cycle.Start) / c.rig.Rate

	p := &cycle.Parameters
	p[StrideTime], p[Cadence], p[StepTime], p[StanceTime] = duration, 2/duration, duration-otherStrike, off
	p[SingleTime], p[DoubleTime] = math.NaN(), math.NaN()
	if otherOff < otherStrike && otherStrike <= off { // not so in running
		p[SingleTime], p[DoubleTime] = otherStrike-otherOff, otherOff+off-otherStrike
	}
	p[Stance], p[SingleSupport], p[DoubleSupport] = 100*off/duration, 100*p[SingleTime]/duration, 100*p[DoubleTime]/duration

	travel := c.advance(side, cycle.Start, side, cycle.End)
	belt := c.belt(side, cycle.Start, cycle.End)
	cycle.Treadmill = belt != r3.Vec{}
	travel = geom.Along(travel, -duration, belt)
	step := geom.Along(c.advance(-side, cycle.Start+otherStrike*c.rig.Rate, side, cycle.End), -p[StepTime], belt)
	// Two belts share no ground to measure on, so the step is taken at one instant.
	cycle.SplitBelt = cycle.Treadmill && c.otherBeltDiffers(cycle, belt)
	if cycle.SplitBelt {
		step = c.advance(-side, cycle.End, side, cycle.End)
	}
	p[StrideLength], p[StepLength] = geom.Norm(travel), r3.Dot(step, geom.Unit(travel))
	p[Speed] = p[StrideLength] / duration
	cycle.Turning = geom.Between(travel, c.way) > strayAngle || c.turns(cycle)
	return cycle
}

// turns reports whether the pelvis or the foot ends a cycle facing another way
// than it began. In straight walking both come back, however rotated they are.
func (c *cutter) turns(cycle Cycle) bool {
	turn := func(part model.Part) float64 {
		i := c.rig.Find(part, cycle.Side)
		if i < 0 || c.rig.Segments[i].Direct == nil {
			return 0
		}
		a, b := c.rig.Segments[i].Direct[cycle.Index(0)].R.Y, c.rig.Segments[i].Direct[cycle.Index(100)].R.Y
		return geom.Between(r3.Vec{X: a.X, Y: a.Y}, r3.Vec{X: b.X, Y: b.Y})
	}
	return turn(model.Pelvis) > pelvisTurn || turn(model.Foot) > footTurn
}

// advance returns the way over the floor from one foot at one frame index to
// a foot at another: between the heels, or the toes if a heel is hidden.
func (c *cutter) advance(a trial.Side, from float64, b trial.Side, to float64) r3.Vec {
	way := r3.Sub(ground(c.heels[b.Index()], to), ground(c.heels[a.Index()], from))
	if geom.IsGap(way) {
		return r3.Sub(ground(c.rig.Legs[b.Index()].Toe, to), ground(c.rig.Legs[a.Index()].Toe, from))
	}
	return way
}

// ground returns a point's place on the floor at a frame index, or a gap.
func ground(points []r3.Vec, index float64) r3.Vec {
	if !(index >= 0 && index <= float64(len(points)-1)) {
		return geom.Gap()
	}
	a, b := points[int(index)], points[int(math.Ceil(index))]
	p := geom.Lerp(a, b, index-math.Floor(index))
	return r3.Vec{X: p.X, Y: p.Y}
}
