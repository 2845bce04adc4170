package analysis

import (
	"slices"

	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// DisplacementFamily holds the lateral, anterior and proximal displacement of
// the knee and then the ankle, for estimators that model joints.
var DisplacementFamily = &curve.Family{
	Title: "Joint displacements", Table: "angles", Quantities: slices.Concat(displacementsOf("knee", "Knee"), displacementsOf("ankle", "Ankle")),
}

func displacementsOf(joint, title string) (quantities []*curve.Quantity) {
	for _, words := range [][3]string{{"lateral", "Lat", "Med"}, {"anterior", "Ant", "Post"}, {"proximal", "Prox", "Dist"}} {
		quantities = append(quantities, &curve.Quantity{
			Name: joint + "_" + words[0] + "_mm", Title: title + " " + words[0], Unit: curve.Millimetres, Positive: words[1], Negative: words[2], LeastSpan: 4,
		})
	}
	return quantities
}

func displacements(r *Result, s *Solution) (set curve.Set) {
	if !slices.ContainsFunc(s.Estimate.Tracks, func(t pose.Track) bool { return t.Displacement != nil }) {
		return nil
	}
	for _, side := range trial.Sides {
		for i, q := range DisplacementFamily.Quantities {
			joint := [...]multibody.Joint{multibody.Knee, multibody.Ankle}[i/3]
			proximal, distal := joint.Parts()
			c := curve.Curve{Quantity: q, Side: side, Segments: []string{model.SegmentName(proximal, side), model.SegmentName(distal, side)}}
			c.Standing, c.Why = curve.Assumed, "This displacement follows from the joint's model; skin markers cannot measure it."
			frames := s.Displacement(r.Rig, joint, side)
			c.Values = slices.Grow(c.Values, len(frames))
			for _, d := range frames {
				c.Values = append(c.Values, [...]float64{d.Lateral, d.Anterior, d.Proximal}[i%3])
			}
			set = append(set, c)
		}
	}
	return set
}

// Displacement returns a joint's displacement per frame, or nil if the
// estimator does not model that joint.
//
// Deprecated: Use Curves, which holds the same with titles and units.
func (s *Solution) Displacement(rig *model.Rig, joint multibody.Joint, side trial.Side) []pose.Displacement {
	_, distal := joint.Parts()
	if i := rig.Find(distal, side); i >= 0 {
		return s.Estimate.Tracks[i].Displacement
	}
	return nil
}
