// Package learn is the Learn window: the papers as live experiments.
package learn

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"solidgait/core/gait"
	"solidgait/core/model"
)

var names = []string{"cheze", "challis", "cereatti", "duprey", "angles", "sandbox"}

// Titles returns the lessons' titles, for a menu.
func Titles() []string {
	var titles []string
	for _, name := range names {
		titles = append(titles, readProse(name).title)
	}
	return titles
}

// Trial is one of the user's open trials, which Duprey's lesson can run on.
type Trial struct {
	Name      string
	Rig       *model.Rig
	Walk      gait.Walk // its cycles; those left out are not used
	Simulated bool
}

// School owns the one Learn window. Use it from Fyne's thread only.
type School struct {
	app    fyne.App
	trials func() []Trial
	window fyne.Window
}

// New returns a school whose window is not yet open. trials lists the user's
// modelled trials at the moment of asking; it is called on Fyne's thread and
// may be nil.
func New(app fyne.App, trials func() []Trial) *School { return &School{app: app, trials: trials} }

// Open shows a lesson, counted as in Titles, and brings the window forward.
func (s *School) Open(lesson int) {
	if s.window == nil {
		s.window = s.app.NewWindow("Learn")
		s.window.SetOnClosed(func() { s.window = nil })
		s.window.Resize(fyne.NewSize(700, 600))
	}
	page := container.NewVBox()
	for _, step := range readProse(names[lesson]).steps {
		text := widget.NewRichTextFromMarkdown("## " + step.title + "\n\n" + step.body)
		text.Wrapping = fyne.TextWrapWord
		page.Add(text)
	}
	s.window.SetContent(container.NewVScroll(page))
	s.window.Show()
}

// Close closes the window if it is open.
func (s *School) Close() {
	if s.window != nil {
		s.window.Close()
	}
}
