package form

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/core/visit"
	"solidgait/internal/list"
	"solidgait/report"
	"solidgait/report/workbook"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

var errNotPooled = errors.New("the visit's means are not up to date; try again when the Visit tab shows them")

// conditionChoice chooses the conditions of a report or an export, and names their trials.
// Another person's get in only by being picked, and then confirmed.
type conditionChoice struct {
	*widgets.Group
	controller *controller.Controller
	visits     *session.Visits
	own        *session.Visit
	chosen     []session.Condition
	menu       *widgets.Button
	names      *widgets.Paragraph
	warning    *widgets.Paragraph
}

// newConditionChoice starts from the two conditions that are compared, or else from all those of the visit on show.
func newConditionChoice(ctl *controller.Controller) *conditionChoice {
	visits := ctl.Session.Visits
	c := &conditionChoice{controller: ctl, visits: visits, own: visits.Current(), names: ctl.Caption("The trials", 6), warning: widgets.Note()}
	c.chosen = list.Keep(visits.Conditions(), func(o session.Condition) bool { return o.Visit == c.own })
	if pair, compared := visits.Pair(); compared {
		c.chosen = pair[:]
	}
	c.warning.Alarming, c.warning.Style = true, widgets.Style{Small: true}
	c.menu = ctl.Menu(widgets.Raised, "", "Choose the conditions and visits", c.items)
	c.Group = widgets.Column(4, shortField("Conditions", c.menu), shortField("", c.names), c.warning)
	c.update()
	return c
}

func (c *conditionChoice) items() []*fyne.MenuItem {
	all := c.visits.Conditions()
	return list.Map(all, func(o session.Condition) *fyne.MenuItem {
		has := slices.Contains(c.chosen, o)
		turn := func() {
			c.chosen = list.Keep(all, func(other session.Condition) bool { return slices.Contains(c.chosen, other) != (other == o) })
			c.update()
		}
		return widgets.Item(ConditionLabel(c.visits, o), has, func() {
			if has {
				turn()
			} else {
				IfSamePerson(c.controller, c.own, o.Visit, "Include both people", turn)
			}
		})
	})
}

func (c *conditionChoice) update() {
	var lines []string
	c.warning.Set()
	for _, o := range c.chosen {
		names := list.Map(o.Visit.Walks(o.Name), func(t visit.Trial) string {
			if d := c.visits.Document(t.Path); d == nil || d.Result != nil && d.Result.Err() != nil {
				return o.Visit.TrialName(t.Path) + " (cannot be used)"
			}
			return o.Visit.TrialName(t.Path)
		})
		lines = append(lines, o.Title()+", of "+c.visits.Whose(o.Visit)+": "+strings.Join(names, ", "))
		if !c.visits.SamePerson(c.chosen[0].Visit, o.Visit) {
			c.warning.Set("Warning: Nothing shows these trials to be of one person, and the output will say so.")
		}
	}
	c.names.Set(lines...)
	label := strings.Join(list.Map(c.chosen, session.Condition.Title), "; ")
	if left := list.Keep(c.visits.Conditions(), func(o session.Condition) bool {
		return !slices.Contains(c.chosen, o) && c.visits.SamePerson(c.own, o.Visit)
	}); left != nil {
		label += fmt.Sprintf(" (%d more to choose from)", len(left))
	}
	c.menu.SetLabel(label)
	if dialog := c.controller.Dialog(); dialog != nil {
		dialog.Fit()
	}
}

func (c *conditionChoice) check() error {
	if len(c.chosen) == 0 {
		return errors.New("choose at least one condition")
	}
	return nil
}

// pooled is the chosen conditions as they are to be written.
type pooled struct {
	pools       []*visit.Pool
	comparisons []*visit.Comparison
}

// take returns the work that pools and compares the conditions, which no later edit
// changes. Two that the Visit tab compares keep their order.
func (c *conditionChoice) take() func(context.Context) (pooled, error) {
	chosen, results, problem := c.chosen, map[*session.Visit]func() *visit.Result{}, c.check()
	if pair, compared := c.visits.Pair(); compared && slices.Equal(chosen, []session.Condition{pair[1], pair[0]}) {
		chosen = pair[:]
	}
	for _, o := range chosen {
		if results[o.Visit] = c.visits.Snapshot(o.Visit); results[o.Visit] == nil {
			problem = errNotPooled
		}
	}
	return func(ctx context.Context) (p pooled, _ error) {
		if problem != nil {
			return p, problem
		}
		p.pools = list.Map(chosen, func(o session.Condition) *visit.Pool { return results[o.Visit]().Pool(o.Name) })
		for _, pair := range visit.Pairs(p.pools) {
			comparison, err := visit.Compare(ctx, pair[0], pair[1], analysis.DefaultPlacement)
			if err != nil {
				return p, err
			}
			p.comparisons = append(p.comparisons, comparison)
		}
		return p, nil
	}
}

func fileStem(v *session.Visit) string {
	return strings.TrimSuffix(filepath.Base(v.File), visit.Extension)
}

var pageTitles = map[report.Page]string{
	report.SummaryPage: "Summary", report.KinematicsPage: "Kinematics", report.KineticsPage: "Kinetics", report.ValuesPage: "Values",
	report.QualityPage: "Quality", report.MethodPage: "Method", report.TrialPages: "Appendix of each trial",
}

