package analysis_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

func runWalk(t *testing.T, o study.WalkOptions, review analysis.Review) *analysis.Result {
	t.Helper()
	return run(t, analysis.Simulated(trialtest.Simulate(t, o)), review)
}

func revised(t *testing.T, r *analysis.Result, change func(*analysis.Review)) *analysis.Result {
	t.Helper()
	review := r.Review.Clone()
	change(&review)
	next, err := r.Revise(t.Context(), review)
	must(t, err)
	must(t, next.Err())
	return next
}

// Each marker in turn is moved along each axis, with no fault named: the fit
// alone must find it. One frame is moved, since more would make Chèze's rule
// choose another triangle and pin another vertex.
func TestADisplacedMarkerIsTheOnlyOneBlamed(t *testing.T) {
	rig := runWalk(t, study.WalkOptions{Seed: 3, Noise: 0.3, SoftTissue: 14}, analysis.Review{}).Rig
	pinned := 0
	for _, s := range rig.Segments {
		for j := 0; j < len(s.Points) && len(s.Points) >= 4; j++ {
			for k, by := range []r3.Vec{{X: 45}, {Y: -45}, {Z: 45}} {
				moved, frame := *s, 100+37*k+11*j
				moved.Points = slices.Clone(s.Points)
				moved.Points[j].Pos = slices.Clone(s.Points[j].Pos)
				moved.Points[j].Pos[frame] = r3.Add(s.Points[j].Pos[frame], by)
				d, err := quality.Deform(t.Context(), &model.Rig{Frames: rig.Frames, Rate: rig.Rate, Segments: []*model.Segment{&moved}}, pose.SolidOptions{})
				must(t, err)
				if d[0].Solid.Markers[0] == j {
					pinned++
				}
				var got []string
				for _, f := range d.Findings(quality.DefaultThreshold) {
					got = append(got, f.ID())
				}
				if want := fmt.Sprintf("deformation:%s:%d-%[2]d:%s", s.Points[j].Label, frame, s.Name); len(got) != 1 || got[0] != want {
					t.Errorf("got %v, want %s", got, want)
				}
			}
		}
	}
	if pinned < 3 {
		t.Errorf("the pinned vertex was the moved one only %d times", pinned)
	}
	t.Log("pinned:", pinned)
}

func TestANamedFaultSilencesItsDeformationUntilDismissed(t *testing.T) {
	for _, cutoff := range []float64{0, 12} {
		var review analysis.Review
		review.Cutoff = cutoff
		r := run(t, analysis.Demo(), review)
		if i := slices.IndexFunc(r.Findings, func(f quality.Finding) bool { return f.Level == quality.Deformed }); i >= 0 {
			t.Errorf("at %g Hz: %s", cutoff, r.Findings[i].ID())
		}
	}
	r := run(t, analysis.Demo(), analysis.Review{})
	spike := r.Findings[slices.IndexFunc(r.Findings, func(f quality.Finding) bool { return f.Kind == quality.Spike })]
	r = revised(t, r, func(v *analysis.Review) { v.Judge(spike, analysis.Dismissed) })
	if last := r.Findings[len(r.Findings)-1]; last.ID() != "deformation:LKNE:317-317:l_thigh" || math.Abs(last.Size-57) > 5 {
		t.Errorf("got %s of %g mm, want the knee marker's 57 mm", last.ID(), last.Size)
	}
}

// wobbly has a thigh marker that swells by 30 mm at 55% of every left cycle,
// and another that does so once.
func wobbly(t *testing.T) (r *analysis.Result, once int) {
	sim := trialtest.Simulate(t, study.WalkOptions{Seed: 2, Noise: 0.3})
	swell := func(label string, peak int) {
		pos := sim.Trial.Marker(label).Pos
		for f := max(peak-30, 0); f < min(peak+30, len(pos)); f++ {
			pos[f].Y += 30 * math.Exp(-math.Pow(float64(f-peak)/9, 2))
		}
	}
	first := run(t, analysis.Simulated(sim), analysis.Review{}).Walk.Side(trial.Left)[0]
	for k := -1.0; k < 7; k++ {
		swell("LF02", int(math.Round(first.Start+(k+0.55)*(first.End-first.Start))))
	}
	once = int(first.Start + 1.2*(first.End-first.Start))
	swell("LF04", once)
	r = run(t, analysis.Simulated(sim), analysis.Review{})
	return revised(t, r, func(v *analysis.Review) {
		for _, f := range r.Findings {
			if f.Level == quality.Fault {
				v.Judge(f, analysis.Dismissed)
			}
		}
	}), once
}

