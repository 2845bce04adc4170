package gait

import (
	"math"

	"solidgait/core/model"
	"solidgait/core/trial"
)

// ScoredAngles returns the nine variables of the Gait Profile Score.
func ScoredAngles() []model.Angle {
	return []model.Angle{
		model.PelvisTilt, model.PelvisObliquity, model.PelvisRotation,
		model.HipFlexion, model.HipAdduction, model.HipRotation,
		model.KneeFlexion, model.AnkleDorsiflexion, model.FootProgression,
	}
}

// Scores are the Gait Profile Score and its parts (Baker et al. 2009), in
// radians. A score is NaN unless every variable that it needs is there.
type Scores struct {
	// Variables holds, by side, each angle's RMS distance from the normal mean.
	Variables [2][model.AllAngles]float64
	// Sides holds the RMS of a side's nine variables. Each side includes the
	// pelvis, over its own cycles.
	Sides [2]float64
	// Overall is the RMS of 15 variables: the pelvis once, from the left cycles.
	Overall float64
}

// Score compares a trial's mean curves with the normal means, at every second
// percent of the cycle.
func (b *Bands) Score(s *Summary) Scores {
	var out Scores
	var all []float64
	for i, side := range trial.Sides {
		for a := range model.AllAngles {
			out.Variables[i][a] = distance(&s[i].Angles[a], &b.Angles[a])
		}
		var own []float64
		for _, a := range ScoredAngles() {
			own = append(own, out.Variables[i][a])
			if _, part := a.Parts(); side == trial.Left || part != model.Pelvis {
				all = append(all, out.Variables[i][a])
			}
		}
		out.Sides[i] = rms(own)
	}
	out.Overall = rms(all)
	return out
}

func distance(subject, normal *Spread) float64 {
	if subject.N == 0 || normal.N == 0 {
		return math.NaN()
	}
	var differences []float64
	for i := 0; i < Points; i += 2 {
		differences = append(differences, subject.Mean[i]-normal.Mean[i])
	}
	return rms(differences)
}

func rms(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v * v
	}
	return math.Sqrt(sum / float64(len(values)))
}
