package pose

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// Triangle is three markers of a cluster, judged over the frames that show all three.
type Triangle struct {
	Markers  [3]int     // indices into the cluster, ascending
	Whole    int        // frames that show all three
	Mean, SD [3]float64 // of the angle at each marker, radians; NaN if never whole
	Score    float64    // SD₁ + SD₂ + SD₃; the smallest eligible one wins
	// Excluded is empty for an eligible triangle, and otherwise a phrase:
	// "too often incomplete", "nearly collinear".
	Excluded string
	// Sampled says that the figures come from frames spread over the trial,
	// which sufficed to rule the triangle out. Only large inputs are sampled.
	Sampled bool
}

// The width of a triangle is its least height over its longest side.
const (
	lineWidth = 0.005 // narrower is a line: 2 mm across a thigh
	thinWidth = 0.1   // narrower loses to a triangle twice as wide
	// wholeShare is the part of the best coverage that a winner must have,
	// since the solid has no pose in the frames that lack its markers.
	wholeShare = 0.9

	fullBudget = 500_000 // triangles × frames up to which every one is scored in full
	blockSize  = 8       // frames read together
	firstLook  = 96      // frames that every triangle is scored on
	rigidScore = 1e-10   // below this only rounding tells triangles apart

	// Beyond proofBudget triangles × frames, a triangle is also given up if it is
	// clearly worse than the best in each of several separate samples.
	proofBudget    = 10_000_000
	hopelessLaps   = 5
	hopelessMargin = 1.15
)

// vertexAngles returns the angles at a, b and c.
func vertexAngles(a, b, c r3.Vec) [3]float64 {
	ab, ac := r3.Sub(b, a), r3.Sub(c, a)
	area, dot := geom.Norm(r3.Cross(ab, ac)), r3.Dot(ab, ac)
	first, second := math.Atan2(area, dot), math.Atan2(area, r3.Dot(ab, ab)-dot)
	return [3]float64{first, second, math.Pi - first - second}
}

func width(angles [3]float64) float64 {
	s0, s1, s2 := math.Sin(angles[0]), math.Sin(angles[1]), math.Sin(angles[2])
	longest := max(s0, s1, s2)
	return s0 * s1 * s2 / (longest * longest)
}

// moments accumulates a triangle's angles about their first values.
type moments struct {
	n                   float64
	first, sum, squares [3]float64
}

func (m *moments) add(angles [3]float64) {
	if m.n == 0 {
		m.first = angles
	}
	m.n++
	for i := range angles {
		d := angles[i] - m.first[i]
		m.sum[i] += d
		m.squares[i] += d * d
	}
}

// since returns the moments of what was added after an earlier state.
func (m *moments) since(before moments) moments {
	part := moments{n: m.n - before.n, first: m.first}
	for i := range 3 {
		part.sum[i], part.squares[i] = m.sum[i]-before.sum[i], m.squares[i]-before.squares[i]
	}
	return part
}

func (m *moments) mean(i int) float64 { return m.first[i] + m.sum[i]/m.n }

// sd spreads the scatter seen so far over n frames. More frames can only add
// scatter, so with the final n it is a lower bound at any time.
func (m *moments) sd(i int, n float64) float64 {
	return math.Sqrt(max(0, m.squares[i]-m.sum[i]*m.sum[i]/m.n) / max(1, n-1))
}

func (m *moments) score(n float64) float64 { return m.sd(0, n) + m.sd(1, n) + m.sd(2, n) }

// contender is a triangle while it is being scored.
type contender struct {
	Triangle
	moments
	blocks  int // read so far
	laps    int
	bestLap float64 // the lowest score of any one lap
}

// read takes in further blocks of frames until there are none or it has enough whole ones.
func (c *contender) read(points [][]r3.Vec, starts []int, enough int) {
	p, q, r := points[c.Markers[0]], points[c.Markers[1]], points[c.Markers[2]]
	for ; c.blocks < len(starts) && int(c.n) < min(enough, c.Whole); c.blocks++ {
		for f := starts[c.blocks]; f < min(starts[c.blocks]+blockSize, len(p)); f++ {
			if finite(p[f]) && finite(q[f]) && finite(r[f]) {
				c.add(vertexAngles(p[f], q[f], r[f]))
			}
		}
	}
	for i := range 3 {
		c.Mean[i], c.SD[i] = c.mean(i), c.sd(i, c.n)
	}
	c.Score, c.Sampled = c.score(c.n), int(c.n) < c.Whole
}