func TestWhatReturnsWithEachCycleIsOneFinding(t *testing.T) {
	r, once := wobbly(t)
	standing := r.Standing()
	if len(standing) != 2 || standing[0].Recurs() || standing[0].Markers[0] != "LF04" || math.Abs(float64(standing[0].Peak()-once)) > 1 {
		t.Fatalf("got %d findings, the first %s", len(standing), standing[0].ID())
	}
	pattern := standing[1]
	if s := pattern.Sentence(1); len(pattern.Parts) < 5 || !strings.HasPrefix(s, "Left thigh: up to 2") || !strings.HasSuffix(s, " mm, at each push-off") {
		t.Errorf("%q in %d parts", s, len(pattern.Parts))
	}
	if !r.Quiet(1, pattern.Peak()) || r.Quiet(1, once) || r.Levels[1][pattern.Parts[0].Span.Last+8] != 0 {
		t.Error("only the pattern's own frames should be quiet")
	}
	if next, _ := r.NextFlag(once-1, 1); next.ID() != standing[0].ID() {
		t.Errorf("the next flag is %s", next.ID())
	}
	over := 0
	for _, distances := range r.Deformations[1].Distance {
		over += len(slices.DeleteFunc(slices.Clone(distances), func(d float64) bool { return d <= 20 }))
	}
	var table bytes.Buffer
	must(t, r.WriteFlags(&table))
	if rows := strings.Count(table.String(), ",deformed,"); rows != over {
		t.Errorf("%d rows for %d deformed samples", rows, over)
	}
}

func TestADismissalFollowsItsStretch(t *testing.T) {
	r, _ := wobbly(t)
	part := r.Standing()[1].Parts[0]
	earlier := fmt.Sprintf("deformation:LF02:%d-%d:l_thigh", part.Span.First+1, part.Span.Last+3)
	const orphan = "deformation:LTHI:3-9:l_thigh"
	r = revised(t, r, func(v *analysis.Review) {
		v.Verdicts = map[string]analysis.Verdict{earlier: analysis.Dismissed, orphan: analysis.Dismissed}
	})
	if r.Verdict(part) != analysis.Dismissed || r.Levels[1][part.Peak()] == quality.Deformed {
		t.Error("the dismissal is not carried over")
	}
	r = revised(t, r, func(v *analysis.Review) { v.Judge(part, "") })
	if r.Verdict(part) != "" || r.Review.Verdicts[orphan] != analysis.Dismissed {
		t.Errorf("after withdrawing: %v", r.Review.Verdicts)
	}
}

// The thigh wand turns the raw thigh about its long axis, and is outside the
// solid of an otherwise rigid cluster, whose angles are then the true ones.
func TestAFindingIsWorthWhatSolidificationTakesOut(t *testing.T) {
	r := runWalk(t, study.WalkOptions{Frames: 200, Faults: []study.Fault{
		{Kind: study.Slip, Marker: "LTHI", Span: trial.Span{First: 90, Last: 99}, Offset: r3.Vec{X: 40}},
	}}, analysis.Review{})
	want, _, _ := analysis.Differ(r.Rig.DirectAngles(), r.Truth.Angles).Worst()
	if got, ok := r.Worth(r.Findings[0]); !ok || got.Side != trial.Left || want < 5*geom.Degree || math.Abs(got.Size-want) > 0.1*geom.Degree {
		t.Errorf("got %v, want %.1f°", got, want/geom.Degree)
	}
}

