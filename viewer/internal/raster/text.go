package raster

import (
	"image"
	"image/color"
	"image/draw"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

var typeface = sync.OnceValue(func() *opentype.Font {
	f, err := opentype.Parse(gomedium.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	return f
})

// Font draws Latin, Greek and Cyrillic text at one size, and keeps the glyphs
// that it has drawn. Other scripts appear as boxes.
type Font struct {
	size   float64
	face   font.Face
	glyphs map[rune]glyph
}

type glyph struct {
	mask    *image.Alpha // its bounds are relative to the pen
	advance int
}

// SetSize sets the height of an em in pixels. It must precede drawing.
func (f *Font) SetSize(size float64) {
	if size == f.size {
		return
	}
	face, err := opentype.NewFace(typeface(), &opentype.FaceOptions{Size: size, DPI: 72, Hinting: font.HintingFull})
	if err != nil {
		panic(err) // the options are ours
	}
	*f = Font{size, face, map[rune]glyph{}}
}

func (f *Font) glyph(r rune) glyph {
	g, ok := f.glyphs[r]
	if ok {
		return g
	}
	shown := r
	if unicode.IsControl(r) {
		shown = ' '
	}
	bounds, mask, origin, advance, _ := f.face.Glyph(fixed.Point26_6{}, shown)
	g = glyph{image.NewAlpha(bounds), advance.Round()}
	if mask != nil {
		draw.Draw(g.mask, bounds, mask, origin, draw.Src)
	}
	f.glyphs[r] = g
	return g
}

// Width returns the length of a line of text in pixels.
func (f *Font) Width(text []byte) (width int) {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		text = text[size:]
		width += f.glyph(r).advance
	}
	return width
}

// Text blends a line into the image, without depth. It starts at x, and its
// capitals are centred on y.
func (c *Canvas) Text(f *Font, x, y int, text []byte, colour color.NRGBA) {
	pen := image.Pt(x, y+int(0.37*f.size+0.5))
	col, alpha := pack(colour), uint32(opacity(colour))
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		text = text[size:]
		g := f.glyph(r)
		box := g.mask.Rect.Add(pen).Intersect(c.Bounds())
		for y := box.Min.Y; y < box.Max.Y; y++ {
			row := g.mask.Pix[g.mask.PixOffset(box.Min.X-pen.X, y-pen.Y):]
			for x, cover := range row[:box.Dx()] {
				if cover != 0 {
					c.blend(y*c.w+box.Min.X+x, col, alpha*uint32(cover)/255)
				}
			}
		}
		pen.X += g.advance
	}
}
