package infer

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	samples      = 120 // frames looked at; more change no answer on the public walks
	leastSamples = 20
	leastSeen    = 0.3  // share of them in which a marker must be seen
	fixedWithin  = 10   // mm from its mean place: a point of the room
	brisk        = 0.25 // share of the fastest frames' speed from which a frame counts as walking
	halfStep     = 0.02 // seconds either side of a frame, for velocities
)

// point is a marker in the sampled frames, and what is known of it.
type point struct {
	Marker
	id       int
	path     []r3.Vec // per sample
	velocity []r3.Vec // mm/s
	seen     int
	origin   bool // computed axes start on it
	drawn    bool // it is a tip of computed axes, or their origin and nothing else
	carried  bool // it is exactly rigid to computed axes, or lies on one
	suspect  bool // it may be part of axes, so it is no landmark of a knee or ankle

	// at is its place in its leg's mid-stance from the hip centre: forward,
	// outward and up, in hip heights.
	at r3.Vec
}

// cloud is the points that may be skin markers.
type cloud struct {
	all    []*point // one per marker of the trial
	points []*point
	times  []float64
	links  map[[2]int]link
}

// link is the distance between two points: its median, and its spread as the
// standard deviation of a normal distribution with the same deciles. Both are
// NaN for points that are too seldom seen together.
type link struct{ length, spread float64 }

// sample reads a trial at the given frames and sets aside what is unseen or flagged as computed.
func sample(t *trial.Trial, frames []int) *cloud {
	c := &cloud{links: map[[2]int]link{}}
	for _, f := range frames {
		c.times = append(c.times, t.Time(f))
	}
	for i := range t.Markers {
		m := &t.Markers[i]
		p := &point{Marker: Marker{Walk: i, Static: Absent, Label: m.Label}, id: i, at: geom.Gap()}
		for _, f := range frames {
			p.path, p.velocity = append(p.path, m.Pos[f]), append(p.velocity, velocity(t, m, f))
			if !geom.IsGap(m.Pos[f]) {
				p.seen++
			}
		}
		c.all = append(c.all, p)
	}
	c.points = slices.Clone(c.all)
	c.drop("It is too seldom seen.", func(p *point) bool { return float64(p.seen) < leastSeen*float64(len(frames)) })
	c.findAxes()
	c.drop("The file says that it is computed.", func(p *point) bool { return t.Markers[p.id].Virtual })
	return c
}

func velocity(t *trial.Trial, m *trial.Marker, f int) r3.Vec {
	step := max(1, int(halfStep*t.Rate))
	from, to := max(f-step, 0), min(f+step, t.Frames-1)
	return r3.Scale(t.Rate/float64(to-from), r3.Sub(m.Pos[to], m.Pos[from]))
}

// scatter returns up to n of the frames, evenly spread but out of step with any stride.
func scatter(frames []int, n int) []int {
	if len(frames) <= n {
		return frames
	}
	out := make([]int, n)
	for i := range out {
		_, jitter := math.Modf(float64(i) * math.Phi)
		out[i] = frames[int((float64(i)+jitter)*float64(len(frames))/float64(n))]
	}
	return slices.Compact(out)
}

func everyFrame(t *trial.Trial) []int {
	frames := make([]int, t.Frames)
	for f := range frames {
		frames[f] = f
	}
	return frames
}

// walkingFrames picks frames of the busiest few seconds in which the limbs
// move and most markers are seen.
func walkingFrames(t *trial.Trial) []int {
	const (
		window = 6    // seconds
		scan   = 50   // frames looked at per second, at most
		most   = 0.75 // share of the markers that the fullest frames show
	)
	step := max(1, int(t.Rate/scan))
	var frames []int
	var seen, motion []float64
	for f := 0; f < t.Frames; f += step {
		n, speed := activity(t, f)
		frames, seen, motion = append(frames, f), append(seen, n), append(motion, speed)
	}
	enough, fast := most*quantile(seen, 0.9), brisk*quantile(motion, 0.9)
	var good []int
	for i, f := range frames {
		if seen[i] >= enough && motion[i] >= fast && motion[i] > 0 {
			good = append(good, f)
		}
	}
	var best []int
	for from, to := 0, 0; to < len(good); to++ {
		for float64(good[to]-good[from]) > window*t.Rate {
			from++
		}
		if to+1-from > len(best) {
			best = good[from : to+1]
		}
	}
	return scatter(best, samples)
}

