package format

// Each test here is a failure that users of another program reported, at the
// address above it.

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// github.com/pyomeca/ezc3d/issues/372
func TestReport01MoreThan65535Frames(t *testing.T) {
	for name, extra := range map[string]map[string]any{
		"TRIAL":       {"TRIAL:ACTUAL_START_FIELD": []int{1, 0}, "TRIAL:ACTUAL_END_FIELD": []int{70000 - 65536, 1}},
		"too many":    {"TRIAL:ACTUAL_START_FIELD": []int{1, 0}, "TRIAL:ACTUAL_END_FIELD": []int{0, 9}},
		"LONG_FRAMES": {"POINT:LONG_FRAMES": 70000.0},
		"size alone":  nil,
	} {
		got := sample{frames: 70000, labels: []string{"LASI"}, extra: extra}.open(t)
		expect(t, name, got.Frames, 70000)
		expect(t, name, got.Markers[0].Pos[got.Frames-1], samplePoint(69999, 0))
	}
}

// github.com/pyomeca/ezc3d/pull/305
func TestReport02MoreThan32767Frames(t *testing.T) {
	expect(t, "frames", sample{frames: 40000, integer: true}.open(t).Frames, 40000)
}

// github.com/pyomeca/ezc3d/issues/351
func TestReport03FrameCountStoredAsFloat(t *testing.T) {
	expect(t, "frames", sample{frames: 12, extra: map[string]any{"POINT:FRAMES": 12.0}}.open(t).Frames, 12)
}

func events(labels, contexts []string, times ...[2]float64) map[string]any {
	group := map[string]any{"EVENT:USED": len(times), "EVENT:LABELS": labels, "EVENT:TIMES": times}
	if contexts != nil {
		group["EVENT:CONTEXTS"] = contexts
	}
	return group
}

// github.com/pyomeca/ezc3d/issues/224
func TestReport04EventsCountFromCaptureStart(t *testing.T) {
	got := sample{first: 148, extra: events([]string{"Foot Strike"}, []string{"Left"}, [2]float64{0, 1.53})}.open(t)
	expect(t, "index", got.Index(got.Events[0].Time), 6)
}

// github.com/pyomeca/ezc3d/issues/295
func TestReport05EventMinutes(t *testing.T) {
	got := sample{extra: events([]string{"B", "A"}, nil, [2]float64{1, 0.63}, [2]float64{0, 2})}.open(t)
	expect(t, "events", timeline(got), "event 2, event 60.63")
}

// github.com/pyomeca/ezc3d/issues/326
func TestReport06EventsInHeaderOrGroup(t *testing.T) {
	header, group := map[string]float64{"LHS": 0.05}, events([]string{"Foot Strike"}, []string{"Left"}, [2]float64{0, 0.05})
	for _, s := range []sample{{headerEvents: header}, {extra: group}, {headerEvents: header, extra: group}} {
		expect(t, "events", timeline(s.open(t)), "left foot strike 0.05")
	}
}

// github.com/kineticstoolkit/kineticstoolkit/issues/192
func TestReport07EventSideFromContext(t *testing.T) {
	got := sample{extra: events([]string{"Foot Strike", "Foot Strike"}, []string{"Left", "Right"}, [2]float64{0, 0.01}, [2]float64{0, 0.06})}.open(t)
	expect(t, "events", timeline(got), "left foot strike 0.01, right foot strike 0.06")
}

// github.com/u0078867/ulema-ul-analyzer/issues/18
func TestReport08EventSideFromLabel(t *testing.T) {
	got := sample{extra: events([]string{"LHS", "RTO"}, nil, [2]float64{0, 0.01}, [2]float64{0, 0.06})}.open(t)
	expect(t, "events", timeline(got), "left foot strike 0.01, right foot off 0.06")
}

// github.com/kineticstoolkit/kineticstoolkit/issues/115
func TestReport09EmptyEventGroup(t *testing.T) {
	got := sample{extra: events([]string{}, []string{})}.open(t)
	expect(t, "events and warnings", len(got.Events)+len(got.Warnings), 0)
}

