// Package cheze teaches solidification (Chèze, Fregly and Dimnet, 1995).
// It holds the published values, the figures redrawn, and the lesson.
package cheze

import (
	"context"
	_ "embed"
	"strconv"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	experiment "solidgait/core/study/cheze"
	"solidgait/internal/list"
	"solidgait/learn/internal/figures"
	"solidgait/learn/internal/lesson"
	"solidgait/learn/internal/scene"
	"solidgait/report"
	"solidgait/viewer"
)

// exampleRun is the run that the steps before the experiment take apart.
const exampleRun = 2

type controls struct {
	seed, amplitude, shortSide, method, run *lesson.Control
	candidate, dropped, kept, from, to      *lesson.Control
}

//go:embed lesson.md
var text string

// Lesson returns the lesson, with controls of its own.
func Lesson() *lesson.Lesson {
	var methods []string
	for m := range experiment.Methods {
		methods = append(methods, methodName(m))
	}
	c := &controls{
		seed:      lesson.SeedSlider(),
		amplitude: lesson.NewSlider("Skin movement", "mm", 1, 30, 1, 10).AsPublished(),
		shortSide: lesson.NewSlider("Short side", "mm", 60, 400, 5, 125).AsPublished(),
		method:    lesson.NewChoice("Method in 3D", 0, methods...),
		run:       lesson.NewSlider("Run in 3D", "", 1, experiment.Runs, 1, 2),
		candidate: lesson.NewSlider("Candidate", "", 1, 10, 1, 1),
		dropped:   lesson.NewSlider("Frames dropped", "", 0, 8, 1, 0),
		kept:      lesson.NewSlider("Frames kept", "", 3, experiment.Positions, 1, 8),
		from:      lesson.NewSlider("From position", "", 1, experiment.Positions, 1, 1),
		to:        lesson.NewSlider("To position", "", 1, experiment.Positions, 1, 7),
	}
	l := lesson.New(text,
		&lesson.Step{Controls: []*lesson.Control{c.amplitude, c.seed}, Build: c.skin},
		c.solidStep(c.candidates, c.candidate),
		c.solidStep(c.elimination, c.dropped),
		c.solidStep(c.meanShape, c.kept),
		c.solidStep(c.fit, c.kept),
		c.solidStep(c.screw, c.from, c.to),
		c.experimentStep(c.run, func(r *experiment.Result) (*figures.Figure, *figures.Table) {
			return runsFigure(r, false), winsTable(r)
		}),
		c.experimentStep(c.run, func(r *experiment.Result) (*figures.Figure, *figures.Table) {
			return runsFigure(r, true), findingsTable(r)
		}),
		c.experimentStep(c.shortSide, func(r *experiment.Result) (*figures.Figure, *figures.Table) {
			return meansFigure(r), findingsTable(r)
		}),
	)
	return lesson.InPlainWords(l,
		"Fig. 3 redrawn: the", "Errors in the", "Fig. 4 redrawn: the", "Errors in the", "Fig. 5 redrawn: the", "The",
		"a: short", "Short", "b: long", "Long", "c: least", "Least", "d: solid", "Solid",
		"method a is not the worst", "short side first is not the worst", "The paper's findings", "The methods compared",
		"Share of a's error that c and d remove", "Share of the short side's error that fitting removes",
		"Relative error over absolute", "Error of the knee over that of the thigh", "Error of d over that of c", "Error of solidification over least squares",
		"Absolute", "Thigh", "Relative", "Knee", "absolute", "thigh", "relative to", "relative to", "relative", "knee",
		"Rotation matrix error", "Error in the turn", "Translation vector error", "Error in the shift", "Norm", "Matrix difference")
}

func (c *controls) options(in lesson.Input) experiment.Options {
	o := experiment.Paper(uint64(in.Count(c.seed)))
	o.Amplitude = in.Value(c.amplitude)
	return o
}

func positions(start int, cursor bool) lesson.Timeline {
	return lesson.Timeline{Frames: experiment.Positions, Start: start, Interval: 250 * time.Millisecond, Format: "Position %d", First: 1, Cursor: cursor}
}

// byPosition returns a chart with a curve for each name.
func byPosition(title string, y report.Axis, names []string, value func(curve, position int) float64) *report.Chart {
	chart := &report.Chart{Title: title, X: report.Axis{Label: "Position", Min: 0.5, Max: experiment.Positions + 0.5}, Y: y}
	for i, name := range names {
		s := report.Series{Name: name, Kind: report.LinePoints, Ink: report.Palette(i), Dash: report.Dash(i)}
		for k := range experiment.Positions {
			s.X, s.Y = append(s.X, float64(k+1)), append(s.Y, value(i, k))
		}
		chart.Series = append(chart.Series, s)
	}
	return chart
}

