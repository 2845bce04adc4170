package pose

import (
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
