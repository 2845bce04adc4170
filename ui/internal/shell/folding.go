package shell

import (
	"fmt"

	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/panel"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// part is a part of the window that folds away to give the plots its room.
type part struct {
	title, key string
	folded     func(*controller.Choices) *bool
}

var (
	sidebarPart  = part{"Sidebar", "Ctrl+B", func(c *controller.Choices) *bool { return &c.NoSidebar }}
	scenePart    = part{"3D view", "F6", func(c *controller.Choices) *bool { return &c.NoScene }}
	timelinePart = part{"Timeline", "F7", func(c *controller.Choices) *bool { return &c.NoTimeline }}
	notesPart    = part{"Notes", "F8", func(c *controller.Choices) *bool { return &c.NoNotes }}
)

const plotsOnlyKey = "F9"

func (w *Window) shows(p part) bool { return !w.Choices.PlotsOnly && !*p.folded(&w.Choices) }

// show unfolds or folds a part. Either ends the plots' having the whole window.
func (w *Window) show(p part, shown bool) {
	w.Choose(func(c *controller.Choices) { *p.folded(c), c.PlotsOnly = !shown, false })
}

func (w *Window) togglePlotsOnly() {
	if !w.Choices.PlotsOnly {
		w.closeSheets()
	}
	w.Choose(func(c *controller.Choices) { c.PlotsOnly = !c.PlotsOnly })
}

func (w *Window) foldCommands() (commands []command) {
	for _, p := range []part{sidebarPart, scenePart, timelinePart, notesPart} {
		commands = append(commands, command{title: p.title, key: p.key, checked: w.shows(p), do: func() { w.show(p, !w.shows(p)) }})
	}
	return append(commands, command{title: "Plots fill the window", key: plotsOnlyKey, checked: w.Choices.PlotsOnly, do: w.togglePlotsOnly})
}

// buildFolding puts the switches of the parts in the status bar, which never folds.
func (w *Window) buildFolding() {
	parts := []part{scenePart, timelinePart, notesPart}
	for _, p := range parts {
		hint := fmt.Sprintf("Show it, or fold it away for larger plots (%s)", p.key)
		if p.key == notesPart.key {
			hint = fmt.Sprintf("Show the notes above the plots, or fold them away; a warning keeps one line (%s)", p.key)
		}
		w.status.switches = append(w.status.switches, w.Button(widgets.Flat, p.title, hint, func() { w.show(p, !w.shows(p)) }))
	}
	plotsOnly := w.Button(widgets.Flat, "Plots only", "Let the plots fill the window, or go back ("+plotsOnlyKey+")", w.togglePlotsOnly)
	w.status.switches = append(w.status.switches, plotsOnly)
	apply := func() {
		for i, p := range parts {
			w.status.switches[i].SetOn(w.shows(p))
		}
		plotsOnly.SetOn(w.Choices.PlotsOnly)
		w.tabs.FoldNotes(!w.shows(notesPart))
		widgets.SetShown(w.timeline.Group, !w.Choices.PlotsOnly)
		widgets.SetShown(w.timeline.Tracks, w.shows(timelinePart))
		w.foldScene()
		w.root.Refresh()
	}
	apply()
	controller.Watch(w.Controller, func(c controller.Choices) controller.FoldChoices { return c.FoldChoices }, func() {
		w.Window.Canvas().Unfocus() // the focus may be in what folds
		apply()
		w.showMenus()
	})
	w.Session.Listen(session.Result|session.Trials|session.Moved, func(session.Change) { w.foldScene() })
}

// foldScene hides the left pane if the 3D view is folded, unless the work in hand
// is done there: a sheet, moving a marker, or saying which marker is which.
func (w *Window) foldScene() {
	s := w.Session
	unmodelled := s.Result() != nil && s.Modelled() == nil
	needed := !w.scene.Visible() || w.markers.Visible() || s.WhatIf.On() || unmodelled
	if shown := needed || w.shows(scenePart); shown != w.left.Visible() {
		widgets.SetShown(w.left, shown)
		w.split.Refresh()
	}
}

// timelineHeight returns the height of the timeline in a window of a height, in points.
// Folded, it keeps the buttons that play the trial.
func (w *Window) timelineHeight(window float32) float32 {
	switch {
	case w.Choices.PlotsOnly:
		return 0
	case w.Choices.NoTimeline:
		return widgets.ControlHeight + 7
	case window < 600 || window < 800 && w.Choices.Tab == panel.VisitTab: // its four rows of plots need the room
		return 93 + 7*5 // the strip's rows lose their names
	}
	return 93 + 7*widgets.Floor(min(max(window/58, 12), 18))
}
