package viewer

import (
	"math"

	"solidgait/core/quality"
	"solidgait/internal/series"
)

// surveyed is the most frames that are looked at to suit the picture to a trial.
const surveyed = 500

// soundSamples returns a segment's values at frames spread over the trial,
// without its faults and gaps.
func (s *Stage) soundSamples(seg *segment, value func(frame int) float64) (values []float64) {
	n := min(s.trial.Frames, surveyed)
	for k := range n {
		frame := k * s.trial.Frames / n
		if v := value(frame); !math.IsNaN(v) && !seg.faultyAt(frame) {
			values = append(values, v)
		}
	}
	return values
}

func (seg *segment) faultyAt(frame int) bool {
	return frame < len(seg.levels) && seg.levels[frame] == quality.Fault
}

func mean(values []float64) float64 {
	return series.Mean(len(values), func(i int) float64 { return values[i] })
}

// survey finds the skin marker that strays most on average, and a top for the
// colour scale that few distances pass: 5 mm, 10, 20 and so on up to the threshold.
func (s *Stage) survey() {
	s.restless = -1
	var all []float64
	most := 0.0
	for i := range s.points {
		p := &s.points[i]
		if p.distance == nil {
			continue
		}
		distances := s.soundSamples(&s.segments[p.segment], func(frame int) float64 { return p.distance[frame] })
		if all = append(all, distances...); !p.virtual && mean(distances) > most {
			s.restless, most = i, mean(distances)
		}
	}
	s.scaleTo = 5
	for usual := quantile(all, 0.98); s.scaleTo < min(usual, s.threshold); {
		s.scaleTo *= 2
	}
	s.scaleTo = min(s.scaleTo, s.threshold)
}

// Restless returns the skin marker that lies farthest from its solid place on
// average, with its segment; nothing if no segment has a solid.
func (s *Stage) Restless() Selection { return s.Selection(ID(s.restless + 1)) }

// SkinExaggeration returns the exaggeration that makes this trial's deformation
// plain on a whole leg: 5, or 10 where it is slight.
func (s *Stage) SkinExaggeration() float64 {
	if s.scaleTo <= 5 && s.threshold > 5 {
		return 10
	}
	return 5
}
