package lesson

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
	"solidgait/core/study/cheze"
	"solidgait/internal/figures"
	"solidgait/internal/teach"
	"solidgait/report"
	"solidgait/viewer"
)

// solidStep is a stage of solidification, worked by its own controls.
func (c *chezeControls) solidStep(page func(Input, *teach.Solidification) *Page, own ...*Control) *Step {
	return &Step{
		Controls: append(own, c.amplitude, c.seed),
		build: func(_ context.Context, in Input) (*Page, error) {
			keep := in.count(c.kept)
			if own[0] == c.dropped {
				keep = cheze.Positions - in.count(c.dropped)
			}
			solid, err := teach.Solidify(c.options(in), exampleRun, keep)
			if err != nil {
				return nil, err
			}
			return page(in, solid), nil
		},
	}
}

func thighCamera() viewer.Camera { return look(r3.Vec{X: -50, Y: -80, Z: 680}, 310, -38, 8) }

func markerNames(markers ...int) (names []string) {
	for _, m := range markers {
		names = append(names, fmt.Sprint("Marker ", m+1))
	}
	return names
}

func triangleName(m [3]int) string { return fmt.Sprintf("%d-%d-%d", m[0]+1, m[1]+1, m[2]+1) }

// drawThigh shows the true femur and the five markers.
func drawThigh(s *viewer.Scene, solid *teach.Solidification, k int) {
	s.AddBone(longBone(model.Thigh, solid.Truth[k], truthColor(s)))
	addMarkers(s, solid.At(k))
	addKey(s, s.Palette.Truth, viewer.Ball, "true bone")
	s.Tag = simulated
}

func (c *chezeControls) candidates(in Input, solid *teach.Solidification) *Page {
	triangles := slices.SortedFunc(slices.Values(solid.Triangles), func(a, b pose.Triangle) int { return slices.Compare(a.Markers[:], b.Markers[:]) })
	shown, winner := triangles[in.count(c.candidate)-1], solid.Triangles[0].Markers
	scores := &report.Chart{Title: "Sum of the three standard deviations", X: report.Axis{Label: "Triangle"}, Y: report.Axis{Label: "Angle", Unit: "°", Zero: true}}
	bars := report.Series{Kind: report.Bars, Ink: report.InkMuted}
	for _, t := range triangles {
		scores.Categories, bars.Y = append(scores.Categories, triangleName(t.Markers)), append(bars.Y, t.Score/geom.Degree)
	}
	scores.Series, scores.Shades = []report.Series{bars}, highlight(in.Value(c.candidate)-1)
	corners := func(k int) (a, b, c r3.Vec) {
		at := solid.At(k)
		return at[shown.Markers[0]], at[shown.Markers[1]], at[shown.Markers[2]]
	}
	angles := byPosition("Corners of "+triangleName(shown.Markers)+", less their means", report.Axis{Label: "Angle", Unit: "°", MinSpan: 24}, markerNames(shown.Markers[:]...),
		func(i, k int) float64 { return (teach.Corners(corners(k))[i] - shown.Mean[i]) / geom.Degree })
	return &Page{
		Figure:   &figures.Figure{Title: "Ten candidates; " + triangleName(winner) + " is the steadiest", Columns: 1, Charts: []*report.Chart{scores, angles}},
		Timeline: positions(3, false), Camera: thighCamera(),
		Draw: func(s *viewer.Scene, k int) {
			drawThigh(s, solid, k)
			colour, words := s.Palette.Deformed, "candidate"
			if shown.Markers == winner {
				colour, words = s.Palette.Solid, "the steadiest"
			}
			a, b, c := corners(k)
			addTriangle(s, colour, 0.4, a, b, c)
			addKey(s, colour, viewer.Stroke, words)
			addNote(s, "Triangle "+triangleName(shown.Markers)+" scores", shown.Score/geom.Degree, "°")
		},
	}
}

func highlight(x float64) []report.Shade {
	return []report.Shade{{From: x - 0.5, To: x + 0.5, Level: report.Deformed}}
}

