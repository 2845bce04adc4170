package pose

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

const exhaustiveUpTo = 12 // markers in the cluster

// faces finds a ranked triangle by its markers, in ascending order.
type faces map[[3]int]*Triangle

func (fs faces) of(a, b, c int) *Triangle {
	low, high := min(a, b, c), max(a, b, c)
	return fs[[3]int{low, a + b + c - low - high, high}]
}

// markerSet is a candidate solid, scored by the sum over all its triangles.
type markerSet struct {
	markers []int // ascending
	score   float64
}

// choosePolyhedron widens Chèze's choice to count markers: the set whose
// triangles have the least summed score, among those that hold an eligible
// triangle and are whole about as often as any. It returns them with the least
// deformed vertex first, followed by the rest of that vertex's best triangle.
//
// Sets grow a marker at a time. Up to exhaustiveUpTo markers all are kept, so the
// search is exhaustive; beyond that only the best of each size.
func choosePolyhedron(ranked []Triangle, seen visibility, count int) ([]int, error) {
	fs := make(faces, len(ranked))
	var sets []markerSet
	for i := range ranked {
		t := &ranked[i]
		fs[t.Markers] = t
		if t.Excluded == "" {
			sets = append(sets, markerSet{t.Markers[:], t.Score})
		}
	}
	keep := math.MaxInt
	if len(seen) > exhaustiveUpTo {
		keep = 48
	}
	for size := 4; size <= count; size++ {
		sets = fs.grow(sets[:min(keep, len(sets))], seen)
		if len(sets) == 0 {
			return nil, fmt.Errorf("no frame shows %d markers together", count)
		}
	}
	return arrange(sets[0].markers, ranked), nil
}

// grow returns the sets with one marker more, best first.
func (fs faces) grow(sets []markerSet, seen visibility) []markerSet {
	var grown []markerSet
	most := 0
	for _, set := range sets {
		for m := range seen {
			at, has := slices.BinarySearch(set.markers, m)
			if has {
				continue
			}
			next := markerSet{slices.Insert(slices.Clone(set.markers), at, m), set.score}
			for i, a := range set.markers {
				for _, b := range set.markers[:i] {
					next.score += fs.of(a, b, m).Score
				}
			}
			grown, most = append(grown, next), max(most, seen.whole(next.markers))
		}
	}
	slices.SortFunc(grown, func(a, b markerSet) int { return slices.Compare(a.markers, b.markers) })
	grown = slices.CompactFunc(grown, func(a, b markerSet) bool { return slices.Equal(a.markers, b.markers) })
	grown = slices.DeleteFunc(grown, func(s markerSet) bool {
		return float64(seen.whole(s.markers)) < max(1, wholeShare*float64(most))
	})
	slices.SortStableFunc(grown, func(a, b markerSet) int { return cmp.Compare(a.score, b.score) })
	return grown
}

// arrange puts a set's markers in vertex order.
func arrange(markers []int, ranked []Triangle) []int {
	deformation := make(map[int]float64, len(markers)) // summed SD of the angles at a vertex
	var bases []Triangle
	for _, t := range ranked {
		if slices.ContainsFunc(t.Markers[:], func(m int) bool { return !slices.Contains(markers, m) }) {
			continue
		}
		for i, m := range t.Markers {
			deformation[m] += t.SD[i]
		}
		if t.Excluded == "" {
			bases = append(bases, t)
		}
	}
	steadier := func(a, b int) int { return cmp.Compare(deformation[a], deformation[b]) }
	order := slices.Clone(markers)
	slices.SortStableFunc(order, steadier)
	for _, apex := range order {
		at := slices.IndexFunc(bases, func(t Triangle) bool { return slices.Contains(t.Markers[:], apex) })
		if at < 0 {
			continue
		}
		inBase := func(m int) bool { return slices.Contains(bases[at].Markers[:], m) }
		base := slices.DeleteFunc(slices.Clone(order), func(m int) bool { return m == apex || !inBase(m) })
		return slices.Concat([]int{apex}, base, slices.DeleteFunc(order, inBase))
	}
	return order
}
