package lesson

import (
	"context"
	"fmt"
	"image/color"
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/study/challis"
	"solidgait/core/trial"
	"solidgait/internal/figures"
	"solidgait/internal/teach"
	"solidgait/report"
	"solidgait/viewer"
)

type challisControls struct {
	seed, noise, markers            *Control
	guard, few                      *Control
	spoil, weight, weighed          *Control
	scale, difference, side, mirror *Control
}

func challisLesson() *Lesson {
	c := &challisControls{
		seed:       seedSlider(),
		noise:      slider("Noise", "mm", 0, 30, 0.5, 1.5),
		markers:    slider("Markers in 3D", "", challis.FewestMarkers, challis.MostMarkers, 1, 12),
		guard:      &Control{Kind: Switch, Label: "Reflection guard"},
		few:        slider("Markers", "", challis.FewestMarkers, 8, 1, 3),
		spoil:      slider("Marker 1's noise", "×", 1, 20, 1, 5),
		weight:     slider("Marker 1's weight", "", 0, 1, 0.01, 1),
		weighed:    slider("Markers", "", 4, 12, 1, 4),
		scale:      slider("Subject's size", "%", 70, 130, 1, 100*challis.OtherBone(0).Scale),
		difference: slider("Shape difference", "mm", 0, 6, 0.5, challis.OtherBone(0).Difference),
		side:       choice("Subject's bone", 0, "Right", "Left"),
		mirror:     &Control{Kind: Switch, Label: "Mirror fit"},
	}
	return withText("challis",
		&Step{Controls: []*Control{c.markers, c.noise, c.seed}, build: c.accuracy},
		&Step{Controls: []*Control{c.guard, c.few, c.noise, c.seed}, build: c.reflection},
		&Step{Controls: []*Control{c.weight, c.spoil, c.weighed, c.noise, c.seed}, build: c.weights},
		&Step{Controls: []*Control{c.side, c.mirror, c.scale, c.difference, c.seed}, build: c.scaling},
	)
}

func (c *challisControls) cube(in Input) *challis.Cube {
	o := challis.Paper(in.seed(c.seed))
	o.Noise = in.Value(c.noise)
	return challis.NewCube(o)
}

