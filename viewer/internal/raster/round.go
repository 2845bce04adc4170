package raster

import (
	"image/color"
	"math"
)

// Ball is a projected sphere, or one end of a limb.
type Ball struct {
	X, Y, R  float64 // pixels
	Nearness float64
}

// Paint says how a primitive is coloured.
type Paint struct {
	Color   color.NRGBA
	Through bool // show it faintly where something drawn earlier hides it
}

// Limb draws the shaded hull of two balls: a sphere if they are the same, a
// capsule if their radii are. focal is the camera's focal length in pixels.
func (c *Canvas) Limb(a, b Ball, focal float64, p Paint) {
	reach := max(a.R, b.R) + 0.5
	box := c.claim(min(a.X, b.X)-reach, min(a.Y, b.Y)-reach, max(a.X, b.X)+reach, max(a.Y, b.Y)+reach)
	length := math.Sqrt((b.X-a.X)*(b.X-a.X)+(b.Y-a.Y)*(b.Y-a.Y)) + 1e-9
	ux, uy, perLength := (b.X-a.X+1e-9)/length, (b.Y-a.Y)/length, 1/length
	// The sphere that the eye sees at a pixel lies farther along the axis the
	// more the limb leans towards the eye or widens.
	rise := 2 * focal * (b.Nearness - a.Nearness) / (a.Nearness + b.Nearness)
	lean := rise / math.Sqrt(rise*rise+length*length)
	taper := clamp((b.R-a.R)*perLength, -0.999, 0.999)
	flare := taper / math.Sqrt(1-taper*taper)
	col, alpha, perFocal := pack(p.Color), opacity(p.Color), 1/focal

	for y := box.Min.Y; y < box.Max.Y; y++ {
		dy := float64(y) + 0.5 - a.Y
		first, end := box.Min.X, box.Max.X
		if math.Abs(uy) > 1e-3 {
			centre, half := a.X+dy*ux/uy, reach/math.Abs(uy)
			lo, hi := between(centre-half, centre+half, c.w)
			first, end = max(first, lo), min(end, hi)
		}
		for x := first; x < end; x++ {
			dx := float64(x) + 0.5 - a.X
			along, across := dx*ux+dy*uy, dy*ux-dx*uy
			s := clamp(along+flare*math.Abs(across), 0, length)
			r := a.R + (b.R-a.R)*s*perLength
			cover := r + 0.5 - math.Sqrt((along-s)*(along-s)+across*across)
			if !(cover > 0.02) {
				continue
			}
			s = clamp(along+lean*math.Sqrt(clamp(r*r-across*across, 0, r*r)), 0, length)
			perR := 1 / (r + 0.25)
			nx, ny := (dx-s*ux)*perR, (dy-s*uy)*perR
			nz := math.Sqrt(clamp(1-nx*nx-ny*ny, 0, 1))
			nearness := (a.Nearness + (b.Nearness-a.Nearness)*s*perLength) * (1 + nz*r*perFocal)
			c.plot(y*c.w+x, float32(nearness), lit(col, Light(nx, ny, nz)), uint32(alpha*clamp(cover, 0, 1)), p.Through)
		}
	}
}

// Sphere is Limb for a single ball, which needs less work.
func (c *Canvas) Sphere(b Ball, focal float64, p Paint) {
	reach := b.R + 0.5
	box := c.claim(b.X-reach, b.Y-reach, b.X+reach, b.Y+reach)
	col, alpha, perR, bulge := pack(p.Color), opacity(p.Color), 1/(b.R+0.25), b.R/focal
	for y := box.Min.Y; y < box.Max.Y; y++ {
		dy := float64(y) + 0.5 - b.Y
		half := math.Sqrt(reach*reach - dy*dy)
		first, end := between(b.X-half, b.X+half, c.w)
		for x := max(first, box.Min.X); x < min(end, box.Max.X); x++ {
			dx := float64(x) + 0.5 - b.X
			square := dx*dx + dy*dy
			nz := math.Sqrt(clamp(1-square*perR*perR, 0, 1))
			if i, nearness := y*c.w+x, float32(b.Nearness*(1+nz*bulge)); p.Through || nearness >= c.cells[i].nearness {
				c.plot(i, nearness, lit(col, Light(dx*perR, dy*perR, nz)), uint32(alpha*clamp(reach-math.Sqrt(square), 0, 1)), p.Through)
			}
		}
	}
}

// Ring draws an unshaded circle that faces the eye, with a stroke of the given width.
func (c *Canvas) Ring(b Ball, width float64, p Paint) {
	reach, hole := b.R+width/2+0.5, max(b.R-width/2-0.5, 0)
	box := c.claim(b.X-reach, b.Y-reach, b.X+reach, b.Y+reach)
	col, alpha := pack(p.Color), opacity(p.Color)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			dx, dy := float64(x)+0.5-b.X, float64(y)+0.5-b.Y
			if square := dx*dx + dy*dy; square < reach*reach && square >= hole*hole {
				cover := width/2 + 0.5 - math.Abs(math.Sqrt(square)-b.R)
				c.plot(y*c.w+x, float32(b.Nearness), col, uint32(alpha*clamp(cover, 0, 1)), p.Through)
			}
		}
	}
}

// Diamond draws an octahedron with one corner towards the eye.
func (c *Canvas) Diamond(b Ball, focal float64, p Paint) {
	reach := b.R + 1
	box := c.claim(b.X-reach, b.Y-reach, b.X+reach, b.Y+reach)
	col, alpha := pack(p.Color), opacity(p.Color)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			dx, dy := float64(x)+0.5-b.X, float64(y)+0.5-b.Y
			height := b.R - math.Abs(dx) - math.Abs(dy)
			if cover := height/math.Sqrt2 + 0.5; cover > 0 {
				light := 0.92 - 0.12*clamp(2*dx, -1, 1) - 0.2*clamp(2*dy, -1, 1)
				c.plot(y*c.w+x, float32(b.Nearness*(1+height/focal)), lit(col, light), uint32(alpha*clamp(cover, 0, 1)), p.Through)
			}
		}
	}
}
