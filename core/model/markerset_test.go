package model_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

func TestRecognisedSets(t *testing.T) {
	for file, want := range map[string]string{
		"btk/pig/PiG_Motion3_FF.c3d": "plug-in-gait", "btk/others/FunctionalWalk.c3d": "plug-in-gait-clusters",
		"btk/trc/Gait.trc": "helen-hayes", "c3dio/clusters/Walking_Hybrid_1_1.c3d": "clusters", "bmc/walk.trc": "anatomical",
	} {
		if got := model.Recognise(trialtest.Open(t, recordings.Path(t, file)), nil); got == nil || got.Name != want {
			t.Errorf("%s: got %+v, want %s", file, got, want)
		}
	}
}

func labels(seg *model.Segment) (out []string) {
	for _, p := range seg.Points {
		out = append(out, p.Label)
	}
	return out
}

func TestJointCentreJoinsOnlyASegmentShortOfMarkers(t *testing.T) {
	for file, want := range map[string]string{
		"btk/pig/PiG_Motion3_FF.c3d":    "[LASI RASI LPSI RPSI] [LTHI LKNE LHJC] [LTIB LANK LKJC] [LHEE LTOE LAJC]",
		"btk/others/FunctionalWalk.c3d": "[LASI RASI LPSI RPSI] [LF01 LF02 LF03 LF04 LF05 LTHI LKNE] [LT01 LT02 LT03 LT04 LT05 LTIB LANK] [LHEE LTOE LAJC]",
	} {
		s := build(t, trialtest.Open(t, recordings.Path(t, file)), model.Options{}).Rig.Segments
		if got := fmt.Sprint(labels(s[0]), labels(s[1]), labels(s[2]), labels(s[3])); got != want {
			t.Errorf("%s: got %s", file, got)
		}
	}
}

func TestOtherSpellingsGiveTheSameAngles(t *testing.T) {
	sim := simulate(t, study.WalkOptions{Frames: 150})
	hayes := strings.NewReplacer("ASI", ".ASIS", "PSI", "_psis", "THI", " Thigh", "KNE", ".Knee", "TIB", ".Shank", "ANK", ".Ankle", "HEE", ".Heel", "TOE", ".Toe")
	for _, name := range []func(string) string{strings.ToLower, hayes.Replace} {
		m := build(t, relabelled(sim.Trial, name), model.Options{Static: relabelled(sim.Static, name)})
		if d := worst(t, m.Rig.DirectAngles(), sim.Truth.Angles, 0, model.AllAngles); d > 1e-6 {
			t.Errorf("%s: %g° from the truth", m.Set.Name, d)
		}
	}
}

func TestOwnSetSavesAndGivesTheSameAngles(t *testing.T) {
	sim := simulate(t, study.WalkOptions{Frames: 150})
	secret := func(label string) string { return fmt.Sprintf("m%x", label) }
	walk := relabelled(sim.Trial, secret)
	if _, err := model.Build(walk, model.Options{}); !errors.Is(err, model.ErrUnknownLabels) {
		t.Fatalf("unknown labels: %v", err)
	}
	pig, _ := model.BuiltInMarkerSet("plug-in-gait")
	own := model.NewMarkerSet("Our \"laboratory\"", model.PlugInGait)
	for _, side := range trial.Sides {
		for _, role := range model.PlugInGait.Roles() {
			if m := pig.Marker(sim.Trial, role, side); m != nil {
				own.Assign(role, side, secret(m.Label))
			}
		}
	}
	cluster := []string{secret("LF01"), secret("LF02"), secret("LF03")}
	own.Track(model.Thigh, trial.Left, cluster)
	var text strings.Builder
	if err := own.WriteTOML(&text); err != nil {
		t.Fatal(err)
	}
	read, err := model.ParseMarkerSet(text.String())
	if err != nil {
		t.Fatal(err)
	}
	rig := build(t, walk, model.Options{Set: read}).Rig
	if d := worst(t, rig.DirectAngles(), sim.Truth.Angles, 0, model.AllAngles); d > 1e-6 || !slices.Equal(labels(rig.Segments[1]), cluster) {
		t.Errorf("%g° from the truth, thigh %v", d, labels(rig.Segments[1]))
	}
}

func TestBadSetsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"version = 3":                                      "newer",
		"name = \"a\"\n[roles\n":                           "line",
		"[roles]\nkne = \"{S}K\"":                          `"kne" is not a role`,
		"[roles]\nknee = \"K\"":                            "both sides",
		"[role]\nknee = \"{S}K\"":                          `"role"`,
		"extends = \"pig\"":                                "built-in",
		"extends=\"clusters\"\nframes=\"x\"":               "frames",
		"extends=\"clusters\"\n[tracking]\narm=[\"{S}A\"]": `"arm" is not a segment`,
		"": "no marker",
	} {
		if _, err := model.ParseMarkerSet(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzParseMarkerSet(f *testing.F) {
	f.Add("version = 1\nextends = \"clusters\"\n[roles]\nl_knee = \"A\"\n[tracking]\nthigh = [\"{S}A\"]\n[aliases]\nA = [\"B\"]\n")
	f.Fuzz(func(t *testing.T, text string) {
		if set, err := model.ParseMarkerSet(text); err == nil {
			var again strings.Builder
			if err := set.WriteTOML(&again); err != nil {
				t.Fatalf("read but not written: %v", err)
			}
		}
	})
}

// The ranges are those of normal adult walking (Perry, Gait Analysis, 1992), widened for offsets.
func TestClusterSetGivesNormalGait(t *testing.T) {
	walk := trialtest.Open(t, recordings.Path(t, "c3dio/clusters/Walking_Hybrid_1_1.c3d"))
	rig := build(t, walk, model.Options{Static: trialtest.Open(t, recordings.Path(t, "c3dio/clusters/Standing_Hybrid_1.c3d"))}).Rig
	angles := rig.DirectAngles()
	for a, want := range map[model.Angle][4]float64{
		model.HipFlexion: {-20, 5, 25, 45}, model.KneeFlexion: {-12, 10, 50, 72}, model.AnkleDorsiflexion: {-25, -5, 5, 22},
		model.KneeAdduction: {-12, 5, -5, 15}, model.FootProgression: {-35, -5, -15, 8},
	} {
		for _, side := range trial.Sides {
			curve := slices.DeleteFunc(slices.Clone(angles.Of(side, a)), math.IsNaN)
			if low, high := slices.Min(curve)/geom.Degree, slices.Max(curve)/geom.Degree; low < want[0] || low > want[1] || high < want[2] || high > want[3] {
				t.Errorf("%s runs from %.0f° to %.0f°", a.Column(side), low, high)
			}
		}
	}
	for _, seg := range rig.Segments {
		p := seg.Reported(seg.Direct[300])
		if math.Abs(p.R.Det()-1) > 1e-9 || p.R.Y.Z < 0.4 || rig.Progression.ApplyT(p.R.Z).Y > -0.8 {
			t.Errorf("%s is not an ISB frame: %+v", seg.Name, p.R)
		}
	}
	if _, err := model.Build(walk, model.Options{}); err == nil || !strings.Contains(err.Error(), "static trial") {
		t.Errorf("without a static trial: %v", err)
	}
}

func TestLiftingTheFootsOuterBorderReadsAsEversion(t *testing.T) {
	static := trialtest.Open(t, recordings.Path(t, "c3dio/clusters/Standing_Hybrid_1.c3d"))
	lifted := moved(static, func(label string, _ int, p r3.Vec) r3.Vec {
		if strings.HasSuffix(label, "_MT_5") {
			p.Z += 20
		}
		return p
	})
	opt := model.Options{Static: static}
	before, after := build(t, static, opt).Rig.DirectAngles(), build(t, lifted, opt).Rig.DirectAngles()
	for _, side := range trial.Sides {
		rise := after.Of(side, model.AnkleAdduction)[0] - before.Of(side, model.AnkleAdduction)[0]
		if positive, _ := model.AnkleAdduction.Directions(); !(rise > 5*geom.Degree) || positive != "Ev" {
			t.Errorf("%s: the angle rises %.1f° towards %s", side, rise/geom.Degree, positive)
		}
	}
}

func TestFreeClusters(t *testing.T) {
	sim := simulate(t, study.WalkOptions{Frames: 50})
	thigh := model.Cluster{Name: "thigh", Markers: []string{"lf01", "LF02", "LF03", "LF04"}}
	truth := sim.Truth.Poses["l_thigh"]
	for f, got := range build(t, sim.Trial, model.Options{Clusters: []model.Cluster{thigh}}).Rig.Segments[0].Direct {
		if miss := got.Mul(truth[0]).Inverse().Mul(truth[f]); geom.Norm(miss.R.Helical()) > 1e-10 || geom.Norm(miss.T) > 1e-7 {
			t.Fatalf("frame %d is off by %+v", f, miss)
		}
	}
	line := sim.Trial.Clone()
	mid := slices.Clone(line.Marker("LF01").Pos)
	for f := range mid {
		mid[f] = geom.Mid(mid[f], line.Marker("LF02").Pos[f])
	}
	line.Markers = append(line.Markers, trial.Marker{Label: "MID", Pos: mid})
	for markers, want := range map[string]string{"LF01 LF02": "three", "LF01 LF02 LF01": "twice", "LF01 LF02 X": "no marker X", "LF01 LF02 MID": "one line"} {
		_, err := model.Build(line, model.Options{Clusters: []model.Cluster{{Name: "a", Markers: strings.Fields(markers)}}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", markers, err)
		}
	}
}

// The text is as version 1 of the program saves it, and must open for ever.
func TestVersion1SetOpens(t *testing.T) {
	set, err := model.ParseMarkerSet(`version = 1
name = "Ours"
title = "Ours"
frames = "plug-in-gait"

[roles]
l_knee = "Outer knee"
ankle = "{S}ANK"

[tracking]
l_thigh = ["LF03", "LF01"]

[aliases]
"Outer knee" = ["LKNE"]
`)
	if err != nil {
		t.Fatal(err)
	}
	walk := simulate(t, study.WalkOptions{Frames: 10}).Trial
	if set.Marker(walk, model.RoleKnee, trial.Left) != walk.Marker("LKNE") || set.Marker(walk, model.RoleAnkle, trial.Right) != walk.Marker("RANK") ||
		!slices.Equal(set.Tracking(walk, model.Thigh, trial.Left), []*trial.Marker{walk.Marker("LF03"), walk.Marker("LF01")}) {
		t.Error("a role, an alias or a tracking list was lost")
	}
}
