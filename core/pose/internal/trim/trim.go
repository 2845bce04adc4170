// Package trim removes, one at a time, the sample farthest from the mean of
// those that remain: the elimination of Chèze et al. (1995).
//
// A search of every sample at every step is quadratic. Here the samples sit in
// a k-d tree, and a branch is skipped if it cannot hold the farthest one: by
// its box, or by its distance when last seen plus the path that the mean has
// travelled since. Both bounds are safe, so the result is the full search's.
package trim

import "math"

const (
	// grid is the step to which samples are rounded. Their sums are then exact
	// integers, and the mean does not depend on the order of removal.
	grid     = 0x1p-36
	leafSize = 8
	gone     = math.MaxInt
)

// Order returns the indices of the first count samples to go. Sample i is
// values[i*dim:][:dim], angles in radians; values is overwritten. Of samples
// equally far the earliest goes first. count must be less than their number.
func Order(values []float64, dim, count int) []int {
	n := len(values) / dim
	t := tree{values: values, dim: dim, index: make([]int, n), mean: make([]float64, dim)}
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
		moved := 0.0
		for d := range sum {
			mean := float64(sum[d]) / float64(n-step)
			moved += (mean - t.mean[d]) * (mean - t.mean[d])
			t.mean[d] = mean
		}
		if step > 0 {
			t.path += math.Sqrt(moved)
		}
		t.best = candidate{squared: -1, distance: -1}
		t.search(0)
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

	mean []float64
	path float64 // how far the mean has travelled
	best candidate
}

type node struct {
	from, to int // slots
	parent   int
	child    int     // the first of two; 0 for a leaf
	earliest int     // the lowest sample index below, or gone
	reach    float64 // no sample below is farther from the mean than reach + path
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
	at.earliest = gone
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
	t.nodes[n].reach = math.Inf(1)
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
	t.boxes = append(t.boxes, make([]float64, 4*t.dim)...)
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

func (t *tree) beats(squared float64, sample int) bool {
	return squared > t.best.squared || squared == t.best.squared && sample < t.best.sample
}

// search looks below a node for a sample farther than the best so far, and
// renews the node's reach.
func (t *tree) search(n int) {
	at := &t.nodes[n]
	if at.earliest == gone {
		at.reach = math.Inf(-1)
		return
	}
	const slack = 1e-9 // far more than rounding can cost
	if (at.reach+t.path)*(1+slack)+slack*t.path < t.best.distance {
		return
	}
	if bound := t.farthest(t.box(n)); !t.beats(bound, at.earliest) {
		at.reach = min(at.reach, math.Sqrt(bound)-t.path)
		return
	}
	if at.child == 0 {
		t.scan(n)
		return
	}
	a, b := at.child, at.child+1
	if t.promises(b, a) {
		a, b = b, a
	}
	t.search(a)
	t.search(b)
	at.reach = max(t.nodes[a].reach, t.nodes[b].reach)
}

// promises reports whether node a is likelier than b to hold the next sample.
func (t *tree) promises(a, b int) bool {
	x, y := &t.nodes[a], &t.nodes[b]
	if math.Abs(x.reach-y.reach) < 1e-6 {
		return x.earliest < y.earliest
	}
	return x.reach > y.reach
}

func (t *tree) scan(leaf int) {
	at := &t.nodes[leaf]
	most := 0.0
	for slot := at.from; slot < at.to; slot++ {
		row := t.row(slot)
		squared := t.farthest(row, row)
		most = max(most, squared)
		if t.beats(squared, t.index[slot]) {
			t.best = candidate{squared, math.Sqrt(squared), t.index[slot], slot, leaf}
		}
	}
	at.reach = math.Sqrt(most) - t.path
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
