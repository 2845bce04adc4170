package raster

import "image/color"

// Vertex is a projected point.
type Vertex struct {
	X, Y     float64 // pixels
	Nearness float64
	Light    float64 // on the scale of the function Light
}

// Claim must precede triangles: it gives bounds that hold them all, and reports
// whether any of that is in the picture.
func (c *Canvas) Claim(left, top, right, bottom float64) bool {
	return !c.claim(left-1, top-1, right+1, bottom+1).Empty()
}

// Triangle fills a triangle of either winding, with its light interpolated.
// Triangles that share an edge neither overlap nor leave a crack. The edges
// are not smoothed: draw lines along those that form an outline.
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
		nearness, light := p.Nearness+dx*nearX+dy*nearY, p.Light+dx*lightX+dy*lightY
		for i := y*c.w + first; i < y*c.w+end; i++ {
			switch n := float32(nearness); {
			case n < c.nearness[i]:
			case alpha == 256:
				c.nearness[i] = n
				c.set(i, lit(col, light))
			default:
				c.put(i, n, lit(col, light), alpha)
			}
			nearness += nearX
			light += lightX
		}
	}
}