// VisitReport asks what the report of the visit on show is to say, and then where to write it. alone gives that of the trial.
func VisitReport(ctl *controller.Controller, alone func()) {
	s, v := ctl.Session, ctl.Session.Visits.Current()
	fields, conditions := newVisitFields(ctl, v), newConditionChoice(ctl)
	pages, boxes := append(report.UsualPages(), report.TrialPages), map[report.Page]*widgets.Button{}
	row := widgets.Flow(2)
	for _, page := range pages {
		boxes[page] = ctl.Checkbox(pageTitles[page], "", func(bool) {})
		boxes[page].On, row.Items = page != report.TrialPages, append(row.Items, boxes[page])
	}
	papers := map[bool]string{false: "A4", true: "Letter"}
	paper := ctl.Menu(widgets.Raised, papers[ctl.Choices.Letter], "The size of the paper", nil)
	paper.Least.Width, paper.Items = 80, func() []*fyne.MenuItem {
		return list.Map([]bool{false, true}, func(letter bool) *fyne.MenuItem {
			return widgets.Item(papers[letter], letter == ctl.Choices.Letter, func() {
				ctl.Choose(func(c *controller.Choices) { c.Letter = letter })
				paper.SetLabel(papers[letter])
			})
		})
	}
	anonymous := ctl.Checkbox("Leave identity out", "No names, identifier, dates or names of files", func(bool) {})
	bands := "None, so there is no Gait Profile Score. Load them under Visit > Laboratory."
	if b := s.Norms.Bands(); b != nil {
		bands = b.Source
	}
	content := widgets.Column(6, fields.Group, widgets.Rule(), conditions.Group, widgets.Rule(), shortField("Pages", row),
		shortField("Paper", widgets.Flow(10, paper, anonymous)), shortField("Bands", widgets.NewLabel(bands, widgets.Caption)))
	var dialog *widgets.Dialog
	answers := []widgets.Answer{widgets.Cancel, {Label: "Save as PDF…", Do: func() error {
		lab := s.Laboratory.Value()
		opt := report.VisitOptions{
			PDFOptions: report.PDFOptions{Bands: s.Norms.Bands(), Laboratory: &lab, Letter: ctl.Choices.Letter, Anonymous: anonymous.On},
			Pages:      list.Keep(pages, func(p report.Page) bool { return boxes[p].On }),
		}
		if opt.Pages == nil {
			return errors.New("choose at least one page")
		}
		if err := errors.Join(conditions.check(), fields.commit()); err != nil {
			return err
		}
		dialog.Close()
		exportReport(ctl, conditions, opt)
		return nil
	}}}
	if s.Modelled() != nil {
		answers = slices.Insert(answers, 0, widgets.Then("This trial alone…", func() { dialog.Close(); alone() }))
	}
	dialog = ctl.Ask("Report of the visit", fyne.NewSize(760, 0), content, answers...)
	ctl.Window.Canvas().Focus(fields.entries[0])
}

func exportReport(ctl *controller.Controller, conditions *conditionChoice, opt report.VisitOptions) {
	out := controller.Output{Title: "Save the report", Beside: conditions.own.File, Stem: fileStem(conditions.own), Suffix: "-report", Extensions: []string{".pdf"}}
	if opt.Anonymous {
		out.Stem = "visit"
	}
	ctl.Export(out, func() controller.Writer {
		pool := conditions.take()
		return func(ctx context.Context, path string, progress session.Progress) (remark string, err error) {
			p, err := pool(ctx)
			if err != nil {
				return "", err
			}
			opt.Comparisons = p.comparisons
			_, err = controller.Stream(func(w io.Writer) error {
				notes, err := report.WriteVisitPDF(ctx, w, p.pools, opt)
				remark = strings.Join(note.Lines(notes), "\n")
				return err
			})(ctx, path, progress)
			return remark, err
		}
	})
}

// ExportWorkbook writes the curves, parameters, key values and differences of some conditions for Excel.
func ExportWorkbook(ctl *controller.Controller) {
	conditions := newConditionChoice(ctl)
	out := controller.Output{Title: "Export the visit for Excel", Beside: conditions.own.File, Stem: fileStem(conditions.own), Extensions: []string{".xlsx"}, Options: conditions.Group}
	ctl.Export(out, func() controller.Writer {
		pool, bands := conditions.take(), ctl.Session.Norms.Bands()
		return func(ctx context.Context, path string, progress session.Progress) (string, error) {
			p, err := pool(ctx)
			if err != nil {
				return "", err
			}
			return controller.Stream(func(w io.Writer) error { return workbook.Write(w, p.pools, bands, p.comparisons...) })(ctx, path, progress)
		}
	})
}

// ExportMeans writes the mean curves of the condition on show as CSV, which has no place for their warnings.
func ExportMeans(ctl *controller.Controller) {
	shown := ctl.Session.Visits.Shown()
	pool := shown.Pool()
	if pool == nil || !ctl.Session.Visits.Ready(shown.Visit) {
		ctl.ShowError(errNotPooled)
		return
	}
	out := controller.Output{Title: "Export the mean curves of " + shown.Title(), Beside: shown.Visit.File, Stem: fileStem(shown.Visit), Suffix: "-cycles", Extensions: []string{".csv"}}
	ctl.Export(out, func() controller.Writer {
		return func(ctx context.Context, path string, progress session.Progress) (string, error) {
			_, err := controller.Stream(pool.WriteCSV)(ctx, path, progress)
			return strings.Join(note.Lines(note.Warnings(pool.Notes())), "\n"), err
		}
	})
}
