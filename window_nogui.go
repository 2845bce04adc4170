//go:build nogui

package main

import "solidgait/cli"

func window(func()) cli.Window { return nil }
