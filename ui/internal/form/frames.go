// Package form holds the sheets and dialogs in which the user changes a review:
// the subject, the settings, the marker set, the file's reading, and frames to
// flag or mend.
package form

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/widgets"
)

// frameNumber reads one of the file's own frame numbers and returns its index.
func frameNumber(t *trial.Trial, text string) (int, error) {
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if index := n - t.FirstFrame; err == nil && index >= 0 && index < t.Frames {
		return index, nil
	}
	return 0, fmt.Errorf("%q is not a frame: they run from %d to %d", text, t.FirstFrame, t.FirstFrame+t.Frames-1)
}

// GoToFrame asks for a frame and moves the cursor there.
func GoToFrame(ctl *controller.Controller) {
	t := ctl.Session.Trial()
	number := ctl.Entry(fmt.Sprintf("%d to %d", t.FirstFrame, t.FirstFrame+t.Frames-1), nil)
	ctl.Ask("Go to a frame", fyne.NewSize(340, 0), widgets.Field("Frame", number), widgets.Cancel, widgets.Answer{Label: "Go", Do: func() error {
		index, err := frameNumber(t, number.Text)
		if err == nil {
			ctl.Session.Player.Scrub(index)
		}
		return err
	}})
	ctl.Window.Canvas().Focus(number)
}

// askFrames shows a form that starts with a first and a last frame: those that
// are marked out, or the selected finding's, or the cursor.
func askFrames(ctl *controller.Controller, title, verb, advice string, use func(trial.Span) error, fields ...fyne.CanvasObject) {
	s := ctl.Session
	span, marked := s.Selection.Span()
	if f, ok := s.Selection.Finding(); ok && !marked && !f.Recurs() {
		span = f.Span
	} else if !marked {
		span = trial.Span{First: s.Player.Frame(), Last: s.Player.Frame()}
	}
	askSpan(ctl, span, title, verb, advice, use, fields...)
}

func askSpan(ctl *controller.Controller, span trial.Span, title, verb, advice string, use func(trial.Span) error, fields ...fyne.CanvasObject) {
	t := ctl.Session.Trial()
	first, last := ctl.Entry("", nil), ctl.Entry("", nil)
	first.Reset(strconv.Itoa(t.FirstFrame + span.First))
	last.Reset(strconv.Itoa(t.FirstFrame + span.Last))
	column := widgets.Column(6, widgets.Field("Frames", widgets.Row(8, first, widgets.NewLabel("to", widgets.Style{}), last).Grow(first, 1).Grow(last, 1)))
	column.Items = append(append(column.Items, fields...), widgets.NewParagraph(advice, widgets.Caption))
	ctl.Ask(title, fyne.NewSize(480, 0), column, widgets.Cancel, widgets.Answer{Label: verb, Do: func() error {
		from, err := frameNumber(t, first.Text)
		if err != nil {
			return err
		}
		to, err := frameNumber(t, last.Text)
		if err != nil {
			return err
		}
		return use(trial.Span{First: min(from, to), Last: max(from, to)})
	}})
	ctl.Window.Canvas().Focus(first)
}

// skinLabels returns the labels of the markers that cameras saw.
func skinLabels(t *trial.Trial) (labels []string) {
	for _, m := range t.Markers {
		if !m.Virtual && m.Seen() {
			labels = append(labels, m.Label)
		}
	}
	return labels
}

// markerMenu returns a menu of the trial's markers that keeps its choice in
// label. none names the choice of no marker.
func markerMenu(ctl *controller.Controller, label *string, none string) *widgets.Button {
	b := ctl.Menu(widgets.Raised, none, "", nil)
	if m := ctl.Session.Trial().Marker(*label); m != nil && !m.Virtual {
		b.Label = *label
	} else {
		*label = ""
	}
	b.Items = func() []*fyne.MenuItem {
		items := []*fyne.MenuItem{widgets.Item(none, *label == "", func() { *label = ""; b.SetLabel(none) })}
		for _, l := range skinLabels(ctl.Session.Trial()) {
			items = append(items, widgets.Item(l, l == *label, func() { *label = l; b.SetLabel(l) }))
		}
		return items
	}
	return b
}

func listOf(label string) []string {
	if label == "" {
		return nil
	}
	return []string{label}
}

// AddFinding asks for a fault that the user has seen.
func AddFinding(ctl *controller.Controller) {
	selection := ctl.Session.Selection.Picked()
	marker, note := selection.Marker, ctl.Entry("What is wrong", nil)
	askFrames(ctl, "Add a finding", "Add", "It counts as a fault, so its cycles are left out of the means.", func(span trial.Span) error {
		remark := analysis.Remark{First: span.First, Last: span.Last, Markers: listOf(marker), Text: strings.TrimSpace(note.Text)}
		if remark.Text == "" {
			return errors.New("say in the note what is wrong")
		}
		if marker != "" && marker == selection.Marker {
			remark.Segment = selection.Segment
		}
		ctl.Session.Editor.Edit("Add finding", func(r *analysis.Review) { r.Remarks = append(r.Remarks, remark) })
		return nil
	}, widgets.Field("Marker", markerMenu(ctl, &marker, "The whole body")), widgets.Field("Note", note))
	ctl.Window.Canvas().Focus(note)
}

// Exclude asks for frames to turn into a gap.
func Exclude(ctl *controller.Controller) {
	var marker string
	askFrames(ctl, "Exclude frames", "Exclude", "They become a gap in the analysis; the file is not changed. Shift-drag on the timeline marks frames.",
		func(span trial.Span) error {
			ctl.Session.Findings.Repair(quality.Repair{Action: quality.Exclude, Markers: listOf(marker), First: span.First, Last: span.Last})
			return nil
		}, widgets.Field("Marker", markerMenu(ctl, &marker, "Every marker")))
}

// Crop asks for the frames to keep: at first those that are marked out, or else all.
func Crop(ctl *controller.Controller) {
	span, marked := ctl.Session.Selection.Span()
	if !marked {
		span = trial.Span{Last: ctl.Session.Trial().Frames - 1}
	}
	const advice = "Only these frames are analysed and exported; the file is not changed. Shift-drag on the timeline marks frames."
	askSpan(ctl, span, "Crop the trial", "Crop", advice, func(span trial.Span) error {
		if span.Len() < 2 {
			return errors.New("keep two frames or more")
		}
		if span.Len() < ctl.Session.Trial().Frames {
			ctl.Session.Editor.Crop(&span)
		}
		return nil
	})
}

// Swap asks for two markers that carry each other's labels.
func Swap(ctl *controller.Controller) {
	a, b := ctl.Session.Selection.Picked().Marker, ""
	askFrames(ctl, "Swap two markers", "Swap", "Their samples are exchanged in the analysis; the file is not changed.", func(span trial.Span) error {
		if a == "" || b == "" || a == b {
			return errors.New("choose two different markers")
		}
		ctl.Session.Findings.Repair(quality.Repair{Action: quality.Unswap, Markers: []string{a, b}, First: span.First, Last: span.Last})
		return nil
	}, widgets.Field("Marker", markerMenu(ctl, &a, "Choose")), widgets.Field("With", markerMenu(ctl, &b, "Choose")))
}

// Frames words a span by the file's own frame numbers.
func Frames(t *trial.Trial, span trial.Span) string {
	if span.Len() == 1 {
		return strconv.Itoa(t.FirstFrame + span.First)
	}
	return fmt.Sprintf("%d–%d", t.FirstFrame+span.First, t.FirstFrame+span.Last)
}