// addCube draws the cube's edges, with a letter F on one face to show its hand.
func addCube(s *viewer.Scene, at geom.Pose, c color.NRGBA, radius float64) {
	half := challis.Paper(0).Side / 2
	rod := func(a, b r3.Vec, radius float64) {
		addRod(s, c, radius, at.Apply(r3.Scale(half, a)), at.Apply(r3.Scale(half, b)))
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
func cubePage(cube *challis.Cube, markers int, fit func(*challis.Reading) geom.Pose) *Page {
	return &Page{
		Timeline: Timeline{Frames: challis.Attitudes, Interval: 600 * time.Millisecond, Format: "Attitude %d", First: 1},
		Camera:   look(r3.Vec{}, 560, -70, 15),
		Draw: func(s *viewer.Scene, k int) {
			r := &cube.Readings[k]
			estimate, colour := fit(r), s.Palette.Ghost
			if estimate.R.Det() < 0 {
				colour = s.Palette.Fault
				s.Notes = append(s.Notes, viewer.Text{Words: "det R = –1: a mirror image", Color: colour})
			} else {
				s.Notes = append(s.Notes, viewer.Text{Words: fmt.Sprintf("det R = +1, off by %.2f°", r.Error(estimate.R)/geom.Degree)})
			}
			addCube(s, geom.Pose{R: geom.Rotation(r.Helical)}, viewer.Fade(s.Palette.Truth, 0.3), 6)
			addCube(s, estimate, colour, 3)
			addPoints(s, s.Palette.Right, 12, r.Lab[:markers]...)
			if markers == 3 {
				addTriangle(s, s.Palette.Right, 0.3, r.Lab[0], r.Lab[1], r.Lab[2])
			}
			addKey(s, s.Palette.Truth, viewer.Stroke, "true cube")
			addKey(s, colour, viewer.Stroke, "fitted cube")
			addKey(s, s.Palette.Right, viewer.Ball, "markers")
			s.Floor.Hidden, s.Tag = true, simulated
		},
	}
}

func (c *challisControls) accuracy(_ context.Context, in Input) (*Page, error) {
	cube, n := c.cube(in), in.count(c.markers)
	curve := cube.Accuracy()
	page := cubePage(cube, n, func(r *challis.Reading) geom.Pose { return r.Fit(n, geom.Proper) })
	page.Figure, page.Table = figures.ChallisAccuracy(curve), figures.ChallisCube(curve)
	for _, chart := range page.Figure.Charts {
		chart.Shades = highlight(float64(n))
	}
	return page, nil
}

func (c *challisControls) reflection(_ context.Context, in Input) (*Page, error) {
	cube, n, hand := c.cube(in), in.count(c.few), geom.Unguarded
	if in.on(c.guard) {
		hand = geom.Proper
	}
	page := cubePage(cube, n, func(r *challis.Reading) geom.Pose { return r.Fit(n, hand) })
	signs := report.Series{Kind: report.Points, Ink: report.Palette(0)}
	mirrored := 0
	for k := range cube.Readings {
		det := cube.Readings[k].Fit(n, hand).R.Det()
		signs.X, signs.Y = append(signs.X, float64(k+1)), append(signs.Y, det)
		if det < 0 {
			if mirrored++; mirrored == 1 {
				page.Timeline.Start = k
			}
		}
	}
	page.Timeline.Cursor = true
	page.Figure = &figures.Figure{Title: fmt.Sprintf("%d of the 100 fits are mirror images", mirrored), Columns: 1, Charts: []*report.Chart{{
		Title: "Determinant of the fitted matrix", X: report.Axis{Label: "Attitude", Max: challis.Attitudes + 1},
		Y: report.Axis{Min: -1.5, Max: 1.5, Positive: "Rotation", Negative: "Mirror"}, Series: []report.Series{signs},
	}}}
	page.Table = figures.ChallisCube(cube.Accuracy())
	return page, nil
}

func (c *challisControls) weights(_ context.Context, in Input) (*Page, error) {
	cube, n, weight := teach.Spoil(c.cube(in), in.Value(c.spoil)), in.count(c.weighed), in.Value(c.weight)
	best := teach.InverseVariance(in.Value(c.spoil))
	curve := report.Series{Name: "RMS error of 100 attitudes", Ink: report.Palette(0)}
	for i := range 61 {
		w := math.Pow(float64(i)/60, 3) // the curve bends near zero
		curve.X, curve.Y = append(curve.X, w), append(curve.Y, teach.WeightedError(cube, n, w)/geom.Degree)
	}
	yours := report.Series{Name: "Your weight", Kind: report.Points, Ink: report.Palette(1), Width: 2, X: []float64{weight}, Y: []float64{teach.WeightedError(cube, n, weight) / geom.Degree}}
	page := cubePage(cube, n, func(r *challis.Reading) geom.Pose { return teach.FitWeighted(r, n, weight) })
	page.Figure = &figures.Figure{Title: "The error against the noisy marker's weight", Columns: 1, Charts: []*report.Chart{{
		Title: "Rotation error", X: report.Axis{Label: "Weight of marker 1; the others weigh 1", Min: -0.02, Max: 1.02}, Y: report.Axis{Label: "Angle", Unit: "°", Zero: true, MinSpan: 0.1},
		Series: []report.Series{curve, yours}, Marks: []report.Mark{{X: best, Dash: report.Dashed, Label: "inverse variance"}},
	}}}
	page.Table = &figures.Table{Title: "Four choices", Columns: []figures.Column{{Name: "weight", Decimals: 2}, {Name: "RMS error", Unit: "°", Decimals: 2}}}
	for i, w := range []float64{1, 0, best, weight} {
		name := [...]string{"Unweighted", "Marker dropped", "Inverse variance", "Yours"}[i]
		page.Table.Add(name, figures.Ours(w), figures.Ours(teach.WeightedError(cube, n, w)/geom.Degree))
	}
	drawCube := page.Draw
	page.Draw = func(s *viewer.Scene, k int) {
		drawCube(s, k)
		addPoints(s, s.Palette.Deformed, 16, cube.Readings[k].Lab[0])
		addKey(s, s.Palette.Deformed, viewer.Ball, "marker 1")
	}
	return page, nil
}

func (c *challisControls) scaling(_ context.Context, in Input) (*Page, error) {
	subject := challis.Subject{Seed: in.seed(c.seed), Scale: in.share(c.scale), Difference: in.Value(c.difference), Left: in.on(c.side)}
	landmarks, place := subject.Bone()
	hand := geom.Proper
	if in.on(c.mirror) {
		hand = geom.Mirror
	}
	scaling, err := pose.ScaleLandmarks(challis.Specimen(), landmarks, hand)
	if err != nil {
		return nil, err
	}
	misses := &report.Chart{Title: "Distance from the prediction to the landmark", Y: report.Axis{Unit: "mm", Zero: true, MinSpan: 10}}
	bars := report.Series{Kind: report.Bars, Ink: report.Palette(0)}
	for i, l := range scaling.Landmarks {
		misses.Categories, bars.Y = append(misses.Categories, fmt.Sprint(i+1)), append(bars.Y, l.Error)
	}
	misses.X.Label, misses.Series = "Landmark left out", []report.Series{bars}
	return &Page{
		Figure: &figures.Figure{Title: fmt.Sprintf("The fitted scale is %.1f%%", 100*scaling.Transform.Scale), Columns: 1, Charts: []*report.Chart{misses}},
		Table:  figures.ChallisScaling(scaling), Camera: look(r3.Add(place.T, r3.Vec{Y: -70, Z: 225}), 300, -160, 10),
		Draw: func(s *viewer.Scene, _ int) {
			beside := geom.Similarity{R: geom.Identity(), T: r3.Add(place.T, r3.Vec{Y: -170}), Scale: 1}
			addTibia(s, beside, s.Palette.Bone)
			addTibia(s, place, truthColor(s))
			addTibia(s, scaling.Transform, viewer.Fade(s.Palette.Ghost, 0.4))
			for i, l := range challis.Specimen() {
				found := scaling.Landmarks[i]
				addPoints(s, s.Palette.Right, 4, beside.Apply(l.Pos))
				addLabel(s, beside.Apply(l.Pos), fmt.Sprint(i+1))
				addPoints(s, s.Palette.Truth, 4, found.Measured)
				addPoints(s, s.Palette.Ghost, 4, found.LeftOut)
				addLine(s, s.Palette.Text, 1.5, found.Measured, found.LeftOut)
			}
			addNote(s, "Mean miss", scaling.MeanError, "mm")
			addKey(s, s.Palette.Bone, viewer.Ball, "specimen, a right tibia")
			addKey(s, s.Palette.Truth, viewer.Ball, "subject")
			addKey(s, s.Palette.Ghost, viewer.Ball, "specimen, scaled")
			s.Floor.Hidden, s.Tag = true, simulated
		},
	}, nil
}

// addTibia draws the specimen under a transform; its mirror image is a left tibia.
func addTibia(s *viewer.Scene, t geom.Similarity, c color.NRGBA) {
	bone := longBone(model.Shank, geom.Pose{R: t.R, T: t.T}, c)
	bone.Proximal = r3.Scale(t.Scale, bone.Proximal)
	if t.R.Det() < 0 {
		bone.Side, bone.Pose.R.Y = trial.Left, r3.Scale(-1, t.R.Y)
	}
	s.AddBone(bone)
}
