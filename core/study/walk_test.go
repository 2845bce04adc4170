package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

// The ranges are those of Schwartz et al. (2008) at free speed, to the degree.
func TestTheWalkHasNormalRanges(t *testing.T) {
	angles := trialtest.Simulate(t, study.WalkOptions{}).Truth.Angles
	for angle, want := range map[model.Angle][2]float64{
		model.HipFlexion: {-6, 37}, model.HipAdduction: {-7, 5}, model.KneeFlexion: {4, 59},
		model.AnkleDorsiflexion: {-20, 12}, model.PelvisTilt: {11, 12}, model.FootProgression: {-14, -2},
	} {
		for _, side := range trial.Sides {
			curve := angles.Of(side, angle)
			low, high := slices.Min(curve)/geom.Degree, slices.Max(curve)/geom.Degree
			if math.Abs(low-want[0]) > 3 || math.Abs(high-want[1]) > 3 {
				t.Errorf("%s spans %.1f to %.1f, want about %v", angle.Column(side), low, high, want)
			}
		}
	}
}

func TestTheStanceFootStaysPlanted(t *testing.T) {
	for name, o := range map[string]study.WalkOptions{
		"straight": {},
		"varied":   {Variability: 3 * geom.Degree, Heading: 2},
		"turning":  {Turning: 15 * geom.Degree},
	} {
		sim := trialtest.Simulate(t, o)
		for _, e := range sim.Trial.Events {
			strike := sim.Trial.Index(e.Time)
			if e.Kind != trial.FootStrike || strike+55 >= sim.Trial.Frames {
				continue
			}
			foot := sim.Truth.Poses[model.SegmentName(model.Foot, e.Side)]
			ball := r3.Vec{X: -42} // on the sole, under the toe marker
			landed := foot[strike+14].Apply(ball)
			for f := strike + 14; f <= strike+53; f++ {
				if at := foot[f].Apply(ball); geom.Distance(at, landed) > 4 || math.Abs(at.Z) > 4 {
					t.Fatalf("%s: the %s forefoot landed at %.0f and is at %.0f in frame %d", name, e.Side, landed, at, f)
				}
			}
		}
		for _, foot := range sim.Truth.Poses["l_foot"] {
			if low := min(foot.Apply(r3.Vec{X: -42}).Z, foot.Apply(r3.Vec{X: -42, Z: 175}).Z); low < -2 {
				t.Fatalf("%s: the sole sinks to %.1f mm", name, low)
			}
		}
	}
}

func TestASeedGivesOneWalk(t *testing.T) {
	o := study.DemoOptions()
	if diff := cmp.Diff(trialtest.Simulate(t, o).Trial.Marker("LTHI"), study.Demo().Trial.Marker("LTHI"), cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
	o.Seed++
	if trialtest.Simulate(t, o).Trial.Marker("LTHI").Pos[9] == study.Demo().Trial.Marker("LTHI").Pos[9] {
		t.Error("another seed gave the same marker")
	}
}

func TestFaultsChangeOnlyTheirOwnFrames(t *testing.T) {
	o := study.DemoOptions()
	faulty := trialtest.Simulate(t, o)
	o.Faults = nil
	for _, m := range trialtest.Simulate(t, o).Trial.Markers {
		if m.Virtual {
			continue
		}
		var want []trial.Span
		for _, f := range faulty.Faults {
			if f.Marker == m.Label || f.Other == m.Label {
				want = append(want, f.Span)
			}
		}
		pos := faulty.Trial.Marker(m.Label).Pos
		if got := trial.Spans(len(pos), func(f int) bool { return pos[f] != m.Pos[f] }); !slices.Equal(got, want) {
			t.Errorf("%s differs in %v, want %v", m.Label, got, want)
		}
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	for want, o := range map[string]study.WalkOptions{
		"frames, not -1": {Frames: -1},
		"size":           {Size: 3},
		"finite":         {Noise: math.NaN()},
		"negative":       {SoftTissue: -1},
		`"NOSE"`:         {Misplaced: "NOSE"},
		`"LXYZ"`:         {Faults: []study.Fault{{Marker: "LHEE", Other: "LXYZ"}}},
		"not within":     {Faults: []study.Fault{{Kind: study.Gap, Marker: "LHEE", Span: trial.Span{Last: 600}}}},
	} {
		if _, err := study.Walk(o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %s", err, want)
		}
	}
}

func TestPlugInGaitReturnsTheTruthOfARigidWalk(t *testing.T) {
	for name, o := range map[string]study.WalkOptions{
		"plain":     {},
		"torsion":   {TibialTorsion: -20 * geom.Degree, Heading: math.Pi},
		"child":     {Size: 0.7, Heading: -math.Pi / 2, Variability: 3 * geom.Degree},
		"treadmill": {Treadmill: true, HingeKnee: true},
		"turning":   {Turning: 8 * geom.Degree},
	} {
		o.Frames = 250
		sim := trialtest.Simulate(t, o)
		for how, opt := range map[string]model.Options{
			"virtual markers": {Source: model.VirtualMarkers},
			"stored values":   {Source: model.SkinMarkers},
			"static trial":    {Static: sim.Static},
		} {
			m, err := model.Build(sim.Trial, opt)
			if err != nil {
				t.Fatalf("%s, from %s: %v", name, how, err)
			}
			if diff := cmp.Diff(sim.Truth.Angles, m.Rig.DirectAngles(), cmpopts.EquateApprox(0, 1e-9)); diff != "" {
				t.Errorf("%s, from %s: the angles differ:\n%.600s", name, how, diff)
			}
			for _, s := range m.Rig.Segments[1:] {
				if d := geom.Distance(s.Direct[99].T, sim.Truth.Poses[s.Name][99].T); !(d < 1e-6) {
					t.Errorf("%s, from %s: the %s is %g mm from the truth", name, how, s.Name, d)
				}
			}
		}
	}
}

// Vicon's virtual markers come from the skin markers, so they carry their faults.
func TestVirtualMarkersFollowTheSkin(t *testing.T) {
	sim := study.Demo()
	virtual, err := model.Build(sim.Trial, model.Options{})
	if err != nil || virtual.Source != model.VirtualMarkers {
		t.Fatalf("got %+v, %v", virtual, err)
	}
	skin, err := model.Build(sim.Trial, model.Options{Static: sim.Static})
	if err != nil || len(skin.Notes) > 0 {
		t.Fatalf("the demo is modelled with %q, %v", skin.Notes, err)
	}
	diff := cmp.Diff(skin.Rig.DirectAngles(), virtual.Rig.DirectAngles(), cmpopts.EquateApprox(0, 1e-9), cmpopts.EquateNaNs())
	if diff != "" {
		t.Errorf("%.600s", diff)
	}
}
