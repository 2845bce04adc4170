package format

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

const (
	intel = 84
	dec   = 85
	mips  = 86
)

// sample describes a C3D file, which bytes builds from the C3D User Guide
// without the package's own writer.
type sample struct {
	cpu           byte
	integer       bool
	first, frames int
	rate          float64
	labels        []string
	channels      int // each sampled twice a frame
	point         func(frame, point int) (p r3.Vec, residual float64)
	headerEvents  map[string]float64
	// extra adds or replaces parameters: int, float64, string, a slice of one
	// of those, or [][2]float64. nil leaves one out.
	extra map[string]any
}

const sampleScale = 0.25

func samplePoint(frame, point int) r3.Vec {
	return r3.Vec{X: 100 + float64(frame%1000), Y: -200 - 10*float64(point), Z: 900.25}
}

func (s sample) withDefaults() sample {
	if s.cpu == 0 {
		s.cpu = intel
	}
	if s.first == 0 {
		s.first = 1
	}
	if s.frames == 0 {
		s.frames = 10
	}
	if s.rate == 0 {
		s.rate = 100
	}
	if s.labels == nil {
		s.labels = []string{"LASI", "RASI"}
	}
	if s.point == nil {
		s.point = func(frame, point int) (r3.Vec, float64) { return samplePoint(frame, point), 0 }
	}
	return s
}

func (s sample) word(b []byte, v int) []byte {
	if s.cpu == mips {
		return binary.BigEndian.AppendUint16(b, uint16(v))
	}
	return binary.LittleEndian.AppendUint16(b, uint16(v))
}

func (s sample) float(b []byte, v float64) []byte {
	switch s.cpu {
	case mips:
		return binary.BigEndian.AppendUint32(b, math.Float32bits(float32(v)))
	case dec:
		bits := math.Float32bits(float32(4 * v))
		return s.word(s.word(b, int(bits>>16)), int(bits))
	}
	return binary.LittleEndian.AppendUint32(b, math.Float32bits(float32(v)))
}

func (s sample) value(v any) (b []byte) {
	switch v := v.(type) {
	case int:
		return s.word([]byte{2, 0}, v)
	case float64:
		return s.float([]byte{4, 0}, v)
	case string:
		return append([]byte{0xff, 1, byte(len(v))}, v...)
	case []int:
		b = []byte{2, 1, byte(len(v))}
		for _, x := range v {
			b = s.word(b, x)
		}
	case []float64:
		b = []byte{4, 1, byte(len(v))}
		for _, x := range v {
			b = s.float(b, x)
		}
	case [][2]float64:
		b = []byte{4, 2, 2, byte(len(v))}
		for _, x := range v {
			b = s.float(s.float(b, x[0]), x[1])
		}
	case []string:
		b = []byte{0xff, 2, 32, byte(len(v))}
		for _, x := range v {
			b = append(append(b, x...), bytes.Repeat([]byte{' '}, 32-len(x))...)
		}
	}
	return b
}

