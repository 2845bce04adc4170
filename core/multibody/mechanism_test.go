package multibody_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/assets"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
)

func mechanism(tb testing.TB, j multibody.Joint, name string) *multibody.Mechanism {
	tb.Helper()
	m, err := multibody.LoadMechanism(j, name)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// using returns PPS with m at its joint.
func using(m *multibody.Mechanism) multibody.Estimator {
	if m.Joint() == multibody.Knee {
		return multibody.Estimator{Set: multibody.PPS, Knee: m}
	}
	return multibody.Estimator{Set: multibody.PPS, Ankle: m}
}

// Each row of a table is a joint pose. A leg built in that pose must come back
// with the row's angles and displacements, on either side.
func TestReferenceTables(t *testing.T) {
	text, err := os.ReadFile(recordings.Spec(t, "joint-geometry.json"))
	if err != nil {
		t.Fatal(err)
	}
	var tables map[string]json.RawMessage
	if err := json.Unmarshal(text, &tables); err != nil {
		t.Fatal(err)
	}
	for key, m := range map[string]*multibody.Mechanism{
		"knee_feikes_aligned":         mechanism(t, multibody.Knee, "feikes"),
		"knee_feikes_as_stored":       mechanism(t, multibody.Knee, "feikes-unaligned"),
		"knee_gasparutto":             mechanism(t, multibody.Knee, "Gasparutto"),
		"ankle_di_gregorio_spherical": mechanism(t, multibody.Ankle, "di-gregorio"),
	} {
		var table struct{ Reference [][]float64 }
		if err := json.Unmarshal(tables[key], &table); err != nil || len(table.Reference) < 20 {
			t.Fatalf("%s has %d rows: %v", key, len(table.Reference), err)
		}
		for _, side := range trial.Sides {
			for _, row := range table.Reference {
				// The tables have five decimals, and the ends of a range magnify the
				// rounding of the geometry to six.
				if got := tableRow(t, m, side, row[0]); !slices.EqualFunc(got, row[:9], func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }) {
					t.Errorf("%s, %v:\n got %.5f\nwant %.5f", key, side, got, row[:9])
				}
			}
		}
	}
}

func tableRow(t *testing.T, m *multibody.Mechanism, side trial.Side, first float64) []float64 {
	e, j, flexion := using(m), m.Joint(), first*geom.Degree
	if j == multibody.Knee {
		flexion = -flexion
	}
	p, err := e.Allowed(j, side, multibody.JointAngles{Flexion: flexion})
	if err != nil {
		t.Fatal(err)
	}
	w := walk{joints: e, frames: 1, sides: []trial.Side{side}}
	*[]*func(trial.Side, float64) geom.Pose{&w.knee, &w.ankle}[j] = func(trial.Side, float64) geom.Pose { return p }
	rig := w.rig(t)
	result := estimate(t, e, blind(rig))
	angles, d := rig.Angles(result.Poses()), result.Tracks[2+j].Displacement[0]
	at := func(a model.Angle) float64 { return angles.Of(side, a)[0] / geom.Degree }
	if j == multibody.Knee {
		return []float64{-at(model.KneeFlexion), at(model.KneeAdduction), at(model.KneeRotation), p.T.X, p.T.Z, side.Sign() * p.T.Y, d.Lateral, d.Anterior, d.Proximal}
	}
	// The table's inversion turns the sole inwards, and Plug-in Gait's angle outwards.
	return []float64{at(model.AnkleDorsiflexion), at(model.FootRotation), -at(model.AnkleAdduction), p.T.X, p.T.Z, side.Sign() * p.T.Y, d.Lateral, d.Proximal, d.Anterior}
}

