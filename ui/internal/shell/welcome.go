package shell

import (
	"fyne.io/fyne/v2"

	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/widgets"
)

// Greet shows the welcome if it has never been shown and no trials were asked for.
func (w *Window) Greet(paths []string) {
	if len(paths) == 0 && !w.Choices.Welcomed {
		w.Choose(func(c *controller.Choices) { c.Welcomed = true })
		w.showWelcome()
	}
}

func (w *Window) showWelcome() {
	var dialog *widgets.Dialog
	say := func(words string) fyne.CanvasObject { return widgets.NewParagraph(words, widgets.Style{}) }
	offer := func(label, words string, do func()) fyne.CanvasObject {
		button := w.Button(widgets.Raised, label, "", func() {
			dialog.Close()
			do()
		})
		aside := widgets.NewParagraph(words, widgets.Style{Ink: widgets.Caption.Ink})
		return widgets.Row(12, button, aside).Fix(button, 130).Grow(aside, 1)
	}
	content := widgets.Column(10,
		say("solidgait turns the markers of a gait recording into joint angles, shows where the markers went wrong, and writes a report. It never changes your recordings."),
		say("It starts on a simulated walk, which is not a patient. Four faults are planted in it on purpose, for you to find and repair: "+
			"two markers swapped, one that jumps for a frame, one that slips, and one that goes missing."),
		widgets.Rule(),
		offer("Open a folder…", "Start on your own walks. Each is paired with its static trial.", func() { w.ChooseTrials(true, w.open) }),
		offer("Learn", "Lessons on how the angles are worked out, and how far to trust them.", func() { w.openLesson(0) }),
		offer("Read the manual", "A first session, from a folder to a report.", func() { w.manual.Open(firstSessionPage) }),
		widgets.Rule(),
		widgets.NewParagraph("The Help menu has this welcome, the tour, the manual and a glossary.", widgets.Caption),
	)
	dialog = w.Ask("Welcome to solidgait", fyne.NewSize(620, 0), content, widgets.Answer{Label: "Close"}, widgets.Then("Take the short tour", w.tour.start))
}

func (w *Window) openLesson(lesson int) {
	w.Session.Player.Play(false)
	w.lessons.Open(lesson)
}
