// Package manual shows the manual's Markdown pages in a window of their own.
package manual

import (
	"io/fs"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"solidgait/internal/list"
	"solidgait/ui/internal/widgets"
)

const (
	widestText = 820 // points; longer lines are hard to follow
	margin     = 18
)

// Contents is the page that links to the others in reading order.
const Contents = "README.md"

// place is where the reader has been.
type place struct {
	page   string
	offset float32
}

// Reader owns the manual's window. Use it from Fyne's thread only.
type Reader struct {
	app   fyne.App
	files fs.FS

	window   fyne.Window // nil while closed
	names    []string    // of the pages in the contents
	contents *widgets.Table
	back     *widgets.Button
	view     *widgets.Sketch
	sheet    *widgets.Sketch // the whole page, inside scroll
	scroll   *container.Scroll
	page     *page
	history  []place
}

// New returns a reader of the pages and pictures in files, whose window is not yet open.
func New(app fyne.App, files fs.FS) *Reader { return &Reader{app: app, files: files} }

// Open shows the page of a file name, and brings the window forward.
func (r *Reader) Open(name string) {
	if r.window == nil {
		r.build()
	}
	r.follow(name, "")
	r.window.Show()
	r.window.RequestFocus()
}

// Close closes the window if it is open.
func (r *Reader) Close() {
	if r.window != nil {
		r.window.Close()
	}
}

func (r *Reader) build() {
	r.window = r.app.NewWindow("solidgait manual")
	r.window.SetOnClosed(func() { *r = Reader{app: r.app, files: r.files} })
	host := widgets.NewHost(r.window)
	host.OnKey = r.key

	all, _ := fs.Glob(r.files, "*.md") // the pattern is sound
	for _, name := range slices.Concat([]string{Contents}, readPage(r.files, Contents, nil).linked, all) {
		if slices.Contains(all, name) && !slices.Contains(r.names, name) {
			r.names = append(r.names, name)
		}
	}
	r.contents = host.Table(widgets.Col{})
	r.contents.SetLines(list.Map(r.names, func(name string) widgets.Line { return widgets.Cells(r.title(name)) }))
	r.contents.OnSelect = func(row int) { r.follow(r.names[row], "") }
	r.back = host.Button(widgets.Raised, "Back", "", r.goBack)
	r.back.Icon = theme.NavigateBackIcon()

	var shown *page // outlives the reader's, since a closing window may be laid out once more
	sheet := widgets.NewSketch(fyne.Size{}, func(p *widgets.Pen) {
		if shown != nil {
			shown.place(p.Put)
		}
	})
	scroll := container.NewVScroll(sheet)
	r.view = widgets.NewSketch(fyne.Size{}, func(p *widgets.Pen) {
		if r.page != nil && p.W > 4*margin {
			shown = r.page
			sheet.Least.Height = shown.fit(min(p.W-2*margin, widestText))
			sheet.Refresh()
		}
		p.Put(scroll, p.All())
	})
	r.sheet, r.scroll = sheet, scroll
	side := widgets.Column(6, widgets.Flow(0, r.back), r.contents).Grow(r.contents, 1).Pad(6, 6)
	root := widgets.Row(0, side, r.view).Fix(side, 240).Grow(r.view, 1)
	root.Least = fyne.NewSize(640, 360)
	r.window.SetPadded(false)
	r.window.SetContent(root)
	r.window.Resize(fyne.NewSize(1100, 680))
}

// title returns a page's first line, without the signs of a heading.
func (r *Reader) title(name string) string {
	source, _ := fs.ReadFile(r.files, name) // opening the page tells of a failure
	line, _, _ := strings.Cut(string(source), "\n")
	return strings.Trim(line, "# \r")
}

// follow goes to a page, at the heading with an anchor or else at its top.
func (r *Reader) follow(name, anchor string) {
	if r.page != nil && (r.page.name != name || anchor != "") {
		r.history = append(r.history, place{r.page.name, r.scroll.Offset.Y})
	}
	r.show(name)
	r.scrollTo(r.page.top(anchor))
}

func (r *Reader) goBack() {
	if n := len(r.history); n > 0 {
		last := r.history[n-1]
		r.history = r.history[:n-1]
		r.show(last.page)
		r.scrollTo(last.offset)
	}
}

func (r *Reader) show(name string) {
	if r.page == nil || r.page.name != name {
		r.page = readPage(r.files, name, r.follow)
	}
	r.contents.Select(slices.Index(r.names, name))
	r.back.SetEnabled(len(r.history) > 0)
	r.view.Refresh()
	r.scroll.Refresh()
}

func (r *Reader) scrollTo(y float32) {
	r.scroll.Offset.Y = max(min(y, r.sheet.Least.Height-r.scroll.Size().Height), 0)
	r.scroll.Refresh()
}

func (r *Reader) key(e *fyne.KeyEvent) {
	const line = 40
	screen, whole := r.scroll.Size().Height-line, r.sheet.Least.Height
	switch e.Name {
	case fyne.KeyEscape:
		r.Close()
	case fyne.KeyBackspace:
		r.goBack()
	default:
		r.scrollTo(r.scroll.Offset.Y + map[fyne.KeyName]float32{
			fyne.KeyDown: line, fyne.KeyUp: -line, fyne.KeyPageDown: screen, fyne.KeySpace: screen, fyne.KeyPageUp: -screen, fyne.KeyEnd: whole, fyne.KeyHome: -whole,
		}[e.Name])
	}
}
