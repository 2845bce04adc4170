package raster

import (
	"image/color"
)

// Vertex is a projected point.
type Vertex struct {
	X, Y     float64 // pixels
	Nearness float64
	Light    float64 // on the scale of the function Light
}

// Claim must precede triangles and their outlines: it gives bounds that hold them all, and reports
// whether any of that is in the picture.
func (c *Canvas) Claim(left, top, right, bottom float64) bool {
	return !c.claim(left-2, top-2, right+2, bottom+2).Empty()
}

// Triangle fills a triangle of either winding, with its light interpolated.
// Triangles that share an edge neither overlap nor leave a crack. The edges
// are not smoothed: call Outline for those on a silhouette.
func (c *Canvas) Triangle(p, q, r *Vertex, colour color.NRGBA) {
	if p.Y > q.Y {
		p, q = q, p
	}
	if q.Y > r.Y {
		q, r = r, q
	}
	if p.Y > q.Y {
		p, q = q, p
	}
	top, middle, bottom := c.row(p.Y), c.row(q.Y), c.row(r.Y)
	qx, qy, rx, ry := q.X-p.X, q.Y-p.Y, r.X-p.X, r.Y-p.Y
	area := qx*ry - rx*qy
	if top >= bottom || !(area > 0 || area < 0) {
		return
	}
	if col := pack(colour); c.ramp[len(c.ramp)/2] != col || c.ramp[len(c.ramp)-1] == 0 {
		for i := range c.ramp {
			c.ramp[i] = lit(col, 2*float64(i)/float64(len(c.ramp)))
		}
	}
	perArea := 1 / area
	plane := func(atP, atQ, atR, unit float64) gradient {
		dq, dr := (atQ-atP)*unit, (atR-atP)*unit
		x, y := (dq*ry-dr*qy)*perArea, (dr*qx-dq*rx)*perArea
		return gradient{atP*unit + (0.5-p.X)*x + (0.5-p.Y)*y, x, y}
	}
	f := fill{plane(p.Nearness, q.Nearness, r.Nearness, 1), plane(p.Light, q.Light, r.Light, float64(len(c.ramp)/2)), uint32(opacity(colour))}
	long := newSide(p, r, top)
	if top < middle {
		c.trapezium(&f, top, middle, long, newSide(p, q, top))
	}
	if middle < bottom {
		long.x += int64(middle-top) * long.step
		c.trapezium(&f, middle, bottom, long, newSide(q, r, middle))
	}
}

// row returns the first row whose centre lies below y, or the canvas's end.
func (c *Canvas) row(y float64) int { return int(clamp(y+0.5, 0, float64(c.h))) }

// side is where an edge crosses a row, plus half a pixel, and how far that moves
// per row. Fixed point makes it exactly the same in both triangles that share it.
type side struct{ x, step int64 }

const fractionBits = 20

func newSide(a, b *Vertex, row int) side {
	const one, limit = 1 << fractionBits, 1 << 40
	slope := clamp((b.X-a.X)/(b.Y-a.Y), -limit, limit)
	return side{int64(one * clamp(a.X+0.5+(float64(row)+0.5-a.Y)*slope, -limit, limit)), int64(one * slope)}
}

// gradient is a quantity at the centre of pixel (0, 0), and its change per pixel.
type gradient struct{ at, x, y float64 }

type fill struct {
	nearness, level gradient // level is an index of Canvas.ramp
	alpha           uint32
}

// trapezium shades the rows from top to just before bottom between two sides.
func (c *Canvas) trapezium(f *fill, top, bottom int, a, b side) {
	for y := top; y < bottom; y++ {
		first, end := max(int(min(a.x, b.x)>>fractionBits), 0), min(int(max(a.x, b.x)>>fractionBits), c.w)
		a.x, b.x = a.x+a.step, b.x+b.step
		nearness := f.nearness.at + float64(first)*f.nearness.x + float64(y)*f.nearness.y
		level := f.level.at + float64(first)*f.level.x + float64(y)*f.level.y
		for i := y*c.w + first; i < y*c.w+end; i++ {
			if near := float32(nearness); near >= c.cells[i].nearness {
				switch col := c.ramp[uint8(int32(level))]; {
				case f.alpha == 256:
					c.cells[i].nearness = near
					c.set(i, col)
				case c.resolved:
					c.blend(i, col, f.alpha)
				default:
					c.put(i, near, col, f.alpha)
				}
			}
			nearness += f.nearness.x
			level += f.level.x
		}
	}
}
