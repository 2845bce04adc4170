package model

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// StoredAngles returns the angles that Vicon's software wrote into a trial, for
// comparison only, or nil if it holds none. Those it lacks are gaps.
func StoredAngles(t *trial.Trial) *Angles {
	scale := storedScale(t)
	if scale == 0 {
		return nil
	}
	var out Angles
	for _, side := range trial.Sides {
		for a := range AllAngles {
			joint, component := [...]string{"Hip", "Knee", "Ankle", "Pelvis", "FootProgress"}[a/3], a%3
			if a == FootProgression {
				component = 2
			}
			output := t.Output(side.Letter() + joint + "Angles")
			curve := list.Times(t.Frames, func(f int) float64 {
				if output == nil || output.Values[f] == (r3.Vec{}) {
					return math.NaN()
				}
				v := output.Values[f]
				return scale * [3]float64{v.X, v.Y, v.Z}[component]
			})
			geom.Unwrap(curve)
			out[side.Index()][a] = curve
		}
	}
	return &out
}

// storedScale returns radians per stored unit, or 0 without joint angles. A
// tool that converts a file to metres may divide its angles by 1000 as well.
func storedScale(t *trial.Trial) float64 {
	largest, unit := 0.0, ""
	for _, label := range []string{"LHip", "RHip", "LKnee", "RKnee", "LAnkle", "RAnkle"} {
		if output := t.Output(label + "Angles"); output != nil {
			unit = strings.ToLower(output.Unit)
			for _, v := range output.Values {
				if !geom.IsGap(v) {
					largest = max(largest, geom.Norm(v))
				}
			}
		}
	}
	switch {
	case largest == 0:
		return 0
	case t.Space.Unit == trial.Metres && largest < 0.2:
		return 1000 * geom.Degree
	case strings.HasPrefix(unit, "rad"):
		return 1
	}
	return geom.Degree
}
