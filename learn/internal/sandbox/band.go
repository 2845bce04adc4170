package sandbox

import (
	"context"
	_ "embed"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/learn/internal/figures"
	"solidgait/learn/internal/lesson"
	"solidgait/learn/internal/scene"
	"solidgait/report"
	"solidgait/viewer"
)

//go:embed band.md
var bandText string

// people are how many the coverage is averaged over, and shownPeople how many of them are drawn.
const people, shownPeople = 200, 40

// bandLesson is the controls of the lesson on the uncertainty band.
type bandLesson struct {
	person, angle, care, softTissue *lesson.Control

	last lesson.Cache[float64, *clinic]
}

// Band returns the lesson on the uncertainty band, with controls of its own.
func Band() *lesson.Lesson {
	b := &bandLesson{
		person:     lesson.NewSlider("Person", "", 1, shownPeople, 1, 2),
		angle:      lesson.NewChoice("Angle", int(model.HipRotation), list.Map(jointAngles(), model.Angle.Title)...),
		care:       lesson.NewSlider("True placement SD", "mm", 1, 12, 0.5, analysis.DefaultPlacement),
		softTissue: lesson.NewSlider("Skin movement", "mm", 0, 40, 1, 0),
	}
	step := func(show func(*lesson.Page, *clinic, reading), controls ...*lesson.Control) *lesson.Step {
		return &lesson.Step{Controls: controls, Build: func(ctx context.Context, in lesson.Input) (*lesson.Page, error) {
			value := func(c *lesson.Control) float64 { // one that is not on show has its default
				if slices.Contains(controls, c) {
					return in.Value(c)
				}
				return c.Default
			}
			c, err := b.last.Get(value(b.softTissue), func() (*clinic, error) { return newClinic(ctx, value(b.softTissue)) })
			if err != nil {
				return nil, err
			}
			r := reading{person: int(value(b.person)) - 1, angle: model.Angle(value(b.angle)), sd: value(b.care)}
			page := &lesson.Page{Timeline: lesson.GaitCycle(72), Camera: legsCamera(), Draw: func(s *viewer.Scene, percent int) { c.draw(s, r, percent) }}
			show(page, c, r)
			return page, nil
		}}
	}
	return lesson.New(bandText, step(onePerson, b.person, b.angle), step(manyPeople, b.care, b.angle, b.person), step(everyAngle, b.softTissue, b.angle))
}

// reading is one angle of one person, whose markers are placed with an SD in mm.
type reading struct {
	person int
	angle  model.Angle
	sd     float64
}

// clinic is one walk of the left leg, with its bands and what each misplacement would do to it.
type clinic struct {
	*analysis.Result
	stride  gait.Cycle
	markers []placed
}

// placed is one marker that the angles depend on. Over a few millimetres their
// changes are nearly proportional to its move, and those of several markers add up.
type placed struct {
	label   string
	segment int
	perMM   [3][model.JointAngles]gait.Curve // along each of the segment's axes
	draws   [people][3]float64               // standard normal
}

func newClinic(ctx context.Context, softTissue float64) (*clinic, error) {
	sim, err := study.Walk(study.WalkOptions{Seed: 1, Frames: strideFrames, SoftTissue: softTissue})
	if err != nil {
		return nil, err
	}
	r, err := analysis.Simulated(sim).Run(ctx, analysis.Review{})
	if err != nil {
		return nil, err
	}
	whatIf, err := r.WhatIf(ctx)
	if err != nil {
		return nil, err
	}
	c := &clinic{stride: r.Walk.Side(trial.Left)[0]}
	if c.Result, err = r.WithUncertainty(ctx, analysis.DefaultPlacement); err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(1, 0))
	for _, marker := range sim.Trial.Markers {
		m := placed{label: marker.Label, segment: whatIf.Segment(marker.Label)}
		if m.segment < 0 || r.Rig.Segments[m.segment].Side == trial.Right {
			continue
		}
		for axis, direction := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
			moved, err := whatIf.Curves(ctx, m.label, r3.Scale(analysis.DefaultPlacement, direction))
			if err != nil {
				return nil, err
			}
			for a := range model.JointAngles {
				m.perMM[axis][a] = c.stride.Of(moved.Of(a.Quantity(), trial.Left).Minus(c.curve(a)))
				floats.Scale(1/analysis.DefaultPlacement, m.perMM[axis][a][:])
			}
			for person := range people {
				m.draws[person][axis] = random.NormFloat64()
			}
		}
		c.markers = append(c.markers, m)
	}
	return c, nil
}

func (c *clinic) curve(a model.Angle) curve.Curve { return c.Solution.Curve(a.Quantity(), trial.Left) }

// miss returns the measured angle less the true one over the stride, in degrees.
func (c *clinic) miss(r reading) []float64 {
	miss := c.stride.Of(c.curve(r.angle).Minus(c.Truth.Angles.Curve(trial.Left, r.angle)))
	for i := range c.markers {
		for axis, draw := range c.markers[i].draws[r.person] {
			floats.AddScaled(miss[:], r.sd*draw, c.markers[i].perMM[axis][r.angle][:])
		}
	}
	return figures.Degrees(miss[:])
}

// halfWidth returns that of the band over the stride, in degrees.
func (c *clinic) halfWidth(a model.Angle) []float64 {
	half := c.stride.Of(c.curve(a).HalfWidth())
	return figures.Degrees(half[:])
}

