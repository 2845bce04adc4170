//go:build !nogui && unix

// Framerate measures playback in the real window against a window that only
// shows a blank raster, and what each costs while idle. It needs a display:
//
//	xvfb-run -a -s '-screen 0 1920x1200x24' go run ./ui/internal/framerate [TRIAL]
package main

import (
	"flag"
	"fmt"
	"image"
	"image/draw"
	"log"
	"os"
	"runtime/pprof"
	"syscall"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/canvas"

	"solidgait/core/analysis"
	"solidgait/ui/internal/shell"
)

var (
	width   = flag.Int("width", 1280, "of both windows")
	height  = flag.Int("height", 800, "of both windows")
	rounds  = flag.Int("rounds", 4, "how often the two windows take turns")
	spell   = flag.Duration("spell", 2*time.Second, "the length of one turn")
	profile = flag.String("cpuprofile", "", "write a CPU profile to this file")
)

// tally sums the turns of one window.
type tally struct {
	frames    int
	wall, cpu time.Duration
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		log.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// turn shows a window for a spell. If it is not idle, tick runs before each of its frames.
func (t *tally) turn(w fyne.Window, tick func()) {
	frames := 0
	counter := &fyne.Animation{Duration: time.Hour, Tick: func(float32) { frames++; tick() }}
	fyne.DoAndWait(func() {
		w.Show()
		if tick != nil {
			counter.Start()
		}
	})
	time.Sleep(500 * time.Millisecond) // the first frames upload every texture
	var start time.Time
	var cpu time.Duration
	fyne.DoAndWait(func() { frames, start, cpu = 0, time.Now(), cpuTime() })
	time.Sleep(*spell)
	fyne.DoAndWait(func() {
		t.frames, t.wall, t.cpu = t.frames+frames, t.wall+time.Since(start), t.cpu+cpuTime()-cpu
		counter.Stop()
		w.Hide()
	})
}

func (t tally) rate() float64 { return float64(t.frames) / t.wall.Seconds() }
func (t tally) cost() float64 { return 1000 * t.cpu.Seconds() / float64(t.frames) }
func (t tally) load() float64 { return 100 * t.cpu.Seconds() / t.wall.Seconds() }

func blankWindow(a fyne.App) (fyne.Window, *canvas.Raster) {
	blank := image.NewRGBA(image.Rectangle{})
	raster := canvas.NewRaster(func(w, h int) image.Image {
		if blank.Rect.Size() != image.Pt(w, h) {
			blank = image.NewRGBA(image.Rect(0, 0, w, h))
			draw.Draw(blank, blank.Rect, image.Black, image.Point{}, draw.Src)
		}
		return blank
	})
	raster.ScaleMode = canvas.ImageScalePixels
	w := a.NewWindow("blank")
	w.SetPadded(false)
	w.SetContent(raster)
	return w, raster
}

func measure(blank fyne.Window, raster *canvas.Raster, w *shell.Window) {
	for ready := false; !ready; time.Sleep(50 * time.Millisecond) {
		fyne.DoAndWait(func() {
			ready = w.Session.Idle()
			if ready && w.Session.Result() == nil {
				log.Fatal("no trial could be opened")
			}
			w.Session.Player.Play(false)
		})
	}
	if *profile != "" {
		f, err := os.Create(*profile)
		if err != nil || pprof.StartCPUProfile(f) != nil {
			log.Fatalf("cannot write %s", *profile)
		}
		defer pprof.StopCPUProfile()
	}
	var base, playing, baseIdle, idle tally
	for range *rounds {
		base.turn(blank, raster.Refresh)
		playing.turn(w.Window, func() { w.Session.Player.Play(true) })
		fyne.DoAndWait(func() { w.Session.Player.Play(false) })
	}
	baseIdle.turn(blank, nil)
	idle.turn(w.Window, nil)
	fmt.Printf("%d×%d\tframes/s\tCPU ms/frame\tCPU when idle\n", *width, *height)
	fmt.Printf("blank raster\t%.1f\t\t%.1f\t\t%.1f%%\n", base.rate(), base.cost(), baseIdle.load())
	fmt.Printf("playback\t%.1f\t\t%.1f\t\t%.1f%%\n", playing.rate(), playing.cost(), idle.load())
	fmt.Printf("playback keeps %.0f%% of the blank raster's frame rate\n", 100*playing.rate()/base.rate())
}

func main() {
	flag.Parse()
	scratch, err := os.MkdirTemp("", "framerate")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(scratch)
	app.SetMetadata(fyne.AppMetadata{Migrations: map[string]bool{"fyneDo": true}})
	a := app.NewWithID("org.solidgait.framerate")
	a.Preferences().RemoveValue("choices")
	blank, raster := blankWindow(a)
	w := shell.New(a, fyne.Do, scratch)
	size := fyne.NewSize(float32(*width), float32(*height))
	blank.Resize(size)
	w.Window.Resize(size)
	a.Lifecycle().SetOnStarted(func() {
		w.Start(flag.Args(), analysis.OpenOptions{})
		go func() {
			measure(blank, raster, w)
			fyne.Do(a.Quit)
		}()
	})
	a.Run()
}
