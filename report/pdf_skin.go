package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/report/internal/paper"
	"solidgait/viewer"
)

// skin pictures the segment whose skin moves most, at its largest deformation:
// raw beside solidified, and its close-up.
func (d document) skin(r *analysis.Result) {
	const height, dots = 210, 3 // points, and pixels to the point
	stage := viewer.NewStage(r)
	segment := slices.IndexFunc(r.Rig.Segments, func(s *model.Segment) bool { return s.Name == stage.Restless().Segment })
	if segment < 0 {
		return
	}
	frame := mostDeformedAt(r, segment)
	display := viewer.Display{
		Mode: viewer.SideBySide, Layers: viewer.DefaultLayers, Palette: viewer.Light(), Exaggeration: stage.SkinExaggeration(),
		Selection: viewer.Selection{Segment: r.Rig.Segments[segment].Name},
	}
	d.Heading("What the skin did", height+30)
	place := d.Figure(height)
	place.Min.Y, place.Max.X = place.Min.Y+4, place.Min.X+paper.Width/2-3
	var renderer viewer.Renderer
	draw := func(camera viewer.Camera) {
		size := place.Size()
		d.Surface.DrawImage(place, renderer.Render(stage.Scene(frame, display), camera, int(size.X*dots), int(size.Y*dots), dots*0.48))
	}
	draw(stage.Camera(frame, viewer.Oblique))
	display.Mode, place = viewer.CloseUp, place.Add(vg.Point{X: paper.Width/2 + 3})
	camera, _ := stage.CloseUpCamera(display, viewer.Oblique)
	draw(camera)
	d.Small(fmt.Sprintf("Frame %d, at the largest deformation of the segment whose skin moves most (%s, %s mm). "+
		"Raw markers are drawn %g times as far from their solid places as they are; colours and numbers are true.",
		r.Trial.FirstFrame+frame, r.Rig.Segments[segment].Title(), decimal(r.Deformations[segment].Worst[frame]), display.Exaggeration))
}

// mostDeformedAt returns the frame of a segment's largest deformation outside its faults and gaps.
func mostDeformedAt(r *analysis.Result, segment int) (frame int) {
	most := 0.0
	for f, worst := range r.Deformations[segment].Worst {
		if worst > most && r.Levels[segment][f] < quality.Gap {
			frame, most = f, worst
		}
	}
	return frame
}
