package movie

import (
	"cmp"
	"image"
	"maps"
	"math"
	"slices"
)

type rgb [3]uint8

// Histogram counts the colours of sample frames.
type Histogram map[rgb]int

// Add counts a picture's pixels.
func (h Histogram) Add(img *image.RGBA) {
	for start := 0; start < len(img.Pix); {
		c, end := rgb(img.Pix[start:]), start+4
		for end < len(img.Pix) && rgb(img.Pix[end:]) == c {
			end += 4
		}
		h[c] += (end - start) / 4
		start = end
	}
}

// Palette is up to 255 colours.
type Palette struct {
	colors []rgb
	recent [1 << 16]struct {
		color rgb
		index uint8 // counted from 1
	}
}

// box is a group of colours that one entry of the palette stands for.
type box struct {
	colors []rgb
	mean   [3]float64
	axis   int     // the channel that varies most
	spread float64 // along it
}

// box weighs a colour by less than its count, so that small markers keep their
// hues beside a large background.
func (h Histogram) box(colors []rgb) box {
	var total float64
	var sum, squares [3]float64
	for _, c := range colors {
		w := math.Pow(float64(h[c]), 0.75)
		total += w
		for i, v := range c {
			sum[i], squares[i] = sum[i]+w*float64(v), squares[i]+w*float64(v)*float64(v)
		}
	}
	b := box{colors: colors}
	for i := range sum {
		b.mean[i] = sum[i] / total
		if spread := squares[i] - sum[i]*b.mean[i]; spread > b.spread && len(colors) > 1 {
			b.axis, b.spread = i, spread
		}
	}
	return b
}

// Palette splits the most varied group of colours at its mean until there are
// enough groups (after Heckbert 1982).
func (h Histogram) Palette() *Palette {
	boxes := []box{h.box(slices.SortedFunc(maps.Keys(h), func(a, b rgb) int { return slices.Compare(a[:], b[:]) }))}
	for len(boxes) < unchanged {
		slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(b.spread, a.spread) })
		var low, high []rgb
		for _, c := range boxes[0].colors {
			if axis := boxes[0].axis; float64(c[axis]) < boxes[0].mean[axis] {
				low = append(low, c)
			} else {
				high = append(high, c)
			}
		}
		if low == nil || high == nil {
			break
		}
		boxes[0] = h.box(low)
		boxes = append(boxes, h.box(high))
	}
	p := &Palette{}
	for _, b := range boxes {
		p.colors = append(p.colors, rgb{uint8(b.mean[0] + 0.5), uint8(b.mean[1] + 0.5), uint8(b.mean[2] + 0.5)})
	}
	return p
}

// index returns the nearest colour. There is no dithering, which would shimmer.
func (p *Palette) index(c rgb) uint8 {
	slot := &p.recent[(uint32(c[0])|uint32(c[1])<<8|uint32(c[2])<<16)*2654435761>>16]
	if slot.index == 0 || slot.color != c {
		least := math.MaxInt
		for i, e := range p.colors {
			r, g, b := int(c[0])-int(e[0]), int(c[1])-int(e[1]), int(c[2])-int(e[2])
			if d := r*r + g*g + b*b; d < least {
				least, slot.color, slot.index = d, c, uint8(i+1)
			}
		}
	}
	return slot.index - 1
}
