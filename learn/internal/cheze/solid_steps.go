package cheze

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	experiment "solidgait/core/study/cheze"
	"solidgait/internal/list"
	"solidgait/learn/internal/figures"
	"solidgait/learn/internal/lesson"
	"solidgait/learn/internal/scene"
	"solidgait/report"
	"solidgait/viewer"
)

// solidStep is a stage of solidification, worked by its own controls.
func (c *controls) solidStep(page func(lesson.Input, *solidification) *lesson.Page, own ...*lesson.Control) *lesson.Step {
	return &lesson.Step{
		Controls: append(own, c.amplitude, c.seed),
		Build: func(_ context.Context, in lesson.Input) (*lesson.Page, error) {
			keep := in.Count(c.kept)
			if own[0] == c.dropped {
				keep = experiment.Positions - in.Count(c.dropped)
			}
			solid, err := solidify(c.options(in), exampleRun, keep)
			if err != nil {
				return nil, err
			}
			return page(in, solid), nil
		},
	}
}

func thighCamera() viewer.Camera { return scene.Camera(r3.Vec{X: -50, Y: -80, Z: 680}, 310, -38, 8) }

func triangleName(m [3]int) string { return fmt.Sprintf("%d-%d-%d", m[0]+1, m[1]+1, m[2]+1) }

func droppedShade(position int) report.Shade {
	return report.Shade{From: float64(position) + 0.5, To: float64(position) + 1.5, Level: report.Excluded}
}

// drawThigh shows the true femur and the five markers.
func drawThigh(s *viewer.Scene, solid *solidification, k int) {
	s.AddBone(scene.LongBone(model.Thigh, solid.Truth[k], scene.TruthColor(s)))
	addMarkers(s, solid.At(k))
	scene.AddKey(s, s.Palette.Truth, viewer.Ball, "true bone")
	s.Tag = scene.Simulated
}

func (c *controls) candidates(in lesson.Input, solid *solidification) *lesson.Page {
	triangles := slices.SortedFunc(slices.Values(solid.Triangles), func(a, b pose.Triangle) int { return slices.Compare(a.Markers[:], b.Markers[:]) })
	shown, winner := triangles[in.Count(c.candidate)-1], solid.Triangles[0].Markers
	scores := &report.Chart{Title: "Sum of the three standard deviations", X: report.Axis{Label: "Triangle"}, Y: report.Axis{Label: "Angle", Unit: "°", Zero: true}}
	bars := report.Series{Kind: report.Bars, Ink: report.InkMuted}
	for _, t := range triangles {
		scores.Categories, bars.Y = append(scores.Categories, triangleName(t.Markers)), append(bars.Y, t.Score/geom.Degree)
	}
	scores.Series, scores.Shades = []report.Series{bars}, figures.Highlight(in.Value(c.candidate)-1)
	corners := func(k int) (a, b, c r3.Vec) {
		at := solid.At(k)
		return at[shown.Markers[0]], at[shown.Markers[1]], at[shown.Markers[2]]
	}
	angles := byMarker("Corners of "+triangleName(shown.Markers)+", less their means", report.Axis{Label: "Angle", Unit: "°", MinSpan: 24}, shown.Markers[:],
		func(i, k int) float64 { return (cornerAngles(corners(k))[i] - shown.Mean[i]) / geom.Degree })
	return &lesson.Page{
		Figure:   figures.Stacked("Ten candidates; "+triangleName(winner)+" is the steadiest", scores, angles),
		Timeline: positions(3, false), Camera: thighCamera(),
		Draw: func(s *viewer.Scene, k int) {
			drawThigh(s, solid, k)
			colour, words := s.Palette.Deformed, "candidate"
			if shown.Markers == winner {
				colour, words = s.Palette.Solid, "the steadiest"
			}
			a, b, c := corners(k)
			scene.AddTriangle(s, colour, 0.4, a, b, c)
			scene.AddKey(s, colour, viewer.Stroke, words)
			scene.AddNote(s, "Triangle "+triangleName(shown.Markers)+" scores", shown.Score/geom.Degree, "°")
		},
	}
}

