package pose

import (
	"math/bits"

	"gonum.org/v1/gonum/spatial/r3"
)

// visibility has, per marker, a bit for each frame that shows it.
type visibility [][]uint64

func visibilityOf(points [][]r3.Vec) visibility {
	v := make(visibility, len(points))
	for i, track := range points {
		v[i] = make([]uint64, (len(track)+63)/64)
		for f, p := range track {
			if finite(p) {
				v[i][f/64] |= 1 << (f % 64)
			}
		}
	}
	return v
}

// together returns the bits of one word of frames that show all the markers.
func (v visibility) together(markers []int, word int) uint64 {
	all := ^uint64(0)
	for _, m := range markers {
		all &= v[m][word]
	}
	return all
}

func (v visibility) shows(markers []int, f int) bool { return v.together(markers, f/64)>>(f%64)&1 == 1 }

func (v visibility) whole(markers []int) int {
	n := 0
	for word := range v[0] {
		n += bits.OnesCount64(v.together(markers, word))
	}
	return n
}
