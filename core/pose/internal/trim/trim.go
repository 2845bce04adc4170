// Package trim removes, one at a time, the sample farthest from the mean of
// those that remain: the elimination of Chèze et al. (1995).
//
// A search of every sample at every step is quadratic. Here the samples sit in
// a k-d tree, and a branch is skipped if it cannot hold the farthest one: by
// its box, or by its distance when last seen plus how far the mean has moved
// since. Both bounds are safe, so the result is the full search's.
package trim

import "math"

const (
	// grid is the step to which samples are rounded. Their sums are then exact
	// integers, and the mean does not depend on the order of removal.
	grid     = 0x1p-36
	leafSize = 8
	removed  = math.MaxInt
)

// Order returns the indices of the first count samples to go. Sample i is
// values[i*dim:][:dim], angles in radians; values is overwritten. Of samples
// equally far the earliest goes first. count must be less than their number.
func Order(values []float64, dim, count int) []int {
	n := len(values) / dim
	t := tree{values: values, dim: dim, index: make([]int, n), means: make([]float64, count*dim)}
	sum := make([]int64, dim)
	for i := range n {
		t.index[i] = i
		for d, v := range t.row(i) {
			v = math.Round(v / grid)
			values[i*dim+d] = v
			sum[d] += int64(v)
		}
	}
	t.nodes = append(make([]node, 0, n/2+1), node{to: n})
	t.boxes = append(make([]float64, 0, (n/2+1)*2*dim), make([]float64, 2*dim)...)
	t.split(0)

	order := make([]int, count)
	for step := range order {
		t.step, t.mean = step, t.means[step*dim:][:dim]
		for d := range sum {
			t.mean[d] = float64(sum[d]) / float64(n-step)
		}
		t.best = candidate{squared: -1, distance: -1}
		t.search(0, math.Inf(1))
		order[step] = t.index[t.best.slot]
		for d, v := range t.row(t.best.slot) {
			sum[d] -= int64(v)
		}
		t.remove(t.best.leaf, t.best.slot)
	}
	return order
}

type tree struct {
	values []float64 // by slot, in steps of grid
	index  []int     // the sample in each slot
	dim    int
	nodes  []node
	boxes  []float64 // per node, the lowest and then the highest coordinates

	step  int
	means []float64 // by step
	mean  []float64 // of this step
	best  candidate
}

type node struct {
	from, to int // slots
	parent   int
	child    int     // the first of two; 0 for a leaf
	earliest int     // the lowest sample index below, or removed
	radius   float64 // no sample below was farther than this from the mean
	seen     int     // at this step
}

type candidate struct {
	squared, distance  float64
	sample, slot, leaf int
}

func (t *tree) row(slot int) []float64 { return t.values[slot*t.dim:][:t.dim] }

func (t *tree) box(n int) (low, high []float64) {
	box := t.boxes[2*n*t.dim:]
	return box[:t.dim], box[t.dim : 2*t.dim]
}

func (t *tree) swap(i, j int) {
	t.index[i], t.index[j] = t.index[j], t.index[i]
	a, b := t.row(i), t.row(j)
	for d := range a {
		a[d], b[d] = b[d], a[d]
	}
}

// enclose sets a node's box and earliest sample from its slots.
func (t *tree) enclose(n int) {
	at := &t.nodes[n]
	low, high := t.box(n)
	for d := range low {
		low[d], high[d] = math.Inf(1), math.Inf(-1)
	}
	at.earliest = removed
	for slot := at.from; slot < at.to; slot++ {
		at.earliest = min(at.earliest, t.index[slot])
		for d, v := range t.row(slot) {
			if v < low[d] {
				low[d] = v
			}
			if v > high[d] {
				high[d] = v
			}
		}
	}
}

