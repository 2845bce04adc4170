package shell

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

// numbered returns a trial's skin markers, shuffled by a seed and labelled M1, M2 and so on.
func numbered(from *trial.Trial, seed uint64) *trial.Trial {
	t := from.Clone()
	t.Markers = slices.DeleteFunc(t.Markers, func(m trial.Marker) bool { return m.Virtual })
	for i, n := range rand.New(rand.NewPCG(seed, 0)).Perm(len(t.Markers)) {
		t.Markers[i] = trial.Marker{Label: fmt.Sprint("M", n+1), Pos: t.Markers[i].Pos}
	}
	return t
}

func TestProposedRolesAreConfirmedOnceAndCheckedEachTime(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 300})
	visit := func(seed uint64) string {
		folder := t.TempDir()
		save(t, folder, "a.c3d", numbered(sim.Trial, seed))
		save(t, folder, "b.c3d", numbered(sim.Trial, seed))
		save(t, folder, "static.c3d", numbered(sim.Static, seed+100))
		return folder
	}
	modelled := func(u *user, want int) {
		t.Helper()
		n := 0
		for _, d := range u.Session.Documents() {
			if d.Result.Problem != nil {
				continue
			}
			if n++; d.Standing {
				continue
			}
			equal(t, "the static trial", filepath.Base(d.Review().Static), "static.c3d")
			if worst, _, _ := analysis.Differ(d.Result.Solution.Angles, sim.Truth.Angles).Worst(); !(worst < 0.1*geom.Degree) {
				t.Errorf("%s is %g° from the truth", d.Name(), worst/geom.Degree)
			}
		}
		equal(t, "trials with angles", n, want)
	}
	u := newUser(t).start(visit(1))
	next := func(folder string) *user { return launch(t, u.app, u.drafts).start(folder) }
	u.reads("Are these the markers' roles?", "Left ASIS")
	modelled(u, 0)
	u.tap("Confirm")
	modelled(u, 3)

	otherDay := next(visit(2))
	otherDay.reads("does not fit")
	modelled(otherDay, 0)
	otherDay.tap("Adjust")
	otherDay.tap("Save and apply")
	otherDay.keys("Return")
	modelled(otherDay, 3)

	later := next(visit(1))
	modelled(later, 3)
	later.reads("a set that you confirmed")
	equal(t, "unsaved", len(later.Session.Unsaved()), 0)
	later.Session.Sets.Forget()
	later.settle()
	modelled(later, 0)
	modelled(next(visit(1)), 0)
}

func TestTheHipMenuNamesTheMarkerSetsOwnModel(t *testing.T) {
	set := filepath.Join(t.TempDir(), "set.toml")
	if err := os.WriteFile(set, []byte("version = 2\nextends = \"plug-in-gait\"\nhip = \"bell\"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	u := newUser(t).start(save(t, t.TempDir(), "walk.c3d", trialtest.Simulate(t, study.WalkOptions{Frames: 200}).Trial))
	u.Session.Editor.Edit("", func(r *analysis.Review) { r.MarkerSet, r.Source = set, "markers" })
	u.settle()
	u.keys("Ctrl+E")
	u.reads("Bell 1990")
}
