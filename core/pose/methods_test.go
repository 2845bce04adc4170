package pose

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// turnOf returns how far, in degrees, an estimator turns a shape at rest when
// one marker moves.
func turnOf(t *testing.T, e Estimator, shape []r3.Vec, marker int, by r3.Vec) float64 {
	rest := []geom.Pose{{R: geom.Identity()}}
	points := carry(seeded(1), shape, rest, 0)
	points[marker][0] = r3.Add(points[marker][0], by)
	degrees, _ := worst(estimate(t, e, rigOf(shape, points)).Tracks[0].Poses, rest)
	return degrees
}

func rmsDegrees(got, want []geom.Pose) float64 {
	sum := 0.0
	for f := range want {
		degrees, _ := worst(got[f:f+1], want[f:f+1])
		sum += degrees * degrees
	}
	return math.Sqrt(sum / float64(len(want)))
}

func TestGeometricConstructions(t *testing.T) {
	// Chèze's markers 3, 1 and 2, then Cereatti's ATH1, ATH2, LTH3 and PTH1.
	three := []r3.Vec{{Y: 90, Z: 30}, {Z: 400}, {}}
	four := []r3.Vec{{X: 30, Z: 200}, {Y: 50}, {Y: -50}, {Z: 100}}
	cereatti := Geometric{Points: []int{0, 1, 2, 3}}
	for name, c := range map[string]struct {
		e       Geometric
		shape   []r3.Vec
		marker  int
		by      r3.Vec
		radians float64
	}{
		"b follows the long side":            {Geometric{}, three, 1, r3.Vec{Y: 8}, math.Atan(8.0 / 400)},
		"b ignores marker 3 in the plane":    {Geometric{}, three, 0, r3.Vec{Z: 8}, 0},
		"a follows the short side":           {Geometric{Short: true}, three, 0, r3.Vec{Z: -30}, math.Atan(30.0 / 90)},
		"a ignores marker 1 in the plane":    {Geometric{Short: true}, three, 1, r3.Vec{Y: 8}, 0},
		"ATH1 is projected on the plane":     {cereatti, four, 0, r3.Vec{X: 20}, 0},
		"ATH1 aims the axis":                 {cereatti, four, 0, r3.Vec{Y: 10}, math.Atan(10.0 / 200)},
		"the axis starts from the midpoint":  {cereatti, four, 1, r3.Vec{Y: 10}, math.Atan(5.0 / 200)},
		"PTH1 tilts the plane":               {cereatti, four, 3, r3.Vec{X: 10}, math.Atan(10.0 / 100)},
		"PTH1 does nothing within the plane": {cereatti, four, 3, r3.Vec{Y: 10}, 0},
	} {
		if got := turnOf(t, c.e, c.shape, c.marker, c.by); !(math.Abs(got-c.radians/geom.Degree) < 1e-9) {
			t.Errorf("%s: turned %g°, want %g°", name, got, c.radians/geom.Degree)
		}
	}
	rig := rigOf(four, carry(seeded(1), four, tumble(2), 0))
	for _, roles := range [][]int{{}, {0, 1}, {0, 1, 1}, {0, 1, 4}, {-1, 0, 1}} {
		if _, err := (Geometric{Points: roles}).Estimate(t.Context(), rig); err == nil {
			t.Errorf("roles %v were accepted", roles)
		}
	}
}

func TestPrincipalAxesEqualGonums(t *testing.T) {
	rng := seeded(12)
	for n := range 200 {
		points, masses := limbShape(rng, 3+n%10), make([]float64, 3+n%10)
		for i := range points {
			points[i], masses[i] = tumble(200)[n].Apply(points[i]), 0.2+rng.Float64()
		}
		in, err := PrincipalAxes(points, masses)
		if err != nil {
			t.Fatal(err)
		}
		tensor, moment := mat.NewSymDense(3, nil), r3.Vec{}
		for i, p := range points {
			r := r3.Sub(p, in.T)
			moment = geom.Along(moment, masses[i], r)
			tensor.SymRankOne(tensor, -masses[i], mat.NewVecDense(3, []float64{r.X, r.Y, r.Z}))
			for k := range 3 {
				tensor.SetSym(k, k, tensor.At(k, k)+masses[i]*r3.Norm2(r))
			}
		}
		var eigen mat.EigenSym
		var vectors mat.Dense
		eigen.Factorize(tensor, true)
		eigen.VectorsTo(&vectors)
		for k, axis := range []r3.Vec{in.R.X, in.R.Y, in.R.Z} {
			want := r3.Vec{X: vectors.At(0, k), Y: vectors.At(1, k), Z: vectors.At(2, k)}
			if !(geom.Norm(r3.Cross(axis, want)) < 1e-10 && math.Abs(in.Moments[k]/eigen.Values(nil)[k]-1) < 1e-11 && geom.Norm(moment) < 1e-9) {
				t.Fatalf("axis %d is %v with %g, want %v with %g", k, axis, in.Moments[k], want, eigen.Values(nil)[k])
			}
		}
	}
}

