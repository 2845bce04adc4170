//go:build !nogui

package main

import (
	"context"

	"solidgait/cli"
	"solidgait/core/analysis"
	"solidgait/internal/console"
	"solidgait/ui"
)

// window returns the opener of the window, which closes when ctx ends.
func window(ctx context.Context) cli.Window {
	return func(paths []string, opt analysis.OpenOptions) error {
		console.ReleaseIfOwn()
		return ui.RunContext(ctx, paths, opt)
	}
}
