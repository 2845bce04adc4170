package shell

import (
	"context"
	"io"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/panel"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

func (w *Window) exportReport(r *analysis.Result) {
	if err := r.Err(); err != nil {
		w.ShowError(err)
		return
	}
	bands := "None. Load them under Analysis > Normal bands."
	if b := w.Session.Norms.Bands(); b != nil {
		bands = b.Source
	}
	title, trials := w.Entry("Gait report", nil), newReportTrials(w.Controller)
	uncertainty := panel.NewUncertaintyField(w.Controller)
	options := widgets.Column(4, widgets.Field("Title", title), widgets.Field("Normal bands", widgets.NewLabel(bands, widgets.Style{})), uncertainty.Group, trials.Group)
	w.Export(controller.Output{Title: "Export the report", Suffix: "-report", Extensions: []string{".pdf"}, Options: options}, func() controller.Writer {
		results, withBands := trials.results(), uncertainty.Chosen()
		opt := report.PDFOptions{Title: strings.TrimSpace(title.Text), Bands: w.Session.Norms.Bands(), Laboratory: new(w.Session.Laboratory.Value()), Letter: w.Choices.Letter}
		return func(ctx context.Context, path string, progress session.Progress) (string, error) {
			var notes []note.Note
			_, err := controller.Stream(func(out io.Writer) (err error) {
				for i, r := range results {
					if results[i], err = withBands(ctx, r); err != nil {
						return err
					}
				}
				notes, err = report.WritePDFWithNotes(ctx, out, results, opt)
				return err
			})(ctx, path, progress)
			return strings.Join(note.Lines(notes), "\n"), err
		}
	})
}

// reportTrials is the part of the report's dialog that chooses and names its
// trials. Another person's gets in only by being picked, and then confirmed.
type reportTrials struct {
	*widgets.Group

	controller *controller.Controller
	// walks are copies of the trials as they were when the dialog opened, so that
	// what is named is what is written. The one on show is first.
	walks        []*session.Document
	chosen       []*session.Document
	menu         *widgets.Button
	names, mixed *widgets.Paragraph
}

func newReportTrials(ctl *controller.Controller) *reportTrials {
	t := &reportTrials{controller: ctl, names: widgets.NewParagraph("", widgets.Style{}), mixed: widgets.Note()}
	for _, doc := range append([]*session.Document{ctl.Session.Current()}, ctl.Session.OtherWalks()...) {
		if doc.Result != nil && !doc.Pending() && doc.Result.Err() == nil {
			t.walks = append(t.walks, new(*doc))
		}
	}
	t.menu = ctl.Menu(widgets.Raised, "", "Choose the trials of the report", t.items)
	t.names.MaxLines, t.names.OnMore = 8, func() { ctl.Say("The trials of the report", strings.Split(t.names.Text(), "\n")) }
	t.mixed.Alarming, t.mixed.Style = true, widgets.Style{Small: true}
	t.Group = widgets.Column(4, widgets.Field("Trials", t.menu), widgets.Field("", t.names), t.mixed)
	t.choose(t.ownOverlay)
	return t
}

func (t *reportTrials) own(d *session.Document) bool        { return d.SamePerson(t.walks[0]) }
func (t *reportTrials) ownOverlay(d *session.Document) bool { return d.Overlaid() && t.own(d) }
func (t *reportTrials) has(d *session.Document) bool        { return slices.Contains(t.chosen, d) }

func (t *reportTrials) results() (results []*analysis.Result) {
	for _, d := range t.chosen {
		results = append(results, d.Result)
	}
	return results
}

// choose takes the trial on show and those that are wanted, and names them by person.
func (t *reportTrials) choose(wanted func(*session.Document) bool) {
	t.chosen = slices.DeleteFunc(slices.Clone(t.walks), func(d *session.Document) bool { return d != t.walks[0] && !wanted(d) })
	var lines []string
	for rest := slices.Clone(t.chosen); len(rest) > 0; {
		first, names := rest[0], []string{}
		rest = slices.DeleteFunc(rest, func(d *session.Document) bool {
			same := d.SamePerson(first)
			if same {
				names = append(names, t.controller.Session.OwnName(d))
			}
			return same
		})
		lines = append(lines, "Of "+first.Whose()+": "+strings.Join(names, ", "))
	}
	t.names.Set(lines...)
	t.menu.SetLabel(prose.Count(len(t.chosen), "trial"))
	t.mixed.Set()
	if len(lines) > 1 {
		t.mixed.Set("Warning: Nothing shows these trials to be of one person, and the first page will say so.")
	}
	if dialog := t.controller.Dialog(); dialog != nil {
		dialog.Fit()
	}
}

func (t *reportTrials) items() []*fyne.MenuItem {
	preset := func(label string, wanted func(*session.Document) bool) *fyne.MenuItem {
		item := widgets.Item(label, false, func() { t.choose(wanted) })
		item.Disabled = !slices.ContainsFunc(t.walks[1:], wanted)
		return item
	}
	items := []*fyne.MenuItem{
		widgets.Item("This trial alone", false, func() { t.choose(func(*session.Document) bool { return false }) }),
		preset("With this person's overlaid trials", t.ownOverlay), preset("Every open walk of this person", t.own),
	}
	for i, d := range t.walks[1:] {
		if i == 0 {
			items = append(items, fyne.NewMenuItemSeparator())
		}
		items = append(items, widgets.Item(t.controller.Session.OwnName(d)+" ("+d.Whose()+")", t.has(d), func() { t.toggle(d) }))
	}
	return items
}

// toggle takes a trial in or out. It asks before it lets in one more person.
func (t *reportTrials) toggle(d *session.Document) {
	turn := func() { t.choose(func(other *session.Document) bool { return t.has(other) != (other == d) }) }
	if slices.ContainsFunc(t.chosen, d.SamePerson) {
		turn()
		return
	}
	var question *widgets.Dialog
	question = t.controller.Say("Put another person in the report?", []string{
		"This is the report of " + t.walks[0].Whose() + ", and " + d.Name() + " is of " + d.Whose() + ". Nothing shows them to be one person.",
		"The report would hold the names and curves of both.",
	}, widgets.Then("Include both people", func() {
		question.Close() // so that the report's dialog is the one to be fitted
		turn()
	}), widgets.Cancel)
}
