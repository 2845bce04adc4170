package viewer

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/draw"
	"image/gif"
	"io"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/trial"
)

var small = Shot{Width: 160, Height: 120, Display: &Display{Layers: DefaultLayers &^ Legend}}

func TestAGIFPlaysInRealTimeAndMatchesTheSnapshots(t *testing.T) {
	for speed, hundredths := range map[float64]int{1: 80, 0.5: 160} {
		var file bytes.Buffer
		span := trial.Span{First: 220, Last: 299}
		if got, err := WriteGIF(t.Context(), &file, demo(), small, Clip{Span: &span, Speed: speed}); err != nil || got != span {
			t.Fatal(got, err)
		}
		movie := must(gif.DecodeAll(&file))
		screen, elapsed := image.NewRGBA(image.Rect(0, 0, 160, 120)), 0
		for i, picture := range movie.Image {
			draw.Draw(screen, screen.Rect, picture, image.Point{}, draw.Over)
			want, squares := Snapshot(demo(), 220+int(float64(elapsed)*speed), small), 0.0
			for k, v := range want.Pix {
				squares += math.Pow(float64(v)-float64(screen.Pix[k]), 2)
			}
			if rms := math.Sqrt(squares / float64(len(want.Pix))); rms > 2.5 {
				t.Errorf("speed %v: picture %d differs from its snapshot by %.1f levels", speed, i, rms)
			}
			elapsed += movie.Delay[i]
		}
		if elapsed != hundredths || movie.LoopCount != 0 {
			t.Errorf("speed %v: lasts %d hundredths, want %d; loop count %d", speed, elapsed, hundredths, movie.LoopCount)
		}
	}
}

func TestALongTrialMakesABoundedGIF(t *testing.T) {
	long := &analysis.Result{Trial: &trial.Trial{Rate: 100, Frames: 60000, Markers: []trial.Marker{{Label: "A", Pos: make([]r3.Vec, 60000)}}}}
	got, err := WriteGIF(t.Context(), io.Discard, long, Shot{Width: 8, Height: 8}, Clip{})
	if want := (trial.Span{Last: 100*MaxGIFSeconds - 1}); got != want || err != nil {
		t.Errorf("covers %v, %v; want %v", got, err, want)
	}
}

func TestAGIFCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	pictures := 0
	_, err := WriteGIF(ctx, io.Discard, demo(), small, Clip{Progress: func(done, _ int) {
		if pictures = done; done == 3 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || pictures != 3 {
		t.Errorf("%d pictures, error %v", pictures, err)
	}
}

func TestImpossibleGIFsAreRefused(t *testing.T) {
	for name, c := range map[string]struct {
		shot Shot
		clip Clip
	}{
		"too wide":     {shot: Shot{Width: 70000}},
		"no speed":     {clip: Clip{Speed: math.NaN()}},
		"past the end": {clip: Clip{Span: &trial.Span{First: 9000, Last: 9100}}},
	} {
		if _, err := WriteGIF(t.Context(), io.Discard, demo(), c.shot, c.clip); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
