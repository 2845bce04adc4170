package widgets

import (
	"slices"
	"sort"

	"fyne.io/fyne/v2"

	"solidgait/ui/internal/appearance"
)

// Style is the look of some words. The zero value is plain text on the left.
type Style struct {
	Ink         appearance.Ink
	Bold, Small bool
	Align       fyne.TextAlign
	// KeepEnd cuts the middle out of words that are too long, since names of
	// files and folders differ at their ends.
	KeepEnd bool
}

// Caption is the style of labels and asides, and Heading that of a section's title.
var (
	Caption = Style{Ink: appearance.Muted, Small: true}
	Heading = Style{Ink: appearance.Muted, Small: true, Bold: true}
)

func (s Style) size() float32 {
	if s.Small {
		return appearance.SmallSize
	}
	return appearance.TextSize
}

// Width returns the width of some words.
func (s Style) Width(words string) float32 {
	if words == "" {
		return 0
	}
	return Floor(fyne.MeasureText(words, s.size(), fyne.TextStyle{Bold: s.Bold}).Width) + 1
}

// fitting returns how many of the runes fit in a width.
func (s Style) fitting(runes []rune, width float32) int {
	const longest = 400 // no line holds more, and measuring is slow
	return sort.Search(min(len(runes), longest), func(n int) bool { return s.Width(string(runes[:n+1])) > width })
}

// fit cuts words short with an ellipsis if they are wider than a width.
func (s Style) fit(words string, width float32) string {
	if words == "" || s.Width(words) <= width+0.01 { // zooming there and back rounds
		return words
	}
	runes, end := []rune(words), "…"
	if s.KeepEnd {
		backwards := slices.Clone(runes)
		slices.Reverse(backwards)
		end += string(runes[len(runes)-s.fitting(backwards, width/2):])
	}
	return string(runes[:s.fitting(runes, width-s.Width(end))]) + end
}

// Text draws one line in the middle of the box's height, cut short with an
// ellipsis if need be, and returns its width.
func (p *Pen) Text(b Box, words string, style Style) float32 {
	if words == "" || b.W <= 0 {
		return 0
	}
	words = style.fit(words, b.W)
	width := style.Width(words)
	switch style.Align {
	case fyne.TextAlignCenter:
		b.X += Floor((b.W - width) / 2)
	case fyne.TextAlignTrailing:
		b.X += b.W - width
	}
	t := p.texts.next()
	t.Text, t.Color, t.TextSize, t.TextStyle.Bold = words, style.Ink.On(p.Dark), style.size()*p.zoom, style.Bold
	height := t.MinSize().Height / p.zoom
	p.Put(t, Box{b.X, b.Y + Floor((b.H-height)/2+0.5), width, height})
	return width
}
