package learn

import (
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

// Sizes of a step's text in a window of the design size, in points.
const (
	textSize     = 15
	smallestText = 10
)

// stepText is a step's text, in the largest type that fits up to a size.
type stepText struct {
	widgets.Sketch
	source, title, markdown string
	largest                 int
	size                    int // as last set
}

func newStepText(guard func(func())) *stepText {
	t := &stepText{largest: textSize}
	t.Init(t, func(p *widgets.Pen) { guard(func() { t.paint(p) }) })
	return t
}

func (t *stepText) paint(p *widgets.Pen) {
	if p.W < 100 || t.markdown == "" {
		return
	}
	for t.size = t.largest; ; t.size-- {
		text := paragraphs(p.W, 0.6*float32(t.size), t.content()...)
		if text.MinSize().Height <= p.H || t.size <= smallestText {
			p.Put(text, p.All())
			return
		}
	}
}

// content sets the source, the title and each paragraph. One in italics is a caveat.
func (t *stepText) content() []*widget.RichText {
	all := []*widget.RichText{
		plainText(t.source, t.size*8/10, appearance.MutedName, false),
		plainText(t.title, t.size*13/10, theme.ColorNameForeground, true),
	}
	for markdown := range strings.SplitSeq(t.markdown, "\n\n") {
		paragraph := widget.NewRichTextFromMarkdown(markdown)
		for _, segment := range paragraph.Segments {
			words, ok := segment.(*widget.TextSegment)
			if !ok {
				continue
			}
			words.Style.SizeName = sizeName(t.size)
			if words.Style.TextStyle.Italic {
				words.Style.SizeName, words.Style.ColorName, words.Style.TextStyle.Italic = sizeName(t.size*9/10), appearance.MutedName, false
			} else if strings.HasPrefix(words.Text, "Try:") {
				words.Style.ColorName = theme.ColorNamePrimary
			}
		}
		all = append(all, paragraph)
	}
	return all
}

// sizeName names a size of type to the theme, as appearance.TextSizeName does.
func sizeName(points int) fyne.ThemeSizeName { return fyne.ThemeSizeName(strconv.Itoa(points)) }

func plainText(words string, size int, colour fyne.ThemeColorName, bold bool) *widget.RichText {
	style := widget.RichTextStyle{SizeName: sizeName(size), ColorName: colour, TextStyle: fyne.TextStyle{Bold: bold}}
	return widget.NewRichText(&widget.TextSegment{Text: words, Style: style})
}

// paragraphs wraps texts to a width and sets them one under another, a gap apart.
func paragraphs(width, gap float32, texts ...*widget.RichText) *fyne.Container {
	box := container.New(layout.NewCustomPaddedVBoxLayout(gap - 2*theme.InnerPadding()))
	for _, text := range texts {
		text.Wrapping = fyne.TextWrapWord
		text.Resize(fyne.NewSize(width, 0))
		box.Objects = append(box.Objects, text)
	}
	return box
}
