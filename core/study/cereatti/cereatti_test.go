package cereatti_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"solidgait/core/geom"
	"solidgait/core/pose"
	"solidgait/core/study/cereatti"
)

func TestTheClusterAndItsArtefactHaveThePapersStatistics(t *testing.T) {
	r := cereatti.Run(cereatti.Paper(3))
	published := [3]float64{50190, 81340, 113790} // the paper's moments of inertia, mm²
	rest, _ := pose.PrincipalAxes(r.Local, nil)
	for i, want := range published {
		if math.Abs(rest.Moments[i]/want-1) > 0.02 {
			t.Errorf("the moments are %.0f, want %.0f", rest.Moments, published)
		}
	}
	for i, m := range cereatti.Markers() {
		for _, axis := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
			var curve []float64
			for _, move := range r.Artefact[i] {
				curve = append(curve, r3.Dot(move, axis))
			}
			if mean, sd := stat.MeanStdDev(curve, nil); math.Abs(mean-r3.Dot(m.Mean, axis))+math.Abs(sd-r3.Dot(m.SD, axis)) > 1e-9 {
				t.Errorf("%s along %v: %g (%g), want %v (%v)", m.Name, axis, mean, sd, m.Mean, m.SD)
			}
		}
	}
}

func TestEveryMethodIsExactOnARigidThigh(t *testing.T) {
	r := cereatti.Run(cereatti.Options{Length: 1})
	for m := range cereatti.Methods {
		if angles, translations := r.Pooled(m); !(angles < 1e-8 && translations < 1e-6) {
			t.Errorf("%s %d errs by %g and %g", m.Estimator(), m.Markers(), angles, translations)
		}
	}
}

func TestSVDIsBestAndPCTaIrregular(t *testing.T) {
	for seed := range uint64(100) {
		r := cereatti.Run(cereatti.Paper(seed))
		for m := range cereatti.Methods {
			svd := map[int]cereatti.Method{4: cereatti.SVD4, 12: cereatti.SVD12}[m.Markers()]
			a, b := r.Pooled(svd)
			if c, d := r.Pooled(m); !(a <= c && b <= d) {
				t.Errorf("seed %d: %s beats SVD on %d markers", seed, m.Estimator(), m.Markers())
			}
		}
		if !(r.Roughness(cereatti.PCTa12) > 2*r.Roughness(cereatti.PCTu12)) {
			t.Errorf("seed %d: PCTa is not twice as jagged as PCTu", seed)
		}
	}
}

// To first order a turn ε of the femur's frame adds ε·sin(flexion) to one minor
// angle and ε·cos(flexion) to the other.
func TestALandmarkErrorCausesCrossTalk(t *testing.T) {
	const turn = 1e-4
	r := cereatti.Run(cereatti.Options{Length: 1, Landmark: turn})
	for k, flexion := range r.Nominal[cereatti.Flexion] {
		abduction, internal := r.Error(cereatti.SVD12, cereatti.Abduction)[k], r.Error(cereatti.SVD12, cereatti.Internal)[k]
		if math.Abs(abduction/turn+math.Sin(flexion)) > 0.02 || math.Abs(internal/turn+math.Cos(flexion)) > 0.02 {
			t.Fatalf("at %.0f° of flexion the errors are %g and %g", flexion/geom.Degree, abduction/turn, internal/turn)
		}
	}
}

func TestCloseMomentsLoosenOnlyThePrincipalAxes(t *testing.T) {
	o := cereatti.Paper(1)
	long := cereatti.Run(o)
	o.Length = 0.8
	short := cereatti.Run(o)
	growth := func(m cereatti.Method) float64 {
		before, _ := long.Pooled(m)
		after, _ := short.Pooled(m)
		return after / before
	}
	if svd, pct := growth(cereatti.SVD12), growth(cereatti.PCTu12); !(svd < 1.3 && pct > 2) {
		t.Errorf("the errors grow %.1f times for SVD and %.1f for PCTu", svd, pct)
	}
}

func ExampleRun() {
	r := cereatti.Run(cereatti.Paper(1))
	svd, _ := r.Pooled(cereatti.SVD12)
	pct, _ := r.Pooled(cereatti.PCTu12)
	fmt.Println("on twelve markers, least squares beats principal axes:", svd < pct)
	// Output: on twelve markers, least squares beats principal axes: true
}
