package raster

import (
	"encoding/binary"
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
	top, bottom := between(p.Y, r.Y, c.h)
	qx, qy, rx, ry := q.X-p.X, q.Y-p.Y, r.X-p.X, r.Y-p.Y
	area := qx*ry - rx*qy
	if top >= bottom || area == 0 {
		return
	}
	perArea := 1 / area
	qn, rn, ql, rl := q.Nearness-p.Nearness, r.Nearness-p.Nearness, q.Light-p.Light, r.Light-p.Light
	nearX, nearY := (qn*ry-rn*qy)*perArea, (rn*qx-qn*rx)*perArea
	lightX, lightY := (ql*ry-rl*qy)*perArea, (rl*qx-ql*rx)*perArea
	long, upper, lower := rx/ry, qx/qy, (r.X-q.X)/(r.Y-q.Y)
	col, alpha := pack(colour), uint32(opacity(colour))
	if c.ramp[len(c.ramp)/2] != col || c.ramp[len(c.ramp)-1] == 0 {
		for i := range c.ramp {
			c.ramp[i] = lit(col, 2*float64(i)/float64(len(c.ramp)))
		}
	}

	for y := top; y < bottom; y++ {
		centre := float64(y) + 0.5
		dy := centre - p.Y
		left, right := p.X+dy*long, p.X+dy*upper
		if centre > q.Y {
			right = q.X + (centre-q.Y)*lower
		}
		if area < 0 {
			left, right = right, left
		}
		first, end := between(left, right, c.w)
		dx := float64(first) + 0.5 - p.X
		if first < end {
			c.span(y*c.w+first, end-first, p.Nearness+dx*nearX+dy*nearY, nearX, p.Light+dx*lightX+dy*lightY, lightX, alpha)
		}
	}
}

// span shades n pixels from the one at start, in the colour of c.ramp.
func (c *Canvas) span(start, n int, nearness, nearStep, light, lightStep float64, alpha uint32) {
	cells, pix := c.cells[start:start+n], c.pix[4*start:4*(start+n)]
	level, levelStep := int32(light*(1<<23)), int32(lightStep*(1<<23)) // 16 bits below the ramp's index
	for i := range cells {
		if near := float32(nearness); near >= cells[i].nearness {
			if col := c.ramp[uint8(level>>16)]; alpha == 256 {
				cells[i].nearness = near
				binary.LittleEndian.PutUint32(pix[4*i:4*i+4], uint32(col)|0xff000000)
			} else if c.resolved {
				c.blend(start+i, col, alpha)
			} else {
				c.put(start+i, near, col, alpha)
			}
		}
		nearness += nearStep
		level += levelStep
	}
}