// activity returns how many markers move in a frame, and their mean speed.
func activity(t *trial.Trial, f int) (n, speed float64) {
	const fastest = 15000 // mm/s; beyond a sprinter's foot, so a labelling fault
	for i := range t.Markers {
		if m := &t.Markers[i]; !m.Virtual {
			if v := geom.Norm(velocity(t, m, f)); v < fastest {
				n, speed = n+1, speed+v
			}
		}
	}
	return n, speed / max(n, 1)
}

// drop sets aside the points for which gone is true.
func (c *cloud) drop(evidence string, gone func(*point) bool) {
	c.points = slices.DeleteFunc(c.points, func(p *point) bool {
		if !gone(p) {
			return false
		}
		p.Evidence = evidence
		return true
	})
}

// dropFixed sets aside points of the room, and those that only slide on a level plane.
func (c *cloud) dropFixed() {
	c.drop("It stays in one place.", func(p *point) bool {
		centre := geom.Mean(p.path)
		return c.quantile(0.9, func(s int) float64 { return geom.Distance(p.path[s], centre) }) < fixedWithin
	})
	c.drop("Its height never changes, so it is computed.", func(p *point) bool {
		return p.height(1)-p.height(0) < exactWithin
	})
}

// height returns a quantile of the point's height.
func (p *point) height(share float64) float64 {
	heights := make([]float64, len(p.path))
	for s, at := range p.path {
		heights[s] = at.Z
	}
	return quantile(heights, share)
}

func (c *cloud) link(p, q *point) link {
	key := [2]int{min(p.id, q.id), max(p.id, q.id)}
	l, ok := c.links[key]
	if !ok {
		l = linkOf(p.path, q.path)
		c.links[key] = l
	}
	return l
}

func linkOf(a, b []r3.Vec) link {
	const decilesApart = 2.56 // standard deviations
	lengths := make([]float64, 0, len(a))
	for s := range min(len(a), len(b)) {
		if d := geom.Distance(a[s], b[s]); !math.IsNaN(d) {
			lengths = append(lengths, d)
		}
	}
	if len(lengths) == 0 || float64(len(lengths)) < leastSeen/2*float64(len(a)) {
		return link{math.NaN(), math.NaN()}
	}
	slices.Sort(lengths)
	return link{series.Quantile(lengths, 0.5), (series.Quantile(lengths, 0.9) - series.Quantile(lengths, 0.1)) / decilesApart}
}

// quantile is that of a value per sample, without the gaps.
func (c *cloud) quantile(share float64, at func(s int) float64) float64 {
	return quantile(perSample(c, at), share)
}

func quantile(values []float64, share float64) float64 {
	return series.Select(slices.DeleteFunc(slices.Clone(values), math.IsNaN), share)
}

func perSample[T any](c *cloud, at func(s int) T) []T {
	out := make([]T, len(c.times))
	for s := range out {
		out[s] = at(s)
	}
	return out
}

// those returns the points for which keep is true.
func those(points []*point, keep func(*point) bool) []*point {
	return slices.DeleteFunc(slices.Clone(points), func(p *point) bool { return !keep(p) })
}

// least returns the point with the least cost that is a number, and that cost.
func least(points []*point, cost func(*point) float64) (best *point, lowest float64) {
	lowest = math.Inf(1)
	for _, p := range points {
		if v := cost(p); v < lowest {
			best, lowest = p, v
		}
	}
	return best, lowest
}

// cheapest returns the first of the choices with the least cost.
func cheapest[T any](choices []T, cost func(T) float64) T {
	return slices.MinFunc(choices, func(a, b T) int { return cmp.Compare(cost(a), cost(b)) })
}

func within(v, low, high float64) bool { return v >= low && v <= high }

func level(v r3.Vec) r3.Vec { return r3.Vec{X: v.X, Y: v.Y} }
