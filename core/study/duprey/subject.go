// Package duprey repeats the comparison of Duprey, Chèze and Dumas (2010),
// "Influence of joint constraints on lower limb kinematics estimation from skin
// markers using global optimization", doi:10.1016/j.jbiomech.2010.06.010.
//
// The paper omits its five recordings. In their place stand five
// simulated subjects, or any modelled trial. Lengths are millimetres and angles
// radians, in Vicon's signs.
//
// It is for the window's lessons and the study command, not for analysing trials.
package duprey

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/study/internal/random"
	"solidgait/core/trial"
)

// Subjects is the number in the paper.
const Subjects = 5

// Options shapes the simulated subjects, as in study.WalkOptions.
type Options struct {
	Seed              uint64
	Noise, SoftTissue float64
}

// Paper returns the stand-ins for the paper's recordings.
func Paper(seed uint64) Options { return Options{Seed: seed, Noise: 0.5, SoftTissue: 10} }

// Subject is the pelvis and one leg over one gait cycle.
type Subject struct {
	Name      string
	Simulated bool
	Span      trial.Span // of the trial's frames that Rig holds
	Rig       *model.Rig // pelvis, thigh, shank and foot, cut to the cycle
	Cycle     gait.Cycle // in Rig's frames
	// Truth holds the true poses in the order of Rig.Segments, or nil.
	Truth [][]geom.Pose
}

// Simulate returns five subjects whose heights are drawn from the paper's
// 1.74 ± 0.09 m. They share one pattern of joint angles, and each has soft
// tissue of its own. Their true joints are ball joints, and their feet
// invert and carry four markers.
func Simulate(o Options) ([]*Subject, error) {
	set, err := study.MarkerSet()
	if err != nil {
		return nil, err
	}
	var subjects []*Subject
	draw := random.New(o.Seed, 0)
	for i := range Subjects {
		sim, err := study.Walk(study.WalkOptions{
			Seed: draw.Uint64(), Frames: 190, Size: (1740 + 90*draw.NormFloat64()) / 1730,
			Variability: 2 * geom.Degree, Noise: o.Noise, SoftTissue: o.SoftTissue, Inversion: true, Metatarsals: true,
		})
		if err != nil {
			return nil, err
		}
		m, err := model.Build(sim.Trial, model.Options{Set: set, Static: sim.Static})
		if err != nil {
			return nil, err
		}
		s, err := NewSubject(fmt.Sprint("Simulated subject ", i+1), m.Rig, gait.NewWalk(m.Rig, sim.Trial.Start, sim.Trial.Events))
		if err != nil {
			return nil, err
		}
		s.Simulated = true
		for _, segment := range s.Rig.Segments {
			s.Truth = append(s.Truth, cut(sim.Truth.Poses[segment.Name], s.Span))
		}
		subjects = append(subjects, s)
	}
	return subjects, nil
}

// NewSubject takes from a modelled trial the cycle with the fewest missing
// markers, on the right leg, as in the paper, unless the left is more complete.
func NewSubject(name string, rig *model.Rig, walk gait.Walk) (*Subject, error) {
	var candidates []*Subject
	why := cmp.Or(walk.Err, errors.New("no gait cycle has a whole leg, from pelvis to foot"))
	for _, cycle := range append(slices.Clone(walk.Side(trial.Right)), walk.Side(trial.Left)...) {
		switch s := crop(rig, cycle); {
		case s == nil:
		case cycle.LeftOut != "":
			why = fmt.Errorf("every gait cycle is left out (%s)", cycle.LeftOut)
		default:
			candidates = append(candidates, s)
		}
	}
	if candidates == nil {
		return nil, fmt.Errorf("%s: %w", name, why)
	}
	best := slices.MinFunc(candidates, func(a, b *Subject) int { return cmp.Compare(a.missing(), b.missing()) })
	best.Name = name
	return best, nil
}

// missing returns the share of marker positions that are gaps.
func (s *Subject) missing() float64 {
	gaps, all := 0.0, 0.0
	for _, segment := range s.Rig.Segments {
		for _, point := range segment.Points {
			for _, p := range point.Pos {
				if all++; geom.IsGap(p) {
					gaps++
				}
			}
		}
	}
	return gaps / all
}

// crop returns one leg over one cycle, or nil if the rig lacks part of that leg.
func crop(rig *model.Rig, cycle gait.Cycle) *Subject {
	span, leg := cycle.Span(), rig.Legs[cycle.Side.Index()]
	part := &model.Rig{Frames: span.Len(), Rate: rig.Rate, Progression: rig.Progression, DoubleCalibrated: rig.DoubleCalibrated}
	part.Legs[cycle.Side.Index()] = model.Leg{Hip: leg.Hip, Twist: leg.Twist, KneeFlexion: leg.KneeFlexion, StandingKnee: leg.StandingKnee, StandingAnkle: leg.StandingAnkle}
	for p := range model.Free {
		i := rig.Find(p, cycle.Side)
		if i < 0 {
			return nil
		}
		segment := *rig.Segments[i]
		segment.Direct, segment.Points = cut(segment.Direct, span), slices.Clone(segment.Points)
		for k := range segment.Points {
			segment.Points[k].Pos = cut(segment.Points[k].Pos, span)
		}
		part.Segments = append(part.Segments, &segment)
	}
	cycle.Start, cycle.End = cycle.Start-float64(span.First), cycle.End-float64(span.First)
	return &Subject{Span: span, Rig: part, Cycle: cycle}
}

func cut[T any](frames []T, span trial.Span) []T { return frames[span.First : span.Last+1] }
