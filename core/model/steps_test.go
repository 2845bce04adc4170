package model_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

func wantSize(t *testing.T, m *model.Model, name string, want float64) {
	t.Helper()
	if got := value(m, name).Number; !(math.Abs(got-want) < 1e-6) {
		t.Errorf("%s is %g, want %g", name, got, want)
	}
}

// Davis (1991) gives 0.1288 L − 48.56; docs/evidence/validation.md the widths' shares.
func TestSizesFollowFromLegLength(t *testing.T) {
	walk := without(simulate(t, study.WalkOptions{Frames: 20}).Trial, "[LR](KNM|MED)")
	walk.Values = trial.Values{}
	m := build(t, walk, model.Options{Entered: map[string]float64{"LLegLength": 900, "RLegLength": 900}})
	wantSize(t, m, "LAsisTrocanterDistance", 67.36)
	wantSize(t, m, "LKneeWidth", 112.5)
	wantSize(t, m, "RAnkleWidth", 68.4)
}

func TestWidthsLieBetweenTheMarkersLessOneDiameter(t *testing.T) {
	static := without(simulate(t, study.WalkOptions{Frames: 20}).Static, "[LR](KNM|MED)")
	static.Values = trial.Values{}
	for lateral, medial := range map[string]struct {
		label string
		apart float64
	}{"LKNE": {"LKNM", 114}, "LANK": {"LMED", 84}} {
		marker := trial.Marker{Label: medial.label}
		for _, p := range static.Marker(lateral).Pos {
			marker.Pos = append(marker.Pos, r3.Sub(p, r3.Vec{Y: medial.apart}))
		}
		static.Markers = append(static.Markers, marker)
	}
	m := build(t, static, model.Options{Entered: map[string]float64{"MarkerDiameter": 14}})
	wantSize(t, m, "LKneeWidth", 100)
	wantSize(t, m, "LAnkleWidth", 70)
}

// A tape measures the straight leg, so frames with the ASIS nearer the knee must not count.
func TestLegLengthIsTakenWithTheHipExtended(t *testing.T) {
	static := simulate(t, study.WalkOptions{Frames: 20}).Static
	static.Values = trial.Values{}
	at := func(label string) r3.Vec { return static.Marker(label).Pos[0] }
	crouching := moved(static, func(label string, f int, p r3.Vec) r3.Vec {
		if f%2 == 1 && (label[1:] == "ASI" || label[1:] == "PSI") {
			p.Z -= 20
		}
		return p
	})
	wantSize(t, build(t, crouching, model.Options{}), "LLegLength", geom.Distance(at("LASI"), at("LKNE"))+geom.Distance(at("LKNE"), at("LANK")))
}

// With foot-flat the foot's long axis rises to the heel by the sole's own rise.
func TestASoleThatIsThickerAtTheHeelTiltsTheFlatFoot(t *testing.T) {
	static := simulate(t, study.WalkOptions{Frames: 20}).Static
	m := build(t, static, model.Options{Static: static, Entered: map[string]float64{"LFootFlat": 1, "LSoleDelta": 20}})
	back := r3.Sub(static.Marker("LHEE").Pos[0], static.Marker("LTOE").Pos[0])
	back.Z = 20
	foot := m.Rig.Segments[m.Rig.Find(model.Foot, trial.Left)].Direct[0]
	if off := geom.Between(foot.R.Z, back) / geom.Degree; !(off < 0.01) {
		t.Errorf("the foot's axis is %.2f° from the sole", off)
	}
}

// Standing, every Y points to the subject's left. The knee's angles take the
// untorsioned tibia, so torsion is no knee rotation.
func TestLandmarkFramesOfAStandingSubject(t *testing.T) {
	static := trialtest.Open(t, recordings.Path(t, "c3dio/clusters/Standing_Hybrid_1.c3d"))
	m := build(t, static, model.Options{Static: static, Entered: map[string]float64{"LFootFlat": 0, "RFootFlat": 0}})
	for _, s := range m.Rig.Segments {
		if off := geom.Between(s.Direct[0].R.Y, m.Rig.Segments[0].Direct[0].R.Y) / geom.Degree; !(off < 45) {
			t.Errorf("%s: Y is %.0f° from the pelvis's", s.Name, off)
		}
	}
	for _, side := range trial.Sides {
		rotation := m.Rig.DirectAngles().Of(side, model.KneeRotation)[0] / geom.Degree
		torsion := m.Rig.Legs[side.Index()].Twist / geom.Degree
		if !(math.Abs(rotation) < 1 && math.Abs(torsion) > 2) {
			t.Errorf("%s: knee rotation %.1f° with %.1f° of torsion", side, rotation, torsion)
		}
	}
}

func TestVirtualMarkersGiveTheTruthUnderTibialTorsion(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 30, TibialTorsion: -20 * geom.Degree})
	for _, missing := range []string{"none", "[LR]TIL", "[LR]ANK"} {
		got := build(t, without(sim.Trial, missing), model.Options{Source: model.VirtualMarkers}).Rig.DirectAngles()
		if d := worst(t, got, sim.Truth.Angles, 0, model.JointAngles); d > 1e-6 {
			t.Errorf("without %s: %g° from the truth", missing, d)
		}
	}
}

func TestProgressionTakesALaboratoryAxisWithin15Degrees(t *testing.T) {
	for heading, want := range map[float64]float64{12: 0, 18: 18} {
		walk := simulate(t, study.WalkOptions{Frames: 300, Heading: heading * geom.Degree}).Trial
		forward := build(t, walk, model.Options{}).Rig.Progression.X
		if got := math.Atan2(forward.Y, forward.X) / geom.Degree; !(math.Abs(got-want) < 1) {
			t.Errorf("a walk at %g° is measured from %.1f°", heading, got)
		}
	}
}

func TestWalkingBackwardsIsMeasuredFromTheWayTheSubjectFaces(t *testing.T) {
	walk := simulate(t, study.WalkOptions{Frames: 300}).Trial
	backwards := moved(walk, func(label string, f int, _ r3.Vec) r3.Vec { return walk.Marker(label).Pos[walk.Frames-1-f] })
	m := build(t, backwards, model.Options{})
	if forward := m.Rig.Progression.X; !(forward.X > 0.99) {
		t.Errorf("forward is %v", forward)
	}
	wantNote(t, m, "backwards")
}