func (c *chezeControls) elimination(_ Input, solid *teach.Solidification) *Page {
	sums, next := solid.Deformation(), -1
	for k, sum := range sums {
		if solid.Retained[k] && (next < 0 || sum > sums[next]) {
			next = k
		}
	}
	names := markerNames(solid.Markers...)
	slices.Sort(names)
	sorted := slices.Sorted(slices.Values(solid.Markers))
	angles := byPosition("Corner angles, less the means of the frames kept", report.Axis{Label: "Angle", Unit: "°", MinSpan: 10}, names, func(i, k int) float64 {
		return solid.Deviations(k)[slices.Index(solid.Markers, sorted[i])] / geom.Degree
	})
	squares := byPosition("Sum of their squares", report.Axis{Unit: "deg²", Zero: true}, []string{""}, func(_, k int) float64 {
		return sums[k] / geom.Degree / geom.Degree
	})
	squares.Series[0].Kind, squares.Series[0].Ink, squares.Shades = report.Bars, report.InkMuted, highlight(float64(next+1))
	for _, k := range solid.Eliminated {
		gone := report.Shade{From: float64(k) + 0.5, To: float64(k) + 1.5, Level: report.Excluded}
		angles.Shades, squares.Shades = append(angles.Shades, gone), append(squares.Shades, gone)
	}
	title := fmt.Sprintf("%d frames kept; position %d would go next", cheze.Positions-len(solid.Eliminated), next+1)
	return &Page{
		Figure: &figures.Figure{Title: title, Columns: 1, Charts: []*report.Chart{angles, squares}}, Camera: look(r3.Vec{X: 60, Y: -80, Z: 680}, 470, -62, 8),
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
				addTriangle(s, colour, opacity, a, b, c)
				if k == next || !retained {
					addLabel(s, slices.MaxFunc([]r3.Vec{a, b, c}, func(p, q r3.Vec) int { return cmp.Compare(p.Z, q.Z) }), fmt.Sprint(k+1))
				}
			}
			addKey(s, s.Palette.Right, viewer.Stroke, "kept")
			addKey(s, s.Palette.Deformed, viewer.Stroke, "next to go")
			addKey(s, s.Palette.Muted, viewer.Stroke, "dropped")
			s.Tag = simulated
		},
	}
}

func (c *chezeControls) meanShape(_ Input, solid *teach.Solidification) *Page {
	m := solid.Markers
	shape := []r3.Vec{solid.Shape[m[0]], solid.Shape[m[1]], solid.Shape[m[2]]}
	corners, rigid := teach.Corners(shape[0], shape[1], shape[2]), teach.Corners(solid.Local[m[0]], solid.Local[m[1]], solid.Local[m[2]])
	table := &figures.Table{Title: "The three numbers that define the solid", Columns: []figures.Column{{Name: "solid", Decimals: 1}, {Name: "on the bone", Decimals: 1}}}
	for i, rank := range []string{"Steadiest", "Next steadiest"} {
		table.Add(fmt.Sprintf("%s angle, at marker %d, °", rank, m[i]+1), figures.Ours(corners[i]/geom.Degree), figures.Ours(rigid[i]/geom.Degree))
	}
	table.Add("Side between them, mm", figures.Ours(shape[1].X), figures.Ours(geom.Distance(solid.Local[m[0]], solid.Local[m[1]])))
	side := byPosition("The side between the two steadiest corners", report.Axis{Unit: "mm", MinSpan: 20}, []string{"Measured", "Solid"}, func(i, k int) float64 {
		_, b, _ := solid.Flat(k)
		return [...]float64{b.X, shape[1].X}[i]
	})
	side.Series[1].Kind = report.Line
	for _, k := range solid.Eliminated {
		side.Shades = append(side.Shades, report.Shade{From: float64(k) + 0.5, To: float64(k) + 1.5, Level: report.Excluded})
	}
	upright := standUp(shape).Apply
	return &Page{
		Figure: &figures.Figure{Title: "Shaded frames are left out of the mean", Columns: 1, Charts: []*report.Chart{side}}, Table: table,
		Camera: look(r3.Vec{}, 235, -90, 0),
		Draw: func(s *viewer.Scene, _ int) {
			for k, retained := range solid.Retained {
				colour := s.Palette.Right
				if !retained {
					colour = s.Palette.Deformed
				}
				a, b, c := solid.Flat(k)
				addTriangle(s, viewer.Fade(colour, 0.6), 0, upright(a), upright(b), upright(c))
				addPoints(s, colour, 2.5, upright(b), upright(c))
			}
			for i, p := range shape {
				addRod(s, s.Palette.Solid, 1.6, upright(p), upright(shape[(i+1)%3]))
				addLabel(s, upright(p), fmt.Sprint("marker ", m[i]+1))
			}
			addKey(s, s.Palette.Solid, viewer.Stroke, "solid")
			addKey(s, s.Palette.Right, viewer.Stroke, "kept")
			addKey(s, s.Palette.Deformed, viewer.Stroke, "dropped")
			s.Notes = append(s.Notes, viewer.Text{Words: "All 11 triangles, laid on one corner"})
			s.Floor.Hidden, s.NoGizmo = true, true
		},
	}
}