// The lengths are Feikes's.
func TestPlacedShapesKeepTheirSizes(t *testing.T) {
	e := multibody.Estimator{Set: multibody.PPS}
	rig := disturb(walk{frames: 110}.rig(t), 8)
	poses, knee := estimate(t, e, rig).Poses(), mechanism(t, multibody.Knee, "feikes")
	for _, side := range trial.Sides {
		thigh, shank := poses[rig.Find(model.Thigh, side)], poses[rig.Find(model.Shank, side)]
		for f := range rig.Frames {
			s := knee.Place(rig, side, thigh[f], shank[f])
			var got []float64
			for i, plane := range s.Planes {
				got = append(got, geom.Distance(plane.Contact, s.Spheres[i].Centre))
			}
			for _, l := range s.Ligaments {
				got = append(got, geom.Distance(l.From, l.To))
			}
			want := []float64{20.8, 19.6, 39.702015, 25.442877, 87.219608}
			lateral := side.Sign() * thigh[f].Local(s.Spheres[1].Centre).Y
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) || lateral < 22 {
				t.Fatalf("%v, frame %d: sizes %v, and the lateral condyle is %g mm out", side, f, got, lateral)
			}
		}
	}
	if s := knee.Place(rig, trial.Left, geom.GapPose(), poses[2][0]); len(s.Spheres) > 0 {
		t.Errorf("a gap has the shapes %v", s)
	}
}

// threeContacts has the form of Duprey's eq. 6. Its numbers are made up.
const threeContacts = `joint = "Ankle"
[[contact]]
name = "médial"
sphere_on = "distal"
centre = [0, -2, -12]
point = [0, 18, -12]
normal = [0, -2, 0]
[[contact]]
name = "lateral"
sphere_on = "distal"
centre = [1, -3, 13]
point = [1, 18, 13]
normal = [0, -1, 0]
[[contact]]
name = "fibular"
sphere_on = "proximal"
centre = [2, -1, 28]
point = [2, -1, 20]
normal = [0.1, 0, 1]
[[ligament]]
name = "TiCaL"
proximal = [0, -1, -25]
distal = [22, -25, -20]
[[ligament]]
name = "CaFiL"
proximal = [2, -4, 28]
distal = [-22, -19, 25]
`

func TestAUsersThreeContactAnkle(t *testing.T) {
	text, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(threeContacts, "\n", "\r\n"))
	path := filepath.Join(t.TempDir(), "mine.toml")
	if err != nil || os.WriteFile(path, []byte(text), 0o600) != nil {
		t.Fatal("cannot write the geometry")
	}
	m := mechanism(t, multibody.Ankle, path)
	e := using(m)
	rig := walk{joints: e, frames: 110}.rig(t)
	result := estimate(t, e, blind(rig))
	wantTruth(t, rig, result)
	if notes := strings.Join(result.Notes, " "); !strings.Contains(notes, "the mine mechanism") || strings.Contains(notes, "substitute") {
		t.Errorf("the notes are %q", notes)
	}
	poses := estimate(t, e, disturb(rig, 8)).Poses()
	for f := range rig.Frames {
		s := m.Place(rig, trial.Left, poses[2][f], poses[3][f])
		for i, want := range []float64{20, 21, 8 / math.Sqrt(1.01)} {
			if got := r3.Dot(r3.Sub(s.Spheres[i].Centre, s.Planes[i].Point), s.Planes[i].Normal); !(math.Abs(got-want) < 1e-6) || s.Spheres[0].Name != "médial" {
				t.Fatalf("frame %d: %s is %g mm over its plane, want %g", f, s.Spheres[i].Name, got, want)
			}
		}
	}
}

func builtinText(tb testing.TB, name string) string {
	text, err := assets.Joints.ReadFile("joints/" + name + ".toml")
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}

