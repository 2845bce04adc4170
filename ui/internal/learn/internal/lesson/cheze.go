package lesson

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study/cheze"
	"solidgait/internal/figures"
	"solidgait/internal/teach"
	"solidgait/report"
	"solidgait/viewer"
)

// exampleRun is the run that the steps before the experiment take apart.
const exampleRun = 2

type chezeControls struct {
	seed, amplitude, shortSide, method, run *Control
	candidate, dropped, kept, from, to      *Control
}

func chezeLesson() *Lesson {
	var methods []string
	for m := range cheze.Methods {
		methods = append(methods, figures.ChezeMethod(m))
	}
	c := &chezeControls{
		seed:      seedSlider(),
		amplitude: slider("Skin movement", "mm", 1, 30, 1, 10).fromPaper(),
		shortSide: slider("Short side", "mm", 60, 400, 5, 125).fromPaper(),
		method:    choice("Method in 3D", 0, methods...),
		run:       slider("Run in 3D", "", 1, cheze.Runs, 1, 2),
		candidate: slider("Candidate", "", 1, 10, 1, 1),
		dropped:   slider("Frames dropped", "", 0, 8, 1, 0),
		kept:      slider("Frames kept", "", 3, cheze.Positions, 1, 8),
		from:      slider("From position", "", 1, cheze.Positions, 1, 1),
		to:        slider("To position", "", 1, cheze.Positions, 1, 7),
	}
	return withText("cheze",
		&Step{Controls: []*Control{c.amplitude, c.seed}, build: c.skin},
		c.solidStep(c.candidates, c.candidate),
		c.solidStep(c.elimination, c.dropped),
		c.solidStep(c.meanShape, c.kept),
		c.solidStep(c.fit, c.kept),
		c.solidStep(c.screw, c.from, c.to),
		c.experimentStep(c.run, func(r *cheze.Result) (*figures.Figure, *figures.Table) {
			return figures.ChezeRuns(r, false), figures.ChezeWins(r)
		}),
		c.experimentStep(c.run, func(r *cheze.Result) (*figures.Figure, *figures.Table) {
			return figures.ChezeRuns(r, true), figures.ChezeFindings(r)
		}),
		c.experimentStep(c.shortSide, func(r *cheze.Result) (*figures.Figure, *figures.Table) {
			return figures.ChezeMeans(r), figures.ChezeFindings(r)
		}),
	)
}

func (c *chezeControls) options(in Input) cheze.Options {
	o := cheze.Paper(in.seed(c.seed))
	o.Amplitude = in.Value(c.amplitude)
	return o
}

func positions(start int, cursor bool) Timeline {
	return Timeline{Frames: cheze.Positions, Start: start, Interval: 250 * time.Millisecond, Format: "Position %d", First: 1, Cursor: cursor}
}

// byPosition returns a chart with a curve for each name.
func byPosition(title string, y report.Axis, names []string, value func(curve, position int) float64) *report.Chart {
	chart := &report.Chart{Title: title, X: report.Axis{Label: "Position", Min: 0.5, Max: cheze.Positions + 0.5}, Y: y}
	for i, name := range names {
		s := report.Series{Name: name, Kind: report.LinePoints, Ink: report.Palette(i), Dash: report.Dash(i)}
		for k := range cheze.Positions {
			s.X, s.Y = append(s.X, float64(k+1)), append(s.Y, value(i, k))
		}
		chart.Series = append(chart.Series, s)
	}
	return chart
}

func (c *chezeControls) skin(_ context.Context, in Input) (*Page, error) {
	swing := cheze.NewSwing(c.options(in), exampleRun)
	thigh, page := &swing.Thigh, swingPage(swing, cheze.C)
	markers := []string{"Marker 1", "Marker 2", "Marker 3"}
	page.Timeline.Cursor = true
	page.Figure = &figures.Figure{Title: "The thigh's triangle through the swing", Columns: 1, Charts: []*report.Chart{
		byPosition("Distance from its place on the bone", report.Axis{Unit: "mm", Zero: true, MinSpan: 20}, markers, func(i, k int) float64 {
			return geom.Distance(thigh.Measured[i][k], thigh.Truth[k].Apply(thigh.Local[i]))
		}),
		byPosition("Change in the angle at its corner", report.Axis{Label: "Angle", Unit: "°", MinSpan: 16}, markers, func(i, k int) float64 {
			at, rigid := thigh.At(k), thigh.Local
			return (teach.Corners(at[0], at[1], at[2])[i] - teach.Corners(rigid[0], rigid[1], rigid[2])[i]) / geom.Degree
		}),
	}}
	return page, nil
}

func (c *chezeControls) experimentStep(own *Control, exhibits func(*cheze.Result) (*figures.Figure, *figures.Table)) *Step {
	return &Step{
		Controls: []*Control{own, c.method, c.amplitude, c.seed},
		build: func(_ context.Context, in Input) (*Page, error) {
			o := c.options(in)
			if own == c.shortSide {
				o.ShortSide = in.Value(c.shortSide)
			}
			page := swingPage(cheze.NewSwing(o, in.count(c.run)-1), cheze.Method(in.count(c.method)))
			page.Figure, page.Table = exhibits(cheze.Run(o))
			return page, nil
		},
	}
}

// swingPage shows both bones as a method estimates them, over the faint
// triangles of every position, as in the paper's Fig. 2.
func swingPage(swing cheze.Swing, method cheze.Method) *Page {
	bones := []*cheze.Bone{&swing.Thigh, &swing.Shank}
	estimates := [][]geom.Pose{swing.Thigh.Estimate(method), swing.Shank.Estimate(method)}
	return &Page{
		Timeline: positions(5, false), Camera: look(r3.Vec{X: 20, Y: -80, Z: 490}, 500, -45, 8),
		Draw: func(s *viewer.Scene, k int) {
			for i, bone := range bones {
				part := model.Thigh + model.Part(i)
				s.AddBone(longBone(part, estimates[i][k], s.Palette.Bone))
				s.AddBone(longBone(part, bone.Truth[k], truthColor(s)))
				for other := range cheze.Positions {
					at := bone.At(other)
					addTriangle(s, viewer.Fade(s.Palette.Muted, 0.2), 0, at[0], at[1], at[2])
				}
				at := bone.At(k)
				addTriangle(s, s.Palette.Right, 0.15, at[0], at[1], at[2])
				addMarkers(s, at)
				addTurn(s, [...]string{"Femur off by", "Tibia off by"}[i], bone.Truth[k], estimates[i][k])
			}
			addTruthKeys(s, fmt.Sprint("method ", figures.ChezeMethod(method)))
			addKey(s, s.Palette.Right, viewer.Ball, "skin markers")
			s.Tag = simulated
		},
	}
}

const simulated = "Simulated"

func addMarkers(s *viewer.Scene, points []r3.Vec) {
	addPoints(s, s.Palette.Right, markerRadius, points...)
	for i, p := range points {
		addLabel(s, p, strconv.Itoa(i+1))
	}
}
