package pose

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

var atRest = []geom.Pose{{R: geom.Identity()}}

// oneFrame returns the pose of the reference shape deformed into measured.
func oneFrame(tb testing.TB, e Estimator, shape, measured []r3.Vec) geom.Pose {
	tb.Helper()
	return estimate(tb, e, rigOf(shape, carry(seeded(1), measured, atRest, 0))).Tracks[0].Poses[0]
}

// The poses are those that testdata/pct.py prints.
func TestPCTEqualsASeparateCalculation(t *testing.T) {
	shape := []r3.Vec{{X: 80, Y: 5, Z: 60}, {X: -55, Y: 35, Z: 110}, {X: 10, Y: -50, Z: 160}, {X: 50, Y: 40, Z: 215}, {X: -80, Y: -10, Z: 270}, {X: 65, Y: -25, Z: 330}}
	measured := []r3.Vec{{X: 82, Y: 4, Z: 63}, {X: -54, Y: 37, Z: 109}, {X: 22, Y: -56, Z: 168}, {X: 47, Y: 41, Z: 217}, {X: -80, Y: -7, Z: 266}, {X: 69, Y: -23, Z: 331}}
	for e, want := range map[PCT]struct{ x, z, origin r3.Vec }{
		{}:               {r3.Vec{X: 0.997649091, Y: -0.062618043, Z: -0.027843717}, r3.Vec{X: 0.027740701, Y: -0.002514097, Z: 0.999611991}, r3.Vec{X: -2.547536705, Y: 1.375346082, Z: 1.899530984}},
		{Adjusted: true}: {r3.Vec{X: 0.995045997, Y: -0.057828649, Z: -0.080866009}, r3.Vec{X: 0.079704282, Y: -0.022124904, Z: 0.996572986}, r3.Vec{X: -10.358435233, Y: 10.331343338, Z: 0.584392685}},
	} {
		got := oneFrame(t, e, shape, measured)
		if !(geom.Distance(got.R.X, want.x) < 1e-7 && geom.Distance(got.R.Z, want.z) < 1e-7 && geom.Distance(got.T, want.origin) < 1e-5) {
			t.Errorf("%s: got %v, want %v", e.Name(), got, want)
		}
	}
}

func TestPCTKeepsItsReferenceAxesThroughAGap(t *testing.T) {
	shape := limbShape(seeded(3), 6)
	measured := append([]r3.Vec{geom.Gap()}, shape[1:]...)
	p := &pointCluster{shape: make([]r3.Vec, 6)}
	p.calibrate(shape, measured)
	p.referenceAxes.Moments[0] = -1
	p.calibrate(shape, measured)
	if p.referenceAxes.Moments[0] != -1 {
		t.Error("the axes were found again for the same markers")
	}
	p.calibrate(shape, shape)
	if p.referenceAxes.Moments[0] == -1 {
		t.Error("the axes were kept when the marker came back")
	}
}

func TestDirectResidualIsTheRMSDistance(t *testing.T) {
	shape := []r3.Vec{{}, {X: 100}, {Y: 100}, {Z: 100}}
	rig := rigOf(shape, carry(seeded(1), []r3.Vec{{X: 3, Y: 4}, {X: 100}, {Y: 100, Z: 12}, geom.Gap()}, atRest, 0))
	rig.Segments[0].Direct = atRest
	if got, want := estimate(t, Direct{}, rig).Tracks[0].RMS[0], math.Sqrt((25+0+144)/3.0); !(math.Abs(got-want) < 1e-12) {
		t.Errorf("got %g mm, want %g", got, want)
	}
}

// The chosen roles must do about as well under noise as the best of all 12.
func TestGeometricChoosesRolesThatResistNoise(t *testing.T) {
	truth := tumble(1000)
	for seed := range uint64(6) {
		shape := limbShape(seeded(seed), 4)
		rig := rigOf(shape, carry(seeded(seed), shape, truth, 0.5))
		errorOf := func(roles []int) float64 {
			return rmsDegrees(estimate(t, Geometric{Points: roles}, rig).Tracks[0].Poses, truth)
		}
		best := math.Inf(1)
		for aim := range 4 {
			for apex := 1; apex < 4; apex++ {
				best = min(best, errorOf([]int{aim, (aim + apex%3 + 1) % 4, (aim + (apex+1)%3 + 1) % 4, (aim + apex) % 4}))
			}
		}
		if got := errorOf(nil); !(got < 1.1*best) {
			t.Errorf("seed %d: %.3f°, and %.3f° with the best roles", seed, got, best)
		}
	}
}

// octahedron has a marker at each end of each axis. Moving markers along their
// own axes turns no fit, so the fit's shift is the weighted mean of the moves.
func octahedron() []r3.Vec {
	return []r3.Vec{{X: 100}, {X: -100}, {Y: 100}, {Y: -100}, {Z: 100}, {Z: -100}}
}

// With the X markers drawn apart by d each, their residual is d and the others'
// 0, whatever the weights. So the others weigh 1/0.5², and the X markers
// w = 1/(0.5² + d²/(3 − leverage)), with leverage 3w/Σw + 2·w/(2w + 2·4).
func TestWeightsFollowFromTheVariances(t *testing.T) {
	const d, others = 2.0, 4.0
	w := 1.0
	for range 50 {
		w = 1 / (0.25 + d*d/(3-3*w/(2*w+4*others)-2*w/(2*w+2*others)))
	}
	measured := octahedron()
	measured[0].X, measured[1].X = 100+d, -100-d
	rig := rigOf(octahedron(), carry(seeded(1), measured, atRest, 0))
	c, _ := newCluster(rig.Segments[0], 1)
	weights := slices.Repeat([]float64{1}, 6)
	for range 50 {
		if err := c.reweigh(t.Context(), weights); err != nil {
			t.Fatal(err)
		}
	}
	if !(math.Abs(weights[0]-w) < 1e-9 && math.Abs(weights[2]-others) < 1e-9) {
		t.Errorf("weights %v, want %g and %g", weights, w, others)
	}
}

// A marker of six that is d off lowers the summed squares by 5d²/6 when left
// out. The scatter of the others is the least, 1 mm.
func TestRobustFadesAMarkerFromThreeToSixTimesTheScatter(t *testing.T) {
	for excess, weight := range map[float64]float64{2.9: 1, 4.5: 0.25, 6.1: 0} {
		d, measured := excess*math.Sqrt(3*6.0/5), octahedron()
		measured[0].X += d
		if got, want := oneFrame(t, Robust{}, octahedron(), measured).T.X, weight*d/(5+weight); !(math.Abs(got-want) < 1e-9) {
			t.Errorf("at %g times the scatter the pose shifts %g mm, want %g", excess, got, want)
		}
	}
}

func TestDoubleCalibrationExtrapolatesByAQuarter(t *testing.T) {
	rig, truth := kneeRig(1, 0)
	truth[1][0] = truth[0][0].Mul(geom.Pose{R: geom.Ry(140 * geom.Degree)}) // half the range beyond the flexed trial
	for i, s := range rig.Segments {
		for _, p := range s.Points {
			p.Pos[0] = truth[i][0].Apply(geom.Lerp(p.Local, p.Flexed, 1.25))
		}
	}
	for i, track := range estimate(t, SVD{}, rig).Tracks {
		if degrees, _ := worst(track.Poses, truth[i]); !(degrees < 1e-6) {
			t.Errorf("segment %d is off by %g°", i, degrees)
		}
	}
}
