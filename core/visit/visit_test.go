package visit_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/core/visit"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

var knee = model.KneeFlexion.Quantity()

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 1e-9) {
		t.Fatalf("%s is %g, not %g", what, got, want)
	}
}

// folder writes trials of Testfamily into a new folder.
func folder(tb testing.TB, names ...string) string {
	root := filepath.Join(tb.TempDir(), "clinic")
	trialtest.WriteVisit(tb, root, "Testfamily", study.WalkOptions{}, names...)
	return root
}

func open(tb testing.TB, paths ...string) (results []*visit.Result) {
	tb.Helper()
	var cache visit.Cache
	visits, _, err := cache.Open(tb.Context(), paths)
	must(tb, err)
	for _, v := range visits {
		r, err := cache.Analyse(tb.Context(), v, nil)
		must(tb, err)
		results = append(results, r)
	}
	return results
}

func analyse(t *testing.T, v visit.Visit) *visit.Result {
	t.Helper()
	r, err := new(visit.Cache).Analyse(t.Context(), v, nil)
	must(t, err)
	return r
}

// outline words each visit's name and date, its conditions' walks, and its static trials.
func outline(results []*visit.Result) (lines []string) {
	for _, r := range results {
		line := strings.TrimSpace(r.Visit.Name + " " + r.Visit.Date)
		for _, p := range r.Pools {
			line += fmt.Sprintf("; %s %d", p.Condition, len(p.Trials))
		}
		for _, t := range r.Trials {
			if t.Standing {
				line += "; " + t.Name
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func warns(notes []note.Note, words string) bool {
	return slices.ContainsFunc(note.Warnings(notes), func(n note.Note) bool { return strings.Contains(n.Text, words) })
}

func TestGrouping(t *testing.T) {
	for _, c := range []struct{ files, want []string }{
		{[]string{"static/Static", "dynamic/Walk01", "dynamic/Walk02"}, []string{"clinic; Walking 2; Static.c3d"}},
		{[]string{"AFO/Walk01", "barefoot/Walk01", "Static"}, []string{"clinic; Barefoot 1; Orthosis 1; Static.c3d"}},
		{[]string{"functional/Hip", "KneeROM", "FunctionalWalk"}, []string{"clinic; Walking 1"}},
		{[]string{"walkAFOWalker1", "walk_noAFO_2"}, []string{"clinic; No orthosis 1; Orthosis, walker 1"}},
		{[]string{"after/Walk01", "after/Static", "before/Walk01", "before/Static"}, []string{"before; Walking 1; Static.c3d", "after; Walking 1; Static.c3d"}},
		{[]string{"one/Walk01", "two/Walk01"}, []string{"one; Walking 1", "two; Walking 1"}},
		{[]string{"a/x/Walk01", "b/x/Walk01"}, []string{"a/x; Walking 1", "b/x; Walking 1"}},
		{[]string{"Uphill/Walk01", "Downhill/Walk02"}, []string{"clinic; Downhill 1; Uphill 1"}},
		{[]string{"Session 1/Walk01", "Session 2/Walk02"}, []string{"Session 1; Walking 1", "Session 2; Walking 1"}},
		{[]string{"post_Walk01", "pre_Walk01"}, []string{"Pre; Walking 1", "Post; Walking 1"}},
		{[]string{"2024-03-12 a/Walk01", "20230105/Walk02"}, []string{"20230105 2023-01-05; Walking 1", "2024-03-12 a 2024-03-12; Walking 1"}},
		{[]string{"Testfamily 2015-06-01/Walk01"}, []string{"Testfamily 2015-06-01; Walking 1"}},
	} {
		expect(t, fmt.Sprint(c.files), outline(open(t, folder(t, c.files...))), c.want)
	}
}

func TestPeopleAndPlacingsStayApart(t *testing.T) {
	root := folder(t, "Walk01", "Static1")
	trialtest.WriteVisit(t, root, "Walker", study.WalkOptions{Size: 0.8}, "Walker02")
	moved := study.WalkOptions{Misplaced: "LTHI", MisplacedBy: r3.Vec{Z: 40}}
	trialtest.WriteVisit(t, root, "Testfamily", moved, "Walk03", "Static2")
	results := open(t, root)
	if len(results) != 3 || results[2].Visit.Person != "Walker" || results[2].Visit.Conditions[0] != "Walking" || results[0].Visit.File == results[1].Visit.File {
		t.Fatal(outline(results))
	}
	for i, r := range results[:2] {
		expect(t, "static trial", r.Pools[0].Trials[0].Result.Static.Name, fmt.Sprintf("Static%d.c3d", i+1))
	}
}

func TestViconNotesGiveConditionAndDate(t *testing.T) {
	root := folder(t, "T[1]", "T2", "T3")
	for name, text := range map[string]string{
		"T[1].Trial.enf": "NOTES=both AFOs\r\nCREATIONDATEANDTIME=2024,3,12,10,5,0",
		"T2.Trial07.enf": "DESCRIPTION=Barefoot\r\nCREATIONDATEANDTIME=2024,3,12,10,9,0",
		"T3.Trial.enf":   "CREATIONDATEANDTIME=2025,1,2,9,0,0",
	} {
		must(t, os.WriteFile(filepath.Join(root, name), []byte("[TRIAL_INFO]\r\n"+text+"\r\n"), 0o600))
	}
	expect(t, "visits", outline(open(t, root)), []string{"clinic 2024-03-12; Barefoot 1; Orthosis 1", "clinic (2) 2025-01-02; Walking 1"})
}

func TestPublicFolders(t *testing.T) {
	expect(t, "Sydney", outline(open(t, recordings.Path(t, "c3d-parser/Sydney"))), []string{"Sydney; Walking 2; S4 AM Cal 01.c3d"})
	expect(t, "HC002D", outline(open(t, recordings.Path(t, "biomechzoo/HC002D"))), []string{"HC002D; Walking 1; Turning 1; HC002D02.c3d"})
}

// byHand cuts a side's knee flexion at the foot strikes, without package gait.
func byHand(r *analysis.Result, side trial.Side) (cycles [][101]float64) {
	values, last := r.Solution.Angles.Of(side, model.KneeFlexion), -1.0
	for _, e := range r.Events {
		if e.Kind != trial.FootStrike || e.Side != side {
			continue
		}
		now := (e.Time - r.Trial.Start) * r.Trial.Rate
		if last >= 0 {
			var c [101]float64
			for i := range c {
				whole, part := math.Modf(last + (now-last)*float64(i)/100)
				c[i] = values[int(whole)]*(1-part) + values[min(int(whole)+1, len(values)-1)]*part
			}
			cycles = append(cycles, c)
		}
		last = now
	}
	return cycles
}

func meanAndSD(cycles [][101]float64, of func([101]float64) float64) (mean, sd float64) {
	for _, c := range cycles {
		mean += of(c) / float64(len(cycles))
	}
	for _, c := range cycles {
		sd += (of(c) - mean) * (of(c) - mean) / float64(len(cycles)-1)
	}
	return mean, math.Sqrt(sd)
}

func TestPooledMeansEqualAnIndependentCalculation(t *testing.T) {
	root := folder(t, "Walk01", "Static")
	trialtest.WriteVisit(t, root, "Testfamily", study.WalkOptions{Frames: 700, Seed: 9}, "Walk02")
	r := open(t, root)[0]
	check := func(p *visit.Pool, side trial.Side, cycles [][101]float64) {
		c := p.Curve(knee, side)
		expect(t, "cycles", [2]int{c.N, p.Summary[side.Index()].Parameters[gait.StrideTime].N}, [2]int{len(cycles), len(cycles)})
		for i := range gait.Points {
			mean, sd := meanAndSD(cycles, func(c [101]float64) float64 { return c[i] })
			near(t, "the mean", c.Mean[i], mean)
			near(t, "the SD", c.SD[i], sd)
		}
		peak, sd := meanAndSD(cycles, func(c [101]float64) float64 { return slices.Max(c[:]) / geom.Degree })
		near(t, "the peak in swing", c.Value(visit.SwingMax).Mean, peak)
		near(t, "its SD", c.Value(visit.SwingMax).SD, sd)
		when, _ := meanAndSD(cycles, func(c [101]float64) float64 { return float64(slices.Index(c[:], slices.Max(c[:]))) })
		near(t, "its timing", c.Value(visit.SwingMax).Percent.Mean, when)
		span, _ := meanAndSD(cycles, func(c [101]float64) float64 { return (slices.Max(c[:]) - slices.Min(c[:])) / geom.Degree })
		near(t, "the range", c.Value(visit.Range).Mean, span)
	}
	p := r.Pools[0]
	for _, side := range trial.Sides {
		check(p, side, slices.Concat(byHand(p.Trials[0].Result, side), byHand(p.Trials[1].Result, side)))
	}
	less := r.Visit.LeaveOut(p.Cycles[0], true)
	left := slices.Concat(byHand(p.Trials[0].Result, trial.Left), byHand(p.Trials[1].Result, trial.Left))
	without := analyse(t, less).Pools[0]
	check(without, trial.Left, left[1:])
	expect(t, "taken in again", less.LeaveOut(without.Cycles[0], false).Equal(r.Visit), true)
	expect(t, "the earlier value", less.Equal(r.Visit), false)
}

func TestTheRepresentativeCycleIsNoOutlier(t *testing.T) {
	root := folder(t, "Walk02", "Walk03")
	trialtest.WriteVisit(t, root, "Testfamily", study.WalkOptions{Variability: 8 * geom.Degree}, "Walk01")
	c, ok := open(t, root)[0].Pools[0].Representative(trial.Left)
	if !ok || c.Trial.Name == "Walk01.c3d" || c.Side != trial.Left {
		t.Error(c.Trial.Name, c.Side, ok)
	}
}

func TestATrialsOwnReviewOverridesTheVisit(t *testing.T) {
	root := folder(t, "Walk01", "Walk02")
	review := `{"format":"solidgait-review","version":1,"sha256":%q,"settings":{"estimator":"direct","values":{"LKneeWidth":99}},"notes":"kept"}`
	walk := filepath.Join(root, "Walk02.c3d")
	hash, err := analysis.HashFile(walk)
	must(t, err)
	must(t, os.WriteFile(analysis.ReviewPath(walk), fmt.Appendf(nil, review, hash), 0o600))
	p := analyse(t, open(t, root)[0].Visit.WithSettings(func(s *analysis.Settings) {
		s.Estimator, s.Cutoff, s.Values = "svd", 10, map[string]float64{"LKneeWidth": 90, "RLegLength": 900}
	})).Pools[0]
	first, second := p.Trials[0].Result.Review, p.Trials[1].Result.Review
	expect(t, "estimators", []string{first.Estimator, second.Estimator, second.Notes}, []string{"svd", "direct", "kept"})
	expect(t, "values", second.Values, map[string]float64{"LKneeWidth": 99, "RLegLength": 900})
	expect(t, "filter", second.Cutoff, 10)
	expect(t, "warning", warns(p.Notes(), "not modelled alike"), true)
}

func TestEditsLeaveTheOriginalAndReuseResults(t *testing.T) {
	var cache visit.Cache
	visits, _, err := cache.Open(t.Context(), []string{folder(t, "Walk01", "Walk02")})
	must(t, err)
	v := visits[0]
	edited := v.Move(v.Trials[1].Path, "Shoes").Rename("Walking", "Bare")
	a, err := cache.Analyse(t.Context(), v, nil)
	must(t, err)
	b, err := cache.Analyse(t.Context(), edited, nil)
	must(t, err)
	joined := analyse(t, edited.Rename("Shoes", "Bare"))
	expect(t, "visits", outline([]*visit.Result{a, b, joined}), []string{"clinic; Walking 2", "clinic; Bare 1; Shoes 1", "clinic; Bare 2"})
	expect(t, "reused", a.Trials[1].Result.Solution == b.Trials[1].Result.Solution, true)
}

func TestEveryTrialsWarningsReachThePool(t *testing.T) {
	root := folder(t, "Walk01", "Walk02")
	must(t, os.WriteFile(filepath.Join(root, "Walk03.c3d"), []byte("no trial"), 0o600))
	v := open(t, root)[0].Visit
	unsaved := map[string]analysis.Review{v.Trials[1].Path: {Remarks: []analysis.Remark{{First: 5, Last: 9999, Text: "slip"}}}}
	r, err := new(visit.Cache).Analyse(t.Context(), v, unsaved)
	must(t, err)
	for _, words := range []string{"Walk02.c3d: The review's remark", "Walk03.c3d cannot be used"} {
		expect(t, words, warns(r.Pools[0].Notes(), words), true)
	}
}

func TestWalksOfOneCalibrationShareTheirStaticTrial(t *testing.T) {
	root := folder(t, "Static", "Walk01", "Walk02")
	for _, w := range open(t, root)[0].Pools[0].Results() {
		expect(t, "static trial", w.Review.Static, filepath.Join(root, "Static.c3d"))
	}
}

func BenchmarkOpenAndPoolThirtyTrials(b *testing.B) {
	run := func(b *testing.B, root string) {
		for b.Loop() {
			p := open(b, root)[0].Pools[0]
			if len(p.Trials) != 30 || len(p.KeyValues()) == 0 || len(p.Notes()) == 0 {
				b.Fatal("the pool is incomplete")
			}
		}
	}
	names := []string{"Static"}
	for i := range 30 {
		names = append(names, fmt.Sprint("Walk", i))
	}
	b.Run("recorded", func(b *testing.B) {
		root := b.TempDir()
		for i, name := range names {
			source := []string{"Static/HC002D02.c3d", "Straight/HC002D06.c3d"}[min(i, 1)]
			file, err := os.ReadFile(recordings.Path(b, "biomechzoo/HC002D/"+source))
			must(b, err)
			must(b, os.WriteFile(filepath.Join(root, name+".c3d"), append(file, make([]byte, 512*i)...), 0o600)) // no two are equal
		}
		run(b, root)
	})
	// Each of these stores its own calibration, so each is paired by itself.
	b.Run("simulated", func(b *testing.B) {
		root := b.TempDir()
		trialtest.WriteVisit(b, root, "Testfamily", study.WalkOptions{Frames: 600, Noise: 0.5, SoftTissue: 10}, names...)
		run(b, root)
	})
}

func TestASavedReviewWithoutAStaticTrialIsNotPaired(t *testing.T) {
	root := folder(t, "Static", "walk1", "walk2")
	rec, err := analysis.Open(filepath.Join(root, "walk1.c3d"), analysis.OpenOptions{})
	must(t, err)
	must(t, rec.SaveReview(analysis.Review{Notes: "No static trial is wanted."}))
	paired := map[string]bool{}
	for _, r := range open(t, root)[0].Pools[0].Results() {
		paired[r.Trial.Name] = r.Static != nil
	}
	expect(t, "paired", paired, map[string]bool{"walk1.c3d": false, "walk2.c3d": true})
}
