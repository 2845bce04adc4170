package detect

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// pair is two markers, the lower index first.
type pair [2]int

func pairOf(a, b int) pair { return pair{min(a, b), max(a, b)} }

// exchange is a set of pairs that may have changed labels together.
type exchange []pair

// partner returns the marker whose samples m would take.
func (e exchange) partner(m int) int {
	for _, p := range e {
		switch m {
		case p[0]:
			return p[1]
		case p[1]:
			return p[0]
		}
	}
	return m
}

// labeller puts the samples of a body back under their right labels.
type labeller struct {
	*body
	links []*witness // distances between skin markers
	// source is, per marker and frame, the marker under whose label its sample
	// was recorded; nil for a marker never moved.
	source [][]int32
}

// unswap undoes the swaps and returns them.
func (b *body) unswap() []Fault {
	l := &labeller{body: b, source: make([][]int32, b.markers)}
	l.callLinks()
	const rounds = 4 // swaps that overlap come apart one at a time
	for range rounds {
		b.learn(l.links)
		if !l.round() {
			break
		}
	}
	for range b.markers {
		p, found := l.misnamed()
		if !found {
			break
		}
		l.exchange(exchange{p}, b.whole())
		b.learn(l.links)
	}
	return l.faults()
}

// callLinks takes the body's distances, and adds loose ones across each joint,
// which tell a whole segment from its twin on the other side.
func (l *labeller) callLinks() {
	known := map[pair]bool{}
	add := func(a, b int, floor, calibrated float64) {
		if p := pairOf(a, b); a != b && p[1] < l.markers && !known[p] {
			known[p] = true
			l.links = append(l.links, &witness{points: p[:], floor: floor, calibrated: calibrated})
		}
	}
	for _, w := range l.witnesses {
		if w.measure == distance {
			add(w.points[0], w.points[1], 2*w.floor, w.calibrated)
		}
	}
	for _, leg := range l.legs {
		chain := [][]int{l.pelvis, leg.thigh, leg.shank, leg.foot}
		for i, lower := range chain[1:] {
			for _, a := range chain[i][:min(4, len(chain[i]))] {
				for _, b := range lower[:min(2, len(lower))] {
					add(a, b, looseFloor, math.NaN())
				}
			}
		}
	}
}

// round tries every suspected exchange, the most telling first.
func (l *labeller) round() (changed bool) {
	type trying struct {
		exchange exchange
		gain     float64
	}
	var tries []trying
	known := map[string]bool{}
	for _, e := range l.suspects() {
		if key := fmt.Sprint(e); !known[key] {
			known[key] = true
			if spans, gain := l.decode(e); len(spans) > 0 {
				tries = append(tries, trying{e, gain})
			}
		}
	}
	slices.SortStableFunc(tries, func(a, b trying) int { return cmp.Compare(b.gain, a.gain) })
	for _, t := range tries {
		spans, _ := l.decode(t.exchange)
		for _, span := range spans {
			l.exchange(t.exchange, span)
		}
	}
	return len(tries) > 0
}

func (l *labeller) exchange(e exchange, span trial.Span) {
	for _, p := range e {
		for _, m := range p {
			if l.points[m].own(); l.source[m] == nil {
				l.source[m] = slices.Repeat([]int32{int32(m)}, l.frames)
			}
		}
		a, b, from, to := l.points[p[0]].pos, l.points[p[1]].pos, l.source[p[0]], l.source[p[1]]
		for f := span.First; f <= span.Last; f++ {
			if !geom.IsGap(a[f]) || !geom.IsGap(b[f]) {
				a[f], b[f], from[f], to[f] = b[f], a[f], to[f], from[f]
			}
		}
	}
}

// touching returns the links that an exchange changes.
func (l *labeller) touching(e exchange) []*witness {
	var links []*witness
	for _, w := range l.links {
		if a, b := w.points[0], w.points[1]; pairOf(e.partner(a), e.partner(b)) != pairOf(a, b) {
			links = append(links, w)
		}
	}
	return links
}

// penalty is zero for a strain within tolerance, and levels off at 2.
func penalty(strain float64) float64 {
	if strain = math.Abs(strain); strain < 1 {
		return 0
	}
	return 2 * (strain - 1) / (strain + 1)
}

// misfit returns how badly the links fit in a frame with an exchange made, or
// NaN if none is seen. Links that gaps hide count as the others do. It stops
// counting once past enough.
func (l *labeller) misfit(links []*witness, e exchange, f int, enough float64) float64 {
	sum, n := 0.0, 0.0
	for _, w := range links {
		length := geom.Distance(l.points[e.partner(w.points[0])].pos[f], l.points[e.partner(w.points[1])].pos[f])
		if math.IsNaN(length + w.usual) {
			continue
		}
		if sum, n = sum+penalty((length-w.usual)/w.tolerance), n+1; sum > enough {
			return sum
		}
	}
	return sum / n * float64(len(links))
}

// favour returns how much a frame speaks for an exchange, from −1 to 1. An
// exchange must remove most of the misfit, or a slip would pass for a swap.
func (l *labeller) favour(links []*witness, e exchange, f int) float64 {
	const strictness = 3
	recorded := l.misfit(links, nil, f, math.Inf(1))
	if math.IsNaN(recorded) {
		return 0
	}
	favour := recorded - strictness*l.misfit(links, e, f, (recorded+1)/strictness)
	if math.IsNaN(favour) { // hiding a marker among missing ones mends nothing
		return -1
	}
	return max(-1, min(1, favour))
}

