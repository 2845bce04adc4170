package gait

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

const (
	slowestBelt = 60   // mm/s
	beltRatio   = 1.12 // of two belts' speeds; on one belt the feet differ by a few percent
)

// stance is a stretch in which a foot goes from farthest ahead to farthest
// behind, or as much of one as is seen.
type stance struct {
	trial.Span
	// resting is from 25 to 60% of that way, when the forefoot lies still on whatever carries it.
	resting trial.Span
}

func newStance(reach []float64, top, low int) stance {
	passes := func(share float64) int {
		return top + slices.IndexFunc(reach[top:], func(v float64) bool { return v <= reach[top]-share*(reach[top]-reach[low]) })
	}
	return stance{trial.Span{First: top, Last: low}, trial.Span{First: passes(0.25) - 1, Last: passes(0.6)}}
}

func stances(reach []float64) []stance {
	var found []stance
	drop := stepDrop(reach)
	for _, run := range seen(reach) {
		top, low := run.First, run.First
		for f := run.First; f <= run.Last; f++ {
			fallen := reach[top]-reach[low] > drop
			switch {
			case fallen && reach[f] > reach[low]+drop:
				found = append(found, newStance(reach, top, low))
				top, low = f, f
			case !fallen && reach[f] > reach[top]:
				top, low = f, f
			case reach[f] < reach[low]:
				low = f
			}
		}
		if reach[top]-reach[low] > drop {
			found = append(found, newStance(reach, top, low))
		}
	}
	return found
}

// belt returns the velocity of the treadmill belt under a foot between two
// frame indices, or zero over ground. The markers alone say when the foot is
// down, so no event can make a swinging foot pass for a belt.
func (c *cutter) belt(side trial.Side, from, to float64) r3.Vec {
	stance, ok := c.stanceIn(side, from, to)
	if !ok {
		return r3.Vec{}
	}
	belt := c.velocity(c.rig.Legs[side.Index()].Toe, stance.resting)
	if geom.IsGap(belt) {
		belt = c.velocity(c.heels[side.Index()], stance.resting)
	}
	// Over ground the planted foot creeps, but at a small share of the body's
	// speed; on a belt it is the body that keeps its place.
	if geom.Norm(belt) > max(slowestBelt, geom.Norm(c.velocity(c.body.sacrum, stance.Span))/2) {
		return belt
	}
	return r3.Vec{}
}

// otherBeltDiffers reports whether the other foot is carried at another speed,
// both early and late in the cycle: one belt that gathers speed is not two.
func (c *cutter) otherBeltDiffers(cycle Cycle, belt r3.Vec) bool {
	ratio := func(at float64) float64 { return geom.Norm(c.belt(-cycle.Side, at, at)) / geom.Norm(belt) }
	early, late := ratio(cycle.Start), ratio(cycle.End)
	return min(early, late) > beltRatio || min(early, late) > 0 && max(early, late) < 1/beltRatio
}

// stanceIn returns the foot's stance that has most frames between two indices,
// or else the nearest.
func (c *cutter) stanceIn(side trial.Side, from, to float64) (best stance, ok bool) {
	all := c.stances[side.Index()]
	next, _ := slices.BinarySearchFunc(all, int(from), func(s stance, f int) int { return s.Last - f })
	most := math.Inf(-1)
	for _, s := range all[max(next-1, 0):min(next+2, len(all))] {
		if shared := min(to, float64(s.Last)) - max(from, float64(s.First)); shared > most {
			best, most, ok = s, shared, true
		}
	}
	return best, ok
}

// velocity returns a point's median horizontal velocity over some frames, or a gap.
func (c *cutter) velocity(point []r3.Vec, span trial.Span) r3.Vec {
	lag := max(1, (span.Last-span.First)/2)
	var x, y []float64
	for f := span.First; f+lag <= span.Last; f++ {
		if d := r3.Sub(ground(point, float64(f+lag)), ground(point, float64(f))); !geom.IsGap(d) {
			x, y = append(x, d.X), append(y, d.Y)
		}
	}
	return r3.Scale(c.rig.Rate/float64(lag), r3.Vec{X: median(x), Y: median(y)})
}