// split halves a node's box along its longest side, down to the leaves.
func (t *tree) split(n int) {
	t.enclose(n)
	t.nodes[n].radius = math.Inf(1)
	from, to := t.nodes[n].from, t.nodes[n].to
	if to-from <= leafSize {
		return
	}
	low, high := t.box(n)
	axis := 0
	for d := range low {
		if high[d]-low[d] > high[axis]-low[axis] {
			axis = d
		}
	}
	middle := (from + to) / 2 // identical samples may part anywhere
	if high[axis] > low[axis] {
		middle = from
		cut := (low[axis] + high[axis]) / 2
		for slot := from; slot < to; slot++ {
			if t.values[slot*t.dim+axis] < cut {
				t.swap(slot, middle)
				middle++
			}
		}
	}
	child := len(t.nodes)
	t.nodes[n].child = child
	t.nodes = append(t.nodes, node{from: from, to: middle, parent: n}, node{from: middle, to: to, parent: n})
	for range 4 * t.dim {
		t.boxes = append(t.boxes, 0)
	}
	t.split(child)
	t.split(child + 1)
}

// farthest returns the squared distance from the mean to the far corner of a
// box. Rounding is monotone, so no sample inside computes to more.
func (t *tree) farthest(low, high []float64) float64 {
	sum := 0.0
	for d, mean := range t.mean {
		span := max(mean-low[d], high[d]-mean)
		sum += float64(span * span) // the conversion forbids a fused multiply-add
	}
	return sum
}

func (t *tree) exceedsBest(squared float64, sample int) bool {
	return squared > t.best.squared || squared == t.best.squared && sample < t.best.sample
}

// radius returns a distance from the mean that no sample below a node exceeds.
func (t *tree) radius(n int) float64 {
	at := &t.nodes[n]
	if at.earliest == removed {
		return math.Inf(-1)
	}
	then := t.means[at.seen*t.dim:][:t.dim]
	return at.radius + math.Sqrt(t.farthest(then, then))
}

// search looks below a node for a sample farther than the best so far. It
// takes the node's radius and returns it, lessened by what it has learnt.
func (t *tree) search(n int, radius float64) float64 {
	const margin = 1 + 1e-9 // far more than rounding can cost
	if radius*margin < t.best.distance {
		return radius
	}
	at := &t.nodes[n]
	switch bound := t.farthest(t.box(n)); {
	case !t.exceedsBest(bound, at.earliest):
		radius = min(radius, math.Sqrt(bound))
	case at.child == 0:
		radius = t.scan(n)
	default:
		a, b := at.child, at.child+1
		radiusA, radiusB := t.radius(a), t.radius(b)
		if radiusB > radiusA || radiusB == radiusA && t.nodes[b].earliest < t.nodes[a].earliest {
			a, b, radiusA, radiusB = b, a, radiusB, radiusA
		}
		radiusA = t.search(a, radiusA)
		radius = max(radiusA, t.search(b, radiusB))
	}
	at.radius, at.seen = radius, t.step
	return radius
}

// scan offers each sample of a leaf, and returns the distance of the farthest.
func (t *tree) scan(leaf int) float64 {
	most := 0.0
	for slot := t.nodes[leaf].from; slot < t.nodes[leaf].to; slot++ {
		row := t.row(slot)
		squared := t.farthest(row, row)
		most = max(most, squared)
		if t.exceedsBest(squared, t.index[slot]) {
			t.best = candidate{squared, math.Sqrt(squared), t.index[slot], slot, leaf}
		}
	}
	return math.Sqrt(most)
}

// remove takes a slot out of its leaf and shrinks the boxes above it.
func (t *tree) remove(leaf, slot int) {
	t.nodes[leaf].to--
	t.swap(slot, t.nodes[leaf].to)
	t.enclose(leaf)
	for n := leaf; n != 0; {
		n = t.nodes[n].parent
		child := t.nodes[n].child
		t.nodes[n].earliest = min(t.nodes[child].earliest, t.nodes[child+1].earliest)
		low, high := t.box(n)
		lowA, highA := t.box(child)
		lowB, highB := t.box(child + 1)
		for d := range low {
			low[d], high[d] = min(lowA[d], lowB[d]), max(highA[d], highB[d])
		}
	}
}
