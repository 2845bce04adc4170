package manual

import (
	"fmt"
	"image"
	_ "image/png" // the format of the built-in pictures
	"io/fs"
	"net/url"
	"path"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	tables "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

const listIndent = 28 // points

// codeStyle is not monospaced, since Fyne cuts the underscores off that font at this size.
var codeStyle = widget.RichTextStyle{Inline: true, SizeName: theme.SizeNameText, ColorName: appearance.MutedName, TextStyle: fyne.TextStyle{Bold: true}}

// page is a Markdown file as blocks of rich text. Fyne's own reading of Markdown
// has no tables, anchors or embedded pictures, so its parser is used directly.
type page struct {
	name   string
	files  fs.FS
	source []byte
	follow func(name, anchor string)

	blocks        []block
	linked        []string // the pages that it links to
	width, height float32  // as last fitted
}

// readPage reads a page whose links to other pages call follow.
func readPage(files fs.FS, name string, follow func(name, anchor string)) *page {
	source, err := fs.ReadFile(files, name)
	if err != nil {
		source = fmt.Appendf(nil, "The page `%s` is not in this copy of the manual.", name)
	}
	p := &page{name: name, files: files, source: source, follow: follow}
	p.addAll(goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source)), 0)
	return p
}

// fit lays the page out for a width of text and returns its height.
func (p *page) fit(width float32) float32 {
	if width == p.width {
		return p.height
	}
	var y float32
	for i := range p.blocks {
		b := &p.blocks[i]
		size := b.fit(width - b.indent)
		b.box = widgets.Box{X: margin + b.indent, Y: y + b.above, W: size.Width, H: size.Height}
		y = widgets.Floor(b.box.Y + b.box.H)
	}
	p.width, p.height = width, y+margin
	return p.height
}

func (p *page) place(put func(fyne.CanvasObject, widgets.Box)) {
	for _, b := range p.blocks {
		put(b.object, b.box)
		if b.bullet != nil {
			put(b.bullet, widgets.Box{X: b.box.X - listIndent, Y: b.box.Y, W: listIndent, H: b.box.H})
		}
	}
}

// top returns how far down the heading with an anchor is, or zero.
func (p *page) top(anchor string) float32 {
	for _, b := range p.blocks {
		if anchor != "" && b.anchor == anchor {
			return b.box.Y
		}
	}
	return 0
}

func (p *page) add(b block, indent float32) {
	b.indent = indent
	p.blocks = append(p.blocks, b)
}

func (p *page) addAll(parent ast.Node, indent float32) {
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		switch n := n.(type) {
		case *ast.Heading:
			p.add(p.heading(n), indent)
		case *ast.Paragraph, *ast.TextBlock:
			p.addParagraph(n, indent)
		case *ast.List:
			p.addList(n, indent+listIndent)
		case *ast.CodeBlock, *ast.FencedCodeBlock:
			code := strings.TrimRight(string(n.Lines().Value(p.source)), "\r\n")
			for line := range strings.SplitSeq(code, "\n") {
				p.add(textBlock(&widget.TextSegment{Text: line, Style: codeStyle}), indent+listIndent/2)
			}
		case *tables.Table:
			p.add(p.table(n), indent)
		default:
			p.addAll(n, indent+listIndent)
		}
	}
}

func (p *page) heading(n *ast.Heading) block {
	title, style := p.plain(n), widget.RichTextStyleStrong
	if n.Level <= 2 {
		style.SizeName = [...]fyne.ThemeSizeName{1: theme.SizeNameHeadingText, 2: theme.SizeNameSubHeadingText}[n.Level]
	}
	b := textBlock(&widget.TextSegment{Text: title, Style: style})
	b.above, b.anchor = 10, anchorOf(title)
	return b
}

// anchorOf returns the name by which links refer to a heading, as GitHub makes it.
func anchorOf(title string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' || r == '_':
			return unicode.ToLower(r)
		}
		return -1
	}, title)
}

// addParagraph adds a paragraph's words, and after them its pictures.
func (p *page) addParagraph(n ast.Node, indent float32) {
	if words := p.inline(n, fyne.TextStyle{}); len(words) > 0 {
		p.add(textBlock(words...), indent)
	}
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		if picture, ok := child.(*ast.Image); ok {
			p.add(p.picture(picture), indent)
		}
	}
}

