package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
)

func TestUncertaintyIsDrawnSavedAndPrinted(t *testing.T) {
	plain := simulated(t, study.WalkOptions{Frames: 300}, analysis.Review{})
	r, err := plain.WithUncertainty(t.Context(), analysis.DefaultPlacement)
	if err != nil {
		t.Fatal(err)
	}
	widths := r.Solution.Curves().Of(model.KneeFlexion.Quantity(), trial.Left).Band
	for _, mode := range []Mode{OverTime, AllCycles, MeanCycles} {
		plots := NewPlots(r, View{Mode: mode, Side: trial.Left, Uncertainty: true})
		knee, hip := plots.Angle(model.KneeFlexion), plots.Angle(model.HipFlexion)
		if len(knee.Bands) != 1 || knee.Bands[0].Name != "Left, 90%: soft tissue and placement" ||
			hip.Bands[0].Name != "Left, 90%: placement only" || !strings.Contains(hip.Note, "placement only") {
			t.Fatalf("mode %d: the knee has %d bands, and the hip the note %q", mode, len(knee.Bands), hip.Note)
		}
		band, widest := knee.Bands[0], 0.0
		for i, y := range knee.Series[0].Y {
			widest = max(widest, band.High[i]-y)
		}
		if want := slices.Max(widths) / geom.Degree; !(math.Abs(widest-want) < 0.1) {
			t.Errorf("mode %d: the band reaches %.2f° above its curve, want %.2f°", mode, widest, want)
		}
		mentions(t, saved(t, knee, "knee.csv"), "soft tissue and placement low", "average over people")
	}
	for _, c := range []*Chart{NewPlots(r, View{}).Angle(model.KneeFlexion), NewPlots(plain, View{Uncertainty: true}).Angle(model.KneeFlexion)} {
		if c.Bands != nil || c.Caption != "" {
			t.Error("a band is drawn that was not asked for, or not computed")
		}
	}
	mentions(t, printed(t, PDFOptions{}, r), "90% band", "placement only")
}
