package format

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func randomTrial(random *rand.Rand) *trial.Trial {
	t := &trial.Trial{
		Rate: pick(random, 50, 59.94, 100, 120, 240, 1000), Frames: 2 + random.IntN(30), FirstFrame: pick(random, 1, 148, 65530, 90000),
		Space: trial.Space{Unit: pick(random, trial.Millimetres, trial.Metres), Up: pick(random, trial.XUp, trial.YUp, trial.ZUp, trial.ZDown)},
	}
	t.Start = float64(t.FirstFrame-1) / t.Rate
	for k := range pick(random, 1, 7, 20, 300) {
		m := trial.Marker{Label: pick(random, "M", "R.Knee ", "=1+", "-", "'@", `a,"b";`, `"q`, "épaule", "колено", "x_") + fmt.Sprint(k)}
		for range t.Frames {
			p := r3.Vec{X: 2000 * random.Float64(), Y: -1000 * random.Float64(), Z: 1800 * random.Float64()}
			m.Pos = append(m.Pos, pick(random, p, p, p, geom.Gap()))
		}
		t.Markers = append(t.Markers, m)
	}
	return t
}

func TestWriteThenReadIsLossless(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		want := randomTrial(random)
		for name, tolerance := range map[string]float64{"a.c3d": 2e-4, "a.TRC": 1e-6, "a.csv": 1e-6} {
			_, data := saved(t, want, name, SaveOptions{})
			opt := Options{Up: want.Space.Up} // a random cloud has no posture
			if name == "a.c3d" {
				opt.Up = ""
			}
			got, err := decodeBytes(data, opt)
			if err != nil {
				t.Fatal(err)
			}
			sameMarkers(t, got, want, tolerance)
			expect(t, name+" clock", [3]float64{float64(got.FirstFrame), got.Start, got.Rate}, [3]float64{float64(want.FirstFrame), want.Start, want.Rate})
		}
	}
}

func TestTrialMadeInMemory(t *testing.T) {
	want := stickWalk(70000, 0)
	want.Markers = want.Markers[:2]
	want.Markers[1].Label = "Computed"
	want.Simulated, want.Subject, want.Markers[1].Virtual = true, "Demo", true
	want.Values = trial.Values{Source: "demo.c3d", Angles: trial.Degrees, Entries: []trial.Value{{Name: "LLegLength", Number: 912.3}}}
	want.Outputs = []trial.Output{{Label: "Bend", Kind: "ANGLES", Unit: "deg", Values: want.Markers[0].Pos}}
	for i := range 1100 {
		want.Events = append(want.Events, trial.Event{Kind: trial.EventKind(i % 3), Side: trial.Sides[i%2], Time: 0.55 * float64(i)})
	}
	got, _ := saved(t, want, "demo.c3d", SaveOptions{})
	sameMarkers(t, got, want, 1e-3)
	expect(t, "events", timeline(got), timeline(want))
	expect(t, "values", cmp.Diff(want.Values, got.Values), "")
	expect(t, "outputs", cmp.Diff(want.Outputs[0].Values[:200], got.Output("Bend").Values[:200], cmpopts.EquateApprox(0, 1e-3)), "")
	expect(t, "the rest", fmt.Sprintln(got.Simulated, got.Subject, got.Markers[1].Virtual, got.Warnings), "true Demo true []\n")

	short := stickWalk(3, 12)
	short.Simulated = true
	for _, name := range []string{"demo.trc", "demo.c3d"} {
		got, _ = saved(t, short, name, SaveOptions{Anonymise: true})
		expect(t, name+" simulated", got.Simulated, true)
	}
}

func TestChangesWinOverStoredParameters(t *testing.T) {
	s := sample{labels: []string{"S:LASI", "S:RASI"}, headerEvents: map[string]float64{"RHS": 0.01}, extra: map[string]any{"PROCESSING:LLegLength": 900.0}}
	changed := s.open(t).Clone()
	changed.Markers = []trial.Marker{changed.Markers[1], {Label: "New", Pos: changed.Markers[0].Pos}}
	changed.Events[0].Side, changed.Events[0].Time = trial.Left, 0.04
	changed.Values.Entries = []trial.Value{{Name: "LLegLength", Number: 880}}
	got, _ := saved(t, changed, "changed.c3d", SaveOptions{})
	sameMarkers(t, got, changed, 0)
	expect(t, "trial", fmt.Sprintln(timeline(got), got.Events[0].Label, got.Values.Entries), "left foot strike 0.04 Foot Strike [{LLegLength 880}]\n")
}

func TestEventsKeepTheirFrameOnAnotherClock(t *testing.T) {
	from := stickWalk(10, 12)
	from.FirstFrame, from.Start = 0, 5
	from.Events = []trial.Event{{Kind: trial.FootOff, Side: trial.Left, Time: 5.07}}
	got, _ := saved(t, from, "a.c3d", SaveOptions{})
	expect(t, "index", got.Index(got.Events[0].Time), 7)
}

