package detect

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"solidgait/core/trial"
)

// swaps puts the samples back under their right labels, and returns what it undid.
func swaps(b *body) []Fault {
	links, recorded := newLinks(b), labelling{b.markers, make([][]int32, len(b.markers))}
	for range swapRounds {
		learn(links, b.Frames)
		exchanges := worthMaking(b, links)
		if len(exchanges) == 0 {
			break
		}
		for _, e := range exchanges {
			spans, _ := swappedSpans(b, links, e)
			if outvoted(b, e, spans) {
				recorded.exchange(e, trial.Span{First: spans[0].Last + 1, Last: spans[1].First - 1})
				learn(links, b.Frames)
				continue
			}
			recorded.exchange(e, spans...)
		}
	}
	for range b.markers {
		e := misnamed(b, links)
		if e == nil {
			break
		}
		recorded.exchange(e, b.whole)
		learn(links, b.Frames)
	}
	return recorded.faults(b.whole)
}

// worthMaking returns the candidate exchanges that mend some frames, the best first.
func worthMaking(b *body, links links) (exchanges []exchange) {
	tried, gains := map[string]bool{}, map[*pair]float64{} // by an exchange's pairs, and by its address
	for _, e := range candidates(b, links) {
		key := fmt.Sprint(e)
		if tried[key] {
			continue
		}
		tried[key] = true
		spans, gain := swappedSpans(b, links, e)
		if len(spans) > 0 && spans[0] != b.whole { // what is usual in the trial cannot show a swap throughout
			exchanges, gains[&e[0]] = append(exchanges, e), gain
		}
	}
	slices.SortStableFunc(exchanges, func(p, q exchange) int { return cmp.Compare(gains[&q[0]], gains[&p[0]]) })
	return exchanges
}

// outvoted reports whether two long swaps reach both ends of the trial. One swap
// between them, which was taken for the usual, is then the likelier.
func outvoted(b *body, e exchange, spans []trial.Span) bool {
	if len(spans) != 2 {
		return false
	}
	seen := trial.Spans(b.Frames, func(f int) bool { return e[0][0].seen(f) && e[0][1].seen(f) })
	return len(seen) > 0 && spans[0].First <= seen[0].First && spans[1].Last >= seen[len(seen)-1].Last &&
		middleRatio*(spans[0].Len()+spans[1].Len()) > spans[1].First-spans[0].Last-1
}

// labelling keeps track of exchanged samples.
type labelling struct {
	markers []*point
	// source is, per marker and frame, the marker under whose label its sample
	// was recorded; nil for a marker never moved.
	source [][]int32
}

func (l labelling) exchange(e exchange, spans ...trial.Span) {
	for _, p := range e {
		for _, m := range p {
			m.own()
			if l.source[m.index] == nil {
				l.source[m.index] = slices.Repeat([]int32{int32(m.index)}, len(m.Pos))
			}
		}
		a, b, from, to := p[0], p[1], l.source[p[0].index], l.source[p[1].index]
		for _, span := range spans {
			for f := span.First; f <= span.Last; f++ {
				if a.seen(f) || b.seen(f) {
					a.Pos[f], b.Pos[f], from[f], to[f] = b.Pos[f], a.Pos[f], to[f], from[f]
				}
			}
		}
	}
}

// faults reads the swaps off the labelling. Pairs that are swapped over the
// same frames make one fault.
func (l labelling) faults(whole trial.Span) (merged []Fault) {
	var faults []Fault
	latest := map[string]int{} // by ring
	for f := range whole.Len() {
		for _, ring := range l.rings(f) {
			key := fmt.Sprint(ring)
			i, known := latest[key]
			if !known || faults[i].Span.Last != f-1 {
				i, latest[key] = len(faults), len(faults)
				faults = append(faults, Fault{Kind: Swapped, Segment: l.markers[ring[0]].segment.Name, Span: trial.Span{First: f}})
				for k, m := range ring[1:] {
					faults[i].Markers = append(faults[i].Markers, l.markers[ring[k]].Label, l.markers[m].Label)
				}
			}
			faults[i].Span.Last = f
			faults[i].Sizes = append(faults[i].Sizes, apart(l.markers[ring[0]], l.markers[ring[1]], f, whole))
		}
	}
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

// rings returns the markers that hold each other's samples in a frame, each
// ring from its lowest index. Most are pairs.
func (l labelling) rings(f int) (rings [][]int) {
	for m, source := range l.source {
		if source == nil || int(source[f]) <= m {
			continue
		}
		ring := []int{m}
		for next := int(source[f]); next != m; next = int(l.source[next][f]) {
			ring = append(ring, next)
		}
		if slices.Min(ring) == m {
			rings = append(rings, ring)
		}
	}
	return rings
}

// apart returns the distance between two markers in a frame, or if one is
// missing there their usual distance.
func apart(a, b *point, f int, whole trial.Span) float64 {
	d := a.distance(b, f)
	if math.IsNaN(d) {
		d = median(whole, manySamples, func(f int) float64 { return a.distance(b, f) })
	}
	if math.IsNaN(d) {
		return 0
	}
	return d
}
