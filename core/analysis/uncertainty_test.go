package analysis_test

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/series"
	"solidgait/internal/trialtest"
)

// bruteForce moves markers in every frame of the whole trials and models them again.
type bruteForce struct {
	t            *testing.T
	estimator    string
	walk, static *trial.Trial // static may be nil
	opt          model.Options
	rigs         [2]*model.Rig
}

func newBruteForce(t *testing.T, res *analysis.Result) *bruteForce {
	b := &bruteForce{t: t, estimator: res.Review.EstimatorName(), walk: res.Trial.Clone(), static: res.Static}
	b.opt = model.Options{Set: res.Model.Set, Source: model.SkinMarkers, Static: res.Static, Entered: map[string]float64{}}
	m, err := model.Build(b.walk, b.opt)
	must(t, err)
	for _, v := range m.Subject { // Vicon's calibration stands, and its virtual markers go
		if v.Measure == model.MarkerDiameter || v.Measure == model.FootFlat || strings.Contains(v.Detail, "virtual markers") {
			b.opt.Entered[v.Name()] = v.Shown()
		}
	}
	b.walk.Markers = slices.DeleteFunc(b.walk.Markers, func(m trial.Marker) bool { return m.Virtual })
	b.rigs[0] = m.Rig
	if b.static != nil {
		m, err = model.Build(b.static, b.opt)
		must(t, err)
		b.rigs[1] = m.Rig
	}
	return b
}

func (b *bruteForce) angles(label string, part model.Part, side trial.Side, by r3.Vec) *model.Angles {
	trials := [2]*trial.Trial{b.walk, b.static}
	for i, original := range trials {
		if original == nil || original.Marker(label) == nil {
			continue
		}
		trials[i] = original.Clone()
		marker := trials[i].Marker(label)
		marker.Pos = slices.Clone(marker.Pos)
		for f, p := range b.rigs[i].Segments[b.rigs[i].Find(part, side)].Direct {
			if !p.IsGap() {
				marker.Pos[f] = r3.Add(marker.Pos[f], p.R.Apply(by))
			}
		}
	}
	opt := b.opt
	opt.Static = trials[1]
	m, err := model.Build(trials[0], opt)
	must(b.t, err)
	estimate, err := analysis.Estimators()[slices.Index(analysis.EstimatorNames(), b.estimator)].Estimate(b.t.Context(), m.Rig)
	must(b.t, err)
	return m.Rig.Angles(estimate.Poses())
}

// variances sums the squared changes as each marker of the rig, and each medial one, moves 5 mm each way.
func (b *bruteForce) variances() *model.Angles {
	unmoved, sums := b.angles("", 0, 0, r3.Vec{}), &model.Angles{}
	for _, s := range cmp.Or(b.rigs[1], b.rigs[0]).Segments {
		var labels []string
		for _, p := range s.Points {
			labels = append(labels, p.Label)
		}
		for _, role := range map[model.Part][]model.Role{
			model.Thigh: {model.RoleKnee, model.RoleKneeMedial}, model.Shank: {model.RoleAnkle, model.RoleAnkleMedial},
		}[s.Part] {
			if b.static != nil && b.opt.Set.Marker(b.static, role, s.Side) != nil {
				labels = append(labels, b.opt.Set.Marker(b.static, role, s.Side).Label)
			}
		}
		for _, label := range slices.Compact(slices.Sorted(slices.Values(labels))) {
			for _, by := range []r3.Vec{{X: 5}, {Y: 5}, {Z: 5}} {
				for _, c := range b.angles(label, s.Part, s.Side, by).Curves() {
					angle, _ := model.AngleOf(c.Quantity)
					sum := &sums[c.Side.Index()][angle]
					*sum = append(*sum, make([]float64, len(c.Values)-len(*sum))...)
					for f, d := range c.Minus(unmoved.Curve(c.Side, angle)).Values {
						(*sum)[f] += d * d
					}
				}
			}
		}
	}
	return sums
}

func withEstimator(name string) (review analysis.Review) {
	review.Estimator = name
	return review
}

