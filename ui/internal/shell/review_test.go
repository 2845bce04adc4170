package shell

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

func hasSwap(r *analysis.Result) bool {
	return slices.ContainsFunc(r.Standing(), func(f quality.Finding) bool { return f.Kind == quality.Swap })
}

func TestBadFilesLeaveTheOpenTrialsAsTheyWere(t *testing.T) {
	walk := walkFile(t)
	cut, prose := filepath.Join(t.TempDir(), "cut.c3d"), filepath.Join(t.TempDir(), "letter.c3d")
	write(t, cut, read(t, walk)[:700])
	write(t, prose, "Dear colleague, here is the trial.")
	u := newUser(t).start(walk)
	u.Session.Player.Scrub(77)
	result := u.Session.Result()
	for _, path := range []string{cut, prose, t.TempDir()} {
		u.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(path)})
		u.settle()
		u.reads(filepath.Base(path))
		u.keys("Return")
		if len(u.Session.Documents()) != 1 || u.Session.Result() != result || u.Session.Player.Frame() != 77 || u.Dialog() != nil {
			t.Errorf("%s has disturbed the open trial", path)
		}
	}
	equal(t, "recent", strings.Join(u.Choices.Recent, " "), walk)
}

func TestFolderIsPairedAsAProposal(t *testing.T) {
	folder := t.TempDir()
	static := save(t, folder, "a-standing.c3d", simulation().Static)
	save(t, folder, "walk.c3d", simulation().Trial)
	u := newUser(t).start()
	u.keys("Ctrl+Shift+O")
	u.enter(folder)
	d := u.Session.Current()
	equal(t, "trials", len(u.Session.Documents()), 2)
	equal(t, "on show", d.Name(), "walk.c3d")
	equal(t, "static", d.Result.Review.Static, static)
	equal(t, "unsaved by the proposal alone", d.Unsaved(), false)
	u.reads("Proposed static trial: a-standing.c3d")
	u.tap("Keep")
	equal(t, "unsaved once it is kept", d.Unsaved(), true)

	u.Session.Editor.Edit("", func(r *analysis.Review) { r.Static = "" })
	u.keys("Ctrl+S")
	u.choose("Close all")
	u.reads("No trial is open")
	u.start(folder)
	equal(t, "static after a review without one was saved", u.Session.Result().Review.Static, "")
}

func TestReviewIsEditedUndoneSavedAndReopened(t *testing.T) {
	walk := walkFile(t)
	original := read(t, walk)
	u := newUser(t).start(walk)
	untouched := u.angles()

	u.showSwap()
	u.tap("Dismiss")
	equal(t, "a dismissed swap stands", hasSwap(u.Session.Result()), false)
	u.keys("Ctrl+Z")
	u.tap("Swap back")
	equal(t, "a repaired swap stands", hasSwap(u.Session.Result()), false)
	repaired := u.angles()
	equal(t, "the repair changes the angles", repaired != untouched, true)
	u.keys("Ctrl+Z")
	equal(t, "undone", u.angles() == untouched && !u.Session.Current().Unsaved(), true)
	u.keys("Ctrl+Y")
	equal(t, "redone", u.angles() == repaired, true)

	u.keys("Ctrl+E")
	u.Window.Window.Canvas().Focus(u.subject.Field("LKneeWidth"))
	u.enter("wide")
	u.reads(`"wide" is not a number`)
	u.enter("111,5")
	u.reads("entered")
	equal(t, "entered", u.Session.Result().Review.Values["LKneeWidth"], 111.5)
	u.keys("Escape")
	u.drag(fyne.NewPos(u.timeline.Tracks.X(20), 5), fyne.NewPos(u.timeline.Tracks.X(29), 5), fyne.KeyModifierShift)
	u.choose("Exclude frames")
	u.keys("Return")
	equal(t, "excluded", u.Session.Result().Review.Repairs[1].Span(), trial.Span{First: 20, Last: 29})
	u.choose("Add a finding")
	u.enter("stumbled")
	u.reads("stumbled")
	reviewed := u.angles()

	u.keys("Ctrl+W")
	u.reads("walk.c3d has unsaved changes")
	u.keys("Escape")
	equal(t, "open after Escape", len(u.Session.Documents()), 1)
	u.keys("Ctrl+W", "Return")
	equal(t, "open after Save", len(u.Session.Documents()), 0)
	u.choose(walk)
	equal(t, "the same angles when reopened", u.angles() == reviewed, true)
	equal(t, "the input is unchanged", read(t, walk) == original, true)
	if drafts, _ := os.ReadDir(u.drafts); len(drafts) > 0 {
		t.Errorf("a draft outlives the save: %v", drafts)
	}
}

