package visit_test

import (
	"math"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/core/visit"
	"solidgait/internal/trialtest"
)

func compare(t *testing.T, before, after *visit.Pool) (*visit.Comparison, map[string]visit.Difference) {
	t.Helper()
	c, err := visit.Compare(t.Context(), before, after, analysis.DefaultPlacement)
	must(t, err)
	left := map[string]visit.Difference{}
	for _, d := range c.Differences {
		if d.Side == trial.Left {
			left[d.Title] = d
		}
	}
	return c, left
}

func TestAMovedMarkerIsNoChangeButALongerStrideIs(t *testing.T) {
	root := folder(t, "before/Walk01", "before/Walk02")
	after := study.WalkOptions{Seed: 7, Size: 1.1, Misplaced: "LKNE", MisplacedBy: r3.Vec{X: 7}}
	trialtest.WriteVisit(t, filepath.Join(root, "after"), "Testfamily", after, "Walk01", "Walk02")
	visits := open(t, root)
	c, left := compare(t, visits[0].Pools[0], visits[1].Pools[0])
	expect(t, "labels", c.Labels(), [2]string{"before, Walking, undated", "after, Walking, undated"})
	expect(t, "knee", left["Knee flexion, at initial contact"].Verdict(), visit.WithinPlacement)
	expect(t, "stride", left["Stride length"].Verdict(), visit.Exceeds)
	expect(t, "cadence", left["Cadence"].Verdict(), visit.WithinSpread)
	expect(t, "modelled differently", warns(c.Notes, "modelled differently"), false)

	filtered := analyse(t, visits[1].Visit.WithSettings(func(s *analysis.Settings) { s.Cutoff = 6 }))
	c, _ = compare(t, visits[0].Pools[0], filtered.Pools[0])
	expect(t, "modelled differently", warns(c.Notes, "Marker filter: none, against zero-lag Butterworth at 6 Hz"), true)
}

func TestOneVisitHasNoPlacementAndOneCycleNoSpread(t *testing.T) {
	r := open(t, folder(t, "barefoot/Walk01", "AFO/Walk01"))[0]
	keep := func(cycles int) map[string]visit.Difference {
		v := r.Visit
		for _, p := range r.Pools {
			for _, c := range p.Cycles {
				v = v.LeaveOut(c, c.Number > cycles)
			}
		}
		pools := analyse(t, v).Pools
		_, left := compare(t, pools[0], pools[1])
		return left
	}
	expect(t, "one cycle", keep(1)["Knee flexion, range"].Verdict(), visit.SpreadUnknown)
	d := keep(2)["Knee flexion, range"]
	// With two cycles each there are 1 to 2 degrees of freedom: t is 6.314 to 2.920.
	if factor := d.Spread / math.Hypot(d.Before.SD, d.After.SD); d.Placement != 0 || factor < 2.919 || factor > 6.315 {
		t.Errorf("placement %g, factor %g", d.Placement, factor)
	}
}

func TestKineticsPoolOverCleanContacts(t *testing.T) {
	root := t.TempDir()
	trialtest.WriteVisit(t, root, "Testfamily", study.WalkOptions{Plates: true, Frames: 600}, "Walk01", "Walk02")
	p := open(t, root)[0].Pools[0]
	c := p.Curve(analysis.QuantityNamed("ground_reaction_vertical"), trial.Left)
	// Over a cycle each foot bears half the body's weight.
	if mean := c.Value(visit.CycleMean).Mean; c.N < 2 || c.N >= p.Summary[0].Cycles || math.Abs(mean-9.81/2) > 0.1 || math.Abs(p.Symmetry(gait.StepLength)) > 1 {
		t.Errorf("%d of %d cycles give %g N/kg", c.N, p.Summary[0].Cycles, mean)
	}
}
