package quality_test

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// tumbling returns five markers, A to E, of a rigid body in a cubic flight. E is at its origin.
func tumbling() *trial.Trial {
	var at []func(float64) r3.Vec
	for _, local := range []r3.Vec{{X: 90}, {Y: 70}, {Z: 110}, {X: -60, Y: 20, Z: 30}, {}} {
		at = append(at, func(s float64) r3.Vec {
			return geom.Pose{R: geom.Rz(5 * s).Mul(geom.Rx(3 * s)), T: r3.Vec{X: 1200 * s, Z: 400 * s * s * s}}.Apply(local)
		})
	}
	return paths(100, 100, at...)
}

func repair(action quality.Action, first, last int, markers string, donors ...string) quality.Repair {
	return quality.Repair{Action: action, Markers: strings.Fields(markers), First: first, Last: last, Donors: donors}
}

func TestFillsRestoreWhatTheyModel(t *testing.T) {
	for _, fill := range []quality.Repair{
		repair(quality.FillSpline, 40, 55, "E"),
		repair(quality.FillSpline, 1, 3, "e"),
		repair(quality.FillRigid, 10, 80, "A", "B", "C", "D"),
		repair(quality.FillRigid, 0, 30, "A B", "C", "D", "E"),
		repair(quality.FillRigid, 90, 99, "A", "B", "C", "D", "E"),
	} {
		in, want, exclude := tumbling(), tumbling(), fill
		exclude.Action = quality.Exclude
		got, _, err := quality.Apply(in, exclude, fill)
		if err != nil {
			t.Fatal(err)
		}
		for i, m := range got.Markers {
			if !slices.EqualFunc(m.Pos, want.Markers[i].Pos, func(p, q r3.Vec) bool { return geom.Distance(p, q) < 1e-6 }) {
				t.Errorf("%s: %s is wrong", fill.Sentence(1), m.Label)
			}
			if !samePath(in.Markers[i].Pos, want.Markers[i].Pos) {
				t.Errorf("%s: the input changed", fill.Sentence(1))
			}
		}
	}
}

func TestRepairedRecordsWhatChanged(t *testing.T) {
	in := tumbling()
	out, repaired, err := quality.Apply(in, repair(quality.Unswap, 10, 19, "a B"), repair(quality.Exclude, 20, 21, ""), repair(quality.Exclude, 50, 50, "A"))
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]trial.Span{span(10, 21), span(50, 50)}, repaired[out.Markers[0].Label]); diff != "" {
		t.Error(diff)
	}
	for i, m := range out.Markers {
		for f, p := range m.Pos {
			if changed := p != in.Markers[i].Pos[f]; repaired.Has(m.Label, f) != changed {
				t.Errorf("%s at %d: changed is %v, and the record disagrees", m.Label, f, changed)
			}
		}
	}
	if out.Markers[0].Pos[19] != in.Markers[1].Pos[19] || !geom.IsGap(out.Markers[4].Pos[20]) {
		t.Error("the repairs were not made")
	}
}

func TestImpossibleRepairsSayWhy(t *testing.T) {
	in := tumbling()
	in.Marker("D").Pos[45] = geom.Gap()
	for _, c := range []struct {
		repair quality.Repair
		want   string
	}{
		{repair(quality.Exclude, 90, 100, "A"), "within the trial's frames 1-100"},
		{repair(quality.Exclude, -1, 3, "A"), "within the trial's"},
		{repair(quality.Exclude, 5, 3, "A"), "run forwards"},
		{repair(quality.Exclude, 1, 3, "Z"), "no marker Z"},
		{repair(0, 1, 3, "A"), "no action"},
		{repair(quality.Unswap, 1, 3, "A B C"), "in pairs"},
		{repair(quality.Unswap, 1, 3, "A a"), "named twice"},
		{repair(quality.FillSpline, 1, 3, ""), "no marker is named"},
		{repair(quality.FillSpline, 0, 3, "A"), "some before and some after"},
		{repair(quality.FillSpline, 10, 60, "A"), "0.51 s is too long"},
		{repair(quality.FillRigid, 10, 20, "A", "B", "C"), "at least three donor"},
		{repair(quality.FillRigid, 10, 20, "A", "A", "B", "C"), "named twice"},
		{repair(quality.FillRigid, 0, 99, "A", "B", "C", "E"), "never seen"},
		{repair(quality.FillRigid, 40, 50, "A", "B", "C", "D"), "fewer than three donors"},
	} {
		if _, _, err := quality.Apply(in, c.repair); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.repair, err, c.want)
		}
	}
}

