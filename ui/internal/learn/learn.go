// Package learn is the Learn window: the papers as live experiments. The
// lessons themselves are plain data, in solidgait/learn.
package learn

import (
	"fyne.io/fyne/v2"

	"solidgait/internal/list"
	"solidgait/learn"
	"solidgait/ui/internal/controller"
)

// Titles returns the lessons' titles, for a menu.
func Titles() []string {
	return list.Map(learn.Lessons(), func(l *learn.Lesson) string { return l.Title })
}

// Trial is one of the user's open trials, which some steps can run on.
type Trial = learn.Trial

// Launcher owns the one Learn window. Use it from Fyne's thread only.
type Launcher struct {
	app     fyne.App
	chooser *controller.Controller
	trials  func() []Trial
	post    func(func()) // hands a result to Fyne's thread
	window  *window
}

// New returns a launcher whose window is not yet open. trials lists the user's
// modelled trials at the moment of asking; it is called on Fyne's thread and
// may be nil. Files are saved through chooser.
func New(app fyne.App, chooser *controller.Controller, trials func() []Trial) *Launcher {
	if trials == nil {
		trials = func() []Trial { return nil }
	}
	return &Launcher{app: app, chooser: chooser, trials: trials, post: fyne.Do}
}

// Open shows a lesson, counted as in Titles, and brings the window forward.
func (l *Launcher) Open(lesson int) {
	if l.window != nil {
		l.window.openLesson(lesson)
		l.window.RequestFocus()
		return
	}
	w := newWindow(l.app.NewWindow("Learn"), l.trials, l.post)
	w.chooser = l.chooser
	w.SetOnClosed(func() {
		w.stop()
		l.window = nil
	})
	l.window = w
	w.openLesson(lesson)
	w.Show()
}

// Close closes the window if it is open.
func (l *Launcher) Close() {
	if l.window != nil {
		l.window.Close()
	}
}
