package shell

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/trial"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/form"
	"solidgait/ui/internal/learn"
	"solidgait/ui/internal/panel"
	"solidgait/ui/internal/timeline"
	"solidgait/viewer"
)

// need is what a command cannot do without.
type need uint8

const (
	nothing need = iota
	aTrial
	aResult
	aModel
	aVisit
	aCondition
)

// command is an entry of a menu, with its key. The zero value is a separator.
type command struct {
	title   string
	key     string // "Ctrl+O", "Shift+L" or "Space"; may be empty
	needs   need
	do      func()
	checked bool
	items   []*fyne.MenuItem // a submenu without keys
	more    []command        // a submenu with them
}

// commands returns every command of the window as things now stand.
func (w *Window) commands() []command {
	return []command{
		{title: "File", more: w.fileCommands()},
		{title: "Edit", more: w.editCommands()},
		{title: "View", more: w.viewCommands()},
		{title: "Play", more: w.playCommands()},
		{title: "Analysis", more: w.analysisCommands()},
		{title: "Visit", more: w.visitCommands()},
		{title: "Learn", more: w.learnCommands()},
		{title: "Help", more: w.helpCommands()},
	}
}

func (w *Window) fileCommands() []command {
	s := w.Session
	recent := []command{{title: "None yet"}}
	for i, path := range w.Choices.Recent {
		recent = append(recent[:i], command{title: path, do: func() { w.open(path) }})
	}
	if len(w.Choices.Recent) > 0 {
		recent = append(recent, command{}, command{title: "Clear the list", do: func() { w.Choose(func(c *controller.Choices) { c.Recent = nil }) }})
	}
	return []command{
		{title: "Open…", key: "Ctrl+O", do: func() { w.ChooseTrials(false, w.open) }},
		{title: "Open folder…", key: "Ctrl+Shift+O", do: func() { w.ChooseTrials(true, w.open) }},
		{title: "Open recent", more: recent},
		{title: "Open the simulated walk", do: func() { s.OpenDemo(nil) }},
		{},
		{title: "Save", key: "Ctrl+S", needs: aTrial, do: w.save},
		{title: "Save all", key: "Ctrl+Shift+S", needs: aTrial, do: func() { s.Visits.SaveAll(s.Visits.Unsaved(), s.Documents(), nil) }},
		{title: "Export", needs: aResult, more: w.exportCommands()},
		{title: "File details", key: "Ctrl+I", needs: aTrial, do: func() { w.openSheet(w.details.Sheet) }},
		{},
		{title: "Next trial", key: "PageDown", needs: aTrial, do: func() { w.sidebar.Step(1) }},
		{title: "Previous trial", key: "PageUp", needs: aTrial, do: func() { w.sidebar.Step(-1) }},
		{title: "Close trial", key: "Ctrl+W", needs: aTrial, do: func() { w.close(s.Current()) }},
		{title: "Close all", needs: aTrial, do: func() { w.close(slices.Clone(s.Documents())...) }},
		{},
		{title: "Quit", key: "Ctrl+Q", do: w.quit},
	}
}

func (w *Window) editCommands() []command {
	s, ctl := w.Session, w.Controller
	add := func(kind trial.EventKind, side trial.Side, key string) command {
		return command{title: fmt.Sprintf("Add %v %v", side, kind), key: key, needs: aResult, do: func() { s.Events.Add(kind, side, s.Player.Frame()) }}
	}
	atCursor := func(do func(event int)) func() {
		return func() {
			if i := s.Events.At(s.Player.Frame(), 0, trial.NoSide); i >= 0 {
				do(i)
			} else {
				s.OnNotice("No event is at the cursor; [ and ] go to one.")
			}
		}
	}
	return []command{
		{title: "Undo", key: "Ctrl+Z", needs: aTrial, do: s.Editor.Undo},
		{title: "Redo", key: "Ctrl+Y", needs: aTrial, do: s.Editor.Redo},
		{},
		{title: "Repair the finding", key: "X", needs: aModel, do: s.Findings.RepairSelected},
		{title: "Accept the finding as real", key: "A", needs: aModel, do: func() { s.Findings.Judge(analysis.Accepted) }},
		{title: "Dismiss it as a false alarm", key: "D", needs: aModel, do: func() { s.Findings.Judge(analysis.Dismissed) }},
		{title: "Add a finding…", needs: aModel, do: func() { form.AddFinding(ctl) }},
		{title: "Exclude frames…", needs: aResult, do: func() { form.Exclude(ctl) }},
		{title: "Swap two markers…", needs: aResult, do: func() { form.Swap(ctl) }},
		{title: "Crop the trial…", key: "Ctrl+K", needs: aResult, do: func() { form.Crop(ctl) }},
		{title: "Restore all frames", needs: aResult, do: func() { s.Editor.Crop(nil) }},
		{title: "Fill all gaps that can be filled", needs: aModel, do: s.Findings.FillGaps},
		{},
		add(trial.FootStrike, trial.Left, "L"), add(trial.FootOff, trial.Left, "Shift+L"),
		add(trial.FootStrike, trial.Right, "R"), add(trial.FootOff, trial.Right, "Shift+R"),
		{title: "Move the event earlier", key: ",", needs: aResult, do: atCursor(func(i int) { s.Events.Move(i, s.Player.Frame()-1) })},
		{title: "Move the event later", key: ".", needs: aResult, do: atCursor(func(i int) { s.Events.Move(i, s.Player.Frame()+1) })},
		{title: "Delete the event", key: "Delete", needs: aResult, do: atCursor(s.Events.Delete)},
		{title: "Restore the events", needs: aResult, do: func() { s.Editor.Edit("Restore the events", func(r *analysis.Review) { r.Events = nil }) }},
	}
}

