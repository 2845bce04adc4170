package analysis_test

import (
	"bytes"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"solidgait/cli"
	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

// A made-up family: a bell that rings once a stride, 2 cm high at each left foot strike.
var (
	bell  = &curve.Quantity{Name: "bell_height", Title: "Bell height", Unit: curve.Unit{Symbol: "cm", Size: 10}, Positive: "High", Negative: "Low"}
	bells = &curve.Family{Title: "Bells", Table: "angles", Quantities: []*curve.Quantity{bell}}
)

func ring(strideTime float64) func(*analysis.Result, *analysis.Solution) curve.Set {
	return func(r *analysis.Result, _ *analysis.Solution) curve.Set {
		c := curve.Curve{Quantity: bell, Side: trial.Left, Segments: []string{"l_foot"}}
		for _, e := range r.Events {
			for f := len(c.Values); e.Side == trial.Left && e.Kind == trial.FootStrike && f < r.Trial.Frames; f++ {
				c.Values = append(c.Values, 20*math.Cos(2*math.Pi*(r.Trial.Time(f)-e.Time)/strideTime))
			}
		}
		return curve.Set{c}
	}
}

func TestANewFamilyOfCurvesIsEverywhere(t *testing.T) {
	sim, folder := trialtest.Simulate(t, study.WalkOptions{Frames: 400}), t.TempDir()
	analysis.ListFamily(t, bells, ring(sim.Truth.StrideTime))
	walk, _ := save(t, folder, sim)
	command := func(args ...string) string {
		var out bytes.Buffer
		if status := cli.Run(t.Context(), args, &out, io.Discard, nil); status != 0 {
			t.Fatalf("%q: status %d", args, status)
		}
		return out.String()
	}
	isTheBell := func(where string, s gait.Spread) {
		if s.N == 0 || math.Abs(s.Mean[0]-20) > 0.05 || math.Abs(s.Mean[25]) > 0.05 || math.Abs(s.Mean[50]+20) > 0.05 {
			t.Errorf("%s: %d cycles with %.2f, %.2f and %.2f mm at 0, 25 and 50%%", where, s.N, s.Mean[0], s.Mean[25], s.Mean[50])
		}
	}

	res := run(t, open(t, walk), analysis.Review{})
	cycles, _ := res.Walk.Cut(res.Solution.Curves().Of(bell, trial.Left))
	isTheBell("cycles", gait.Average(cycles))

	bandsFile := filepath.Join(folder, "bands.csv")
	command("norms", walk, "-o", bandsFile)
	bands, err := analysis.ReadBands(bandsFile, "")
	must(t, err)
	isTheBell("bands", *bands.Of(bell))

	for _, table := range []string{command("angles", walk), command("compare", walk, "--estimators", "direct,svd")} {
		if header, _, _ := strings.Cut(table, "\n"); !strings.HasSuffix(header, ",l_bell_height,r_bell_height") {
			t.Errorf("columns: %s", header)
		}
	}

	pdf := filepath.Join(folder, "report.pdf")
	command("report", walk, "--bands", bandsFile, "-o", pdf)
	text, err := exec.CommandContext(t.Context(), "pdftotext", "-raw", pdf, "-").Output()
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("reading the report back needs pdftotext")
	}
	_, page, _ := strings.Cut(string(text), "Bells over the gait cycle")
	if page, _, _ = strings.Cut(page, "Angles over time"); !strings.Contains(page, "Bell height") || !strings.Contains(page, "Simulated normal") {
		t.Errorf("the report's section: %q, %v", page, err)
	}
}

func TestJointDisplacementsHaveCyclesAndBands(t *testing.T) {
	// A ball joint allows no displacement, so its band is zero.
	res := run(t, analysis.Demo(), analysis.Review{Settings: analysis.Settings{Solving: analysis.Solving{Estimator: "go-sss"}}})
	var norms gait.Norms
	_, err := norms.AddCurves(res.Walk, res.Solution.Curves(), true)
	must(t, err)
	bands, err := norms.Bands("demo")
	must(t, err)
	for _, q := range analysis.DisplacementFamily.Quantities {
		if band := bands.Of(q); band.N < 2 || !(math.Abs(band.Mean[70]) < 1e-6) {
			t.Errorf("%s: %g mm over %d cycles", q.Name, band.Mean[70], band.N)
		}
	}
}
