package shell

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/trial"
	visits "solidgait/core/visit"
	"solidgait/ui/internal/panel"
	"solidgait/ui/internal/widgets"
)

// sitting writes a static trial and two walks to a folder.
func sitting(tb testing.TB, folder, person string) string {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		tb.Fatal(err)
	}
	save(tb, folder, "Static.c3d", named(simulation().Static, person))
	save(tb, folder, "Walk01.c3d", named(simulation().Trial, person))
	save(tb, folder, "Walk02.c3d", named(simulation().Trial, person))
	return folder
}

func (u *user) tree() string {
	var rows []string
	for row := range u.sidebar.Trials.Len() {
		rows = append(rows, u.sidebar.Trials.Line(row).Cells[0].Text)
	}
	return strings.Join(rows, "|")
}

func (u *user) dragRow(from, to int) {
	t := u.sidebar.Trials
	start, end := fyne.NewPos(60, t.RowBox(from).Y+8), fyne.NewPos(60, t.RowBox(to).Y+8)
	t.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: end}, Dragged: fyne.NewDelta(0, end.Y-start.Y)})
	t.DragEnd()
	u.settle()
}

func (u *user) fill(hint, text string) {
	visit(u.front(), func(o fyne.CanvasObject) {
		if e, ok := o.(*widgets.Entry); ok && e.Hint == hint {
			e.SetText(text)
		}
	})
}

func (u *user) showVisit() {
	u.tabs.Choose(panel.VisitTab)
	u.settle()
}

func (u *user) pool() *visits.Pool { return u.Session.Visits.Shown().Pool() }

func means(tb testing.TB, p *visits.Pool) string {
	var table strings.Builder
	if err := p.WriteCSV(&table); err != nil {
		tb.Fatal(err)
	}
	return table.String()
}

func TestVisitsAreToldApartComparedAndReported(t *testing.T) {
	root := t.TempDir()
	sitting(t, filepath.Join(root, "Before"), "Testfirst")
	sitting(t, filepath.Join(root, "After"), "Testfirst")
	u := newUser(t).start(root)
	const trials = "|Static.c3d|Walking|Walk01.c3d|Walk02.c3d"
	equal(t, "tree", u.tree(), "Testfirst|Before"+trials+"|After"+trials)
	equal(t, "a walk in a menu", u.Session.Label(u.Session.Current()), "After/Walk01.c3d")
	u.showVisit()
	u.pick(u.tabs.Visit.Against.Items(), "")
	u.reads("Left: Before, Walking", "Left: After, Walking")
	u.tap("Values")
	u.reads("Before: Before, Walking", "No change is shown to exceed")

	u.keys("Ctrl+P")
	u.reads("Before: Walking, of Testfirst: Walk01.c3d, Walk02.c3d", "After: Walking, of Testfirst: Walk01.c3d, Walk02.c3d")
	u.fill("Date", "yesterday")
	u.tap("Save as PDF")
	u.reads("year-month-day")
	u.fill("Date", "2024-03-12")
	u.tap("Save as PDF")
	u.enter(filepath.Join(root, "r.pdf"))
	equal(t, "report", read(t, filepath.Join(root, "r.pdf"))[:4], "%PDF")
	u.choose("Excel workbook")
	u.enter(filepath.Join(root, "r.xlsx"))
	equal(t, "workbook", read(t, filepath.Join(root, "r.xlsx"))[:2], "PK")
}

func TestVisitsOfTwoPeopleMixOnlyByChoice(t *testing.T) {
	u := newUser(t).start(sitting(t, filepath.Join(t.TempDir(), "A"), "Testfirst"), sitting(t, filepath.Join(t.TempDir(), "B"), "Testsecond"))
	before := u.tree()
	u.dragRow(4, 9)
	u.reads("Are these two people?")
	u.keys("Return")
	equal(t, "tree after the usual answer", u.tree(), before)
	u.keys("Ctrl+P")
	equal(t, "the report names the other", strings.Contains(u.words(), "Testsecond"), false)
	u.keys("Escape")
	u.showVisit()
	u.pick(u.tabs.Visit.Against.Items(), "B: Walking (Testsecond)")
	equal(t, "compared unasked", u.Session.Visits.Comparison() != nil, false)
	u.tap("Compare two people")
	equal(t, "compared by choice", u.Session.Visits.Comparison() != nil, true)

	u.dragRow(4, 9)
	u.tap("Move it all the same")
	u.keys("Ctrl+Z")
	equal(t, "tree after undo", u.tree(), before)
}

func TestVisitSettingsApplyUnlessATrialOverrides(t *testing.T) {
	u := newUser(t).start(sitting(t, t.TempDir(), "Testfirst"))
	s := u.Session
	lengths := func() string {
		results := u.pool().Results()
		return fmt.Sprint(results[0].Review.Values["RLegLength"], results[1].Review.Values["RLegLength"])
	}
	enter := func(text string) {
		u.Window.Window.Canvas().Focus(u.subject.Field("RLegLength"))
		u.enter(text)
	}
	u.keys("Ctrl+E")
	u.reads("Changes apply to every trial")
	enter("900")
	equal(t, "for the visit", lengths(), "900 900")
	equal(t, "unsaved reviews", len(s.Unsaved()), 0)
	s.Editor.Edit("Hip", func(r *analysis.Review) { r.Hip = model.HipModels()[1] })
	u.tap("This trial only")
	enter("880")
	s.Editor.Edit("Hip", func(r *analysis.Review) { r.Hip = "" })
	u.settle()
	equal(t, "for the trial", lengths(), "880 900")
	equal(t, "the default against the visit", s.Result().Review.Hip, model.Davis)
	u.reads("Settings of their own come first in Walk01.c3d")
	u.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
	equal(t, "the trial's undone", lengths(), "900 900")
	u.keys("Ctrl+Z")
	equal(t, "the visit's undone", lengths(), "0 0")
	u.keys("Ctrl+Y", "Ctrl+Y", "Ctrl+Y")
	equal(t, "redone in order", lengths(), "880 900")
	u.tap("Follow the visit")
	equal(t, "following", lengths(), "900 900")

	s.Editor.Edit("Filter", func(r *analysis.Review) { r.Cutoff = 6 })
	s.Visits.SetShared(true)
	s.Editor.Edit("Filter", func(r *analysis.Review) { r.Cutoff = 8 })
	s.Jobs.Cancel()
	equal(t, "ready after Cancel", s.Visits.Ready(s.Visits.Current()), false)
	s.Visits.Resume()
	u.settle()
	for _, r := range u.pool().Results() {
		equal(t, "the newest filter", r.Review.Cutoff, 8)
	}
}

