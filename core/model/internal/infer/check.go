package infer

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// checkHinge questions a knee that does not bend, or bends the wrong way or
// sideways, as it would with front and back or the two legs confused.
func (l *leg) checkHinge() error {
	const (
		leastBend = 8 * geom.Degree
		mostSkew  = 55 * geom.Degree // of the bending from the way of walking
	)
	var reason string
	switch {
	case !(l.bend.most-l.bend.least > leastBend):
		reason = "the leg hardly bends there"
	case l.bend.most < -l.bend.least:
		reason = "the leg bends backwards there"
	case l.bend.way.X < math.Cos(mostSkew):
		reason = "the leg bends sideways there"
	default:
		return nil
	}
	l.knee.Doubtful = true
	return &Doubt{Knee, l.side, reason}
}

// checkSymmetry questions legs of unlike proportions, which is what the
// neighbour of a lost marker gives. Legs of unlike length are no fault.
func checkSymmetry(legs [2]*leg) error {
	const most = 0.05 // of the leg's length; the head of the fibula lies 0.07 below the knee
	var shares [2]float64
	for i, l := range legs {
		shares[i] = l.shareOf(l.knee)
	}
	if math.Abs(shares[0]-shares[1]) < most {
		return nil
	}
	legs[0].knee.Doubtful, legs[1].knee.Doubtful = true, true
	return &Doubt{Knee, trial.NoSide, fmt.Sprintf("the thigh would be %.0f%% of the left leg and %.0f%% of the right", 100*shares[0], 100*shares[1])}
}

// checkAnkles questions ankle markers at unlike heights above the sole, as
// when one is lost and a marker on the heel's side is taken for it.
func checkAnkles(legs [2]*leg) error {
	const most = 0.04 // hip heights
	var heights [2]float64
	for i, l := range legs {
		if l.heel == nil {
			return nil
		}
		heights[i] = l.sole.ApplyT(r3.Sub(l.ankle.at, l.heel.at)).Z
	}
	if math.Abs(heights[0]-heights[1]) < most {
		return nil
	}
	legs[0].ankle.Doubtful, legs[1].ankle.Doubtful = true, true
	return &Doubt{Ankle, trial.NoSide, fmt.Sprintf("it would be %.0f mm above the heel on the left and %.0f mm on the right", heights[0]*legs[0].size, heights[1]*legs[1].size)}
}

// checkASIS questions a skewed pair when one of the two has a better mirror
// image, as when an ASIS is lost and an iliac crest is taken for it.
func (b *body) checkASIS() error {
	const skewed = 14 * geom.Degree
	skew := func(p pair) float64 { return geom.Between(b.offset(p[1].path, p[0].path), r3.Vec{Y: 1}) }
	front := b.pelvis.front
	if skew(front) < skewed {
		return nil
	}
	for _, q := range b.points {
		for i, side := range trial.Sides {
			other := front
			other[i] = q
			l := b.link(other[0], other[1])
			if l.spread < pelvisSpread && within(l.length/b.pelvis.width, 0.7, 1.4) && skew(other) < skew(front)/2 {
				front[i].Doubtful = true
				return &Doubt{ASIS, side, fmt.Sprintf("%s lies opposite %s rather than %s", front[1-i].Label, q.Label, front[i].Label)}
			}
		}
	}
	return nil
}
