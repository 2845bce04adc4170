package analysis

import (
	"slices"

	"solidgait/core/curve"
	"solidgait/core/force"
	"solidgait/core/model"
)

// family is a family of curves with its computation, which gives no curves
// where the family does not apply. It runs when the family is first asked for.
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
	kinetics(force.MomentFamily), kinetics(force.PowerFamily), kinetics(force.GroundFamily), kinetics(force.ForceFamily),
}

// angleCurves gives a family of angles with the standings that the estimator states.
func angleCurves(f *curve.Family) func(*Result, *Solution) curve.Set {
	return func(_ *Result, s *Solution) curve.Set {
		if s.banded != nil {
			return s.banded.Whole(f)
		}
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

// angleFamilies returns those that make up the table of angles.
func angleFamilies() []*curve.Family {
	return slices.DeleteFunc(Families(), func(f *curve.Family) bool { return f.Table != "angles" })
}

// QuantityNamed returns the quantity of any family by its name, "knee_flexion", or nil.
func QuantityNamed(name string) *curve.Quantity {
	for _, f := range families {
		if i := slices.IndexFunc(f.Quantities, func(q *curve.Quantity) bool { return q.Name == name }); i >= 0 {
			return f.Quantities[i]
		}
	}
	return nil
}
