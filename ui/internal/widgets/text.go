package widgets

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"solidgait/ui/internal/appearance"
)

const lineHeight = 18

// Label is one line of words, cut short where there is no room.
type Label struct {
	Sketch
	Text  string
	Style Style
}

// NewLabel returns a label.
func NewLabel(text string, style Style) *Label {
	l := &Label{Text: text, Style: style}
	l.Init(l, func(p *Pen) { p.Text(p.All(), l.Text, l.Style) })
	return l
}

// Set changes the words and their ink.
func (l *Label) Set(text string, ink appearance.Ink) {
	if text != l.Text || ink != l.Style.Ink {
		l.Text, l.Style.Ink = text, ink
		l.Refresh()
	}
}

// MinSize implements fyne.Widget.
func (l *Label) MinSize() fyne.Size {
	if l.Least.Width > 0 {
		return l.Sketch.MinSize()
	}
	return l.zoomed(l.Style.Width(l.Text), max(lineHeight, l.Least.Height))
}

// Paragraph is words that wrap. It hides itself while it has none.
type Paragraph struct {
	Sketch
	Style Style
	// Noted sets the words on the ground of a note.
	Noted bool
	// Alarming makes that the ground of a warning, and puts its sign before the words.
	Alarming bool
	// MaxLines, unless zero, cuts the words short; a click then calls OnMore.
	MaxLines int
	OnMore   func()
	// More, unless empty, is the words that invite that click.
	More string

	text  string
	lines []string
	width float32 // that lines were wrapped to
}

// NewParagraph returns a paragraph.
func NewParagraph(text string, style Style) *Paragraph {
	t := &Paragraph{Style: style, text: text}
	t.Hidden = text == ""
	t.Init(t, t.paint)
	return t
}

// Note returns a paragraph for what the reader must not miss.
func Note() *Paragraph {
	t := NewParagraph("", Style{Ink: appearance.Warning, Small: true})
	t.Noted = true
	return t
}

// Text returns the words.
func (t *Paragraph) Text() string { return t.text }

// Set changes the words, each string to a line of its own. Arrange the parent afterwards.
func (t *Paragraph) Set(lines ...string) {
	if text := strings.Join(slices.DeleteFunc(slices.Clone(lines), func(s string) bool { return s == "" }), "\n"); text != t.text {
		t.text, t.lines = text, nil
		SetShown(t, text != "")
		t.Refresh()
	}
}

func (t *Paragraph) inner(all Box) Box {
	const sign = IconSize + 5
	if t.Alarming {
		all.X, all.W = all.X+sign, all.W-sign
	}
	if t.Noted {
		return all.Inset(9, 3)
	}
	return all
}

func (t *Paragraph) leading() float32 {
	if t.Style.Small {
		return lineHeight - 2
	}
	return lineHeight
}

func (t *Paragraph) wrapped(width float32) []string {
	if width = t.inner(Box{W: width}).W; width < 40 { // not yet laid out
		return []string{""}
	}
	if t.lines == nil || width != t.width {
		t.lines, t.width = Wrap(t.text, t.Style, width), width
	}
	return t.lines
}

func (t *Paragraph) shown(width float32) (lines []string, cut bool) {
	lines = t.wrapped(width)
	if t.MaxLines > 0 && len(lines) > t.MaxLines {
		return lines[:t.MaxLines], true
	}
	return lines, false
}

// Wrap breaks text into lines within a width, at spaces where it can.
func Wrap(text string, style Style, width float32) (lines []string) {
	for part := range strings.SplitSeq(text, "\n") {
		for runes := []rune(part); ; {
			n := len(runes)
			if style.Width(string(runes)) > width {
				n = max(style.fitting(runes, width), 1)
				for space := min(n, len(runes)-1); space > 0; space-- {
					if runes[space] == ' ' {
						n = space
						break
					}
				}
			}
			lines = append(lines, string(runes[:n]))
			runes = []rune(strings.TrimLeft(string(runes[n:]), " "))
			if len(runes) == 0 {
				break
			}
		}
	}
	return lines
}

func (t *Paragraph) heightFor(width float32) float32 {
	lines, _ := t.shown(width)
	return float32(len(lines))*t.leading() + 2*t.inner(Box{}).Y
}

// MinSize implements fyne.Widget. The height is that for the present width.
func (t *Paragraph) MinSize() fyne.Size { return fyne.NewSize(0, t.heightFor(t.Size().Width)) }

func (t *Paragraph) paint(p *Pen) {
	if t.Alarming {
		p.Fill(p.All(), appearance.Alarmed)
		p.Fill(Box{0, 0, 3, p.H}, appearance.Alarm)
		p.Icon(Box{X: 9, H: p.H}, theme.WarningIcon())
	} else if t.Noted {
		p.Fill(p.All(), appearance.Caution)
		p.Fill(Box{0, 0, 3, p.H}, appearance.Deformed)
	}
	lines, cut := t.shown(p.W)
	line := t.inner(p.All())
	line.Y += Floor(max(line.H-float32(len(lines))*t.leading(), 0) / 2)
	line.H = t.leading()
	for i, words := range lines {
		if cut && i == len(lines)-1 {
			line.W -= p.Text(line, t.more(), Style{Ink: appearance.Accent, Small: true, Bold: true, Align: fyne.TextAlignTrailing}) + 6
		}
		p.Text(line, words, t.Style)
		line.Y += line.H
	}
}

func (t *Paragraph) more() string {
	if t.More != "" {
		return t.More
	}
	if n := strings.Count(t.text, "\n") + 1; n > 1 {
		return fmt.Sprintf("Read all %d…", n)
	}
	return "More…"
}

// Tapped implements fyne.Tappable.
func (t *Paragraph) Tapped(*fyne.PointEvent) {
	if t.OnMore != nil {
		t.OnMore()
	}
}

// Capital returns words with a capital first letter.
func Capital(words string) string {
	first, size := utf8.DecodeRuneInString(words)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + words[size:]
}

// Sentence words one line of an error for people. One that starts with a name
// or a path keeps its spelling.
func Sentence(words string) string {
	if first, _, _ := strings.Cut(words, " "); !strings.ContainsAny(first, `./\-_:0123456789`) {
		words = Capital(words)
	}
	return strings.TrimRight(words, ".") + "."
}
