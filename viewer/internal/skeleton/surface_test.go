package skeleton

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

func volume(s Surface) (v float64) {
	for _, f := range s.Faces {
		v += r3.Dot(s.Points[f[0]], r3.Cross(s.Points[f[1]], s.Points[f[2]])) / 6
	}
	return v
}

func TestARodHasTheVolumeOfACapsule(t *testing.T) {
	b := body{fillet: 1}
	b.rod(sphere{0, 0, 0, 20}, sphere{0, 0, 200, 20})
	want := math.Pi*20*20*200 + 4*math.Pi*20*20*20/3
	if got := volume(b.surface(5, [2]float64{20, 160})); math.Abs(got/want-1) > 0.02 {
		t.Errorf("volume %.0f, want %.0f", got, want)
	}
}

func TestBonesAreClosedAndKeepTheirBulkWhenSimplified(t *testing.T) {
	for name, fine := range map[string]Surface{"pelvis": Pelvis(), "spine": Spine(), "femur": Femur(), "tibia": Tibia(), "foot": Foot()} {
		coarse := fine.Simplify(0.5)
		if kept := volume(coarse) / volume(fine); volume(fine) <= 0 || math.Abs(kept-1) > 0.15 || 2*len(coarse.Faces) > len(fine.Faces) {
			t.Errorf("%s: %d of %d faces keep %.2f of the volume", name, len(coarse.Faces), len(fine.Faces), kept)
		}
		for _, s := range []Surface{fine, coarse} {
			uses := map[[2]int32]int{}
			for _, f := range s.Faces {
				for k := range f {
					uses[[2]int32{f[k], f[(k+1)%3]}]++
				}
			}
			for e, n := range uses {
				if uses[[2]int32{e[1], e[0]}] != n {
					t.Fatalf("%s has a hole at %v", name, s.Points[e[0]])
				}
			}
		}
	}
}
