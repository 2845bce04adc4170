package format

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format/internal/c3d"
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
)

// expectedC3D is what an independent reader found, in the file's own units.
type expectedC3D struct {
	Rate       float64 `json:"rate_hz"`
	Frames     int
	FirstFrame int `json:"first_frame"`
	Points     int
	Samples    []struct {
		Frame int `json:"frame_index"`
		Point int `json:"point_index"`
		Label string
		XYZ   [3]float64
	}
}

func expectedC3Ds(t *testing.T) map[string]expectedC3D {
	t.Helper()
	text, err := os.ReadFile(recordings.Path(t, "c3d-expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var files map[string]expectedC3D
	if err := json.Unmarshal(text, &files); err != nil {
		t.Fatal(err)
	}
	return files
}

func mustOpen(t testing.TB, path string, opt Options) *trial.Trial {
	t.Helper()
	got, err := Open(path, opt)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

// inFile returns every point with this label, in the file's unit and axes.
func inFile(t *trial.Trial, label string, frame int) (points []r3.Vec) {
	for _, m := range t.Markers {
		if m.Label == label {
			points = append(points, r3.Scale(1/t.Space.Unit.Millimetres(), t.Space.ToFile().Apply(m.Pos[frame])))
		}
	}
	if o := t.Output(label); o != nil {
		points = append(points, o.Values[frame])
	}
	return points
}

func TestC3DMatchesIndependentReader(t *testing.T) {
	for name, want := range expectedC3Ds(t) {
		t.Run(name, func(t *testing.T) {
			got := mustOpen(t, recordings.Path(t, name), Options{})
			points := len(got.Markers) + len(got.Outputs)
			if math.Abs(got.Rate-want.Rate) > 1e-4 || got.Frames != want.Frames || got.FirstFrame != want.FirstFrame || points != want.Points {
				t.Fatalf("got %g Hz, %d frames from %d, %d points; want %+v", got.Rate, got.Frames, got.FirstFrame, points, want)
			}
			if want.Points == 0 {
				expectWarning(t, got, "no markers")
			}
			for _, s := range want.Samples {
				if name == motionMonitor && s.Frame > 0 {
					continue // see TestAnalogWordsMiscountedInHeader
				}
				label := cmp.Or(s.Label[strings.LastIndex(s.Label, ":")+1:], "#"+strconv.Itoa(s.Point))
				near := func(p r3.Vec) bool { return geom.Distance(p, r3.Vec{X: s.XYZ[0], Y: s.XYZ[1], Z: s.XYZ[2]}) < 1e-3 }
				if found := inFile(got, label, s.Frame); !slices.ContainsFunc(found, near) {
					t.Errorf("got %v, want %+v", found, s)
				}
			}
		})
	}
}

const motionMonitor = "btk/c3d.org/sample24/MotionMonitorC3D.c3d"

// This header counts 16 analog words a frame where there are 16 × 7. A reader
// that believes it takes voltages for positions from the second frame on, and
// puts markers 20 m from the body.
func TestAnalogWordsMiscountedInHeader(t *testing.T) {
	got := mustOpen(t, recordings.Path(t, motionMonitor), Options{})
	if got.Analog.Rate != 980 || len(got.Analog.Channels) != 16 {
		t.Errorf("got %d channels at %g Hz, want 16 at 980", len(got.Analog.Channels), got.Analog.Rate)
	}
	for _, m := range got.Markers {
		for i, p := range m.Pos {
			if d := geom.Distance(p, got.Markers[0].Pos[i]); d > 2500 {
				t.Fatalf("%s is %.0f mm from the first sensor on the same body at index %d", m.Label, d, i)
			}
		}
	}
}

func openRecording(t testing.TB, name string) *trial.Trial {
	t.Helper()
	return mustOpen(t, recordings.Path(t, name), Options{})
}

func TestSixEncodingsOfOneRecordingAgree(t *testing.T) {
	want := openRecording(t, "btk/c3d.org/sample01/Eb015pr.c3d")
	for _, encoding := range []string{"pi", "si", "sr", "vi", "vr"} {
		got := openRecording(t, "btk/c3d.org/sample01/Eb015"+encoding+".c3d")
		sameMarkers(t, got, want, 1e-3)
		expect(t, encoding, timeline(got), timeline(want))
		sameAnalog(t, got, want)
	}
}

func sameAnalog(t *testing.T, got, want *trial.Trial) {
	t.Helper()
	same := func(g, w trial.Channel) bool {
		return g.Label == w.Label && g.Unit == w.Unit && slices.EqualFunc(g.Samples, w.Samples, func(a, b float32) bool {
			return math.Abs(float64(a-b)) <= 1e-6*math.Abs(float64(b)) || math.IsNaN(float64(a)) && math.IsNaN(float64(b))
		})
	}
	if got.Analog.Rate != want.Analog.Rate || !slices.EqualFunc(got.Analog.Channels, want.Analog.Channels, same) {
		t.Error("the analog channels differ")
	}
}

// remade matches the parameters that describe the new file's own layout.
var remade = regexp.MustCompile(`^POINT:(LABELS|DESCRIPTIONS|DATA_START|SCALE|FRAMES|UNITS|._SCREEN|ANGLES|FORCES|MOMENTS|POWERS|SCALARS|TYPE_GROUPS|MODELED_MARKERS)\d*$|^EVENT:|^ROTATION:`)

func TestC3DCopyKeepsEverything(t *testing.T) {
	for name := range expectedC3Ds(t) {
		t.Run(name, func(t *testing.T) {
			want := openRecording(t, name)
			var b bytes.Buffer
			if err := c3d.Encode(&b, want); err != nil {
				t.Fatal(err)
			}
			got, err := decodeBytes(b.Bytes(), Options{})
			if err != nil {
				t.Fatal(err)
			}
			sameMarkers(t, got, want, 1e-3)
			sameAnalog(t, got, want)
			summary := func(t *trial.Trial) string {
				text := fmt.Sprintln(t.FirstFrame, t.Subject, t.Space.Unit, t.Space.Up, t.Values.Entries, timeline(t))
				for _, m := range t.Markers {
					text += fmt.Sprintln(m.Virtual, m.Description, m.Residuals.Words[t.Frames/2]&0x7fff)
				}
				for _, o := range t.Outputs {
					text += fmt.Sprintf("%s %s %s %.3f\n", o.Label, o.Kind, o.Unit, o.Values[t.Frames/2])
				}
				return text
			}
			expect(t, "differences", gocmp.Diff(summary(want), summary(got)), "")
			copied := map[string]bool{}
			content := func(p trial.Parameter) string {
				return fmt.Sprint(c3d.Key(p), p.Numbers, p.Strings, p.Description)
			}
			for _, p := range got.Parameters {
				copied[content(p)] = true
			}
			for _, p := range want.Parameters {
				if !remade.MatchString(c3d.Key(p)) && !copied[content(p)] {
					t.Errorf("lost %.200s", content(p))
				}
			}
		})
	}
}

func TestAnonymisedRecordingsKeepTheirMeasures(t *testing.T) {
	for _, c := range recordings.ViconCases(t) {
		from := mustOpen(t, c.Trial, Options{})
		got := Anonymise(from)
		expect(t, c.Name, labels(got), labels(from))
		expect(t, c.Name, gocmp.Diff(from.Values.Entries, got.Values.Entries), "")
	}
}

func TestTextRecordings(t *testing.T) {
	for name, want := range map[string]string{
		"bmc/walk.trc":                             "184 at 150 Hz, 55 markers, mm, y inferred",
		"btk/trc/Gait.trc":                         "487 at 100 Hz, 33 markers, mm, z inferred",
		"btk/trc/Knee.trc":                         "200 at 200 Hz, 71 markers, mm, z assumed",
		"btk/trc/MOTEK/T.trc":                      "89 at 30 Hz, 41 markers, mm, y inferred",
		"btk/trc/Res16bits.trc":                    "100 at 100 Hz, 44 markers, mm, z inferred",
		"btk/trc/10002-20130626160334-Unnamed.trc": "882 at 400 Hz, 0 markers, mm, z assumed",
		"motive-csv/test.csv":                      "499 at 120 Hz, 4 markers, m, y assumed",
		"nexus-csv/abridged_data.csv":              "2 at 100 Hz, 4 markers, mm, z assumed",
		"pycgm/ROM/Sample_Static.csv":              "275 at 100 Hz, 115 markers, mm, z inferred",
		"pycgm/Test_Files/Movement_trial.csv":      "323 at 120 Hz, 2 markers, mm, z assumed",
		"qualisys-tsv/stand_3D.tsv":                "513 at 256 Hz, 14 markers, mm, -z inferred",
		"qualisys-tsv/swing_3D.tsv":                "904 at 256 Hz, 14 markers, mm, -z inferred",
	} {
		got := openRecording(t, name)
		expect(t, name, fmt.Sprintf("%d at %g Hz, %d markers, %s, %s %s", got.Frames, got.Rate, len(got.Markers), got.Space.Unit, got.Space.Up, got.Space.UpBasis), want)
		expect(t, name, IsTrial(got.Path), true)
	}
	_, err := Open(recordings.Path(t, "btk/trc/Truncated.trc"), Options{})
	expectError(t, err, "cut off in its header")
	for _, name := range []string{"normal-gcd/normal.gcd", "normal-schwartz/Schwartz2008.json", "pycgm/ROM/Sample_SM.vsk"} {
		expect(t, name, IsTrial(recordings.Path(t, name)), false)
	}
}

func TestYUpWalkStandsUpright(t *testing.T) {
	walk := openRecording(t, "bmc/walk.trc")
	expect(t, "height of R.ASIS", walk.Marker("R.ASIS").Pos[0].Z, 966.88)
	if heel := walk.Marker("R.Heel").Pos[0].Z; heel < 0 || heel > 300 {
		t.Errorf("the heel is %g mm above the floor", heel)
	}
}

func TestExportsAgreeWithTheirC3D(t *testing.T) {
	sameMarkers(t, openRecording(t, "pycgm/ROM/Sample_Static.csv"), openRecording(t, "pycgm/ROM/Sample_Static.c3d"), 1e-3)
	text, binary := openRecording(t, "btk/trc/Res16bits.trc"), openRecording(t, "btk/others/Res16bits.c3d")
	for i := range text.Markers {
		text.Markers[i].Label = binary.Markers[i].Label // the C3D has only four letters of each
	}
	sameMarkers(t, text, binary, 1e-3)
}

func TestSubjectRecordings(t *testing.T) {
	for name, want := range map[string]trial.Value{
		"c3dio/42798.mp":            {Name: "RStaticRotOff", Number: -1.09149},
		"pycgm/ROM/Sample_SM.vsk":   {Name: "LeftLegLength", Number: 940},
		"pycgm/Test_Files/Test.vsk": {Name: "LeftKneeWidth", Number: 144},
	} {
		got, err := OpenSubject(recordings.Path(t, name))
		if err != nil || !slices.Contains(got.Entries, want) {
			t.Errorf("%s: got %v, %v; want %v among them", name, got, err, want)
		}
	}
}
