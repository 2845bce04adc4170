// Package duprey teaches joint constraints in global optimisation
// (Duprey, Chèze and Dumas, 2010).
// It holds the published values, the figures redrawn, and the lesson.
package duprey

import (
	"context"
	_ "embed"
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	experiment "solidgait/core/study/duprey"
	"solidgait/learn/internal/lesson"
	"solidgait/learn/internal/scene"
	"solidgait/report"
	"solidgait/viewer"
)

type controls struct {
	subject, set, softTissue, seed *lesson.Control

	simulated lesson.Cache[experiment.Options, experiment.Result]
}

//go:embed lesson.md
var text string

// Lesson returns the lesson, with controls of its own.
func Lesson() *lesson.Lesson {
	var subjects, sets []string
	for i := range experiment.Subjects {
		subjects = append(subjects, fmt.Sprint("Simulated subject ", i+1))
	}
	for _, set := range multibody.Sets() {
		sets = append(sets, setTitle(set))
	}
	c := &controls{
		subject:    lesson.NewChoice("Subject", experiment.Subjects-1, subjects...),
		set:        lesson.NewChoice("Set in 3D", int(multibody.SPS), sets...),
		softTissue: lesson.NewSlider("Soft tissue", "mm", 0, 30, 1, experiment.Paper(0).SoftTissue),
		seed:       lesson.SeedSlider(),
	}
	c.subject.Trials, c.softTissue.Simulates, c.seed.Simulates = true, true, true
	curves := func(number int) *lesson.Step {
		return c.step(func(page *lesson.Page, r experiment.Result, shown *experiment.Fit, set multibody.ConstraintSet) {
			page.Figure, page.Table = jointFigure(shown, number, set), averagesTable(r, number)
			page.Figure.Title = [...]string{"Hip", "Knee", "Ankle"}[number-1] + " under seven sets of models: " + shown.Name
			for _, chart := range page.Figure.Charts {
				ofSets := chart.Series[len(chart.Series)-len(sets):]
				for i := range ofSets {
					ofSets[i].Name = sets[i]
				}
			}
		})
	}
	table := func(number int) *lesson.Step {
		return c.step(func(page *lesson.Page, r experiment.Result, _ *experiment.Fit, _ multibody.ConstraintSet) {
			page.Table = differencesTable(r, number)
		})
	}
	l := lesson.New(text, curves(1), curves(2), curves(3), table(1), table(2), &lesson.Step{Build: rollback})
	return lesson.InPlainWords(l, "From Table 1: ", "", "Table 1: ", "", "Table 2: ", "")
}

// setTitle returns a set's letters with its name in the main window.
func setTitle(set multibody.ConstraintSet) string {
	return fmt.Sprintf("%s (%s)", report.EstimatorTitle(multibody.Estimator{Set: set}.Name()), set)
}

// run returns the fits to average over, and the index of the one to show.
func (c *controls) run(ctx context.Context, in lesson.Input) (r experiment.Result, shown int, err error) {
	own := in.Count(c.subject) - experiment.Subjects
	if own >= 0 && own < len(in.Trials) {
		t := in.Trials[own]
		s, err := experiment.NewSubject(t.Name, t.Rig, t.Walk)
		if err != nil {
			return nil, 0, err
		}
		s.Simulated = t.Simulated
		r, err = experiment.Run(ctx, s)
		return r, 0, err
	}
	o := experiment.Paper(uint64(in.Count(c.seed)))
	o.SoftTissue = in.Value(c.softTissue)
	r, err = c.simulated.Get(o, func() (experiment.Result, error) {
		subjects, err := experiment.Simulate(o)
		if err != nil {
			return nil, err
		}
		return experiment.Run(ctx, subjects...)
	})
	return r, min(in.Count(c.subject), experiment.Subjects-1), err
}

func (c *controls) step(fill func(page *lesson.Page, r experiment.Result, shown *experiment.Fit, set multibody.ConstraintSet)) *lesson.Step {
	return &lesson.Step{
		Controls: []*lesson.Control{c.set, c.subject, c.softTissue, c.seed},
		Build: func(ctx context.Context, in lesson.Input) (*lesson.Page, error) {
			r, shown, err := c.run(ctx, in)
			if err != nil {
				return nil, err
			}
			set := multibody.ConstraintSet(in.Count(c.set))
			page := legPage(r[shown], set)
			fill(page, r, r[shown], set)
			if len(r) == 1 {
				page.Table.Title += ", on " + r[0].Name
			}
			unsolved, all := r.Unsolved()
			if unsolved > 0 {
				page.Table.Title += fmt.Sprintf(" (%d of %d frames unsolved)", unsolved, all)
			}
			return page, nil
		},
	}
}

// legPage shows a set's leg beside the truth, or without one beside the leg
// that the marker set builds with no optimisation.
func legPage(fit *experiment.Fit, set multibody.ConstraintSet) *lesson.Page {
	rig, side, tracks := fit.Rig, fit.Cycle.Side, fit.Estimates[set].Tracks
	pose := func(part model.Part, frame int) geom.Pose {
		if tracks[part].Poses == nil {
			return geom.GapPose()
		}
		return tracks[part].Poses[frame]
	}
	return &lesson.Page{
		Timeline: lesson.GaitCycle(68), Camera: scene.Camera(r3.Vec{X: -60, Z: 520}, 590, 55*side.Sign(), 8),
		Draw: func(s *viewer.Scene, percent int) {
			frame := fit.Cycle.Index(float64(percent))
			move := scene.OnTheSpot(rig, scene.NearestPose(rig.Segments[model.Pelvis].Direct, frame))
			for i, segment := range rig.Segments {
				s.AddBone(scene.RigBone(rig, segment, side, move.Mul(pose(segment.Part, frame)), s.Palette.Bone))
				other, colour := segment.Direct, viewer.Fade(s.Palette.Ghost, 0.4)
				if fit.Truth != nil {
					other, colour = fit.Truth[i], scene.TruthColor(s)
				}
				s.AddBone(scene.RigBone(rig, segment, side, move.Mul(other[frame]), colour))
			}
			scene.AddSkin(s, rig, frame, move)
			if fit.Truth != nil {
				scene.AddRotationError(s, "Tibia off by", fit.Truth[model.Shank][frame], pose(model.Shank, frame))
				scene.AddTruthKeys(s, setTitle(set))
			} else {
				scene.AddKey(s, s.Palette.Ghost, viewer.Ball, "without optimisation")
				scene.AddKey(s, s.Palette.Bone, viewer.Ball, setTitle(set))
			}
			if fit.Simulated {
				s.Tag = scene.Simulated
			}
		},
	}
}
