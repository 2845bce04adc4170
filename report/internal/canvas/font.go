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

// Font is Liberation Sans, which covers Latin, Greek and Cyrillic, with the
// computer's own fonts behind it for other scripts.
type Font struct{ font.Face }

// Face returns the font in a size.
func Face(size vg.Length, heavy bool) Font {
	face := font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Face: regular()}
	if heavy {
		face.Font.Weight, face.Face = stdfont.WeightBold, bold()
	}
	return Font{face}
}

func (f Font) heavy() bool { return f.Font.Weight == stdfont.WeightBold }

// Width returns the width of a printable line.
func (f Font) Width(text string) (width vg.Length) {
	for _, r := range f.runs(text) {
		width += r.width
	}
	return width
}

// box stands for a character that cannot be shown.
const box = '□'

// Printable returns one line of text that every surface can take: accents are
// joined to their letters, control characters become spaces, and what is no
// character becomes a box.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r) || unicode.IsSpace(r) && r != '\u00a0':
			return ' '
		case unicode.Is(unicode.Cf, r) && !unicode.Is(unicode.Join_Control, r):
			return -1
		case r == unicode.ReplacementChar || unicode.Is(unicode.Noncharacter_Code_Point, r):
			return box
		}
		return r
	}, norm.NFC.String(text))
}

// Shorten returns the printable text, cut with an ellipsis to fit a width.
func Shorten(face Font, text string, width vg.Length) string {
	text = Printable(text)
	if face.Width(text) <= width {
		return text
	}
	room := width - face.Width("…")
	for i, r := range text {
		room -= face.Width(string(r))
		if room < 0 {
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
func Wrap(face Font, text string, width vg.Length) []string {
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
