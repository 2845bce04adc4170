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
	for i, a := range angles {
		d := a - m.first[i]
		m.sum[i] += d
		m.squares[i] += d * d
	}
}

func (m *moments) mean(i int) float64 { return m.first[i] + m.sum[i]/m.n }

// sd spreads the scatter seen so far over n frames. More frames can only add
// scatter, so with the final n it is a lower bound at any time.
func (m *moments) sd(i int, n float64) float64 {
	return math.Sqrt(max(0, m.squares[i]-m.sum[i]*m.sum[i]/m.n) / max(1, n-1))
}

func (m *moments) score(n float64) float64 { return m.sd(0, n) + m.sd(1, n) + m.sd(2, n) }

// visibility has, per marker, a bit for each frame that shows it.
type visibility [][]uint64

func visibilityOf(points [][]r3.Vec) visibility {
	v := make(visibility, len(points))
	for i, track := range points {
		v[i] = make([]uint64, (len(track)+63)/64)
		for f, p := range track {
			if finite(p) {
				v[i][f/64] |= 1 << (f % 64)
			}
		}
	}
	return v
}

// together returns the bits of one word of frames that show all the markers.
func (v visibility) together(markers []int, word int) uint64 {
	all := ^uint64(0)
	for _, m := range markers {
		all &= v[m][word]
	}
	return all
}

func (v visibility) shows(markers []int, f int) bool { return v.together(markers, f/64)>>(f%64)&1 == 1 }

func (v visibility) whole(markers []int) int {
	n := 0
	for word := range v[0] {
		n += bits.OnesCount64(v.together(markers, word))
	}
	return n
}

// contender is a triangle while it is being scored.
type contender struct {
	Triangle
	moments
	blocks int // read so far
}

// read takes in further blocks of frames until there are none or enough says so.
func (c *contender) read(points [][]r3.Vec, starts []int, enough func() bool) {
	p, q, r := points[c.Markers[0]], points[c.Markers[1]], points[c.Markers[2]]
	for ; c.blocks < len(starts) && int(c.n) < c.Whole && !enough(); c.blocks++ {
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
// winner first. In a large input it stops reading a triangle once its scatter
// so far proves that it cannot win.
func rankTriangles(ctx context.Context, points [][]r3.Vec, seen visibility) ([]Triangle, error) {
	var field []*contender
	for markers := range triples(len(points)) {
		field = append(field, &contender{Triangle: Triangle{Markers: markers}})
	}
	starts, large := scattered(len(points[0])), len(field)*len(points[0]) > fullBudget
	for _, c := range field {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.Whole = seen.whole(c.Markers[:])
		c.read(points, starts, func() bool { return large && c.n >= firstLook })
	}
	if err := exclude(field); err != nil {
		return nil, err
	}
	slices.SortStableFunc(field, byMerit)
	best := math.Inf(1)
	for _, c := range field {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if c.Excluded != "" || best < rigidScore {
			break
		}
		c.read(points, starts, func() bool { return c.score(float64(c.Whole)) > best })
		if !c.Sampled {
			best = min(best, c.Score)
		}
	}
	ranked := make([]Triangle, len(field))
	slices.SortStableFunc(field, byMerit)
	for i, c := range field {
		ranked[i] = c.Triangle
	}
	// A rigid winner may tie with triangles that were not read to the end.
	winner := slices.IndexFunc(ranked, func(t Triangle) bool { return !t.Sampled })
	ranked[0], ranked[winner] = ranked[winner], ranked[0]
	return ranked, nil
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