// markerInk is a marker's colour in every chart and in 3D.
func markerInk(marker int) report.Ink { return report.Palette(marker) }

// byMarker is byPosition with a curve for each of some markers.
func byMarker(title string, y report.Axis, markers []int, value func(curve, position int) float64) *report.Chart {
	chart := byPosition(title, y, list.Map(markers, func(m int) string { return "Marker " + strconv.Itoa(m+1) }), value)
	for i, m := range markers {
		chart.Series[i].Ink, chart.Series[i].Dash = markerInk(m), report.Dash(m)%(report.DashDot+1)
	}
	return chart
}

func (c *controls) skin(_ context.Context, in lesson.Input) (*lesson.Page, error) {
	swing := experiment.NewSwing(c.options(in), exampleRun)
	thigh, page := &swing.Thigh, swingPage(swing, experiment.C)
	markers := []int{0, 1, 2}
	page.Timeline.Cursor = true
	page.Figure = figures.Stacked("The thigh's triangle through the swing",
		byMarker("Distance from its place on the bone", report.Axis{Unit: "mm", Zero: true, MinSpan: 20}, markers, func(i, k int) float64 {
			return geom.Distance(thigh.Measured[i][k], thigh.Truth[k].Apply(thigh.Local[i]))
		}),
		byMarker("Change in the angle at its corner", report.Axis{Label: "Angle", Unit: "°", MinSpan: 16}, markers, func(i, k int) float64 {
			at, rigid := thigh.At(k), thigh.Local
			return (cornerAngles(at[0], at[1], at[2])[i] - cornerAngles(rigid[0], rigid[1], rigid[2])[i]) / geom.Degree
		}),
	)
	return page, nil
}

func (c *controls) experimentStep(own *lesson.Control, results func(*experiment.Result) (*figures.Figure, *figures.Table)) *lesson.Step {
	return &lesson.Step{
		Controls: []*lesson.Control{own, c.method, c.amplitude, c.seed},
		Build: func(_ context.Context, in lesson.Input) (*lesson.Page, error) {
			o := c.options(in)
			if own == c.shortSide {
				o.ShortSide = in.Value(c.shortSide)
			}
			page := swingPage(experiment.NewSwing(o, in.Count(c.run)-1), experiment.Method(in.Count(c.method)))
			page.Figure, page.Table = results(experiment.Run(o))
			return page, nil
		},
	}
}

// swingPage shows both bones as a method estimates them, over the faint
// triangles of every position, as in the paper's Fig. 2.
func swingPage(swing experiment.Swing, method experiment.Method) *lesson.Page {
	bones := []*experiment.Bone{&swing.Thigh, &swing.Shank}
	estimates := [][]geom.Pose{swing.Thigh.Estimate(method), swing.Shank.Estimate(method)}
	return &lesson.Page{
		Timeline: positions(5, false), Camera: scene.Camera(r3.Vec{X: 20, Y: -80, Z: 490}, 500, -45, 8),
		Draw: func(s *viewer.Scene, k int) {
			for i, bone := range bones {
				part := model.Thigh + model.Part(i)
				s.AddBone(scene.LongBone(part, estimates[i][k], s.Palette.Bone))
				s.AddBone(scene.LongBone(part, bone.Truth[k], scene.TruthColor(s)))
				for other := range experiment.Positions {
					at := bone.At(other)
					scene.AddTriangle(s, viewer.Fade(s.Palette.Muted, 0.2), 0, at[0], at[1], at[2])
				}
				at := bone.At(k)
				scene.AddTriangle(s, s.Palette.Right, 0.15, at[0], at[1], at[2])
				addMarkers(s, at)
				scene.AddRotationError(s, [...]string{"Femur off by", "Tibia off by"}[i], bone.Truth[k], estimates[i][k])
			}
			scene.AddTruthKeys(s, methodName(method))
			scene.AddKey(s, s.Palette.Right, viewer.Stroke, "skin markers' triangle")
			s.Tag = scene.Simulated
		},
	}
}

func addMarkers(s *viewer.Scene, points []r3.Vec) {
	for i, p := range points {
		scene.AddPoints(s, scene.Ink(s, markerInk(i)), scene.MarkerRadius, p)
		scene.AddLabel(s, p, strconv.Itoa(i+1))
	}
}
