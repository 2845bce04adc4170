package report

import (
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
)

func TestAFaintCurveSaysWhyInPlotsAndPrint(t *testing.T) {
	r := simulated(t, study.WalkOptions{Frames: 150}, analysis.Review{}) // its feet have two markers
	plots, why := NewPlots(r, View{}), r.Solution.Curve(model.AnkleAdduction.Quantity(), trial.Left).Why
	ankle := plots.Angle(model.AnkleAdduction)
	if got := ankle.FaintReasons(); len(got) != 1 || got[0] != "Faint (Left; Right): "+why || !ankle.Series[0].Faint {
		t.Errorf("the reasons are %q", got)
	}
	if got := plots.Angle(model.KneeFlexion).FaintReasons(); got != nil {
		t.Errorf("knee flexion is faint: %q", got)
	}
	mentions(t, saved(t, ankle, "ankle.svg"), "assumed", "Faint (Left; Right)")
	mentions(t, printed(t, PDFOptions{}, r), "Faint (left ankle adduction, right ankle adduction)")
}

func TestAMarkerFaultIsNoDisagreement(t *testing.T) {
	swap := study.Fault{Kind: study.Swap, Marker: "LHEE", Other: "LANK", Span: trial.Span{First: 60, Last: 71}}
	r := simulated(t, study.WalkOptions{Frames: 150, Faults: []study.Fault{swap}}, analysis.Review{})
	solutions, err := r.SolveEach(t.Context(), []string{"direct", "svd"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	plots, q := NewPlots(r, View{Side: trial.Left}), model.FootRotation.Quantity()
	// On rigid movement both give the truth.
	if got := plots.AddDisagreement(plots.ByEstimator(q, solutions), q, solutions); !(got < 0.5) {
		t.Errorf("a swap sets them %.1f° apart", got)
	}
}
