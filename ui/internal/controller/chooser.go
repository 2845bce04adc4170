package controller

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/visit"
	"solidgait/internal/atomicfile"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// TrialExtensions are those of the files that may hold a trial.
var TrialExtensions = []string{".c3d", ".trc", ".csv", ".tsv", ".txt"}

// trialFolder returns the folder of the trial on show, or "".
func (ctl *Controller) trialFolder() string {
	if t := ctl.Session.Current(); t != nil && t.Recording.Path != "" {
		return filepath.Dir(t.Recording.Path)
	}
	return ""
}

// ChooseFile asks for a file that exists, starting beside the trial on show.
func (ctl *Controller) ChooseFile(title string, extensions []string, use func(path string)) {
	b := newOpener(ctl, extensions)
	b.show(title, ctl.trialFolder(), widgets.Cancel, b.openFile(use))
}

// ChooseTrials asks for a trial, a visit or a folder. With folder set, Enter takes the folder.
func (ctl *Controller) ChooseTrials(folder bool, use func(path string)) {
	b := newOpener(ctl, append(slices.Clone(TrialExtensions), visit.Extension))
	whole := widgets.Answer{Label: "Open folder", Do: func() error {
		path := b.path()
		if _, err := os.Stat(path); err != nil {
			return fmt.Errorf("there is no folder %s", path)
		}
		if !isFolder(path) {
			path = filepath.Dir(path)
		}
		b.chosen(path, use)
		return nil
	}}
	if folder {
		b.show("Open a folder of trials", "", widgets.Cancel, whole)
	} else {
		b.show("Open a trial or a visit", "", widgets.Cancel, whole, b.openFile(use))
	}
}

func newOpener(ctl *Controller, extensions []string) *browser {
	b := newBrowser(ctl, extensions)
	b.foot.Items = append(b.foot.Items, ctl.Checkbox("All files", "", func(all bool) {
		b.extensions = extensions
		if all {
			b.extensions = nil
		}
		b.dialog.ShowProblem(b.enter(b.folder))
	}))
	return b
}

func (b *browser) openFile(use func(string)) widgets.Answer {
	return widgets.Answer{Label: "Open", Do: func() error {
		path := b.path()
		if isFolder(path) {
			return cmp.Or(b.enter(path), widgets.ErrStay)
		}
		if _, err := os.Stat(path); err != nil {
			return fmt.Errorf("there is no file %s", path)
		}
		b.chosen(path, use)
		return nil
	}}
}

// Output describes a file to be written.
type Output struct {
	Title string
	// Suffix follows the trial's name in the name that is proposed: "-angles".
	Suffix string
	// Stem and Beside, unless empty, stand in for that trial's name and its file.
	Stem, Beside string
	// Extensions are the formats on offer, the usual one first.
	Extensions []string
	Options    fyne.CanvasObject // shown below the name; may be nil
}

// ChooseOutput asks for a folder and a name, and touches no file. It refuses an
// input, and asks before it passes on any other file that exists.
func (ctl *Controller) ChooseOutput(out Output, use func(path string)) {
	folder := ctl.trialFolder()
	if out.Beside != "" {
		folder = filepath.Dir(out.Beside)
	}
	ctl.chooseOutput(out, folder, cmp.Or(out.Stem, ctl.stem())+out.Suffix+out.Extensions[0], use)
}

func (ctl *Controller) chooseOutput(out Output, folder, proposed string, use func(path string)) {
	b := newBrowser(ctl, out.Extensions)
	b.saving = true
	extension := strings.ToLower(filepath.Ext(proposed))
	known := func(name string) bool { return slices.Contains(out.Extensions, strings.ToLower(filepath.Ext(name))) }
	if len(out.Extensions) > 1 {
		format := ctl.Menu(widgets.Raised, strings.ToUpper(extension[1:]), "", nil)
		format.Least.Width = 70
		format.Items = func() (items []*fyne.MenuItem) {
			for _, e := range out.Extensions {
				items = append(items, widgets.Item(strings.ToUpper(e[1:]), e == extension, func() {
					name := b.name.Text
					extension = e
					if known(name) {
						name = strings.TrimSuffix(name, filepath.Ext(name))
					}
					b.name.Reset(name + e)
					format.SetLabel(strings.ToUpper(e[1:]))
				}))
			}
			return items
		}
		b.foot.Items = append(b.foot.Items, format)
	}
	if out.Options != nil {
		b.Items = append(b.Items, out.Options)
	}
	b.name.Reset(proposed)
	b.show(out.Title, folder, widgets.Cancel, widgets.Answer{Label: "Save", Do: func() error {
		path := b.path()
		if strings.TrimSpace(b.name.Text) == "" {
			return errors.New("give the file a name")
		}
		if isFolder(path) {
			b.name.Reset(proposed)
			return cmp.Or(b.enter(path), widgets.ErrStay)
		}
		if !known(path) {
			path += extension
		}
		return b.save(path, use)
	}})
	b.name.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (b *browser) save(path string, use func(string)) error {
	switch _, err := os.Stat(path); {
	case !isFolder(filepath.Dir(path)):
		return fmt.Errorf("there is no folder %s", filepath.Dir(path))
	case b.controller.Session.IsInput(path):
		return fmt.Errorf("%s is an input, which is never replaced; choose another name", filepath.Base(path))
	case err == nil:
		b.controller.Say("Replace the file?", []string{path + " exists already."},
			widgets.Cancel, widgets.Then("Replace", func() { b.chosen(path, use) }))
		return widgets.ErrStay
	}
	b.chosen(path, use)
	return nil
}

func (ctl *Controller) stem() string {
	t := ctl.Session.Current()
	if t == nil || t.Recording.Path == "" {
		return "simulated-walk"
	}
	name := filepath.Base(t.Recording.Path)
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// Writer writes a file atomically, away from the window's thread. It may return
// a sentence on the outcome that the user should read.
type Writer func(ctx context.Context, path string, progress session.Progress) (remark string, err error)

// Export asks for a file and then has it written. prepare runs once the file is
// chosen, so it can read the options. If the folder refuses the file, it offers
// to choose another.
func (ctl *Controller) Export(out Output, prepare func() Writer) {
	var use func(path string)
	use = func(path string) {
		write := prepare()
		ctl.Session.Jobs.Export(path, func(ctx context.Context, progress session.Progress) (func(), error) {
			remark, err := write(ctx, path, progress)
			if atomicfile.Refused(err) {
				return func() { ctl.offerElsewhere(out, path, err, use) }, nil
			}
			return func() {
				ctl.Session.OnNotice("Saved " + path)
				if remark != "" {
					ctl.Say("Saved "+filepath.Base(path), strings.Split(remark, "\n"))
				}
			}, err
		})
	}
	ctl.ChooseOutput(out, use)
}

// offerElsewhere goes back to the chooser, with its name and options, in the user's home folder.
func (ctl *Controller) offerElsewhere(out Output, path string, refusal error, use func(path string)) {
	home, _ := os.UserHomeDir() // without one the chooser finds another folder
	ctl.Say("Save elsewhere?", []string{widgets.Sentence(refusal.Error()), "Nothing was saved. You can choose another folder."},
		widgets.Cancel, widgets.Then("Choose a folder…", func() { ctl.chooseOutput(out, home, filepath.Base(path), use) }))
}

// Stream returns the Writer that fills a file from a function.
func Stream(fill func(io.Writer) error) Writer {
	return func(ctx context.Context, path string, _ session.Progress) (string, error) {
		return "", atomicfile.WriteContext(ctx, path, fill)
	}
}
