// Package precision carries the errors of a fit through to the angles, and says
// which of them the markers hardly determine.
package precision

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	// MostError is the standard error above which an angle or an attitude is a
	// guess: it is about half the range of a walking joint's minor angles.
	MostError = 8 * geom.Degree
	// LeastNoise is the standard deviation, in mm, that skin markers are taken to
	// have where the residuals show less.
	LeastNoise = 3
	// Frames is the number of frames that are judged. Their median counts.
	Frames = 7
)

// Angles gathers the variance of every angle in a few frames.
type Angles struct {
	rig       *model.Rig
	joints    []joint // of the present frame
	variances [2][model.AllAngles][]float64
}

// joint is a pair of frames whose Cardan angles are reported.
type joint struct {
	upper, lower int       // segments; −1 is the laboratory
	rates        [3]r3.Vec // the scalar product with a small relative turn is that angle's change
	variances    [3]*float64
}

// New returns an empty record for a rig.
func New(rig *model.Rig) *Angles { return &Angles{rig: rig} }

// reported lists, for each pair of frames, the angles that are its turns about
// Y, X and Z; AllAngles stands for none, and Free for the laboratory.
var reported = []struct {
	upper, lower model.Part
	angles       [3]model.Angle
}{
	{model.Pelvis, model.Thigh, [3]model.Angle{model.HipFlexion, model.HipAdduction, model.HipRotation}},
	{model.Thigh, model.Shank, [3]model.Angle{model.KneeFlexion, model.KneeAdduction, model.KneeRotation}},
	{model.Shank, model.Foot, [3]model.Angle{model.AnkleDorsiflexion, model.FootRotation, model.AnkleAdduction}},
	{model.Free, model.Pelvis, [3]model.Angle{model.PelvisTilt, model.PelvisObliquity, model.PelvisRotation}},
	{model.Free, model.Foot, [3]model.Angle{model.AllAngles, model.FootProgression, model.AllAngles}},
}

// Begin starts a frame, given each segment's attitude in it or a gap.
func (a *Angles) Begin(attitude func(segment int) geom.Mat) {
	a.joints = a.joints[:0]
	for _, side := range trial.Sides {
		for _, pair := range reported {
			j := joint{upper: a.rig.Find(pair.upper, side), lower: a.rig.Find(pair.lower, side)}
			if j.lower < 0 || j.upper < 0 && pair.upper != model.Free {
				continue
			}
			first := a.rig.Progression.Y
			switch pair.upper {
			case model.Free:
				j.upper = -1
			case model.Shank:
				first = attitude(j.upper).Apply(geom.Rz(a.rig.Legs[side.Index()].Twist).Y)
			default:
				first = attitude(j.upper).Y
			}
			last := attitude(j.lower).Z
			floating := geom.Unit(r3.Cross(first, last))
			if geom.IsGap(floating) {
				continue
			}
			k := 1 / r3.Dot(first, r3.Cross(floating, last))
			j.rates = [3]r3.Vec{r3.Scale(k, r3.Cross(floating, last)), floating, r3.Scale(k, r3.Cross(first, floating))}
			for i, angle := range pair.angles {
				j.variances[i] = a.next(side, angle)
			}
			a.joints = append(a.joints, j)
		}
	}
}

// next returns the place for an angle's variance in a new frame; nil for no angle.
func (a *Angles) next(side trial.Side, angle model.Angle) *float64 {
	if angle == model.AllAngles {
		return nil
	}
	list := &a.variances[side.Index()][angle]
	*list = append(slices.Grow(*list, max(0, Frames-len(*list))), 0)
	return &(*list)[len(*list)-1]
}

// Add counts one independent error of the frame: the turns, by segment and as
// rotation vectors in the laboratory, that one standard deviation of it causes.
func (a *Angles) Add(turns []r3.Vec) {
	for i := range a.joints {
		j := &a.joints[i]
		turn := turns[j.lower]
		if j.upper >= 0 {
			turn = r3.Sub(turn, turns[j.upper])
		}
		for k, variance := range j.variances {
			if change := r3.Dot(j.rates[k], turn); variance != nil {
				*variance += change * change
			}
		}
	}
}

// Error returns an angle's standard error in the median frame; NaN if no frame had it.
func (a *Angles) Error(side trial.Side, angle model.Angle) float64 {
	variances := a.variances[side.Index()][angle]
	slices.Sort(variances)
	return math.Sqrt(series.Quantile(variances, 0.5))
}

// Standings is where the verdicts go: a *pose.Standings.
type Standings interface {
	Of(trial.Side, model.Angle) (curve.Standing, string)
	Lower(trial.Side, model.Angle, curve.Standing, string)
}

// Judge marks as poorly determined each angle whose standard error exceeds
// MostError. What is assumed stays so, whatever else moves it.
func (a *Angles) Judge(standings Standings) {
	for _, side := range trial.Sides {
		for angle := range model.AllAngles {
			standing, _ := standings.Of(side, angle)
			if e := a.Error(side, angle); e > MostError && standing == curve.Measured {
				standings.Lower(side, angle, curve.PoorlyDetermined, fmt.Sprintf(
					"The markers fix this angle only to about ±%.0f°, given where they sit and how far they stray from the fit.", min(90, e/geom.Degree)))
			}
		}
	}
}
