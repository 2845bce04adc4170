package shell

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/trial"
	"solidgait/ui/internal/widgets"
)

func named(t *trial.Trial, name string) *trial.Trial {
	t = t.Clone()
	t.Subject, t.Subjects, t.Simulated = name, []string{name}, false
	return t
}

// patient writes two walks of one person to a folder of their own.
func patient(tb testing.TB, name string) string {
	folder := tb.TempDir()
	save(tb, folder, "walk1.c3d", named(simulation().Trial, name))
	save(tb, folder, "walk2.c3d", named(simulation().Trial, name))
	return folder
}

// pick takes an item from the menu that is open.
func (u *user) pick(items []*fyne.MenuItem, label string) {
	u.tb.Helper()
	for _, item := range items {
		if strings.HasPrefix(item.Label, label) && !item.Disabled {
			item.Action()
			u.settle()
			return
		}
	}
	u.tb.Fatalf("the menu offers no %q", label)
}

func (u *user) reportItems() (items []*fyne.MenuItem) {
	visit(u.front(), func(o fyne.CanvasObject) {
		if b, ok := o.(*widgets.Button); ok && b.Hint == "Choose the trials of the report" {
			items = b.Items()
		}
	})
	return items
}

// bookmarked reports whether a PDF has words in a bookmark, which are not compressed.
func bookmarked(tb testing.TB, path, words string) bool {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(words)) {
		encoded = append(encoded, byte(unit>>8), byte(unit))
	}
	return bytes.Contains([]byte(read(tb, path)), encoded)
}

func TestOverlaysEndWhenThePersonChanges(t *testing.T) {
	first, second := patient(t, "Testfirst"), patient(t, "Testsecond")
	u := newUser(t).start(first)
	s := u.Session
	overlay := func() {
		t.Helper()
		s.Show(s.Documents()[0])
		s.Overlays.Set(s.Documents()[1], true)
		u.settle()
		equal(t, "overlays of one person", len(s.Overlays.Results()), 1)
	}
	ended := func(how string) {
		t.Helper()
		u.settle()
		equal(t, "overlays after "+how, len(s.Overlays.Results()), 0)
		u.reads("The person has changed")
	}
	overlay()
	s.Show(s.Documents()[1])
	s.Show(s.Documents()[0])
	equal(t, "overlays after a look at the same person", len(s.Overlays.Results()), 1)

	u.open(second)
	ended("opening")
	u.keys("Ctrl+Shift+P")
	u.reads("Of Testsecond: walk1.c3d")
	equal(t, "the dialog names the first person", strings.Contains(u.words(), "Testfirst"), false)
	u.enter("second.pdf")
	equal(t, "the report has a second trial", bookmarked(t, filepath.Join(second, "second.pdf"), "Trial 2"), false)

	overlay()
	u.clickRow(u.sidebar.Trials, 8)
	ended("a click")

	s.Show(s.Documents()[1])
	s.Overlays.Set(s.Documents()[0], true)
	s.Close(s.Current())
	ended("closing")
}

func TestOverlaysEndWhenAnotherSubjectOfTheFileIsRead(t *testing.T) {
	both := named(simulation().Trial, "Testfirst")
	both.Subjects = []string{"Testfirst", "Testsecond"}
	markers := both.Markers
	both.Markers = nil
	for _, name := range both.Subjects {
		for _, m := range markers {
			m.Label = name + ":" + m.Label
			both.Markers = append(both.Markers, m)
		}
	}
	folder := patient(t, "Testfirst")
	save(t, folder, "both.trc", both)
	u := newUser(t).start(folder)
	s := u.Session
	s.Overlays.Set(s.Documents()[1], true)
	equal(t, "overlays of one person", len(s.Overlays.Results()), 1)
	s.Editor.Edit("Choose the subject", func(r *analysis.Review) { r.Subject = "Testsecond" })
	u.settle()
	equal(t, "the subject", s.Trial().Subject, "Testsecond")
	equal(t, "overlays", len(s.Overlays.Results()), 0)
}

func TestMixingPeopleTakesADeliberateChoice(t *testing.T) {
	first := patient(t, "Testfirst")
	u := newUser(t).start(first, patient(t, "Testsecond"))
	s := u.Session
	s.Overlays.Set(s.Documents()[2], true)
	equal(t, "overlays, unasked", len(s.Overlays.Results()), 0)
	u.pick(u.sidebar.Trials.Items(8), "Overlay")
	u.keys("Return")
	equal(t, "overlays after Enter", len(s.Overlays.Results()), 0)
	u.pick(u.sidebar.Trials.Items(8), "Overlay")
	u.tap("Overlay both people")
	u.reads("Testfirst, walk1.c3d L", "Testsecond, walk1.c3d L")
	u.tabs.Angles.Grid.SaveItems()[0].Action()
	u.enter("hip.csv")
	equal(t, "the saved plot warns", strings.Contains(read(t, filepath.Join(first, "hip.csv")), ",Warning"), true)

	u.keys("Ctrl+Shift+P")
	u.pick(u.reportItems(), "Every open walk")
	u.reads("Of Testfirst: walk1.c3d, walk2.c3d")
	equal(t, "the dialog names the other person", strings.Contains(u.words(), "Testsecond"), false)
	u.pick(u.reportItems(), "walk2.c3d (Testsecond)")
	u.tap("Include both people")
	u.reads("Of Testsecond: walk2.c3d", "Warning: Nothing shows these trials to be of one person")
	u.enter("both.pdf")
	equal(t, "the report names the other person", bookmarked(t, filepath.Join(first, "both.pdf"), "Trial 3: Testsecond, walk2.c3d"), true)
}

func TestTheNotesOnAProposedStaticTrialLastAsLongAsItDoes(t *testing.T) {
	folder := t.TempDir()
	save(t, folder, "walk.trc", simulation().Trial)
	save(t, folder, "static1.trc", simulation().Static)
	save(t, folder, "static2.trc", simulation().Static)
	u := newUser(t).start(folder)
	saysSo := func() bool {
		return strings.Contains(strings.Join(u.Session.Result().Notes(), " "), "a choice of static trials")
	}
	equal(t, "the choice is told", saysSo(), true)
	u.Session.Editor.Edit("Filter", func(r *analysis.Review) { r.Cutoff = 6 })
	u.settle()
	equal(t, "the choice is told after an edit", saysSo(), true)
	u.Session.Editor.Edit("Remove the static trial", func(r *analysis.Review) { r.Static = "" })
	u.settle()
	equal(t, "the choice is told without a static trial", saysSo(), false)
}