// picture returns a picture, or its description where the manual lacks it.
func (p *page) picture(n *ast.Image) block {
	if file, err := p.files.Open(p.beside(string(n.Destination))); err == nil {
		defer file.Close()
		if picture, _, err := image.Decode(file); err == nil {
			return pictureBlock(picture)
		}
	}
	return textBlock(&widget.TextSegment{Text: "Picture: " + p.plain(n), Style: widget.RichTextStyleEmphasis})
}

func (p *page) beside(name string) string { return path.Join(path.Dir(p.name), name) }

func (p *page) addList(n *ast.List, indent float32) {
	for i, item := 0, n.FirstChild(); item != nil; i, item = i+1, item.NextSibling() {
		first, bullet := len(p.blocks), "  •"
		p.addAll(item, indent)
		if n.IsOrdered() {
			bullet = fmt.Sprint(n.Start+i, ".")
		}
		if first < len(p.blocks) {
			p.blocks[first].bullet = widget.NewRichTextWithText(bullet)
		}
	}
}

func (p *page) table(n *tables.Table) block {
	var rows [][]*passage
	for row := n.FirstChild(); row != nil; row = row.NextSibling() {
		var cells []*passage
		for cell := row.FirstChild(); cell != nil; cell = cell.NextSibling() {
			cells = append(cells, newPassage(p.inline(cell, fyne.TextStyle{Bold: rows == nil})...))
		}
		rows = append(rows, cells)
	}
	return tableBlock(rows)
}

// inline returns the words within a node. Those of one style share a segment.
func (p *page) inline(parent ast.Node, style fyne.TextStyle) (segments []widget.RichTextSegment) {
	var last *widget.TextSegment
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		inner := style
		switch n := n.(type) {
		case *ast.Text:
			if last == nil {
				last = &widget.TextSegment{Style: widget.RichTextStyleInline}
				last.Style.TextStyle = style
				segments = append(segments, last)
			}
			last.Text += p.words(n)
			continue
		case *ast.Link:
			segments = append(segments, p.link(p.plain(n), string(n.Destination)))
		case *ast.AutoLink:
			segments = append(segments, p.link(string(n.Label(p.source)), string(n.URL(p.source))))
		case *ast.Emphasis:
			inner.Bold, inner.Italic = style.Bold || n.Level == 2, style.Italic || n.Level == 1
			segments = append(segments, p.inline(n, inner)...)
		case *ast.CodeSpan:
			segments = append(segments, &widget.TextSegment{Text: p.plain(n), Style: codeStyle})
		}
		last = nil
	}
	return segments
}

func (p *page) words(n *ast.Text) string {
	words := n.Value(p.source)
	if !n.IsRaw() {
		words = util.ResolveEntityNames(util.UnescapePunctuations(words))
	}
	if n.SoftLineBreak() || n.HardLineBreak() {
		return string(words) + " "
	}
	return strings.ReplaceAll(string(words), "\n", " ")
}

func (p *page) plain(n ast.Node) string {
	var words strings.Builder
	for _, segment := range p.inline(n, fyne.TextStyle{}) {
		words.WriteString(segment.Textual())
	}
	return words.String()
}

// link returns a link to a page or to the web, or plain words for a file that is not built in.
func (p *page) link(words, destination string) widget.RichTextSegment {
	plain := &widget.TextSegment{Text: words, Style: widget.RichTextStyleInline}
	target, err := url.Parse(destination)
	if err != nil {
		return plain
	}
	if target.Scheme == "https" || target.Scheme == "http" {
		return &widget.HyperlinkSegment{Text: words, URL: target}
	}
	name := p.name
	if target.Path != "" {
		name = p.beside(target.Path)
	}
	if _, err := fs.Stat(p.files, name); err != nil || path.Ext(name) != ".md" {
		return plain
	}
	p.linked = append(p.linked, name)
	return &widget.HyperlinkSegment{Text: words, OnTapped: func() { p.follow(name, target.Fragment) }}
}
