// Package learn is the Learn window: the papers as live experiments. The
// lessons themselves are plain data, in solidgait/learn.
package learn

import (
	"fyne.io/fyne/v2"

	"solidgait/learn"
)

// Titles returns the lessons' titles, for a menu.
func Titles() []string {
	var titles []string
	for _, l := range learn.Lessons() {
		titles = append(titles, l.Title)
	}
	return titles
}

// Trial is one of the user's open trials, which Duprey's lesson can run on.
type Trial = learn.Trial

// School owns the one Learn window. Use it from Fyne's thread only.
type School struct {
	app    fyne.App
	trials func() []Trial
	post   func(func()) // hands a result to Fyne's thread
	window *window
}

// New returns a school whose window is not yet open. trials lists the user's
// modelled trials at the moment of asking; it is called on Fyne's thread and
// may be nil.
func New(app fyne.App, trials func() []Trial) *School {
	if trials == nil {
		trials = func() []Trial { return nil }
	}
	return &School{app: app, trials: trials, post: fyne.Do}
}

// Open shows a lesson, counted as in Titles, and brings the window forward.
func (s *School) Open(lesson int) {
	if s.window != nil {
		s.window.openLesson(lesson)
		s.window.RequestFocus()
		return
	}
	w := newWindow(s.app.NewWindow("Learn"), s.trials, s.post)
	w.SetOnClosed(func() {
		w.stop()
		s.window = nil
	})
	s.window = w
	w.openLesson(lesson)
	w.Show()
}

// Close closes the window if it is open.
func (s *School) Close() {
	if s.window != nil {
		s.window.Close()
	}
}
