package report

import (
	"image/color"

	"gonum.org/v1/plot/vg"

	"solidgait/core/trial"
)

// Style chooses the colours of a chart. The zero value is light, on white.
type Style struct {
	Dark       bool
	Background color.Color // behind the whole chart; nil for the style's own
}

// Ink is a colour by its role; the style gives it a light and a dark shade.
type Ink uint8

// The inks with a meaning. Palette gives the others.
const (
	InkText Ink = iota
	InkMuted
	InkLeft
	InkRight
	InkNormal
	InkRepaired
	inkPalette
)

var inks = [...][2]uint32{ // on light, on dark
	{0x1f2733, 0xe3e8ef}, {0x66707f, 0x98a2b3}, {0xd42f2f, 0xff6b66}, {0x1d63d1, 0x62a8ff}, {0x717c8b, 0x9aa5b5},
	{0x0b9a6d, 0x35d0a0},

	{0x0072b2, 0x56b4e9}, {0xe07b00, 0xffa63d}, {0x009467, 0x3fcf9f}, {0xc2418c, 0xf288c0}, {0x6f4bd0, 0xac92ff},
	{0x9a8400, 0xe8d44d}, {0x00a0b4, 0x4fe0e6}, {0xc63d1f, 0xff7d5e}, {0x5b8f14, 0xa3d955}, {0x8a5a3c, 0xcfa07e},
	{0x253a8e, 0x7d8cf0}, {0x9c1fb0, 0xdb7bf0}, {0x56687a, 0xb4c4d4}, {0x8f1437, 0xe85a7d}, {0x3d2b0a, 0xfff0c8},
	{0x14532d, 0xb5f5c4},
}

// Palette returns the i-th of 16 inks that tell estimators or trials apart,
// and starts again after the last.
func Palette(i int) Ink { return inkPalette + Ink(max(i, 0)%(len(inks)-int(inkPalette))) }

// SideLook returns a side's ink and dash: red and solid on the left, blue and
// dashed on the right.
func SideLook(side trial.Side) (Ink, Dash) {
	switch side {
	case trial.Left:
		return InkLeft, Solid
	case trial.Right:
		return InkRight, Dashed
	}
	return InkText, Solid
}

// Color returns an ink's colour.
func (s Style) Color(ink Ink) color.NRGBA {
	shades := inks[int(ink)%len(inks)]
	return s.pick(shades[0], shades[1])
}

// shade returns the translucent colour of a shaded stretch.
func (s Style) shade(level Level) color.NRGBA {
	switch level {
	case Deformed:
		return faded(s.pick(0xf5a800, 0xffc233), 0.13)
	case Recurring:
		return faded(s.pick(0xf5a800, 0xffc233), 0.45)
	case Fault:
		return faded(s.pick(0xd6249a, 0xff4fb8), 0.26)
	case Gap:
		return faded(s.Color(InkMuted), 0.2)
	case Excluded:
		return faded(s.Color(InkMuted), 0.34)
	}
	return s.Color(InkRepaired)
}

func (s Style) pick(light, dark uint32) color.NRGBA {
	if s.Dark {
		light = dark
	}
	return color.NRGBA{uint8(light >> 16), uint8(light >> 8), uint8(light), 0xff}
}

func (s Style) background() color.Color {
	if s.Background != nil {
		return s.Background
	}
	return s.pick(0xffffff, 0x1b1f27)
}

func (s Style) panel() color.NRGBA { return s.pick(0xffffff, 0x14171d) }
func (s Style) grid() color.NRGBA  { return s.pick(0xebeef2, 0x242a34) }
func (s Style) frame() color.NRGBA { return s.pick(0xc3cad4, 0x3d4654) }
func (s Style) zero() color.NRGBA  { return s.pick(0xa3acb9, 0x566172) }

func faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(float64(c.A)*opacity + 0.5)
	return c
}

// pattern returns the dash lengths for a line of some width.
func (d Dash) pattern(width vg.Length) []vg.Length {
	u := max(width, 1.2)
	switch d {
	case Dashed:
		return []vg.Length{3.6 * u, 1.8 * u}
	case Dotted:
		return []vg.Length{1.1 * u, 1.4 * u}
	case DashDot:
		return []vg.Length{5.5 * u, 1.5 * u, 1.1 * u, 1.5 * u}
	}
	return nil
}
