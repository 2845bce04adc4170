package model

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model/internal/survey"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// HipModel is a regression that places the hip centre in the pelvis. The zero
// value is the marker set's own, which for most is Davis.
type HipModel string

// The regressions.
const (
	Davis      HipModel = "davis"      // Davis 1991, as in Plug-in Gait
	Harrington HipModel = "harrington" // Harrington 2007, one predictor per coordinate
	Hara       HipModel = "hara"       // Hara 2016
	Bell       HipModel = "bell"       // Bell 1990, from the distance between the ASIS
)

// The two angles of Davis's regression, in radians.
const davisTheta, davisBeta = 0.5, 0.314

// HipModels lists the regressions, the default first.
func HipModels() []HipModel { return []HipModel{Davis, Harrington, Hara, Bell} }

// pelvisFrames returns the pelvis per frame: origin between the ASIS, Y
// through them, and the sacrum in the XY plane.
func pelvisFrames(b *binding) []geom.Pose {
	left, right, rear := b.path(RoleASIS, trial.Left), b.path(RoleASIS, trial.Right), b.sacrum()
	return list.Times(b.trial.Frames, func(f int) geom.Pose {
		origin, y := geom.Mid(left[f], right[f]), r3.Sub(left[f], right[f])
		return whole(geom.Frame(r3.Cross(r3.Sub(origin, rear[f]), y), y), origin)
	})
}

// hipCentre returns the hip centre in the pelvis frame.
func (c *calibration) hipCentre(side trial.Side) (r3.Vec, error) {
	if found := c.moved.hips[side.Index()]; found != nil {
		return *found, nil
	}
	sub, s := c.subject, side.Sign()
	width, radius := sub.get(InterAsisDistance, side), sub.get(MarkerDiameter, side)/2
	leg := series.Mean(2, func(i int) float64 { return sub.get(LegLength, trial.Sides[i]) })

	// Harrington and Hara measured from the bone, which lies a marker's radius
	// and its base behind the ASIS markers.
	skin := radius + 2
	var hip r3.Vec
	switch c.hip {
	case Harrington:
		b := c.reference()
		depth := span(origins(pelvisFrames(b)), b.sacrum())
		hip = r3.Vec{X: -0.24*depth - 9.9 - skin, Y: s * (0.33*width + 7.3), Z: -0.30*width - 10.9}
	case Bell:
		hip = survey.BellHip(side, width)
	case Hara:
		hip = r3.Vec{X: 11 - 0.063*leg - skin, Y: s * (8 + 0.086*leg), Z: -9 - 0.078*leg}
	default:
		const theta, beta = davisTheta, davisBeta
		reach, back := 0.115*leg-15.3, sub.get(AsisTrocanterDistance, side)+radius
		hip = r3.Vec{
			X: reach*math.Cos(theta)*math.Sin(beta) - back*math.Cos(beta),
			Y: s * (width/2 - reach*math.Sin(theta)),
			Z: -reach*math.Cos(theta)*math.Cos(beta) - back*math.Sin(beta),
		}
	}
	if geom.IsGap(hip) {
		return hip, needValue(LegLength, side, "the ASIS, knee and ankle markers")
	}
	return hip, nil
}

func needValue(m Measure, side trial.Side, markers string) error {
	return fmt.Errorf("%s is not given and cannot be estimated without %s", m.Name(side), markers)
}

func (h HipModel) author() string { return strings.ToUpper(string(h[:1])) + string(h[1:]) }
