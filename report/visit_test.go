package report

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/core/visit"
	"solidgait/internal/trialtest"
	"solidgait/report/laboratory"
)

// twoVisits returns a before and after with equal file names, and names wherever they can stand.
func twoVisits(t *testing.T) *visit.Comparison {
	t.Helper()
	root := filepath.Join(t.TempDir(), "Foldername")
	trialtest.WriteVisit(t, root, "Testfamily Ötest", study.WalkOptions{Frames: 300},
		"2024-03-12 pre/Filename 1", "2024-03-12 pre/Filename Static", "2024-11-05 post/Filename 1")
	var cache visit.Cache
	visits, _, err := cache.Open(t.Context(), []string{root})
	if err != nil || len(visits) != 2 {
		t.Fatal(len(visits), err)
	}
	var pools []*visit.Pool
	for _, v := range visits {
		v.Identifier, v.Clinician, v.Diagnosis, v.Age = "ID-4711042", "Dr Testclinician", "Made-up diagnosis", "9 years"
		v.Summary = "TESTFAMILY (Filename) walks unaided."
		v = v.With(visit.Trial{Path: filepath.Join(root, "Gonename.c3d"), Condition: "Walking"})
		review := analysis.Review{Notes: "Ötest was tired.", Remarks: []analysis.Remark{{First: 1, Last: 2, Text: "Testfamily slipped"}}}
		r, err := cache.Analyse(t.Context(), v, map[string]analysis.Review{v.Trials[0].Path: review})
		if err != nil {
			t.Fatal(err)
		}
		pools = append(pools, r.Pools[0])
	}
	c, err := visit.Compare(t.Context(), pools[0], pools[1], 0)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// printedVisit returns a visit report's words and metadata as Poppler reads them.
func printedVisit(t *testing.T, pools []*visit.Pool, opt VisitOptions) string {
	t.Helper()
	var pdf bytes.Buffer
	if _, err := WriteVisitPDF(t.Context(), &pdf, pools, opt); err != nil {
		t.Fatal(err)
	}
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("reading the text back needs pdftotext")
	}
	cmd := exec.CommandContext(t.Context(), "pdftotext", "-raw", "-htmlmeta", "-enc", "UTF-8", "-", "-")
	cmd.Stdin = bytes.NewReader(pdf.Bytes())
	text, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	if letter := bytes.Contains(pdf.Bytes(), []byte("612.00 792.00")); letter != opt.Letter {
		t.Error("the paper has the wrong size")
	}
	return strings.Join(strings.Fields(string(text)), " ")
}

func TestVisitReport(t *testing.T) {
	c := twoVisits(t)
	opt := VisitOptions{PDFOptions: PDFOptions{Title: "Testfamily at 9"}, Comparisons: []*visit.Comparison{c}}
	mentions(t, printedVisit(t, nil, opt), "Testfamily Ötest", "ID-4711042", "Dr Testclinician", "Made-up diagnosis", "9 years", "walks unaided",
		"Left: 2024-03-12 pre, Walking", "Right: 2024-11-05 post, Walking", "Gonename.c3d is missing", "placing the markers again", "was tired")

	opt.Anonymous, opt.Letter, opt.Pages = true, true, append(UsualPages(), TrialPages)
	text := printedVisit(t, nil, opt)
	mentions(t, text, "Left: Visit 1, Walking", "Made-up diagnosis", "walks unaided", "a further trial is missing", "Appendix, trial 2")
	for _, name := range strings.Fields("testfamily ötest 4711042 testclinician filename foldername gonename .c3d 2024-") {
		if i := strings.Index(strings.ToLower(text), name); i >= 0 {
			t.Errorf("the anonymous report holds %q", text[max(i-60, 0):min(i+60, len(text))])
		}
	}

	text = printedVisit(t, []*visit.Pool{c.Before}, VisitOptions{Pages: []Page{KinematicsPage}})
	if mentions(t, text, "Foot progression", "is missing", "ID-4711042"); strings.Contains(text, "Method") {
		t.Error("a page was not left out")
	}
}

func TestAClickFindsItsCycle(t *testing.T) {
	pool, knee := twoVisits(t).After, model.KneeFlexion.Quantity()
	plots := NewPoolPlots(pool, View{Side: trial.Right})
	for i, s := range plots.Consistency(knee).Series {
		if c, found := plots.CycleAt(knee, 70, s.Y[70], 1); !found || c.Side != trial.Right || c.Number != i+1 {
			t.Errorf("line %d is taken for cycle %d", i+1, c.Number)
		}
	}
	if _, found := plots.CycleAt(knee, 70, -50, 1); found {
		t.Error("a cycle was found far from any")
	}
}

func TestFixedAxesWidenVisibly(t *testing.T) {
	r := simulated(t, study.WalkOptions{Frames: 300}, analysis.Review{})
	usual := NewPlots(r, View{Mode: MeanCycles}).Angle(model.KneeFlexion)
	if usual.Y.Min != -15 || usual.Y.Max != 85 || strings.Contains(usual.Note, widenedNote) {
		t.Errorf("the usual axis is %v to %v, %q", usual.Y.Min, usual.Y.Max, usual.Note)
	}
	wide := NewPlots(r, View{Mode: AllCycles, Axes: laboratory.Axes{"knee_flexion": {Min: -5, Max: 40}}}).Angle(model.KneeFlexion)
	if wide.Y.Min != -5 || wide.Y.Max < slices.Max(wide.Series[0].Y) || !strings.Contains(wide.Note, widenedNote) {
		t.Errorf("the widened axis is %v to %v, %q", wide.Y.Min, wide.Y.Max, wide.Note)
	}
	p := wide.Render(400, 300, 1, Style{})
	if tint := p.Image.RGBAAt(p.Plot.Min.X+8, p.Plot.Min.Y+3); tint.B <= tint.G+5 {
		t.Errorf("beyond the fixed axis the ground is %v", tint)
	}
}