func TestACropKeepsItsFramesAndTheReviewsWork(t *testing.T) {
	walk, _ := save(t, t.TempDir(), study.Demo())
	rec := open(t, walk)
	var review analysis.Review
	review.Cutoff = 10
	review.Repairs = []quality.Repair{
		{Action: quality.Unswap, Markers: []string{"LHEE", "LANK"}, First: 261, Last: 272},
		{Action: quality.FillSpline, Markers: []string{"LTOE"}, First: 195, Last: 204},
	}
	review.Remarks = []analysis.Remark{{First: 5, Last: 9, Text: "Outside"}}
	review.Verdicts = map[string]analysis.Verdict{"spike:LKNE:317-317": analysis.Dismissed}
	whole := run(t, rec, review)
	cropped := revised(t, whole, func(v *analysis.Review) { v.SetCrop(&analysis.Crop{First: 200, Last: 399}) })
	must(t, rec.SaveReview(cropped.Review))
	text, err := os.ReadFile(analysis.ReviewPath(walk))
	must(t, err)
	if !bytes.Contains(text, []byte(`"version": 2`)) || !bytes.Contains(text, []byte(`"first": 261`)) || !bytes.Contains(text, []byte("spike:LKNE:317-317")) {
		t.Errorf("the file should count frames in the whole trial:\n%s", text)
	}
	rec = open(t, walk)
	cropped = run(t, rec, rec.Review)
	converted, err := rec.Review.Apply(rec.Trial)
	must(t, err)
	for _, got := range []*trial.Trial{cropped.Trial, converted} {
		if got.FirstFrame != 201 || got.Time(0) != whole.Trial.Time(200) || !slices.Equal(got.Marker("LHEE").Pos, whole.Trial.Marker("LHEE").Pos[200:400]) ||
			slices.ContainsFunc(got.Events, func(e trial.Event) bool { return e.Time < 1.99 || e.Time > 4 }) {
			t.Errorf("%d frames from %d, with %v", got.Frames, got.FirstFrame, got.Events)
		}
	}
	if slices.ContainsFunc(cropped.Standing(), func(f quality.Finding) bool { return f.Level == quality.Fault }) || !cropped.Repaired.Has("LTOE", 4) {
		t.Errorf("the repairs or the verdict are lost: %v", cropped.Standing())
	}
	if back := revised(t, cropped, func(v *analysis.Review) { v.SetCrop(nil) }); !back.Review.Equal(review) || back.Trial.Frames != 600 {
		t.Errorf("without the crop the review is %+v", back.Review)
	}
	for _, bad := range []analysis.Crop{{First: 5, Last: 600}, {First: -1, Last: 9}, {First: 9, Last: 9}} {
		if r, _ := rec.Run(t.Context(), analysis.Review{Crop: &bad}); r.Problem == nil || !strings.Contains(r.Problem.Error(), "crop") {
			t.Errorf("%v gives %v", bad, r.Problem)
		}
	}
}

func TestMarkerCurvesOfACircle(t *testing.T) {
	circle := &trial.Trial{Rate: 100, Frames: 50, Markers: []trial.Marker{{Label: "A"}, {Label: "O", Pos: make([]r3.Vec, 50)}}}
	for f := range 50 {
		circle.Markers[0].Pos = append(circle.Markers[0].Pos, r3.Vec{X: 300 * math.Cos(0.02*float64(f)), Y: 300 * math.Sin(0.02*float64(f)), Z: 400})
	}
	circle.Markers[0].Pos[30] = geom.Gap()
	r, err := (&analysis.Recording{Trial: circle}).Run(t.Context(), analysis.Review{})
	must(t, err)
	set, err := r.MarkerCurves("A")
	must(t, err)
	apart, err := r.MarkerDistance("A", "O")
	must(t, err)
	for i, want := range []float64{300 * math.Cos(0.2), 300 * math.Sin(0.2), 400, 0.6, 500} {
		if c := append(set, apart)[i]; !(math.Abs(c.Shown(10)-want) < 1e-3) || !math.IsNaN(c.Shown(30)) {
			t.Errorf("%s is %g and %g, want %g and a gap", c.Title, c.Shown(10), c.Shown(30), want)
		}
	}
	if _, err := r.MarkerCurves("B"); err == nil {
		t.Error("there is no B")
	}
}
