package controller

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

// browser lists a folder above a field for a name or a path. Fyne's own file
// dialog cannot be worked by keyboard, and empties a file as soon as it is
// chosen for saving.
type browser struct {
	*widgets.Group
	controller *Controller
	dialog     *widgets.Dialog
	extensions []string // those listed; nil lists every file
	saving     bool

	folder  string
	entries []entry
	place   *widgets.Button
	list    *widgets.Table
	name    *widgets.Entry
	foot    *widgets.Group
}

type entry struct {
	fs.DirEntry
	folder bool // or a link to one
}

func newBrowser(ctl *Controller, extensions []string) *browser {
	b := &browser{controller: ctl, extensions: extensions}
	b.place = ctl.Menu(widgets.Raised, "", "", b.places)
	up := ctl.IconButton(theme.MoveUpIcon(), "Go to the folder above", func() { b.dialog.ShowProblem(b.enter(filepath.Dir(b.folder))) })
	b.list = ctl.Table(widgets.Col{Title: "Name", Names: true}, widgets.Col{Title: "Size", Width: 80, Right: true}, widgets.Col{Title: "Changed", Width: 130, Right: true})
	b.list.Empty = "Nothing of this kind here"
	b.list.OnSelect = func(row int) {
		if e := b.entries[row]; !b.saving || !e.folder {
			b.name.Reset(e.Name())
		}
	}
	b.list.OnActivate = func(row int) {
		if e := b.entries[row]; e.folder {
			b.dialog.ShowProblem(b.enter(filepath.Join(b.folder, e.Name())))
		} else {
			b.name.Reset(e.Name())
			b.dialog.Confirm()
		}
	}
	b.name = ctl.Entry("", nil)
	b.name.OnArrow = b.list.Step
	label := widgets.NewLabel("Name or path", widgets.Style{Ink: appearance.Muted})
	b.foot = widgets.Row(8, label, b.name).Fix(label, 128).Grow(b.name, 1)
	b.Group = widgets.Column(8, widgets.Row(4, up, b.place).Grow(b.place, 1), b.list, b.foot).Grow(b.list, 1)
	return b
}

func (b *browser) show(title, folder string, answers ...widgets.Answer) {
	home, _ := os.UserHomeDir()
	here, _ := filepath.Abs(".")
	for _, candidate := range []string{folder, b.controller.Choices.Folder, here, home} {
		if candidate != "" && b.enter(candidate) == nil {
			break
		}
	}
	b.dialog = b.controller.Ask(title, fyne.NewSize(720, 540), b.Group, answers...)
	b.controller.Window.Canvas().Focus(b.name)
}

// places lists the folders above this one, home, and on Windows the drives.
func (b *browser) places() []*fyne.MenuItem {
	var paths []string
	for p := b.folder; !slices.Contains(paths, p); p = filepath.Dir(p) {
		paths = append(paths, p)
	}
	others := []string{b.controller.Choices.Folder}
	if home, err := os.UserHomeDir(); err == nil {
		others = append(others, home, filepath.Join(home, "Desktop"), filepath.Join(home, "Documents"))
	}
	for drive := 'C'; drive <= 'Z' && runtime.GOOS == "windows"; drive++ {
		others = append(others, string(drive)+`:\`)
	}
	for _, p := range others {
		if isFolder(p) && !slices.Contains(paths, p) {
			paths = append(paths, p)
		}
	}
	var items []*fyne.MenuItem
	for _, p := range paths {
		items = append(items, widgets.Item(p, p == b.folder, func() { b.dialog.ShowProblem(b.enter(p)) }))
	}
	return items
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (b *browser) enter(folder string) error {
	all, err := os.ReadDir(folder)
	if err != nil {
		return fmt.Errorf("the folder %s cannot be read: %w", folder, cmp.Or(errors.Unwrap(err), err))
	}
	var folders, files []entry
	for _, e := range all {
		switch {
		case strings.HasPrefix(e.Name(), "."):
		case e.IsDir() || e.Type()&fs.ModeSymlink != 0 && isFolder(filepath.Join(folder, e.Name())):
			folders = append(folders, entry{e, true})
		case b.extensions == nil || slices.ContainsFunc(b.extensions, func(end string) bool { return strings.HasSuffix(strings.ToLower(e.Name()), end) }):
			files = append(files, entry{e, false})
		}
	}
	b.folder, b.entries = folder, append(folders, files...)
	b.place.SetLabel(folder)
	b.list.Rewind()
	b.list.SetRows(len(b.entries), b.line)
	if !b.saving {
		b.name.Reset("")
	}
	return nil
}

func (b *browser) line(row int) widgets.Line {
	e := b.entries[row]
	if e.folder {
		return widgets.Line{Cells: []widgets.Cell{{Text: e.Name(), Icon: theme.FolderIcon()}}}
	}
	cells := []widgets.Cell{{Text: e.Name(), Icon: theme.FileIcon()}}
	if info, err := e.Info(); err == nil {
		cells = append(cells,
			widgets.Cell{Text: fmt.Sprintf("%d kB", (info.Size()+999)/1000), Ink: appearance.Muted},
			widgets.Cell{Text: info.ModTime().Format("2006-01-02 15:04"), Ink: appearance.Muted})
	}
	return widgets.Line{Cells: cells}
}

// path returns what the field names; the folder itself if it is blank.
func (b *browser) path() string {
	name := strings.Trim(strings.TrimSpace(b.name.Text), `"`)
	if home, err := os.UserHomeDir(); err == nil && (name == "~" || strings.HasPrefix(name, "~/")) {
		name = home + name[1:]
	}
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(b.folder, name)
}

// chosen closes the dialog, remembers where it was and passes the path on.
func (b *browser) chosen(path string, use func(string)) {
	b.dialog.Close()
	b.controller.Choose(func(c *Choices) { c.Folder = filepath.Dir(path) })
	use(path)
}
