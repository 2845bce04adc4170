package analysis_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

func fullReview(t *testing.T, rec *analysis.Recording, static string) analysis.Review {
	var review analysis.Review
	review.Static, review.Estimator, review.Cutoff, review.Threshold, review.Notes = static, "svd", 7.3, 1.0/3, "Пациент <b>"
	must(t, review.Enter("LeftKneeWidth", 100.0/3*3.1))
	res := run(t, rec, review)
	repair, _ := res.Findings[0].Suggest(res.Rig)
	review.Repairs = []quality.Repair{repair, {Action: quality.Exclude, First: 3, Last: 9}}
	review.Judge(res.Findings[1], analysis.Dismissed)
	review.Remarks = []analysis.Remark{{First: 400, Last: 410, Text: "stumbled"}}
	review.SetEvents(append([]trial.Event{{Kind: trial.FootOff, Side: trial.Right, Time: 1.0 / 7, Origin: trial.Edited}}, res.Events[3:]...))
	return review
}

func TestSavedReviewGivesIdenticalNumbersAfterTheFolderMoves(t *testing.T) {
	root := t.TempDir()
	walk, static := save(t, filepath.Join(root, "before"), study.Demo())
	rec := open(t, walk)
	review := fullReview(t, rec, static)
	want := tables(t, run(t, rec, review))
	must(t, rec.SaveReview(review))
	must(t, os.Rename(filepath.Join(root, "before"), filepath.Join(root, "after")))

	again := open(t, filepath.Join(root, "after", "walk.c3d"))
	must(t, again.ReviewErr)
	if tables(t, run(t, again, again.Review)) != want || again.Review.Notes != review.Notes || len(again.Warnings) > 0 {
		t.Errorf("the reopened review differs; warnings %q", again.Warnings)
	}
}

