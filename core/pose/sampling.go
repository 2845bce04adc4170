package pose

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Sizes are in triangles × frames.
const (
	sampleAbove = 500_000 // size up to which every triangle is scored on every frame
	sampleSize  = 96      // frames that every triangle is scored on
	blockSize   = 8       // frames read together
	batchSize   = 32      // blocks read between two comparisons
	rigidScore  = 1e-10   // radians: below this only rounding tells triangles apart

	// Above proofUpTo, a triangle is also dropped once it has scored worseRatio
	// times the best in each of worseBatches batches.
	proofUpTo, worseBatches, worseRatio = 10_000_000, 5, 1.15
)

// sampler reads frames in an order that spreads any first few over the trial,
// so that most triangles of a large cluster can be ruled out early.
type sampler struct {
	points [][]r3.Vec
	starts []int // the first frame of every block, in bit-reversed order
	first  int   // frames to read of every triangle
}

func newSampler(points [][]r3.Vec, triangles int, full bool) sampler {
	frames := len(points[0])
	s, size := sampler{points: points, first: frames}, bits.Len(uint(frames/blockSize))
	if !full && triangles*frames > sampleAbove {
		s.first = sampleSize
	}
	for i := range uint(1) << size {
		if start := int(bits.Reverse(i)>>(bits.UintSize-size)) * blockSize; start < frames {
			s.starts = append(s.starts, start)
		}
	}
	return s
}

// read scores a triangle on further blocks, up to block end or until it has enough whole frames.
func (s sampler) read(c *candidate, end, enough int) {
	p, q, r := s.points[c.Markers[0]], s.points[c.Markers[1]], s.points[c.Markers[2]]
	for ; c.blocks < min(end, len(s.starts)) && int(c.n) < min(enough, c.Whole); c.blocks++ {
		for f := s.starts[c.blocks]; f < min(s.starts[c.blocks]+blockSize, len(p)); f++ {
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

// complete reads each eligible triangle to the end or until it is ruled out,
// and keeps them sorted. The likeliest go first, to give a best score; the rest
// then share each batch of frames while it is in the processor's cache.
func (s sampler) complete(ctx context.Context, sorted []*candidate) {
	const likeliest = 8
	best, unproven := math.Inf(1), len(sorted)*len(s.points[0]) > proofUpTo
	done := func(c *candidate) bool {
		if !c.Sampled && c.Excluded == "" {
			best = min(best, c.Score)
		}
		worse := c.score(float64(c.Whole)) > best || unproven && c.batches >= worseBatches && c.bestBatch > worseRatio*best
		return !c.Sampled || c.Excluded != "" || best < rigidScore || worse
	}
	for _, c := range sorted[:min(likeliest, len(sorted))] {
		for !done(c) && ctx.Err() == nil {
			s.read(c, c.blocks+batchSize, c.Whole)
		}
	}
	open := slices.Clone(sorted)
	for end := batchSize; len(open) > 0 && ctx.Err() == nil; end += batchSize {
		open = slices.DeleteFunc(open, done)
		for _, c := range open {
			before := c.moments
			s.read(c, end, c.Whole)
			if batch := c.since(before); batch.n >= sampleSize {
				c.batches, c.bestBatch = c.batches+1, min(c.bestBatch, batch.score(batch.n))
			}
		}
	}
	slices.SortStableFunc(sorted, byScore)
	// Among rigid triangles, rounding may favour one that was not read to the end.
	first := max(0, slices.IndexFunc(sorted, func(c *candidate) bool { return !c.Sampled }))
	sorted[0], sorted[first] = sorted[first], sorted[0]
}

// since returns the moments of what was added after an earlier state.
func (m moments) since(before moments) moments {
	m.n -= before.n
	for i := range 3 {
		m.sum[i], m.squares[i] = m.sum[i]-before.sum[i], m.squares[i]-before.squares[i]
	}
	return m
}
