// Package shell puts the main window together: its layout, menus, keys and exports.
package shell

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/docs"
	"solidgait/internal/list"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/form"
	"solidgait/ui/internal/learn"
	"solidgait/ui/internal/manual"
	"solidgait/ui/internal/panel"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/timeline"
	"solidgait/ui/internal/widgets"
)

// Window is the main window. Use it from Fyne's thread only.
type Window struct {
	*controller.Controller
	app     fyne.App
	lessons *learn.Launcher
	manual  *manual.Reader
	tour    *tour

	sidebar  *panel.Sidebar
	scene    *panel.Scene
	tabs     *panel.Tabs
	timeline *timeline.Timeline
	status   *statusBar

	subject, settings *form.Sheet
	details           *form.Details
	markers           *form.MarkerEditor

	root        *widgets.Sketch
	split       *container.Split
	left, right *widgets.Group
	clock       *fyne.Animation // runs only during playback
	menus       string          // a digest of the menus on show
}

// New builds the window without showing it. post runs a function on Fyne's
// thread, and drafts is the folder for unsaved work.
func New(app fyne.App, post func(func()), drafts string) *Window {
	s := session.New(post, drafts)
	w := &Window{app: app, Controller: controller.New(widgets.NewHost(app.NewWindow("solidgait")), s, app.Preferences())}
	w.applyTheme()
	w.lessons = learn.New(app, w.Controller, w.lessonTrials)
	w.manual = manual.New(app, docs.Manual)
	w.build(post)
	w.buildFolding()

	s.OnError, s.OnNotice, s.OnOpened, s.Modal = w.ShowError, w.status.notify, w.AddRecent, w.Modal
	s.Store.OnRefused = w.offerOwnFolder
	w.OnHint, w.OnDialog = w.status.explain, func() { s.Player.Play(false) }
	w.bindKeys()
	s.Listen(session.Playback, func(session.Change) { w.runClock() })
	s.Listen(session.Shown, func(session.Change) {
		if w.markers.Visible() || s.Current() == nil {
			w.closeSheets()
		}
	})
	s.Listen(session.Trials|session.Result|session.References, func(session.Change) {
		w.showTitle()
		w.showMenus()
	})
	controller.Watch(w.Controller, func(c controller.Choices) appearance.Mode { return c.Theme }, w.applyTheme)
	controller.Watch(w.Controller, func(c controller.Choices) bool { return c.Tab == panel.VisitTab }, w.root.Refresh)
	controller.Watch(w.Controller, func(c controller.Choices) string {
		return fmt.Sprint(c.Theme, c.Tab, c.Layers, c.NoForces, c.NoButterfly, c.Follow, c.Speed, c.Recent)
	}, w.showMenus)

	w.Window.SetPadded(false)
	w.Window.SetMaster()
	w.showMenus()
	w.Window.SetContent(w.root)
	w.Window.SetCloseIntercept(w.quit)
	w.Window.SetOnDropped(w.dropped)
	return w
}

func (w *Window) build(post func(func())) {
	ctl := w.Controller
	do := panel.Actions{
		Open: func() { w.ChooseTrials(false, w.open) }, OpenFolder: func() { w.ChooseTrials(true, w.open) },
		EditSubject: func() { w.openSheet(w.subject) }, Details: func() { w.openSheet(w.details.Sheet) },
		EnterMass: w.enterMass, AssignMarkers: w.assignMarkers, ChooseStatic: func() { form.ChooseStatic(ctl) },
		Close: func(doc *session.Document) { w.close(doc) }, CloseVisit: w.closeVisit, Report: w.report,
	}
	w.sidebar, w.scene, w.tabs = panel.NewSidebar(ctl, do), panel.NewScene(ctl), panel.NewTabs(ctl, do)
	w.timeline, w.status = timeline.New(ctl), newStatusBar(ctl, post)
	w.subject, w.settings = form.NewSubject(ctl, w.closeSheets, w.assignMarkers), form.NewSettings(ctl, w.closeSheets)
	w.details, w.markers = form.NewDetails(ctl, w.closeSheets), form.NewMarkerEditor(ctl, w.closeSheets)
	w.markers.OnMarked = w.scene.Mark

	// One item of each pane is on show at a time.
	pane := func(width float32, items ...fyne.CanvasObject) *widgets.Group {
		g := widgets.Column(0, items...)
		for _, item := range items {
			g.Grow(item, 1)
		}
		g.Least = fyne.NewSize(width, 100)
		return g
	}
	w.left = pane(280, w.scene.Group, w.subject.Group, w.settings.Group)
	w.right = pane(380, w.tabs.Group, w.markers.Group, w.details.Group)
	w.split = container.NewHSplit(w.left, w.right)
	w.split.Offset = w.Choices.Split
	w.tour = newTour(w)
	w.root = widgets.NewSketch(fyne.NewSize(900, 480), w.layOut)
}

