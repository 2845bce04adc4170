package visit_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/study"
	"solidgait/core/visit"
	"solidgait/internal/trialtest"
)

func numbers(r *visit.Result) (bits []uint64) {
	for _, p := range r.Pools {
		for _, profile := range p.Summary {
			for _, s := range profile.Angles {
				for i := range s.Mean {
					bits = append(bits, math.Float64bits(s.Mean[i]), math.Float64bits(s.SD[i]))
				}
			}
			for _, s := range profile.Parameters {
				bits = append(bits, math.Float64bits(s.Mean), uint64(s.N))
			}
		}
	}
	return bits
}

func TestASavedVisitMovesWithItsFolder(t *testing.T) {
	root := folder(t, "static/Static", "dynamic/Walk01", "dynamic/Walk02", "dynamic/Walk03")
	r := open(t, root)[0]
	v := r.Visit.LeaveOut(r.Pools[0].Cycles[1], true).Move(r.Visit.Trials[2].Path, "=Orthèse").WithSettings(func(s *analysis.Settings) {
		s.Cutoff, s.Static = 8, filepath.Join(root, "static", "Static.c3d")
	})
	v.Summary = "Two lines,\n<as typed>."
	must(t, v.Save())
	want := numbers(analyse(t, v))
	moved := filepath.Join(t.TempDir(), "elsewhere")
	must(t, os.Rename(root, moved))
	trialtest.WriteVisit(t, moved, "Testfamily", study.WalkOptions{Seed: 50}, "dynamic/Walk04")
	for _, path := range []string{moved, filepath.Join(moved, filepath.Base(v.File))} {
		again := open(t, path)
		expect(t, "visits", outline(again), []string{"clinic; Walking 2; =Orthèse 1; Static.c3d"})
		expect(t, "numbers", numbers(again[0]), want)
		expect(t, "details", again[0].Visit.Details, v.Details)
		expect(t, "notes", len(again[0].Notes), 0)
	}
}

func TestMissingAndChangedTrialsAreNamed(t *testing.T) {
	root := folder(t, "Static", "Walk01", "Walk02", "Walk03")
	v := open(t, root)[0].Visit
	must(t, v.Save())
	must(t, os.Remove(filepath.Join(root, "Walk01.c3d")))
	must(t, os.Remove(filepath.Join(root, "Static.c3d")))
	trialtest.WriteVisit(t, root, "Testfamily", study.WalkOptions{Seed: 50}, "Walk02")
	r := open(t, root)[0]
	for _, words := range []string{"Walk01.c3d is missing", "Static.c3d is missing", "Walk02.c3d has changed"} {
		expect(t, words, warns(r.Notes, words) && warns(r.Pools[0].Notes(), words), true)
	}
	expect(t, "accepted", warns(analyse(t, r.Accepted()).Notes, "has changed"), false)
}

func TestTheFileLiesInWhatWasOpened(t *testing.T) {
	part := filepath.Join(folder(t, "dynamic/Walk01"), "dynamic")
	expect(t, "folder", filepath.Dir(open(t, part)[0].Visit.File), part)
}

func TestDrafts(t *testing.T) {
	drafts, v := t.TempDir(), open(t, folder(t, "Walk01"))[0].Visit
	edited := v.Rename("Walking", "Barefoot")
	must(t, edited.SaveDraft(drafts))
	draft, found := v.Draft(drafts)
	expect(t, "recovered", found && draft.Equal(edited), true)
	_, found = v.With(visit.Trial{Path: v.Trials[0].Path, Hash: "another"}).Draft(drafts)
	expect(t, "offered to another patient", found, false)
	must(t, v.DropDraft(drafts))
	_, found = v.Draft(drafts)
	expect(t, "dropped", found, false)
}

func TestBadVisitFiles(t *testing.T) {
	const head, walk = `{"format":"solidgait-visit","version":1,`, `{"path":"a.c3d","sha256":""`
	path := filepath.Join(t.TempDir(), "a"+visit.Extension)
	for text, want := range map[string]string{
		`{"format":"solidgait-visit","version":2}`:                              "newer",
		`{"format":"solidgait-review","version":1}`:                             "not a solidgait visit",
		head + `"trails":[]}`:                                                   `"trails" is unknown`,
		head + `"details":{"date":"12/3/24"}}`:                                  "year-month-day",
		head + `"settings":{"estimator":"best"}}`:                               "estimator",
		head + `"conditions":["A","A"]}`:                                        "of its own",
		head + `"trials":[` + walk + `,"condition":"A"}]}`:                      "not among",
		head + `"trials":[` + walk + `},` + walk + `}]}`:                        "twice",
		head + `"trials":[` + walk + `,"left_out":[{"side":"up","frame":1}]}]}`: "left or right",
		head: "line 1",
	} {
		must(t, os.WriteFile(path, []byte(text), 0o600))
		if _, err := visit.Load(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
	must(t, visit.Visit{File: path}.Save())
	kept, _ := filepath.Glob(path + ".*.bak")
	expect(t, "backups of the damaged file", len(kept), 1)
}
