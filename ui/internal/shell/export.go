package shell

import (
	"context"
	"errors"
	"fmt"
	"image/png"
	"io"
	"path/filepath"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/core/trial"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/panel"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

func (w *Window) exportCommands() []command {
	// An export is of the result on show, so it waits for the last edit.
	of := func(export func(*analysis.Result)) func() {
		return func() {
			if w.Session.Current().Pending() {
				w.ShowError(errors.New("the last edit is still being analysed; export when that is done"))
				return
			}
			export(w.Session.Result())
		}
	}
	table := func(title, suffix string, write func(*analysis.Result, io.Writer) error) command {
		return command{title: title + "…", needs: aModel, do: of(func(r *analysis.Result) {
			w.Export(controller.Output{Title: "Export: " + title, Suffix: suffix, Extensions: []string{".csv"}}, func() controller.Writer {
				return controller.Stream(func(out io.Writer) error { return write(r, out) })
			})
		})}
	}
	return []command{
		{title: "PDF report of the trial…", key: "Ctrl+Shift+P", needs: aModel, do: of(w.exportReport)},
		{},
		{title: "Angles (CSV, OpenSim MOT)…", needs: aModel, do: of(w.exportAngles)},
		table("Kinetics", "-kinetics", (*analysis.Result).WriteKinetics),
		table("Foot events", "-events", writeEvents),
		table("Segment poses", "-poses", (*analysis.Result).WritePoses),
		table("Flags", "-flags", (*analysis.Result).WriteFlags),
		{},
		{title: "Trial (C3D, TRC, CSV)…", needs: aResult, do: of(func(r *analysis.Result) { w.exportTrial(r, false) })},
		{title: "Solidified trial…", needs: aModel, do: of(func(r *analysis.Result) { w.exportTrial(r, true) })},
		{},
		{title: "3D picture (PNG)…", needs: aResult, do: of(w.exportPicture)},
		{title: "Animation (GIF)…", needs: aResult, do: of(w.exportAnimation)},
	}
}

func writeEvents(r *analysis.Result, out io.Writer) error {
	events, err := r.FootEvents(analysis.UsedEvents)
	if err != nil {
		return err
	}
	return r.WriteEvents(out, events)
}

func (w *Window) exportAngles(r *analysis.Result) {
	uncertainty := panel.NewUncertaintyField(w.Controller)
	w.Export(controller.Output{Title: "Export the angles (bands go into CSV only)", Suffix: "-angles", Extensions: []string{".csv", ".mot"}, Options: uncertainty.Group}, func() controller.Writer {
		withBands := uncertainty.Chosen()
		return func(ctx context.Context, path string, progress session.Progress) (string, error) {
			if strings.EqualFold(filepath.Ext(path), ".mot") {
				return controller.Stream(r.WriteMOT)(ctx, path, progress)
			}
			banded, err := withBands(ctx, r)
			if err != nil {
				return "", err
			}
			_, err = controller.Stream(banded.WriteAngles)(ctx, path, progress)
			if caption := banded.Solution.BandCaption(); caption != "" {
				return "The columns that end in _pm hold the half-widths of the bands.\n" + caption, err
			}
			return "", err
		}
	})
}

func (w *Window) exportTrial(r *analysis.Result, solidified bool) {
	anonymise := w.Checkbox("Remove names, birth dates and other identifying values", "The file's own name is yours to choose", func(bool) {})
	out := controller.Output{Title: "Export the trial, with its repairs and events", Suffix: "-reviewed", Extensions: []string{".c3d", ".trc", ".csv"}, Options: widgets.Flow(0, anonymise)}
	if solidified {
		out.Title, out.Suffix = "Export the trial with solidified markers", "-solid"
	}
	w.Export(out, func() controller.Writer {
		opt := format.SaveOptions{Anonymise: anonymise.On}
		return func(ctx context.Context, path string, _ session.Progress) (string, error) {
			if !solidified {
				return "", format.SaveContext(ctx, path, r.Reviewed(), opt)
			}
			t, notes, err := r.Solidified()
			if err != nil {
				return "", err
			}
			return strings.Join(notes, "\n"), format.SaveContext(ctx, path, t, opt)
		}
	})
}

func (w *Window) exportPicture(r *analysis.Result) {
	shot, frame := w.scene.Shot(), w.Session.Player.Frame()
	shot.Width, shot.Height = 1920, 1440
	w.Export(controller.Output{Title: "Export the 3D view", Suffix: fmt.Sprint("-frame-", r.Trial.FirstFrame+frame), Extensions: []string{".png"}}, func() controller.Writer {
		return controller.Stream(func(out io.Writer) error { return png.Encode(out, viewer.Snapshot(r, frame, shot)) })
	})
}

func (w *Window) exportAnimation(r *analysis.Result) {
	shot, span, speed := w.scene.Shot(), w.Session.Player.View(), w.Session.Player.Speed()
	if marked, ok := w.Session.Selection.Span(); ok && marked.Len() > 1 {
		span = marked
	}
	words := func(s trial.Span) string {
		return fmt.Sprintf("frames %d to %d", r.Trial.FirstFrame+s.First, r.Trial.FirstFrame+s.Last)
	}
	advice := fmt.Sprintf("It shows %s at %g× speed, as the 3D view is now. Shift-drag on the timeline to choose other frames.", words(span), speed)
	w.Export(controller.Output{Title: "Export playback as a GIF", Extensions: []string{".gif"}, Options: widgets.NewParagraph(advice, widgets.Caption)}, func() controller.Writer {
		return func(ctx context.Context, path string, progress session.Progress) (remark string, err error) {
			_, err = controller.Stream(func(out io.Writer) error {
				covered, err := viewer.WriteGIF(ctx, out, r, shot, viewer.Clip{Span: &span, Speed: speed, Progress: progress})
				if covered != span {
					remark = fmt.Sprintf("A GIF plays for at most %d s, so it holds %s.", viewer.MaxGIFSeconds, words(covered))
				}
				return err
			})(ctx, path, progress)
			return remark, err
		}
	})
}
