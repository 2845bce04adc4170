package curve_test

import (
	"math"
	"testing"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/trial"
)

func TestDifferencesOfAnglesTakeTheShortWayRound(t *testing.T) {
	of := func(unit curve.Unit, values ...float64) curve.Curve {
		for i := range values {
			values[i] *= unit.Size
		}
		return curve.Curve{Quantity: &curve.Quantity{Unit: unit}, Values: values}
	}
	nan := math.NaN()
	turn := of(curve.Degrees, 179, nan, 10).Minus(of(curve.Degrees, -178, 5, 6))
	if rms, largest := turn.RMS()/geom.Degree, turn.Largest()/geom.Degree; math.Abs(rms-math.Sqrt(12.5)) > 1e-9 || math.Abs(largest-4) > 1e-9 {
		t.Errorf("differences of −3° and 4°: RMS %g, largest %g", rms, largest)
	}
	if slide := of(curve.Millimetres, 179).Minus(of(curve.Millimetres, -178)); slide.Shown(0) != 357 || !math.IsNaN(slide.Shown(1)) {
		t.Errorf("a length: %v", slide.Values)
	}
}

func TestAWholeFamilyRunsLeftThenRight(t *testing.T) {
	a, b := &curve.Quantity{Name: "a"}, &curve.Quantity{Name: "b"}
	family := &curve.Family{Quantities: []*curve.Quantity{a, b}}
	set := curve.Set{{Quantity: a, Side: trial.Right, Values: []float64{1}}}
	got := ""
	for _, c := range set.Whole(family) {
		got += c.Column() + map[bool]string{true: "! ", false: " "}[c.Known()]
	}
	if got != "l_a l_b r_a! r_b " || !set.Has(family) || set.Has(&curve.Family{Quantities: []*curve.Quantity{b}}) {
		t.Error(got)
	}
}
