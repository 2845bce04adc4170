//go:build display

// Package playback_test measures the viewport in a real window:
//
//	xvfb-run -a -s '-screen 0 1600x1000x24' go test -tags display -bench . -benchtime 10x ./ui/internal/viewport/playback
package playback_test

import (
	"bytes"
	"image"
	"os"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/canvas"

	"solidgait/core/analysis"
	"solidgait/ui/internal/viewport"
	"solidgait/viewer"
)

const width, height = 1280, 800

var window fyne.Window

// TestMain gives Fyne the main thread, as it requires.
func TestMain(m *testing.M) {
	a := app.New()
	window = a.NewWindow("playback")
	window.SetPadded(false)
	window.Resize(fyne.NewSize(width, height))
	a.Lifecycle().SetOnStarted(func() { go func() { os.Exit(m.Run()) }() })
	window.ShowAndRun()
}

// play shows content for a second, calls step before each frame, and returns the frame rate.
func play(content fyne.CanvasObject, step func()) float64 {
	frames := 0.0
	animation := &fyne.Animation{Duration: time.Hour, Tick: func(float32) { step(); frames++ }}
	fyne.DoAndWait(func() {
		window.SetContent(content)
		animation.Start()
	})
	time.Sleep(100 * time.Millisecond)
	var start time.Time
	fyne.DoAndWait(func() { frames, start = 0, time.Now() })
	time.Sleep(time.Second)
	var rate float64
	fyne.DoAndWait(func() {
		animation.Stop()
		rate = frames / time.Since(start).Seconds()
	})
	return rate
}

// BenchmarkPlayback alternates the demo walk with a blank raster of the same size.
func BenchmarkPlayback(b *testing.B) {
	demo := analysis.Demo()
	result, err := demo.Run(b.Context(), demo.Review)
	if err != nil {
		b.Fatal(err)
	}
	stage, view := viewer.NewStage(result), viewport.New()
	camera, frame := stage.Camera(0, viewer.Oblique), 0
	grey := &image.RGBA{Pix: bytes.Repeat([]byte{40, 40, 40, 255}, width*height), Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
	blank := canvas.NewRaster(func(int, int) image.Image { return grey })
	blank.ScaleMode = canvas.ImageScalePixels

	var blankRate, walkRate float64
	for b.Loop() {
		blankRate += play(blank, blank.Refresh)
		walkRate += play(view, func() {
			frame = (frame + 2) % result.Trial.Frames
			camera.Follow(stage.Centre(frame))
			view.SetCamera(camera)
			view.SetScene(stage.Scene(frame, viewer.Display{Layers: viewer.DefaultLayers}))
		})
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(blankRate/float64(b.N), "blank-fps")
	b.ReportMetric(walkRate/float64(b.N), "walk-fps")
	b.ReportMetric(walkRate/blankRate, "walk/blank")
}
