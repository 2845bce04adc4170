package quality_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

// simulated returns a walk with noise and soft-tissue movement, on Plug-in Gait's skin markers.
func simulated(tb testing.TB, frames int, faults ...study.Fault) walk {
	tb.Helper()
	options := study.DemoOptions()
	options.Frames, options.Faults = frames, faults
	s := trialtest.Simulate(tb, options)
	set, err := model.BuiltInMarkerSet("plug-in-gait")
	if err != nil {
		tb.Fatal(err)
	}
	return newWalk(tb, s.Trial, model.Options{Set: set, Static: s.Static})
}

func span(first, last int) trial.Span { return trial.Span{First: first, Last: last} }

func ids(findings []quality.Finding) []string {
	var all []string
	for _, f := range findings {
		slices.Sort(f.Markers)
		all = append(all, f.ID())
	}
	slices.Sort(all)
	return all
}

func TestDemoFaultsAreFoundExactly(t *testing.T) {
	demo := study.Demo()
	var want []quality.Finding
	for _, f := range demo.Faults {
		finding := quality.Finding{Markers: []string{f.Marker}, Span: f.Span}
		if err := finding.Kind.UnmarshalText([]byte(f.Kind.String())); err != nil {
			t.Fatal(err)
		}
		if f.Other != "" {
			finding.Markers = append(finding.Markers, f.Other)
		}
		want = append(want, finding)
	}
	for _, options := range []model.Options{{}, {Static: demo.Static}} {
		rig := newWalk(t, demo.Trial, options).rig
		if diff := cmp.Diff(ids(want), ids(append(quality.Faults(rig), quality.Gaps(rig)...))); diff != "" {
			t.Errorf("-want +got:\n%s", diff)
		}
	}
}

func TestFaultsAtEveryEdge(t *testing.T) {
	w := simulated(t, 300)
	for _, c := range []struct {
		kind string
		span trial.Span
	}{
		{"spike", span(0, 0)}, {"spike", span(1, 1)}, {"spike", span(298, 298)}, {"spike", span(299, 299)},
		{"slip", span(0, 1)}, {"slip", span(1, 2)}, {"slip", span(100, 101)}, {"slip", span(100, 102)}, {"slip", span(297, 299)}, {"slip", span(20, 280)},
	} {
		for _, label := range []string{"LASI", "RTHI", "LTIB", "RHEE"} {
			p := newPlot(w, nil)
			for f, pos := c.span.First, p.edit(label); f <= c.span.Last; f++ {
				pos[f].Z += 40
			}
			_, found := p.harvest(t)
			want := fmt.Sprintf("%s:%s:%d-%d", c.kind, label, c.span.First, c.span.Last)
			if got := ids(found); !slices.Equal(got, []string{want}) || math.Abs(found[0].Size-40) > 8 {
				t.Errorf("want %s of 40 mm, got %v", want, found)
			}
		}
	}
}

// The suggested repairs must give back the very recording.
func TestSwapsAreUndoneExactly(t *testing.T) {
	w := simulated(t, 300)
	for name, plant := range map[string]func(p *plot){
		"one frame":     func(p *plot) { p.swap("LPSI", "RPSI", span(70, 70)) },
		"ring of three": func(p *plot) { p.swap("LHEE", "LANK", span(50, 90)); p.swap("LHEE", "LTOE", span(50, 90)) },
		"overlapping":   func(p *plot) { p.swap("RKNE", "RTIB", span(50, 90)); p.swap("RANK", "RHEE", span(70, 120)) },
		"both feet":     func(p *plot) { p.swap("LHEE", "RHEE", span(200, 299)); p.swap("LTOE", "RTOE", span(200, 299)) },
		"throughout":    func(p *plot) { p.swap("LHEE", "LTOE", p.whole()) },
		"with a missing marker": func(p *plot) {
			pos := p.edit("LANK")
			for f := 50; f <= 90; f++ {
				pos[f] = geom.Gap()
			}
			p.trial = p.planted.Clone()
			p.swap("LHEE", "LANK", span(50, 90))
		},
	} {
		p := newPlot(w, nil)
		plant(p)
		_, found := p.harvest(t)
		var repairs []quality.Repair
		for _, f := range found {
			repair, _ := f.Suggest(w.rig)
			repairs = append(repairs, repair)
		}
		mended, _, err := quality.Apply(p.planted, repairs...)
		if err != nil {
			t.Fatal(err)
		}
		for i, m := range mended.Markers {
			if !samePath(m.Pos, p.trial.Markers[i].Pos) {
				t.Errorf("%s: %s is not restored by %v", name, m.Label, repairs)
			}
		}
	}
}

func TestLostFramesAreNotAFault(t *testing.T) {
	w := simulated(t, 300)
	cut := w.trial.Clone()
	cut.Frames -= 4
	for i, m := range cut.Markers {
		cut.Markers[i].Pos = slices.Concat(m.Pos[:150], m.Pos[154:])
	}
	if found := quality.Faults(newWalk(t, cut, w.options).rig); len(found) > 0 {
		t.Errorf("got %v", ids(found))
	}
}

func flaggedShare(findings []quality.Finding, frames int) float64 {
	flagged := map[int]bool{}
	for _, finding := range findings {
		for f := finding.Span.First; f <= finding.Span.Last; f++ {
			flagged[f] = true
		}
	}
	return percent(len(flagged), frames)
}

