package learn_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/learn"
	"solidgait/report"
	"solidgait/viewer"
)

func TestNoStepNeedsThePaperAtHand(t *testing.T) {
	shorthand := regexp.MustCompile(`(?i)\b(figs?\.|table \d|eqs?\.|equation \d|method [a-d]\b|[a-d]: |pct[ua]|svd|go-[supsh]{3}|stand-in)`)
	for _, l := range learn.Lessons() {
		if tab, _, _ := strings.Cut(l.Title, ":"); strings.HasPrefix(l.Source, tab) {
			t.Errorf("the tab %q names the author", tab)
		}
		for _, step := range l.Steps {
			page, err := step.Page(t.Context(), learn.Input{})
			if err != nil {
				t.Fatal(err)
			}
			s := &viewer.Scene{Palette: viewer.Dark()}
			page.Draw(s, 0)
			words := fmt.Sprint(step.Text, page.Table, page.Working, s.Legend, s.Notes)
			for _, c := range step.Controls {
				words += fmt.Sprint(c.Choices)
			}
			if page.Figure != nil {
				words += " " + page.Figure.Title
				for _, c := range page.Figure.Charts {
					words += fmt.Sprint(" ", c.Title, c.Series)
				}
			}
			if found := shorthand.FindAllString(words, 3); found != nil {
				t.Errorf("%s says %q", step.Title, found)
			}
		}
	}
}

func TestAMarkerKeepsItsColour(t *testing.T) {
	inks := map[string]report.Ink{}
	for _, title := range []string{"Skin is not rigid", "Pick the steadiest triangle", "Set the worst frames aside", "Fit the solid to each frame"} {
		page := find(t, title)(map[string]float64{"Candidate": 9})
		for _, chart := range page.Figure.Charts {
			for _, series := range chart.Series {
				name, _, _ := strings.Cut(series.Name, ",")
				if ink, seen := inks[name]; seen && ink != series.Ink && name != "" {
					t.Errorf("%s changes colour in %q", name, title)
				}
				inks[name] = series.Ink
			}
		}
	}
	s := &viewer.Scene{Palette: viewer.Light()}
	find(t, "Skin is not rigid")(nil).Draw(s, 0)
	for i, sphere := range s.Spheres[:3] {
		if sphere.Color != (report.Style{}).Color(inks[fmt.Sprint("Marker ", i+1)]) {
			t.Errorf("marker %d has another colour in 3D", i+1)
		}
	}
}

func TestCrossTalkGrowsWithTheWandAndCanBeTurnedBack(t *testing.T) {
	leak := find(t, "Flexion leaks into adduction")
	sound, spoilt := leak(map[string]float64{"Wand forward by": 0}).Table.Rows, leak(nil).Table.Rows
	if truth := sound[1].Cells[0].Ours; math.Abs(sound[0].Cells[0].Ours-truth) > 0.01 || spoilt[0].Cells[0].Ours < truth+4 {
		t.Errorf("the ranges of adduction are %v in place and %v out of place", sound, spoilt)
	}
	correct := find(t, "Turn the axis back")
	for _, patient := range []float64{1, 4} {
		var ranges, misses []float64
		for turn := -24.0; turn <= 24; turn += 3 {
			page := correct(map[string]float64{"Patient": patient, "Turn the axis by": turn})
			rotation := page.Figure.Charts[1].Series
			ranges, misses = append(ranges, page.Table.Rows[0].Cells[0].Ours), append(misses, math.Abs(rotation[1].Y[50]-rotation[0].Y[50]))
		}
		if after, before := misses[slices.Index(ranges, slices.Min(ranges))], misses[len(misses)/2]; after > before/2 {
			t.Errorf("patient %g: hip rotation is %.1f° out before the correction and %.1f° after", patient, before, after)
		}
	}
}

func TestTheBandHoldsWhatANormalErrorWould(t *testing.T) {
	page := find(t, "An average over people")
	for _, sd := range []float64{5, 10} {
		// 200 people give a standard error of 2 to 3.5 points.
		want := 100 * math.Erf(1.645*5/sd/math.Sqrt2)
		if got := page(map[string]float64{"True placement SD": sd}).Table.Rows[0].Cells[0].Ours; math.Abs(got-want) > 7 {
			t.Errorf("at %g mm the band holds %.0f%%, want %.0f%%", sd, got, want)
		}
	}
	skin := find(t, "Placement only")
	still, sliding := skin(nil).Table.Rows[model.HipRotation], skin(map[string]float64{"Skin movement": 40}).Table.Rows[model.HipRotation]
	if sliding.Cells[0].Ours > still.Cells[0].Ours-5 {
		t.Errorf("skin movement takes the hip's coverage from %v to %v", still, sliding)
	}
}

func TestTheFormulasRunOnAnOpenTrial(t *testing.T) {
	sim, err := study.Walk(study.WalkOptions{Frames: 60, TibialTorsion: -22 * geom.Degree})
	if err != nil {
		t.Fatal(err)
	}
	m, err := model.Build(sim.Trial, model.Options{Static: sim.Static})
	if err != nil {
		t.Fatal(err)
	}
	steps := learn.Lessons()[4].Steps
	step := steps[len(steps)-1]
	page, err := step.Page(t.Context(), learn.Input{Values: map[*learn.Control]float64{step.Controls[0]: 1}, Trials: []learn.Trial{{Name: "own.c3d", Rig: m.Rig}}})
	if err != nil || !page.Figure.Recorded || !strings.Contains(page.Figure.Title, "own.c3d") {
		t.Fatalf("got %+v, %v", page, err)
	}
	for a, row := range page.Table.Rows {
		want := map[model.Angle]float64{model.KneeRotation: 22}[model.Angle(a)]
		if !(math.Abs(row.Cells[0].Ours-want) < 0.01 && math.Abs(row.Cells[1].Ours-want) < 0.01) {
			t.Errorf("%s differs by %v, want %g°", row.Name, row.Cells, want)
		}
	}
}