func TestPCTOnSymmetricClusters(t *testing.T) {
	plate := func(length float64) []r3.Vec { return []r3.Vec{{}, {X: length}, {X: length, Y: 80}, {Y: 80}} }
	square := plate(80)
	if _, err := (PCT{}).Estimate(t.Context(), rigOf(square, carry(seeded(1), square, tumble(5), 1))); !errors.Is(err, errSymmetric) {
		t.Errorf("a square gives %v", err)
	}
	// In frame 2 the plate is wider than long, so its axes change places.
	points := carry(seeded(1), plate(84), tumble(5), 0)
	for m, p := range plate(76) {
		points[m][2] = tumble(5)[2].Apply(p)
	}
	result := estimate(t, PCT{}, rigOf(plate(84), points))
	if degrees, _ := worst(result.Tracks[0].Poses[3:], tumble(5)[3:]); !(degrees < 1e-8) ||
		!slices.Equal(result.Tracks[0].Failures, []Failure{{2, errExchanged.Error()}}) || !strings.Contains(result.Notes[0], "wander") {
		t.Errorf("off by %g° afterwards, failures %v, notes %q", degrees, result.Tracks[0].Failures, result.Notes)
	}
}

func TestPCTaRestoresTheNormOfTheMoments(t *testing.T) {
	shape := limbShape(seeded(13), 12)
	measured := slices.Clone(shape)
	measured[5] = r3.Add(measured[5], r3.Vec{X: 15, Z: 10})
	p := &pointCluster{PCT: PCT{Adjusted: true}, shape: make([]r3.Vec, 12), masses: make([]float64, 12), moved: make([]float64, 12)}
	if _, err := p.fit(shape, measured); err != nil {
		t.Fatal(err)
	}
	norm := func(points []r3.Vec, masses []float64) float64 {
		in, _ := PrincipalAxes(points, masses)
		return math.Hypot(in.Moments[0], math.Hypot(in.Moments[1], in.Moments[2]))
	}
	if off := norm(measured, p.masses) - norm(shape, nil); !(math.Abs(off) < 0.1) || slices.Min(p.masses) != p.masses[5] {
		t.Errorf("the norm is off by %g with masses %v", off, p.masses)
	}
}

func TestWeightedNearsTheFitWithTrueVariances(t *testing.T) {
	truth, shape := tumble(1500), limbShape(seeded(14), 6)
	points, weights := make([][]r3.Vec, 6), make([]float64, 6)
	for m, sd := range []float64{8, 1, 2, 1, 4, 1.5} {
		points[m], weights[m] = carry(seeded(uint64(m)), shape, truth, sd)[m], 1/(sd*sd)
	}
	rig := rigOf(shape, points)
	c, _ := newCluster(rig.Segments[0], rig.Frames)
	ideal := rmsDegrees(c.track(t.Context(), leastSquares(weights)).Poses, truth)
	result := estimate(t, Weighted{}, rig)
	got, plain := rmsDegrees(result.Tracks[0].Poses, truth), rmsDegrees(estimate(t, SVD{}, rig).Tracks[0].Poses, truth)
	if !(got < 1.03*ideal && got < plain/2) || !strings.Contains(result.Notes[0], "M0 weighs least") {
		t.Errorf("%.3f° against %.3f° at best and %.3f° unweighted; notes %q", got, ideal, plain, result.Notes)
	}
}

func TestRobustIgnoresOneBadMarker(t *testing.T) {
	truth := tumble(120)
	for _, n := range []int{4, 5, 7, 12} {
		for trial := range 24 {
			rng := seeded(uint64(trial))
			shape := limbShape(rng, n)
			points := carry(rng, shape, truth, 0.3)
			bad, slip := trial%n, r3.Scale(40, geom.Unit(gaussian(rng, 1)))
			for f := 30; f < 120; f++ {
				points[bad][f] = r3.Add(points[bad][f], truth[f].R.Apply(slip))
			}
			got := rmsDegrees(estimate(t, Robust{}, rigOf(shape, points)).Tracks[0].Poses, truth)
			plain := rmsDegrees(estimate(t, SVD{}, rigOf(shape, points)).Tracks[0].Poses, truth)
			if !(got < 0.6) {
				t.Errorf("%d markers, trial %d: %.2f°, and %.2f° by least squares", n, trial, got, plain)
			}
		}
	}
}

func TestRobustSurvivesASwapAndOtherwiseEqualsSVD(t *testing.T) {
	truth, shape := tumble(60), limbShape(seeded(15), 7)
	points := carry(seeded(15), shape, truth, 1)
	plain := estimate(t, SVD{}, rigOf(shape, points)).Tracks[0].Poses
	points[1][20], points[4][20] = points[4][20], points[1][20]
	track := estimate(t, Robust{}, rigOf(shape, points)).Tracks[0]
	swapped, _ := worst(track.Poses[20:21], truth[20:21])
	if clean, _ := worst(track.Poses[21:], plain[21:]); !(swapped < 2 && track.RMS[20] < 3 && clean < 1e-9) {
		t.Errorf("off by %g° in the swap, and %g° from least squares after it", swapped, clean)
	}
	if notes := estimate(t, Robust{}, rigOf(shape[:3], points[:3])).Notes; !strings.Contains(notes[0], "cannot outvote") {
		t.Errorf("notes for three points: %q", notes)
	}
}