func (w *Window) viewCommands() (commands []command) {
	ctl, c := w.Controller, &w.Choices
	for i, title := range panel.TabTitles {
		commands = append(commands, command{title: title + " tab", key: fmt.Sprint("Ctrl+", i+1), checked: c.Tab == i, do: func() {
			if !w.tabs.Visible() {
				w.closeSheets()
			}
			w.tabs.Choose(i)
		}})
	}
	commands = append(commands, command{title: "Time, cycles or mean", key: "C", do: func() {
		w.Choose(func(c *controller.Choices) { c.Mode = (c.Mode + 1) % (report.MeanCycles + 1) })
	}}, command{})
	for mode, words := range panel.Modes {
		commands = append(commands, command{title: words.Title, key: words.Key, needs: aResult, checked: w.scene.Mode() == viewer.Mode(mode), do: func() {
			w.show(scenePart, true)
			w.scene.SetMode(viewer.Mode(mode))
		}})
	}
	commands = append(commands, command{})
	for i, view := range panel.Views {
		commands = append(commands, command{title: view.Title + " view", key: fmt.Sprint(i + 1), needs: aResult, do: func() { w.scene.Look(view.View) }})
	}
	return append(commands,
		command{title: "Zoom to the selection", key: "F", needs: aResult, do: w.scene.Frame},
		command{title: "Follow the subject", key: "W", checked: c.Follow, do: w.scene.ToggleFollow},
		command{title: "Layers", items: w.scene.LayerItems()},
		command{},
		command{title: "Show or fold away", more: w.foldCommands()},
		command{title: "Full screen", key: "F11", do: func() { w.Window.SetFullScreen(!w.Window.FullScreen()) }},
		command{title: "Theme", items: []*fyne.MenuItem{
			controller.Option(ctl, "As the system", &c.Theme, appearance.System), controller.Option(ctl, "Light", &c.Theme, appearance.Light), controller.Option(ctl, "Dark", &c.Theme, appearance.Dark),
		}})
}

func (w *Window) playCommands() []command {
	s := w.Session
	step := func(title, key string, frames int) command {
		return command{title: title, key: key, needs: aTrial, do: func() { s.Player.Scrub(s.Player.Frame() + frames) }}
	}
	return []command{
		{title: "Play or pause", key: "Space", needs: aTrial, do: func() { s.Player.Play(!s.Player.Playing()) }},
		{title: "Speed", items: timeline.SpeedItems(w.Controller)},
		{},
		step("Next frame", "Right", 1), step("Previous frame", "Left", -1),
		step("Ten frames on", "Shift+Right", 10), step("Ten frames back", "Shift+Left", -10),
		{title: "First frame", key: "Home", needs: aTrial, do: func() { s.Player.Scrub(0) }},
		{title: "Last frame", key: "End", needs: aTrial, do: s.Player.End},
		{title: "Go to frame…", key: "Ctrl+G", needs: aTrial, do: func() { form.GoToFrame(w.Controller) }},
		{},
		{title: "Next flag", key: "N", needs: aModel, do: func() { s.Selection.NextFlag(1) }},
		{title: "Previous flag", key: "P", needs: aModel, do: func() { s.Selection.NextFlag(-1) }},
		{title: "Next event", key: "]", needs: aResult, do: func() { s.Events.Next(1) }},
		{title: "Previous event", key: "[", needs: aResult, do: func() { s.Events.Next(-1) }},
		{},
		{title: "Zoom time in", key: "+", needs: aTrial, do: func() { s.Player.ZoomBy(2, s.Player.Frame()) }},
		{title: "Zoom time out", key: "-", needs: aTrial, do: func() { s.Player.ZoomBy(0.5, s.Player.Frame()) }},
		{title: "Show all frames", key: "0", needs: aTrial, do: func() { s.Player.SetView(0, s.Trial().Frames) }},
	}
}

func (w *Window) analysisCommands() []command {
	return []command{
		{title: "Subject and static trial", key: "Ctrl+E", needs: aTrial, do: func() { w.openSheet(w.subject) }},
		{title: "Settings", key: "Ctrl+T", needs: aTrial, do: func() { w.openSheet(w.settings) }},
		{title: "Assign markers", needs: aResult, do: w.assignMarkers},
		{title: "Estimator", needs: aTrial, items: panel.EstimatorItems(w.Controller)},
		{title: "Uncertainty", items: panel.UncertaintyItems(w.Controller)},
		{title: "What if a marker were moved?", needs: aModel, do: func() { panel.ToggleWhatIf(w.Controller) }},
		{title: "Normal bands", items: panel.BandItems(w.Controller)},
		{},
		{title: "Notes on the curves", key: "Ctrl+N", needs: aResult, do: w.tabs.Notes.ShowAll},
		{title: "Analyse again", key: "F5", needs: aTrial, do: w.Session.Retry},
	}
}

func (w *Window) learnCommands() (commands []command) {
	for i, title := range learn.Titles() {
		commands = append(commands, command{title: title, do: func() { w.openLesson(i) }})
	}
	return commands
}
