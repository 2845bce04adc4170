// Package sandbox holds the lessons that spoil the simulated walk: on cross-talk,
// on the uncertainty band, and the sandbox in which every estimator is tried.
package sandbox

import (
	"context"
	_ "embed"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	experiment "solidgait/core/study/sandbox"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/learn/internal/figures"
	"solidgait/learn/internal/lesson"
	"solidgait/learn/internal/scene"
	"solidgait/report"
	"solidgait/viewer"
)

// controls is one step's set of controls on the demo walk.
type controls struct {
	estimator, joint, noise, softTissue, marker, offset *lesson.Control

	last lesson.Cache[[4]float64, *experiment.Result]
}

// strideFrames are enough for one whole stride of the left leg.
const strideFrames = 135

// misplacement is a marker and the way in which it is moved.
type misplacement struct {
	label, words string
	direction    r3.Vec
}

func misplacementWords() []string {
	return list.Map(misplacements, func(m misplacement) string { return m.words })
}

// misplacements are those on offer, the thigh wand first.
var misplacements = []misplacement{
	{"LTHI", "Thigh wand, forward", r3.Vec{X: 1}}, {"LKNE", "Knee marker, forward", r3.Vec{X: 1}},
	{"LTIB", "Shank wand, forward", r3.Vec{X: 1}}, {"LANK", "Ankle marker, forward", r3.Vec{X: 1}},
	{"LASI", "Left ASIS, up", r3.Vec{Z: 1}}, {"LHEE", "Heel marker, up", r3.Vec{Z: 1}},
	{"LF03", "Cluster marker, up", r3.Vec{Z: 1}},
}

//go:embed lesson.md
var text string

// Lesson returns the lesson, with controls of its own.
func Lesson() *lesson.Lesson {
	estimator, joint := lesson.NewChoice("Estimator", 0, list.Map(analysis.EstimatorNames(), report.EstimatorTitle)...), lesson.NewChoice("Joint", 1, "Left hip", "Left knee", "Left ankle")
	step := func(noise, softTissue, offset float64) *lesson.Step {
		c := &controls{
			estimator: estimator, joint: joint,
			noise:      lesson.NewSlider("Camera noise", "mm", 0, 10, 0.1, noise),
			softTissue: lesson.NewSlider("Soft tissue", "mm", 0, 40, 1, softTissue),
			marker:     lesson.NewChoice("Misplaced", 0, misplacementWords()...),
			offset:     lesson.NewSlider("Misplaced by", "mm", -40, 40, 1, offset),
		}
		return &lesson.Step{Controls: []*lesson.Control{c.noise, c.softTissue, c.marker, c.offset, estimator, joint}, Build: c.page}
	}
	return lesson.New(text, step(2, 0, 0), step(0, 15, 0), step(0, 0, 20))
}

func (c *controls) page(ctx context.Context, in lesson.Input) (*lesson.Page, error) {
	o, misplaced := study.DemoOptions(), misplacements[in.Count(c.marker)]
	o.Frames, o.Faults, o.Noise, o.SoftTissue = strideFrames, nil, in.Value(c.noise), in.Value(c.softTissue)
	o.Misplaced, o.MisplacedBy = misplaced.label, r3.Scale(in.Value(c.offset), misplaced.direction)
	key := [4]float64{o.Noise, o.SoftTissue, in.Value(c.marker), in.Value(c.offset)}
	r, err := c.last.Get(key, func() (*experiment.Result, error) { return experiment.Run(ctx, o, analysis.Estimators()) })
	if err != nil {
		return nil, err
	}
	shown, first := r.Answers[in.Count(c.estimator)], model.Angle(3*in.Count(c.joint))
	stride, title := leftStride(r), report.EstimatorTitle(shown.Name)
	page := &lesson.Page{
		Figure:   &figures.Figure{Title: title + " against the truth", Columns: 3},
		Table:    &figures.Table{Title: "Every estimator's RMS error", Bars: true, Bold: title},
		Timeline: lesson.GaitCycle(72), Camera: legsCamera(),
	}
	for _, a := range r.Answers {
		page.Table.Add(report.EstimatorTitle(a.Name))
	}
	for angle := first; angle < first+3; angle++ {
		chart := againstTruth(stride, angle, r.Truth.Angles, shown.Angles, title, report.EstimatorInk(shown.Name))
		page.Figure.Charts = append(page.Figure.Charts, chart)
		page.Table.Columns = append(page.Table.Columns, figures.Column{Name: angle.Title(), Unit: "°", Decimals: 1})
		for i, a := range r.Answers {
			row := &page.Table.Rows[i]
			row.Cells = append(row.Cells, figures.Ours(r.Error(a, trial.Left, angle)/geom.Degree))
		}
	}
	page.Draw = func(s *viewer.Scene, percent int) {
		frame := stride.Index(float64(percent))
		move := drawAnswer(s, r, shown, frame, title)
		if o.MisplacedBy != (r3.Vec{}) {
			scene.AddPoints(s, s.Palette.Fault, 2*scene.MarkerRadius, move.Apply(r.Trial.Marker(o.Misplaced).Pos[frame]))
			scene.AddKey(s, s.Palette.Fault, viewer.Ball, fmt.Sprintf("%s, %.0f mm out", o.Misplaced, math.Abs(in.Value(c.offset))))
		}
	}
	return page, nil
}

func legsCamera() viewer.Camera { return scene.Camera(r3.Vec{X: -60, Z: 520}, 590, 55, 8) }

func leftStride(r *experiment.Result) gait.Cycle {
	return gait.NewWalk(r.Rig, r.Trial.Start, r.Trial.Events).Side(trial.Left)[0]
}

// againstTruth charts an angle over a stride, as found and in truth.
func againstTruth(stride gait.Cycle, a model.Angle, truth, found *model.Angles, name string, ink report.Ink) *report.Chart {
	want, got := stride.Angle(truth, a), stride.Angle(found, a)
	chart := figures.CycleChart(a.Title(), figures.AngleAxis(a))
	chart.Series = []report.Series{figures.Truth(figures.Degrees(want[:])), {Name: name, Y: figures.Degrees(got[:]), Ink: ink}}
	return chart
}

func drawAnswer(s *viewer.Scene, r *experiment.Result, a experiment.Answer, frame int, name string) geom.Pose {
	move := scene.OnTheSpot(r.Rig, r.Truth.Poses["pelvis"][frame])
	for i, segment := range r.Rig.Segments {
		truth, found := r.Truth.Poses[segment.Name][frame], geom.GapPose()
		if a.Err == nil && a.Estimate.Tracks[i].Err == nil {
			found = a.Estimate.Tracks[i].Poses[frame]
		}
		s.AddBone(scene.RigBone(r.Rig, segment, trial.Left, move.Mul(found), s.Palette.Bone))
		s.AddBone(scene.RigBone(r.Rig, segment, trial.Left, move.Mul(truth), scene.TruthColor(s)))
		if segment.Side == trial.Left && slices.Contains([]model.Part{model.Thigh, model.Shank}, segment.Part) {
			scene.AddRotationError(s, "Left "+segment.Part.String()+" off by", truth, found)
		}
	}
	scene.AddSkin(s, r.Rig, frame, move)
	scene.AddTruthKeys(s, name)
	s.Tag = scene.Simulated
	return move
}
