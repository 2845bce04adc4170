package pose

import (
	"fmt"
	"slices"
	"strings"

	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// Standings say how far the markers determine each angle of each side. In the
// zero value every angle is measured.
type Standings struct {
	of [2][model.AllAngles]struct {
		standing curve.Standing
		why      string
	}
}

// Of returns an angle's standing and, unless it is measured, a sentence on why.
func (s *Standings) Of(side trial.Side, angle model.Angle) (standing curve.Standing, why string) {
	stated := s.of[side.Index()][angle]
	return stated.standing, stated.why
}

// Lower states an angle's standing, while the estimate is being made, unless
// as low a one is stated already. why is one plain sentence.
func (s *Standings) Lower(side trial.Side, angle model.Angle, standing curve.Standing, why string) {
	if stated := &s.of[side.Index()][angle]; standing > stated.standing {
		stated.standing, stated.why = standing, why
	}
}

// assumeTurn marks the angles that rest on a segment's turn about its long axis, if
// its points include one that the model puts on the axis of the joint above.
func (s *Standings) assumeTurn(segment *model.Segment) {
	if !slices.ContainsFunc(segment.Points, func(p model.Point) bool { return p.Computed && strings.HasSuffix(p.Label, "AXIS") }) {
		return
	}
	why := fmt.Sprintf("The markers of the %s lie on a line and cannot show its turn about it, which is taken from the segment above.", segment.Part)
	for _, angle := range map[model.Part][]model.Angle{
		model.Thigh: {model.HipRotation, model.KneeAdduction, model.KneeRotation},
		model.Shank: {model.KneeRotation},
		model.Foot:  {model.AnkleAdduction},
	}[segment.Part] {
		s.Lower(segment.Side, angle, curve.Assumed, why)
	}
}
