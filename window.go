//go:build !nogui

package main

import (
	"solidgait/cli"
	"solidgait/core/analysis"
	"solidgait/internal/console"
	"solidgait/ui"
)

// window returns the opener of the window, which handles signals for itself.
func window(releaseSignals func()) cli.Window {
	return func(paths []string, opt analysis.OpenOptions) error {
		releaseSignals()
		console.ReleaseIfOwn()
		return ui.Run(paths, opt)
	}
}
