package quality_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

// paths returns a trial whose markers, named A, B and so on, follow functions of time.
func paths(rate float64, frames int, at ...func(seconds float64) r3.Vec) *trial.Trial {
	t := &trial.Trial{Rate: rate, Frames: frames, FirstFrame: 1}
	for i, path := range at {
		pos := make([]r3.Vec, frames)
		for f := range pos {
			pos[f] = path(float64(f) / rate)
		}
		t.Markers = append(t.Markers, trial.Marker{Label: string(rune('A' + i)), Pos: pos})
	}
	return t
}

func lowPass(tb testing.TB, t *trial.Trial, cutoff float64) *trial.Trial {
	tb.Helper()
	out, err := quality.LowPass(t, cutoff)
	if err != nil {
		tb.Fatal(err)
	}
	return out
}

// A circle comes out as a smaller circle in the same phase. Two passes of a
// bilinear second-order Butterworth filter have the gain 1/(1 + k·(tan πf/tan πc)⁴),
// and k = √2 − 1 puts half power at c.
func TestLowPassHasTheAnalyticGainAndNoLag(t *testing.T) {
	for _, c := range []struct{ rate, cutoff float64 }{{50, 6}, {100, 6}, {100, 45}, {240, 15}} {
		for _, hz := range []float64{1, c.cutoff / 2, c.cutoff, 0.48 * c.rate} {
			in := paths(c.rate, 1000, func(s float64) r3.Vec {
				sin, cos := math.Sincos(2 * math.Pi * hz * s)
				return r3.Vec{X: cos, Y: sin}
			})
			gain := 1 / (1 + (math.Sqrt2-1)*math.Pow(math.Tan(math.Pi*hz/c.rate)/math.Tan(math.Pi*c.cutoff/c.rate), 4))
			if hz == c.cutoff {
				gain = math.Sqrt(0.5)
			}
			out := lowPass(t, in, c.cutoff).Markers[0].Pos
			for f := 400; f < 600; f++ {
				if want := r3.Scale(gain, in.Markers[0].Pos[f]); !(geom.Distance(out[f], want) < 1e-9) {
					t.Fatalf("%+v, %g Hz: frame %d is %v, want %v", c, hz, f, out[f], want)
				}
			}
		}
	}
}

func TestLowPassKeepsGapsAndSteadyMovement(t *testing.T) {
	in := paths(100, 200, func(s float64) r3.Vec { return r3.Vec{X: 5000 - 1400*s, Z: 900} })
	pos := in.Markers[0].Pos
	for _, f := range []int{0, 2, 5, 9, 17, 60, 61, 62, 199} { // stretches of 1, 2, 3, 7 frames and more
		pos[f] = geom.Gap()
	}
	before := slices.Clone(pos)
	for f, p := range lowPass(t, in, 6).Markers[0].Pos {
		if geom.IsGap(p) != geom.IsGap(before[f]) || geom.Distance(p, before[f]) > 1e-6 {
			t.Errorf("frame %d is %v, want %v", f, p, before[f])
		}
	}
	if !samePath(pos, before) {
		t.Error("the input changed")
	}
}

// The end of a cropped walk should come out as it does within the whole walk.
func TestLowPassAtTheEndOfARealWalk(t *testing.T) {
	whole := trialtest.Open(t, recordings.Path(t, "btk/pig/PiG_Motion-FlatFoot-Full.c3d"))
	whole.Markers = []trial.Marker{*whole.Marker("LHEE"), *whole.Marker("RTOE"), *whole.Marker("LKNE"), *whole.Marker("RASI")}
	random := rand.New(rand.NewPCG(1, 1))
	for _, m := range whole.Markers {
		for f := range m.Pos {
			m.Pos[f] = r3.Add(m.Pos[f], gaussian(random))
		}
	}
	want := lowPass(t, whole, 6)
	var errors []float64
	for frames := 100; frames < 260; frames += 3 {
		cropped := whole.Clone()
		for i, m := range cropped.Markers {
			cropped.Markers[i].Pos = m.Pos[:frames]
		}
		for i, m := range lowPass(t, cropped, 6).Markers {
			for f := frames - 5; f < frames; f++ {
				errors = append(errors, geom.Distance(m.Pos[f], want.Markers[i].Pos[f]))
			}
		}
	}
	sum := 0.0
	for _, e := range errors {
		sum += e * e
	}
	rms := math.Sqrt(sum / float64(len(errors)))
	t.Logf("the last five frames differ by %.2f mm RMS, at most %.1f", rms, slices.Max(errors))
	if noise := math.Sqrt(3); !(rms < noise) {
		t.Errorf("the ends are off by %.2f mm, more than the noise added", rms)
	}
}

func TestLowPassRefusesImpossibleCutoffs(t *testing.T) {
	in := paths(100, 10, func(float64) r3.Vec { return r3.Vec{} })
	for _, cutoff := range []float64{0, -6, 50, 80, math.NaN(), math.Inf(1)} {
		if _, err := quality.LowPass(in, cutoff); err == nil || !strings.Contains(err.Error(), "below 50 Hz") {
			t.Errorf("%g Hz: got %v", cutoff, err)
		}
	}
	for _, cutoff := range []float64{1e-300, 1e-6, 49.9999999} {
		if out := lowPass(t, in, cutoff); out.Markers[0].Pos[5] != (r3.Vec{}) {
			t.Errorf("%g Hz moved a still marker to %v", cutoff, out.Markers[0].Pos[5])
		}
	}
}

func samePath(a, b []r3.Vec) bool {
	return slices.EqualFunc(a, b, func(p, q r3.Vec) bool { return p == q || geom.IsGap(p) && geom.IsGap(q) })
}