// A knee whose ligament has stretched is still a pose of the knee without it.
func TestDroppingALigamentFreesTheJoint(t *testing.T) {
	for _, c := range []struct {
		joint          multibody.Joint
		name           string
		drop           []string
		length, longer string
		left           int
	}{
		{multibody.Knee, "feikes", []string{"acl"}, "39.702015", "41", 2},
		{multibody.Knee, "feikes", []string{"PCL", "MCL", "ACL", "acl"}, "39.702015", "41", 0},
		{multibody.Ankle, "di-gregorio", []string{"CaFiL"}, "28.461894", "29.5", 1},
	} {
		text := strings.NewReplacer(c.length, c.longer, "range =", "# ").Replace(builtinText(t, c.name))
		stretched, err := multibody.ParseMechanism("stretched", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		intact := mechanism(t, c.joint, c.name)
		cut, err := intact.Without(c.drop...)
		if err != nil || len(cut.Ligaments()) != c.left || len(intact.Ligaments()) <= c.left {
			t.Fatalf("without %v: %v", c.drop, err)
		}
		rig := walk{joints: using(stretched), frames: 110, clusters: true}.rig(t)
		wantTruth(t, rig, estimate(t, using(cut), blind(rig)))
		if rms := estimate(t, using(intact), rig).Tracks[2].RMS[30]; !(rms > 0.01) {
			t.Errorf("the intact %v fits the stretched one within %g mm", c.joint, rms)
		}
		if failures := estimate(t, using(cut), disturb(rig, 8)).Tracks[2].Failures; len(failures) > 0 {
			t.Errorf("with skin movement, without %v: %v", c.drop, failures)
		}
	}
	if _, err := mechanism(t, multibody.Knee, "feikes").Without("medial"); err == nil || !strings.Contains(err.Error(), "ACL, PCL and MCL") {
		t.Errorf("dropping a contact gives %v", err)
	}
}

func TestBadGeometryIsRefusedByCause(t *testing.T) {
	good := builtinText(t, "feikes")
	for want, edit := range map[string][]string{
		"line ":                     {`joint = "knee"`, `joint = knee`},
		`"hip"`:                     {`joint = "knee"`, `joint = "hip"`},
		"unknown key ligament.size": {"length = 25", "size = 25"},
		"4 equations":               {good[strings.LastIndex(good, "[[ligament]]"):], ""},
		`"ACL": proximal must be`:   {"12.7, -1.203308", "12.7"},
		`"PCL": distal must be`:     {"-23.7", "nan"},
		`"ACL": the name is used`:   {`"PCL"`, `"ACL"`},
		`"ACL": length is 0.0397`:   {"39.702015", "0.0397"},
		"sphere_on":                 {`"proximal"`, `"femur"`},
		"normal has no length":      {"[0.0, 1.0, 0.0]", "[0, 0, 0]"},
		"normal must point":         {"[0.0, 1.0, 0.0]", "[0, -1, 0]"},
		"cannot all be met":         {"87.219608", "200"},
		"locks outside -15.":        {"[-15.0, 150.0]", "[-20, 150]"},
		"range must be":             {"[-15.0, 150.0]", "[150, -15]"},
	} {
		_, err := multibody.ParseMechanism("k.toml", []byte(strings.Replace(good, edit[0], edit[1], 1)))
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "k.toml") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for name, want := range map[string]string{"feiks": "feikes, feikes-unaligned, gasparutto", "di-gregorio": "not of the knee", t.TempDir(): "folder"} {
		if _, err := multibody.LoadMechanism(multibody.Knee, name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", name, err, want)
		}
	}
	if _, err := (multibody.Estimator{Set: multibody.SPS}).Allowed(multibody.Knee, trial.Left, multibody.JointAngles{Flexion: -16 * geom.Degree}); err == nil {
		t.Error("16° of hyperextension is allowed")
	}
}

// A geometry that is accepted must be a joint over all its range.
func FuzzParseMechanism(f *testing.F) {
	f.Add(threeContacts)
	for _, name := range slices.Concat(multibody.Mechanisms(multibody.Knee), multibody.Mechanisms(multibody.Ankle)) {
		f.Add(builtinText(f, name))
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := multibody.ParseMechanism("fuzz", []byte(text))
		if err != nil {
			return
		}
		low, high := m.Range()
		for _, flexion := range []float64{low, (low + high) / 2, high} {
			p, err := using(m).Allowed(m.Joint(), trial.Right, multibody.JointAngles{Flexion: flexion})
			if got := anglesOf(m.Joint(), trial.Right, p.R).Flexion; err != nil || !(math.Abs(got-flexion) < 1e-8) {
				t.Fatalf("asked for %g and got %g: %v", flexion, got, err)
			}
		}
	})
}
