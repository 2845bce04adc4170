package learn_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"solidgait/learn"
	"solidgait/viewer"
)

// shown returns all that a page shows on opening.
func shown(t *testing.T, step *learn.Step, values map[*learn.Control]float64) []any {
	t.Helper()
	page, err := step.Page(t.Context(), learn.Input{Values: values})
	if err != nil {
		t.Fatalf("%s: %v", step.Title, err)
	}
	var s *viewer.Scene
	for _, frame := range []int{0, max(page.Timeline.Frames-1, 0), page.Timeline.Start} {
		s = &viewer.Scene{Palette: viewer.Dark()}
		if page.Draw(s, frame); len(s.Meshes)+len(s.Capsules)+len(s.Triangles) == 0 {
			t.Errorf("%s draws nothing in frame %d", step.Title, frame)
		}
	}
	return []any{page.Table, page.Working, page.Figure, s.Spheres, s.Capsules, s.Triangles, s.Notes, s.Legend}
}

// alike takes NaN to equal itself, but follows no pointer within a value.
func alike(a, b any) bool { return reflect.DeepEqual(a, b) || fmt.Sprint(a) == fmt.Sprint(b) }

func ends(c *learn.Control) []float64 {
	switch c.Kind {
	case learn.Choice:
		return []float64{0, float64(len(c.Choices) - 1)}
	case learn.Switch:
		return []float64{0, 1}
	}
	return []float64{c.Min, c.Max}
}

func TestEveryControlChangesItsPageAndWorksAtBothEnds(t *testing.T) {
	for _, l := range learn.Lessons() {
		for n, step := range l.Steps {
			if shown(t, step, nil); n > 0 && slices.Equal(step.Controls, l.Steps[n-1].Controls) {
				continue
			}
			for _, c := range step.Controls {
				// The other controls stand at their highest, where none of them is switched off.
				values, pages := map[*learn.Control]float64{}, [][]any{}
				for _, other := range step.Controls {
					values[other] = ends(other)[1]
					if other.Label == "Markers" {
						values[other] = other.Min
					}
				}
				for _, values[c] = range ends(c) {
					pages = append(pages, shown(t, step, values))
				}
				if len(c.Choices) != 1 && slices.EqualFunc(pages[0], pages[1], alike) { // the open trials add to a lone choice
					t.Errorf("%s: %s changes nothing", step.Title, c.Label)
				}
			}
		}
	}
}

func TestTheTextSuitsTheWindow(t *testing.T) {
	for _, l := range learn.Lessons() {
		for _, step := range l.Steps {
			if !strings.Contains(step.Text, "**Try:**") || len(strings.Fields(step.Text)) > 115 {
				t.Errorf("%s sets no task, or is too long for a slide", step.Title)
			}
			for p := range strings.SplitSeq(step.Text, "\n\n") {
				leads := strings.HasPrefix(p, "**") && strings.Contains(p, "** ")
				if bold := strings.Count(p, "**"); bold > 2 || bold > 0 && !leads {
					t.Errorf("%s: only a paragraph's first words may be bold: %s", step.Title, p)
				}
			}
		}
	}
}

func find(t *testing.T, title string) func(settings map[string]float64) *learn.Page {
	for _, l := range learn.Lessons() {
		if i := slices.IndexFunc(l.Steps, func(s *learn.Step) bool { return s.Title == title }); i >= 0 {
			return func(settings map[string]float64) *learn.Page {
				in := learn.Input{Values: map[*learn.Control]float64{}}
				for _, c := range l.Steps[i].Controls {
					if value, ok := settings[c.Label]; ok {
						in.Values[c] = value
					}
				}
				page, err := l.Steps[i].Page(t.Context(), in)
				if err != nil {
					t.Fatal(err)
				}
				return page
			}
		}
	}
	t.Fatalf("no step is called %q", title)
	return nil
}

func TestTheWorkingShowsTheFold(t *testing.T) {
	page := find(t, "Where the arcsine folds over")
	got := page(map[string]float64{"Knee flexion": 150, "Knee adduction": 0}).Working[0]
	want := learn.Working{
		Title: "Knee flexion", Lines: []string{"arcsin( z shank · x thigh / cos adduction )"},
		Answer: "= arcsin( 0.500 / 1.000 ) = 30.0°, but solidgait reports 150.0°", Wrong: true,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestLeavingThePapersSettingsIsPointedOut(t *testing.T) {
	page := find(t, "The estimators under artefact")
	if page(map[string]float64{"Random seed": 9}).Table.Caveat != "" || page(map[string]float64{"Artefact": 200}).Table.Caveat == "" {
		t.Error("a new seed is taken for a departure from the paper, or double the artefact is not")
	}
}

// The tasks promise these outcomes.
func TestWhatTheStudentIsToldToTryHappens(t *testing.T) {
	guard := find(t, "The reflection guard")
	if title := guard(map[string]float64{"Reflection guard": 1}).Figure.Title; !strings.HasPrefix(title, "0 of") || guard(nil).Figure.Title == title {
		t.Errorf("with the guard %q, without it %q", title, guard(nil).Figure.Title)
	}
	candidates, winners := find(t, "Pick the steadiest triangle"), map[string]bool{}
	for seed := 1.0; seed <= 30; seed++ {
		winners[candidates(map[string]float64{"Random seed": seed}).Figure.Title] = true
	}
	if len(winners) < 2 {
		t.Errorf("one triangle always wins: %v", winners)
	}
	verdict := find(t, "The verdict")
	if gain := verdict(map[string]float64{"Short side": 400}).Table.Rows[0].Cells[0].Ours; !(math.Abs(gain) < 0.12) {
		t.Errorf("with a wide triangle method a still loses by %.2f", gain)
	}
	wander := find(t, "Why the point cluster's axes wander")
	if m := wander(map[string]float64{"Cluster length": 75}).Table.Rows[0].Cells; m[1].Ours/m[0].Ours > 1.1 {
		t.Errorf("at 75%% the moments are %v", m)
	}
	sandbox := find(t, "Camera noise")
	for _, row := range sandbox(map[string]float64{"Camera noise": 0}).Table.Rows {
		free := !slices.ContainsFunc([]string{"Soft knee", "inge", "ligaments", "axis"}, func(held string) bool { return strings.Contains(row.Name, held) })
		if e := row.Cells[2].Ours; free != (e < 1e-6) {
			t.Errorf("on the unspoilt walk %s errs by %g°", row.Name, e)
		}
	}
}

// BenchmarkSteps times each step from cold, as after a new seed.
func BenchmarkSteps(b *testing.B) {
	for i, l := range learn.Lessons() {
		for j, step := range l.Steps {
			b.Run(step.Title, func(b *testing.B) {
				for b.Loop() {
					if _, err := learn.Lessons()[i].Steps[j].Page(b.Context(), learn.Input{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestEveryStudyHasThePapersFigures(t *testing.T) {
	for name, want := range map[string]string{
		"cheze": "fig3 fig4 fig5", "challis": "fig2", "duprey": "fig1 fig2 fig3",
		"cereatti": "fig3 fig4a fig4b fig5a fig5b fig6a fig6b",
	} {
		s, err := learn.RunStudy(t.Context(), name, 1, 1)
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, f := range s.Figures {
			names = append(names, f.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%s has %s, want %s", name, got, want)
		}
		for _, table := range s.Tables {
			for _, row := range table.Rows {
				for i, c := range row.Cells {
					if math.IsNaN(c.Ours) || len(row.Cells) != len(table.Columns) {
						t.Errorf("%s, %s: %s lacks cell %d", name, table.Name, row.Name, i)
					}
				}
			}
		}
	}
}
