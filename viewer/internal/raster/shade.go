package raster

import "image/color"

// Light returns how bright a surface is whose unit normal has x to the right,
// y down and z towards the eye: 0 is black, 1 its own colour and 2 white. A key
// light stands above the viewer's left shoulder.
func Light(x, y, z float64) float64 {
	key := clamp((-0.42*x-0.62*y+0.66*z+0.25)*0.8, 0, 1)
	gloss := clamp(-0.23*x-0.34*y+0.912*z, 0, 1)
	gloss *= gloss
	gloss *= gloss
	gloss *= gloss
	gloss *= gloss
	return 0.36 + 0.5*key + 0.2*z + 0.36*gloss*gloss
}

// lit returns a colour at a brightness on Light's scale.
func lit(col rgb, light float64) rgb {
	k := int32(light * 256)
	if k > 256 {
		return mix(col, 0xffffff, uint32(min(k-256, 256)))
	}
	n := rgb(max(k, 0))
	return (col&0xff00ff)*n>>8&0xff00ff | (col&0xff00)*n>>8&0xff00
}

// Lit returns a colour at a brightness on Light's scale.
func Lit(c color.NRGBA, light float64) color.NRGBA {
	v := lit(pack(c), light)
	return color.NRGBA{R: uint8(v), G: uint8(v >> 8), B: uint8(v >> 16), A: c.A}
}
