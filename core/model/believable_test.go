package model_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

// withPoint returns the trial with one more point, at the end.
func withPoint(tr *trial.Trial, label string, at func(f int) r3.Vec) *trial.Trial {
	tr = tr.Clone()
	m := trial.Marker{Label: label}
	for f := range tr.Frames {
		m.Pos = append(m.Pos, at(f))
	}
	tr.Markers = append(tr.Markers, m)
	return tr
}

func TestAMarkerThatCrossesTheFootBlanksItsFrames(t *testing.T) {
	v := newVisit(t, study.WalkOptions{HingeKnee: true}).marked(clusterMarkers)
	first := v.walk.Marker("Meta1_L").Pos
	v.walk = moved(v.walk, func(label string, f int, p r3.Vec) r3.Vec {
		if label == "Meta5_L" && f >= 50 && f < 54 {
			return geom.Along(first[f], 0.5, r3.Sub(first[f], p))
		}
		return p
	})
	m := v.build(t)
	for f, a := range m.Rig.DirectAngles().Of(trial.Left, model.AnkleAdduction) {
		if math.IsNaN(a) != (f >= 50 && f < 54) {
			t.Errorf("index %d has %.0f°", f, a/geom.Degree)
		}
	}
	wantNote(t, m, "turns the left foot over")
}

func TestAFootSeenOnlyAlongALineTakesItsRollFromTheShank(t *testing.T) {
	v := newVisit(t, study.WalkOptions{HingeKnee: true}).marked(clusterMarkers)
	for _, tr := range []**trial.Trial{&v.walk, &v.static} {
		heel, first, fifth := (*tr).Marker("Calc_L").Pos, (*tr).Marker("Meta1_L").Pos, (*tr).Marker("Meta5_L").Pos
		*tr = withPoint(*tr, "Foot_L", func(f int) r3.Vec { return geom.Along(geom.Mid(heel[f], first[f]), 0.1, r3.Sub(fifth[f], first[f])) })
	}
	v.walk = moved(v.walk, func(label string, f int, p r3.Vec) r3.Vec {
		switch {
		case f < 50 || f >= 60:
		case label == "Meta5_L":
			return geom.Gap()
		case label == "Foot_L":
			p.Z += 4
		}
		return p
	})
	if miss := v.miss(v.build(t), trial.Left, model.AnkleAdduction); !(miss < 10) {
		t.Errorf("ankle adduction is %.0f° from the truth", miss)
	}
}

func TestACopyOfAMarkerIsNoSecondMarker(t *testing.T) {
	v := newVisit(t, study.WalkOptions{HingeKnee: true}).marked(strings.Replace(clusterMarkers, "HEE=Calc_{S},MT1=Meta1_{S},MT5=Meta5_{S}", "MT5={S}MET", 1))
	want := v.build(t).Rig.DirectAngles()
	for _, tr := range []**trial.Trial{&v.walk, &v.static} {
		head := (*tr).Marker("LMET").Pos
		*tr = withPoint(*tr, "LMET1", func(f int) r3.Vec { return r3.Add(head[f], r3.Vec{Z: 2 * math.Sin(float64(f))}) })
	}
	if d := worst(t, v.build(t).Rig.DirectAngles(), want, 0, model.AllAngles); d > 1e-9 {
		t.Errorf("the copy changes the angles by %g°", d)
	}
}

// BTS's software stores joint centres and smoothed copies beside the markers.
func TestComputedPointsFillNoRole(t *testing.T) {
	found, err := model.Assign(trialtest.Open(t, recordings.Path(t, "btk/c3d.org/sample28/type1.C3D")), model.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range found.Markers {
		if slices.Contains([]string{"KNE", "ANK", "HIP", "MET1", "ASI1"}, p.Label[1:]) && p.Part != model.Free {
			t.Errorf("%+v", p)
		}
	}
}

// Cortex cuts labels to four letters, and only the descriptions tell the repeats apart.
func TestRepeatedLabelsGiveBelievableAnglesAsTheyAreRead(t *testing.T) {
	for _, name := range []string{"btk/others/Gait.c3d", "btk/c3d.org/sample21/sample21.c3d"} {
		m := build(t, trialtest.Open(t, recordings.Path(t, name)), model.Options{})
		for _, a := range []model.Angle{model.HipRotation, model.KneeAdduction, model.KneeRotation, model.AnkleAdduction} {
			if i := slices.IndexFunc(m.Rig.DirectAngles().Of(trial.Right, a), func(v float64) bool { return math.Abs(v) > 35*geom.Degree }); i >= 0 {
				t.Errorf("%s: %s is over 35° at index %d: %q", name, a, i, m.Notes)
			}
		}
	}
}

func TestAPlateThatSlidRoundTheThighIsNamed(t *testing.T) {
	v := newVisit(t, study.WalkOptions{HingeKnee: true}).marked(clusterMarkers)
	rig := build(t, v.static, model.Options{}).Rig
	thigh := rig.Segments[rig.Find(model.Thigh, trial.Left)].Direct
	for turned, slid := range map[string]bool{"femur_aL femur_bL femur_cL": true, "Condyle_med_L": false} {
		static := moved(v.static, func(label string, f int, p r3.Vec) r3.Vec {
			if slices.Contains(strings.Fields(turned), label) {
				return thigh[f].Apply(geom.Rz(35 * geom.Degree).Apply(thigh[f].Local(p)))
			}
			return p
		})
		warnings := strings.Join(note.Sentences(note.Warnings(build(t, v.walk, model.Options{Static: static}).RankedNotes)), " ")
		if !strings.Contains(warnings, "bends about an axis") || strings.Contains(warnings, "slid round") != slid {
			t.Errorf("%s: %s", turned, warnings)
		}
	}
}

func TestAPrefixMayEndInAnySeparator(t *testing.T) {
	v := newVisit(t, study.WalkOptions{}).marked(wandMarkers)
	want := build(t, v.walk, model.Options{})
	for _, prefix := range []string{"Testfamily.", "Testfamily-", "Testfamily ", "Test family - ", "Testfamily_"} {
		m := build(t, relabelled(v.walk, func(label string) string { return prefix + label }), model.Options{})
		if d := worst(t, m.Rig.DirectAngles(), want.Rig.DirectAngles(), 0, model.AllAngles); d > 0 || m.Set.Name != want.Set.Name {
			t.Errorf("%q gives %s, %g° apart", prefix, m.Set.Name, d)
		}
	}
}

func TestOneNoteServesBothLegs(t *testing.T) {
	v := newVisit(t, study.WalkOptions{HingeKnee: true}).marked(pelvisMarkers + "FRONT={S}.Thigh,KNE={S}.Knee,TT={S}.Shank,ANK={S}.Ankle,HEE={S}.Heel,TOE={S}.Toe")
	m := build(t, v.walk, model.Options{})
	wantNote(t, m, "L.Thigh lies", "The same holds on the right, with R.Thigh")
	wantNote(t, m, "each foot is assumed level", "LFootFlat or RFootFlat")
	for _, n := range m.RankedNotes {
		if strings.Contains(n.Text, "each foot is assumed level") && (!n.Touches("l_ankle_dorsiflexion", false) || !n.Touches("r_ankle_dorsiflexion", false)) {
			t.Errorf("%q touches only %v", n.Text, n.Curves)
		}
	}
}
