package gait

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

const (
	stillWindow = 0.2  // s
	stillSpeed  = 100  // mm/s: above the sway of standing, below any swing of a foot
	leastPause  = 0.3  // s beyond the subject's usual stop
	pauseShare  = 0.25 // of the time that a stride spends moving
	lonePause   = 0.75 // the same, where no other stride shows what is usual
	pauseEdge   = 0.05 // s of a pause that a stride may hold: the error of an event
)

// stops returns the stretches in which neither the feet nor the body move.
func (c *cutter) stops() []trial.Span {
	points := [][]r3.Vec{c.heels[0], c.heels[1], c.rig.Legs[0].Toe, c.rig.Legs[1].Toe, c.rig.Sacrum}
	lag := max(1, int(stillWindow*c.rig.Rate))
	stops := trial.Spans(max(c.rig.Frames-lag, 0), func(f int) bool {
		still := 0
		for _, point := range points {
			if point == nil {
				continue
			}
			switch speed := geom.Norm(r3.Sub(point[f+lag], point[f])) * c.rig.Rate / float64(lag); {
			case speed > stillSpeed:
				return false
			case speed <= stillSpeed: // not a gap
				still++
			}
		}
		return still > 1
	})
	var joined []trial.Span
	for _, s := range stops {
		if n := len(joined); n > 0 && s.First <= joined[n-1].Last {
			s.First, joined = joined[n-1].First, joined[:n-1]
		}
		joined = append(joined, trial.Span{First: s.First, Last: s.Last + lag})
	}
	return joined
}

// findPauses returns the stops that are no part of the subject's gait. Someone
// who walks with a frame may stop in every stride, so a pause is a stop well
// beyond those of the trial's other strides.
func (c *cutter) findPauses() []trial.Span {
	stops := c.stops()
	if len(stops) == 0 {
		return nil
	}
	type timing struct {
		span         trial.Span
		stop, moving float64 // s: the longest stop, and the time outside all stops
	}
	var strides []timing
	for _, strikes := range c.strikes {
		for i := 1; i < len(strikes); i++ {
			t := timing{span: c.frames(strikes[i-1], strikes[i]), moving: strikes[i].Time - strikes[i-1].Time}
			for _, stop := range stops {
				t.stop, t.moving = max(t.stop, c.shared(stop, t.span)), t.moving-c.shared(stop, t.span)
			}
			strides = append(strides, t)
		}
	}
	return slices.DeleteFunc(stops, func(stop trial.Span) bool {
		var others, moving []float64
		for _, t := range strides {
			if moving = append(moving, t.moving); c.shared(stop, t.span) <= pauseEdge {
				others = append(others, t.stop)
			}
		}
		usual, share := 0.0, lonePause
		if len(others) > 0 {
			slices.Sort(others)
			usual, share = others[(len(others)-1)/3], pauseShare
		}
		return !(c.shared(stop, stop)-usual > max(leastPause, 1.5*usual, share*median(moving)))
	})
}

func (c *cutter) frames(from, to trial.Event) trial.Span {
	return trial.Span{First: int(c.index(from)), Last: int(math.Ceil(c.index(to)))}
}

// shared returns the seconds that two spans have in common.
func (c *cutter) shared(a, b trial.Span) float64 {
	return float64(max(min(a.Last, b.Last)-max(a.First, b.First), 0)) / c.rig.Rate
}

func (c *cutter) paused(s stride) bool {
	span := c.frames(s.from, s.to)
	return slices.ContainsFunc(c.pauses, func(pause trial.Span) bool { return c.shared(pause, span) > pauseEdge })
}
