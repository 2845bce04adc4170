package shell

import (
	"bytes"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/plots"
)

// legendWords returns the names in a grid's legend, which is a picture: those of
// its charts, provided that the grid shows their whole legend pixel for pixel.
func legendWords(g *plots.Grid) []string {
	var charts []*report.Chart
	var names []string
	for _, p := range g.Plots() {
		if p.Chart.Legend {
			continue
		}
		charts = append(charts, p.Chart)
		for _, s := range p.Chart.Series {
			if !s.Unlisted {
				names = append(names, s.Name)
			}
		}
	}
	var first *image.RGBA // the legend is drawn before the plots
	visit(g, func(o fyne.CanvasObject) {
		if raster, ok := o.(*canvas.Raster); ok && first == nil {
			first, _ = raster.Generator(0, 0).(*image.RGBA)
		}
	})
	if first == nil {
		return nil
	}
	want := report.RenderLegend(charts, first.Rect.Dx(), g.Host.Scale(), appearance.ChartStyle(appearance.IsDark()))
	if first.Rect != want.Rect || !bytes.Equal(first.Pix, want.Pix) {
		return nil
	}
	return names
}
