package wagner_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/learn/internal/wagner"
)

func TestBothReadingsReturnAnOrdinaryPosture(t *testing.T) {
	draw := rand.New(rand.NewPCG(1, 0))
	for i := range 200 {
		leg := wagner.Leg{Side: trial.Sides[i%2]}
		for a := range leg.Angles {
			leg.Angles[a] = 70 * geom.Degree * (2*draw.Float64() - 1)
		}
		for a, f := range leg.Measure() {
			if math.Abs(f.Literal-leg.Angles[a]) > 1e-9 || math.Abs(f.Reported-leg.Angles[a]) > 1e-9 {
				t.Fatalf("eq. %d gives %g and solidgait %g, want %g", f.Equation, f.Literal, f.Reported, leg.Angles[a])
			}
		}
	}
}

func TestTorsionReadsAsKneeRotationByTheLetter(t *testing.T) {
	for side, equation := range map[trial.Side]int{trial.Left: 9, trial.Right: 12} {
		leg := wagner.Leg{Side: side, Torsion: -0.4}
		leg.Angles[model.KneeFlexion], leg.Angles[model.KneeRotation] = 0.5, 0.1
		f := leg.Measure()[model.KneeRotation]
		if f.Equation != equation || math.Abs(f.Literal+0.3) > 1e-9 || math.Abs(f.Reported-0.1) > 1e-9 {
			t.Errorf("%s: got %+v, want eq. %d to give -0.3 and solidgait 0.1", side, f, equation)
		}
	}
}

// The arcsine folds over at 90°.
func ExampleLeg_Measure() {
	leg := wagner.Leg{Side: trial.Left}
	leg.Angles[model.KneeFlexion] = 113 * geom.Degree
	f := leg.Measure()[model.KneeFlexion]
	fmt.Printf("eq. %d reads %.0f°, solidgait %.0f°\n", f.Equation, f.Literal/geom.Degree, f.Reported/geom.Degree)
	// Output: eq. 7 reads 67°, solidgait 113°
}
