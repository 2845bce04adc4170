// Package challis teaches the least-squares fit (Challis, 1995).
// It holds the published values, the figures redrawn, and the lesson.
package challis

import (
	"context"
	_ "embed"
	"fmt"
	"image/color"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	experiment "solidgait/core/study/challis"
	"solidgait/core/trial"
	"solidgait/internal/series"
	"solidgait/learn/internal/figures"
	"solidgait/learn/internal/lesson"
	"solidgait/learn/internal/scene"
	"solidgait/report"
	"solidgait/viewer"
)

type controls struct {
	seed, noise, markers            *lesson.Control
	guard, few                      *lesson.Control
	noisier, weight, weighed        *lesson.Control
	scale, difference, side, mirror *lesson.Control
}

//go:embed lesson.md
var text string

// Lesson returns the lesson, with controls of its own.
func Lesson() *lesson.Lesson {
	c := &controls{
		seed:       lesson.SeedSlider(),
		noise:      lesson.NewSlider("Noise", "mm", 0, 30, 0.5, 1.5),
		markers:    lesson.NewSlider("Markers in 3D", "", experiment.FewestMarkers, experiment.MostMarkers, 1, 12),
		guard:      &lesson.Control{Kind: lesson.Switch, Label: "Reflection guard"},
		few:        lesson.NewSlider("Markers", "", experiment.FewestMarkers, 8, 1, 3),
		noisier:    lesson.NewSlider("Marker 1's noise", "×", 1, 20, 1, 5),
		weight:     lesson.NewSlider("Marker 1's weight", "", 0, 1, 0.01, 1),
		weighed:    lesson.NewSlider("Markers", "", 4, 12, 1, 4),
		scale:      lesson.NewSlider("Subject's size", "%", 70, 130, 1, 100*experiment.OtherBone(0).Scale),
		difference: lesson.NewSlider("Shape difference", "mm", 0, 6, 0.5, experiment.OtherBone(0).Difference),
		side:       lesson.NewChoice("Subject's bone", 0, "Right", "Left"),
		mirror:     &lesson.Control{Kind: lesson.Switch, Label: "Mirror fit"},
	}
	l := lesson.New(text,
		&lesson.Step{Controls: []*lesson.Control{c.markers, c.noise, c.seed}, Build: c.accuracy},
		&lesson.Step{Controls: []*lesson.Control{c.guard, c.few, c.noise, c.seed}, Build: c.reflection},
		&lesson.Step{Controls: []*lesson.Control{c.weight, c.noisier, c.weighed, c.noise, c.seed}, Build: c.weights},
		&lesson.Step{Controls: []*lesson.Control{c.side, c.mirror, c.scale, c.difference, c.seed}, Build: c.scaling},
	)
	return lesson.InPlainWords(l,
		"Fig. 2 redrawn, and a steadier measure", "The error against the number of markers",
		"The paper's measure (eq. 33)", "Error relative to the true turn", "eq. 33", "relative error",
		"The cube; the paper gives a curve, but no values", "The cube in 100 attitudes",
		"Table 1: leave-one-out differences, on other bones than the paper's", "Each landmark predicted from the other five; the published ones are of other bones")
}

func (c *controls) cube(in lesson.Input) *experiment.Cube {
	o := experiment.Paper(uint64(in.Count(c.seed)))
	o.Noise = in.Value(c.noise)
	return experiment.NewCube(o)
}