func (c *controls) elimination(_ lesson.Input, solid *solidification) *lesson.Page {
	sums, next := solid.Deformation(), -1
	for k, sum := range sums {
		if solid.Retained[k] && (next < 0 || sum > sums[next]) {
			next = k
		}
	}
	sorted := slices.Sorted(slices.Values(solid.Markers))
	angles := byMarker("Corner angles, less the means of the frames kept", report.Axis{Label: "Angle", Unit: "°", MinSpan: 10}, sorted, func(i, k int) float64 {
		return solid.Deviations(k)[slices.Index(solid.Markers, sorted[i])] / geom.Degree
	})
	squares := byPosition("Sum of their squares", report.Axis{Unit: "deg²", Zero: true}, []string{""}, func(_, k int) float64 {
		return sums[k] / geom.Degree / geom.Degree
	})
	squares.Series[0].Kind, squares.Series[0].Ink, squares.Shades = report.Bars, report.InkMuted, figures.Highlight(float64(next+1))
	angles.Shades = list.Map(solid.Eliminated, droppedShade)
	squares.Shades = append(squares.Shades, angles.Shades...)
	title := fmt.Sprintf("%d frames kept; position %d would go next", experiment.Positions-len(solid.Eliminated), next+1)
	return &lesson.Page{
		Figure: figures.Stacked(title, angles, squares), Camera: scene.Camera(r3.Vec{X: 60, Y: -80, Z: 680}, 470, -62, 8),
		Draw: func(s *viewer.Scene, _ int) {
			for k, retained := range solid.Retained {
				colour, opacity := s.Palette.Right, 0.12
				switch {
				case k == next:
					colour, opacity = s.Palette.Deformed, 0.5
				case !retained:
					colour, opacity = viewer.Fade(s.Palette.Muted, 0.35), 0
				}
				a, b, c := solid.Triangle(k)
				scene.AddTriangle(s, colour, opacity, a, b, c)
				if k == next || !retained {
					scene.AddLabel(s, slices.MaxFunc([]r3.Vec{a, b, c}, func(p, q r3.Vec) int { return cmp.Compare(p.Z, q.Z) }), fmt.Sprint(k+1))
				}
			}
			scene.AddKey(s, s.Palette.Right, viewer.Stroke, "kept")
			scene.AddKey(s, s.Palette.Deformed, viewer.Stroke, "next to go")
			scene.AddKey(s, s.Palette.Muted, viewer.Stroke, "dropped")
			s.Tag = scene.Simulated
		},
	}
}

func (c *controls) meanShape(_ lesson.Input, solid *solidification) *lesson.Page {
	m := solid.Markers
	shape := []r3.Vec{solid.Shape[m[0]], solid.Shape[m[1]], solid.Shape[m[2]]}
	corners, rigid := cornerAngles(shape[0], shape[1], shape[2]), cornerAngles(solid.Local[m[0]], solid.Local[m[1]], solid.Local[m[2]])
	table := &figures.Table{Title: "The three numbers that define the solid", Columns: []figures.Column{{Name: "solid", Decimals: 1}, {Name: "on the bone", Decimals: 1}}}
	for i, rank := range []string{"Steadiest", "Next steadiest"} {
		table.Add(fmt.Sprintf("%s angle, at marker %d, °", rank, m[i]+1), figures.Ours(corners[i]/geom.Degree), figures.Ours(rigid[i]/geom.Degree))
	}
	table.Add("Side between them, mm", figures.Ours(shape[1].X), figures.Ours(geom.Distance(solid.Local[m[0]], solid.Local[m[1]])))
	side := byPosition("The side between the two steadiest corners", report.Axis{Unit: "mm", MinSpan: 20}, []string{"Measured", "Solid"}, func(i, k int) float64 {
		_, b, _ := solid.Flat(k)
		return [...]float64{b.X, shape[1].X}[i]
	})
	side.Series[0].Ink, side.Series[1].Ink = report.InkMuted, report.InkRepaired // unlike any marker's
	side.Series[1].Kind, side.Shades = report.Line, list.Map(solid.Eliminated, droppedShade)
	upright := uprightPose(shape).Apply
	return &lesson.Page{
		Figure: figures.Stacked("Shaded frames are left out of the mean", side), Table: table,
		Camera: scene.Camera(r3.Vec{}, 235, -90, 0),
		Draw: func(s *viewer.Scene, _ int) {
			for k, retained := range solid.Retained {
				colour := s.Palette.Right
				if !retained {
					colour = s.Palette.Deformed
				}
				a, b, c := solid.Flat(k)
				scene.AddTriangle(s, viewer.Fade(colour, 0.6), 0, upright(a), upright(b), upright(c))
				scene.AddPoints(s, colour, 2.5, upright(b), upright(c))
			}
			for i, p := range shape {
				scene.AddRod(s, s.Palette.Solid, 1.6, upright(p), upright(shape[(i+1)%3]))
				scene.AddLabel(s, upright(p), fmt.Sprint("marker ", m[i]+1))
			}
			scene.AddKey(s, s.Palette.Solid, viewer.Stroke, "solid")
			scene.AddKey(s, s.Palette.Right, viewer.Stroke, "kept")
			scene.AddKey(s, s.Palette.Deformed, viewer.Stroke, "dropped")
			s.Notes = append(s.Notes, viewer.Text{Words: "All 11 triangles, laid on one corner"})
			s.Floor.Hidden, s.NoGizmo = true, true
		},
	}
}

// uprightPose returns the move that stands a triangle of the XY plane in the XZ
// plane, with its longest side upright and that side's middle at the origin.
func uprightPose(corners []r3.Vec) geom.Pose {
	top, bottom := corners[0], corners[1]
	for _, i := range []int{0, 1} {
		if geom.Distance(corners[i], corners[2]) > geom.Distance(top, bottom) {
			top, bottom = corners[i], corners[2]
		}
	}
	return geom.Pose{R: geom.Frame(r3.Sub(top, bottom), r3.Vec{Z: 1}), T: geom.Mid(top, bottom)}.Inverse()
}

