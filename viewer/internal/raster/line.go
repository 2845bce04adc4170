package raster

import (
	"image/color"
	"math"
)

// stroke walks a line along its longer axis (major), covering pixels across it (minor).
type stroke struct {
	first, end           int // along the major axis
	start, perLength     float64
	minor, slope, half   float64 // centre at start, its change per pixel, and the reach either side
	squeeze              float64 // turns a distance along the minor axis into one across the line
	limit                int     // of the minor axis
	majorStep, minorStep int
}

func (c *Canvas) stroke(ax, ay, bx, by, width float64) (s stroke) {
	extent := c.w
	s.limit, s.majorStep, s.minorStep = c.h, 1, c.w
	if math.Abs(by-ay) > math.Abs(bx-ax) {
		ax, ay, bx, by = ay, ax, by, bx
		extent, s.limit, s.majorStep, s.minorStep = c.h, c.w, c.w, 1
	}
	s.start, s.minor, s.perLength = ax, ay, 1/(bx-ax)
	s.slope = (by - ay) * s.perLength
	stretch := math.Sqrt(1 + s.slope*s.slope)
	s.half, s.squeeze = (width+1)/2*stretch, 1/stretch
	if ax > bx {
		ax, bx = bx, ax
	}
	s.first, s.end = between(ax, bx, extent)
	return s
}

// Line draws an unshaded line. A dash above zero is the length of its dashes in pixels.
func (c *Canvas) Line(a, b Vertex, width, dash float64, p Paint) {
	reach := width + 1
	if c.claim(min(a.X, b.X)-reach, min(a.Y, b.Y)-reach, max(a.X, b.X)+reach, max(a.Y, b.Y)+reach).Empty() {
		return
	}
	s := c.stroke(a.X, a.Y, b.X, b.Y, width)
	col, alpha := pack(p.Color), opacity(p.Color)
	for major := s.first; major < s.end; major++ {
		run := float64(major) + 0.5 - s.start
		if dash > 0 && int(math.Abs(run)/s.squeeze/dash)%2 == 1 {
			continue
		}
		centre := s.minor + run*s.slope
		nearness := float32(a.Nearness + (b.Nearness-a.Nearness)*run*s.perLength)
		first, end := between(centre-s.half, centre+s.half, s.limit)
		for minor := first; minor < end; minor++ {
			cover := clamp((s.half-math.Abs(float64(minor)+0.5-centre))*s.squeeze, 0, 1)
			c.plot(major*s.majorStep+minor*s.minorStep, nearness, col, uint32(alpha*cover), p.Through)
		}
	}
}

// Outline draws a hairline along the edge of a triangle, at a fraction of the
// cost of Line (Wu 1991). lift scales its nearness.
func (c *Canvas) Outline(a, b *Vertex, lift float64, colour color.NRGBA) {
	from, to, minor, rise := a.X, b.X, a.Y, b.Y-a.Y
	extent, limit, majorStep, minorStep := c.w, c.h, 1, c.w
	if math.Abs(rise) > math.Abs(to-from) {
		from, to, minor, rise = a.Y, b.Y, a.X, b.X-a.X
		extent, limit, majorStep, minorStep = c.h, c.w, c.w, 1
	}
	first, end := between(from, to, extent)
	if from > to {
		first, end = between(to, from, extent)
	}
	col, alpha, perLength := pack(colour), opacity(colour), 1/(to-from)
	for major := first; major < end; major++ {
		t := (float64(major) + 0.5 - from) * perLength
		at := minor + t*rise + 0.5
		if !(at >= 0 && at < float64(limit+1)) {
			continue
		}
		next := int(at) // the line runs between this pixel and the one before
		i, share := major*majorStep+next*minorStep, at-float64(next)
		nearness := float32(lift * (a.Nearness + t*(b.Nearness-a.Nearness)))
		if next < limit && nearness >= c.cells[i].nearness {
			c.put(i, nearness, col, uint32(alpha*share))
		}
		i -= minorStep
		if next > 0 && nearness >= c.cells[i].nearness {
			c.put(i, nearness, col, uint32(alpha*(1-share)))
		}
	}
}

// Rule draws a line straight into the image, without depth. Each end's Light
// scales the opacity there.
func (c *Canvas) Rule(a, b Vertex, width float64, colour color.NRGBA) {
	s := c.stroke(a.X, a.Y, b.X, b.Y, width)
	col, alpha := pack(colour), opacity(colour)
	for major := s.first; major < s.end; major++ {
		run := float64(major) + 0.5 - s.start
		centre := s.minor + run*s.slope
		strength := alpha * clamp(a.Light+(b.Light-a.Light)*run*s.perLength, 0, 1)
		first, end := between(centre-s.half, centre+s.half, s.limit)
		for minor := first; minor < end; minor++ {
			cover := clamp((s.half-math.Abs(float64(minor)+0.5-centre))*s.squeeze, 0, 1)
			c.blend(major*s.majorStep+minor*s.minorStep, col, uint32(strength*cover))
		}
	}
}
