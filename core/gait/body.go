package gait

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

const (
	headingWindow = 1.0 // s: about a stride, so that the pelvis's own rotation cancels
	trendWindow   = 1.2 // s: about a stride, so that the legs' own swing cancels
	backwardSpeed = 150 // mm/s
)

// body is the moving reference that the feet are measured from.
type body struct {
	rate     float64
	sacrum   []r3.Vec // or, without a pelvis, a point that keeps pace with it
	forward  []r3.Vec // horizontal unit vectors, the way the subject goes
	backward bool     // that is against the way the subject faces
}

// newBody returns nil if the rig has neither a pelvis nor a shank. Forward
// follows the pelvis, or failing that the shanks, so it holds in any direction,
// on a treadmill and through a turn.
func newBody(rig *model.Rig) *body {
	b := &body{rate: rig.Rate, sacrum: bridged(rig.Sacrum, int(longestBridge*rig.Rate))}
	facing := seenSegments(rig, model.Pelvis)
	if len(facing) == 0 || len(whileSeen(rig.Sacrum)) == 0 {
		if facing = seenSegments(rig, model.Shank); len(facing) == 0 {
			return nil
		}
		b.sacrum = trend(betweenKnees(rig, facing), int(trendWindow*rig.Rate))
	}
	b.forward = heading(rig, facing)
	if b.backward = b.goesBackwards(rig); b.backward {
		for f, v := range b.forward {
			b.forward[f] = r3.Scale(-1, v)
		}
	}
	return b
}

// seenSegments returns the segments of a part that have a pose in some frame.
func seenSegments(rig *model.Rig, part model.Part) []*model.Segment {
	return slices.DeleteFunc(slices.Clone(rig.Segments), func(s *model.Segment) bool {
		return s.Part != part || !slices.ContainsFunc(s.Direct, func(p geom.Pose) bool { return !geom.IsGap(p.R.Y) })
	})
}

func whileSeen(points []r3.Vec) []r3.Vec { return slices.DeleteFunc(slices.Clone(points), geom.IsGap) }

// heading returns the way that some segments face, averaged about each frame.
func heading(rig *model.Rig, segments []*model.Segment) []r3.Vec {
	sums := make([]r3.Vec, rig.Frames+1)
	for f := range rig.Frames {
		sums[f+1] = sums[f]
		for _, s := range segments {
			if y := s.Direct[f].R.Y; !geom.IsGap(y) { // the lateral axis stays level however far a segment tilts
				sums[f+1] = r3.Add(sums[f+1], r3.Vec{X: y.Y, Y: -y.X})
			}
		}
	}
	forward, half := make([]r3.Vec, rig.Frames), int(headingWindow*rig.Rate/2)
	for f := range forward {
		forward[f] = geom.Unit(r3.Sub(sums[min(f+half+1, rig.Frames)], sums[max(f-half, 0)]))
	}
	return forward
}

// betweenKnees returns the mean of the shanks' upper ends per frame.
func betweenKnees(rig *model.Rig, shanks []*model.Segment) []r3.Vec {
	middle := make([]r3.Vec, rig.Frames)
	for f := range middle {
		for _, s := range shanks {
			middle[f] = geom.Along(middle[f], 1/float64(len(shanks)), s.Direct[f].Apply(s.Proximal))
		}
	}
	return bridged(middle, int(longestBridge*rig.Rate))
}

// trend puts each point on the least-squares line through the frames about it.
// At a gap or an end the window keeps its length and lies to one side.
func trend(points []r3.Vec, window int) []r3.Vec {
	out := slices.Clone(points)
	for _, run := range trial.Spans(len(points), func(f int) bool { return !geom.IsGap(points[f]) }) {
		n := min(window|1, run.Len())
		for f := run.First; f <= run.Last && n > 1; f++ {
			first := min(max(f-n/2, run.First), run.Last-n+1)
			middle := float64(first) + float64(n-1)/2
			slope := (float64(f) - middle) * 12 / float64(n*n-1)
			out[f] = r3.Vec{}
			for k := first; k < first+n; k++ {
				out[f] = geom.Along(out[f], (1+slope*(float64(k)-middle))/float64(n), points[k])
			}
		}
	}
	return out
}

// goesBackwards reports whether the subject moves against the way they face:
// over the floor or, staying in one place, over a belt. A belt that runs that
// way carries the feet forward most of the time, and while they are lowest.
// Running gives only the first sign, and a slope only the second.
func (b *body) goesBackwards(rig *model.Rig) bool {
	speeds, _ := b.advances(b.sacrum)
	if speed := mean(speeds); math.Abs(speed) > backwardSpeed {
		return speed < 0
	}
	var always, lowest []float64
	for _, side := range trial.Sides {
		speeds, heights := b.advances(heelOf(rig, side))
		always = append(always, speeds...)
		sorted := slices.Sorted(slices.Values(heights))
		for i, speed := range speeds {
			if heights[i] <= sorted[len(sorted)/4] {
				lowest = append(lowest, speed)
			}
		}
	}
	return median(always) > backwardSpeed && median(lowest) > backwardSpeed
}

// advances returns a point's forward speed and its height wherever both are known.
func (b *body) advances(point []r3.Vec) (speeds, heights []float64) {
	for f := 1; f < len(point); f++ {
		if d := r3.Dot(r3.Sub(point[f], point[f-1]), b.forward[f]); !math.IsNaN(d) {
			speeds, heights = append(speeds, d*b.rate), append(heights, point[f].Z)
		}
	}
	return speeds, heights
}
