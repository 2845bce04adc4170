//go:build !nogui

package ui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"github.com/go-gl/glfw/v3.3/glfw"

	"solidgait/assets"
	"solidgait/core/analysis"
	"solidgait/internal/interrupt"
	"solidgait/internal/version"
	_ "solidgait/ui/internal/locale" // before Fyne reads it
	"solidgait/ui/internal/shell"
)

const appID = "org.solidgait.app"

// Run opens the window on trials or folders, or without any on the demo, and
// returns when it is closed. It must be called from the main goroutine.
func Run(paths []string, opt analysis.OpenOptions) error {
	return RunContext(context.Background(), paths, opt)
}

// RunContext is Run for a window that also closes when ctx ends. Exports under
// way are then given up, and unsaved work is offered at the next start.
func RunContext(ctx context.Context, paths []string, opt analysis.OpenOptions) error {
	screen, err := workArea()
	if err != nil {
		return err
	}
	app.SetMetadata(fyne.AppMetadata{
		ID: appID, Name: "solidgait", Version: version.Number, Build: 1,
		Icon: fyne.NewStaticResource("icon.png", assets.Icon), Migrations: map[string]bool{"fyneDo": true},
	})
	a := app.NewWithID(appID)
	w := shell.New(a, fyne.Do, filepath.Join(a.Storage().RootURI().Path(), "drafts"))
	w.ShowWithin(screen)
	a.Lifecycle().SetOnStarted(func() {
		w.Start(paths, opt)
		w.Greet(paths)
	})
	stop := context.AfterFunc(ctx, func() { fyne.Do(a.Quit) })
	defer stop()
	a.Run()
	interrupt.Shield(w.Session.Shutdown)
	return nil
}

// workArea returns the size in pixels that windows may take. It asks before
// Fyne does, which would end the program where there is no display.
func workArea() (size fyne.Size, err error) {
	const advice = "the commands work without one, see solidgait --help"
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") == "" {
		return size, errors.New("the window needs a display, and DISPLAY is not set; " + advice)
	}
	defer func() {
		if recover() != nil { // glfw's way to say that Init failed
			err = fmt.Errorf("the window cannot reach the display %s; %s", os.Getenv("DISPLAY"), advice)
		}
	}()
	if err := glfw.Init(); err != nil {
		return size, fmt.Errorf("the window cannot reach a display: %w; %s", err, advice)
	}
	if monitor := glfw.GetPrimaryMonitor(); monitor != nil {
		_, _, width, height := monitor.GetWorkarea()
		size = fyne.NewSize(float32(width), float32(height))
	}
	return size, nil
}
