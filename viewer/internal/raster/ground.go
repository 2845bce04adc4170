package raster

import (
	"encoding/binary"
	"image/color"
	"math"
)

// Row lays a row of pixels on a plane: its left edge lies at (U, V), and each
// pixel moves on by (DU, DV).
type Row struct{ U, V, DU, DV float64 }

// GridLine is the line A·x + B·y + C = 0 in pixels, with A² + B² = 1.
type GridLine struct{ A, B, C, Strength float64 }

// GridRow blends the lines' pixels in one row into the image. They fade to
// nothing at the plane's unit circle.
func (c *Canvas) GridRow(y int, row Row, lines []GridLine, width float64, colour color.NRGBA) {
	// Along the row, 1 − r² = peak − pace·(x − middle)².
	pace := row.DU*row.DU + row.DV*row.DV
	middle := -(row.U*row.DU + row.V*row.DV) / pace
	peak := 1 - row.U*row.U - row.V*row.V + pace*middle*middle
	chord := math.Sqrt(peak / pace)
	left, right := between(middle-chord, middle+chord, c.w)
	if left >= right {
		return
	}
	col, alpha, half := pack(colour), opacity(colour), (width+1)/2
	for i := range lines {
		l := &lines[i]
		offset := l.B*(float64(y)+0.5) + l.C
		lo, hi := crossing(offset, l.A, -half, half)
		first, end := between(lo, hi, right)
		for x := max(first, left); x < end; x++ {
			centre := float64(x) + 0.5
			fade := peak - pace*(centre-middle)*(centre-middle)
			cover := clamp(half-math.Abs(l.A*centre+offset), 0, 1)
			c.blend(y*c.w+x, col, uint32(alpha*l.Strength*fade*fade*cover))
		}
	}
}

// Shadow is a soft patch around a stretch of a plane's U axis, from 0 to Length.
type Shadow struct {
	Length   float64
	Radius   [2]float64 // where it has faded to nothing, at each end
	Strength [2]float64 // opacity on the axis at each end, up to 1
	Color    color.NRGBA
}

// ShadowRow blends one row of a shadow into the image.
func (c *Canvas) ShadowRow(y int, row Row, b *Shadow) {
	reach := 0.92 * max(b.Radius[0], b.Radius[1]) // farther out it is too faint to show
	left, right := crossing(row.U, row.DU, -reach, b.Length+reach)
	lo, hi := crossing(row.V, row.DV, -reach, reach)
	first, end := between(max(left, lo), min(right, hi), c.w)
	alpha, perLength := opacity(b.Color), 1/(b.Length+1e-9)
	// The patch is smooth, so it is measured every four pixels and blended two to a word.
	const lanes, rounding = 0x00ff00ff00ff00ff, 0x0080008000800080
	col := uint64(pack(b.Color)|0xff000000) * (1<<32 + 1)
	var before uint64
	for x := first&^3 - 4; x < end && x+4 <= c.w; x += 4 {
		u, v := row.U+float64(x+4)*row.DU, row.V+float64(x+4)*row.DV
		t := clamp(u*perLength, 0, 1)
		u -= t * b.Length
		r := b.Radius[0] + t*(b.Radius[1]-b.Radius[0])
		k := clamp(1-(u*u+v*v)/(r*r), 0, 1)
		after := uint64(int32(alpha * k * k * k * (b.Strength[0] + t*(b.Strength[1]-b.Strength[0]))))
		if x >= 0 && before+after > 0 {
			for i, a := range [2]uint64{(3*before + after + 2) / 4, (before + 3*after + 2) / 4} {
				pair := c.pix[4*(y*c.w+x+2*i):][:8]
				p := binary.LittleEndian.Uint64(pair)
				even, odd := p&lanes*(256-a)+col&lanes*a+rounding, p>>8&lanes*(256-a)+col>>8&lanes*a+rounding
				binary.LittleEndian.PutUint64(pair, even>>8&lanes|odd&^lanes)
			}
		}
		before = after
	}
}

// crossing returns the range of x over which start + x·step lies from lo to hi.
func crossing(start, step, lo, hi float64) (from, to float64) {
	per := 1 / step
	if per < 0 {
		lo, hi = hi, lo
	}
	return (lo - start) * per, (hi - start) * per
}
