// Package canvas holds the surfaces that charts are drawn on with gonum/plot:
// an image with crisp text and a page of a PDF, with the fonts that they share.
package canvas

import (
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	stdfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

var (
	regular = parsed(liberationsansregular.TTF)
	bold    = parsed(liberationsansbold.TTF)
)

func parsed(ttf []byte) func() *opentype.Font {
	return sync.OnceValue(func() *opentype.Font {
		f, err := opentype.Parse(ttf)
		if err != nil {
			panic(err) // the fonts are compiled in
		}
		return f
	})
}

// Face returns Liberation Sans, which covers Latin, Greek and Cyrillic.
func Face(size vg.Length, heavy bool) font.Face {
	face := font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Face: regular()}
	if heavy {
		face.Font.Weight, face.Face = stdfont.WeightBold, bold()
	}
	return face
}

// Printable returns one line of text that every surface can show: accents are
// joined to their letters, control characters become spaces, and a character
// that the font lacks becomes a box.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r) || unicode.IsSpace(r) && r != '\u00a0':
			return ' '
		case r <= unicode.MaxASCII:
			return r
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		if glyph, err := regular().GlyphIndex(nil, r); err != nil || glyph == 0 || r > 0xfffc {
			return '□'
		}
		return r
	}, norm.NFC.String(text))
}

// Shorten returns the printable text, cut with an ellipsis to fit a width.
func Shorten(face font.Face, text string, width vg.Length) string {
	text = Printable(text)
	if face.Width(text) <= width {
		return text
	}
	room := width - face.Width("…")
	for i, r := range text {
		if room -= face.Width(string(r)); room < 0 {
			if i == 0 {
				return ""
			}
			return strings.TrimRight(text[:i], " ") + "…"
		}
	}
	return text
}

// Wrap breaks text into printable lines no wider than width: at line ends and
// spaces, or inside a word that is too long by itself.
func Wrap(face font.Face, text string, width vg.Length) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line, used, space := Printable(strings.TrimSpace(paragraph)), vg.Length(0), 0
		start := 0
		for i, r := range line {
			w := face.Width(string(r))
			if r == ' ' {
				space = i + 1
			} else if used+w > width && i > start {
				if space <= start {
					space = i
				}
				lines = append(lines, strings.TrimRight(line[start:space], " "))
				start, used = space, face.Width(line[space:i])
			}
			used += w
		}
		lines = append(lines, line[start:])
	}
	return lines
}
