package shell

import (
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/internal/version"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/manual"
	"solidgait/ui/internal/widgets"
)

// gestures are the keys and the uses of the mouse that are in no menu.
var gestures = [][2]string{
	{"Tab", "Go to the next control"},
	{"Alt", "Open the menus"},
	{"Esc", "Cancel, go back, or deselect"},
	{"Drag", "3D: turn. Timeline: move in time"},
	{"Right-drag", "3D: pan"},
	{"Shift-drag", "3D: pan. Timeline: mark frames"},
	{"Wheel", "Zoom the 3D view or time"},
	{"Click", "Pick a marker, close-up or frame"},
	{"Double-click", "Enlarge a plot, or add an event"},
	{"Right-click", "Save a plot, or delete an event"},
	{"Arrows", "3D, reached by Tab: turn"},
}

// The pages of the manual that the window opens.
const (
	firstSessionPage = "first-session.md"
	glossaryPage     = "glossary.md"
)

func (w *Window) helpCommands() []command {
	return []command{
		{title: "Manual", do: func() { w.manual.Open(manual.Contents) }},
		{title: "Glossary", do: func() { w.manual.Open(glossaryPage) }},
		{title: "Keys and mouse", key: "F1", do: w.showKeys},
		{},
		{title: "Welcome", do: w.showWelcome},
		{title: "Tour of the window", do: w.tour.start},
		{},
		{title: "About solidgait", do: w.showAbout},
	}
}

func (w *Window) showKeys() {
	const columns = 3
	var lines []widgets.Line
	add := func(key, title string) {
		lines = append(lines, widgets.Line{Cells: []widgets.Cell{{Text: key, Bold: true, Small: true, Ink: appearance.Accent}, {Text: strings.TrimSuffix(title, "…"), Small: true}}})
	}
	menus := w.commands()
	menus[0], menus[1], menus[2], menus[3] = menus[3], menus[2], menus[1], menus[0] // playing before filing
	for _, c := range keyed(menus) {
		add(c.key, c.title)
	}
	for _, g := range gestures {
		add(g[0], g[1])
	}
	rows := (len(lines) + columns - 1) / columns
	table := w.Table()
	for column := range columns {
		table.Cols = append(table.Cols, widgets.Col{Width: 90}, widgets.Col{})
		for row := 0; column > 0 && column*rows+row < min(len(lines), (column+1)*rows); row++ {
			lines[row].Cells = append(lines[row].Cells, lines[column*rows+row].Cells...)
		}
	}
	table.RowHeight = 21
	table.SetLines(lines[:rows])
	w.Ask("Keys and mouse", fyne.NewSize(920, float32(rows)*table.RowHeight+100), table, widgets.Answer{Label: "Close"})
}

func (w *Window) showAbout() {
	w.Say("solidgait "+version.String(), []string{
		"Inspect gait trials and compare bone pose estimators.",
		"It implements the Plug-in Gait lower body and the methods of Chèze, Fregly and Dimnet (1995), Challis (1995), " +
			"Cereatti, Della Croce and Cappozzo (2006), and Duprey, Chèze and Dumas (2010).",
		"It is not a certified medical device.",
	})
}