func TestUntouchedRecordings(t *testing.T) {
	walks := viconWalks(t)
	for _, name := range []string{
		"btk/others/Gait.c3d", "btk/c3d.org/sample10/type-2a.c3d", "btk/c3d.org/sample21/sample21.c3d",
		"kineticstoolkit/gait.c3d", "pycgm/ROM/Sample_Static.c3d", "btk/pig/PiG_Calibration-FlatFoot-One.c3d",
	} {
		walks = append(walks, newWalk(t, trialtest.Open(t, recordings.Path(t, name)), model.Options{}))
	}
	for _, w := range walks {
		if found := quality.Faults(w.rig); flaggedShare(found, w.trial.Frames) > 2 {
			t.Errorf("%s: %v", w.trial.Name, ids(found))
		}
	}
}

// Skin markers over pinned or X-rayed bones move by up to several centimetres in
// running, rising and deep flexion, and none of that is a fault.
func TestSoftTissueIsNotAFault(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(recordings.Path(t, "bone-truth"), "*.json"))
	for _, file := range files {
		skin, options := boneTruth(t, file)
		found := quality.Faults(newWalk(t, skin, options).rig)
		share := flaggedShare(found, skin.Frames)
		t.Logf("%s: %.1f%% %v", filepath.Base(file), share, ids(found))
		if share > 2 {
			t.Errorf("%s is flagged", filepath.Base(file))
		}
	}
}

// boneTruth returns a recording's markers in the laboratory, as free clusters.
func boneTruth(t *testing.T, file string) (*trial.Trial, model.Options) {
	t.Helper()
	var stored struct {
		Rate     float64 `json:"rate_hz"`
		Segments map[string]struct {
			R       [][9]float64             `json:"R_row_major"`
			T       [][3]*float64            `json:"t"`
			Markers map[string][][3]*float64 `json:"markers_in_bone_frame"`
		}
	}
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &stored); err != nil {
		t.Fatal(err)
	}
	vec := func(v [3]*float64) r3.Vec {
		if slices.Contains(v[:], nil) {
			return geom.Gap()
		}
		return r3.Vec{X: *v[0], Y: *v[1], Z: *v[2]}
	}
	out := &trial.Trial{Rate: stored.Rate}
	var options model.Options
	for _, name := range slices.Sorted(maps.Keys(stored.Segments)) {
		bone, cluster := stored.Segments[name], model.Cluster{Name: name}
		for _, label := range slices.Sorted(maps.Keys(bone.Markers)) {
			m := trial.Marker{Label: name + label}
			for f, local := range bone.Markers[label] {
				r := bone.R[f]
				rows := geom.Mat{X: r3.Vec{X: r[0], Y: r[1], Z: r[2]}, Y: r3.Vec{X: r[3], Y: r[4], Z: r[5]}, Z: r3.Vec{X: r[6], Y: r[7], Z: r[8]}}
				m.Pos = append(m.Pos, r3.Add(rows.ApplyT(vec(local)), vec(bone.T[f])))
			}
			out.Frames, out.Markers, cluster.Markers = len(m.Pos), append(out.Markers, m), append(cluster.Markers, m.Label)
		}
		if len(cluster.Markers) >= 3 {
			options.Clusters = append(options.Clusters, cluster)
		}
	}
	return out, options
}

// Whatever the markers do, findings stay within the trial and have a size.
func TestFaultsOfWreckedTrials(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	whole := simulated(t, 120)
	for range 60 {
		rig := *whole.rig
		rig.Frames, rig.Rate, rig.Segments = 1+random.IntN(1+random.IntN(120)), 5+300*random.Float64(), nil
		for _, s := range whole.rig.Segments {
			if random.IntN(5) == 0 {
				continue
			}
			s := *s
			s.Points = slices.Clone(s.Points)
			for i, p := range s.Points {
				s.Points[i].Pos = slices.Clone(p.Pos[:rig.Frames])
				rate := math.Pow(random.Float64(), 3)
				for f := range rig.Frames {
					if random.Float64() < rate {
						s.Points[i].Pos[f] = []r3.Vec{geom.Gap(), {}, r3.Scale(300, gaussian(random)), s.Points[0].Pos[f]}[random.IntN(4)]
					}
				}
			}
			rig.Segments = append(rig.Segments, &s)
		}
		for _, f := range quality.Faults(&rig) {
			if f.Span.First < 0 || f.Span.Last >= rig.Frames || len(f.Sizes) != f.Span.Len() && f.Kind != quality.Frozen || !(f.Size >= 0 && f.Size < 1e5) {
				t.Fatalf("%d frames: %+v", rig.Frames, f)
			}
		}
	}
}

// BenchmarkFaultsScaling reports the cost of ten times the frames, with a fault every two seconds.
func BenchmarkFaultsScaling(b *testing.B) {
	var rigs [2]*model.Rig
	for i, frames := range []int{6000, 60000} {
		var faults []study.Fault
		for f := 100; f < frames-300; f += 400 {
			faults = append(faults,
				study.Fault{Kind: study.Swap, Marker: "LHEE", Other: "LANK", Span: span(f, f+20)},
				study.Fault{Kind: study.Slip, Marker: "RTHI", Span: span(f+200, f+230), Offset: r3.Vec{X: 40}})
		}
		rigs[i] = simulated(b, frames, faults...).rig
	}
	var took [2]time.Duration
	for b.Loop() {
		for i, rig := range rigs {
			start := time.Now()
			quality.Faults(rig)
			took[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(took[1])/float64(took[0]), "×time/10×frames")
}
