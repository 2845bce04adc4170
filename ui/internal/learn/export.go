package learn

import (
	"context"
	"image/png"
	"io"
	"path/filepath"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"

	"solidgait/internal/atomicfile"
	"solidgait/internal/panics"
	"solidgait/report"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// A saved 3D picture's size in pixels, which fills the height of a slide, and its pixels to the point.
const pictureWidth, pictureHeight, pictureScale = 1440, 1440, 2.5

// writer writes a file whole or not at all, away from the window's thread.
type writer func(ctx context.Context, path string) error

func streamed(write func(io.Writer) error) writer {
	return func(ctx context.Context, path string) error { return atomicfile.WriteContext(ctx, path, write) }
}

// saveItems offers what the step shows, as it stands, for slides.
func (w *window) saveItems() (items []*fyne.MenuItem) {
	page, frame, camera, palette := w.player.page, w.player.frame, w.player.view.Camera(), w.player.view.Palette()
	offer := func(label, name string, write writer, extensions ...string) {
		items = append(items, widgets.Item(label+"…", false, func() {
			out := controller.Output{Title: "Save for a slide: " + label, Stem: fileName(w.step().Title + " " + name), Extensions: extensions}
			w.chooser.In(w.host).ChooseOutput(out, func(path string) { w.save(path, write) })
		}))
	}
	if page.Draw == nil {
		return []*fyne.MenuItem{{Label: "There is nothing to save yet", Disabled: true}}
	}
	offer("The 3D picture (PNG)", "3d", streamed(func(out io.Writer) error {
		var scene viewer.Scene
		scene.Reset(palette)
		page.Draw(&scene, frame)
		return png.Encode(out, new(viewer.Renderer).Render(&scene, camera, pictureWidth, pictureHeight, pictureScale))
	}), ".png")
	if page.Figure == nil {
		return items
	}
	if len(page.Figure.Charts) > 1 {
		offer("All the plots together (PNG)", "plots", streamed(page.Figure.WritePNG), ".png")
	}
	items = append(items, fyne.NewMenuItemSeparator())
	for _, chart := range page.Figure.Labelled() {
		offer(chart.Title+" (PNG, SVG)", chart.Title, func(ctx context.Context, path string) error {
			return chart.SaveContext(ctx, path, report.Style{})
		}, ".png", ".svg")
	}
	return items
}

// fileName joins the letters and digits of some words with hyphens.
func fileName(words string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(words), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "-")
}

// save writes a file as one of the session's exports, so that quitting leaves no
// part of one. It reports here, since the main window may be out of sight.
func (w *window) save(path string, write writer) {
	wanted, cancel := context.WithCancel(context.Background())
	waiting := w.host.Say("Saving "+filepath.Base(path), []string{"Cancel leaves an earlier file as it is."}, widgets.Then("Cancel", cancel))
	waiting.OnEscape = cancel
	w.chooser.Session.Jobs.Export(path, func(job context.Context, _ session.Progress) (func(), error) {
		defer context.AfterFunc(job, cancel)()
		err := panics.Catch("Saving "+filepath.Base(path), func() error { return write(wanted, path) })
		return func() {
			waiting.Close()
			if err == nil {
				w.chooser.Session.OnNotice("Saved " + path)
			} else if wanted.Err() == nil {
				w.host.Say("Nothing was saved", []string{widgets.Sentence(err.Error())})
			}
			cancel()
		}, nil
	})
}