// addCube draws the cube's edges, with a letter F on one face to show its hand.
func addCube(s *viewer.Scene, at geom.Pose, c color.NRGBA, radius float64) {
	half := experiment.Paper(0).Side / 2
	rod := func(a, b r3.Vec, radius float64) {
		scene.AddRod(s, c, radius, at.Apply(r3.Scale(half, a)), at.Apply(r3.Scale(half, b)))
	}
	for _, u := range []float64{-1, 1} {
		for _, v := range []float64{-1, 1} {
			rod(r3.Vec{X: -1, Y: u, Z: v}, r3.Vec{X: 1, Y: u, Z: v}, radius)
			rod(r3.Vec{X: u, Y: -1, Z: v}, r3.Vec{X: u, Y: 1, Z: v}, radius)
			rod(r3.Vec{X: u, Y: v, Z: -1}, r3.Vec{X: u, Y: v, Z: 1}, radius)
		}
	}
	for _, stroke := range [][4]float64{{-0.3, -0.55, -0.3, 0.55}, {-0.3, 0.55, 0.35, 0.55}, {-0.3, 0.05, 0.15, 0.05}} {
		rod(r3.Vec{X: stroke[0], Y: -1, Z: stroke[1]}, r3.Vec{X: stroke[2], Y: -1, Z: stroke[3]}, 2.5*radius)
	}
}

// cubePage shows each attitude's fit beside the truth.
func cubePage(cube *experiment.Cube, markers int, fit func(*experiment.Reading) geom.Pose) *lesson.Page {
	return &lesson.Page{
		Timeline: lesson.Timeline{Frames: experiment.Attitudes, Interval: 600 * time.Millisecond, Format: "Attitude %d", First: 1},
		Camera:   scene.Camera(r3.Vec{}, 560, -70, 15),
		Draw: func(s *viewer.Scene, k int) {
			r := &cube.Readings[k]
			estimate, colour := fit(r), s.Palette.Ghost
			if estimate.R.Det() < 0 {
				colour = s.Palette.Fault
				s.Notes = append(s.Notes, viewer.Text{Words: "Determinant –1: a mirror image", Color: colour})
			} else {
				s.Notes = append(s.Notes, viewer.Text{Words: fmt.Sprintf("Determinant +1, off by %.2f°", r.Error(estimate.R)/geom.Degree)})
			}
			addCube(s, geom.Pose{R: geom.Rotation(r.Helical)}, viewer.Fade(s.Palette.Truth, 0.3), 6)
			addCube(s, estimate, colour, 3)
			scene.AddPoints(s, s.Palette.Right, 12, r.Lab[:markers]...)
			if markers == 3 {
				scene.AddTriangle(s, s.Palette.Right, 0.3, r.Lab[0], r.Lab[1], r.Lab[2])
			}
			scene.AddKey(s, s.Palette.Truth, viewer.Stroke, "true cube")
			scene.AddKey(s, colour, viewer.Stroke, "fitted cube")
			scene.AddKey(s, s.Palette.Right, viewer.Ball, "markers")
			s.Floor.Hidden, s.Tag = true, scene.Simulated
		},
	}
}

func (c *controls) accuracy(_ context.Context, in lesson.Input) (*lesson.Page, error) {
	cube, n := c.cube(in), in.Count(c.markers)
	curve := cube.Accuracy()
	page := cubePage(cube, n, func(r *experiment.Reading) geom.Pose { return r.Fit(n, geom.Proper) })
	page.Figure, page.Table = accuracyFigure(curve), cubeTable(curve)
	for _, chart := range page.Figure.Charts {
		chart.Shades = figures.Highlight(float64(n))
	}
	return page, nil
}

func (c *controls) reflection(_ context.Context, in lesson.Input) (*lesson.Page, error) {
	cube, n, hand := c.cube(in), in.Count(c.few), geom.Unguarded
	if in.Count(c.guard) == 1 {
		hand = geom.Proper
	}
	page := cubePage(cube, n, func(r *experiment.Reading) geom.Pose { return r.Fit(n, hand) })
	signs := report.Series{Kind: report.Points, Ink: report.Palette(0)}
	mirrored := 0
	for k := range cube.Readings {
		det := cube.Readings[k].Fit(n, hand).R.Det()
		signs.X, signs.Y = append(signs.X, float64(k+1)), append(signs.Y, det)
		if det < 0 {
			if mirrored == 0 {
				page.Timeline.Start = k
			}
			mirrored++
		}
	}
	page.Timeline.Cursor = true
	page.Figure = &figures.Figure{Title: fmt.Sprintf("%d of the 100 fits are mirror images", mirrored), Columns: 1, Charts: []*report.Chart{{
		Title: "Determinant of the fitted matrix", X: report.Axis{Label: "Attitude", Max: experiment.Attitudes + 1},
		Y: report.Axis{Min: -1.5, Max: 1.5, Positive: "Rotation", Negative: "Mirror"}, Series: []report.Series{signs},
	}}}
	page.Table = cubeTable(cube.Accuracy())
	return page, nil
}

