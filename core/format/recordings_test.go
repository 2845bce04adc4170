package format

import (
	"cmp"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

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

func warned(t *trial.Trial, words string) bool {
	return slices.ContainsFunc(t.Warnings, func(w string) bool { return strings.Contains(w, words) })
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
			if want.Points == 0 && !warned(got, "no markers") {
				t.Errorf("warnings %q do not say that there are no markers", got.Warnings)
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
