package detect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// jump is a step in a marker's path between two frames in which it is seen.
type jump struct {
	before, after int
	by            r3.Vec
	clarity       float64
}

func (j jump) size() float64 { return geom.Norm(j.by) }

// findJumps gives each marker the jumps that are its own.
func findJumps(b *body) {
	together := map[int]int{} // by the frame after
	path := path{rate: b.Rate, moves: make([]move, 0, b.Frames)}
	for _, m := range b.markers {
		m.jumps = path.jumps(m, b.lasting(bridgedGap)+1)
		for _, j := range m.jumps {
			together[j.after]++
		}
	}
	for _, m := range b.markers {
		m.jumps = slices.DeleteFunc(m.jumps, func(j jump) bool {
			// Lost frames or a cut in the recording leave every marker in its place.
			spans := func(q *point) bool { return q.seen(j.before) && q.seen(j.after) }
			cut := together[j.after] >= fewestInCut && 2*together[j.after] > len(list.Keep(b.markers, spans))
			// Between slow frames an impact can pass for a jump.
			doubtful := b.Rate < smoothRate || b.Rate < sharpRate && j.clarity < sharpClarity
			return cut || m.segment.Part == model.Free && j.carries(m, b.members[m.segment]) || doubtful && !j.deforms(m)
		})
	}
}

// deforms reports whether a marker's lengths change across the jump by at least
// half of what the jump would cause, and by more than their tolerance.
func (j jump) deforms(m *point) bool {
	seen, whole := 0.0, 0.0
	for _, l := range m.lengths {
		now := l.at(j.after)
		change, caused := (now-l.at(j.before))/l.tolerance, (now-l.moved(j.after, m, r3.Scale(-1, j.by)))/l.tolerance
		if !math.IsNaN(change + caused) {
			seen, whole = seen+change*caused, whole+caused*caused
		}
	}
	return seen > max(whole/2, 1)
}

// carries reports whether a marker only goes along with a free cluster that
// moves far between frames and keeps its shape. A lone cluster has too few
// markers for most of them to jump together.
func (j jump) carries(m *point, cluster []*point) bool {
	mates, stride := 0, 0.0
	for _, q := range cluster {
		if q == m || !q.seen(j.before) || !q.seen(j.after) {
			continue
		}
		if math.Abs(m.distance(q, j.after)-m.distance(q, j.before)) > rigidCluster {
			return false
		}
		mates, stride = mates+1, max(stride, geom.Distance(q.Pos[j.before], q.Pos[j.after]))
	}
	return mates >= 2 && stride > j.size()/carriedRatio
}

// move is a marker's velocity, in mm a frame, between two frames.
type move struct {
	before, after int
	velocity      r3.Vec
	odd           bool // set aside as a possible jump
}

func (m *move) time() float64   { return float64(m.before+m.after) / 2 }
func (m *move) frames() float64 { return float64(m.after - m.before) }

// path is a stretch of one marker without long gaps. A jump is one velocity
// that does not fit between its neighbours.
type path struct {
	rate     float64
	faintest float64 // mm
	moves    []move
	misfit   []float64
}

// jumps returns the jumps of a marker, whose path is broken where it is next
// seen more than bridge frames later.
func (p *path) jumps(m *point, bridge int) (jumps []jump) {
	last := -1
	for f := range m.Pos {
		if !m.seen(f) {
			continue
		}
		if last >= 0 && f-last <= bridge {
			p.moves = append(p.moves, move{last, f, r3.Scale(1/float64(f-last), r3.Sub(m.Pos[f], m.Pos[last])), false})
		} else {
			jumps = p.flush(jumps)
		}
		last = f
	}
	return p.flush(jumps)
}

// neighbour returns the nearest ordinary move from i in a direction, or −1.
func (p *path) neighbour(i, step int) int {
	for k := i + step; k >= max(0, i-predictReach) && k <= min(len(p.moves)-1, i+predictReach); k += step {
		if !p.moves[k].odd {
			return k
		}
	}
	return -1
}

