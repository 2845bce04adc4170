package duprey

import (
	"context"
	"fmt"
	"math"

	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/internal/series"
)

// Variable is a column of the paper's tables. The first nine are the joint
// angles of model.Angle.
type Variable uint8

// The displacements.
const (
	KneeLateral Variable = iota + Variable(model.JointAngles)
	KneeAnterior
	KneeProximal
	AnkleLateral
	AnkleAnterior
	AnkleProximal

	// Angles and Variables are counts, for use with range.
	Angles    = KneeLateral
	Variables = AnkleProximal + 1
)

// Curves holds every variable over the gait cycle.
type Curves [Variables]gait.Curve

// Fit is one subject under every constraint set, indexed by the set.
type Fit struct {
	*Subject
	Estimates [multibody.PPS + 1]*pose.Estimate
	Curves    [multibody.PPS + 1]Curves
	True      *Curves // nil unless the subject is simulated
}

// Result holds the fits of all subjects.
type Result []*Fit

// Run optimises every subject under the seven sets.
func Run(ctx context.Context, subjects ...*Subject) (Result, error) {
	var result Result
	for _, s := range subjects {
		fit := &Fit{Subject: s}
		for _, set := range multibody.Sets() {
			estimate, err := multibody.Estimator{Set: set}.Estimate(ctx, s.Rig)
			if err != nil {
				return nil, fmt.Errorf("%s under %s: %w", s.Name, set, err)
			}
			fit.Estimates[set], fit.Curves[set] = estimate, s.angles(s.Rig.Angles(estimate.Poses()))
			s.displacements(&fit.Curves[set], KneeLateral, estimate.Tracks[model.Shank].Displacement)
			s.displacements(&fit.Curves[set], AnkleLateral, estimate.Tracks[model.Foot].Displacement)
		}
		if s.Truth != nil {
			truth := s.angles(s.Rig.Angles(s.Truth))
			fit.True = &truth
		}
		result = append(result, fit)
	}
	return result, nil
}

func (s *Subject) angles(angles *model.Angles) (c Curves) {
	for v := range Angles {
		c[v] = s.Cycle.Angle(angles, model.Angle(v))
	}
	return c
}

func (s *Subject) displacements(c *Curves, lateral Variable, track []pose.Displacement) {
	for axis := range Variable(3) {
		frames := make([]float64, s.Rig.Frames)
		for f := range frames {
			if frames[f] = math.NaN(); track != nil {
				frames[f] = [...]float64{track[f].Lateral, track[f].Anterior, track[f].Proximal}[axis]
			}
		}
		c[lateral+axis] = s.Cycle.Normalise(frames)
	}
}

// Difference returns a cell of Tables 1 and 2: the root mean square difference
// between two sets, over the part of the cycle that both solved, averaged over
// the subjects.
func (r Result) Difference(p Pair, v Variable) float64 {
	mean := 0.0
	for _, fit := range r {
		a, b := &fit.Curves[p.A][v], &fit.Curves[p.B][v]
		mean += series.RMS(len(a), func(k int) float64 { return a[k] - b[k] }) / float64(len(r))
	}
	return mean
}

// Average returns the tables' last row: the mean of Difference over Pairs.
func (r Result) Average(v Variable) float64 {
	sum, pairs := 0.0, Pairs()
	for _, p := range pairs {
		sum += r.Difference(p, v)
	}
	return sum / float64(len(pairs))
}

// Unsolved returns how many frames, over all subjects and sets, lack the pose
// of some segment, and how many there are in all.
func (r Result) Unsolved() (unsolved, all int) {
	for _, fit := range r {
		for _, estimate := range fit.Estimates {
			all += fit.Rig.Frames
			for f := range fit.Rig.Frames {
				for _, track := range estimate.Tracks {
					if track.Poses == nil || track.Poses[f].IsGap() {
						unsolved++
						break
					}
				}
			}
		}
	}
	return unsolved, all
}
