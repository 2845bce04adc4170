package learn

import (
	"fyne.io/fyne/v2"

	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

var keyHelp = [][2]string{
	{"Page Down, Page Up", "next and previous step"},
	{"1 to 8", "choose a lesson"},
	{"Space", "play and pause"},
	{"Left, Right", "step through the movement, or move the focused slider"},
	{"Tab", "go to the next control; Escape leaves it"},
	{"R", "reset this step"},
	{"F11", "full screen"},
	{"In the 3D view", "drag or arrows turn it; the wheel, + and – zoom; a double click restores it"},
}

func (w *window) showKeys() {
	var lines []widgets.Line
	for _, key := range keyHelp {
		lines = append(lines, widgets.Line{Cells: []widgets.Cell{{Text: key[0], Bold: true, Ink: appearance.Accent}, {Text: key[1]}}})
	}
	table := w.host.Table(widgets.Col{Width: 160}, widgets.Col{})
	table.SetLines(lines)
	table.FitRows(len(lines))
	w.host.Ask("Keys", fyne.NewSize(680, 0), table, widgets.Answer{Label: "Close"})
}

func (w *window) onKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyPageDown:
		w.turn(1)
	case fyne.KeyPageUp:
		w.turn(-1)
	case fyne.Key1, fyne.Key2, fyne.Key3, fyne.Key4, fyne.Key5, fyne.Key6, fyne.Key7, fyne.Key8:
		w.openLesson(int(e.Name[0] - '1'))
	case fyne.KeySpace:
		w.player.play(w.player.playing == nil)
	case fyne.KeyLeft:
		w.player.seek(w.player.frame - 1)
	case fyne.KeyRight:
		w.player.seek(w.player.frame + 1)
	case fyne.KeyR:
		w.reset()
	case fyne.KeyF1:
		w.showKeys()
	case fyne.KeyF11:
		w.SetFullScreen(!w.FullScreen())
	case fyne.KeyEscape:
		if w.Canvas().Focused() == nil && w.FullScreen() {
			w.SetFullScreen(false)
		}
		w.Canvas().Unfocus()
	}
}