func (w *Window) layOut(p *widgets.Pen) {
	side := widgets.Floor(min(max(p.W*0.165, 216), 300))
	foot, strip := w.timelineHeight(p.H), w.tour.height(p.W)
	w.sidebar.Fit(side-1, p.H < 600)
	body := widgets.Floor(p.H) - statusHeight - strip
	w.tabs.SetNoteLines(min(max(int(p.H/200), 2), 6))
	widgets.SetShown(w.sidebar.Group, w.shows(sidebarPart))
	p.Put(w.sidebar.Group, widgets.Box{W: side - 1, H: body})
	if !w.shows(sidebarPart) {
		side = 0
	} else {
		p.Fill(widgets.Box{X: side - 1, W: 1, H: body}, appearance.Line)
	}
	p.Put(w.split, widgets.Box{X: side, W: p.W - side, H: body - foot})
	p.Put(w.timeline.Group, widgets.Box{X: side, Y: body - foot, W: p.W - side, H: foot})
	p.Put(w.status, widgets.Box{Y: body + strip, W: p.W, H: statusHeight})
	w.tour.paint(p, widgets.Box{Y: body, W: p.W, H: strip})
}

// ShowWithin shows the window at its remembered size, or else large, within a
// screen of the given size in pixels; zero if that is not known.
func (w *Window) ShowWithin(screen fyne.Size) {
	size := w.Choices.Size
	if size.IsZero() && screen.IsZero() {
		size = fyne.NewSize(1280, 700)
	}
	w.Window.Resize(size.Max(w.root.MinSize()))
	w.Window.Show()
	if !screen.IsZero() {
		const titleBar = 48                // twice over, since it is the inside that is centred
		scale := w.Window.Canvas().Scale() // known only now
		room := fyne.NewSize(screen.Width/scale-4, screen.Height/scale-titleBar)
		if size.IsZero() {
			size = fyne.NewSize(max(0.9*room.Width, 1400), max(0.9*room.Height, 800))
		}
		w.Window.Resize(size.Min(room))
	}
	w.Window.CenterOnScreen()
}

// Start opens trials or folders, or without any the demo.
func (w *Window) Start(paths []string, opt analysis.OpenOptions) {
	w.Session.Laboratory.Recall()
	if c := w.Choices; c.Bands != "" {
		// If the file is gone, that is said once.
		w.Choose(func(c *controller.Choices) { c.Bands = "" })
		w.Session.Norms.Load(c.Bands, c.BandsSpeed, func() { w.Choose(func(now *controller.Choices) { now.Bands = c.Bands }) })
	}
	if len(paths) == 0 {
		w.Session.OpenDemo(opt.Adjust)
	}
	w.Session.Open(paths, opt)
	w.Session.Store.FindRecoverable(paths, w.offerRecoverable)
}

func (w *Window) open(path string) { w.Session.Open([]string{path}, analysis.OpenOptions{}) }

func (w *Window) dropped(_ fyne.Position, uris []fyne.URI) {
	if w.Modal() {
		return
	}
	var paths []string
	for _, uri := range uris {
		paths = append(paths, uri.Path())
	}
	w.Session.Open(paths, analysis.OpenOptions{})
}

func (w *Window) applyTheme() { w.app.Settings().SetTheme(appearance.Theme{Mode: w.Choices.Theme}) }

// runClock ticks with the screen during playback, and not at all otherwise.
func (w *Window) runClock() {
	switch playing := w.Session.Player.Playing(); {
	case playing && w.clock == nil:
		w.clock = &fyne.Animation{Duration: time.Hour, RepeatCount: fyne.AnimationRepeatForever, Tick: func(float32) { w.Session.Player.Tick(time.Now()) }}
		w.clock.Start()
	case !playing && w.clock != nil:
		w.clock.Stop()
		w.clock = nil
	}
}

func (w *Window) showTitle() {
	title := "solidgait"
	if d := w.Session.Current(); d != nil {
		title = w.Session.OwnName(d) + " – " + title
		if d.Unsaved() || d.Visit() != nil && d.Visit().Unsaved() {
			title = "• " + title
		}
	}
	if title != w.Window.Title() {
		w.Window.SetTitle(title)
	}
}

