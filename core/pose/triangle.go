package pose

import (
	"cmp"
	"context"
	"math"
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

func (m *moments) mean(i int) float64 { return m.first[i] + m.sum[i]/m.n }

// sd spreads the scatter seen so far over n frames. More frames can only add
// scatter, so with the final n it is a lower bound at any time.
func (m *moments) sd(i int, n float64) float64 {
	return math.Sqrt(max(0, m.squares[i]-m.sum[i]*m.sum[i]/m.n) / max(1, n-1))
}

func (m *moments) score(n float64) float64 { return m.sd(0, n) + m.sd(1, n) + m.sd(2, n) }

// candidate is a triangle while it is being scored.
type candidate struct {
	Triangle
	moments
	blocks, batches int     // of frames read so far
	bestBatch       float64 // the lowest score of any one batch
}

// triples returns every ascending choice of three indices below n.
func triples(n int) (all [][3]int) {
	for i := range n {
		for j := i + 1; j < n; j++ {
			for k := j + 1; k < n; k++ {
				all = append(all, [3]int{i, j, k})
			}
		}
	}
	return all
}

// rankTriangles is Chèze's rule: the triangle whose three angles have the least
// summed standard deviation comes first. Unless all scores are needed in full,
// a large input takes the short cut of sampling.go.
func rankTriangles(ctx context.Context, points [][]r3.Vec, seen visibility, full bool) ([]Triangle, error) {
	var all []*candidate
	for _, markers := range triples(len(points)) {
		all = append(all, &candidate{Triangle: Triangle{Markers: markers, Whole: seen.whole(markers[:])}, bestBatch: math.Inf(1)})
	}
	sampler := newSampler(points, len(all), full)
	for i := 0; i < len(all) && ctx.Err() == nil; i++ {
		sampler.read(all[i], len(sampler.starts), sampler.first)
	}
	if err := cmp.Or(ctx.Err(), exclude(all)); err != nil {
		return nil, err
	}
	slices.SortStableFunc(all, byScore)
	sampler.complete(ctx, all)
	return each(all, func(c *candidate) Triangle { return c.Triangle }), ctx.Err()
}

func byScore(a, b *candidate) int {
	return cmp.Or(cmp.Compare(a.Excluded, b.Excluded), cmp.Compare(a.Score, b.Score))
}

// exclude marks the triangles that must not win however steady their angles.
// It leaves at least one eligible, or fails.
func exclude(all []*candidate) error {
	mostWhole := func(least float64) (most int) {
		for _, c := range all {
			if width(c.Mean) >= least {
				most = max(most, c.Whole)
			}
		}
		return most
	}
	most := mostWhole(lineWidth)
	if most == 0 {
		if slices.ContainsFunc(all, func(c *candidate) bool { return c.Whole > 0 }) {
			return geom.ErrCollinear
		}
		return errNeverWhole
	}
	widest := 0.0
	for _, c := range all {
		if w := width(c.Mean); 2*c.Whole >= most && w > widest {
			widest = w
		}
	}
	least := max(lineWidth, min(thinWidth, widest/2))
	most = mostWhole(least)
	for _, c := range all {
		switch {
		case float64(c.Whole) < wholeShare*float64(most):
			c.Excluded = "too often incomplete"
		case !(width(c.Mean) >= least):
			c.Excluded = "nearly collinear"
		}
	}
	return nil
}
