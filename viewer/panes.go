package viewer

import (
	"image"
	"image/draw"
)

// panes divides a picture between the scene and what it has beside it. The
// second is empty if that is nothing.
func (s *Scene) panes(width, height int) (first, second image.Rectangle) {
	const sceneShare = 0.6 // beside a chart
	first = image.Rect(0, 0, width, height)
	second = first
	switch {
	case min(width, height) < 4 || s.beside == nil && s.chart == nil:
		second = image.Rectangle{}
	case s.beside != nil:
		first.Max.X, second.Min.X = width/2, width/2
	case 10*width >= 9*height:
		first.Max.X = int(sceneShare * float64(width))
		second.Min.X = first.Max.X
	default:
		first.Max.Y = int(sceneShare * float64(height))
		second.Min.Y = first.Max.Y
	}
	return first, second
}

// inPane returns the camera for a pane. Legs are taller than wide, so a narrow
// pane need not shrink them to its width.
func (c Camera) inPane(pane image.Rectangle) Camera {
	c.Radius /= min(max(float64(pane.Dy())/float64(pane.Dx()), 1), 1.45)
	return c
}

func (r *Renderer) renderPanes(s *Scene, c Camera, first, second image.Rectangle, scale float64) *image.RGBA {
	resize(&r.joined, second.Max.X, second.Max.Y)
	c = c.inPane(first)
	draw.Draw(&r.joined, first, r.renderPane(s, c, first.Dx(), first.Dy(), scale), image.Point{}, draw.Src)
	if s.beside != nil {
		draw.Draw(&r.joined, second, r.renderPane(s.beside, c, second.Dx(), second.Dy(), scale), image.Point{}, draw.Src)
	}
	r.overlay.begin(r.drawState, &r.joined)
	if s.chart != nil {
		r.overlay.angleChart(s.chart, second)
	}
	border := image.Rect(second.Min.X, second.Min.Y, first.Max.X, first.Max.Y).Inset(-r.overlay.px(0.5))
	r.overlay.canvas.Panel(border, 0, Fade(s.palette().Muted, 0.4))
	return &r.joined
}