// github.com/OpenMA/openma/issues/38
func TestReport10EventsOffTheFrameGrid(t *testing.T) {
	got := sample{frames: 300, extra: events([]string{"LHS", "RTO"}, nil, [2]float64{0, 2.520}, [2]float64{0, 2.521})}.open(t)
	expect(t, "indices", [2]int{got.Index(got.Events[0].Time), got.Index(got.Events[1].Time)}, [2]int{252, 252})
}

// github.com/opensim-org/opensim-core/issues/3606
func TestReport11MoreThan255Labels(t *testing.T) {
	var s sample
	for i := range 300 {
		s.labels = append(s.labels, fmt.Sprint("M", i))
	}
	for i, m := range s.open(t).Markers[:300] {
		expect(t, "label", m.Label, s.labels[i])
	}
}

// github.com/kineticstoolkit/kineticstoolkit/issues/244
func TestReport12DuplicateLabels(t *testing.T) {
	got := sample{labels: []string{"LKNE", "LKNE"}}.open(t)
	expect(t, "labels", labels(got), "LKNE LKNE")
	expect(t, "second", got.Markers[1].Pos[0], samplePoint(0, 1))
	expectWarning(t, got, "Duplicate labels: LKNE")
}

// github.com/kineticstoolkit/kineticstoolkit/issues/147
func TestReport13OutputsAreNotPositions(t *testing.T) {
	got := sample{labels: []string{"LASI", "Bend"}, extra: map[string]any{
		"POINT:ANGLES": []string{"Bend"}, "POINT:UNITS": "m", "POINT:Y_SCREEN": "+Y",
	}}.open(t)
	expect(t, "markers", labels(got), "LASI")
	expect(t, "angle", got.Output("Bend").Values[3], samplePoint(3, 1))
}

func hiding(frame, point int) (r3.Vec, float64) {
	switch {
	case point == 0 && frame == 2:
		return samplePoint(frame, point), -1
	case point == 0 && frame == 4:
		return r3.Vec{X: math.NaN()}, 0
	case point == 0 && frame == 6:
		return r3.Vec{}, 0
	case point == 0 && frame == 8:
		return samplePoint(frame, point), 65535
	}
	return samplePoint(frame, point), 0x0305
}

// github.com/pyomeca/ezc3d/issues/128
func TestReport14HiddenMarkersAreGaps(t *testing.T) {
	expect(t, "gaps", fmt.Sprint(sample{point: hiding}.open(t).Markers[0].Gaps()), "[{2 2} {4 4} {6 6} {8 8}]")
}

// github.com/pyomeca/ezc3d/issues/101
func TestReport15GapsAndResidualsSurviveSaving(t *testing.T) {
	got, _ := saved(t, sample{point: hiding}.open(t), "copy.c3d", SaveOptions{})
	expect(t, "gaps", fmt.Sprint(got.Markers[0].Gaps()), "[{2 2} {4 4} {6 6} {8 8}]")
	expect(t, "cameras and residual", got.Markers[0].Residuals.Words[1], 0x0305)
	expect(t, "residual step", got.Markers[0].Residuals.Step, sampleScale)
}

// github.com/EmbodiedCognition/py-c3d/issues/15
func TestReport16SixEncodings(t *testing.T) {
	calibration := map[string]any{"ANALOG:OFFSET": []int{0, 3}, "ANALOG:SCALE": []float64{1, 0.5}, "ANALOG:GEN_SCALE": 4.0}
	for _, cpu := range []byte{intel, dec, mips} {
		for _, integer := range []bool{true, false} {
			got := sample{cpu: cpu, integer: integer, rate: 59.94, channels: 2, extra: calibration}.open(t)
			expect(t, got.Format, got.Markers[1].Pos[7], samplePoint(7, 1))
			expect(t, got.Format, got.Rate, 59.94)
			expect(t, got.Format, got.Analog.Channels[1].Samples[15], (73-3)*0.5*4)
		}
	}
}