func (c *controls) weights(_ context.Context, in lesson.Input) (*lesson.Page, error) {
	cube, n, weight := withNoisyMarker(c.cube(in), in.Value(c.noisier)), in.Count(c.weighed), in.Value(c.weight)
	best := inverseVariance(in.Value(c.noisier))
	curve := report.Series{Name: "RMS error of 100 attitudes", Ink: report.Palette(0)}
	for i := range 61 {
		w := math.Pow(float64(i)/60, 3) // the curve bends near zero
		curve.X, curve.Y = append(curve.X, w), append(curve.Y, weightedError(cube, n, w)/geom.Degree)
	}
	yours := report.Series{Name: "Your weight", Kind: report.Points, Ink: report.Palette(1), Width: 2, X: []float64{weight}, Y: []float64{weightedError(cube, n, weight) / geom.Degree}}
	page := cubePage(cube, n, func(r *experiment.Reading) geom.Pose { return fitWeighted(r, n, weight) })
	page.Figure = &figures.Figure{Title: "The error against the noisy marker's weight", Columns: 1, Charts: []*report.Chart{{
		Title: "Rotation error", X: report.Axis{Label: "Weight of marker 1; the others weigh 1", Min: -0.02, Max: 1.02}, Y: report.Axis{Label: "Angle", Unit: "°", Zero: true, MinSpan: 0.1},
		Series: []report.Series{curve, yours}, Marks: []report.Mark{{X: best, Dash: report.Dashed, Label: "inverse variance"}},
	}}}
	page.Table = &figures.Table{Title: "Four choices", Columns: []figures.Column{{Name: "weight", Decimals: 2}, {Name: "RMS error", Unit: "°", Decimals: 2}}}
	for i, w := range []float64{1, 0, best, weight} {
		name := [...]string{"Unweighted", "Marker dropped", "Inverse variance", "Yours"}[i]
		page.Table.Add(name, figures.Ours(w), figures.Ours(weightedError(cube, n, w)/geom.Degree))
	}
	drawCube := page.Draw
	page.Draw = func(s *viewer.Scene, k int) {
		drawCube(s, k)
		scene.AddPoints(s, s.Palette.Deformed, 16, cube.Readings[k].Lab[0])
		scene.AddKey(s, s.Palette.Deformed, viewer.Ball, "marker 1")
	}
	return page, nil
}