func TestRepairAsJSON(t *testing.T) {
	const text = `{"action":"fill-rigid","markers":["A"],"first":3,"last":9,"donors":["B","C","D"]}`
	want := repair(quality.FillRigid, 3, 9, "A", "B", "C", "D")
	if got, err := json.Marshal(want); err != nil || string(got) != text {
		t.Errorf("wrote %s, %v", got, err)
	}
	var got quality.Repair
	if err := json.Unmarshal([]byte(text), &got); err != nil || !cmp.Equal(got, want) {
		t.Errorf("read %+v, %v", got, err)
	}
	if err := json.Unmarshal([]byte(`{"action":"mend"}`), &got); err == nil || !strings.Contains(err.Error(), `unknown repair "mend"`) {
		t.Errorf("got %v", err)
	}
}

func TestSuggestions(t *testing.T) {
	rig := simulated(t, 300).rig
	for _, c := range []struct {
		kind   quality.Kind
		marker string
		span   trial.Span
		want   string
	}{
		{quality.Slip, "LPSI", span(10, 90), "Fill LPSI from LASI, RASI and RPSI, frames 11-91"},
		{quality.Spike, "LTHI", span(10, 10), "Fill LTHI by spline, frame 11"},
		{quality.Spike, "LTHI", span(0, 0), "Exclude LTHI, frame 1"},
		{quality.Slip, "LTHI", span(10, 25), "Exclude LTHI, frames 11-26"},
		{quality.Missing, "LTHI", span(10, 19), "Fill LTHI by spline, frames 11-20"},
		{quality.Missing, "LTHI", span(10, 60), ""},
		{quality.Deformation, "LPSI", span(10, 12), ""},
	} {
		got := ""
		if r, ok := (quality.Finding{Kind: c.kind, Markers: []string{c.marker}, Span: c.span}).Suggest(rig); ok {
			got = r.Sentence(1)
		}
		if got != c.want {
			t.Errorf("%v: got %q, want %q", c, got, c.want)
		}
	}
}

// Samples taken out of real walks should come back near where they were.
func TestFillsOnRealWalks(t *testing.T) {
	errors := map[quality.Action][]float64{}
	for _, w := range eachWalkOnce(t) {
		for _, s := range w.rig.Segments {
			for _, label := range skin(s) {
				for first := 20; first < w.trial.Frames-40; first += 67 {
					gap := quality.Finding{Markers: []string{label}, Span: span(first, first+int(w.trial.Rate/10)-1)}
					for _, fill := range gap.Fills(w.rig) {
						out, _, err := quality.Apply(w.trial, fill)
						if err != nil {
							t.Fatal(err)
						}
						middle := (fill.First + fill.Last) / 2
						errors[fill.Action] = append(errors[fill.Action], geom.Distance(out.Marker(label).Pos[middle], w.trial.Marker(label).Pos[middle]))
					}
				}
			}
		}
	}
	for _, action := range []quality.Action{quality.FillSpline, quality.FillRigid} {
		e := slices.Sorted(slices.Values(errors[action]))
		median, high := e[len(e)/2], e[len(e)*95/100]
		t.Logf("%s, middle of %d gaps of 0.1 s: median %.1f mm, 95th percentile %.1f mm", action, len(e), median, high)
		if !(median < 2 && high < 10) {
			t.Errorf("%s strays too far", action)
		}
	}
}

func TestGapsAreThoseOfNeededSkinMarkers(t *testing.T) {
	w := simulated(t, 100,
		study.Fault{Kind: study.Gap, Marker: "LKNE", Span: span(0, 4)}, // the knee centre goes with it
		study.Fault{Kind: study.Gap, Marker: "RTOE", Span: span(99, 99)},
		study.Fault{Kind: study.Gap, Marker: "LF01", Span: span(30, 40)}) // not in the set
	gaps := quality.Gaps(w.rig)
	if diff := cmp.Diff([]string{"gap:LKNE:0-4", "gap:RTOE:99-99"}, ids(gaps)); diff != "" {
		t.Fatal(diff)
	}
	if g := gaps[0]; g.Level != quality.Gap || g.Segment != "l_thigh" || !math.IsNaN(g.SizeAt(2)) {
		t.Errorf("got %+v", g)
	}
}