// github.com/EmbodiedCognition/py-c3d/issues/11
func TestReport17RatesMissingFromParameters(t *testing.T) {
	for _, key := range []string{"POINT:RATE", "ANALOG:RATE"} {
		got := sample{rate: 60, channels: 1, extra: map[string]any{key: nil}}.open(t)
		expect(t, key, [2]float64{got.Rate, got.Analog.Rate}, [2]float64{60, 120})
	}
}

// github.com/EmbodiedCognition/py-c3d/issues/4
func TestReport18CutInAFrame(t *testing.T) {
	got := mustOpen(t, tempFile(t, "cut.c3d", sample{}.bytes()[:1024+4*32+20]), Options{})
	expect(t, "frames", got.Frames, 4)
	expectWarning(t, got, "cut off: it holds 4 whole frames of the 10")
}

// github.com/OpenMA/openma/issues/23
func TestReport19UnitsMissing(t *testing.T) {
	walk := stickWalk(10, 12)
	for _, unit := range []trial.Unit{trial.Millimetres, trial.Centimetres, trial.Metres} {
		s := sample{extra: map[string]any{"POINT:UNITS": "    "}, point: func(frame, point int) (r3.Vec, float64) {
			return r3.Scale(1/unit.Millimetres(), walk.Markers[point].Pos[frame]), 0
		}}
		for _, m := range walk.Markers {
			s.labels = append(s.labels, m.Label)
		}
		got := s.open(t)
		expect(t, "space", got.Space, trial.Space{Unit: unit, UnitBasis: trial.Inferred, Up: trial.ZUp, UpBasis: trial.Inferred})
		sameMarkers(t, got, walk, 1e-3)
	}
}

// github.com/pyomeca/ezc3d/issues/170
func TestReport20LocalCodePage(t *testing.T) {
	got := sample{labels: []string{"\xe9paule"}, extra: map[string]any{"SUBJECTS:NAMES": []string{"Ren\xe9e"}}}.open(t)
	again, _ := saved(t, got, "copy.c3d", SaveOptions{})
	for _, read := range []*trial.Trial{got, again} {
		expect(t, "text", labels(read)+" "+read.Subject, "épaule Renée")
	}
}

// github.com/pyomeca/ezc3d/issues/252
func TestReport21AccentedPath(t *testing.T) {
	expect(t, "name", mustOpen(t, tempFile(t, "marche été 1.c3d", sample{}.bytes()), Options{}).Name, "marche été 1.c3d")
}

// github.com/pyomeca/biorbd/issues/226
func TestReport22TwoSubjects(t *testing.T) {
	path := tempFile(t, "pair.c3d", sample{labels: []string{"A:LASI", "B:LASI", "B:RASI"}}.bytes())
	a := mustOpen(t, path, Options{Subject: "a"})
	expect(t, "chosen", fmt.Sprint(a.Subject, a.Subjects, labels(a), len(a.Warnings)), "A[A B]LASI0")
	expect(t, "position", a.Markers[0].Pos[0], samplePoint(0, 0))
	b := mustOpen(t, path, Options{})
	expect(t, "default", b.Subject+" "+labels(b), "B LASI RASI")
	expectWarning(t, b, "several subjects (A, B); B is used")
	_, err := Open(path, Options{Subject: "C"})
	expectError(t, err, `no subject "C", only A, B`)
	expect(t, "lone prefix", labels(sample{labels: []string{"A:LASI", "A:RASI"}}.open(t)), "LASI RASI")
}

// github.com/pyomeca/pyomeca/issues/34
func TestReport23AnalogOnly(t *testing.T) {
	got := sample{labels: []string{}, channels: 3}.open(t)
	expectWarning(t, got, "The file has no markers.")
	expect(t, "channels", len(got.Analog.Channels), 3)
}