func (w *Window) lessonTrials() (trials []learn.Trial) {
	for _, d := range w.Session.Documents() {
		if r := d.Result; r != nil && r.Problem == nil && r.Model.Set != nil && !d.Standing {
			trials = append(trials, learn.Trial{Name: d.Name(), Rig: r.Rig, Walk: r.Walk, FirstFrame: r.Trial.FirstFrame, Simulated: r.Trial.Simulated})
		}
	}
	return trials
}

// openSheet puts the file's details in the place of the tabs, and any other
// sheet in that of the 3D view: each leaves in sight what it changes.
func (w *Window) openSheet(sheet *form.Sheet) {
	if w.Session.Current() == nil {
		return
	}
	w.closeSheets()
	if sheet == w.details.Sheet {
		w.tabs.Hide()
	} else {
		w.scene.Hide()
	}
	sheet.Open()
	w.arrange()
	w.Window.Canvas().Focus(sheet.Done)
}

func (w *Window) enterMass() {
	w.openSheet(w.subject)
	w.Window.Canvas().Focus(w.subject.Field(model.Bodymass.Name(trial.NoSide)))
}

func (w *Window) assignMarkers() {
	if w.Session.Result() == nil {
		return
	}
	w.closeSheets()
	w.Session.Player.Play(false)
	w.tabs.Hide()
	w.scene.OnMarker = w.markers.Assign
	w.markers.Open()
	w.arrange()
}

func (w *Window) closeSheets() {
	w.Window.Canvas().Unfocus()
	for _, sheet := range []fyne.CanvasObject{w.subject, w.settings, w.details, w.markers} {
		sheet.Hide()
	}
	w.Session.Visits.SetShared(true)
	w.scene.OnMarker = nil
	w.scene.Mark(nil)
	w.scene.Show()
	w.tabs.Show()
	w.arrange()
}

func (w *Window) arrange() {
	w.foldScene()
	w.left.Arrange()
	w.right.Arrange()
}

// escape takes back one thing: work in progress, a sheet, an enlarged plot, the tour,
// the plots' filling the window, the focus or the selection.
func (w *Window) escape() {
	switch title, _ := w.Session.Jobs.Working(); {
	case w.Session.WhatIf.On():
		w.Session.WhatIf.End()
	case w.status.cancel.Visible() && title != "":
		w.Session.Jobs.Cancel()
	case !w.scene.Visible() || w.details.Visible():
		w.closeSheets()
	case w.tabs.Shrink():
	case w.tour.Visible():
		w.tour.end()
	case w.Choices.PlotsOnly:
		w.togglePlotsOnly()
	case w.Window.Canvas().Focused() != nil:
		w.Window.Canvas().Unfocus()
	default:
		w.Session.Selection.Clear()
	}
}

// onceSaved runs then, after asking what to do with any unsaved work among the trials
// and the visits that end with them.
func (w *Window) onceSaved(documents []*session.Document, then func()) {
	w.Window.Canvas().Unfocus()
	var unsaved []*session.Document
	var sentences []string
	for _, d := range documents {
		if d != nil && d.Unsaved() {
			unsaved, sentences = append(unsaved, d), append(sentences, "The review of "+w.Session.OwnName(d)+" has unsaved changes.")
		}
	}
	visits := list.Keep(w.Session.Visits.Ending(documents), (*session.Visit).Unsaved)
	for _, v := range visits {
		sentences = append(sentences, "The visit "+v.Title()+" of "+w.Session.Visits.Whose(v)+" has unsaved changes.")
	}
	if sentences == nil {
		then()
		return
	}
	w.Say("Save before closing?", sentences, widgets.Then("Don't save", then), widgets.Cancel, widgets.Then("Save", func() { w.Session.Visits.SaveAll(visits, unsaved, then) }))
}

func (w *Window) close(documents ...*session.Document) {
	w.onceSaved(documents, func() {
		for _, d := range documents {
			if d != w.Session.Current() {
				w.Session.Close(d)
			}
		}
		for _, d := range documents {
			w.Session.Close(d)
		}
	})
}

func (w *Window) quit() {
	for w.Dialog() != nil {
		w.Dialog().Close()
	}
	if path := w.Session.Jobs.Exporting(); path != "" {
		w.Say("Quit now?", []string{path + " is still being written."}, widgets.Then("Quit", func() { w.Session.Jobs.Cancel(); w.quit() }), widgets.Answer{Label: "Wait"})
		return
	}
	w.onceSaved(w.Session.Documents(), func() {
		w.Choose(func(c *controller.Choices) { c.Size, c.Split = w.Window.Canvas().Size(), w.split.Offset })
		w.Session.Player.Play(false)
		w.Session.Jobs.Cancel()
		w.Session.Store.Discard()
		w.Session.Visits.Discard()
		w.lessons.Close()
		w.manual.Close()
		w.Window.Close()
	})
}
