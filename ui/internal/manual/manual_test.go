package manual

import (
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"solidgait/docs"
)

func TestALinkLeadsToItsHeadingAndBack(t *testing.T) {
	filler := strings.Repeat("A paragraph.\n\n", 60)
	r := New(test.NewTempApp(t), fstest.MapFS{
		Contents: {Data: []byte("# Manual\n\nSee [the band](z.md#the-90-band), `a_b`, and [a table](absent.csv).\n")},
		"a.md":   {Data: []byte("# A")},
		"z.md":   {Data: []byte("# Z\n\n" + filler + "## The 90% band\n\n" + filler)},
	})
	r.Open(Contents)
	if want := []string{Contents, "z.md", "a.md"}; !slices.Equal(r.names, want) {
		t.Errorf("the contents are %v, want %v", r.names, want)
	}
	text := r.page.blocks[1].object.(*passage).lines[0]
	if got := text.String(); got != "See the band, a_b, and a table." {
		t.Errorf("the paragraph reads %q", got)
	}
	text.Segments[1].(*widget.HyperlinkSegment).OnTapped()
	if y := r.scroll.Offset.Y; r.page.name != "z.md" || y == 0 || y != r.page.blocks[61].box.Y {
		t.Errorf("the link leads to %s at %g", r.page.name, y)
	}
	r.goBack()
	if r.page.name != Contents || r.scroll.Offset.Y != 0 {
		t.Errorf("Back leads to %s at %g", r.page.name, r.scroll.Offset.Y)
	}
	r.Close()
	r.Open("a.md")
}

func TestATableWrapsItsLongColumn(t *testing.T) {
	test.NewTempApp(t)
	p := readPage(fstest.MapFS{"t.md": {Data: []byte("| Word | Meaning |\n|---|---|\n| Gap | " + strings.Repeat("long ", 80) + "|\n| | |\n")}}, "t.md", nil)
	wide := p.fit(4000)
	if narrow := p.fit(400); len(p.blocks) != 1 || narrow < wide+60 || p.blocks[0].box.W > 400 {
		t.Errorf("the table is %g high when wide, and %v when narrow", wide, p.blocks[0].box)
	}
}

func TestALinkAtTheMarginGoesToTheNextLine(t *testing.T) {
	test.NewTempApp(t)
	p := readPage(fstest.MapFS{"t.md": {Data: []byte("Some words before [a link of some length](t.md), and some words after it.")}}, "t.md", nil)
	for width := float32(180); width < 500; width += 20 {
		p.fit(width)
		lines := p.blocks[0].object.(*passage).lines
		for _, line := range lines {
			if len(lines) > 3 || line.MinSize().Width > width+1 {
				t.Errorf("at %g, %q is one of %d lines and %g wide", width, line.String(), len(lines), line.MinSize().Width)
			}
		}
	}
}

func TestEveryBuiltInPageReads(t *testing.T) {
	test.NewTempApp(t)
	names, _ := fs.Glob(docs.Manual, "*.md")
	for _, name := range names {
		if p := readPage(docs.Manual, name, nil); len(p.blocks) < 2 {
			t.Errorf("%s has %d blocks", name, len(p.blocks))
		}
	}
}