// checkPlacement holds each band's RMS error to a share of its size, or of 2° for a narrower one.
func checkPlacement(t *testing.T, res *analysis.Result, share float64) {
	curves, err := res.PlacementBands(t.Context(), 5)
	must(t, err)
	want, worst := newBruteForce(t, res).variances(), 0.0
	for _, c := range curves.Whole(model.JointAngleFamily, model.SegmentAngleFamily) {
		if !c.Known() {
			continue
		}
		angle, _ := model.AngleOf(c.Quantity)
		band := func(f int) float64 { return 1.645 * math.Sqrt(want.Of(c.Side, angle)[f]) }
		size, off := series.RMS(len(c.Band), band), series.RMS(len(c.Band), func(f int) float64 { return c.Band[f] - band(f) })
		worst = max(worst, off/max(size, 2*geom.Degree))
		if !(off < share*max(size, 2*geom.Degree)) || c.BandKind != curve.PlacementOnly {
			t.Errorf("%s (%s): %.2f° off a band of %.2f°", c.Column(), c.BandKind, off/geom.Degree, size/geom.Degree)
		}
	}
	t.Logf("the worst band is %.1f%% off", 100*worst)
}

func softWalk(t *testing.T) *study.Simulation {
	return trialtest.Simulate(t, study.WalkOptions{Frames: 130, Noise: 0.5, SoftTissue: 8, TibialTorsion: -0.2})
}

// clustersAlone is a walk that shows the clusters and the feet, with a static trial that shows all.
func clustersAlone(t *testing.T, name string) *analysis.Result {
	sim := softWalk(t)
	for _, side := range []string{"L", "R"} {
		for lateral, medial := range map[string]string{"KNE": "KNM", "ANK": "MED"} {
			marker := trial.Marker{Label: side + medial, Pos: slices.Clone(sim.Static.Marker(side + lateral).Pos)}
			across := geom.Unit(r3.Sub(sim.Static.Marker("LASI").Pos[0], sim.Static.Marker("RASI").Pos[0]))
			for f, p := range marker.Pos {
				marker.Pos[f] = geom.Along(p, map[string]float64{"L": -95, "R": 95}[side], across)
			}
			sim.Static.Markers = append(sim.Static.Markers, marker)
		}
	}
	sim.Trial.Markers = slices.DeleteFunc(sim.Trial.Markers, func(m trial.Marker) bool {
		return slices.Contains([]string{"ASI", "PSI", "KNE", "ANK"}, m.Label[1:])
	})
	for _, t := range []*trial.Trial{sim.Trial, sim.Static} {
		for i, m := range t.Markers {
			t.Markers[i].Label = strings.NewReplacer("F0", "TH", "T0", "SK").Replace(m.Label)
		}
	}
	review := withEstimator(name)
	review.MarkerSet = "clusters"
	res := run(t, analysis.Simulated(sim), review)
	must(t, res.Err())
	return res
}

func TestPlacementBandsEqualBruteForce(t *testing.T) {
	for _, name := range []string{"direct", "soft-knee"} {
		t.Run("static trial, "+name, func(t *testing.T) {
			checkPlacement(t, run(t, analysis.Simulated(softWalk(t)), withEstimator(name)), 0.1)
		})
		t.Run("virtual markers, "+name, func(t *testing.T) {
			res := run(t, open(t, recordings.Path(t, usualWalk)), withEstimator(name))
			if res.Model.Source != model.VirtualMarkers {
				t.Fatalf("the source is %s", res.Model.Source)
			}
			checkPlacement(t, res, 0.1)
		})
	}
	t.Run("clusters alone", func(t *testing.T) { checkPlacement(t, clustersAlone(t, "soft-knee"), 0.1) })
}

func TestEveryEstimatorHasBandsWhereverItHasAngles(t *testing.T) {
	sim := softWalk(t)
	for f := range 70 {
		sim.Trial.Marker("LTOE").Pos[f], sim.Trial.Marker("RASI").Pos[40+f/7] = geom.Gap(), geom.Gap()
	}
	for _, name := range []string{"direct", "solid", "soft-knee", "pctu", "go-sss"} {
		plain := run(t, analysis.Simulated(sim), withEstimator(name))
		res, err := plain.WithUncertainty(t.Context(), analysis.DefaultPlacement)
		must(t, err)
		for _, c := range res.Solution.Curves().Whole(model.JointAngleFamily) {
			want := curve.PlacementOnly
			if strings.HasPrefix(c.Name, "knee") && name != "pctu" {
				want = curve.SoftTissueAndPlacement
			}
			for f, v := range c.Values {
				if math.IsNaN(v) == (c.Band[f] > 0) || c.Known() && c.BandKind != want {
					t.Fatalf("%s, %s, frame %d: %g ± %g, %s", name, c.Column(), f, v, c.Band[f], c.BandKind)
				}
			}
		}
		caption := res.Solution.BandCaption()
		if plain.Solution.Curves()[0].Band != nil || !strings.Contains(caption, "placement only") || !strings.Contains(caption, "average over people") {
			t.Errorf("%s: the first result changed, or the caption is %q", name, caption)
		}
	}
}

