package sandbox

import (
	"context"
	_ "embed"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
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

//go:embed crosstalk.md
var crossTalkText string

// hiddenOffsets are how far forward each patient's wand is, in mm.
var hiddenOffsets = []float64{22, -15, 9, -28, 30}

// CrossTalk returns the lesson on a misplaced marker, with controls of its own.
func CrossTalk() *lesson.Lesson {
	wand, offset := lesson.NewSlider("Wand forward by", "mm", -40, 40, 1, 20), lesson.NewSlider("Misplaced by", "mm", -40, 40, 1, 15)
	marker := lesson.NewChoice("Misplaced", 1, misplacementWords()...)
	patient, turn := lesson.NewSlider("Patient", "", 1, float64(len(hiddenOffsets)), 1, 1), lesson.NewSlider("Turn the axis by", "°", -25, 25, 0.5, 0)
	step := func(spoil func(lesson.Input) spoiling, show func(*spoilt) *lesson.Page, controls ...*lesson.Control) *lesson.Step {
		return &lesson.Step{Controls: controls, Build: func(ctx context.Context, in lesson.Input) (*lesson.Page, error) {
			s, err := spoil(in).run(ctx)
			if err != nil {
				return nil, err
			}
			return show(s), nil
		}}
	}
	byWand := func(in lesson.Input) spoiling { return spoiling{misplacement: misplacements[0], mm: in.Value(wand)} }
	return lesson.New(crossTalkText,
		step(byWand, (*spoilt).axisPage, wand),
		step(byWand, (*spoilt).leakPage, wand),
		step(func(in lesson.Input) spoiling {
			return spoiling{misplacements[0], hiddenOffsets[in.Count(patient)-1], in.Value(turn) * geom.Degree}
		}, (*spoilt).correctionPage, turn, patient),
		step(func(in lesson.Input) spoiling {
			return spoiling{misplacement: misplacements[in.Count(marker)], mm: in.Value(offset)}
		}, (*spoilt).signaturePage, marker, offset),
	)
}

// spoiling is one marker out of place, and a turn of the left femur about its long axis that may make up for it.
type spoiling struct {
	misplacement
	mm, turn float64
}

// spoilt is an otherwise perfect walk, as the marker set's own frames measure it.
type spoilt struct {
	spoiling
	*experiment.Result
	answer experiment.Answer
	stride gait.Cycle
	thigh  int // the left one's index in the rig
}

func (how spoiling) run(ctx context.Context) (*spoilt, error) {
	o := study.WalkOptions{Frames: strideFrames, Misplaced: how.label, MisplacedBy: r3.Scale(how.mm, how.direction)}
	r, err := experiment.Run(ctx, o, []pose.Estimator{pose.Direct{}})
	if err != nil {
		return nil, err
	}
	s := &spoilt{spoiling: how, Result: r, answer: r.Answers[0], stride: leftStride(r), thigh: r.Rig.Find(model.Thigh, trial.Left)}
	if s.answer.Err != nil {
		return nil, s.answer.Err
	}
	femur := &s.answer.Estimate.Tracks[s.thigh]
	femur.Poses = list.Map(femur.Poses, func(p geom.Pose) geom.Pose { return p.Mul(geom.Pose{R: geom.Rz(-how.turn)}) })
	s.answer.Angles = r.Rig.Angles(s.answer.Estimate.Poses())
	return s, nil
}

func (s *spoilt) chart(a model.Angle) *report.Chart {
	return againstTruth(s.stride, a, s.Truth.Angles, s.answer.Angles, "Measured", report.Palette(0))
}

// page charts some angles and tabulates their errors.
func (s *spoilt) page(title string, columns int, angles ...model.Angle) *lesson.Page {
	page := &lesson.Page{
		Figure:   &figures.Figure{Title: title, Columns: columns, Charts: list.Map(angles, s.chart)},
		Table:    &figures.Table{Title: "What the misplacement costs", Bars: true, Columns: []figures.Column{{Name: "RMS error", Unit: "°", Decimals: 1}}},
		Timeline: lesson.GaitCycle(72), Camera: scene.Camera(r3.Vec{X: 40, Y: 60, Z: 600}, 430, 25, 32),
		Draw: s.draw,
	}
	for _, a := range angles {
		page.Table.Add(a.Title(), figures.Ours(s.Error(s.answer, trial.Left, a)/geom.Degree))
	}
	return page
}

func (s *spoilt) draw(view *viewer.Scene, percent int) {
	const halfAxis, axisRadius = 150, 3.5 // mm
	frame := s.stride.Index(float64(percent))
	move := drawAnswer(view, s.Result, s.answer, frame, "as measured")
	femora := [...]geom.Pose{s.Truth.Poses[s.Rig.Segments[s.thigh].Name][frame], s.answer.Estimate.Tracks[s.thigh].Poses[frame]}
	for i, femur := range femora {
		colour, words := view.Palette.Truth, "true knee axis"
		if i == 1 {
			colour, words = view.Palette.Deformed, "measured knee axis"
		}
		scene.AddRod(view, colour, axisRadius, move.Mul(femur).Apply(r3.Vec{Y: -halfAxis}), move.Mul(femur).Apply(r3.Vec{Y: halfAxis}))
		scene.AddKey(view, colour, viewer.Stroke, words)
	}
	scene.AddPoints(view, view.Palette.Fault, 2*scene.MarkerRadius, move.Apply(s.Trial.Marker(s.label).Pos[frame]))
	scene.AddKey(view, view.Palette.Fault, viewer.Ball, "the misplaced marker")
}

func (s *spoilt) axisPage() *lesson.Page {
	return s.page("The left hip with the wand out of place", 1, model.HipRotation, model.HipFlexion)
}

func (s *spoilt) leakPage() *lesson.Page {
	page := s.page("The left knee with the wand out of place", 1, model.KneeFlexion, model.KneeAdduction)
	page.Table = s.rangeTable()
	return page
}

func (s *spoilt) correctionPage() *lesson.Page {
	page := s.page(fmt.Sprintf("The knee's axis turned by %.1f°", s.turn/geom.Degree), 1, model.KneeAdduction, model.HipRotation)
	page.Table = s.rangeTable()
	return page
}

func (s *spoilt) rangeTable() *figures.Table {
	t := &figures.Table{Title: "Knee adduction, from its lowest to its highest", Bars: true, Columns: []figures.Column{{Name: "range", Unit: "°", Decimals: 1}}}
	for i, angles := range []*model.Angles{s.answer.Angles, s.Truth.Angles} {
		adduction := s.stride.Angle(angles, model.KneeAdduction)
		t.Add([...]string{"Measured", "True"}[i], figures.Ours((slices.Max(adduction[:])-slices.Min(adduction[:]))/geom.Degree))
	}
	return t
}

func (s *spoilt) signaturePage() *lesson.Page {
	page := s.page(fmt.Sprintf("%s by %.0f mm: each angle's RMS error", s.words, s.mm), 3, jointAngles()...)
	for i, chart := range page.Figure.Charts {
		chart.Note = figures.Number(page.Table.Rows[i].Cells[0].Ours, 1) + "°"
	}
	page.Table, page.Camera = nil, legsCamera()
	return page
}

func jointAngles() (angles []model.Angle) {
	for a := range model.JointAngles {
		angles = append(angles, a)
	}
	return angles
}
