package canvas

import (
	"cmp"
	"io"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"

	"solidgait/internal/list"
)

// installed lists the computer's fonts. They are sought only once a letter is needed.
var installed = sync.OnceValue(func() []fontscan.Footprint {
	fonts, _ := fontscan.SystemFonts(log.New(io.Discard, "", 0), indexFolder()) // without any, letters are reported missing
	// The last resort of macOS has every character, as a box.
	return slices.DeleteFunc(fonts, func(f fontscan.Footprint) bool { return strings.Contains(f.Family, "lastresort") })
})

// indexFolder returns where the index of the fonts is kept. The search fails
// if it cannot be written.
func indexFolder() string {
	cache, err := os.UserCacheDir()
	folder := filepath.Join(cache, "solidgait")
	if err != nil || os.MkdirAll(folder, 0o750) != nil {
		return os.TempDir()
	}
	return folder
}

// family finds a font for each letter, in one weight.
type family struct {
	weight   font.Weight
	own      *font.Face // Liberation Sans
	byLetter map[rune]*font.Face
	byPlace  map[fontscan.Location]*font.Face
}

// ResolveFace implements shaping.Fontmap. For a letter that no font has it
// returns our own.
func (f *family) ResolveFace(r rune) *font.Face {
	if _, has := f.own.NominalGlyph(r); has || invisible(r) {
		return f.own
	}
	if f.byLetter[r] == nil {
		f.byLetter[r] = cmp.Or(f.search(r), f.own)
	}
	return f.byLetter[r]
}

// search returns the installed font with an outline of a letter that is most like our own, or nil.
func (f *family) search(r rune) *font.Face {
	fonts := list.Keep(installed(), func(p fontscan.Footprint) bool { return p.Runes.Contains(r) })
	slices.SortFunc(fonts, func(a, b fontscan.Footprint) int {
		return cmp.Or(cmp.Compare(f.unlikeness(a), f.unlikeness(b)), cmp.Compare(a.Family, b.Family), cmp.Compare(a.Location.File, b.Location.File))
	})
	for _, p := range fonts {
		face := f.open(p.Location)
		if face == nil {
			continue
		}
		glyph, has := face.NominalGlyph(r)
		if _, outlined := face.GlyphData(glyph).(font.GlyphOutline); has && outlined {
			return face
		}
	}
	return nil
}

// unlikeness ranks fonts: upright before slanted, then those named as being
// without serifs, then by weight.
func (f *family) unlikeness(p fontscan.Footprint) float64 {
	const slanted, serifs = 4000, 2000 // more than any two weights differ
	score := math.Abs(float64(p.Aspect.Weight - f.weight))
	if p.Aspect.Style == font.StyleItalic {
		score += slanted
	}
	if !slices.ContainsFunc([]string{"sans", "gothic", "hei", "arial", "segoe"}, func(word string) bool { return strings.Contains(p.Family, word) }) {
		score += serifs
	}
	return score
}

// open reads a font or one of a collection; nil if it cannot be read.
func (f *family) open(at fontscan.Location) *font.Face {
	face, tried := f.byPlace[at]
	if tried {
		return face
	}
	f.byPlace[at] = nil
	file, err := os.Open(at.File)
	if err != nil {
		return nil
	}
	defer file.Close()
	loaders, err := opentype.NewLoaders(file)
	if err != nil || int(at.Index) >= len(loaders) {
		return nil
	}
	parsed, err := font.NewFont(loaders[at.Index])
	if err != nil {
		return nil
	}
	f.byPlace[at] = font.NewFace(parsed)
	return f.byPlace[at]
}
