package shell

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"solidgait/core/quality"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/panel"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// tourStep explains one part of the window.
type tourStep struct {
	title, words string
	// show brings the part into sight and returns it.
	show func(*Window) fyne.CanvasObject
}

var tourSteps = []tourStep{
	{"The walk", "This is a simulated person. The balls are the skin markers, and the bones are worked out from them. Drag to turn the view, and press Space to play or pause.",
		func(w *Window) fyne.CanvasObject {
			w.show(scenePart, true)
			w.Session.Player.Play(true)
			return w.left
		}},
	{"The joint angles", "Each plot shows one angle for both legs. Cycles and Mean draw them over the gait cycle, and a double-click enlarges a plot. A warning above the plots means that numbers may be wrong.",
		func(w *Window) fyne.CanvasObject {
			w.tabs.Choose(panel.AnglesTab)
			return w.right
		}},
	{"The timeline", "The top rows show each foot's strikes and offs. Below, each segment has a row that marks its faults and gaps, and where its skin markers moved against each other (deformed). Drag along it to move through the walk.",
		func(w *Window) fyne.CanvasObject {
			w.show(timelinePart, true)
			return w.timeline.Group
		}},
	{"A planted fault", "The Quality tab lists what is wrong with the markers. Here the left heel and ankle markers have each other's names. A cycle with a fault does not count in the means. Press Swap back to repair it; Ctrl+Z undoes that.",
		func(w *Window) fyne.CanvasObject {
			w.tabs.Choose(panel.QualityTab)
			w.selectSwap()
			return w.right
		}},
	{"Your own trials", "Open a folder with the button at the top of this list, and check the subject's values below it. Ctrl+S saves your repairs beside the recording, and Ctrl+P writes the report.",
		func(w *Window) fyne.CanvasObject {
			w.tabs.Choose(panel.AnglesTab)
			w.show(sidebarPart, true)
			return w.sidebar.Group
		}},
	{"Help, and more room", "The bottom line explains whatever you point at. Its buttons fold parts of the window away for larger plots. The Help menu has the manual and a glossary.",
		func(w *Window) fyne.CanvasObject { return w.status }},
}

// tour is a strip that explains the window part by part, which stays usable meanwhile.
type tour struct {
	*widgets.Group
	window     *Window
	step       int
	part       fyne.CanvasObject
	title      *widgets.Label
	words      *widgets.Paragraph
	back, next *widgets.Button
}

func newTour(w *Window) *tour {
	t := &tour{window: w, title: widgets.NewLabel("", widgets.Style{Bold: true}), words: widgets.NewParagraph("", widgets.Style{})}
	t.back = w.Button(widgets.Raised, "Back", "", func() { t.goTo(t.step - 1) })
	t.next = w.Button(widgets.Primary, "", "", func() { t.goTo(t.step + 1) })
	t.next.Least.Width = 76
	text := widgets.Column(1, t.title, t.words)
	t.Group = widgets.Row(8, text,
		container.NewCenter(w.Button(widgets.Flat, "End the tour", "", t.end)), container.NewCenter(t.back), container.NewCenter(t.next),
	).Grow(text, 1).Pad(14, 7)
	t.Hidden = true
	return t
}

// start begins the tour on the simulated walk.
func (t *tour) start() {
	s := t.window.Session
	if i := slices.IndexFunc(s.Documents(), func(d *session.Document) bool { return d.Recording.Path == "" }); i >= 0 {
		s.Show(s.Documents()[i])
	} else if title, _ := s.Jobs.Working(); title != session.Simulating {
		s.OpenDemo(nil)
	}
	t.goTo(0)
}

func (t *tour) goTo(step int) {
	if step == len(tourSteps) {
		t.end()
		return
	}
	t.window.closeSheets()
	t.step, t.part = step, tourSteps[step].show(t.window)
	t.title.Set(fmt.Sprintf("%d of %d: %s", step+1, len(tourSteps), tourSteps[step].title), appearance.Text)
	t.words.Set(tourSteps[step].words)
	t.back.SetEnabled(step > 0)
	t.next.SetLabel(map[bool]string{false: "Next", true: "Finish"}[step == len(tourSteps)-1])
	t.Show()
	t.window.root.Refresh()
	t.Arrange()
}

func (t *tour) end() {
	t.window.Window.Canvas().Unfocus()
	t.Hide()
	t.window.root.Refresh()
}

// height returns the height of the strip at a width, or zero between tours.
func (t *tour) height(width float32) float32 {
	if !t.Visible() {
		return 0
	}
	return widgets.Floor(widgets.HeightFor(t.Group, width))
}

// paint places the strip and frames the part that it explains. The parts are already placed.
func (t *tour) paint(p *widgets.Pen, strip widgets.Box) {
	w := t.window
	if t.Visible() {
		p.Fill(strip, appearance.Chosen)
	}
	p.Put(t.Group, strip)
	if !t.Visible() || !t.part.Visible() {
		return
	}
	at, size := t.part.Position(), t.part.Size()
	if t.part == w.left || t.part == w.right {
		at = at.Add(w.split.Position())
	}
	p.Frame(widgets.Box{X: at.X, Y: at.Y, W: size.Width, H: size.Height}, appearance.Accent, 2)
}

// selectSwap selects the first pair of swapped markers that is still unrepaired.
func (w *Window) selectSwap() {
	r := w.Session.Modelled()
	if r == nil {
		return
	}
	if i := slices.IndexFunc(r.Findings, func(f quality.Finding) bool { return f.Kind == quality.Swap }); i >= 0 {
		w.Session.Selection.Jump(r.Findings[i])
	}
}
