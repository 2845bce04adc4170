package canvas

import (
	"bytes"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// run is a stretch of a line in one font and one direction.
//
// Other scripts are drawn as outlines, since the PDF library embeds neither
// collections nor PostScript fonts, and neither joins nor reorders letters.
type run struct {
	text     string
	width    vg.Length
	outlined bool
	outline  vg.Path // from the run's start on the baseline
	missing  []rune  // drawn as boxes
	backward bool    // read from right to left
}

const (
	leftToRightMark = '\u200e'
	shapingSize     = 1000 // large, as the shaper rounds sizes to whole units
)

// typesetter is shared, and none of its parts may be used by two goroutines.
var typesetter struct {
	sync.Mutex
	segmenter shaping.Segmenter
	shaper    shaping.HarfbuzzShaper
}

var regularFamily, boldFamily = newFamily(liberationsansregular.TTF, font.WeightNormal), newFamily(liberationsansbold.TTF, font.WeightBold)

func newFamily(ttf []byte, weight font.Weight) func() *family {
	return sync.OnceValue(func() *family {
		own, err := font.ParseTTF(bytes.NewReader(ttf))
		if err != nil {
			panic(err) // the fonts are compiled in
		}
		return &family{weight, own, map[rune]*font.Face{}, map[fontscan.Location]*font.Face{}}
	})
}

func invisible(r rune) bool { return unicode.In(r, unicode.Cf, unicode.Variation_Selector) }

// needsShaping reports whether Liberation Sans cannot set a letter by itself.
func needsShaping(r rune) bool {
	if r <= unicode.MaxASCII {
		return false
	}
	glyph, err := regular().GlyphIndex(nil, r)
	return err != nil || glyph == 0 || invisible(r) || unicode.Is(unicode.Hebrew, r)
}

// runs splits a printable line into runs, from left to right.
func (f Font) runs(text string) []run {
	if !strings.ContainsFunc(text, needsShaping) {
		return []run{{text: text, width: f.Face.Width(text)}}
	}
	typesetter.Lock()
	defer typesetter.Unlock()
	fonts := regularFamily
	if f.heavy() {
		fonts = boldFamily
	}
	letters := append([]rune{leftToRightMark}, []rune(text)...) // the line is an English one, whatever name opens it
	line := shaping.Input{Text: letters, RunEnd: len(letters), Direction: di.DirectionLTR, Size: fixed.I(shapingSize)}
	var runs []run
	for _, part := range typesetter.segmenter.Split(line, fonts()) {
		part.RunStart = max(part.RunStart, 1)
		words := string(letters[part.RunStart:part.RunEnd])
		if part.Direction == di.DirectionLTR && !strings.ContainsFunc(words, needsShaping) {
			runs = append(runs, run{text: words, width: f.Face.Width(words)})
		} else {
			runs = append(runs, f.shape(part))
		}
	}
	return inReadingOrder(runs)
}

// inReadingOrder reverses each stretch that is read from right to left, with the numbers inside it.
func inReadingOrder(runs []run) []run {
	for first := 0; first < len(runs); first++ {
		if !runs[first].backward {
			continue
		}
		last := first
		for i := first; i < len(runs) && (runs[i].backward || !strings.ContainsFunc(runs[i].text, unicode.IsLetter)); i++ {
			if runs[i].backward {
				last = i
			}
		}
		slices.Reverse(runs[first : last+1])
		first = last
	}
	return runs
}

func (f Font) shape(part shaping.Input) run {
	r := run{text: string(part.Text[part.RunStart:part.RunEnd]), outlined: true, backward: part.Direction == di.DirectionRTL}
	length := func(v fixed.Int26_6) vg.Length { return vg.Length(v) / vg.Length(part.Size) * f.Font.Size }
	for _, g := range typesetter.shaper.Shape(part).Glyphs {
		face, glyph, advance := part.Face, g.GlyphID, length(g.XAdvance)
		if glyph == 0 {
			face, advance = regularFamily().own, f.Face.Width(string(box))
			glyph, _ = face.NominalGlyph(box)
			r.missing = append(r.missing, part.Text[g.ClusterIndex])
		}
		outline, _ := face.GlyphData(glyph).(font.GlyphOutline)
		origin := vg.Point{X: r.width + length(g.XOffset), Y: length(g.YOffset)}
		r.outline = append(r.outline, trace(outline, origin, f.Font.Size/vg.Length(face.Upem()))...)
		r.width += advance
	}
	return r
}

// trace returns a glyph's outline as a path; scale is the length of a font unit.
func trace(outline font.GlyphOutline, origin vg.Point, scale vg.Length) (path vg.Path) {
	for _, s := range outline.Segments {
		at := func(i int) vg.Point {
			return origin.Add(vg.Point{X: vg.Length(s.Args[i].X), Y: vg.Length(s.Args[i].Y)}.Scale(scale))
		}
		switch s.Op {
		case opentype.SegmentOpMoveTo:
			path.Move(at(0))
		case opentype.SegmentOpLineTo:
			path.Line(at(0))
		case opentype.SegmentOpQuadTo:
			path.QuadTo(at(0), at(1))
		case opentype.SegmentOpCubeTo:
			path.CubeTo(at(0), at(1), at(2))
		}
	}
	return path
}

// fill draws an outlined run from a point on the baseline, turned by
// an angle in radians, in the canvas's colour.
func (r run) fill(c vg.Canvas, at vg.Point, turn float64) {
	if len(r.outline) > 0 {
		c.Push()
		defer c.Pop()
		c.Translate(at)
		c.Rotate(turn)
		c.Fill(r.outline)
	}
}

// Missing returns the letters of a text for which this computer has no font, each once.
func Missing(text string) (letters []rune) {
	for _, r := range Face(1, false).runs(Printable(text)) {
		letters = append(letters, r.missing...)
	}
	slices.Sort(letters)
	return slices.Compact(letters)
}
