//go:build nogui

package main

import (
	"context"

	"solidgait/cli"
)

func window(context.Context) cli.Window { return nil }