func TestCSVLayout(t *testing.T) {
	from := twoMarkers()
	from.Space = trial.Space{Unit: trial.Metres, Up: trial.YUp}
	from.Markers[1].Label = "=B"
	var b strings.Builder
	if err := WriteCSV(&b, from); err != nil {
		t.Fatal(err)
	}
	expect(t, "table", b.String(), "frame,time,A_x,A_y,A_z,'=B_x,'=B_y,'=B_z\n"+
		"1,0.000000,1.000000,3.000000,-2.000000,4.000000,6.000000,-5.000000\n2,0.020000,,,,10.000000,12.000000,-11.000000\n")
}

func TestFailedSaveLeavesEarlierFile(t *testing.T) {
	uneven, empty, ragged := twoMarkers(), twoMarkers(), twoMarkers()
	uneven.Analog = trial.Analog{Rate: 100, Channels: []trial.Channel{{Label: "Fz", Samples: []float32{1}}}}
	empty.Markers, ragged.Frames = nil, 3
	for _, c := range []struct {
		name, want string
		trial      *trial.Trial
	}{
		{"a.c3d", "Fz has 1 samples", uneven}, {"a.trc", "no markers", empty}, {"a.csv", "no markers", empty},
		{"a.csv", "has 2 frames, not 3", ragged}, {"a.xls", ".c3d, .trc or .csv", twoMarkers()},
	} {
		path := tempFile(t, c.name, []byte("earlier"))
		expectError(t, Save(path, c.trial, SaveOptions{}), c.want)
		data, _ := os.ReadFile(path)
		files, _ := os.ReadDir(filepath.Dir(path))
		expect(t, c.name, fmt.Sprint(string(data), len(files)), "earlier1")
	}
}

func TestAnonymise(t *testing.T) {
	s := sample{labels: []string{"Quill Vex:LASI", "Quill Vex:LANK", "Quill Vex:Vex_extra"}, channels: 1, headerEvents: map[string]float64{"Vex": 0.03}}
	s.extra = events([]string{"Foot Strike", "Quill trips"}, []string{"Left", "Quill"}, [2]float64{0, 0.01}, [2]float64{0, 0.02})
	for key, v := range map[string]any{
		"SUBJECTS:NAMES": []string{"Quill Vex"}, "SUBJECTS:LABEL_PREFIXES": []string{"Quill Vex:"}, "SUBJECTS:MODEL_PARAMS": []string{"secret.mp"},
		"EVENT:DESCRIPTIONS": []string{"secret", "secret"}, "POINT:DESCRIPTIONS": []string{"secret"}, "POINT:MOVIE_ID": []string{"secret"},
		"ANALOG:LABELS": []string{"EMG quill"}, "ANALOG:DESCRIPTIONS": []string{"secret"}, "ANALYSIS:SUBJECTS": []string{"secret"},
		"SUBJECT:DOB": []int{3, 4, 1987}, "TRIAL:DATE": []int{1, 2, 1987}, "Vex:Seen": 1987, "CLINIC:NOTE": "secret",
		"PROCESSING:BirthYear": 1987.0, "PROCESSING:PatientID": 1987.0, "PROCESSING:Note": "secret", "PROCESSING:LKneeWidth": 101.0,
		"FORCE_PLATFORM:ORIGIN": []float64{1, 2, 3},
	} {
		s.extra[key] = v
	}
	from := s.open(t)
	for _, name := range []string{"Quill.csv", "Quill.trc", "Quill.c3d"} {
		got, data := saved(t, from, name, SaveOptions{Anonymise: true})
		for _, secret := range []string{"quill", "vex", "secret"} {
			expect(t, name+" holds "+secret, bytes.Contains(bytes.ToLower(data), []byte(secret)), false)
		}
		expect(t, name, labels(got), "LASI LANK Anonymous_extra")
		if name != "Quill.c3d" {
			continue
		}
		parameters := fmt.Sprint(got.Parameters)
		expect(t, "dates and plates", [2]bool{strings.Contains(parameters, "1987"), strings.Contains(parameters, "ORIGIN")}, [2]bool{false, true})
		expect(t, "kept", fmt.Sprint(timeline(got), got.Values.Entries), "left foot strike 0.01, event 0.02, event 0.03[{LKneeWidth 101}]")
	}
	expect(t, "the original", cmp.Diff(s.open(t), from, cmpopts.IgnoreFields(trial.Trial{}, "Path")), "")
	expect(t, "undeclared prefix", labels(Anonymise(sample{labels: []string{"Vex_LASI", "Vex_RASI"}}.open(t))), "Anonymous_LASI Anonymous_RASI")
}

func TestWriteMOT(t *testing.T) {
	var b strings.Builder
	if err := WriteMOT(&b, "a=b", []string{"knee", "=my angle"}, []float64{0.5}, [][]float64{{-1.25, math.NaN()}}); err != nil {
		t.Fatal(err)
	}
	expect(t, "table", b.String(), "a_b\nversion=1\nnRows=1\nnColumns=3\ninDegrees=yes\nendheader\ntime\tknee\t'=my_angle\n0.50000000\t-1.25000000\tNaN\n")
	expectError(t, WriteMOT(&b, "a", []string{"knee"}, []float64{0}, [][]float64{{}}), "0 values for 1 columns")
}