func TestSoftTissueAndPlacementAddAsSquares(t *testing.T) {
	res := clustersAlone(t, "soft-knee")
	alone, err := res.WithUncertainty(t.Context(), 0)
	must(t, err)
	both, err := res.WithUncertainty(t.Context(), 10)
	must(t, err)
	placed, err := res.PlacementBands(t.Context(), 5)
	must(t, err)
	knee := model.KneeFlexion.Quantity()
	soft := alone.Solution.Curves().Of(knee, trial.Left)
	for f, got := range both.Solution.Curves().Of(knee, trial.Left).Band {
		if want := math.Hypot(soft.Band[f], 2*placed.Of(knee, trial.Left).Band[f]); !(math.Abs(got-want) < 1e-12) {
			t.Fatalf("frame %d: %g, want %g", f, got, want)
		}
	}
	// The simulated subject stands with straight knees.
	if got, want := slices.Max(soft.Band)/geom.Degree, 1.12*(1+math.Sqrt(soft.Largest()/geom.Degree)); !(math.Abs(got-want) < 0.5) {
		t.Errorf("soft tissue gives at most %.2f°, want %.2f°", got, want)
	}
	for _, sd := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := res.WithUncertainty(t.Context(), sd); err == nil {
			t.Errorf("a placement error of %g is taken", sd)
		}
	}
}

func TestWhatIfEqualsMovingTheMarker(t *testing.T) {
	for _, res := range []*analysis.Result{
		run(t, analysis.Simulated(softWalk(t)), withEstimator("soft-knee")),
		run(t, open(t, recordings.Path(t, usualWalk)), analysis.Review{}),
	} {
		whatIf, err := res.WhatIf(t.Context())
		must(t, err)
		by, brute := r3.Vec{X: 10, Z: -4}, newBruteForce(t, res)
		curves, err := whatIf.Curves(t.Context(), "LKNE", by)
		must(t, err)
		moved, unmoved := brute.angles("LKNE", model.Thigh, trial.Left, by).Curves(), brute.angles("", 0, 0, by).Curves()
		for _, c := range curves {
			got, want := c.Minus(res.Solution.Curves().Of(c.Quantity, c.Side)), moved.Of(c.Quantity, c.Side).Minus(unmoved.Of(c.Quantity, c.Side))
			if off := got.Minus(want).RMS(); off > 0.2*geom.Degree || c.Column() == "l_hip_rotation" && !(got.RMS() > geom.Degree) {
				t.Errorf("%s, %s: changes by %.2f°, %.2f° off", res.Trial.Name, c.Column(), got.RMS()/geom.Degree, off/geom.Degree)
			}
		}
		if _, err := whatIf.Curves(t.Context(), "NONE", by); err == nil || whatIf.Segment("NONE") != -1 || whatIf.Segment("lkne") != res.Rig.Find(model.Thigh, trial.Left) {
			t.Errorf("markers are not found as they should be: %v", err)
		}
	}
}

// BenchmarkSoftKneeWithBands runs from the model to angles with bands, against 20 ms.
func BenchmarkSoftKneeWithBands(b *testing.B) {
	res := run(b, open(b, recordings.Path(b, usualWalk)), withEstimator("soft-knee"))
	for b.Loop() {
		unsolved := *res
		unsolved.Solution = nil
		var err error
		unsolved.Solution, err = unsolved.Solve(b.Context(), "soft-knee")
		must(b, err)
		_, err = unsolved.WithUncertainty(b.Context(), analysis.DefaultPlacement)
		must(b, err)
	}
	reportShare(b, 20*time.Millisecond)
}

// BenchmarkWhatIf is one step of a drag, against a frame at 60 Hz.
func BenchmarkWhatIf(b *testing.B) {
	whatIf, err := run(b, open(b, recordings.Path(b, usualWalk)), withEstimator("soft-knee")).WhatIf(b.Context())
	must(b, err)
	for b.Loop() {
		_, err := whatIf.Curves(b.Context(), "LKNE", r3.Vec{X: 10})
		must(b, err)
	}
	reportShare(b, time.Second/60)
}
