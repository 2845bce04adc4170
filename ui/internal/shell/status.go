package shell

import (
	"fmt"
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"solidgait/internal/prose"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

const (
	statusHeight = 24
	// quickWork is how long work may take before it is shown, so that the bar does not flicker.
	quickWork = 200 * time.Millisecond
)

// statusBar explains what is under the pointer, tells what was last done, and shows work in progress.
type statusBar struct {
	widgets.Sketch
	session      *session.Session
	cancel       *widgets.Button
	switches     []*widgets.Button // that fold the parts of the window
	hint, notice string
	period       int // counts the periods of work
	working      bool
}

func newStatusBar(ctl *controller.Controller, post func(func())) *statusBar {
	b := &statusBar{session: ctl.Session, cancel: ctl.Button(widgets.Flat, "Cancel", "Stop the work in progress (Esc)", ctl.Session.Jobs.Cancel)}
	b.cancel.Hidden = true
	b.Init(b, b.paint)
	ctl.Session.Listen(session.Shown, func(session.Change) { b.notify("") })
	ctl.Session.Listen(session.Work, func(session.Change) {
		title, _ := ctl.Session.Jobs.Working()
		if working := title != ""; working != b.working {
			b.working = working
			b.period++
			b.cancel.Hide()
			if period := b.period; working {
				time.AfterFunc(quickWork, func() { post(func() { b.showWork(period) }) })
			}
		}
		b.Refresh()
	})
	return b
}

func (b *statusBar) showWork(period int) {
	if period == b.period {
		b.cancel.Show()
		b.Refresh()
	}
}

func (b *statusBar) explain(hint string) {
	if hint != b.hint {
		b.hint = hint
		b.Refresh()
	}
}

func (b *statusBar) notify(notice string) {
	b.notice, b.hint = notice, ""
	b.Refresh()
}

func (b *statusBar) paint(p *widgets.Pen) {
	p.Fill(widgets.Box{W: p.W, H: 1}, appearance.Line)
	line := widgets.Box{X: 10, Y: 1, W: p.W - 20, H: p.H - 1}
	right := widgets.Style{Ink: appearance.Muted, Small: true, Align: fyne.TextAlignTrailing}
	for _, button := range slices.Backward(b.switches) {
		width := button.MinSize().Width
		line.W -= width + 2
		p.Put(button, widgets.Box{X: line.X + line.W + 8, Y: 2, W: width, H: p.H - 3})
	}
	line.W -= 4
	p.Put(b.cancel, widgets.Box{X: line.X + line.W - 56, Y: 2, W: 62, H: p.H - 3})
	if title, share := b.session.Jobs.Working(); b.cancel.Visible() {
		line.W -= 62
		if share >= 0 {
			line.W -= 128
			bar := widgets.Box{X: line.X + line.W + 8, Y: 11, W: 120, H: 4}
			p.Fill(bar, appearance.Hover)
			bar.W *= float32(share)
			p.Fill(bar, appearance.Accent)
		}
		right.Ink = appearance.Accent
		line.W -= p.Text(line, title+"…", right) + 16
	} else if t := b.session.Trial(); t != nil {
		facts := fmt.Sprintf("%g Hz · %s", float32(t.Rate), prose.Count(t.Frames, "frame"))
		if len(t.Warnings) > 0 {
			facts += " · " + prose.Count(len(t.Warnings), "warning") + " in the file's details (Ctrl+I)"
		}
		if t.Simulated {
			facts, right.Ink = "Simulated data · "+facts, appearance.Warning
		}
		line.W -= p.Text(line, facts, right) + 16
	}
	if b.hint != "" {
		p.Text(line, b.hint, widgets.Caption)
	} else {
		p.Text(line, b.notice, widgets.Style{Small: true})
	}
}