const (
	trcKeys = "PathFileType→4→(X/Y/Z)→a.trc\nDataRate→CameraRate→NumFrames→NumMarkers→Units→OrigDataRate→OrigDataStartFrame→OrigNumFrames\n"
	trcHead = trcKeys + "50→50→2→2→mm→50→1→2\n"
	trcRows = "\n1→0.00→1→2→3→4→5→6\n2→0.02→→→→10→11→12\n"
	trcBody = "Frame#→Time→A→→→B→→\n→→X1→Y1→Z1→X2→Y2→Z2\n" + trcRows
)

// twoMarkers is what trcBody, and each other small text sample, holds.
func twoMarkers() *trial.Trial {
	return &trial.Trial{Rate: 50, Frames: 2, FirstFrame: 1, Markers: []trial.Marker{
		{Label: "A", Pos: []r3.Vec{{X: 1, Y: 2, Z: 3}, geom.Gap()}},
		{Label: "B", Pos: []r3.Vec{{X: 4, Y: 5, Z: 6}, {X: 10, Y: 11, Z: 12}}},
	}}
}

// github.com/opensim-org/opensim-core/pull/2187
func TestReport24BlankCellsAreGaps(t *testing.T) {
	sameMarkers(t, openText(t, trcHead+trcBody), twoMarkers(), 0)
}

// github.com/opensim-org/opensim-core/issues/2345
func TestReport25OddAxisNumbering(t *testing.T) {
	sameMarkers(t, openText(t, trcHead+"Frame#→Time→A→→→B\n→→X5→Y5→Z5→X9→Y9→Z9\n"+trcRows), twoMarkers(), 0)
}

// github.com/opensim-org/opensim-core/issues/2289
func TestReport26SevenHeaderKeys(t *testing.T) {
	got := openText(t, "PathFileType→3\nDataRate→NumFrames→NumMarkers→Units→CameraRate→OrigDataRate→OrigDataStartFrame\n50→2→2→mm→200→200→1\n"+trcBody)
	sameMarkers(t, got, twoMarkers(), 0)
	expect(t, "unit", got.Space.UnitBasis, trial.FromFile)
}

// github.com/opensim-org/opensim-gui/issues/1102
func TestReport27SpacesInHeader(t *testing.T) {
	got := openText(t, "PathFileType 4 (X/Y/Z) my walk.trc\nDataRate  CameraRate NumFrames NumMarkers Units\n50 50  2 2 mm\n"+trcBody)
	sameMarkers(t, got, twoMarkers(), 0)
	again, _ := saved(t, got, "my own export.trc", SaveOptions{})
	sameMarkers(t, again, twoMarkers(), 0)
}

// github.com/opensim-org/opensim-core/pull/2510
func TestReport28StaleFrameCount(t *testing.T) {
	got := openText(t, trcKeys+"50→50→900→2→mm→50→1→900\n"+trcBody)
	sameMarkers(t, got, twoMarkers(), 0)
	expectWarning(t, got, "NumFrames is 900, but the rows hold 2")
}

// github.com/opensim-org/opensim-core/issues/3501
func TestReport29MetresAndMillimetres(t *testing.T) {
	walk := stickWalk(50, 12)
	sameMarkers(t, openText(t, trcText(walk, "mm", unchanged)), walk, 1e-5)
	sameMarkers(t, openText(t, trcText(walk, "m", func(p r3.Vec) r3.Vec { return r3.Scale(0.001, p) })), walk, 1e-5)
}

// github.com/opencap-org/opencap-core/issues/20
func TestReport30YUpCopy(t *testing.T) {
	walk := stickWalk(50, 12)
	got := openText(t, trcText(walk, "mm", func(p r3.Vec) r3.Vec { return r3.Vec{X: p.X, Y: p.Z, Z: -p.Y} }))
	sameMarkers(t, got, walk, 1e-5)
	expect(t, "space", got.Space, trial.Space{Unit: trial.Millimetres, UnitBasis: trial.FromFile, Up: trial.YUp, UpBasis: trial.Inferred})
}