func addSolid(s *viewer.Scene, solid *solidification, k int) {
	at := func(corner int) r3.Vec { return solid.Positions[solid.Markers[corner]][k] }
	scene.AddTriangle(s, s.Palette.Solid, 0.3, at(0), at(1), at(2))
	scene.AddPoints(s, s.Palette.Solid, scene.MarkerRadius-1, at(0), at(1), at(2))
}

func (c *controls) fit(_ lesson.Input, solid *solidification) *lesson.Page {
	femur := solid.Femur()
	moved := byMarker("From the measured marker to the solid one", report.Axis{Unit: "mm", Zero: true, MinSpan: 10}, solid.Markers, func(i, k int) float64 {
		return geom.Distance(solid.Measured[solid.Markers[i]][k], solid.Positions[solid.Markers[i]][k])
	})
	moved.Series[0].Name += ", the steadiest corner"
	return &lesson.Page{
		Figure:   figures.Stacked("How far solidification moves each marker", moved),
		Timeline: positions(3, true), Camera: thighCamera(),
		Draw: func(s *viewer.Scene, k int) {
			drawThigh(s, solid, k)
			s.AddBone(scene.LongBone(model.Thigh, femur[k], s.Palette.Bone))
			a, b, c := solid.Triangle(k)
			scene.AddTriangle(s, s.Palette.Right, 0, a, b, c)
			addSolid(s, solid, k)
			scene.AddRotationError(s, "Femur off by", solid.Truth[k], femur[k])
			scene.AddKey(s, s.Palette.Bone, viewer.Ball, "from the solid")
			scene.AddKey(s, s.Palette.Right, viewer.Stroke, "measured")
			scene.AddKey(s, s.Palette.Solid, viewer.Ball, "solidified")
		},
	}
}

func (c *controls) screw(in lesson.Input, solid *solidification) *lesson.Page {
	from, to := in.Count(c.from)-1, in.Count(c.to)-1
	estimate, truth := solid.Screws(from, to)
	table := &figures.Table{Title: fmt.Sprintf("The screw from position %d to %d", from+1, to+1), Columns: []figures.Column{
		{Name: "turn", Unit: "°", Decimals: 1}, {Name: "slide", Unit: "mm", Decimals: 1},
	}}
	table.Add("From the solid", figures.Ours(estimate.Angle/geom.Degree), figures.Ours(estimate.Slide))
	table.Add("True", figures.Ours(truth.Angle/geom.Degree), figures.Ours(truth.Slide))
	against := func(title string, value func(estimate, truth geom.Screw) float64) *report.Chart {
		chart := byPosition(title, report.Axis{Label: "Angle", Unit: "°", Zero: true, MinSpan: 10}, []string{""}, func(_, k int) float64 {
			if k == from {
				return math.NaN()
			}
			return value(solid.Screws(from, k)) / geom.Degree
		})
		chart.Series[0].Ink = report.InkMuted
		chart.X.Label, chart.Shades = "To position", figures.Highlight(float64(to+1))
		return chart
	}
	return &lesson.Page{
		Figure: &figures.Figure{Title: fmt.Sprint("Screws from position ", from+1), Columns: 1, Charts: []*report.Chart{
			against("True turn", func(_, truth geom.Screw) float64 { return truth.Angle }),
			against("Error in the axis's direction", func(estimate, truth geom.Screw) float64 { return geom.Between(estimate.Axis, truth.Axis) }),
		}},
		Table: table, Camera: scene.Camera(r3.Vec{Y: -80, Z: 900}, 620, -50, 12),
		Draw: func(s *viewer.Scene, _ int) {
			for _, k := range []int{from, to} {
				s.AddBone(scene.LongBone(model.Thigh, solid.Truth[k], scene.TruthColor(s)))
				addSolid(s, solid, k)
				scene.AddLabel(s, solid.Truth[k].T, fmt.Sprint("position ", k+1))
			}
			for i, screw := range []geom.Screw{truth, estimate} {
				colour := [...]color.NRGBA{s.Palette.Truth, s.Palette.Deformed}[i]
				near := geom.Along(screw.Point, r3.Dot(r3.Sub(solid.Truth[to].T, screw.Point), screw.Axis), screw.Axis)
				s.AddArrow(geom.Along(near, -350, screw.Axis), geom.Along(near, 350, screw.Axis), 5, colour)
				scene.AddLine(s, viewer.Fade(colour, 0.6), 1, near, solid.Truth[from].T)
				scene.AddLine(s, viewer.Fade(colour, 0.6), 1, near, solid.Truth[to].T)
				scene.AddKey(s, colour, viewer.Stroke, [...]string{"true axis", "axis from the solid"}[i])
			}
			if from == to {
				s.Notes = append(s.Notes, viewer.Text{Words: "No movement, so no axis"})
			}
			s.Tag = scene.Simulated
		},
	}
}
