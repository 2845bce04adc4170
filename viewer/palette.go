package viewer

import (
	"image/color"

	"solidgait/core/trial"
)

// Palette holds the colours of a theme.
type Palette struct {
	sky, horizon, ground color.NRGBA // the background, from top to bottom
	grid, shadow         color.NRGBA
	Text, Muted, panel   color.NRGBA

	Left, Right, Centre color.NRGBA // markers by side
	Bone                color.NRGBA
	Solid               color.NRGBA // solidified markers and triangles
	Ghost, Truth        color.NRGBA // a second estimator, and the true poses
	Deformed, Fault     color.NRGBA
	repaired, selected  color.NRGBA
	Ligament            color.NRGBA
	Axes                [3]color.NRGBA // X, Y, Z
	distances           [4]color.NRGBA // of a raw marker, from on its solid place to the top of the scale
	eliminated          color.NRGBA    // frames left out of a solid's shape
}

var (
	dark = Palette{
		sky: hex(0x11151c), horizon: hex(0x232b38), ground: hex(0x2b3442),
		grid: Fade(hex(0xaebfd9), 0.24), shadow: Fade(hex(0x05070b), 0.7),
		Text: hex(0xe8ecf2), Muted: hex(0xa3aebe), panel: Fade(hex(0x0d1016), 0.8),
		Left: hex(0xff5a5f), Right: hex(0x4da3ff), Centre: hex(0xc9d1dc),
		Bone: hex(0xddd6c6), Solid: hex(0x35d6b4), Ghost: hex(0xb18cff), Truth: hex(0x8fe06a),
		Deformed: hex(0xffb020), Fault: hex(0xff3fc8), repaired: hex(0x7ee7ff), selected: hex(0xffffff),
		Ligament:  hex(0xff8a50),
		Axes:      [3]color.NRGBA{hex(0xff4d4d), hex(0x4fd65c), hex(0x4d8dff)},
		distances: [4]color.NRGBA{hex(0xb4c0d0), hex(0xffe45c), hex(0xff9524), hex(0xff3b30)}, eliminated: hex(0xb995ff),
	}
	light = Palette{
		sky: hex(0xfafbfd), horizon: hex(0xeef1f6), ground: hex(0xdde3eb),
		grid: Fade(hex(0x44546c), 0.27), shadow: Fade(hex(0x27324a), 0.5),
		Text: hex(0x1b2330), Muted: hex(0x556173), panel: Fade(hex(0xffffff), 0.85),
		Left: hex(0xe03131), Right: hex(0x1c6fe0), Centre: hex(0x727e90),
		Bone: hex(0xe3dac6), Solid: hex(0x00a387), Ghost: hex(0x7c4dea), Truth: hex(0x3f9e22),
		Deformed: hex(0xf59a00), Fault: hex(0xd916a2), repaired: hex(0x0797b8), selected: hex(0x1b2330),
		Ligament:  hex(0xe8590c),
		Axes:      [3]color.NRGBA{hex(0xe02b2b), hex(0x22a532), hex(0x2563eb)},
		distances: [4]color.NRGBA{hex(0xa3afc0), hex(0xf7cf1d), hex(0xf57c00), hex(0xd11a1a)}, eliminated: hex(0x7c4dea),
	}
)

// Dark returns the palette for a dark theme. It is shared: change only a copy.
func Dark() *Palette { return &dark }

// Light returns the palette for a light theme and for paper. It is shared: change only a copy.
func Light() *Palette { return &light }

// Side returns the colour of a side of the body.
func (p *Palette) Side(s trial.Side) color.NRGBA {
	return [...]color.NRGBA{p.Right, p.Centre, p.Left}[s+1]
}

// distance returns the colour of a share of the colour scale.
func (p *Palette) distance(share float64) color.NRGBA {
	if !(share >= 0) {
		return p.Muted
	}
	at := min(share, 1) * float64(len(p.distances)-1)
	i := min(int(at), len(p.distances)-2)
	return blend(p.distances[i], p.distances[i+1], at-float64(i))
}

// Fade returns c with its alpha scaled by an opacity from 0 to 1.
func Fade(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(float64(c.A)*min(max(opacity, 0), 1) + 0.5)
	return c
}

// blend returns a moved towards b by a share from 0 to 1.
func blend(a, b color.NRGBA, share float64) color.NRGBA {
	channel := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*share + 0.5) }
	return color.NRGBA{R: channel(a.R, b.R), G: channel(a.G, b.G), B: channel(a.B, b.B), A: channel(a.A, b.A)}
}

func hex(v uint32) color.NRGBA {
	return color.NRGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: 255}
}