// coverage returns for each person the percentage of the stride in which the band holds the truth.
func (c *clinic) coverage(r reading) []float64 {
	half, shares := c.halfWidth(r.angle), make([]float64, people)
	for r.person = range people {
		inside := 0
		for i, miss := range c.miss(r) {
			if math.Abs(miss) <= half[i] {
				inside++
			}
		}
		shares[r.person] = 100 * float64(inside) / gait.Points
	}
	return shares
}

// band returns the band about a curve in degrees.
func (c *clinic) band(a model.Angle, about []float64) []report.Band {
	half := c.halfWidth(a)
	return []report.Band{{
		Name: "90% band: " + c.curve(a).BandKind.String(), Ink: report.Palette(0),
		Low: floats.SubTo(make([]float64, len(half)), about, half), High: floats.AddTo(make([]float64, len(half)), about, half),
	}}
}

func (c *clinic) draw(s *viewer.Scene, r reading, percent int) {
	const magnified, arrowRadius = 8, 3
	frame := c.stride.Index(float64(percent))
	move := scene.OnTheSpot(c.Rig, c.Truth.Poses["pelvis"][frame])
	for _, segment := range c.Rig.Segments {
		s.AddBone(scene.RigBone(c.Rig, segment, trial.Left, move.Mul(c.Truth.Poses[segment.Name][frame]), scene.TruthColor(s)))
	}
	for i := range c.markers {
		m := &c.markers[i]
		draws, at := m.draws[r.person], c.Trial.Marker(m.label).Pos[frame]
		by := c.Rig.Segments[m.segment].Direct[frame].R.Apply(r3.Vec{X: draws[0], Y: draws[1], Z: draws[2]})
		scene.AddPoints(s, s.Palette.Left, scene.MarkerRadius, move.Apply(at))
		s.AddArrow(move.Apply(at), move.Apply(geom.Along(at, magnified*r.sd, by)), arrowRadius, s.Palette.Deformed)
	}
	scene.AddKey(s, s.Palette.Truth, viewer.Ball, "true bone")
	scene.AddKey(s, s.Palette.Deformed, viewer.Stroke, fmt.Sprintf("person %d's misplacement, ×%d", r.person+1, magnified))
	s.Tag = scene.Simulated
}

func onePerson(page *lesson.Page, c *clinic, r reading) {
	truth := c.stride.Angle(c.Truth.Angles, r.angle)
	measured := c.miss(r)
	floats.Add(measured, figures.Degrees(truth[:]))
	chart := figures.CycleChart(r.angle.Title(), figures.AngleAxis(r.angle))
	chart.Series = []report.Series{figures.Truth(figures.Degrees(truth[:])), {Name: "Measured", Y: measured, Ink: report.Palette(0)}}
	chart.Bands = c.band(r.angle, measured)
	page.Figure = figures.Stacked(fmt.Sprintf("Person %d: the band holds the truth in %.0f%% of the stride", r.person+1, c.coverage(r)[r.person]), chart)
}

// errorsChart draws the first people's errors in the band, and the reading's own person boldly.
func (c *clinic) errorsChart(r reading) *report.Chart {
	chart := figures.CycleChart(r.angle.Title()+": measured less true", report.Axis{Unit: "deg", MinSpan: 10})
	chart.Bands = c.band(r.angle, make([]float64, gait.Points))
	for person := range shownPeople {
		chart.Series = append(chart.Series, report.Series{
			Name: fmt.Sprintf("The first %d people", shownPeople), Y: c.miss(reading{person, r.angle, r.sd}), Ink: report.InkMuted, Width: 0.6, Faint: true, Unlisted: person > 0,
		})
	}
	chart.Series = append(chart.Series, report.Series{Name: fmt.Sprint("Person ", r.person+1), Y: c.miss(r), Ink: report.Palette(1), Width: 1.4})
	return chart
}

func manyPeople(page *lesson.Page, c *clinic, r reading) {
	coverage := c.coverage(r)
	share := func(is func(percent float64) bool) figures.Cell {
		return figures.Ours(100 * float64(len(list.Keep(coverage, is))) / people)
	}
	page.Figure = figures.Stacked("Many people's errors, and the band", c.errorsChart(r))
	page.Table = &figures.Table{Title: fmt.Sprintf("Over all %d people", people), Bars: true, Columns: []figures.Column{{Name: "share", Unit: "%"}}}
	page.Table.Add("Errors inside the band, on average", figures.Ours(stat.Mean(coverage, nil)))
	page.Table.Add("People inside it all through the stride", share(func(percent float64) bool { return percent == 100 }))
	page.Table.Add("People outside it for most of the stride", share(func(percent float64) bool { return percent < 50 }))
}

func everyAngle(page *lesson.Page, c *clinic, r reading) {
	page.Figure = figures.Stacked("Placement and skin movement together", c.errorsChart(r))
	page.Table = &figures.Table{
		Title: fmt.Sprintf("Each band over all %d people", people), Bars: true,
		Columns: []figures.Column{{Name: "errors inside", Unit: "%"}, {Name: "half-width", Unit: "°", Decimals: 1}},
	}
	for a := range model.JointAngles {
		name := fmt.Sprintf("%s, %s", a.Title(), c.curve(a).BandKind)
		page.Table.Add(name, figures.Ours(stat.Mean(c.coverage(reading{angle: a, sd: r.sd}), nil)), figures.Ours(stat.Mean(c.halfWidth(a), nil)))
		if a == r.angle {
			page.Table.Bold = name
		}
	}
}
