package model_test

import (
	"math"
	"math/rand/v2"
	"reflect"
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

// sydney is a real walk with tibial torsion and every offset stored, and its
// static trial with a knee alignment device and medial ankle markers.
func sydney(t *testing.T) (walk, static *trial.Trial, vicon *model.Angles) {
	walk = trialtest.Open(t, recordings.Path(t, "c3d-parser/Sydney/dynamic/S4-AMGait03.c3d"))
	static = trialtest.Open(t, recordings.Path(t, "c3d-parser/Sydney/static/S4 AM Cal 01.c3d"))
	return without(walk, virtualLabels), without(static, virtualLabels+"|[LR]KNE"), model.StoredAngles(walk)
}

func TestStoredValuesGiveViconsAnglesUnaided(t *testing.T) {
	for _, c := range recordings.ViconCases(t) {
		walk := trialtest.Open(t, c.Trial)
		vicon, walk := model.StoredAngles(walk), without(walk, "")
		options := map[string]model.Options{}
		if c.Stored || c.Name == "RCH.08.c3d" { // which stores no torsion
			options["stored values"] = model.Options{Source: model.SkinMarkers}
		}
		if c.Static != "" { // the diameter and foot-flat are not given
			options["static trial"] = model.Options{Static: trialtest.Open(t, c.Static)}
		}
		for how, opt := range options {
			if d := worst(t, build(t, walk, opt).Rig.DirectAngles(), vicon, 0, model.AllAngles); d > 0.01 {
				t.Errorf("%s, %s: %.4f° from Vicon", c.Name, how, d)
			}
		}
	}
}

func TestBothSourcesPutTheOriginsAtTheSameLandmarks(t *testing.T) {
	walk := trialtest.Open(t, recordings.Path(t, "btk/others/FunctionalWalk.c3d"))
	virtual, skin := build(t, walk, model.Options{}).Rig, build(t, walk, model.Options{Source: model.SkinMarkers}).Rig
	for i, seg := range virtual.Segments {
		limit := 0.01
		if seg.Part == model.Foot {
			limit = 15 // Vicon's foot has a fixed length, and the toe marker does not keep to it
		}
		if d := geom.Distance(seg.Direct[200].T, skin.Segments[i].Direct[200].T); !(d < limit) {
			t.Errorf("the %s origins are %.2f mm apart", seg.Name, d)
		}
	}
}

func TestValuesAreRecoveredFromVirtualMarkers(t *testing.T) {
	walk := trialtest.Open(t, recordings.Path(t, "c3d-parser/Sydney/dynamic/S4-AMGait03.c3d"))
	walk.Values = trial.Values{}
	m := build(t, walk, model.Options{Source: model.SkinMarkers})
	if d := worst(t, m.Rig.DirectAngles(), model.StoredAngles(walk), 0, model.AllAngles); d > 0.01 {
		t.Errorf("%.4f° from Vicon; %q", d, m.Notes)
	}
	wantNote(t, m, "virtual markers", "LTibialTorsion")
}

func TestDeviceOffsetsMatchThoseViconStored(t *testing.T) {
	walk, static, _ := sydney(t)
	want, _ := model.Subject(static, model.Options{})
	m := build(t, walk, model.Options{Static: static})
	for i, v := range m.Subject {
		if v.Measure >= model.ThighRotation && (v.Origin != model.Calibrated || !(math.Abs(v.Shown()-want[i].Shown()) < 0.01)) {
			t.Errorf("got %v (%v), Vicon has %v", v, v.Origin, want[i])
		}
	}
	wantNote(t, m, "other offsets", "LTibialTorsion")
}

func TestDeviceWithoutMedialAnkleUsesEnteredTorsion(t *testing.T) {
	walk, static, _ := sydney(t)
	stored, _ := model.Subject(static, model.Options{})
	vicon := &model.Model{Subject: stored}
	static = without(static, "[LR]MED")

	// The torsion that Vicon measured with the medial marker must lead to its shank rotation.
	m := build(t, walk, model.Options{Static: static, Entered: map[string]float64{"LTibialTorsion": value(vicon, "LTibialTorsion").Shown()}})
	if got, want := value(m, "LShankRotation"), value(vicon, "LShankRotation"); math.Abs(got.Shown()-want.Shown()) > 1 {
		t.Errorf("got %v, Vicon has %v", got, want)
	}
	for _, entered := range []float64{0, -20} {
		m := build(t, walk, model.Options{Static: static, Entered: map[string]float64{"LTibialTorsion": entered, "RTibialTorsion": entered}})
		// Standing, the device's axis is the knee's, so the untorsioned tibia must face as the thigh does.
		entries := map[string]float64{}
		for _, v := range m.Subject {
			if v.Origin != model.Unknown {
				entries[v.Name()] = v.Shown()
			}
		}
		standing := build(t, static, model.Options{Entered: entries}).Rig.DirectAngles()
		for _, side := range trial.Sides {
			if got := standing.Of(side, model.KneeRotation)[0] / geom.Degree; math.Abs(got) > 1.5 {
				t.Errorf("torsion %g°: the %s knee stands at %.1f° of rotation", entered, side, got)
			}
		}
	}
}

func TestMedialMarkersCalibrateMisplacedWands(t *testing.T) {
	sim := simulate(t, study.WalkOptions{Frames: 150, TibialTorsion: -20 * geom.Degree})
	standing := build(t, sim.Static, model.Options{}).Rig
	static := sim.Static.Clone()
	for _, seg := range standing.Segments {
		if names, ok := map[model.Part][2]string{model.Thigh: {"KNE", "KNM"}, model.Shank: {"ANK", "MED"}}[seg.Part]; ok {
			medial := slices.Clone(static.Marker(seg.Side.Letter() + names[0]).Pos)
			for f, lateral := range medial {
				medial[f] = r3.Sub(r3.Scale(2, seg.Direct[f].T), lateral)
			}
			static.Markers = append(static.Markers, trial.Marker{Label: seg.Side.Letter() + names[1], Pos: medial})
		}
	}
	// Each wand goes 30 mm forward on its bone, in both trials.
	wands := map[string]string{"LTHI": "l_thigh", "RTHI": "r_thigh", "LTIB": "l_shank", "RTIB": "r_shank"}
	walk := moved(sim.Trial, func(label string, f int, p r3.Vec) r3.Vec {
		if poses := sim.Truth.Poses[wands[label]]; poses != nil {
			return geom.Along(p, 30, poses[f].R.X)
		}
		return p
	})
	static = moved(static, func(label string, f int, p r3.Vec) r3.Vec {
		if i := slices.IndexFunc(standing.Segments, func(s *model.Segment) bool { return s.Name == wands[label] }); i >= 0 {
			return geom.Along(p, 30, standing.Segments[i].Direct[f].R.X)
		}
		return p
	})
	if d := worst(t, build(t, walk, model.Options{}).Rig.DirectAngles(), sim.Truth.Angles, 0, model.JointAngles); d < 5 {
		t.Fatalf("the misplaced wands cost only %g°", d)
	}
	if d := worst(t, build(t, walk, model.Options{Static: static}).Rig.DirectAngles(), sim.Truth.Angles, 0, model.JointAngles); d > 1e-6 {
		t.Errorf("%g° from the truth", d)
	}
}

func TestTurningTheLaboratoryChangesNoJointAngle(t *testing.T) {
	walk, static, vicon := sydney(t)
	calibrated := build(t, walk, model.Options{Static: static}).Rig.DirectAngles()
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 16 {
		angle := 2 * math.Pi * random.Float64()
		end := model.JointAngles
		if i < 4 {
			angle, end = float64(i)*math.Pi/2, model.AllAngles
		}
		lab := geom.Pose{R: geom.Rz(angle), T: r3.Vec{X: 5000 * random.NormFloat64(), Y: 5000 * random.NormFloat64()}}
		turn := func(_ string, _ int, p r3.Vec) r3.Vec { return lab.Apply(p) }
		got := build(t, moved(walk, turn), model.Options{}).Rig.DirectAngles()
		if d := worst(t, got, vicon, 0, end); d > 0.01 {
			t.Errorf("turned %.2f rad: %g° from Vicon", angle, d)
		}
		if d := worst(t, got, vicon, model.JointAngles, model.AllAngles); d > 18 {
			t.Errorf("turned %.2f rad: pelvis and foot progression are %g° from Vicon", angle, d)
		}
		got = build(t, moved(walk, turn), model.Options{Static: moved(static, turn)}).Rig.DirectAngles()
		if d := worst(t, got, calibrated, 0, end); d > 1e-8 {
			t.Errorf("turned %.2f rad with its static trial: changed by %g°", angle, d)
		}
	}
}

func mirrored(tr *trial.Trial) *trial.Trial {
	other := func(name string) string {
		if swapped, ok := map[byte]string{'L': "R", 'R': "L"}[name[0]]; ok {
			return swapped + name[1:]
		}
		return name
	}
	tr = relabelled(moved(tr, func(_ string, _ int, p r3.Vec) r3.Vec { return r3.Vec{X: p.X, Y: -p.Y, Z: p.Z} }), other)
	tr.Values.Entries = slices.Clone(tr.Values.Entries)
	for i := range tr.Values.Entries {
		tr.Values.Entries[i].Name = other(tr.Values.Entries[i].Name)
	}
	return tr
}

func TestMirroringTheSubjectSwapsTheSides(t *testing.T) {
	walk, static, _ := sydney(t)
	clusterWalk := trialtest.Open(t, recordings.Path(t, "c3dio/clusters/Walking_Hybrid_1_1.c3d"))
	clusterStatic := trialtest.Open(t, recordings.Path(t, "c3dio/clusters/Standing_Hybrid_1.c3d"))
	for _, hip := range model.HipModels() {
		for _, pair := range [][2]*trial.Trial{{walk, static}, {clusterWalk, clusterStatic}} {
			want := build(t, pair[0], model.Options{Static: pair[1], Hip: hip}).Rig.DirectAngles()
			got := build(t, mirrored(pair[0]), model.Options{Static: mirrored(pair[1]), Hip: hip}).Rig.DirectAngles()
			if d := worst(t, &model.Angles{got[1], got[0]}, want, 0, model.AllAngles); d > 1e-8 {
				t.Errorf("%s, %s: changed by %g°", pair[0].Name, hip, d)
			}
		}
	}
}

// github.com/pyCGM2/pyCGM2/issues/2
func TestReport31GapBlanksOnlyTheAnglesThatNeedTheMarker(t *testing.T) {
	walk, _, vicon := sydney(t)
	// The first joint that each marker reaches, down its own leg.
	for label, first := range map[string]model.Angle{
		"LTHI": model.HipFlexion, "LKNE": model.HipFlexion, "LTIB": model.KneeFlexion, "LANK": model.KneeFlexion,
		"LTOE": model.AnkleDorsiflexion, "LHEE": model.JointAngles,
	} {
		hidden := func(f int) bool { return f < 5 || f == 100 || f >= walk.Frames-5 }
		got := build(t, moved(walk, func(l string, f int, p r3.Vec) r3.Vec {
			if l == label && hidden(f) {
				return geom.Gap()
			}
			return p
		}), model.Options{}).Rig.DirectAngles()
		for _, side := range trial.Sides {
			for a := range model.FootProgression {
				for f, v := range got.Of(side, a) {
					blank := side == trial.Left && hidden(f) && a >= first && a < model.JointAngles
					if math.IsNaN(v) != blank || math.Abs(v-vicon.Of(side, a)[f]) > 0.01*geom.Degree {
						t.Fatalf("without %s, %s in frame %d is %g", label, a.Column(side), f, v)
					}
				}
			}
		}
	}
}

func TestOneLegAndSacrum(t *testing.T) {
	walk, _, vicon := sydney(t)
	walk = walk.Clone()
	sacrum := slices.Clone(walk.Marker("LPSI").Pos)
	for f, p := range walk.Marker("RPSI").Pos {
		sacrum[f] = geom.Mid(sacrum[f], p)
	}
	walk.Markers = append(walk.Markers, trial.Marker{Label: "sacr", Pos: sacrum})
	m := build(t, without(walk, "[LR]PSI|L(THI|KNE|TIB|ANK|HEE|TOE)"), model.Options{})
	got := m.Rig.DirectAngles()
	if d := worst(t, &model.Angles{got[1], got[1]}, &model.Angles{vicon[1], vicon[1]}, 0, model.AllAngles); d > 0.01 {
		t.Errorf("the right leg is %g° from Vicon", d)
	}
	if !math.IsNaN(got.Of(trial.Left, model.KneeFlexion)[0]) || len(m.Rig.Segments) != 4 {
		t.Error("the missing leg has angles")
	}
	wantNote(t, m, "No left hip", "LTHI and LKNE")
}

func TestHipRegressions(t *testing.T) {
	sim := simulate(t, study.WalkOptions{Frames: 10})
	rear := geom.Mid(sim.Static.Marker("LPSI").Pos[0], sim.Static.Marker("RPSI").Pos[0])
	depth := geom.Distance(rear, geom.Mid(sim.Static.Marker("LASI").Pos[0], sim.Static.Marker("RASI").Pos[0]))
	entered := map[string]float64{"LLegLength": 900, "RLegLength": 900, "InterAsisDistance": 250, "MarkerDiameter": 14}
	// The published equations for these measures, moved back by 7 + 2 mm.
	for hip, want := range map[model.HipModel]r3.Vec{
		model.Hara:       {X: -54.7, Y: -85.4, Z: -79.2},
		model.Harrington: {X: -0.24*depth - 18.9, Y: -89.8, Z: -85.9},
	} {
		got := build(t, sim.Trial, model.Options{Static: sim.Static, Hip: hip, Entered: entered}).Rig.Legs[trial.Right.Index()].Hip
		if geom.Distance(got, want) > 1e-6 {
			t.Errorf("%s: got %v, want %v", hip, got, want)
		}
	}
}

// github.com/OpenMA/openma/issues/8
func TestReport39ProgressionInAnyDirectionAndOnATreadmill(t *testing.T) {
	straight := simulate(t, study.WalkOptions{}).Truth.Angles
	for _, heading := range []float64{0, 40, 90, 180, 225, 270} {
		for _, treadmill := range []bool{false, true} {
			sim := simulate(t, study.WalkOptions{Heading: heading * geom.Degree, Treadmill: treadmill})
			if d := worst(t, build(t, sim.Trial, model.Options{}).Rig.DirectAngles(), straight, 0, model.AllAngles); d > 1 {
				t.Errorf("heading %g°, treadmill %v: %.2f° from the same walk along +X", heading, treadmill, d)
			}
		}
	}
}

// github.com/csu-hmc/GaitAnalysisToolKit/issues/34
func TestReport41AFullTurnGivesContinuousCurves(t *testing.T) {
	sim := simulate(t, study.WalkOptions{Frames: 800, Turning: 1})
	got := build(t, sim.Trial, model.Options{}).Rig.DirectAngles()
	if d := worst(t, got, sim.Truth.Angles, 0, model.JointAngles); d > 1e-6 {
		t.Errorf("turning: %g° from the truth", d)
	}
	rotation := got.Of(trial.Right, model.PelvisRotation)
	if turn := rotation[799] - rotation[0]; math.Abs(turn-8) > 0.5 {
		t.Errorf("the pelvis turns %.2f rad in 8 s at 1 rad/s", turn)
	}
}

// github.com/pyCGM2/pyCGM2/issues/3
func TestReport33StaticTrialTakesThePelvisHeadingAndNamesItsConvention(t *testing.T) {
	static := moved(simulate(t, study.WalkOptions{Frames: 10}).Static, func(_ string, _ int, p r3.Vec) r3.Vec { return geom.Rz(2.3).Apply(p) })
	m := build(t, static, model.Options{})
	if got := m.Rig.DirectAngles().Of(trial.Left, model.PelvisRotation)[0] / geom.Degree; math.Abs(got) > 1 {
		t.Errorf("the standing pelvis is rotated %.1f°", got)
	}
	wantNote(t, m, "static trial", "torsioned tibia")
}

// github.com/pyCGM2/pyCGM2/issues/1
func TestReport32TorsionTurnsTheKneeAndLeavesTheFootOnTheUntorsionedTibia(t *testing.T) {
	sim := simulate(t, study.WalkOptions{Frames: 150, TibialTorsion: -20 * geom.Degree})
	if d := worst(t, build(t, sim.Trial, model.Options{}).Rig.DirectAngles(), sim.Truth.Angles, 0, model.AllAngles); d > 1e-6 {
		t.Errorf("%g° from the truth", d)
	}
	ignored := build(t, sim.Trial, model.Options{Entered: map[string]float64{"LTibialTorsion": 0}}).Rig.DirectAngles()
	shift := ignored.Of(trial.Left, model.KneeRotation)[20] - sim.Truth.Angles.Of(trial.Left, model.KneeRotation)[20]
	if math.Abs(shift/geom.Degree+20) > 1e-6 {
		t.Errorf("without its torsion the knee is turned %g°, want −20°", shift/geom.Degree)
	}
}

// github.com/pyCGM2/pyCGM2/issues/38
func TestReport35CalibratingTwiceGivesTheSameAndChangesNoInput(t *testing.T) {
	sim, untouched := simulate(t, study.WalkOptions{Frames: 100, Noise: 1}), simulate(t, study.WalkOptions{Frames: 100, Noise: 1})
	opt := model.Options{Static: sim.Static, Flexed: sim.Flexed}
	first, second := build(t, sim.Trial, opt), build(t, sim.Trial, opt)
	if !reflect.DeepEqual(first.Rig, second.Rig) || !reflect.DeepEqual(sim.Static, untouched.Static) || !reflect.DeepEqual(sim.Trial, untouched.Trial) {
		t.Error("calibration left a trace")
	}
	if flexion := first.Rig.Legs[0].KneeFlexion; !first.Rig.DoubleCalibrated || math.Abs(flexion[1]/geom.Degree-60) > 1 {
		t.Errorf("the flexed trial's knee is at %.1f°, want 60°", flexion[1]/geom.Degree)
	}
	opt.Flexed = sim.Static
	if _, err := model.Build(sim.Trial, opt); err == nil || !strings.Contains(err.Error(), "bends only") {
		t.Errorf("two standing trials: %v", err)
	}
}

func TestWrongKneeAxisIsQuestioned(t *testing.T) {
	sim := simulate(t, study.WalkOptions{Frames: 200})
	if m := build(t, sim.Trial, model.Options{}); len(m.Notes) > 0 {
		t.Errorf("a clean walk has notes: %q", m.Notes)
	}
	wantNote(t, build(t, sim.Trial, model.Options{Entered: map[string]float64{"RThighRotation": 45}}), "right knee bends about an axis")
}
