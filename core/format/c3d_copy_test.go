package format

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/trial"
)

func storedParameter(t *trial.Trial, key string) trial.Parameter {
	for _, p := range t.Parameters {
		if strings.EqualFold(p.Group+":"+p.Name, key) {
			return p
		}
	}
	return trial.Parameter{}
}

func headerWord(data []byte, number int) int {
	return int(binary.LittleEndian.Uint16(data[2*number-2:]))
}

// plateSample is a walk beside a plate 600 by 400 mm. The markers' and the
// plate's numbers are in units of the given lengths in mm.
func plateSample(kind int, markerUnit, plateUnit float64, extra map[string]any) sample {
	walk := stickWalk(10, 12)
	corners := []float64{600, 400, 0, 0, 400, 0, 0, 0, 0, 600, 0, 0}
	for i := range corners {
		corners[i] /= plateUnit
	}
	s := sample{labels: strings.Fields(labels(walk)), channels: 8, extra: map[string]any{
		"FORCE_PLATFORM:USED": 1, "FORCE_PLATFORM:TYPE": []int{kind}, "FORCE_PLATFORM:CHANNEL": []int{1, 2, 3, 4, 5, 6, 7, 8},
		"FORCE_PLATFORM:CORNERS": corners, "FORCE_PLATFORM:ORIGIN": []float64{0, 0, -40 / plateUnit},
		"FORCE_PLATFORM:CAL_MATRIX": slices.Repeat([]float64{1}, 48),
	}}
	s.point = func(frame, point int) (r3.Vec, float64) {
		return r3.Scale(1/markerUnit, walk.Markers[point].Pos[frame]), 0
	}
	maps.Copy(s.extra, extra)
	return s
}

func TestPlatesAreWrittenInTheMarkersUnit(t *testing.T) {
	for _, c := range []struct {
		stated          string
		markers, plates float64
	}{
		{"in", 25.4, 25.4}, {"ft", 304.8, 304.8}, {"dm", 100, 100}, {"cm", 10, 10}, {"m", 1000, 1000},
		{"m", 1, 1000}, {"m", 1, 1}, {"mm", 1000, 1}, {"mm", 1000, 1000}, // misstated for the markers
	} {
		from := plateSample(2, c.markers, c.plates, map[string]any{"POINT:UNITS": c.stated}).open(t)
		before := fmt.Sprint(from.Parameters)
		for _, opt := range []SaveOptions{{}, {Anonymise: true}} {
			got, _ := saved(t, from, "a.c3d", opt)
			mm := trial.Unit(storedParameter(got, "POINT:UNITS").Strings[0]).Millimetres()
			corner, origin := storedParameter(got, "FORCE_PLATFORM:CORNERS").Numbers, storedParameter(got, "FORCE_PLATFORM:ORIGIN").Numbers
			expect(t, fmt.Sprint(c, opt), fmt.Sprintf("%.1f %.1f %.1f", mm*corner[0], mm*corner[1], mm*origin[2]), "600.0 400.0 -40.0")
			sameMarkers(t, got, from, 1e-3)
		}
		expect(t, "the original", fmt.Sprint(from.Parameters), before)
	}
}

func TestMomentsFollowThePlatesUnit(t *testing.T) {
	for kind, want := range map[int]string{
		1: "[1 1 1 25.4 25.4 1 1 1] [1 1 1 1 1 1]", 2: "[1 1 1 25.4 25.4 1 1 1] [1 1 1 1 1 1]", 3: "[1 1 1 1 1 1 1 1] [1 1 1 1 1 1]",
		4: "[1 1 1 1 1 1 1 1] [1 1 1 25.4 25.4 25.4]", 5: "[1 1 1 1 1 1 1 1] [1 1 1 25.4 25.4 25.4]",
	} {
		units := []string{"N", "N", "N", "N.in", "V", "Nmm", "V", "V"}
		from := plateSample(kind, 25.4, 25.4, map[string]any{"POINT:UNITS": "in", "ANALOG:UNITS": units}).open(t)
		got, _ := saved(t, from, "a.c3d", SaveOptions{})
		var gains []float64
		for i, c := range got.Analog.Channels {
			gains = append(gains, math.Round(float64(100*c.Samples[5]/from.Analog.Channels[i].Samples[5]))/100)
		}
		expect(t, fmt.Sprint("type ", kind), fmt.Sprint(gains, storedParameter(got, "FORCE_PLATFORM:CAL_MATRIX").Numbers[30:36]), want)
		expect(t, "unit", got.Analog.Channels[3].Unit == "N.mm", kind <= 2)
	}
}

