package learn

import (
	"context"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"solidgait/internal/panics"
	"solidgait/learn"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/widgets"
)

// The size that the window is designed for; it fits a 1366×768 screen.
const (
	designWidth  = 1340
	designHeight = 690
)

// window has the text on the left, the 3D view and its controls in the middle,
// and the figure and table on the right.
type window struct {
	fyne.Window
	host    *widgets.Host
	chooser *controller.Controller
	lessons []*learn.Lesson
	lesson  int
	steps   []int // where each lesson was left
	worker  worker
	failing bool // the page on a panic is on its way

	tabs       []*widgets.Button
	bar, foot  *fyne.Container // above the columns, and below the text
	text       *stepText
	contents   *selector
	back, next *widgets.Button
	panel      *panel
	player     *player
	results    *results
}

func newWindow(frame fyne.Window, trials func() []Trial, post func(func())) *window {
	w := &window{Window: frame, host: widgets.NewHost(frame), lessons: learn.Lessons()}
	w.steps = make([]int, len(w.lessons))
	w.worker = worker{post: post, deliver: w.showPage}
	w.panel = newPanel(w.host, trials, w.recompute, w.guard)
	w.results = newResults(w.host, w.guard)
	w.player = newPlayer(w.host, w.results.setCursor, w.guard)
	w.player.view.Guard = w.guard
	w.results.onSeek = w.player.seekNumber
	middle := container.NewBorder(nil, w.panel.form, nil, nil, w.player.content)
	w.bar = container.NewVBox(w.buildTabs(), widgets.Rule())
	w.SetContent(container.New(columns{w}, w.buildText(), middle, w.results, w.bar))
	w.host.OnKey = w.onKey
	w.Resize(fyne.NewSize(designWidth, designHeight))
	return w
}

func (w *window) buildTabs() fyne.CanvasObject {
	bar := container.NewHBox()
	for i, l := range w.lessons {
		name, _, _ := strings.Cut(l.Title, ":")
		tab := w.host.Button(widgets.Tab, name, "", func() { w.openLesson(i) })
		w.tabs = append(w.tabs, tab)
		bar.Add(tab)
	}
	bar.Add(layout.NewSpacer())
	tool := func(label string, icon fyne.Resource, action func()) {
		b := w.host.Button(widgets.Flat, label, "", action)
		b.Icon = icon
		bar.Add(b)
	}
	bar.Add(w.host.Menu(widgets.Flat, "Save for slides", "", w.saveItems))
	tool("Reset", theme.ViewRefreshIcon(), w.reset)
	tool("Full screen", theme.ViewFullScreenIcon(), func() { w.SetFullScreen(!w.FullScreen()) })
	tool("Keys", theme.HelpIcon(), w.showKeys)
	return bar
}

func (w *window) buildText() fyne.CanvasObject {
	w.text = newStepText(w.guard)
	w.contents = newSelector(w.host, w.openStep)
	w.back = w.host.Button(widgets.Raised, "‹ Back", "", func() { w.turn(-1) })
	w.next = w.host.Button(widgets.Primary, "Next ›", "", func() { w.turn(1) })
	w.foot = container.NewVBox(w.contents, container.NewGridWithColumns(2, w.back, w.next))
	return container.NewBorder(nil, w.foot, nil, nil, w.text)
}

func (w *window) step() *learn.Step { return w.lessons[w.lesson].Steps[w.steps[w.lesson]] }

func (w *window) openLesson(i int) {
	w.lesson = max(0, min(i, len(w.lessons)-1))
	w.SetTitle("Learn – " + w.lessons[w.lesson].Title)
	for i, tab := range w.tabs {
		tab.SetOn(i == w.lesson)
	}
	w.openStep(w.steps[w.lesson])
}

// turn goes to the next or the previous step, on into the neighbouring lesson.
func (w *window) turn(by int) {
	switch step, other := w.steps[w.lesson]+by, w.lesson+by; {
	case step >= 0 && step < len(w.lessons[w.lesson].Steps):
		w.openStep(step)
	case other >= 0 && other < len(w.lessons):
		w.steps[other] = 0
		if by < 0 {
			w.steps[other] = len(w.lessons[other].Steps) - 1
		}
		w.openLesson(other)
	}
}

