package viewer

import (
	"context"
	"image/color"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func run(r *analysis.Recording) *analysis.Result { return must(r.Run(context.Background(), r.Review)) }

func walk(o study.WalkOptions) *analysis.Result { return run(analysis.Simulated(must(study.Walk(o)))) }

var (
	demo      = sync.OnceValue(func() *analysis.Result { return run(analysis.Demo()) })
	optimised = sync.OnceValue(func() *analysis.Solution { return must(demo().Solve(context.Background(), "go-pps")) })
)

// everything returns a display of the demo with every layer in use.
func everything() Display {
	return Display{Layers: AllLayers, Exaggeration: 5, Ghost: optimised(), Selection: Selection{Segment: "l_thigh"}}
}

func things(s *Scene) int {
	n := len(s.Spheres) + len(s.Capsules) + len(s.Lines) + len(s.Triangles) + len(s.Meshes) + len(s.Labels)
	if !s.Floor.Hidden {
		n++
	}
	if !s.NoGizmo {
		n++
	}
	return n
}

func hasSphere(s *Scene, at r3.Vec, style Style, c color.NRGBA) bool {
	return slices.ContainsFunc(s.Spheres, func(b Sphere) bool {
		return geom.Distance(b.Centre, at) < 1e-6 && b.Style == style && b.Color == c
	})
}

func TestEveryLayerSwitches(t *testing.T) {
	stage, d := NewStage(demo()), everything()
	all := things(stage.Scene(100, d))
	var listed Layers
	for _, info := range LayerList() {
		listed |= info.Layer
		if d.Layers = AllLayers &^ info.Layer; things(stage.Scene(100, d)) == all {
			t.Errorf("switching off %s changes nothing", info.name)
		}
	}
	if listed != AllLayers {
		t.Errorf("the list has only %v", listed)
	}
	if s := stage.Scene(100, Display{}); things(s) != 0 || s.Tag != "Simulated" {
		t.Errorf("with no layers there are %d things and the tag %q", things(s), s.Tag)
	}
}

func TestParseLayers(t *testing.T) {
	for list, want := range map[string]Layers{
		"raw, Bones":           RawMarkers | Bones,
		"+labels,-bones":       DefaultLayers&^Bones | Labels,
		"all,-floor":           AllLayers &^ FloorGrid,
		Layers(0).String():     0,
		DefaultLayers.String(): DefaultLayers,
	} {
		if got, err := ParseLayers(list); got != want || err != nil {
			t.Errorf("%q gives %v, %v; want %v", list, got, err, want)
		}
	}
	for _, list := range []string{"", "raw,", "-", "skin"} {
		if _, err := ParseLayers(list); err == nil {
			t.Errorf("%q was accepted", list)
		}
	}
}

func TestMarkersShowTheirSideAndKind(t *testing.T) {
	r, p := demo(), Dark()
	stage, pos := NewStage(r), func(label string) r3.Vec { return r.Trial.Marker(label).Pos[50] }
	s := stage.Scene(50, Display{Layers: RawMarkers})
	for label, c := range map[string]color.NRGBA{"LKNE": p.Left, "LASI": p.Left, "RTOE": p.Right, "RSHO": p.Right, "C7": p.Centre} {
		if !hasSphere(s, pos(label), Ball, c) {
			t.Errorf("%s is not a ball of %v", label, c)
		}
	}
	if hasSphere(s, pos("LFEA"), Diamond, p.Left) {
		t.Error("a virtual marker shows unasked")
	}
	if !hasSphere(stage.Scene(50, Display{Layers: VirtualMarkers}), pos("LFEA"), Diamond, p.Left) {
		t.Error("a virtual marker is not a diamond")
	}
}

func TestFramesAndJointsStandWhereTheBonesAre(t *testing.T) {
	r := walk(study.WalkOptions{Frames: 120, Heading: 2})
	s := NewStage(r).Scene(70, Display{Layers: SegmentFrames | JointCentres | Bones})
	thigh := r.Truth.Poses["r_thigh"][70]
	for i, axis := range []r3.Vec{thigh.R.X, thigh.R.Y, thigh.R.Z} {
		if !slices.ContainsFunc(s.Capsules, func(c Capsule) bool {
			return geom.Distance(c.A, thigh.T) < 1e-3 && geom.Between(r3.Sub(c.B, c.A), axis) < 1e-5 && c.Color == Dark().Axes[i]
		}) {
			t.Errorf("the thigh's axis %d is missing", i)
		}
	}
	if !hasSphere(s, thigh.T, Diamond, Dark().Right) {
		t.Error("the knee centre is missing")
	}
}

func TestFlagsShowInTheirFramesOnly(t *testing.T) {
	r, p := walk(study.WalkOptions{Frames: 200, Faults: []study.Fault{
		{Kind: study.Slip, Marker: "LTHI", Span: trial.Span{First: 90, Last: 99}, Offset: r3.Vec{Z: 60}},
	}}), Dark()
	revise := func(change func(*analysis.Review)) *analysis.Result {
		review := r.Review.Clone()
		change(&review)
		return must(r.Revise(t.Context(), review))
	}
	dismissed := revise(func(v *analysis.Review) {
		v.Verdicts = map[string]analysis.Verdict{r.Findings[0].ID(): analysis.Dismissed}
	})
	repaired := revise(func(v *analysis.Review) {
		v.Repairs = []quality.Repair{{Action: quality.FillSpline, Markers: []string{"LTHI"}, First: 90, Last: 99}}
	})
	for _, c := range []struct {
		name           string
		result         *analysis.Result
		frame          int
		triangle, ring color.NRGBA
		note           string
	}{
		{"before", r, 89, p.Solid, color.NRGBA{}, ""},
		{"fault", r, 90, p.Fault, p.Fault, "LTHI"},
		{"dismissed", dismissed, 95, p.Deformed, color.NRGBA{}, "L thigh deformed"},
		{"repaired", repaired, 95, p.Solid, p.repaired, ""},
	} {
		stage := NewStage(c.result)
		s := stage.Scene(c.frame, Display{Layers: DefaultLayers})
		i := slices.IndexFunc(s.Triangles, func(t Triangle) bool { return stage.Selection(t.ID).Segment == "l_thigh" })
		if got := s.Triangles[i].Color; got.R != c.triangle.R || got.G != c.triangle.G {
			t.Errorf("%s: the thigh is %v, want %v", c.name, got, c.triangle)
		}
		for _, ring := range []color.NRGBA{p.Fault, p.repaired} {
			if got := hasSphere(s, c.result.Trial.Marker("LTHI").Pos[c.frame], Ring, ring); got != (ring == c.ring) {
				t.Errorf("%s: ring of %v is %v", c.name, ring, got)
			}
		}
		if len(s.Notes) > 0 != (c.note != "") || c.note != "" && !strings.Contains(s.Notes[0].Words, c.note) {
			t.Errorf("%s: notes %v, want %q", c.name, s.Notes, c.note)
		}
	}
}

func TestAPickedMarkerIsNamedWithItsResidual(t *testing.T) {
	stage, d := NewStage(demo()), Display{Layers: DefaultLayers}
	thigh := demo().Deformations[demo().Rig.Find(model.Thigh, trial.Right)]
	point, camera := thigh.Segment.Points[0], stage.Camera(40, Side)
	x, y, _ := camera.Project(point.Pos[40], 900, 700)
	d.Selection = stage.Selection(stage.Scene(40, d).Pick(camera, 900, 700, x, y))
	if want := (Selection{Segment: "r_thigh", Marker: point.Label}); d.Selection != want {
		t.Fatalf("picked %v, want %v", d.Selection, want)
	}
	want := geom.Distance(point.Pos[40], thigh.Place(0, 40))
	if l := stage.Scene(40, d).Labels; len(l) != 1 || l[0].Text.Words != point.Label || math.Abs(l[0].Text.Value-want) > 1e-9 {
		t.Errorf("labels %v, want %s at %v mm", l, point.Label, want)
	}
	if got := stage.Selection(0); got != (Selection{}) {
		t.Errorf("nothing selects %v", got)
	}
}

func TestTheScrewAxisIsTheLineThatStaysPut(t *testing.T) {
	r := walk(study.WalkOptions{Frames: 120})
	s := NewStage(r).Scene(20, Display{Layers: ScrewAxis, ScrewSpan: 15, Selection: Selection{Segment: "l_shank"}})
	shank, axis := r.Truth.Poses["l_shank"], s.Capsules[0]
	moved := shank[35].Apply(shank[20].Local(axis.A))
	if off := geom.Norm(r3.Cross(r3.Sub(moved, axis.A), geom.Unit(r3.Sub(axis.B, axis.A)))); !(off < 1e-3) {
		t.Errorf("a point of the axis leaves it by %v mm", off)
	}
}

func TestFollowingNeitherBobsNorLags(t *testing.T) {
	r := walk(study.WalkOptions{Frames: 800, Heading: 1})
	stage, ahead := NewStage(r), geom.Rz(1).X
	if off := geom.Between(stage.Forward(), ahead); off > 2*geom.Degree {
		t.Errorf("forward is off by %v rad", off)
	}
	step := r3.Scale(r.Truth.StrideLength/r.Truth.StrideTime/r.Trial.Rate, ahead)
	for f := 1; f < 800; f++ {
		if lag := r3.Dot(r3.Sub(r.Truth.Poses["pelvis"][f].T, stage.Centre(f)), ahead); math.Abs(lag) > 150 {
			t.Fatalf("frame %d: %.0f mm behind the pelvis", f, lag)
		}
		if wobble := geom.Distance(r3.Sub(stage.Centre(f), stage.Centre(f-1)), step); wobble > 0.04*geom.Norm(step) {
			t.Fatalf("frame %d: the step strays %.2f mm from a steady %.1f", f, wobble, geom.Norm(step))
		}
	}
}

// checkLegsAreLarge requires the markers in view and spanning half its height.
func checkLegsAreLarge(t *testing.T, r *analysis.Result, labels ...string) {
	t.Helper()
	stage := NewStage(r)
	frame := stage.FirstFrame()
	camera := stage.Camera(0, Oblique)
	camera.Follow(stage.Centre(frame))
	top, bottom := math.Inf(1), math.Inf(-1)
	for _, label := range labels {
		x, y, ok := camera.Project(r.Trial.Marker(label).Pos[frame], 100, 100)
		if !ok || min(x, y) < 0 || max(x, y) > 100 {
			t.Errorf("%s is out of view at (%.0f, %.0f)", label, x, y)
		}
		top, bottom = min(top, y), max(bottom, y)
	}
	if bottom-top < 55 {
		t.Errorf("the legs fill %.0f%% of the height", bottom-top)
	}
}

var legs = []string{"LASI", "RASI", "LHEE", "RHEE", "LTOE", "RTOE"}

func TestTheFirstViewShowsTheLegsLarge(t *testing.T) {
	sim := must(study.Walk(study.WalkOptions{Frames: 400, Heading: 3, Size: 0.8}))
	for _, m := range sim.Trial.Markers {
		copy(m.Pos, slices.Repeat([]r3.Vec{geom.Gap()}, 150))
	}
	sim.Trial.Markers = append(sim.Trial.Markers, trial.Marker{Label: "Stray", Pos: slices.Repeat([]r3.Vec{geom.Gap()}, 400)})
	sim.Trial.Marker("Stray").Pos[160] = r3.Vec{X: 9000, Z: 3000}
	r := run(analysis.Simulated(sim))
	checkLegsAreLarge(t, r, legs...)

	unmodelled := &analysis.Result{Trial: r.Trial}
	checkLegsAreLarge(t, unmodelled, legs...)
	stage := NewStage(unmodelled)
	if s := stage.Scene(200, Display{Layers: AllLayers}); !hasSphere(s, r.Trial.Marker("LKNE").Pos[200], Ball, Dark().Left) {
		t.Error("a trial without a model does not show its markers")
	}
	if off := geom.Between(stage.Forward(), geom.Rz(3).X); off > 3*geom.Degree {
		t.Errorf("without a model, forward is off by %v rad", off)
	}
}

func TestLegsBelowAPartialModelStayInViewAboveTheFloor(t *testing.T) {
	r := *walk(study.WalkOptions{Frames: 120})
	rig := *r.Rig
	rig.Segments, r.Rig = rig.Segments[:2], &rig // the pelvis and a thigh
	checkLegsAreLarge(t, &r, legs...)
	if z := NewStage(&r).Scene(0, Display{}).Floor.z; z != 0 {
		t.Errorf("the floor is at %v mm", z)
	}
}

func TestARealWalkIsFramed(t *testing.T) {
	r := run(must(analysis.Open(recordings.Path(t, "btk/others/FunctionalWalk.c3d"), analysis.OpenOptions{IgnoreReview: true})))
	checkLegsAreLarge(t, r, legs...)
}

func TestBareTrialsHaveAPicture(t *testing.T) {
	for name, bare := range map[string]*trial.Trial{
		"empty":      {},
		"no frames":  {Rate: 100, Markers: []trial.Marker{{Label: "LASI"}}},
		"never seen": {Rate: 100, Frames: 1, Markers: []trial.Marker{{Label: "LASI", Pos: []r3.Vec{geom.Gap()}}}},
		"one point":  {Rate: math.Inf(1), Frames: 1, Markers: []trial.Marker{{Label: "A", Pos: []r3.Vec{{}}}}},
	} {
		stage := NewStage(&analysis.Result{Trial: bare})
		s := stage.Scene(5, Display{Layers: AllLayers, Selection: Selection{Marker: "LASI"}})
		if c := stage.Camera(-3, Side); geom.IsGap(c.Target) || !(c.Radius > 0) || len(s.Notes) == 1 == (name == "one point") {
			t.Errorf("%s: camera %+v, notes %v", name, c, s.Notes)
		}
	}
}

func TestPlaybackDoesNotAllocate(t *testing.T) {
	stage, d := NewStage(demo()), everything()
	var r Renderer
	play := func() {
		for frame := 5; frame < 600; frame += 29 {
			r.Render(stage.Scene(frame, d), stage.Camera(frame, Oblique), 320, 200, 1)
		}
	}
	if n := testing.AllocsPerRun(1, play); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// BenchmarkFrame builds and draws the demo walk at 1280 × 800 on one core.
func BenchmarkFrame(b *testing.B) {
	for _, c := range []struct {
		name    string
		display Display
		workers int
	}{
		{"default/one-core", Display{Layers: DefaultLayers}, 1}, {"default/two-cores", Display{Layers: DefaultLayers}, 2},
		{"every-layer/one-core", everything(), 1}, {"every-layer/two-cores", everything(), 2},
		{"markers/one-core", skin(MarkersMode), 1}, {"side-by-side/one-core", skin(SideBySide), 1}, {"close-up/one-core", skin(CloseUp), 1},
	} {
		b.Run(c.name, func(b *testing.B) {
			stage, frame, d := NewStage(demo()), 0, c.display
			r := Renderer{Workers: c.workers}
			draw := func() {
				frame = (frame + 7) % demo().Trial.Frames
				r.Render(stage.Scene(frame, d), Shot{Display: &d}.camera(stage, frame), 1280, 800, 1)
			}
			for range 100 {
				draw()
			}
			b.ReportAllocs()
			for b.Loop() {
				draw()
			}
			b.ReportMetric(60*b.Elapsed().Seconds()/float64(b.N), "of-60Hz-frame")
		})
	}
}
