package shell

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/internal/memory"
	"solidgait/ui/internal/session"
)

// takeAway makes a folder refuse every write, even root's, until it is put back.
func takeAway(t *testing.T, folder string) (putBack func()) {
	move := func(from, to string) {
		if err := os.Rename(from, to); err != nil {
			t.Fatal(err)
		}
	}
	move(folder, folder+"-away")
	return func() { move(folder+"-away", folder) }
}

func newHome(t *testing.T) string {
	home := t.TempDir()
	for _, name := range []string{"HOME", "USERPROFILE", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(name, home)
	}
	return home
}

func TestRefusedReviewIsSavedElsewhereAndFoundAgain(t *testing.T) {
	newHome(t)
	walk := walkFile(t)
	u := newUser(t).start(walk)
	putBack := takeAway(t, filepath.Dir(walk))
	u.choose("Axes fixed")
	u.keys("Ctrl+S")
	u.reads("Save elsewhere?", "was not saved")
	u.tap("Save in my own folder")
	u.choose("Least squares")
	u.keys("Ctrl+S")
	equal(t, "asked again", u.Dialog() != nil, false)
	equal(t, "unsaved", len(u.Session.Unsaved()), 0)
	putBack()

	again := newUser(t).start(walk)
	notes := func() string { return strings.Join(again.Session.Result().Notes(), " ") }
	equal(t, "the estimator", again.Session.Result().Review.Estimator, "svd")
	equal(t, "the place is told", strings.Contains(notes(), "your own folder"), true)

	again.choose("Ball joints")
	again.keys("Ctrl+S")
	again = newUser(t).start(walk)
	equal(t, "saved beside the trial", again.Session.Current().Recording.ReviewFile(), analysis.ReviewPath(walk))
	equal(t, "the place is still told", strings.Contains(notes(), "your own folder"), false)
}

func TestRefusedExportOffersAnotherFolder(t *testing.T) {
	home, walk := newHome(t), walkFile(t)
	u := newUser(t).start(walk)
	write(t, filepath.Join(filepath.Dir(walk), "copy.trc"), "earlier")
	u.choose("Trial (")
	u.enter("copy.trc")
	defer takeAway(t, filepath.Dir(walk))()
	u.tap("Replace")
	u.reads("Save elsewhere?")
	u.tap("Choose a folder")
	u.tap("Save")
	equal(t, "the export", strings.HasPrefix(read(t, filepath.Join(home, "copy.trc")), "PathFileType"), true)
}

func TestCancelledExportsKeepTheEarlierFile(t *testing.T) {
	walk := walkFile(t)
	u := newUser(t).start(walk)
	u.Session.Listen(session.Work, func(session.Change) { u.Session.Jobs.Cancel() }) // as soon as a job is shown
	for command, name := range map[string]string{
		"Trial (": "a.trc", "Solidified trial": "a.c3d", "3D picture": "a.png", "Animation": "a.gif",
	} {
		folder := t.TempDir()
		write(t, filepath.Join(folder, name), "earlier")
		u.choose(command)
		u.enter(filepath.Join(folder, name))
		u.Dialog().Confirm()
		u.Session.Flush()
		left, _ := os.ReadDir(folder)
		equal(t, name+" is kept, alone", read(t, filepath.Join(folder, name)) == "earlier" && len(left) == 1, true)
	}
}

func TestNextStartOffersUnsavedWork(t *testing.T) {
	walk := walkFile(t)
	u := newUser(t).start(walk)
	u.choose("Least squares")
	next := func(paths ...string) *user { return launch(t, u.app, u.drafts).start(paths...) }

	equal(t, "a running window's work is offered", next().Dialog() != nil, false)
	second := next(walk)
	equal(t, "a running window's work is taken", second.Session.Current().Recovered(), false)
	second.choose("Ball joints")
	second.keys("Ctrl+Q")
	second.tap("Don't save")

	u.Session.Shutdown()
	putBack := takeAway(t, filepath.Dir(walk))
	next().reads("cannot be recovered at present")
	putBack()
	later := next()
	later.reads("Recover unsaved work?", "walk.c3d")
	later.keys("Escape")
	later = next()
	later.tap("Discard")
	later.keys("Return") // goes back
	later.tap("Recover")
	later.reads("was recovered")
	equal(t, "the estimator", later.Session.Result().Review.Estimator, "svd")

	later.Session.Shutdown()
	last := next()
	last.tap("Discard")
	last.tap("Discard")
	left, _ := os.ReadDir(u.drafts)
	equal(t, "files left after discarding", len(left), 0)
}

func TestWindowRefusesATrialTooLargeForMemory(t *testing.T) {
	long := simulation().Trial.Clone()
	for i := range long.Markers {
		long.Markers[i].Pos = slices.Repeat(long.Markers[i].Pos, 8)
	}
	long.Frames, long.Outputs, long.Analog.Channels = 8*long.Frames, nil, nil
	path := save(t, t.TempDir(), "long.c3d", long)
	defer memory.Pretend(1e6)()
	newUser(t).start(path).reads("long.c3d", "memory")
}