// standUp returns the move that stands a triangle of the XY plane in the XZ
// plane, with its longest side upright and that side's middle at the origin.
func standUp(corners []r3.Vec) geom.Pose {
	top, bottom := corners[0], corners[1]
	for _, i := range []int{0, 1} {
		if geom.Distance(corners[i], corners[2]) > geom.Distance(top, bottom) {
			top, bottom = corners[i], corners[2]
		}
	}
	return geom.Pose{R: geom.Frame(r3.Sub(top, bottom), r3.Vec{Z: 1}), T: geom.Mid(top, bottom)}.Inverse()
}

func addSolid(s *viewer.Scene, solid *teach.Solidification, k int) {
	at := func(corner int) r3.Vec { return solid.Positions[solid.Markers[corner]][k] }
	addTriangle(s, s.Palette.Solid, 0.3, at(0), at(1), at(2))
	addPoints(s, s.Palette.Solid, markerRadius-1, at(0), at(1), at(2))
}

func (c *chezeControls) fit(_ Input, solid *teach.Solidification) *Page {
	femur, names := solid.Femur(), markerNames(solid.Markers...)
	names[0] += ", the steadiest corner"
	moved := byPosition("From the measured marker to the solid one", report.Axis{Unit: "mm", Zero: true, MinSpan: 10}, names, func(i, k int) float64 {
		return geom.Distance(solid.Measured[solid.Markers[i]][k], solid.Positions[solid.Markers[i]][k])
	})
	return &Page{
		Figure:   &figures.Figure{Title: "How far solidification moves each marker", Columns: 1, Charts: []*report.Chart{moved}},
		Timeline: positions(3, true), Camera: thighCamera(),
		Draw: func(s *viewer.Scene, k int) {
			drawThigh(s, solid, k)
			s.AddBone(longBone(model.Thigh, femur[k], s.Palette.Bone))
			a, b, c := solid.Triangle(k)
			addTriangle(s, s.Palette.Right, 0, a, b, c)
			addSolid(s, solid, k)
			addTurn(s, "Femur off by", solid.Truth[k], femur[k])
			addKey(s, s.Palette.Bone, viewer.Ball, "from the solid")
			addKey(s, s.Palette.Right, viewer.Ball, "measured")
			addKey(s, s.Palette.Solid, viewer.Ball, "solidified")
		},
	}
}

func (c *chezeControls) screw(in Input, solid *teach.Solidification) *Page {
	from, to := in.count(c.from)-1, in.count(c.to)-1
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
		chart.X.Label, chart.Shades = "To position", highlight(float64(to+1))
		return chart
	}
	return &Page{
		Figure: &figures.Figure{Title: fmt.Sprint("Screws from position ", from+1), Columns: 1, Charts: []*report.Chart{
			against("True turn", func(_, truth geom.Screw) float64 { return truth.Angle }),
			against("Error in the axis's direction", func(estimate, truth geom.Screw) float64 { return geom.Between(estimate.Axis, truth.Axis) }),
		}},
		Table: table, Camera: look(r3.Vec{Y: -80, Z: 900}, 620, -50, 12),
		Draw: func(s *viewer.Scene, _ int) {
			for _, k := range []int{from, to} {
				s.AddBone(longBone(model.Thigh, solid.Truth[k], truthColor(s)))
				addSolid(s, solid, k)
				addLabel(s, solid.Truth[k].T, fmt.Sprint("position ", k+1))
			}
			for i, screw := range []geom.Screw{truth, estimate} {
				colour := [...]color.NRGBA{s.Palette.Truth, s.Palette.Deformed}[i]
				near := geom.Along(screw.Point, r3.Dot(r3.Sub(solid.Truth[to].T, screw.Point), screw.Axis), screw.Axis)
				s.AddArrow(geom.Along(near, -350, screw.Axis), geom.Along(near, 350, screw.Axis), 5, colour)
				addLine(s, viewer.Fade(colour, 0.6), 1, near, solid.Truth[from].T)
				addLine(s, viewer.Fade(colour, 0.6), 1, near, solid.Truth[to].T)
				addKey(s, colour, viewer.Stroke, [...]string{"true axis", "axis from the solid"}[i])
			}
			if from == to {
				s.Notes = append(s.Notes, viewer.Text{Words: "No movement, so no axis"})
			}
			s.Tag = simulated
		},
	}
}
