package detect

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/series"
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
		if middle, ok := l.between(t.exchange, spans); ok {
			l.exchange(t.exchange, middle)
			l.learn(l.links)
			continue
		}
		for _, span := range spans {
			l.exchange(t.exchange, span)
		}
	}
	return len(tries) > 0
}

// between returns the frames between two long swaps that reach both ends of
// the trial. One swap there, which outvoted the rest, is the likelier story.
func (l *labeller) between(e exchange, spans []trial.Span) (trial.Span, bool) {
	if len(spans) != 2 {
		return trial.Span{}, false
	}
	a, b := l.points[e[0][0]], l.points[e[0][1]]
	seen := trial.Spans(l.frames, func(f int) bool { return a.seen(f) && b.seen(f) })
	middle := trial.Span{First: spans[0].Last + 1, Last: spans[1].First - 1}
	return middle, len(seen) > 0 && spans[0].First <= seen[0].First && spans[1].Last >= seen[len(seen)-1].Last &&
		4*(spans[0].Len()+spans[1].Len()) > middle.Len()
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
				faults = append(faults, Fault{Kind: Swapped, Segment: l.points[cycle[0]].segment.Name, Span: trial.Span{First: f}})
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
		d = series.Quantile(sample(l.whole(), 32, between), 0.5)
	}
	if math.IsNaN(d) {
		return 0
	}
	return d
}
