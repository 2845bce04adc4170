package detect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	faintestJump = 6    // mm; anything less is not looked at
	plainJump    = 10   // mm; the least that stands out of a smooth path
	bridgedGap   = 0.06 // s; over a longer gap a jump cannot be told from movement
	noiseJump    = 3    // times a marker's median misfit; anything less is its noise
	noiseMoves   = 16   // the fewest moves that show a marker's noise

	// Between slower frames, movement departs from a smooth path with the square
	// of the frame's length, and an impact can pass for a jump.
	smoothRate = 48 // Hz; below it faintestJump grows so, and a jump must also change the marker's lengths
	sharpRate  = 80 // Hz; below it that is asked of a jump with a clarity under 2
)

// jump is a step in a marker's path between two frames in which it is seen.
type jump struct {
	before, after int
	by            r3.Vec
	// clarity is 1 for a jump that just stands out of the movement around it.
	clarity float64
}

func (j jump) size() float64 { return geom.Norm(j.by) }

// jumps returns the jumps of every marker, in time order.
func (b *body) jumps() [][]jump {
	all := make([][]jump, b.markers)
	path := path{rate: b.rate}
	bridge := b.lasting(bridgedGap) + 1
	for m, p := range b.points[:b.markers] {
		last := none
		for f := range b.frames {
			if !p.seen(f) {
				continue
			}
			if last != none && f-last <= bridge {
				path.moves = append(path.moves, move{last, f, r3.Scale(1/float64(f-last), r3.Sub(p.pos[f], p.pos[last])), false})
			} else {
				all[m] = path.flush(all[m])
			}
			last = f
		}
		all[m] = path.flush(all[m])
	}
	b.dropCuts(all)
	return all
}

// dropCuts forgets jumps that most markers make together. They are lost frames
// or a cut in the recording, and leave every marker in its place.
func (b *body) dropCuts(all [][]jump) {
	count := map[int]int{}
	for _, jumps := range all {
		for _, j := range jumps {
			count[j.after]++
		}
	}
	for m := range all {
		all[m] = slices.DeleteFunc(all[m], func(j jump) bool {
			seen := 0
			for _, p := range b.points[:b.markers] {
				if p.seen(j.before) && p.seen(j.after) {
					seen++
				}
			}
			return count[j.after] >= 3 && 2*count[j.after] > seen || b.carried(m, j) || (b.rate < smoothRate || b.rate < sharpRate && j.clarity < 2) && !b.deforms(m, j)
		})
	}
}

// deforms reports whether a marker's lengths change across a jump by at least
// half of what the jump would cause, and by more than their tolerance.
func (b *body) deforms(m int, j jump) bool {
	seen, whole := 0.0, 0.0
	for _, w := range b.points[m].witnesses {
		now := b.read(w, j.after)
		change := (now - b.read(w, j.before)) / w.tolerance
		caused := (now - b.readMoved(w, j.after, m, r3.Scale(-1, j.by))) / w.tolerance
		if !math.IsNaN(change + caused) {
			seen, whole = seen+change*caused, whole+caused*caused
		}
	}
	return seen > max(whole/2, 1)
}

// carried reports whether a marker only goes along with a free cluster that
// moves far between frames and keeps its shape. A lone cluster has too few
// markers for most of them to jump together.
func (b *body) carried(m int, j jump) bool {
	const rigid = 2.5 // mm
	p := b.points[m]
	if p.segment.Part != model.Free {
		return false
	}
	mates, stride := 0, 0.0
	for _, k := range b.members[slices.Index(b.rig.Segments, p.segment)] {
		q := b.points[k]
		if k == m || !q.seen(j.before) || !q.seen(j.after) {
			continue
		}
		if math.Abs(geom.Distance(p.pos[j.after], q.pos[j.after])-geom.Distance(p.pos[j.before], q.pos[j.before])) > rigid {
			return false
		}
		mates, stride = mates+1, max(stride, geom.Distance(q.pos[j.before], q.pos[j.after]))
	}
	return mates >= 2 && stride > j.size()/3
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

// reach is how many moves away a neighbour may be.
const reach = 5

// neighbour returns the nearest ordinary move from i in a direction, or none.
func (p *path) neighbour(i, step int) int {
	for k := i + step; k >= max(0, i-reach) && k <= min(len(p.moves)-1, i+reach); k += step {
		if !p.moves[k].odd {
			return k
		}
	}
	return none
}

// excess returns how far move i goes beyond what its neighbours predict, and
// how much they differ between themselves, in mm. Both are NaN without neighbours.
func (p *path) excess(i int) (excess, change r3.Vec) {
	a, c := p.neighbour(i, -1), p.neighbour(i, 1)
	switch {
	case a == none && c != none:
		a = p.neighbour(c, 1)
	case c == none && a != none:
		c = p.neighbour(a, -1)
	}
	if a == none || c == none {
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
		if p.misfit[i] = geom.Norm(excess); math.IsNaN(p.misfit[i]) {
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
		misfits := sample(trial.Span{Last: n - 1}, 48, func(i int) float64 { return p.misfit[i] })
		p.faintest = max(p.faintest, noiseJump*series.Quantile(misfits, 0.5))
	}
	p.setAside()
	for i := range p.moves { // a jump's neighbour may have been set aside before it
		if p.moves[i].odd && p.misfit[i] < p.faintest {
			p.moves[i].odd = false
			p.measure(i-reach, i+reach)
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
		for k := max(0, i-2); k <= min(n-1, i+2); k++ {
			worst = worst && (p.moves[k].odd || p.misfit[k] <= p.misfit[i])
		}
		if worst {
			p.moves[i].odd = true
			p.measure(i-reach, i+reach)
			i = max(0, i-reach) - 1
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
	for k := max(0, i-3); k <= min(len(p.moves)-1, i+3); k++ {
		if !p.moves[k].odd {
			sum, n = sum+p.misfit[k]*p.misfit[k], n+1
		}
	}
	// Real movement departs further from the prediction the longer the move lasts.
	slow := p.moves[i].frames() / p.rate / 0.02
	clarity := geom.Norm(excess) / max(plainJump+4*slow*slow, 4*math.Sqrt(sum/max(n, 1)))
	if p.neighbour(i, -1) == none || p.neighbour(i, 1) == none {
		return clarity / 1.5 // extrapolation magnifies noise
	}
	return clarity
}
