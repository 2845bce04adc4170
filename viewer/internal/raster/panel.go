package raster

import (
	"image"
	"image/color"
	"math"
)

// Panel blends a rounded rectangle into the image, without depth.
func (c *Canvas) Panel(r image.Rectangle, radius float64, colour color.NRGBA) {
	col, alpha := pack(colour), opacity(colour)
	box := r.Intersect(c.Bounds())
	for y := box.Min.Y; y < box.Max.Y; y++ {
		dy := radius - float64(min(y-r.Min.Y, r.Max.Y-1-y)) - 0.5
		if dy <= 0 {
			for i := y*c.w + box.Min.X; i < y*c.w+box.Max.X; i++ {
				c.blend(i, col, uint32(alpha))
			}
			continue
		}
		for x := box.Min.X; x < box.Max.X; x++ {
			cover := 1.0
			if dx := radius - float64(min(x-r.Min.X, r.Max.X-1-x)) - 0.5; dx > 0 {
				cover = clamp(radius+0.5-math.Sqrt(dx*dx+dy*dy), 0, 1)
			}
			c.blend(y*c.w+x, col, uint32(alpha*cover))
		}
	}
}
