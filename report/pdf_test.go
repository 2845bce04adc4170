package report

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/version"
)

// printed returns the words of a report as Poppler reads them.
func printed(t *testing.T, opt PDFOptions, results ...*analysis.Result) string {
	t.Helper()
	var pdf, complaints bytes.Buffer
	if err := WritePDF(t.Context(), &pdf, results, opt); err != nil {
		t.Fatal(err)
	}
	if !bytes.Contains(pdf.Bytes(), []byte("/FontFile2")) || !bytes.Contains(pdf.Bytes(), []byte("/Subtype /Image")) {
		t.Error("the fonts or the picture are not embedded")
	}
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("reading the text back needs pdftotext")
	}
	cmd := exec.CommandContext(t.Context(), "pdftotext", "-raw", "-enc", "UTF-8", "-", "-")
	cmd.Stdin, cmd.Stderr = &pdf, &complaints
	text, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatal(err, complaints.String())
	}
	return strings.Join(strings.Fields(string(text)), " ")
}

func mentions(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
}

func TestReportOfARealWalk(t *testing.T) {
	r := recorded(t, "c3d-parser/Sydney/dynamic/S4-AMGait03.c3d")
	bands, err := gait.ReadBands(recordings.Path(t, "normal-schwartz/Schwartz2008.json"), "")
	if err != nil {
		t.Fatal(err)
	}
	text := printed(t, PDFOptions{Bands: bands}, r)
	mentions(t, text, r.Recording.Hash, version.String(), "Schwartz et al. 2008", "Overall score", "direct:", "stored in the trial",
		"Cadence (steps/min) 117 111", "Stance (%) 61.7 57.1") // as Vicon stored them
	if strings.Contains(strings.ToLower(text), "simulated") {
		t.Error("a real walk is called simulated")
	}
	bands.Simulated = true
	text = printed(t, PDFOptions{Bands: bands}, r)
	if mentions(t, text, "not shown against a real trial"); strings.Contains(text, "Schwartz") || strings.Contains(text, "Overall score") {
		t.Error("simulated bands were used for a real walk")
	}
}

// crowdedResult is the demo with long names in three scripts, a repair and 80 notes.
func crowdedResult(t *testing.T) *analysis.Result {
	sim := *study.Demo()
	sim.Trial = sim.Trial.Clone()
	sim.Trial.Events = nil
	sim.Trial.Name, sim.Trial.Subject = strings.Repeat("Ходьба_", 30)+"end.c3d", "Zoe\u0308 Łukasz Παπαδοπούλου (Жук) \\ 歩"
	review := analysis.Review{Notes: "First line.\n\nΔεύτερη γραμμή.", Repairs: []quality.Repair{{Action: quality.FillSpline, Markers: []string{"LKNE"}, First: 40, Last: 44}}}
	for i := range 80 {
		review.Remarks = append(review.Remarks, analysis.Remark{
			First: 500 + i, Last: 500 + i, Segment: "l_foot", Text: fmt.Sprintf("remark-%d-end ", i) + strings.Repeat("заметка ", i%25),
		})
	}
	return run(t, analysis.Simulated(&sim), review)
}

func TestReportKeepsNamesAndEveryFinding(t *testing.T) {
	r := crowdedResult(t)
	text := printed(t, PDFOptions{Title: "Перед (и) μετά"}, r, run(t, analysis.Demo(), analysis.Review{}))
	mentions(t, text, "Перед (и) μετά", "Zoë Łukasz Παπαδοπούλου (Жук) \\ 歩", "Δεύτερη γραμμή.", "Simulated data", "Trial 2 right",
		"detected from the markers", r.Review.Repairs[0].Sentence(r.Trial.FirstFrame), "Cycles and events left out")
	mentions(t, strings.ReplaceAll(text, " ", ""), r.Trial.Name)
	for i := range r.Review.Remarks {
		mentions(t, text, fmt.Sprintf("remark-%d-end", i))
	}
}

func TestReportWithoutCyclesSaysWhy(t *testing.T) {
	text := printed(t, PDFOptions{}, simulated(t, study.WalkOptions{Frames: 60}, analysis.Review{}))
	mentions(t, text, "There is no whole gait cycle", "Angles over time")
}

func TestReportCautionsAboutGapsAndEstimates(t *testing.T) {
	s, err := study.Walk(study.WalkOptions{Faults: []study.Fault{{Kind: study.Gap, Marker: "LTOE", Span: trial.Span{First: 200, Last: 210}}}})
	if err != nil {
		t.Fatal(err)
	}
	s.Trial.Values, s.Static.Values = trial.Values{}, trial.Values{}
	text := printed(t, PDFOptions{}, run(t, analysis.Simulated(s), analysis.Review{}))
	mentions(t, text, "that a gap touches: 1 cycle", "These curves rest on estimated values", "LLegLength")
}

func TestReportRefusals(t *testing.T) {
	broken := run(t, analysis.Demo(), analysis.Review{Settings: analysis.Settings{Threshold: -1}})
	if err := WritePDF(t.Context(), io.Discard, []*analysis.Result{broken}, PDFOptions{}); !errors.Is(err, broken.Problem) {
		t.Errorf("a trial without a model: %v", err)
	}
	if err := WritePDF(t.Context(), io.Discard, nil, PDFOptions{}); err == nil {
		t.Error("a report of no trial")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := WritePDF(ctx, io.Discard, []*analysis.Result{run(t, analysis.Demo(), analysis.Review{})}, PDFOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
