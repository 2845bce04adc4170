//go:build !nogui

package ui

import (
	"errors"
	"fmt"
	"os"
	"runtime"

	"fyne.io/fyne/v2/app"

	"solidgait/core/analysis"
	"solidgait/ui/internal/viewport"
)

// Run opens the window on trials or folders, or without any on the demo, and
// returns when it is closed. It must be called from the main goroutine.
func Run(paths []string, opt analysis.OpenOptions) error {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return errors.New("the window needs a display, and DISPLAY is not set")
	}
	for _, path := range paths {
		if _, err := analysis.Open(path, opt); err != nil {
			return fmt.Errorf("open: %w", err)
		}
	}
	w := app.New().NewWindow("solidgait")
	w.SetContent(viewport.New())
	w.ShowAndRun()
	return nil
}