func (s sample) parameters(scale float64) []byte {
	all := map[string]any{
		"POINT:USED": len(s.labels), "POINT:RATE": s.rate, "POINT:SCALE": scale, "POINT:UNITS": "mm",
		"POINT:FRAMES": min(s.frames, 65535), "ANALOG:USED": s.channels, "ANALOG:RATE": 2 * s.rate,
	}
	for i, part := range slices.Collect(slices.Chunk(s.labels, 255)) {
		all[strings.TrimSuffix(fmt.Sprint("POINT:LABELS", i+1), "1")] = part
	}
	var keys, groups []string
	for key, v := range s.extra {
		all[key] = v
	}
	for key, v := range all {
		if v != nil {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	b := []byte{1, 0x50, 0, s.cpu}
	record := func(name string, id int, value []byte) {
		b = append(s.word(append(append(b, byte(len(name)), byte(id)), name...), 3+len(value)), append(value, 0)...)
	}
	for _, key := range keys {
		group, name, _ := strings.Cut(key, ":")
		if !slices.Contains(groups, group) {
			groups = append(groups, group)
			record(group, -len(groups), nil)
		}
		record(name, slices.Index(groups, group)+1, s.value(all[key]))
	}
	b = inBlocks(append(b, 0, 0))
	b[2] = byte(len(b) / 512)
	return b
}

func inBlocks(b []byte) []byte { return append(b, make([]byte, -len(b)&511)...) }

func (s sample) bytes() []byte {
	s = s.withDefaults()
	scale := -sampleScale
	if s.integer {
		scale = sampleScale
	}
	parameters := s.parameters(scale)
	b := []byte{2, 0x50}
	for _, w := range []int{len(s.labels), 2 * s.channels, s.first, min(s.first+s.frames-1, 65535), 0} {
		b = s.word(b, w)
	}
	b = inBlocks(s.float(s.word(s.word(s.float(b, scale), 2+len(parameters)/512), 2), s.rate))
	copy(b[298:], s.word(s.word(nil, 12345), len(s.headerEvents)))
	i := 0
	for name, time := range s.headerEvents {
		copy(b[304+4*i:], s.float(nil, time))
		copy(b[396+4*i:], name)
		i++
	}
	b = append(b, parameters...)
	number := func(v, scale float64) {
		if s.integer {
			b = s.word(b, int(math.Round(v/scale)))
		} else {
			b = s.float(b, v)
		}
	}
	for frame := range s.frames {
		for point := range s.labels {
			p, residual := s.point(frame, point)
			number(p.X, scale)
			number(p.Y, scale)
			number(p.Z, scale)
			number(residual, 1)
		}
		for k := range 2 * s.channels {
			number(float64(frame%100*10+k), 1)
		}
	}
	return inBlocks(b)
}

func (s sample) open(t testing.TB) *trial.Trial {
	t.Helper()
	return mustOpen(t, tempFile(t, "sample.c3d", s.bytes()), Options{})
}

func tempFile(t testing.TB, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func decodeBytes(data []byte, opt Options) (*trial.Trial, error) {
	return decode(bytes.NewReader(data), int64(len(data)), "sample", opt)
}

// openText reads text in which "→" stands for a tab.
func openText(t testing.TB, text string) *trial.Trial {
	t.Helper()
	got, err := decodeBytes([]byte(strings.ReplaceAll(text, "→", "\t")), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func saved(t testing.TB, from *trial.Trial, name string, opt SaveOptions) (reopened *trial.Trial, data []byte) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := Save(path, from, opt); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return mustOpen(t, path, Options{}), data
}

// stickWalk is a lower body that moves along X by step mm a frame, Z up.
func stickWalk(frames int, step float64) *trial.Trial {
	walk := &trial.Trial{Rate: 100, Frames: frames, FirstFrame: 1}
	for _, side := range trial.Sides {
		for _, m := range []struct {
			name    string
			x, y, z float64
		}{
			{"ASI", 80, 120, 950}, {"PSI", -90, 45, 980}, {"THI", 10, 190, 680}, {"KNE", 0, 150, 490},
			{"TIB", -10, 160, 280}, {"ANK", -30, 130, 70}, {"HEE", -90, 90, 40}, {"TOE", 110, 100, 40},
		} {
			pos := make([]r3.Vec, frames)
			for i := range pos {
				swing := side.Sign() * (1000 - m.z) * 0.3 * math.Sin(float64(i)*2*math.Pi/100)
				pos[i] = r3.Vec{X: m.x + step*float64(i) + swing, Y: side.Sign() * m.y, Z: m.z}
			}
			walk.Markers = append(walk.Markers, trial.Marker{Label: side.Letter() + m.name, Pos: pos})
		}
	}
	return walk
}

// trcText writes a trial as TRC with each position passed through change.
func trcText(from *trial.Trial, unit string, change func(r3.Vec) r3.Vec) string {
	var b strings.Builder
	fmt.Fprintf(&b, "PathFileType\t4\t(X/Y/Z)\twalk.trc\nDataRate\tNumFrames\tNumMarkers\tUnits\n%g\t%d\t%d\t%s\nFrame#\tTime", from.Rate, from.Frames, len(from.Markers), unit)
	for _, m := range from.Markers {
		fmt.Fprintf(&b, "\t%s\t\t", m.Label)
	}
	b.WriteString("\n\t\tX1\tY1\tZ1\n\n")
	for i := range from.Frames {
		fmt.Fprintf(&b, "%d\t%.3f", i+1, from.Time(i))
		for _, m := range from.Markers {
			p := change(m.Pos[i])
			fmt.Fprintf(&b, "\t%.9f\t%.9f\t%.9f", p.X, p.Y, p.Z)
		}
		b.WriteString("\n")
	}
	return b.String()
}

func unchanged(p r3.Vec) r3.Vec { return p }

func near(a, b r3.Vec, tolerance float64) bool {
	return geom.IsGap(a) && geom.IsGap(b) || geom.Distance(a, b) <= tolerance
}

func sameMarkers(t testing.TB, got, want *trial.Trial, tolerance float64) {
	t.Helper()
	if len(got.Markers) != len(want.Markers) || got.Frames != want.Frames || math.Abs(got.Rate-want.Rate) > 1e-4*want.Rate {
		t.Fatalf("got %d markers, %d frames at %g Hz; want %d, %d at %g", len(got.Markers), got.Frames, got.Rate, len(want.Markers), want.Frames, want.Rate)
	}
	for k, w := range want.Markers {
		g := got.Markers[k]
		if g.Label != w.Label {
			t.Fatalf("marker %d is %q, want %q", k, g.Label, w.Label)
		}
		for i := range w.Pos {
			if !near(g.Pos[i], w.Pos[i], tolerance) {
				t.Fatalf("%s at index %d is %v, want %v", w.Label, i, g.Pos[i], w.Pos[i])
			}
		}
	}
}

func labels(t *trial.Trial) string {
	var names []string
	for _, m := range t.Markers {
		names = append(names, m.Label)
	}
	return strings.Join(names, " ")
}

func expect[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func expectWarning(t testing.TB, got *trial.Trial, words string) {
	t.Helper()
	if !slices.ContainsFunc(got.Warnings, func(w string) bool { return strings.Contains(w, words) }) {
		t.Errorf("no warning says %q: %q", words, got.Warnings)
	}
}

func expectError(t testing.TB, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got error %v, want one that says %q", err, words)
	}
}

// timeline lists events as "left foot strike 1.25".
func timeline(t *trial.Trial) string {
	var events []string
	for _, e := range t.Events {
		events = append(events, strings.TrimSpace(fmt.Sprintf("%s %s %.6g", e.Side, e.Kind, e.Time)))
	}
	return strings.Join(events, ", ")
}
