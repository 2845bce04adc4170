package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
)

func run(t testing.TB, rec *analysis.Recording, review analysis.Review) *analysis.Result {
	t.Helper()
	r, err := rec.Run(t.Context(), review)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func recorded(t testing.TB, name string) *analysis.Result {
	t.Helper()
	rec, err := analysis.Open(recordings.Path(t, name), analysis.OpenOptions{IgnoreReview: true})
	if err != nil {
		t.Fatal(err)
	}
	return run(t, rec, rec.Review)
}

func simulated(t testing.TB, o study.WalkOptions, review analysis.Review) *analysis.Result {
	t.Helper()
	s, err := study.Walk(o)
	if err != nil {
		t.Fatal(err)
	}
	return run(t, analysis.Simulated(s), review)
}

func series(t *testing.T, c *Chart, name string) Series {
	t.Helper()
	i := slices.IndexFunc(c.Series, func(s Series) bool { return s.Name == name })
	if i < 0 {
		t.Fatalf("%s has no series %q", c.Title, name)
	}
	return c.Series[i]
}

func TestAngleAgainstTimeIsViconsInDegrees(t *testing.T) {
	r := recorded(t, "biomechzoo/HC002D/Straight/HC002D06.c3d")
	c := NewPlots(r, View{Vicon: true}).Angle(model.KneeFlexion)
	want := r.Raw.Output("RKneeAngles").Values[100].X
	for _, name := range []string{"Right", "Vicon R"} {
		if s := series(t, c, name); math.Abs(s.Y[100]-want) > 0.01 || s.X[100] != r.Trial.Time(100) {
			t.Errorf("%s is %v at %v s, want %v", name, s.Y[100], s.X[100], want)
		}
	}
	if right := series(t, c, "Right"); right.Ink != InkRight || right.Dash != Dashed || len(c.Marks) != 12 || c.Note != "Vicon Δ 0.00°" {
		t.Errorf("ink %v, dash %v, %d events, note %q", right.Ink, right.Dash, len(c.Marks), c.Note)
	}
}

func TestAFaultyCycleIsDrawnApartUntilRepaired(t *testing.T) {
	swap := study.Fault{Kind: study.Swap, Marker: "LHEE", Other: "LTOE", Span: trial.Span{First: 290, Last: 300}}
	o := study.WalkOptions{Faults: []study.Fault{swap}}
	r := simulated(t, o, analysis.Review{})
	c := NewPlots(r, View{Mode: MeanCycles, Truth: true, FitAxes: true}).Angle(model.AnkleDorsiflexion)
	mean, truth := series(t, c, "Left").Y, series(t, c, "Truth L").Y
	if !slices.EqualFunc(mean, truth, func(a, b float64) bool { return math.Abs(a-b) < 0.01 }) {
		t.Error("the swap entered the mean")
	}
	if series(t, c, "Left (not in mean)").Dash != Dotted || !strings.Contains(c.Note, " of ") || c.Y.Max-c.Y.Min > 70 {
		t.Errorf("note %q, axis %v to %v", c.Note, c.Y.Min, c.Y.Max)
	}
	hasShade := func(c *Chart, level Level) bool {
		return slices.ContainsFunc(c.Shades, func(s Shade) bool { return s.Level == level })
	}
	overTime := NewPlots(r, View{})
	if !hasShade(overTime.Angle(model.AnkleDorsiflexion), Fault) || hasShade(overTime.Angle(model.HipFlexion), Fault) {
		t.Error("a swap on the foot should shade the ankle and not the hip")
	}
	r = simulated(t, o, analysis.Review{Repairs: []quality.Repair{{Action: quality.Unswap, Markers: []string{"LHEE", "LTOE"}, First: 290, Last: 300}}})
	for _, mode := range []Mode{OverTime, AllCycles, MeanCycles} {
		if c := NewPlots(r, View{Mode: mode}).Angle(model.AnkleDorsiflexion); !hasShade(c, Repaired) || strings.Contains(c.Note, " of ") {
			t.Errorf("mode %d: shades %v, note %q", mode, c.Shades, c.Note)
		}
	}
}

func TestSimulatedBandsNeverMeetARealTrial(t *testing.T) {
	demo, walk := run(t, analysis.Demo(), analysis.Review{}), recorded(t, "biomechzoo/HC030A/Straight/HC030A05.c3d")
	bands := &gait.Bands{Simulated: true, Profile: demo.Summary[0]}
	shown := func(r *analysis.Result, others ...*analysis.Result) bool {
		p := NewPlots(r, View{Mode: AllCycles, Bands: bands, Others: others})
		return len(p.Angle(model.HipFlexion).Bands)+len(p.Scores().Series) > 0
	}
	if !shown(demo) || shown(walk) || shown(demo, walk) || shown(walk, demo) {
		t.Error("simulated bands belong to charts of simulated trials only")
	}
}

func TestCursorAndIndexOverTheCycle(t *testing.T) {
	r := simulated(t, study.WalkOptions{}, analysis.Review{})
	p, cycle := NewPlots(r, View{Mode: MeanCycles}), r.Walk.Side(trial.Right)[1]
	middle := int(cycle.Start+cycle.End) / 2
	if x, ok := p.Cursor(middle, trial.Right); !ok || math.Abs(x-50) > 1 || p.Index(x, trial.Right, middle+20) != middle {
		t.Errorf("the middle of a cycle is at %v%%", x)
	}
	if _, ok := p.Cursor(int(r.Walk.Side(trial.Right)[0].Start)-2, trial.Right); ok {
		t.Error("a cursor before the first cycle")
	}
}

func TestComparingEstimators(t *testing.T) {
	r := simulated(t, study.WalkOptions{SoftTissue: 10}, analysis.Review{})
	solutions, err := r.SolveEach(t.Context(), []string{"direct", "svd", "go-sps"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	p, a := NewPlots(r, View{Side: trial.Right}), model.KneeRotation
	solutions = append(solutions, nil)
	got := series(t, p.Differences(a, solutions, "truth", r.Truth.Angles), "svd").Y[200]
	if want := series(t, p.Estimators(a, solutions), "svd").Y[200] - r.Truth.Angles.Of(trial.Right, a)[200]/geom.Degree; math.Abs(got-want) > 1e-9 {
		t.Errorf("difference %v, want %v", got, want)
	}
	if c := p.Displacements(multibody.Knee, solutions)[1]; len(c.Series) != 1 || c.Series[0].Ink != EstimatorInk("go-sps") {
		t.Errorf("%d estimators displace the knee", len(c.Series))
	}
	if c := p.Residuals(1, solutions); len(c.Series) != 3 || len(p.Deformation(1).Series) != len(r.Rig.Segments[1].Points)+1 {
		t.Errorf("%s has %d series", c.Title, len(c.Series))
	}
}

func TestChartsOfAResultWithoutAModel(t *testing.T) {
	r := run(t, analysis.Demo(), analysis.Review{Settings: analysis.Settings{Threshold: -1}})
	for mode := range MeanCycles + 1 {
		p := NewPlots(r, View{Mode: mode, Truth: true})
		if c := p.Angle(model.HipFlexion); c.empty != "No model" || len(c.Series)+len(p.Scores().Series) > 0 {
			t.Errorf("%+v", c)
		}
	}
}

func BenchmarkAngleChart(b *testing.B) {
	r := simulated(b, study.WalkOptions{Frames: 6000, Treadmill: true, Noise: 1, Variability: 0.03}, analysis.Review{})
	for mode, name := range []string{"time", "cycles", "mean"} {
		b.Run(name, func(b *testing.B) {
			p := NewPlots(r, View{Mode: Mode(mode)})
			for b.Loop() {
				p.Angle(model.KneeFlexion).Render(150, 105, 1, Style{})
			}
		})
	}
}
