package analysis

import (
	"slices"

	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/model"
)

// family is a family of curves with its computation, which gives no curves
// where the family does not apply.
type family struct {
	*curve.Family
	curves func(*Result, *Solution) curve.Set
}

// families are in the order of the tables and the report. One that is listed
// here has cycles, means, normal bands, plots, columns and pages.
var families = []family{
	{model.JointAngleFamily, angleCurves(model.JointAngleFamily)},
	{model.SegmentAngleFamily, angleCurves(model.SegmentAngleFamily)},
	{DisplacementFamily, displacements},
}

// angleCurves gives a family of angles with the standings that the estimator states.
func angleCurves(f *curve.Family) func(*Result, *Solution) curve.Set {
	return func(_ *Result, s *Solution) curve.Set {
		set := s.Angles.Curves().Whole(f)
		for i, c := range set {
			angle, _ := model.AngleOf(c.Quantity)
			if c.Known() {
				set[i].Standing, set[i].Why = s.Estimate.Standings.Of(c.Side, angle)
			}
		}
		return set
	}
}

// Families returns every family of curves that a solution may have.
func Families() []*curve.Family {
	var all []*curve.Family
	for _, f := range families {
		all = append(all, f.Family)
	}
	return all
}

// familiesOf returns the families that make up a command's table.
func familiesOf(table string) []*curve.Family {
	return slices.DeleteFunc(Families(), func(f *curve.Family) bool { return f.Table != table })
}

// ReadBands is gait.ReadBands for every family of curves.
func ReadBands(path, speed string) (*gait.Bands, error) {
	return gait.ReadBandsOf(Families(), path, speed)
}
