package analysis

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"solidgait/core/curve"
	"solidgait/core/force"
	"solidgait/core/gait"
)

// The peak of a walk's moments is 1 to 2 N·m/kg, or 1000 times that in Vicon's
// N·mm/kg. What lies between is not per kilogram.
const (
	mostMoment            = 5
	leastSmall, mostSmall = 150, 1000 * mostMoment
	mostPower             = 20 // W/kg
)

// ReadBands is gait.ReadBands for every family of curves. Moments may be in
// N·m/kg or N·mm/kg. Kinetics in other units or signs are left out, and Source says so.
func ReadBands(path, speed string) (*gait.Bands, error) {
	b, err := gait.ReadBandsOf(Families(), path, speed)
	if err != nil {
		return nil, err
	}
	peak := func(f *curve.Family) (size float64) {
		for _, q := range f.Quantities {
			size = max(size, floats.Norm(b.Of(q).Mean[:], math.Inf(1)))
		}
		return size
	}
	leaveOut := func(f *curve.Family, why string) {
		b.Others = slices.DeleteFunc(b.Others, func(o gait.Band) bool { return slices.Contains(f.Quantities, o.Quantity) })
		b.Source += "; its " + strings.ToLower(f.Title) + " are left out, as " + why
	}
	const pushOff = 45 // percent of the cycle
	switch size, ankle := peak(force.MomentFamily), b.Of(force.MomentFamily.Quantities[6]); {
	case ankle.Mean[pushOff] < 0:
		leaveOut(force.MomentFamily, "they seem to be external ones, with the opposite sign")
	case size >= leastSmall && size <= mostSmall:
		for _, q := range force.MomentFamily.Quantities {
			floats.Scale(1e-3, b.Of(q).Mean[:])
			floats.Scale(1e-3, b.Of(q).SD[:])
		}
	case size > mostMoment:
		leaveOut(force.MomentFamily, "they are not in N·m/kg or N·mm/kg")
	}
	if peak(force.PowerFamily) > mostPower {
		leaveOut(force.PowerFamily, "they are not in W/kg")
	}
	return b, nil
}