func TestSubjectIsCopiedToWalksWithTheSameStatic(t *testing.T) {
	folder := t.TempDir()
	save(t, folder, "static.c3d", simulation().Static)
	save(t, folder, "walk1.c3d", simulation().Trial)
	save(t, folder, "walk2.c3d", simulation().Trial)
	u := newUser(t).start(folder)
	u.keys("Ctrl+E")
	u.tap("This trial only")
	field := u.subject.Field("RLegLength")
	u.Window.Window.Canvas().Focus(field)
	field.SetText("90")
	u.choose("Next trial")
	equal(t, "values that reach the next trial", len(u.Session.Result().Review.Values), 0)
	u.choose("Previous trial")
	u.reads("RLegLength 90 mm")
	u.tap("Copy to other walks")
	u.keys("Return")
	equal(t, "copied", u.Session.Documents()[2].Result.Review.Values["RLegLength"], 90)
}

func TestUnsavedWorkSurvivesACrash(t *testing.T) {
	walk := walkFile(t)
	u := newUser(t).start(walk)
	u.showSwap()
	u.keys("X")

	u.Session.Shutdown()
	again := launch(t, u.app, u.drafts).start(walk)
	again.reads("was recovered")
	equal(t, "the swap stands", hasSwap(again.Session.Result()), false)
	again.keys("Ctrl+Q")
	again.tap("Don't save")

	last := launch(t, u.app, u.drafts).start(walk)
	equal(t, "the swap stands after discarding", hasSwap(last.Session.Result()), true)
}

func TestFailedSaveKeepsTheTrialOpen(t *testing.T) {
	walk := walkFile(t)
	u := newUser(t).start(walk)
	u.choose("Least squares")
	if err := os.Mkdir(analysis.ReviewPath(walk), 0o700); err != nil {
		t.Fatal(err)
	}
	u.keys("Ctrl+W", "Return")
	u.reads("was not saved")
	equal(t, "unsaved", len(u.Session.Unsaved()), 1)
}

func TestLateResultNeverReplacesANewerOne(t *testing.T) {
	u := newUser(t).start()
	use := func(name string) { u.Session.Editor.Edit(name, func(r *analysis.Review) { r.Estimator = name }) }
	// finished waits for a computation, and holds its outcome back from the window.
	finished := func() (held []func()) {
		held = append(held, <-u.posted)
		for {
			select {
			case f := <-u.posted:
				held = append(held, f)
			case <-time.After(300 * time.Millisecond):
				return held
			}
		}
	}
	use("svd")
	late := finished()
	use("solid")
	u.settle()
	for _, f := range late {
		f()
	}
	equal(t, "estimator", u.Session.Result().Solution.Estimator.Name(), "solid")

	use("pctu")
	u.Session.Jobs.Cancel()
	for _, f := range finished() {
		f()
	}
	equal(t, "estimator after cancelling", u.Session.Result().Solution.Estimator.Name(), "solid")
	equal(t, "and in the review", u.Session.Current().Review().Estimator, "solid")
	u.keys("Ctrl+Y")
	equal(t, "estimator after redoing", u.Session.Result().Solution.Estimator.Name(), "pctu")
}