func TestVisitIsEditedRecoveredSavedAndMoved(t *testing.T) {
	folder := sitting(t, filepath.Join(t.TempDir(), "Day"), "Testfirst")
	u := newUser(t).start(folder)
	u.choose("New condition")
	u.enter("Orthosis")
	u.dragRow(5, 6)
	equal(t, "tree", u.tree(), "Testfirst|• Day|Static.c3d|Walking|Walk01.c3d|Orthosis|Walk02.c3d")
	u.showVisit()
	u.tap("Consistency")
	counted := u.pool().Summary[0].Cycles
	knee := u.tabs.Visit.Grid.Plots()[6]
	for _, trace := range u.pool().Curve(knee.Quantity, trial.Left).Traces {
		if trace.Counts {
			u.pick(u.tabs.Visit.Grid.Pick(knee, 70, trace.Values[70]/knee.Quantity.Unit.Size, 1e-6), "Leave out Walk01.c3d, left cycle")
			break
		}
	}
	equal(t, "left cycles", u.pool().Summary[0].Cycles, counted-1)
	want := means(t, u.pool())

	u.Session.Shutdown()
	u = launch(t, u.app, u.drafts).start()
	u.tap("Recover")
	u.reads("Unsaved work on this visit was recovered")
	u.choose("Close all")
	u.reads("The visit Day of Testfirst has unsaved changes")
	u.tap("Save")
	equal(t, "open visits", len(u.Session.Visits.All()), 0)

	moved := folder + "-moved"
	if err := os.Rename(folder, moved); err != nil {
		t.Fatal(err)
	}
	file := filepath.Join(moved, "Day.visit.json")
	for _, path := range []string{file, moved, filepath.Join(moved, "Walk01.c3d")} {
		u = newUser(t).start(path)
		equal(t, "the same means from "+path, means(t, u.pool()) == want, true)
	}
	var cache visits.Cache
	saved, _ := visits.Load(file)
	result, _ := cache.Analyse(t.Context(), saved, nil)
	equal(t, "the same means as the commands'", means(t, result.Pools[0]) == want, true)

	save(t, moved, "Walk01.c3d", named(simulation().Trial, "Testfirst "))
	_ = os.Remove(filepath.Join(moved, "Walk02.c3d"))
	u = newUser(t).start(file)
	u.showVisit()
	equal(t, "the sidebar", u.sidebar.Trials.Line(6).Cells[1].Text, "missing")
	u.keys("Ctrl+N")
	u.reads("Walk02.c3d is missing", "Walk01.c3d has changed")
	u.keys("Escape")
	u.tap("Accept the change")
	equal(t, "still changed", strings.Contains(u.words(), "has changed"), false)
}

func TestVisitGrowsAsItsTrialsAreOpened(t *testing.T) {
	folder := sitting(t, filepath.Join(t.TempDir(), "Day"), "Testfirst")
	u := newUser(t)
	for _, name := range []string{"Walk01.c3d", "Static.c3d", "Walk02.c3d", ""} {
		u.open(filepath.Join(folder, name))
		u.settle()
	}
	equal(t, "tree", u.tree(), "Testfirst|Day|Static.c3d|Walking|Walk01.c3d|Walk02.c3d")
	equal(t, "pooled", len(u.pool().Trials), 2)
	u.keys("Ctrl+W")
	equal(t, "pooled after closing one", len(u.pool().Trials), 1)
	equal(t, "unsaved", len(u.Session.Visits.Unsaved()), 0)
}

func TestLaboratoryIsRememberedAndPassedOn(t *testing.T) {
	folder := sitting(t, t.TempDir(), "Testfirst")
	file := filepath.Join(folder, "lab.json")
	kneeAxis := func(u *user) float64 {
		u.showVisit()
		return u.tabs.Visit.Grid.Plots()[6].Chart.Y.Max
	}
	u := launch(t, newUser(t).app, filepath.Join(t.TempDir(), "drafts")).start(folder)
	u.choose("Laboratory")
	u.fill("Knee flexion, to", "-50")
	u.tap("OK")
	u.reads("from a lower to a higher")
	u.fill("Knee flexion, to", "120")
	u.tap("Save to a file")
	u.enter(file)
	u.tap("OK")
	equal(t, "axis", kneeAxis(u), 120)
	equal(t, "axis at the next start", kneeAxis(launch(t, u.app, u.drafts).start(folder)), 120)

	colleague := launch(t, u.app, filepath.Join(t.TempDir(), "drafts")).start(folder)
	colleague.choose("Laboratory")
	colleague.tap("Load from a file")
	colleague.enter(file)
	colleague.tap("OK")
	equal(t, "a colleague's axis", kneeAxis(colleague), 120)
}