func TestVersion1ReviewOpensWhole(t *testing.T) {
	walk, _ := save(t, t.TempDir(), trialtest.Simulate(t, study.WalkOptions{Frames: 10}))
	rec := open(t, walk)
	stored, err := os.ReadFile("testdata/review-v1.json")
	must(t, err)
	stored = []byte(strings.Replace(string(stored), "HASH", rec.Hash, 1))
	must(t, os.WriteFile(analysis.ReviewPath(walk), stored, 0o666))

	rec, err = analysis.Open(walk, analysis.OpenOptions{Adjust: func(s *analysis.Settings) { s.Subject = "" }})
	must(t, err)
	must(t, rec.ReviewErr)
	review := rec.Review
	review.Subject = "A"
	must(t, rec.SaveReview(review))
	saved, err := os.ReadFile(analysis.ReviewPath(walk))
	must(t, err)
	var want, got map[string]any
	must(t, json.Unmarshal(stored, &want))
	must(t, json.Unmarshal(saved, &got))
	for _, key := range []string{"program", "inputs"} {
		delete(want, key)
		delete(got, key)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestChangedInputsAreNoticedAndTheOldReviewKept(t *testing.T) {
	folder := t.TempDir()
	walk, static := save(t, folder, study.Demo())
	rec := open(t, walk)
	must(t, rec.SaveReview(fullReview(t, rec, static)))
	earlier, _ := os.ReadFile(analysis.ReviewPath(walk))
	other := trialtest.Simulate(t, study.WalkOptions{Frames: 100, Noise: 1})

	must(t, format.Save(static, other.Static, format.SaveOptions{}))
	if rec = open(t, walk); len(rec.Warnings) != 1 || !strings.Contains(rec.Warnings[0], "static.c3d has changed") || rec.Review.Repairs == nil {
		t.Errorf("a changed static trial: %q", rec.Warnings)
	}
	must(t, format.Save(walk, other.Trial, format.SaveOptions{}))
	rec = open(t, walk)
	if !strings.Contains(rec.Warnings[0], "walk.c3d has changed") || rec.Review.Repairs != nil || rec.Review.Estimator != "svd" || rec.Outdated.Repairs == nil {
		t.Errorf("a changed trial: %q, %+v", rec.Warnings, rec.Review)
	}
	must(t, rec.SaveReview(rec.Review))
	backups, _ := filepath.Glob(filepath.Join(folder, "*.bak"))
	if len(backups) != 1 {
		t.Fatalf("backups: %q", backups)
	}
	if kept, _ := os.ReadFile(backups[0]); string(kept) != string(earlier) {
		t.Error("the backup is not the earlier review")
	}
}

func TestUnreadableReviewSaysWhy(t *testing.T) {
	walk, _ := save(t, t.TempDir(), trialtest.Simulate(t, study.WalkOptions{Frames: 10}))
	const head = `{"format":"solidgait-review","version":`
	for text, want := range map[string]string{
		head + `1, "set`: "damaged", head + `99}`: "newer", `{}`: "not a solidgait review", head + `1, "repair": []}`: `"repair"`,
		head + `1, "settings": {"estimator": "magic"}}`: "magic", head + `1, "events": [{"kind": "hop"}]}`: "hop",
	} {
		must(t, os.WriteFile(analysis.ReviewPath(walk), []byte(text), 0o666))
		if err := open(t, walk).ReviewErr; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestDraftOutlivesTheProgram(t *testing.T) {
	walk, _ := save(t, t.TempDir(), trialtest.Simulate(t, study.WalkOptions{Frames: 10}))
	drafts := filepath.Join(t.TempDir(), "drafts")
	must(t, open(t, walk).SaveDraft(drafts, analysis.Review{Notes: "unsaved"}))
	rec := open(t, walk)
	if draft, ok := rec.Draft(drafts); !ok || draft.Notes != "unsaved" || rec.Review.Notes != "" {
		t.Errorf("got %+v, %v", draft, ok)
	}
	must(t, rec.DropDraft(drafts))
	if _, ok := rec.Draft(drafts); ok {
		t.Error("the dropped draft is back")
	}
}

func TestKillingASaveLeavesAWholeReview(t *testing.T) {
	const variable, size = "SOLIDGAIT_TEST_SAVE_FOREVER", 1 << 20
	if walk := os.Getenv(variable); walk != "" {
		rec := open(t, walk)
		for i := range 10000 {
			must(t, rec.SaveReview(analysis.Review{Notes: strings.Repeat("ab"[i%2:][:1], size)}))
		}
	}
	folder := t.TempDir()
	walk, _ := save(t, folder, trialtest.Simulate(t, study.WalkOptions{Frames: 10}))
	must(t, open(t, walk).SaveReview(analysis.Review{Notes: strings.Repeat("c", size)}))
	for round := range 3 {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), variable+"="+walk)
		before, _ := filepath.Glob(filepath.Join(folder, "*.tmp"))
		must(t, child.Start())
		// A temporary file shows that a save is under way.
		for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); {
			if now, _ := filepath.Glob(filepath.Join(folder, "*.tmp")); len(now) > len(before) {
				break
			}
		}
		must(t, child.Process.Kill())
		_ = child.Wait() // it reports the kill
		if rec := open(t, walk); rec.ReviewErr != nil || len(rec.Review.Notes) != size {
			t.Fatalf("round %d: %d bytes of notes, %v", round, len(rec.Review.Notes), rec.ReviewErr)
		}
	}
}

func TestAnySpellingOfABuiltInMarkerSetSurvivesSaving(t *testing.T) {
	walk, _ := save(t, t.TempDir(), trialtest.Simulate(t, study.WalkOptions{Frames: 10}))
	var review analysis.Review
	review.MarkerSet = "PlugInGait"
	must(t, open(t, walk).SaveReview(review))
	again := open(t, walk)
	if got := run(t, again, again.Review).Model.Set.Name; got != "plug-in-gait" {
		t.Errorf("the reopened review uses %s", got)
	}
}

func TestAFileOverTheLimitIsNotReadForItsHash(t *testing.T) {
	path := filepath.Join(t.TempDir(), "huge.c3d")
	must(t, os.WriteFile(path, nil, 0o666))
	must(t, os.Truncate(path, 2<<30+1)) // sparse
	if _, err := analysis.HashFile(path); err == nil || !strings.Contains(err.Error(), "2 GiB") {
		t.Errorf("got %v", err)
	}
}
