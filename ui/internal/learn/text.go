package learn

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// textSegments sets a step's text. A paragraph in italics is a caveat and is
// dimmed; the lead-in of the task is coloured. Only a paragraph's first words
// may be bold: Fyne 2.7 wraps badly after a change of style near a line's end.
func textSegments(title, markdown, source string, large bool) []widget.RichTextSegment {
	heading, body, small := theme.SizeNameSubHeadingText, theme.SizeNameText, theme.SizeNameCaptionText
	if large {
		heading, body, small = theme.SizeNameHeadingText, theme.SizeNameSubHeadingText, theme.SizeNameText
	}
	var segments []widget.RichTextSegment
	paragraph := func(text string, style widget.RichTextStyle) {
		parts := strings.Split(text, "**")
		for i, part := range parts {
			s := style
			s.Inline, s.TextStyle.Bold = i < len(parts)-1, style.TextStyle.Bold || i%2 == 1
			if part == "Try:" {
				s.ColorName = theme.ColorNamePrimary
			}
			if part != "" {
				segments = append(segments, &widget.TextSegment{Text: part, Style: s})
			}
		}
		segments = append(segments, &widget.TextSegment{Text: " ", Style: widget.RichTextStyle{SizeName: theme.SizeNameSeparatorThickness}})
	}
	paragraph(source, widget.RichTextStyle{SizeName: small, ColorName: theme.ColorNamePlaceHolder})
	paragraph(title, widget.RichTextStyle{SizeName: heading, TextStyle: fyne.TextStyle{Bold: true}})
	for text := range strings.SplitSeq(markdown, "\n\n") {
		style := widget.RichTextStyle{SizeName: body}
		if text[0] == '*' && text[1] != '*' {
			text, style.ColorName = strings.Trim(text, "*"), theme.ColorNamePlaceHolder
		}
		paragraph(text, style)
	}
	return segments
}