// flips reports whether two markers change places between frames f−1 and f:
// the line between them turns round while its middle goes on undisturbed.
func (l *labeller) flips(p pair, f int) bool {
	a, b := l.points[p[0]].pos, l.points[p[1]].pos
	was, is := r3.Sub(a[f-1], b[f-1]), r3.Sub(a[f], b[f])
	if !(r3.Norm2(r3.Add(is, was)) < 0.3*r3.Norm2(r3.Sub(is, was))) {
		return false
	}
	moved := func(f int) r3.Vec { return r3.Sub(geom.Mid(a[f], b[f]), geom.Mid(a[f-1], b[f-1])) }
	for _, g := range [2]int{f - 1, f + 1} {
		if g >= 1 && g < l.frames && geom.Distance(moved(f), moved(g)) < geom.Norm(is)/3 {
			return true
		}
	}
	return false
}

// Costs of a labelling, in seconds of full evidence from the links.
const (
	absurdCost  = 100   // to keep the labels of a pair that changes places, or change those of one that goes on smoothly
	changeCost  = 0.08  // to change them where the pair is jolted but does not plainly change places
	gapCost     = 0.004 // to change them where one of the pair is missing
	swappedCost = 1e-4  // each second: of two equal labellings the recorded one wins
)

// decode returns the spans in which an exchange should be made, and what that
// gains: the cheapest path through the two labellings, by Viterbi's method.
func (l *labeller) decode(e exchange) ([]trial.Span, float64) {
	links := l.touching(e)
	changed := make([][2]bool, l.frames)
	var cost [2]float64
	recorded := 0.0
	for f := range l.frames {
		if f > 0 {
			keep, change := l.passage(e, f)
			changed[f] = [2]bool{cost[1]+change < cost[0]+keep, cost[0]+change < cost[1]+keep}
			cost = [2]float64{min(cost[0]+keep, cost[1]+change), min(cost[1]+keep, cost[0]+change)}
			recorded += keep
		}
		cost[1] += (swappedCost - l.favour(links, e, f)) / l.rate
	}
	state := 0
	if cost[1] < cost[0] {
		state = 1
	}
	gain := recorded - cost[state]
	swapped := make([]bool, l.frames)
	for f := l.frames - 1; f >= 0; f-- {
		if swapped[f] = state == 1; changed[f][state] {
			state = 1 - state
		}
	}
	return trial.Spans(l.frames, func(f int) bool { return swapped[f] }), gain
}

// passage returns the costs of keeping and of changing the labelling between
// frames f−1 and f.
func (l *labeller) passage(e exchange, f int) (keep, change float64) {
	for _, p := range e {
		a, b := l.points[p[0]], l.points[p[1]]
		switch {
		case a.seen(f) != a.seen(f-1) || b.seen(f) != b.seen(f-1) || !a.seen(f) && !b.seen(f):
			change += gapCost
		case l.flips(p, f):
			keep += absurdCost
		case !a.seen(f) || !b.seen(f):
			change += changeCost
		default:
			was, is := r3.Sub(a.pos[f-1], b.pos[f-1]), r3.Sub(a.pos[f], b.pos[f])
			if geom.Distance(was, is) > geom.Norm(is)/4 {
				change += changeCost
			} else {
				change += absurdCost
			}
		}
	}
	return keep, change
}

// faults reads the swaps off the final labelling. Pairs that are swapped over
// the same frames make one fault.
func (l *labeller) faults() []Fault {
	var faults []Fault
	open := map[string]int{} // by pairs, the latest fault
	for f := range l.frames {
		for _, cycle := range l.cycles(f) {
			key := fmt.Sprint(cycle)
			i, known := open[key]
			if !known || faults[i].Span.Last != f-1 {
				i, open[key] = len(faults), len(faults)
				faults = append(faults, Fault{Swap: true, Segment: l.points[cycle[0]].segment.Name, Span: trial.Span{First: f}})
				for k, m := range cycle[1:] {
					faults[i].Markers = append(faults[i].Markers, l.points[cycle[k]].label, l.points[m].label)
				}
			}
			faults[i].Span.Last = f
			faults[i].Sizes = append(faults[i].Sizes, l.apart(cycle[0], cycle[1], f))
		}
	}
	var merged []Fault
	for _, fault := range faults {
		last := len(merged) - 1
		if last < 0 || merged[last].Span != fault.Span {
			merged = append(merged, fault)
			continue
		}
		merged[last].Markers = append(merged[last].Markers, fault.Markers...)
		for i, size := range fault.Sizes {
			merged[last].Sizes[i] = max(merged[last].Sizes[i], size)
		}
	}
	return merged
}

// cycles returns the rings of markers that hold each other's samples in a
// frame, each from its lowest index. Most are pairs.
func (l *labeller) cycles(f int) [][]int {
	var cycles [][]int
	for m, source := range l.source {
		if source == nil || int(source[f]) <= m {
			continue
		}
		cycle := []int{m}
		for next := int(source[f]); next != m; next = int(l.source[next][f]) {
			cycle = append(cycle, next)
		}
		if slices.Min(cycle) == m {
			cycles = append(cycles, cycle)
		}
	}
	return cycles
}

// apart returns the distance between two markers in a frame, or if one is
// missing there their usual distance.
func (l *labeller) apart(a, b, f int) float64 {
	between := func(f int) float64 { return geom.Distance(l.points[a].pos[f], l.points[b].pos[f]) }
	d := between(f)
	if math.IsNaN(d) {
		d = quantile(sample(l.whole(), 32, between), 0.5)
	}
	if math.IsNaN(d) {
		return 0
	}
	return d
}
