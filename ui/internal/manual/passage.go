package manual

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"solidgait/ui/internal/widgets"
)

// passage is rich text that breaks its own lines. Fyne 2.7 lets a link run past
// the margin, and then sets what follows one letter to a line.
type passage struct {
	widgets.Sketch
	segments []widget.RichTextSegment
	words    []word
	lines    []*widget.RichText
	leading  float32 // in points
}

// word is what stays on one line: a word with its space, or a link.
type word struct {
	segment widget.RichTextSegment
	text    string
	width   float32
	joined  bool // to the word before, as a full stop is to a link
}

func newPassage(segments ...widget.RichTextSegment) *passage {
	t := &passage{segments: segments}
	t.Init(t, func(p *widgets.Pen) {
		for i, line := range t.lines {
			p.Put(line, widgets.Box{Y: float32(i) * t.leading, W: p.W, H: t.leading + 2*theme.InnerPadding()})
		}
	})
	joined := false
	for _, segment := range segments {
		style, texts := widget.RichTextStyleInline, []string{segment.Textual()}
		if plain, ok := segment.(*widget.TextSegment); ok {
			style, texts = plain.Style, strings.SplitAfter(plain.Text, " ")
		}
		for _, text := range texts {
			if text == "" {
				continue
			}
			size := fyne.MeasureText(text, theme.Size(style.SizeName), style.TextStyle)
			t.words = append(t.words, word{segment, text, size.Width, joined})
			t.leading, joined = max(t.leading, widgets.Floor(size.Height)+2), !strings.HasSuffix(text, " ")
		}
	}
	return t
}

// unbroken returns the width of a word and of those joined to it.
func (t *passage) unbroken(i int) float32 {
	width := t.words[i].width
	for i++; i < len(t.words) && t.words[i].joined; i++ {
		width += t.words[i].width
	}
	return width
}

// needs returns the width with every word on a line of its own, and with all on one.
func (t *passage) needs() (least, most float32) {
	for i, w := range t.words {
		least, most = max(least, t.unbroken(i)), most+w.width
	}
	padding := 2*theme.InnerPadding() + 2
	return least + padding, most + padding
}

// fit breaks the lines to a width and returns the size.
func (t *passage) fit(width float32) fyne.Size {
	padding := 2 * theme.InnerPadding()
	t.lines = nil
	first, used := 0, padding
	for i, w := range t.words {
		if i > first && !w.joined && used+t.unbroken(i) > width {
			t.lines = append(t.lines, lineOf(t.words[first:i]))
			first, used = i, padding
		}
		used += w.width
	}
	t.lines = append(t.lines, lineOf(t.words[first:]))
	t.Refresh()
	return fyne.NewSize(width, float32(len(t.lines))*t.leading+padding)
}

func lineOf(words []word) *widget.RichText {
	var segments []widget.RichTextSegment
	for i, w := range words {
		plain, ok := w.segment.(*widget.TextSegment)
		switch {
		case !ok:
			segments = append(segments, w.segment)
		case i > 0 && words[i-1].segment == w.segment:
			segments[len(segments)-1].(*widget.TextSegment).Text += w.text
		default:
			segments = append(segments, &widget.TextSegment{Text: w.text, Style: plain.Style})
		}
	}
	return widget.NewRichText(segments...)
}
