package format

import (
	"bytes"
	"io"
	"math"
	"strings"
	"testing"

	"solidgait/core/format/internal/c3d"
	"solidgait/core/format/internal/subject"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// checkDecoding holds for any bytes: they are refused, or give a sound trial
// whose C3D copy opens again.
func checkDecoding(t *testing.T, data []byte) {
	got, err := decodeBytes(data, Options{})
	if err != nil {
		return
	}
	if err := checkShape(got); err != nil || math.IsNaN(got.Start-got.Start) {
		t.Fatalf("unsound trial from %g s: %v", got.Start, err)
	}
	if got.Frames*len(got.Markers) > 10000 {
		return
	}
	_ = WriteCSV(io.Discard, got)
	for _, from := range []*trial.Trial{got, Anonymise(got)} {
		var b bytes.Buffer
		if c3d.Encode(&b, from) != nil {
			continue
		}
		again, err := decodeBytes(b.Bytes(), Options{})
		if err != nil {
			t.Fatalf("the copy does not open: %v", err)
		}
		if again.Frames != got.Frames || len(again.Events) > len(got.Events) {
			t.Fatalf("the copy has %d frames and %d events, not %d and %d", again.Frames, len(again.Events), got.Frames, len(got.Events))
		}
	}
}

func FuzzC3D(f *testing.F) {
	f.Add(pair().bytes())
	for _, cpu := range []byte{intel, dec, mips} {
		f.Add(sample{cpu: cpu, integer: cpu == dec, frames: 3, channels: 1, headerEvents: map[string]float64{"LHS": 0.01}, extra: map[string]any{
			"POINT:ANGLES": []string{"RASI"}, "POINT:TYPE_GROUPS": []string{"ANGLES", "ANGLE"}, "TRIAL:ACTUAL_END_FIELD": []int{3, 0},
			"TRIAL:ACTUAL_START_FIELD": []int{1, 0}, "ANALOG:SCALE": []float64{2},
		}}.bytes())
	}
	f.Fuzz(checkDecoding)
}

func fuzzText(f *testing.F, kinds ...string) {
	for name, text := range textSamples {
		for _, kind := range kinds {
			if strings.HasPrefix(name, kind) {
				text = strings.ReplaceAll(text, "→", "\t")
				f.Add([]byte(text))
				f.Add([]byte(habits["decimal commas"](text)))
			}
		}
	}
	f.Fuzz(checkDecoding)
}

func FuzzTRC(f *testing.F)      { fuzzText(f, "TRC") }
func FuzzTable(f *testing.F)    { fuzzText(f, "table") }
func FuzzVicon(f *testing.F)    { fuzzText(f, "Nexus", "Workstation") }
func FuzzQualisys(f *testing.F) { fuzzText(f, "Qualisys") }
func FuzzMotive(f *testing.F)   { fuzzText(f, "Motive") }

func FuzzSubject(f *testing.F) {
	f.Add([]byte(mpSample))
	f.Add([]byte(vskSample))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, _ := textfile.Decode(data)
		values, _ := subject.Parse(text)
		for _, v := range values.Entries {
			if v.Name == "" || math.IsNaN(v.Number-v.Number) {
				t.Fatalf("unsound value %v", v)
			}
		}
	})
}