func TestHeaderAgreesWithAnalogRate(t *testing.T) {
	for _, channels := range []int{0, 2} {
		for _, rate := range []any{nil, 0.0, 100.0, 1000.0, 1080.0, -5.0, math.NaN(), 1e12, 1000} {
			got, data := saved(t, sample{channels: channels, extra: map[string]any{"ANALOG:RATE": rate}}.open(t), "a.c3d", SaveOptions{})
			expect(t, fmt.Sprint(channels, rate), storedParameter(got, "ANALOG:RATE").Numbers[0], 100*float64(headerWord(data, 10)))
			expect(t, "analog words", headerWord(data, 3), channels*headerWord(data, 10))
		}
	}
}

func TestStandardParametersAreWrittenInTheirTypes(t *testing.T) {
	stored := map[string]any{
		"ANALOG:OFFSET": []float64{0, 2048, 0.5, 40000, -1e9}, "ANALOG:BITS": 12.0, "ANALOG:GAIN": []float64{1, 1, 1, 1, 1},
		"FORCE_PLATFORM:USED": 1.0, "FORCE_PLATFORM:TYPE": []float64{2}, "FORCE_PLATFORM:ZERO": []float64{1, 10},
		"FORCE_PLATFORM:CHANNEL": []float64{1, 2, 3, 4, 5, 5}, "SUBJECTS:IS_STATIC": 0.0,
		"ANALOG:SCALE": []int{1, 2, 3, 4, 5}, "ANALOG:GEN_SCALE": 2, "FORCE_PLATFORM:ORIGIN": []int{0, 0, -40},
	}
	from := sample{channels: 5, extra: stored}.open(t)
	got, _ := saved(t, from, "a.c3d", SaveOptions{})
	for key := range stored {
		expect(t, key, storedParameter(got, key).Width, 6-storedParameter(from, key).Width) // floats for words, and the reverse
	}
	sameAnalog(t, got, from)
}

func TestHeaderKeepsAFirstFrameThatFits(t *testing.T) {
	for first, want := range map[int][2]int{65000: {65000, 65009}, 65533: {65533, 65535}, 65535: {65535, 65535}, 65536: {1, 10}} {
		from := stickWalk(10, 12)
		from.FirstFrame, from.Start = first, float64(first-1)/100
		from.Events = []trial.Event{{Kind: trial.FootStrike, Side: trial.Left, Time: from.Time(4)}}
		got, data := saved(t, from, "a.c3d", SaveOptions{})
		expect(t, "header", [2]int{headerWord(data, 4), headerWord(data, 5)}, want)
		expect(t, "trial", [3]int{got.FirstFrame, got.Frames, got.Index(got.Events[0].Time)}, [3]int{first, 10, 4})
	}
}

func TestC3DDoubts(t *testing.T) {
	two := []string{"A:LASI", "B:LASI"}
	for words, s := range map[string]sample{
		"POINT:RATE":       {extra: map[string]any{"POINT:RATE": 120.0}},
		"POINT:SCALE":      {integer: true, extra: map[string]any{"POINT:SCALE": 0.1}},
		"has times for":    {extra: map[string]any{"EVENT:USED": 3, "EVENT:TIMES": [][2]float64{{0, 0.01}}}},
		"several subjects": {labels: two},
		"whose they are":   {labels: two, extra: map[string]any{"PROCESSING:LLegLength": 900.0}},
	} {
		expect(t, words, strings.Contains(fmt.Sprint(s.open(t).Doubts), words), true)
	}
	routine := sample{extra: map[string]any{"ROTATION:USED": 1}}.open(t)
	expectWarning(t, routine, "rotations")
	expect(t, "a remark", strings.Contains(fmt.Sprint(routine.Doubts), "rotations"), false)
}
