package report

import (
	"bytes"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/report/internal/canvas"
)

var (
	kneeDoubt  = note.New(note.MayBeWrong, "The knee's axis <is> doubtful.").On("l_knee_adduction")
	eventDoubt = note.New(note.MayBeWrong, "The events are doubtful.").OnCycles()
)

func walkOf(t *testing.T, person, file string) *analysis.Result {
	t.Helper()
	sim, err := study.Walk(study.WalkOptions{})
	if err != nil {
		t.Fatal(err)
	}
	sim.Trial.Subject, sim.Trial.Subjects, sim.Trial.Name = person, []string{person}, file
	return run(t, analysis.Simulated(sim), analysis.Review{})
}

func TestWarningsMarkThePlotsThatTheyTouch(t *testing.T) {
	plain := walkOf(t, "Testfirst", "simulated-a")
	r := plain.WithNotes(kneeDoubt, eventDoubt, note.New(note.WorthKnowing, "It is no warning.").On("l_hip_flexion"))
	other := walkOf(t, "Testfirst", "simulated-b").WithNotes(kneeDoubt)
	for i, c := range []struct {
		chart *Chart
		want  []string
	}{
		{NewPlots(r, View{}).Angle(model.KneeAdduction), []string{kneeDoubt.Text}},
		{NewPlots(r, View{Side: trial.Right}).Angle(model.KneeAdduction), nil},
		{NewPlots(r, View{}).Angle(model.HipFlexion), nil},
		{NewPlots(r, View{Mode: MeanCycles}).Angle(model.HipFlexion), []string{eventDoubt.Text}},
		{NewPlots(r, View{Mode: AllCycles}).Deformation(0), []string{eventDoubt.Text}},
		{NewPlots(r, View{}).Estimators(model.KneeAdduction, []*analysis.Solution{r.Solution, nil}), []string{kneeDoubt.Text}},
		{NewPlots(plain, View{Others: []*analysis.Result{other}}).Angle(model.KneeAdduction), []string{"simulated-b: " + kneeDoubt.Text}},
	} {
		if !slices.Equal(c.chart.Warnings, c.want) {
			t.Errorf("case %d: %s has the warnings %q, want %q", i, c.chart.Title, c.chart.Warnings, c.want)
		}
	}
}

func TestSavedPlotsSpellOutTheirWarnings(t *testing.T) {
	chart := &Chart{Title: "Knee", Series: []Series{{Y: []float64{1, 2}}}, Warnings: []string{kneeDoubt.Text}}
	saved := func(name string) []byte {
		path := filepath.Join(t.TempDir(), name)
		if err := chart.Save(path, Style{}); err != nil {
			t.Fatal(err)
		}
		content, _ := os.ReadFile(path)
		return content
	}
	mentions(t, string(saved("plot.svg")), "axis &lt;is&gt; doubtful")
	mentions(t, string(saved("plot.csv")), ",Warning", kneeDoubt.Text)
	picture, err := png.Decode(bytes.NewReader(saved("plot.png")))
	if err != nil || picture.Bounds().Dy() <= savedScale*savedHeight {
		t.Errorf("the PNG has no room for the warning: %v", err)
	}
}

func TestWarningsOpenTheReport(t *testing.T) {
	first, second := walkOf(t, "Testfirst", "simulated-a"), walkOf(t, "Testsecond", "simulated-b").WithNotes(kneeDoubt)
	text := printed(t, PDFOptions{}, second)
	mentions(t, text, "Gait report Warning: "+kneeDoubt.Text)

	both := []*analysis.Result{first, second}
	mixed, _ := analysis.MixedPeople(both)
	text = printed(t, PDFOptions{}, both...)
	firstPage, _, _ := strings.Cut(text, "Page 1 of")
	mentions(t, firstPage, "Gait report Warning: "+mixed.Text, "Warning on trial 2 (simulated-b): "+kneeDoubt.Text)
	mentions(t, text, "Trial 2: Testsecond, simulated-b Warning: "+kneeDoubt.Text)
}

// unassigned is a character that no font has.
const unassigned = "\u0378"

func TestLettersWithoutAFontAreReported(t *testing.T) {
	r := walkOf(t, "Test"+unassigned, "simulated-a")
	notes, err := WritePDFWithNotes(t.Context(), io.Discard, []*analysis.Result{r}, PDFOptions{})
	if err != nil || len(notes) != 1 {
		t.Fatal(notes, err)
	}
	firstPage, _, _ := strings.Cut(printed(t, PDFOptions{}, r), "Page 1 of")
	mentions(t, firstPage, "U+0378", "has no font")
}

func TestOtherScriptsPrintWithTheComputersFonts(t *testing.T) {
	drawn := func(title string) *image.RGBA { return (&Chart{Title: title}).Render(300, 100, 1, Style{}).Image }
	for _, name := range []string{"歩行試験", "시험", "ტესტი", "اختبار"} {
		t.Run(name, func(t *testing.T) {
			if canvas.Missing(name) != nil {
				t.Skip("this computer has no font for it")
			}
			if bytes.Equal(drawn(name).Pix, drawn(strings.Repeat("□", len([]rune(name)))).Pix) || bytes.Equal(drawn(name).Pix, drawn(" ").Pix) {
				t.Error("a chart shows boxes or nothing")
			}
			text := printed(t, PDFOptions{}, walkOf(t, name, "simulated-a"))
			if mentions(t, text, name); strings.Contains(text, "has no font") {
				t.Error("the report misses a font")
			}
		})
	}
}
