// Package raster shades depth-tested, anti-aliased primitives that are already
// projected to pixels.
//
// Opaque pixels go straight into the image. Translucent ones, and the partly
// covered pixels along every edge, wait in a sorted list per pixel until
// Resolve blends them from far to near (Carpenter's A-buffer, 1984). The
// picture therefore does not depend on the order of drawing up to then.
//
// The centre of pixel (0, 0) is at (0.5, 0.5). Depth is held as nearness, the
// reciprocal of the distance along the line of sight.
package raster

import (
	"encoding/binary"
	"image"
	"image/color"
)

// maxFragments bounds the memory of the lists (16 bytes each). Past it, pixels
// are blended in the order of drawing.
const maxFragments = 1 << 19

// Canvas is a band of an opaque image, with a depth buffer. The zero value is ready for
// Begin, and its buffers are reused from picture to picture.
type Canvas struct {
	pix       []byte
	w, h      int
	cells     []cell   // per pixel
	dirty     [][2]int // per row, the range of cells that may not be zero
	fragments []fragment
	touched   []int32 // pixels with fragments
	resolved  bool
	ramp      [256]rgb // the last triangle's colour at each light from 0 to 2
}

type cell struct {
	nearness float32
	head     int32 // the farthest fragment; 0 for none
}

type fragment struct {
	nearness float32
	color    rgb
	alpha    uint32 // of 256
	next     int32
}

// rgb holds red in its lowest byte, as image.RGBA does in memory.
type rgb uint32

func pack(c color.NRGBA) rgb { return rgb(c.R) | rgb(c.G)<<8 | rgb(c.B)<<16 }

// opacity returns the alpha of c out of 256.
func opacity(c color.NRGBA) float64 { return float64(c.A) * 256 / 255 }

// mix returns a moved towards b by k/256.
func mix(a, b rgb, k uint32) rgb {
	m, n := rgb(256-k), rgb(k)
	return ((a&0xff00ff)*m+(b&0xff00ff)*n+0x800080)>>8&0xff00ff | ((a&0xff00)*m+(b&0xff00)*n+0x8000)>>8&0xff00
}

// Begin takes the rows of img from top to just before bottom, which become the
// canvas's rows from 0. img must start at (0, 0) and have no padding.
func (c *Canvas) Begin(img *image.RGBA, top, bottom int) {
	w, h := img.Rect.Dx(), bottom-top
	for y, span := range c.dirty {
		if span[0] < span[1] {
			clear(c.cells[y*c.w+span[0] : y*c.w+span[1]])
		}
	}
	c.dirty = c.dirty[:0]
	for range h {
		c.dirty = append(c.dirty, [2]int{w, 0})
	}
	c.pix, c.w, c.h = img.Pix[top*img.Stride:bottom*img.Stride], w, h
	c.fragments, c.resolved = append(c.fragments[:0], fragment{}), false
}

// Bounds returns the canvas's pixels.
func (c *Canvas) Bounds() image.Rectangle { return image.Rect(0, 0, c.w, c.h) }

// FillRow paints a whole row.
func (c *Canvas) FillRow(y int, col color.NRGBA) { c.FillSpan(y, 0, c.w, col) }

// FillSpan paints a row from first to just before end, which must lie in the canvas.
func (c *Canvas) FillSpan(y, first, end int, col color.NRGBA) {
	if first >= end {
		return
	}
	row := c.pix[4*(y*c.w+first) : 4*(y*c.w+end)]
	c.set(y*c.w+first, pack(col))
	for n := 4; n < len(row); n *= 2 {
		copy(row[n:], row[:n])
	}
}

// Resolve blends the waiting pixels into the image. Later ones are blended as
// they come.
func (c *Canvas) Resolve() {
	for _, i := range c.touched {
		for k := c.cells[i].head; k != 0; k = c.fragments[k].next {
			if f := &c.fragments[k]; f.nearness >= c.cells[i].nearness {
				c.blend(int(i), f.color, f.alpha)
			}
		}
		c.cells[i].head = 0
	}
	c.touched, c.fragments, c.resolved = c.touched[:0], c.fragments[:1], true
}

func (c *Canvas) set(i int, col rgb) {
	binary.LittleEndian.PutUint32(c.pix[4*i:4*i+4], uint32(col)|0xff000000)
}

func (c *Canvas) blend(i int, col rgb, alpha uint32) {
	p := c.pix[4*i : 4*i+4]
	binary.LittleEndian.PutUint32(p, uint32(mix(rgb(binary.LittleEndian.Uint32(p)), col, alpha))|0xff000000)
}

// put draws a pixel that has passed the depth test.
func (c *Canvas) put(i int, nearness float32, col rgb, alpha uint32) {
	if alpha >= 255 {
		c.cells[i].nearness = nearness
		c.set(i, col)
		return
	}
	if alpha < 3 {
		return
	}
	if c.resolved || len(c.fragments) >= maxFragments {
		c.blend(i, col, alpha)
		return
	}
	k := int32(len(c.fragments))
	c.fragments = append(c.fragments, fragment{nearness, col, alpha, 0})
	link := &c.cells[i].head
	if *link == 0 {
		c.touched = append(c.touched, int32(i))
	}
	for *link != 0 && c.fragments[*link].nearness <= nearness {
		link = &c.fragments[*link].next
	}
	c.fragments[k].next, *link = *link, k
}

// plot draws a pixel if nothing opaque hides it, or faintly if it shows through.
func (c *Canvas) plot(i int, nearness float32, col rgb, alpha uint32, through bool) {
	if nearness >= c.cells[i].nearness {
		c.put(i, nearness, col, alpha)
	} else if through {
		c.put(i, c.cells[i].nearness, col, alpha*5/8)
	}
}

// between returns the pixels of 0..n whose centres lie from lo to hi, as a
// half-open range. It is empty for NaN.
func between(lo, hi float64, n int) (first, end int) {
	if !(lo <= hi && hi > 0 && lo < float64(n)) {
		return 0, 0
	}
	end = n
	if lo > 0 {
		first = int(lo + 0.5)
	}
	if hi < float64(n) {
		end = int(hi + 0.5)
	}
	return first, end
}

// claim returns the pixels inside the bounds, and notes that their depth may change.
func (c *Canvas) claim(left, top, right, bottom float64) (r image.Rectangle) {
	r.Min.X, r.Max.X = between(left, right, c.w)
	r.Min.Y, r.Max.Y = between(top, bottom, c.h)
	if r.Empty() {
		return image.Rectangle{}
	}
	if n := c.w * c.h; len(c.cells) < n { // a canvas without depth never needs them
		c.cells = make([]cell, n+n/8)
	}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		span := &c.dirty[y]
		span[0], span[1] = min(span[0], r.Min.X), max(span[1], r.Max.X)
	}
	return r
}

// clamp is several times faster than min and max, which must order NaNs and signed zeros.
func clamp(v, lo, hi float64) float64 {
	if v > hi {
		return hi
	}
	if v > lo {
		return v
	}
	return lo
}