func TestTrialThatOpensLateLeavesAFormWithItsOwnTrial(t *testing.T) {
	u := newUser(t).start(walkFile(t))
	first := u.Session.Current()
	u.open(walkFile(t))
	u.choose("Exclude frames")
	u.keys("Return")
	equal(t, "repairs of the first trial", len(first.Review().Repairs), 1)
	equal(t, "repairs of the second", len(u.Session.Documents()[1].Review().Repairs), 0)
}

func TestImpossibleRepairIsRefused(t *testing.T) {
	u := newUser(t).start()
	u.Session.Findings.Repair(quality.Repair{Action: quality.Unswap, Markers: []string{"LHEE", "NOSE"}})
	u.settle()
	u.reads("NOSE")
	if u.Session.Modelled() == nil || len(u.Session.Current().Review().Repairs) > 0 {
		t.Error("the trial has lost its angles to a repair that cannot be made")
	}
}

func TestUnknownLabelsAreAssignedIn3D(t *testing.T) {
	folder, foreign := t.TempDir(), simulation().Trial.Clone()
	foreign.Markers = slices.DeleteFunc(foreign.Markers, func(m trial.Marker) bool { return m.Virtual })
	known := newUser(t).start(save(t, folder, "known.c3d", foreign)).Session.Result()
	renamed := map[string]string{}
	for i, m := range foreign.Markers {
		renamed[m.Label] = "M" + strings.Repeat("x", i)
		foreign.Markers[i].Label = renamed[m.Label]
	}
	u := newUser(t).start(save(t, folder, "foreign.c3d", foreign))
	equal(t, "standing still, so that the roles can be read", !u.Session.Player.Playing() && len(u.scene.Viewport.Scene().Spheres) > 0, true)
	u.reads("The labels do not say which marker is which")
	u.tap("Adjust")
	u.keys("1")

	place, _ := u.scene.Viewport.Locate(foreign.Marker(renamed["LASI"]).Pos[u.Session.Player.Frame()])
	u.scene.Viewport.Tapped(at(place))
	for _, label := range strings.Fields("RASI LPSI RPSI - LTHI RTHI LKNE RKNE LTIB RTIB LANK RANK LHEE RHEE LTOE RTOE") {
		if label == "-" { // there is no sacrum marker
			u.markers.Slots.Step(1)
		}
		u.markers.Assign(renamed[label])
	}
	u.tap("Save and apply")
	u.keys("Return")
	r := u.Session.Modelled()
	if r == nil {
		t.Fatal(u.words())
	}
	equal(t, "the set", r.Review.MarkerSet, filepath.Join(folder, "foreign-markers.toml"))
	if d := analysis.Differ(r.Solution.Angles, known.Solution.Angles).Largest[0][model.KneeFlexion]; !(d < 1e-6) {
		t.Errorf("knee flexion differs by %v rad from that under the usual labels", d)
	}
}

func TestReadingIsShownAndOverridden(t *testing.T) {
	u := newUser(t).start(walkFile(t))
	u.keys("Ctrl+I")
	u.reads("LASI", "Vertical axis")
	u.Session.Editor.Edit("", func(r *analysis.Review) { r.Up = trial.YUp })
	u.settle()
	u.reads("Y (set by the user)")
}

func TestTheKeyboardStartsInAnOpenedSheet(t *testing.T) {
	u := newUser(t).start(walkFile(t))
	u.keys("Ctrl+T")
	u.Window.Window.Canvas().FocusNext()
	field, inSheet := u.Window.Window.Canvas().Focused(), false
	visit(u.settings.Group, func(o fyne.CanvasObject) {
		if focusable, ok := o.(fyne.Focusable); ok && focusable == field {
			inSheet = true
		}
	})
	equal(t, "Tab reaches the sheet's first field", inSheet, true)
}
