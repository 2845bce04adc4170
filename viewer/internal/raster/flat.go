package raster

import (
	"image"
	"image/color"
	"math"
)

// Panel blends a rounded rectangle into the image, without depth.
func (c *Canvas) Panel(r image.Rectangle, radius float64, colour color.NRGBA) {
	col, alpha := pack(colour), opacity(colour)
	box := r.Intersect(c.img.Rect)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		dy := radius - float64(min(y-r.Min.Y, r.Max.Y-1-y)) - 0.5
		for x := box.Min.X; x < box.Max.X; x++ {
			cover := 1.0
			if dx := radius - float64(min(x-r.Min.X, r.Max.X-1-x)) - 0.5; dy > 0 && dx > 0 {
				cover = clamp(radius+0.5-math.Sqrt(dx*dx+dy*dy), 0, 1)
			}
			c.blend(y*c.w+x, col, uint32(alpha*cover))
		}
	}
}

// Blot is a soft patch around a stretch of a plane's U axis, from 0 to Length.
type Blot struct {
	Length   float64
	Radius   [2]float64 // where it has faded to nothing, at each end
	Strength [2]float64 // opacity on the axis at each end, up to 1
	Color    color.NRGBA
}

// BlotRow blends one row of a blot into the image. The row's left edge lies at
// (u, v) in the blot's plane, and each pixel moves on by (du, dv).
func (c *Canvas) BlotRow(y int, u, v, du, dv float64, b *Blot) {
	reach := max(b.Radius[0], b.Radius[1])
	left, right := crossing(u, du, -reach, b.Length+reach)
	lo, hi := crossing(v, dv, -reach, reach)
	first, end := between(max(left, lo), min(right, hi), c.w)
	col, alpha, perLength := pack(b.Color), opacity(b.Color), 1/(b.Length+1e-9)
	// The patch is smooth, so two pixels share each value.
	for x := first; x < end-1; x += 2 {
		pu, pv := u+float64(x+1)*du, v+float64(x+1)*dv
		t := clamp(pu*perLength, 0, 1)
		pu -= t * b.Length
		r := b.Radius[0] + t*(b.Radius[1]-b.Radius[0])
		if k := 1 - (pu*pu+pv*pv)/(r*r); k > 0 {
			a := uint32(alpha * k * k * k * (b.Strength[0] + t*(b.Strength[1]-b.Strength[0])))
			c.blend(y*c.w+x, col, a)
			c.blend(y*c.w+x+1, col, a)
		}
	}
}

// crossing returns the range of x over which start + x·step lies from lo to hi.
func crossing(start, step, lo, hi float64) (from, to float64) {
	from, to = (lo-start)/step, (hi-start)/step
	return min(from, to), max(from, to)
}