func (w *window) openStep(i int) {
	steps := w.lessons[w.lesson].Steps
	w.steps[w.lesson] = i
	var titles []string
	for n, s := range steps {
		titles = append(titles, fmt.Sprintf("%d/%d  %s", n+1, len(steps), s.Title))
	}
	w.contents.offer(titles, i)
	last := i == len(steps)-1
	w.back.SetEnabled(w.lesson > 0 || i > 0)
	w.next.SetEnabled(w.lesson < len(w.lessons)-1 || !last)
	w.next.Label = "Next ›"
	if last && !w.next.Disabled() {
		w.next.Label = "Next lesson ›"
	}
	w.next.Refresh()
	w.text.source, w.text.title, w.text.markdown = w.lessons[w.lesson].Source, w.step().Title, w.step().Text
	w.text.Refresh()

	w.stop()
	// The last step's page must not stand beside this one's text while it is made.
	w.showPage(&learn.Page{Working: []learn.Working{{Title: "Working…"}}, Timeline: w.player.page.Timeline}, nil)
	w.begin()
}

// begin shows the step's controls and its first view.
func (w *window) begin() {
	w.player.fresh = true
	if w.panel.holds(w.Canvas().Focused()) {
		w.Canvas().Unfocus()
	}
	w.guard(func() {
		w.panel.show(w.step().Controls)
		w.recompute()
	})
}

func (w *window) reset() {
	w.panel.reset()
	w.begin()
}

func (w *window) recompute() {
	step, in := w.step(), w.panel.input()
	w.worker.request(func(ctx context.Context) (*learn.Page, error) { return step.Page(ctx, in) })
}

func (w *window) showPage(page *learn.Page, err error) {
	if err != nil {
		page = &learn.Page{Working: []learn.Working{{
			Title: "This step cannot be shown", Lines: []string{"Your trials are not affected. Press Reset to try again, or go on to another step."},
			Answer: widgets.Sentence(err.Error()), Wrong: true,
		}}}
	}
	w.guard(func() {
		w.results.show(page)
		w.player.show(page)
	})
}

// guard runs a lesson's code on Fyne's thread. After a panic, a page that says
// so takes the step's place; not at once, since Fyne may be in the midst of drawing.
func (w *window) guard(f func()) {
	err := panics.Catch("Showing this step", func() error { f(); return nil })
	if err == nil || w.failing {
		return
	}
	w.failing = true
	step := w.step()
	go w.worker.post(func() {
		if w.step() == step {
			w.stop()
			w.showPage(nil, err)
		}
		w.failing = false
	})
}

// stop ends all work in the background.
func (w *window) stop() {
	w.worker.abandon()
	w.player.play(false)
}

// columns shares the width between the text, the 3D view and the results, and
// enlarges the type and the controls with the window. The last object is the bar of tabs.
type columns struct{ w *window }

func (columns) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(1200, 570) }

func (c columns) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	zoom := max(1, min(size.Width/designWidth, size.Height/designHeight, 2))
	c.w.text.largest = int(textSize * zoom)
	zoom = float32(int(20*zoom)) / 20
	c.w.results.zoom = zoom
	if zoom != c.w.panel.zoom {
		c.w.panel.zoom, c.w.player.view.Magnify = zoom, zoom
		for _, controls := range []*fyne.Container{c.w.bar, c.w.foot, c.w.player.bar, c.w.panel.form} {
			zoomControls(controls, zoom)
		}
	}
	c.w.bar.Resize(fyne.NewSize(size.Width, c.w.bar.MinSize().Height))
	x, gap, top := float32(0), 12*zoom, widgets.Floor(c.w.bar.Size().Height+theme.Padding())
	for i, share := range []float32{0.235, 0.305, 0.46} {
		width := share * (size.Width - 2*gap)
		objects[i].Move(fyne.NewPos(widgets.Floor(x), top))
		objects[i].Resize(fyne.NewSize(width, size.Height-top-theme.Padding()))
		x += width + gap
	}
}