func (c *controls) scaling(_ context.Context, in lesson.Input) (*lesson.Page, error) {
	subject := experiment.Subject{Seed: uint64(in.Count(c.seed)), Scale: in.Share(c.scale), Difference: in.Value(c.difference), Left: in.Count(c.side) == 1}
	landmarks, place := subject.Bone()
	hand := geom.Proper
	if in.Count(c.mirror) == 1 {
		hand = geom.Mirror
	}
	scaling, err := pose.ScaleLandmarks(experiment.Specimen(), landmarks, hand)
	if err != nil {
		return nil, err
	}
	misses := &report.Chart{Title: "Distance from the prediction to the landmark", Y: report.Axis{Unit: "mm", Zero: true, MinSpan: 10}}
	bars := report.Series{Kind: report.Bars, Ink: report.Palette(0)}
	for i, l := range scaling.Landmarks {
		misses.Categories, bars.Y = append(misses.Categories, fmt.Sprint(i+1)), append(bars.Y, l.Error)
	}
	misses.X.Label, misses.Series = "Landmark left out", []report.Series{bars}
	return &lesson.Page{
		Figure: figures.Stacked(fmt.Sprintf("The fitted scale is %.1f%%", 100*scaling.Transform.Scale), misses),
		Table:  scalingTable(scaling), Camera: scene.Camera(r3.Add(place.T, r3.Vec{Y: -70, Z: 225}), 300, -160, 10),
		Draw: func(s *viewer.Scene, _ int) {
			beside := geom.Similarity{R: geom.Identity(), T: r3.Add(place.T, r3.Vec{Y: -170}), Scale: 1}
			addTibia(s, beside, s.Palette.Bone)
			addTibia(s, place, scene.TruthColor(s))
			addTibia(s, scaling.Transform, viewer.Fade(s.Palette.Ghost, 0.4))
			for i, l := range experiment.Specimen() {
				found := scaling.Landmarks[i]
				scene.AddPoints(s, s.Palette.Right, 4, beside.Apply(l.Pos))
				scene.AddLabel(s, beside.Apply(l.Pos), fmt.Sprint(i+1))
				scene.AddPoints(s, s.Palette.Truth, 4, found.Measured)
				scene.AddPoints(s, s.Palette.Ghost, 4, found.LeftOut)
				scene.AddLine(s, s.Palette.Text, 1.5, found.Measured, found.LeftOut)
			}
			scene.AddNote(s, "Mean miss", scaling.MeanError, "mm")
			scene.AddKey(s, s.Palette.Bone, viewer.Ball, "specimen, a right tibia")
			scene.AddKey(s, s.Palette.Truth, viewer.Ball, "subject")
			scene.AddKey(s, s.Palette.Ghost, viewer.Ball, "specimen, scaled")
			s.Floor.Hidden, s.Tag = true, scene.Simulated
		},
	}, nil
}

// addTibia draws the specimen under a transform; its mirror image is a left tibia.
func addTibia(s *viewer.Scene, t geom.Similarity, c color.NRGBA) {
	bone := scene.LongBone(model.Shank, geom.Pose{R: t.R, T: t.T}, c)
	bone.Proximal = r3.Scale(t.Scale, bone.Proximal)
	if t.R.Det() < 0 {
		bone.Side, bone.Pose.R.Y = trial.Left, r3.Scale(-1, t.R.Y)
	}
	s.AddBone(bone)
}

// withNoisyMarker returns the cube with the laboratory noise of its first marker
// multiplied by a factor.
func withNoisyMarker(c *experiment.Cube, factor float64) *experiment.Cube {
	spoilt := *c
	for k := range spoilt.Readings {
		r := &spoilt.Readings[k]
		at := geom.Rotation(r.Helical).Apply(c.Points[0])
		r.Lab[0] = geom.Along(at, factor, r3.Sub(r.Lab[0], at))
	}
	return &spoilt
}

// inverseVariance returns the weight that Challis's eq. 29 calls for on a marker spoilt
// by a factor, the others weighing 1. Half of a sound marker's variance is
// that of its place in the cube's frame, which spoiling leaves alone.
func inverseVariance(factor float64) float64 { return 2 / (1 + factor*factor) }

// fitWeighted is Reading.Fit with this weight, ω², on the first marker and 1 on the rest.
func fitWeighted(r *experiment.Reading, markers int, weight float64) geom.Pose {
	weights := slices.Repeat([]float64{1}, markers)
	weights[0] = weight
	fit, _ := geom.FitRigid(r.Local[:markers], r.Lab[:markers], weights)
	return fit
}

// weightedError returns the root mean square rotation error of fitWeighted.
func weightedError(c *experiment.Cube, markers int, weight float64) float64 {
	return series.RMS(experiment.Attitudes, func(k int) float64 {
		r := &c.Readings[k]
		return r.Error(fitWeighted(r, markers, weight).R)
	})
}