// scattered returns the first frame of every block, in bit-reversed order, so
// that any prefix is spread over the trial.
func scattered(frames int) []int {
	size := bits.Len(uint(frames / blockSize))
	var starts []int
	for i := range uint(1) << size {
		if start := int(bits.Reverse(i)>>(bits.UintSize-size)) * blockSize; start < frames {
			starts = append(starts, start)
		}
	}
	return starts
}

// triples yields every ascending choice of three indices below n.
func triples(n int) iter.Seq[[3]int] {
	return func(yield func([3]int) bool) {
		for i := range n {
			for j := i + 1; j < n; j++ {
				for k := j + 1; k < n; k++ {
					if !yield([3]int{i, j, k}) {
						return
					}
				}
			}
		}
	}
}

// rankTriangles scores every triangle of the cluster and returns them with the
// winner first. Unless all scores are needed in full, in a large input it stops
// reading a triangle once its scatter so far rules it out.
func rankTriangles(ctx context.Context, points [][]r3.Vec, seen visibility, full bool) ([]Triangle, error) {
	var field []*contender
	for markers := range triples(len(points)) {
		field = append(field, &contender{Triangle: Triangle{Markers: markers}, bestLap: math.Inf(1)})
	}
	starts, look := scattered(len(points[0])), len(points[0])
	if !full && len(field)*look > fullBudget {
		look = firstLook
	}
	for _, c := range field {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.Whole = seen.whole(c.Markers[:])
		c.read(points, starts, look)
	}
	if err := exclude(field); err != nil {
		return nil, err
	}
	slices.SortStableFunc(field, byMerit)
	if err := race(ctx, field, points, starts); err != nil {
		return nil, err
	}
	ranked := make([]Triangle, len(field))
	slices.SortStableFunc(field, byMerit)
	for i, c := range field {
		ranked[i] = c.Triangle
	}
	// Among rigid triangles, rounding may favour one that was not read to the end.
	winner := slices.IndexFunc(ranked, func(t Triangle) bool { return !t.Sampled })
	ranked[0], ranked[winner] = ranked[winner], ranked[0]
	return ranked, nil
}

// race reads each eligible triangle until it is complete or beaten. The
// favourites go first, to set the score to beat; the rest then share each lap
// of frames while it is in the processor's cache.
func race(ctx context.Context, field []*contender, points [][]r3.Vec, starts []int) error {
	const favourites, lap = 8, 32
	best, long := math.Inf(1), len(field)*len(points[0]) > proofBudget
	out := func(c *contender) bool {
		if !c.Sampled && c.Excluded == "" {
			best = min(best, c.Score)
		}
		beaten := c.score(float64(c.Whole)) > best
		hopeless := long && c.laps >= hopelessLaps && c.bestLap > hopelessMargin*best
		return !c.Sampled || c.Excluded != "" || best < rigidScore || beaten || hopeless
	}
	for _, c := range field[:min(favourites, len(field))] {
		for !out(c) && ctx.Err() == nil {
			c.read(points, starts[:min(c.blocks+lap, len(starts))], c.Whole)
		}
	}
	running := slices.Clone(field)
	for end := lap; len(running) > 0 && ctx.Err() == nil; end += lap {
		running = slices.DeleteFunc(running, out)
		for _, c := range running {
			before := c.moments
			c.read(points, starts[:min(end, len(starts))], c.Whole)
			if part := c.since(before); part.n >= firstLook {
				c.laps, c.bestLap = c.laps+1, min(c.bestLap, part.score(part.n))
			}
		}
	}
	return ctx.Err()
}

func byMerit(a, b *contender) int {
	return cmp.Or(cmp.Compare(a.Excluded, b.Excluded), cmp.Compare(a.Score, b.Score))
}

// exclude marks the triangles that must not win however steady their angles.
// It leaves at least one eligible, or fails.
func exclude(field []*contender) error {
	mostWhole := func(least float64) (most int) {
		for _, c := range field {
			if width(c.Mean) >= least {
				most = max(most, c.Whole)
			}
		}
		return most
	}
	most := mostWhole(lineWidth)
	if most == 0 {
		if slices.ContainsFunc(field, func(c *contender) bool { return c.Whole > 0 }) {
			return geom.ErrCollinear
		}
		return errNeverWhole
	}
	widest := 0.0
	for _, c := range field {
		if w := width(c.Mean); 2*c.Whole >= most && w > widest {
			widest = w
		}
	}
	least := max(lineWidth, min(thinWidth, widest/2))
	most = mostWhole(least)
	for _, c := range field {
		switch {
		case float64(c.Whole) < wholeShare*float64(most):
			c.Excluded = "too often incomplete"
		case !(width(c.Mean) >= least):
			c.Excluded = "nearly collinear"
		}
	}
	return nil
}