// excess returns how far move i goes beyond what its neighbours predict, and
// how much they differ between themselves, in mm. Both are NaN without neighbours.
func (p *path) excess(i int) (excess, change r3.Vec) {
	a, c := p.neighbour(i, -1), p.neighbour(i, 1)
	switch {
	case a < 0 && c >= 0:
		a = p.neighbour(c, 1)
	case c < 0 && a >= 0:
		c = p.neighbour(a, -1)
	}
	if a < 0 || c < 0 {
		return geom.Gap(), geom.Gap()
	}
	from, to, m := &p.moves[a], &p.moves[c], &p.moves[i]
	change = r3.Sub(to.velocity, from.velocity)
	expected := geom.Along(from.velocity, (m.time()-from.time())/(to.time()-from.time()), change)
	return r3.Scale(m.frames(), r3.Sub(m.velocity, expected)), r3.Scale(m.frames(), change)
}

func (p *path) measure(from, to int) {
	for i := max(0, from); i <= min(to, len(p.moves)-1); i++ {
		excess, _ := p.excess(i)
		p.misfit[i] = geom.Norm(excess)
		if math.IsNaN(p.misfit[i]) {
			p.misfit[i] = 0
		}
	}
}

// flush appends the path's jumps and empties it.
func (p *path) flush(jumps []jump) []jump {
	n := len(p.moves)
	p.misfit = slices.Grow(p.misfit[:0], n)[:n]
	p.measure(0, n-1)
	p.faintest = faintestJump * math.Pow(max(1, smoothRate/p.rate), 2)
	if n >= noiseMoves {
		p.faintest = max(p.faintest, noiseJump*median(trial.Span{Last: n - 1}, noiseSamples, func(i int) float64 { return p.misfit[i] }))
	}
	p.setAside()
	for i := range p.moves { // a jump's neighbour may have been set aside before it
		if p.moves[i].odd && p.misfit[i] < p.faintest {
			p.moves[i].odd = false
			p.measure(i-predictReach, i+predictReach)
		}
	}
	for i, m := range p.moves {
		if m.odd && p.misfit[i] >= p.faintest {
			by, _ := p.excess(i)
			jumps = append(jumps, jump{m.before, m.after, by, p.clarity(i)})
		}
	}
	p.moves = p.moves[:0]
	return jumps
}

// setAside marks the moves that fit worst, the locally worst first, since a
// jump also spoils the prediction of its neighbours.
func (p *path) setAside() {
	n := len(p.moves)
	for i := 0; i < n; i++ {
		if p.moves[i].odd || p.misfit[i] < p.faintest {
			continue
		}
		worst := true
		for k := max(0, i-spoiltReach); k <= min(n-1, i+spoiltReach); k++ {
			worst = worst && (p.moves[k].odd || p.misfit[k] <= p.misfit[i])
		}
		if worst {
			p.moves[i].odd = true
			p.measure(i-predictReach, i+predictReach)
			i = max(0, i-predictReach) - 1
		}
	}
}

// clarity weighs a jump against the roughness of the path around it. An impact
// changes the velocity at once, but to a new lasting value, so whatever lies
// between the velocities before and after does not count.
func (p *path) clarity(i int) float64 {
	excess, change := p.excess(i)
	if c := r3.Norm2(change); c > 0 {
		excess = geom.Along(excess, -max(-0.5, min(0.5, r3.Dot(excess, change)/c)), change)
	}
	sum, n := 0.0, 0.0
	for k := max(0, i-roughReach); k <= min(len(p.moves)-1, i+roughReach); k++ {
		if !p.moves[k].odd {
			sum, n = sum+p.misfit[k]*p.misfit[k], n+1
		}
	}
	// Real movement departs further from the prediction the longer the move lasts.
	slow := p.moves[i].frames() / p.rate / curveTime
	clarity := geom.Norm(excess) / max(plainJump+curveJump*slow*slow, roughJump*math.Sqrt(sum/max(n, 1)))
	if p.neighbour(i, -1) < 0 || p.neighbour(i, 1) < 0 {
		return clarity / endNoise
	}
	return clarity
}
