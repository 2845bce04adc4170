package model

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	usualMarkerDiameter = 14 // mm

	// Mean proportions of the measured subjects in the public recordings that
	// docs/evidence/validation.md lists.
	kneePerLeg  = 0.125
	anklePerLeg = 0.076
	shankPerLeg = 0.465 // from knee marker to ankle marker
	footPerLeg  = 0.22  // from heel marker to metatarsal heads
)

// measure fills in the sizes that nobody gave, from the markers. The static
// trial is asked first, then the trial itself.
func (c *calibration) measure() {
	s := c.subject
	sources := []*binding{c.walk}
	if c.static != nil {
		sources = []*binding{c.static, c.walk}
	}
	c.measureMarker()
	for _, side := range trial.Sides {
		c.recoverSizes(side)
	}
	for _, b := range sources {
		left, right := b.path(RoleASIS, trial.Left), b.path(RoleASIS, trial.Right)
		distance := series.Mean(min(len(left), len(right)), func(f int) float64 { return geom.Distance(left[f], right[f]) })
		s.offer(InterAsisDistance, trial.NoSide, distance, Calibrated, "between the ASIS markers of "+b.trial.Name)
		if math.Abs(s.get(InterAsisDistance, trial.NoSide)-distance) > max(80, 0.35*distance) {
			s.at(InterAsisDistance, trial.NoSide).Doubt = fmt.Sprintf("the ASIS markers are %.0f mm apart", distance)
		}
	}
	for _, side := range trial.Sides {
		for _, b := range sources {
			c.measureLeg(b, side)
		}
		if c.set.Frames == Landmarks {
			s.offer(LegLength, side, c.reference().legFromPart(side), Estimated, "from the length of one segment")
		}
		if c.hasLeg(side) || c.set.Frames == Landmarks {
			leg := s.get(LegLength, side)
			s.offer(AsisTrocanterDistance, side, 0.1288*leg-48.56, Default, "from leg length (Davis 1991)")
			const rule = "from leg length, for want of a tape measure or medial markers"
			s.offer(KneeWidth, side, kneePerLeg*leg, Estimated, rule)
			s.offer(AnkleWidth, side, anklePerLeg*leg, Estimated, rule)
		}
		s.offer(SoleDelta, side, 0, Default, "")
	}
}

func (c *calibration) hasLeg(side trial.Side) bool { return len(c.walk.tracked(Thigh, side)) > 0 }

// measureMarker finds the marker diameter. Files seldom store it, but Vicon
// puts the knee centre half a knee and half a marker from the knee marker.
func (c *calibration) measureMarker() {
	s := c.subject
	for _, b := range []*binding{c.walk, c.static} {
		if b == nil {
			continue
		}
		stored := newSubject()
		stored.take(b.trial.Values, StoredInTrial)
		for _, side := range trial.Sides {
			d := 2*span(b.virtual(side, "FEO"), b.path(RoleKnee, side)) - stored.get(KneeWidth, side)
			if m := measures[MarkerDiameter]; d >= m.low && d <= m.high {
				s.offer(MarkerDiameter, side, math.Round(10*d)/10, Calibrated, "from the knee centre stored in "+b.trial.Name)
			}
		}
	}
	if c.set.Frames == Landmarks {
		s.offer(MarkerDiameter, trial.NoSide, usualMarkerDiameter, Default, "")
	}
	s.offer(MarkerDiameter, trial.NoSide, usualMarkerDiameter, Estimated, "as the usual size")
}

func (c *calibration) measureLeg(b *binding, side trial.Side) {
	s := c.subject
	knee, ankle := b.knee(side), b.path(RoleAnkle, side)
	leg := legLength(b.path(RoleASIS, side), knee, ankle)
	s.offer(LegLength, side, leg, Estimated, "from the ASIS, knee and ankle markers")
	if math.Abs(s.get(LegLength, side)-leg) > 0.15*leg {
		s.at(LegLength, side).Doubt = fmt.Sprintf("the markers suggest about %.0f mm", leg)
	}
	origin, d := Estimated, s.get(MarkerDiameter, side)
	if c.set.Frames == Landmarks {
		origin = Calibrated // these sets take joint centres from the markers, not from the widths
	}
	const rule = "from the medial and lateral markers"
	s.offer(KneeWidth, side, span(knee, b.path(RoleKneeMedial, side))-d, origin, rule)
	s.offer(AnkleWidth, side, span(ankle, b.path(RoleAnkleMedial, side))-d, origin, rule)
}

// legLength stands in for the tape from ASIS to medial malleolus. The ASIS
// nears the knee as the hip flexes, so the thigh is taken when it is long.
func legLength(asis, knee, ankle []r3.Vec) float64 {
	thigh := quantile(0.75, min(len(asis), len(knee)), func(f int) float64 { return geom.Distance(asis[f], knee[f]) })
	return thigh + span(knee, ankle)
}

// legFromPart estimates the leg's length where markers span only a part of it.
func (b *binding) legFromPart(side trial.Side) float64 {
	knee := b.knee(side)
	return firstKnown(span(knee, b.path(RoleAnkle, side))/shankPerLeg, span(b.path(RoleASIS, side), knee)/(1-shankPerLeg),
		span(b.path(RoleTrochanter, side), knee)/shankPerLeg, (span(b.path(RoleAnkle, side), b.path(RoleAnkleMedial, side))-usualMarkerDiameter)/anklePerLeg,
		span(b.path(RoleHeel, side), b.forefoot(side))/footPerLeg)
}
