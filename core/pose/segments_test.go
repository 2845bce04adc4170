package pose

import "testing"

func TestRigidMovementGivesTheTruth(t *testing.T) {
	truth := tumble(300)
	for _, e := range append(PerSegment(), Solidified{SolidOptions{Markers: 4}}, Solidified{SolidOptions{Markers: 99}}) {
		for _, n := range []int{3, 4, 5, 7, 12, 16} {
			rng := seeded(uint64(n))
			shape := limbShape(rng, n)
			rig := rigOf(shape, carry(rng, shape, truth, 0))
			rig.Segments[0].Direct = truth
			track := estimate(t, e, rig).Tracks[0]
			if degrees, mm := worst(track.Poses, truth); !(degrees < 1e-8 && mm < 1e-7 && track.RMS[7] < 1e-7) {
				t.Errorf("%s, %d markers: off by %g° and %g mm, residual %g mm", e.Name(), n, degrees, mm, track.RMS[7])
			}
		}
	}
}
