package report

import (
	"image"
	"math"

	"gonum.org/v1/plot/vg"

	"solidgait/report/internal/canvas"
)

const largestSide = 16384 // pixels

// Picture is a rendered chart with the mapping between its data and its pixels.
// Pixel coordinates run from the image's top left corner.
type Picture struct {
	Image *image.RGBA
	Plot  image.Rectangle // the area inside the axes
	x, y  interval
}

// Render draws the chart into an image of width × height pixels. scale is the
// screen's pixels per logical pixel, which sizes type and lines.
func (c *Chart) Render(width, height int, scale float64, style Style) *Picture {
	raster := newRaster(width, height, scale, style)
	dot, size := vg.Length(1/raster.Dots), raster.RGBA.Rect.Size()
	d := c.paint(raster, box(0, 0, vg.Length(size.X)*dot, vg.Length(size.Y)*dot), dot, style)
	corner := func(p vg.Point) (int, int) {
		x, y := raster.Pixel(p)
		return int(math.Round(x)), int(math.Round(y))
	}
	left, bottom := corner(d.area.Min)
	right, top := corner(d.area.Max)
	return &Picture{raster.RGBA, image.Rect(left, top, right, bottom), d.x, d.y}
}

// RenderLegend draws one legend for the series, bands and shades of several charts,
// in an image of a width in pixels and as high as it needs. scale is as in Render.
func RenderLegend(charts []*Chart, width int, scale float64, style Style) *image.RGBA {
	const largeRoom = 4 // sizes the legend as in a large chart
	dots := newRaster(1, 1, scale, style).Dots
	d, l := sharedLegend(charts, vg.Length(float64(width)/dots), style, largeRoom)
	d.whole.Min.Y = -d.margin()
	raster := newRaster(width, int(float64(l.height)*dots), scale, style)
	d.drawSharedLegend(l, raster, vg.Length(1/dots))
	return raster.RGBA
}

func newRaster(width, height int, scale float64, style Style) *canvas.Raster {
	if !(scale >= 0.25 && scale <= 16) {
		scale = 1
	}
	return canvas.NewRaster(min(max(width, 1), largestSide), min(max(height, 1), largestSide), scale, style.background())
}

// PixelX returns the pixel coordinate of a value on the X axis.
func (p *Picture) PixelX(x float64) float64 {
	return float64(p.Plot.Min.X) + (x-p.x.low)/p.x.span()*float64(p.Plot.Dx())
}

// DataX is the inverse of PixelX.
func (p *Picture) DataX(pixel float64) float64 {
	return p.x.low + (pixel-float64(p.Plot.Min.X))/float64(p.Plot.Dx())*p.x.span()
}

// DataY returns the value on the Y axis at a pixel coordinate.
func (p *Picture) DataY(pixel float64) float64 {
	return p.y.low + (float64(p.Plot.Max.Y)-pixel)/float64(p.Plot.Dy())*p.y.span()
}
