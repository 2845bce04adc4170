package model_test

import (
	"cmp"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/relabel"
	"solidgait/internal/series"
	"solidgait/internal/trialtest"
)

type laboratory struct {
	Name, Trial, Static string
	Roles               struct {
		ASIS, PSIS, Knee, Ankle, Heel string
		KneeMedial                    string   `json:"knee_medial"`
		AnkleMedial                   string   `json:"ankle_medial"`
		Thigh                         []string `json:"thigh_cluster"`
		Shank                         []string `json:"shank_cluster"`
	} `json:"roles_right"`
}

func laboratories(tb testing.TB) []laboratory {
	tb.Helper()
	text, err := os.ReadFile(recordings.Path(tb, "laboratories/index.json"))
	if err != nil {
		tb.Fatal(err)
	}
	var index struct{ Laboratories []laboratory }
	if err := json.Unmarshal(text, &index); err != nil {
		tb.Fatal(err)
	}
	return index.Laboratories
}

func (l laboratory) open(tb testing.TB) (walk *trial.Trial, opt model.Options) {
	tb.Helper()
	if l.Static != "" {
		opt.Static = relabel.Distinct(trialtest.Open(tb, recordings.Path(tb, "laboratories/"+l.Static)))
	}
	return relabel.Distinct(trialtest.Open(tb, recordings.Path(tb, "laboratories/"+l.Trial))), opt
}

// checkRoles compares the right leg with the index.
func (l laboratory) checkRoles(t *testing.T, markers []model.Placement) {
	t.Helper()
	find := func(label string) model.Placement {
		return markers[slices.IndexFunc(markers, func(p model.Placement) bool { return cmp.Or(p.Label, p.StaticLabel) == label })]
	}
	r := l.Roles
	for role, label := range map[model.Role]string{
		model.RoleASIS: r.ASIS, model.RolePSIS: r.PSIS, model.RoleKnee: r.Knee, model.RoleKneeMedial: r.KneeMedial,
		model.RoleAnkle: r.Ankle, model.RoleAnkleMedial: r.AnkleMedial, model.RoleHeel: r.Heel,
	} {
		if label != "" && (find(label).Role != role || find(label).Side != trial.Right) {
			t.Errorf("%s is the right %s: %+v", label, role, find(label))
		}
	}
	for part, cluster := range map[model.Part][]string{model.Thigh: r.Thigh, model.Shank: r.Shank} {
		for _, label := range cluster {
			if p := find(label); p.Part != part || p.Side != trial.Right {
				t.Errorf("%s is on the right %s: %+v", label, part, p)
			}
		}
	}
}

// The limits, in degrees, hold the middle 96% of walking and running (Perry,
// Gait Analysis, 1992; Novacheck 1998), widened for offsets between protocols.
func checkGait(t *testing.T, m *model.Model) {
	t.Helper()
	angles := m.Rig.DirectAngles()
	warned := note.Warnings(m.RankedNotes)
	for a, want := range map[model.Angle]struct{ low, high, leastRange float64 }{
		model.HipFlexion: {-35, 65, 28}, model.HipAdduction: {-20, 20, 4}, model.HipRotation: {-30, 30, 4},
		model.KneeFlexion: {-15, 120, 45}, model.KneeAdduction: {-20, 20, 2}, model.KneeRotation: {-25, 25, 2},
		model.AnkleDorsiflexion: {-35, 35, 12}, model.AnkleAdduction: {-25, 20, 0}, model.FootRotation: {-35, 35, 3},
	} {
		for _, side := range trial.Sides {
			curve := slices.DeleteFunc(slices.Clone(angles.Of(side, a)), math.IsNaN)
			slices.Sort(curve)
			low, high := series.Quantile(curve, 0.02)/geom.Degree, series.Quantile(curve, 0.98)/geom.Degree
			if seconds := float64(len(curve)) / m.Rig.Rate; seconds < 0.9 {
				t.Errorf("%s has only %.1f s", a.Column(side), seconds)
			}
			// Misplaced markers offset a curve, and must be warned of: those of the pelvis, or those of the knee's axis.
			cause := map[model.Angle]string{model.HipFlexion: "pelvis leans", model.HipRotation: "axis", model.KneeAdduction: "axis", model.KneeRotation: "axis"}[a]
			offset := cause != "" && slices.ContainsFunc(warned, func(n note.Note) bool {
				return n.Touches(a.Column(side), false) && strings.Contains(n.Text, cause)
			})
			if !(high-low >= want.leastRange) || !offset && !(low > want.low && high < want.high) {
				t.Errorf("%s runs from %.0f° to %.0f°", a.Column(side), low, high)
			}
		}
	}
}

func TestEveryLaboratoryGivesGaitWithOnlyItsStaticTrial(t *testing.T) {
	for _, lab := range laboratories(t) {
		t.Run(lab.Name, func(t *testing.T) {
			walk, opt := lab.open(t)
			found, err := model.Assign(walk, opt)
			if err != nil {
				t.Fatal(err)
			}
			lab.checkRoles(t, found.Markers)
			m := build(t, walk, opt)
			checkGait(t, m)
			for _, n := range note.Warnings(m.RankedNotes) {
				t.Log(n.Text)
			}
			if opt.Static != nil && m.Set.Likeness(walk, opt.Static).Differs() {
				t.Errorf("the static trial seems another's: %s", m.Set.Likeness(walk, opt.Static))
			}
			opt.Set = reread(t, found.Set)
			given := build(t, walk, opt)
			if d := worst(t, given.Rig.DirectAngles(), m.Rig.DirectAngles(), 0, model.AllAngles); d > 0 || len(note.Warnings(given.RankedNotes)) > len(note.Warnings(m.RankedNotes)) {
				t.Errorf("the saved set changes the angles by %g°: %q", d, given.Notes)
			}
		})
	}
}

func BenchmarkRecognise(b *testing.B) {
	for _, lab := range laboratories(b) {
		walk, opt := lab.open(b)
		b.Run(lab.Name, func(b *testing.B) {
			for b.Loop() {
				model.Recognise(walk, opt.Static)
			}
		})
	}
}
