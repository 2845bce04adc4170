//go:build display && unix

// Package framerate_test measures playback in a real window against a blank
// raster of the same size, and what each costs while idle:
//
//	xvfb-run -a -s '-screen 0 1920x1200x24' go test -tags display -bench . -benchtime 4x ./ui/internal/framerate
package framerate_test

import (
	"bytes"
	"image"
	"os"
	"syscall"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/canvas"

	"solidgait/core/analysis"
	"solidgait/ui/internal/shell"
	"solidgait/ui/internal/viewport"
	"solidgait/viewer"
)

const width, height = 1280, 800

// TestMain gives Fyne the main thread, as it requires.
func TestMain(m *testing.M) {
	app.SetMetadata(fyne.AppMetadata{Migrations: map[string]bool{"fyneDo": true}})
	a := app.NewWithID("org.solidgait.framerate")
	a.Preferences().RemoveValue("choices")
	a.Lifecycle().SetOnStarted(func() { go func() { os.Exit(m.Run()) }() })
	a.Run()
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for other arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// tally sums the turns of one window.
type tally struct{ frames, wall, cpu float64 }

// turn shows a window for two seconds. Unless tick is nil, it runs before each frame.
func (t *tally) turn(w fyne.Window, tick func()) {
	frames := 0.0
	counter := &fyne.Animation{Duration: time.Hour, Tick: func(float32) { frames++; tick() }}
	fyne.DoAndWait(func() {
		w.Resize(fyne.NewSize(width, height))
		w.Show()
		if tick != nil {
			counter.Start()
		}
	})
	time.Sleep(500 * time.Millisecond) // the first frames upload every texture
	var start time.Time
	var cpu time.Duration
	fyne.DoAndWait(func() { frames, start, cpu = 0, time.Now(), cpuTime() })
	time.Sleep(2 * time.Second)
	fyne.DoAndWait(func() {
		*t = tally{t.frames + frames, t.wall + time.Since(start).Seconds(), t.cpu + (cpuTime() - cpu).Seconds()}
		counter.Stop()
		w.Hide()
	})
}

func windowOf(content fyne.CanvasObject) (w fyne.Window) {
	fyne.DoAndWait(func() {
		w = fyne.CurrentApp().NewWindow("playback")
		w.SetPadded(false)
		w.SetContent(content)
	})
	return w
}

// compare alternates a window with a blank raster.
func compare(b *testing.B, w fyne.Window, tick, pause func()) {
	grey := &image.RGBA{Pix: bytes.Repeat([]byte{40, 40, 40, 255}, width*height), Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
	raster := canvas.NewRaster(func(int, int) image.Image { return grey })
	raster.ScaleMode = canvas.ImageScalePixels
	blankWindow := windowOf(raster)
	var blank, walk, blankIdle, idle tally
	for b.Loop() {
		blank.turn(blankWindow, raster.Refresh)
		walk.turn(w, tick)
		fyne.DoAndWait(pause)
	}
	blankIdle.turn(blankWindow, nil)
	idle.turn(w, nil)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(blank.frames/blank.wall, "blank-fps")
	b.ReportMetric(walk.frames/walk.wall, "walk-fps")
	b.ReportMetric(1000*walk.cpu/walk.frames, "cpu-ms/frame")
	b.ReportMetric(100*blankIdle.cpu/blankIdle.wall, "blank-idle-%")
	b.ReportMetric(100*idle.cpu/idle.wall, "idle-%")
}

func BenchmarkViewport(b *testing.B) {
	demo := analysis.Demo()
	result, err := demo.Run(b.Context(), demo.Review)
	if err != nil {
		b.Fatal(err)
	}
	stage, view := viewer.NewStage(result), viewport.New()
	camera, frame := stage.Camera(0, viewer.Oblique), 0
	compare(b, windowOf(view), func() {
		frame = (frame + 2) % result.Trial.Frames
		camera.Follow(stage.Centre(frame))
		view.SetCamera(camera)
		view.SetScene(stage.Scene(frame, viewer.Display{Layers: viewer.DefaultLayers}))
	}, func() {})
}

func BenchmarkWindow(b *testing.B) {
	var w *shell.Window
	fyne.DoAndWait(func() {
		w = shell.New(fyne.CurrentApp(), fyne.Do, b.TempDir())
		w.Start(nil, analysis.OpenOptions{})
	})
	for ready := false; !ready; time.Sleep(50 * time.Millisecond) {
		fyne.DoAndWait(func() {
			ready = w.Session.Idle()
			w.Session.Player.Play(false)
		})
	}
	compare(b, w.Window, func() { w.Session.Player.Play(true) }, func() { w.Session.Player.Play(false) })
}
